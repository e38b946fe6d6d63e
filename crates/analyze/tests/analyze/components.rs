//! The connected parts of a Tanner graph.

use ldpc_splice_analyze::components;
use ldpc_splice_construct::{Partition, gcd};
use ldpc_splice_matrix::Matrix;

use crate::codes::{small_matrices, spliced};

#[test]
fn the_parts_are_those_that_merging_the_columns_of_each_row_leaves() {
    for matrix in small_matrices(300) {
        let mut parts: Vec<usize> = (0..matrix.n()).collect();
        for check in 0..matrix.m() {
            let joined: Vec<usize> = matrix.row(check).map(|column| parts[column]).collect();
            parts
                .iter_mut()
                .filter(|part| joined.contains(part))
                .for_each(|part| *part = joined[0]);
        }
        parts.sort_unstable();
        parts.dedup();
        assert_eq!(components(&matrix), parts.len(), "{matrix:?}");
    }
}

#[test]
fn a_splice_with_one_label_is_so_many_copies_of_its_base() {
    let one_label = Partition::from_labels(&vec![vec![0; 8]; 4]).unwrap();
    assert_eq!(components(&gcd(4, 8, 64).unwrap()), 1);
    assert_eq!(components(&spliced(8, 64, 3, &one_label)), 3);
    assert_eq!(components(&spliced(8, 64, 3, &Partition::triangle(4, 8))), 1);
    assert_eq!(components(&Matrix::from_ones(2, 2, [(0, 0), (0, 1)]).unwrap()), 1);
}
