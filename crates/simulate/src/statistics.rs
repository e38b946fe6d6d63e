//! Confidence limits of an error rate (Clopper and Pearson, 1934).

/// The probability that the true rate lies beyond one limit.
const TAIL: f64 = 0.025;
/// The standard normal quantile of 1 - `TAIL`.
const Z: f64 = 1.959_963_984_540_054;
/// From this count on, the expansion's relative error, of order count^-2, is below 1e-10.
const LARGE_COUNT: u64 = 50_000;

/// The exact 95% confidence limits `(low, high)` of a rate, given `errors` in `trials`.
///
/// At the rate `low`, so many errors or more have probability 0.025; at `high`, so few or fewer.
/// The limits are good to ten digits for any counts, and the same on every platform. Without
/// trials they are 0 and 1. More errors than trials count as `trials`.
///
/// ```
/// let (low, high) = ldpc_splice_simulate::clopper_pearson(0, 1_000_000);
/// assert_eq!(low, 0.0);
/// assert!((high - 3.689e-6).abs() < 1e-9);
/// ```
pub fn clopper_pearson(errors: u64, trials: u64) -> (f64, f64) {
    if trials == 0 {
        return (0.0, 1.0);
    }
    let successes = trials.saturating_sub(errors);
    if errors > successes {
        let (low, high) = clopper_pearson(successes, trials);
        return (1.0 - high, 1.0 - low);
    }
    let (k, n) = (errors as f64, trials as f64);
    if errors >= LARGE_COUNT {
        return (beta_quantile(k, n - k + 1.0, -Z), beta_quantile(k + 1.0, n - k, Z));
    }
    let low = match errors {
        0 => 0.0,
        _ => bisect(0.0, k / n, |p| split(k - 1.0, n, p) > 1.0 - TAIL),
    };
    // The Poisson limit, which is the wider one, lies below this.
    let beyond = ((k + 2.0 * libm::sqrt(k) + 4.0) / n).min(1.0);
    (low, bisect(k / n, beyond, |p| split(k, n, p) > TAIL))
}

/// The point of an interval at which `below` turns false.
fn bisect(mut low: f64, mut high: f64, below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        if below(middle) { low = middle } else { high = middle }
    }
    0.5 * (low + high)
}

/// P(X <= k) for X binomial(n, p).
///
/// The terms are summed outwards from k, each relative to P(X = k). That needs no factorial, whose
/// logarithm would have lost all its digits at n = 1e12.
fn split(k: f64, n: f64, p: f64) -> f64 {
    let odds = p / (1.0 - p);
    let at_most = 1.0 + sum_of_products(|i| (k - i) / ((n - k + 1.0 + i) * odds));
    let more = sum_of_products(|i| (n - k - i) * odds / (k + 1.0 + i));
    1.0 / (1.0 + more / at_most)
}

/// r(0) + r(0) r(1) + ... for falling ratios r, cut off where it dwarfs any other such sum.
fn sum_of_products(ratio: impl Fn(f64) -> f64) -> f64 {
    let (mut sum, mut term, mut i) = (0.0, 1.0, 0.0);
    while term > 1e-17 * sum && sum < 1e30 {
        term *= ratio(i);
        sum += term;
        i += 1.0;
    }
    sum
}

/// The quantile of Beta(a, b) at the normal deviate z, by the Cornish-Fisher expansion.
fn beta_quantile(a: f64, b: f64, z: f64) -> f64 {
    let s = a + b;
    let deviation = libm::sqrt(a * b / (s + 1.0)) / s;
    let skewness = 2.0 * (b - a) * libm::sqrt((s + 1.0) / (a * b)) / (s + 2.0);
    let kurtosis = 6.0 * ((a - b) * (a - b) * (s + 1.0) / (a * b * (s + 2.0)) - 1.0) / (s + 3.0);
    let deviate = z + skewness * (z * z - 1.0) / 6.0 + kurtosis * z * (z * z - 3.0) / 24.0
        - skewness * skewness * z * (2.0 * z * z - 5.0) / 36.0;
    a / s + deviation * deviate
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() <= 1e-10 * expected, "{found:e}, not {expected:e}");
    }

    /// The values are roots of the beta integral, by quadrature to 40 digits in mpmath.
    #[test]
    fn limits_are_the_beta_quantiles() {
        for (errors, trials, low, high) in [
            (5, 10, 1.870860284474e-01, 8.129139715526e-01),
            (100, 52_854, 1.539667270065e-03, 2.300713326375e-03),
            (1_000, 1_020, 9.698790812101e-01, 9.879828987306e-01),
            (1, 1_000_000_000_000, 2.531780798429e-14, 5.571643390926e-12),
            (20, 100_000_000, 1.221651999976e-07, 3.088837622105e-07),
            (100, 1_000_000_000_000, 8.136399125164e-11, 1.216267937911e-10),
            (49_999, 1_000_000_000_000, 4.956169104378e-08, 5.043920764173e-08),
            (50_000, 1_000_000_000_000, 4.956268666114e-08, 5.044021202433e-08),
            (49_999, 100_000, 4.968860627825e-01, 5.030939377976e-01),
            (50_000, 100_000, 4.968960624918e-01, 5.031039375082e-01),
            (1_000_000_000, 1_000_000_000_000, 9.999380524385e-04, 1.000061950450e-03),
            (500_000_000_000, 1_000_000_000_000, 4.999990200175e-01, 5.000009799825e-01),
            (999_999_000_000, 1_000_000_000_000, 9.999989980381e-01, 9.999990019590e-01),
        ] {
            let found = clopper_pearson(errors, trials);
            assert_close(found.0, low);
            assert_close(found.1, high);
        }
    }

    #[test]
    fn no_errors_and_only_errors_have_closed_forms() {
        for trials in [1, 2, 3, 10, 1000, 100_000_000, 1_000_000_000_000, u64::MAX] {
            let exponent = TAIL.ln() / trials as f64;
            assert_eq!(clopper_pearson(0, trials).0, 0.0);
            assert_close(clopper_pearson(0, trials).1, -exponent.exp_m1());
            assert_close(clopper_pearson(trials, trials).0, exponent.exp());
            assert_eq!(clopper_pearson(trials, trials).1, 1.0);
        }
    }

    #[test]
    fn each_limit_leaves_a_tail_of_one_fortieth() {
        let term = |i: u64, n: u64, p: f64| {
            let ways: f64 = (0..i).map(|j| (n - j) as f64 / (j + 1) as f64).product();
            ways * p.powi(i as i32) * (1.0 - p).powi((n - i) as i32)
        };
        for n in 2..=40 {
            for k in 1..n {
                let (low, high) = clopper_pearson(k, n);
                assert_close((k..=n).map(|i| term(i, n, low)).sum(), TAIL);
                assert_close((0..=k).map(|i| term(i, n, high)).sum(), TAIL);
            }
        }
    }

    #[test]
    fn impossible_counts_give_limits_within_zero_and_one() {
        assert_eq!(clopper_pearson(0, 0), (0.0, 1.0));
        assert_eq!(clopper_pearson(9, 5), clopper_pearson(5, 5));
    }
}
