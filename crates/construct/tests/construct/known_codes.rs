//! Lengths, dimensions and girths that another program computed.

use ldpc_splice_base::Silent;
use ldpc_splice_construct::*;
use ldpc_splice_matrix::Matrix;

use crate::support::{full, girth, mask};

fn facts(code: Result<Matrix, Error>) -> (usize, usize, usize) {
    let code = code.unwrap();
    (code.n(), code.n() - code.find_rank(&Silent).unwrap(), girth(&code))
}

#[test]
fn example_1_goes_from_girth_4_to_8_at_every_lift_from_7() {
    let partition = Partition::from_mask(&mask(&["1111", "1111", "1001"])).unwrap();
    let base = |lift| full(&[[0, 0, 0, 0], [0, 1, 3, 4], [0, 2, 6, 5]], lift);
    let spliced = |lift| splice(&base(lift), &partition, &LatinSquare::cyclic(2)?);
    for lift in 7..100 {
        assert_eq!((girth(&base(lift)), girth(&spliced(lift).unwrap())), (4, 8), "lift {lift}");
    }
    assert_eq!(facts(spliced(7)), (56, 17, 8));
}

#[test]
fn the_least_gcd_sequence_gives_its_known_code() {
    assert_eq!(gcd_sequence(6, 10).unwrap(), [0, 1, 10, 11, 23, 24]);
    assert_eq!(facts(gcd(6, 10, 217)), (2170, 879, 8));
}

#[test]
fn an_explicit_quadratic_congruence_code_has_its_known_shifts() {
    let code = quadratic_congruence(&[18, 14, 15], &[23, 11, 25, 24, 17], 1, 31);
    assert_eq!(code, Ok(full(&[[7, 4, 20, 28, 16], [5, 5, 2, 18, 0], [18, 25, 19, 2, 1]], 31)));
    assert_eq!(facts(code), (155, 64, 6));
}

#[test]
fn tanner_codes_have_their_known_dimensions_and_girths() {
    for (columns, lift, expected) in [
        (5, 31, (155, 64, 8)),
        (5, 61, (305, 124, 10)),
        (5, 151, (755, 334, 10)),
        (5, 181, (905, 364, 12)),
        (7, 43, (301, 174, 8)),
        (7, 211, (1477, 846, 10)),
        (7, 673, (4711, 2694, 12)),
    ] {
        assert_eq!(facts(tanner(3, columns, lift)), expected);
    }
    let published = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]];
    assert_eq!(tanner(3, 5, 31), Ok(full(&published, 31)));
}

#[test]
fn sidon_codes_have_their_known_dimensions_and_girth_10() {
    assert_eq!(facts(sidon(&[0, 1, 3, 8, 12], 31)), (775, 316, 10));
    assert_eq!(facts(sidon_with_multipliers(&[0, 1, 3, 9], &[0, 2, 4, 6], 13)), (208, 57, 10));
}

#[test]
fn multiplication_table_codes_have_their_known_dimensions_and_girth_12() {
    assert_eq!(facts(multiplication_table(5, 7)), (875, 364, 12));
    assert_eq!(facts(multiplication_table(6, 7)), (1512, 773, 12));
}

#[test]
fn two_tanner_codes_combine_to_their_known_codes() {
    let (short, long) = (tanner(3, 5, 31).unwrap(), tanner(3, 5, 61).unwrap());
    assert_eq!(facts(crt(&short, &long)), (9455, 3784, 12));
    assert_eq!(facts(row_product(&long, &short)), (47275, 41604, 8));
}

#[test]
fn qc_peg_at_the_papers_size_is_regular_with_girth_8_for_any_seed() {
    for seed in 0..5 {
        let code = QcPeg::new(12, 36, 144, 4).build(seed).unwrap();
        assert_eq!(code.column_weights(), [(4, 5184)].into());
        assert_eq!(code.row_weights(), [(12, 1728)].into());
        assert_eq!(code.girth(), Some(8));
    }
}

/// Hu, Eleftheriou and Arnold's PEG code of this size has girth 8.
#[test]
fn plain_peg_reaches_girth_8_at_length_1008() {
    let code = QcPeg::new(504, 1008, 1, 3).build(1).unwrap();
    assert_eq!((code.girth(), code.row_weights()), (Some(8), [(6, 504)].into()));
}

/// The last term is from a separate search by the definition.
#[test]
fn the_least_gcd_sequence_has_all_the_128_terms_that_are_allowed() {
    assert_eq!(gcd_sequence(128, 32).unwrap()[127..], [33_752]);
    assert!(gcd_sequence(129, 32).is_err());
}
