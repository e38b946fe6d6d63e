//! Rank, information set, encoder, girth and lift, each against a plain definition.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ldpc_splice_base::Silent;
use ldpc_splice_matrix::{
    Circulant, Code, CodeError, Encoder, MAX_DENSE_CHECKS, Matrix, ReadOptions, read,
};
use rand::RngExt;

use crate::random::{self, ones, plain, seeded};

fn dense_columns(matrix: &Matrix) -> Vec<Vec<bool>> {
    let mut columns = vec![vec![false; matrix.m()]; matrix.n()];
    ones(matrix).for_each(|(i, j)| columns[j][i] = true);
    columns
}

/// The columns that are no sum of those before them in this order.
fn independent(columns: &[Vec<bool>], order: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut basis: Vec<(usize, Vec<bool>)> = Vec::new();
    let is_new = |&j: &usize| {
        let mut column = columns[j].clone();
        for (pivot, vector) in &basis {
            if column[*pivot] {
                column.iter_mut().zip(vector).for_each(|(a, b)| *a ^= b);
            }
        }
        column.iter().position(|&bit| bit).map(|pivot| basis.push((pivot, column))).is_some()
    };
    order.filter(is_new).collect()
}

/// The documented rule, word for word.
fn information_set(matrix: &Matrix, shortened: &[usize]) -> Vec<usize> {
    let columns = dense_columns(matrix);
    let free: Vec<usize> = (0..matrix.n()).filter(|j| !shortened.contains(j)).collect();
    let rank = independent(&columns, free.iter().copied()).len();
    let (first, last) = free.split_at(free.len() - rank);
    if independent(&columns, last.iter().copied()).len() == rank {
        return first.to_vec();
    }
    let (mut open, mut taken) = (vec![true; matrix.m()], Vec::new());
    loop {
        let count = |j: usize| columns[j].iter().zip(&open).filter(|(a, b)| **a & **b).count();
        let counted = free.iter().rev().map(|&j| (count(j), j)).filter(|c| c.0 > 0);
        let Some((_, j)) = counted.min_by_key(|c| c.0) else { break };
        open.iter_mut().zip(&columns[j]).for_each(|(open, one)| *open &= !one);
        taken.push(j);
    }
    let parity = independent(&columns, taken.into_iter().chain(free.iter().rev().copied()));
    free.into_iter().filter(|j| !parity.contains(j)).collect()
}

pub(crate) fn assert_encodes(matrix: &Matrix, encoder: &Encoder, shortened: &[usize]) {
    let (mut rng, mut word) = (seeded(1), vec![1; matrix.n()]);
    let messages: Vec<[u64; 64]> =
        (0..encoder.k().div_ceil(64)).map(|_| std::array::from_fn(|_| rng.random())).collect();
    let mut batch = vec![[u64::MAX; 64]; matrix.n().div_ceil(64)];
    encoder.encode_batch(&messages, &mut batch);
    for frame in [0, 21, 42, 63] {
        let bit = |words: &[[u64; 64]], j: usize| (words[j / 64][frame] >> (j % 64)) as u8 & 1;
        let message: Vec<u8> = (0..encoder.k()).map(|j| bit(&messages, j)).collect();
        encoder.encode(&message, &mut word);
        assert!((0..64 * batch.len()).all(|j| bit(&batch, j) == *word.get(j).unwrap_or(&0)));
        assert!(matrix.is_codeword(&word));
        assert!(encoder.information_set().iter().map(|&j| word[j]).eq(message));
        assert!(shortened.iter().all(|&j| word[j] == 0));
    }
}

/// Three circulants in each block column, in the block rows that `rows` names.
fn weight_three(shape: [usize; 3], rows: impl Fn(usize) -> [usize; 3]) -> Matrix {
    let ([block_rows, block_columns, lift], mut rng) = (shape, seeded(2));
    let blocks = (0..block_columns).flat_map(|column| rows(column).map(|row| (row, column)));
    let circulants =
        blocks.map(|(row, column)| Circulant { row, column, shift: rng.random_range(0..lift) });
    Matrix::new(block_rows, block_columns, lift, circulants).unwrap()
}

#[test]
fn rank_information_set_and_codewords_follow_their_definitions() {
    let mut rng = seeded(3);
    for case in 0..1500 {
        let matrix = random::matrix(&mut rng, 12, if case % 30 == 0 { 60 } else { 4 });
        let shortened: Vec<_> =
            (0..matrix.n()).filter(|_| case % 4 == 1 && rng.random_bool(0.2)).collect();
        let rank = independent(&dense_columns(&matrix), 0..matrix.n()).len();
        assert_eq!(matrix.find_rank(&Silent), Ok(rank));
        let encoder = Encoder::prepare(&matrix, &shortened, &Silent).unwrap();
        assert_eq!(encoder.information_set(), information_set(&matrix, &shortened));
        assert_encodes(&matrix, &encoder, &shortened);
    }
}

#[test]
fn a_coupled_chain_follows_the_rule_over_several_rounds() {
    let matrix = weight_three([22, 40, 30], |j| [j / 2, j / 2 + 1, j / 2 + 2]);
    let encoder = Encoder::prepare(&matrix, &[], &Silent).unwrap();
    assert_eq!(encoder.information_set(), information_set(&matrix, &[]));
    assert_encodes(&matrix, &encoder, &[]);
}

#[test]
fn a_long_code_encodes() {
    let matrix = weight_three([3, 6, 20000], |_| [0, 1, 2]);
    let encoder = Encoder::prepare(&matrix, &[], &Silent).unwrap();
    // The checks of each block row add up to the same word.
    assert!(encoder.k() >= 60002);
    assert_encodes(&matrix, &encoder, &[]);
}

#[test]
fn a_code_of_a_million_bits_is_read_and_encodes() {
    // The parity part is triangular, so no dense elimination slows the test.
    let text = "4 2 262144\n0&7 1000 0 -1\n99 5&70000 0 0\n";
    let file = read(text.as_bytes(), &ReadOptions::default()).unwrap();
    let code = Code::new(file.matrix, &[], &[]).unwrap();
    assert_eq!((code.n(), code.k()), (1 << 20, 1 << 19));
    assert_encodes(code.matrix(), code.encoder(), &[]);
}

#[test]
fn the_information_set_is_pinned_whatever_the_lift_and_the_order_of_rows() {
    let blocks = (0..3).flat_map(|row| (0..5).map(move |column| (row, column)));
    let array = blocks.map(|(row, column)| Circulant { row, column, shift: row * column % 5 });
    let matrix = Matrix::new(3, 5, 5, array).unwrap();
    let upside_down = Matrix::from_ones(15, 25, ones(&matrix).map(|(i, j)| (14 - i, j))).unwrap();
    let pinned = [0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 13, 15];
    assert_eq!(information_set(&matrix, &[]), pinned);
    for matrix in [plain(&matrix), upside_down, matrix] {
        assert_eq!(Encoder::prepare(&matrix, &[], &Silent).unwrap().information_set(), pinned);
    }
}

#[test]
fn too_large_a_dense_part_is_refused() {
    let checks = MAX_DENSE_CHECKS + 1;
    let matrix = Matrix::from_ones(checks + 1, 2, (0..=checks).map(|i| (i, 0))).unwrap();
    assert_eq!(matrix.find_rank(&Silent), Err(CodeError::TooDense { checks }));
}

#[test]
fn a_code_counts_the_bits_sent_and_refuses_bad_lists() {
    let matrix = Matrix::from_ones(1, 5, (0..5).map(|j| (0, j))).unwrap();
    let code = Code::new(matrix.clone(), &[4], &[1, 0]).unwrap();
    assert_eq!((code.n(), code.k(), code.sent(), code.rate()), (5, 2, 2, 1.0));
    assert_eq!((code.shortened(), code.encoder().information_set()), (&[0, 1][..], &[2, 3][..]));
    for (punctured, shortened, cause) in [
        (&[5][..], &[][..], "numbered 0 to 4"),
        (&[], &[2, 2], "shortened twice"),
        (&[1], &[1], "both"),
        (&[0, 1, 2], &[3, 4], "no bit is sent"),
        (&[], &[0, 1, 2, 3], "k = 0"),
    ] {
        let message = Code::new(matrix.clone(), punctured, shortened).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

/// The shortest detour around any edge, plus that edge.
fn girth(matrix: &Matrix) -> Option<usize> {
    let edges: Vec<_> = ones(matrix).map(|(i, j)| (i, matrix.m() + j)).collect();
    let mut neighbours = vec![Vec::new(); matrix.m() + matrix.n()];
    for &(a, b) in &edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let cycle = |&(from, to): &(usize, usize)| {
        let (mut lengths, mut queue) = (BTreeMap::from([(from, 1)]), VecDeque::from([from]));
        while let Some(node) = queue.pop_front() {
            for &next in &neighbours[node] {
                if (node, next) != (from, to) && !lengths.contains_key(&next) {
                    lengths.insert(next, lengths[&node] + 1);
                    queue.push_back(next);
                }
            }
        }
        lengths.get(&to).copied()
    };
    edges.iter().filter_map(cycle).min()
}

#[test]
fn girth_and_weights_equal_brute_force() {
    let (mut rng, mut seen) = (seeded(4), BTreeSet::new());
    for _ in 0..500 {
        let matrix = random::matrix(&mut rng, 5, 9);
        let expected = girth(&matrix);
        assert_eq!((matrix.girth(), plain(&matrix).girth()), (expected, expected));
        seen.insert(expected);
        let mut weights = BTreeMap::new();
        for column in dense_columns(&matrix) {
            *weights.entry(column.iter().filter(|&&one| one).count()).or_default() += 1;
        }
        assert_eq!(matrix.column_weights(), weights);
        let transposed = ones(&matrix).map(|(i, j)| (j, i));
        let transposed = Matrix::from_ones(matrix.n(), matrix.m(), transposed).unwrap();
        assert_eq!(transposed.with_largest_lift().row_weights(), weights);
    }
    assert!(seen.len() > 6 && seen.contains(&None));
}

#[test]
fn the_largest_lift_depends_on_h_alone_and_keeps_it() {
    let mut rng = seeded(5);
    for _ in 0..500 {
        let matrix = random::matrix(&mut rng, 4, 8);
        let lifted = plain(&matrix).with_largest_lift();
        assert!(lifted.lift() >= matrix.lift());
        assert_eq!(lifted, matrix.with_largest_lift());
        assert_eq!(plain(&lifted), plain(&matrix));
    }
}
