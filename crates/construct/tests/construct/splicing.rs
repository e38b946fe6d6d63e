//! Theorem 1, and the partitions and squares that it rests on.

use std::collections::BTreeSet;

use ldpc_splice_construct::*;
use ldpc_splice_matrix::{Circulant, Matrix};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{any_base, girth, mask, seeded};

fn any_splice() -> impl Strategy<Value = (Matrix, Partition, LatinSquare)> {
    (any_base(), 2..7usize).prop_flat_map(|(base, order)| {
        let (m, n) = (base.block_rows(), base.block_columns());
        let partition = prop_oneof![
            1 => Just(Partition::diagonal(m, n)),
            1 => Just(Partition::triangle(m, n)),
            1 => Just(Partition::hamming(m, n)),
            4 => vec(vec(0..order, n), m).prop_map(|labels| Partition::from_labels(&labels).unwrap()),
        ];
        let square = prop_oneof![
            1 => Just(LatinSquare::cyclic(order).unwrap()),
            3 => any::<u64>().prop_map(move |seed| LatinSquare::random(order, seed).unwrap()),
        ];
        (Just(base), partition, square)
    })
}

/// The paper's equation (2), block by block: block (I, J) keeps the label `kept(I, J)`.
fn by_definition(
    base: &Matrix,
    partition: &Partition,
    (height, width): (usize, usize),
    kept: impl Fn(usize, usize) -> Option<usize>,
) -> Matrix {
    let (m, n) = (base.block_rows(), base.block_columns());
    let mut circulants = Vec::new();
    for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
        let cells =
            base.circulants().iter().filter(|c| partition.get(c.row, c.column) == kept(i, j));
        circulants.extend(cells.map(|&c| Circulant {
            row: i * m + c.row,
            column: j * n + c.column,
            ..c
        }));
    }
    Matrix::new(height * m, width * n, base.lift(), circulants).unwrap()
}

fn columns_of(partition: &Partition, rows: usize, columns: usize) -> Vec<Vec<bool>> {
    (0..columns).map(|j| (0..rows).map(|i| partition.get(i, j) == Some(0)).collect()).collect()
}

fn rows_of(square: &LatinSquare) -> Vec<Vec<usize>> {
    (0..square.order()).map(|i| (0..).map_while(|j| square.get(i, j)).collect()).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn splicing_never_lowers_girth((base, partition, square) in any_splice()) {
        prop_assert!(girth(&splice(&base, &partition, &square)?) >= girth(&base));
    }

    #[test]
    fn splicing_keeps_the_weights((base, partition, square) in any_splice()) {
        let code = splice(&base, &partition, &square)?;
        for weights in [Matrix::column_weights, Matrix::row_weights] {
            let mut expected = weights(&base);
            expected.values_mut().for_each(|count| *count *= square.order());
            prop_assert_eq!(weights(&code), expected);
        }
    }

    #[test]
    fn a_splice_is_the_papers_equation((base, partition, square) in any_splice()) {
        let shape = (square.order(), square.order());
        let expected = by_definition(&base, &partition, shape, |i, j| square.get(i, j));
        prop_assert_eq!(splice(&base, &partition, &square)?, expected);
    }

    #[test]
    fn a_terminated_chain_is_a_band_that_keeps_the_girth((base, partition, square) in any_splice()) {
        let cells = (0..base.block_rows()).flat_map(|i| (0..base.block_columns()).map(move |j| (i, j)));
        let memory = cells.filter_map(|(i, j)| partition.get(i, j)).max().unwrap();
        let shape = (square.order() + memory, square.order());
        let code = terminated_coupling(&base, &partition, square.order())?;
        prop_assert_eq!(&code, &by_definition(&base, &partition, shape, usize::checked_sub));
        prop_assert!(girth(&code) >= girth(&base));
    }

    #[test]
    fn a_random_square_has_each_symbol_once_in_each_line(order in 1..30usize, seed: u64) {
        let rows = rows_of(&LatinSquare::random(order, seed)?);
        let symbols: BTreeSet<usize> = (0..order).collect();
        for line in 0..order {
            prop_assert_eq!(&rows[line].iter().copied().collect::<BTreeSet<_>>(), &symbols);
            prop_assert_eq!(&rows.iter().map(|row| row[line]).collect::<BTreeSet<_>>(), &symbols);
        }
    }
}

#[test]
fn random_squares_reach_all_576_of_order_4() {
    let squares = (0..30_000).map(|seed| rows_of(&LatinSquare::random(4, seed).unwrap()));
    assert_eq!(squares.collect::<BTreeSet<_>>().len(), 576);
}

/// The one group of order 5 has no element of order 2, so no relabelling of its table has a
/// 2 x 2 subsquare. Of the 56 reduced squares of order 5, 50 have one.
#[test]
fn random_squares_include_those_of_no_group() {
    let pairs = || (0..5).flat_map(|x| (0..x).map(move |y| (x, y)));
    let has_subsquare = |square: &LatinSquare| {
        let a = rows_of(square);
        pairs().any(|(i, k)| pairs().any(|(j, l)| a[i][j] == a[k][l] && a[i][l] == a[k][j]))
    };
    assert!(!has_subsquare(&LatinSquare::cyclic(5).unwrap()));
    assert!((0..20).any(|seed| has_subsquare(&LatinSquare::random(5, seed).unwrap())));
}

#[test]
fn diagonal_and_triangle_repeat_when_the_rows_do_not_divide_the_columns() {
    let expected = |rows| columns_of(&Partition::from_mask(&mask(rows)).unwrap(), 3, 5);
    assert_eq!(
        columns_of(&Partition::diagonal(3, 5), 3, 5),
        expected(&["01101", "10110", "11011"])
    );
    assert_eq!(
        columns_of(&Partition::triangle(3, 5), 3, 5),
        expected(&["10010", "11011", "11111"])
    );
}

#[test]
fn hamming_columns_are_as_distinct_as_the_rows_allow() {
    for (rows, count) in (1..9).flat_map(|rows| (1..70).map(move |count| (rows, count))) {
        let columns = columns_of(&Partition::hamming(rows, count), rows, count);
        for (index, column) in columns.iter().enumerate() {
            let apart =
                |other: &Vec<bool>| column.iter().zip(other).filter(|(x, y)| x != y).count();
            let copies = columns.iter().filter(|other| apart(other) == 0).count();
            assert!(copies <= count.div_ceil(1 << rows), "{rows} x {count}");
            if count <= 1 << (rows - 1) {
                assert!(columns[..index].iter().all(|other| apart(other) >= 2), "{rows} x {count}");
            }
        }
    }
}

#[test]
fn the_4_by_8_hamming_mask_has_the_columns_of_the_papers() {
    let papers = Partition::from_mask(&mask(&["10111000", "11010100", "11100010", "01110001"]));
    let set = |partition| BTreeSet::from_iter(columns_of(&partition, 4, 8));
    assert_eq!(set(Partition::hamming(4, 8)), set(papers.unwrap()));
}

#[test]
fn each_row_of_a_tall_hamming_mask_is_half_ones() {
    let partition = Partition::hamming(200, 512);
    for row in 0..200 {
        assert_eq!((0..512).filter_map(|column| partition.get(row, column)).sum::<usize>(), 256);
    }
}
