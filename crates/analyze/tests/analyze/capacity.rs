use ldpc_splice_analyze::shannon_limit;

#[test]
fn shannon_limits_are_the_tabulated_ones() {
    let table =
        [(0.25, -0.794), (1.0 / 3.0, -0.495), (0.5, 0.187), (2.0 / 3.0, 1.059), (0.8, 2.04)];
    for (rate, limit) in table {
        let found = shannon_limit(rate).unwrap();
        assert!((found - limit).abs() < 0.001, "rate {rate}: {found}");
    }
}

#[test]
fn the_limit_rises_with_the_rate_from_ln_2() {
    let rates = [1e-300, 1e-3, 0.5, 0.999, 1.0 - 1e-12];
    let limits = rates.map(|rate| shannon_limit(rate).unwrap());
    assert!((limits[0] - 10.0 * std::f64::consts::LN_2.log10()).abs() < 1e-4, "{limits:?}");
    assert!(limits.windows(2).all(|pair| pair[0] < pair[1]), "{limits:?}");
}

#[test]
fn a_rate_outside_0_to_1_has_no_limit() {
    for rate in [0.0, 1.0, -0.5, 2.0, f64::NAN] {
        assert_eq!(shannon_limit(rate), None);
    }
}
