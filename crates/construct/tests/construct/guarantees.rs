//! What each family promises, over random parameters.

use ldpc_splice_construct::*;
use ldpc_splice_matrix::{Circulant, Matrix};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{PRIMES, any_base, full, girth, seeded};

/// A Sidon sequence of at most `length` terms, taken greedily from the draws, by its sums.
fn sidon_from(draws: &[usize], length: usize, lift: usize) -> Vec<usize> {
    let mut terms = Vec::new();
    for draw in draws {
        terms.push(draw % lift);
        let mut sums: Vec<usize> = Vec::new();
        for (index, x) in terms.iter().enumerate() {
            sums.extend(terms[..=index].iter().map(|y| (x + y) % lift));
        }
        sums.sort_unstable();
        if terms.len() > length || sums.windows(2).any(|pair| pair[0] == pair[1]) {
            terms.pop();
        }
    }
    terms
}

fn any_full(rows: usize) -> impl Strategy<Value = Matrix> {
    (2..4usize, 2..90usize).prop_flat_map(move |(columns, lift)| {
        vec(vec(0..lift, columns), rows).prop_map(move |shifts| full(&shifts, lift))
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn gcd_codes_have_girth_8_from_the_bound_on(rows in 3..7usize, columns in 3..12usize, extra in 0..50usize) {
        let bound = gcd_sequence(rows, columns)?[rows - 1] * (columns - 1) + 1;
        prop_assert_eq!(girth(&gcd(rows, columns, bound + extra)?), 8);
    }

    #[test]
    fn a_sequence_is_accepted_exactly_where_it_gives_girth_8(steps in vec(1..12usize, 3..5), columns in 3..7usize) {
        let sequence: Vec<usize> = (1..=steps.len()).map(|count| steps[..count].iter().sum()).collect();
        let lift = (sequence[steps.len() - 1] - sequence[0]) * (columns - 1) + 1;
        let shifts: Vec<Vec<usize>> = sequence.iter().map(|a| (0..columns).map(|j| a * j).collect()).collect();
        let expected = Some(full(&shifts, lift)).filter(|code| girth(code) >= 8);
        prop_assert_eq!(gcd_from_sequence(&sequence, columns, lift).ok(), expected);
    }

    #[test]
    fn quadratic_congruence_codes_have_no_4_cycles(rows in 1..6usize, columns in 1..14usize, lift in select(PRIMES), seed: u64) {
        let code = random_quadratic_congruence(rows.min(lift), columns.min(lift), lift, seed)?;
        prop_assert!(girth(&code) >= 6);
    }

    #[test]
    fn tanner_codes_have_no_4_cycles(rows in 2..6usize, columns in 2..9usize, start in 1..20usize) {
        let mut lifts = (start..start + 100).map(|multiple| multiple * rows * columns + 1);
        let prime = lifts.find(|&lift| (2..lift).all(|divisor| lift % divisor != 0)).unwrap();
        prop_assert!(girth(&tanner(rows, columns, prime)?) >= 6);
    }

    #[test]
    fn sidon_codes_have_girth_10_or_more(draws in vec(0..1000usize, 40), half in 3..60usize) {
        let mut sequence = sidon_from(&draws, 7, 2 * half + 1);
        sequence.truncate(sequence.len() - (sequence.len() + 1) % 2);
        prop_assert!(girth(&sidon(&sequence, 2 * half + 1)?) >= 10);
    }

    #[test]
    fn sidon_codes_with_multipliers_have_girth_10_or_more(
        draws in vec(0..1000usize, 40),
        lift in select(PRIMES),
    ) {
        let mut multipliers: Vec<usize> = Vec::new();
        for a in draws.iter().rev().map(|draw| draw % (lift - 1)) {
            if multipliers.iter().all(|other| other.abs_diff(a) >= 2) {
                multipliers.push(a);
            }
        }
        let sequence = sidon_from(&draws, multipliers.len(), lift);
        let code = sidon_with_multipliers(&sequence, &multipliers[..sequence.len()], lift)?;
        prop_assert!(girth(&code) >= 10);
    }

    #[test]
    fn multiplication_table_codes_have_girth_12(size in 3..8usize, lift in select(PRIMES)) {
        prop_assert_eq!(girth(&multiplication_table(size.min(lift), lift)?), 12);
    }

    #[test]
    fn qc_peg_keeps_the_weights_and_any_girth_that_it_accepts(
        rows in 3..7usize,
        columns in 2..9usize,
        lift in 1..16usize,
        weight in 1..4usize,
        min_girth in select(&[4, 6][..]),
        seed: u64,
    ) {
        match QcPeg::new(rows, columns, lift, weight).min_girth(min_girth).build(seed) {
            Ok(code) => {
                prop_assert!(girth(&code) >= min_girth);
                prop_assert_eq!(code.column_weights(), [(weight, code.n())].into());
                let share = (columns * weight / rows)..=(columns * weight).div_ceil(rows);
                prop_assert!(code.row_weights().keys().all(|weight| share.contains(weight)));
            }
            Err(error) => prop_assert!(min_girth > 4, "{error}"),
        }
    }

    #[test]
    fn crt_reduces_to_both_codes_and_has_the_larger_girth(first in any_base(), step in 1..50usize, scale in 1..50usize) {
        // 53 is prime, so distinct shifts stay distinct unless they differ by 53.
        let lift = if first.lift() >= 53 { 61 } else { 53 };
        let reshift = |code: &Matrix, lift, shift: &dyn Fn(&Circulant) -> usize| {
            let circulants = code.circulants().iter().map(|c| Circulant { shift: shift(c) % lift, ..*c });
            Matrix::new(code.block_rows(), code.block_columns(), lift, circulants).unwrap()
        };
        let second = reshift(&first, lift, &|c| c.shift * scale + c.row * c.column * step);
        let code = crt(&first, &second)?;
        prop_assert!(girth(&code) >= girth(&first).max(girth(&second)));
        prop_assert_eq!(reshift(&code, first.lift(), &|c| c.shift), first);
        prop_assert_eq!(reshift(&code, lift, &|c| c.shift), second);
    }

    #[test]
    fn column_splitting_deals_each_column_in_turn_and_keeps_the_girth(base in any_base(), parts in 1..4usize) {
        prop_assume!(base.column_weights().keys().any(|&weight| weight >= parts));
        let code = column_split(&base, parts)?;
        prop_assert!(girth(&code) >= girth(&base));
        let mut dealt = vec![0; base.n()];
        let ones = (0..base.m()).flat_map(|row| base.row(row).map(move |column| (row, column)));
        let ones = ones.map(|(row, column)| {
            dealt[column] += 1;
            (row, column * parts + (dealt[column] - 1) % parts)
        });
        prop_assert_eq!(code, Matrix::from_ones(base.m(), base.n() * parts, ones)?);
    }

    #[test]
    fn the_row_product_keeps_girth_up_to_8_and_never_exceeds_it(first in any_full(3), second in any_full(3)) {
        let least = girth(&first).min(girth(&second)).min(8);
        prop_assert!((least..=8).contains(&girth(&row_product(&first, &second)?)));
    }

    #[test]
    fn masking_removes_just_the_marked_blocks(base in any_base(), bits: u32) {
        let kept = |i: usize, j: usize| bits >> (6 * i + j) & 1 == 1;
        let row = |i| (0..base.block_columns()).map(|j| kept(i, j)).collect::<Vec<_>>();
        let code = masked(&base, &(0..base.block_rows()).map(row).collect::<Vec<_>>())?;
        prop_assert!(girth(&code) >= girth(&base));
        prop_assert!(base.circulants().iter().filter(|c| kept(c.row, c.column)).eq(code.circulants()));
    }
}
