use std::collections::BTreeMap;

use ldpc_splice_analyze::{Budget, cycle_spectrum};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::{Partition, gcd, tanner};
use ldpc_splice_matrix::{Circulant, Matrix, TannerGraph};

use crate::codes::{scrambled, shared, small_matrices, spliced};

fn assert_counts(matrix: &Matrix, girth: usize, counts: &[u64]) {
    let cycles =
        cycle_spectrum(matrix, girth + 2 * counts.len() - 2, Budget::default(), &Silent).unwrap();
    assert_eq!(cycles.counts, (girth..).step_by(2).zip(counts.iter().copied()).collect());
    assert_eq!(cycles.left_out_from, None);
}

/// Follows every path from each cycle's least variable, which meets the cycle once in each direction.
fn brute_force(matrix: &Matrix, longest: usize) -> BTreeMap<usize, u64> {
    fn follow(graph: &TannerGraph, path: &mut Vec<usize>, met: &mut [u64]) {
        let (n, last) = (graph.n(), path[path.len() - 1]);
        let (onward, offset) =
            if last < n { (graph.checks_of(last), n) } else { (graph.variables_of(last - n), 0) };
        for next in onward.iter().map(|&node| node as usize + offset) {
            if next == path[0] && path.len() > 2 {
                met[path.len()] += 1;
            } else if next > path[0] && !path.contains(&next) && path.len() + 1 < met.len() {
                path.push(next);
                follow(graph, path, met);
                path.pop();
            }
        }
    }
    let (graph, mut met) = (TannerGraph::new(matrix), vec![0; longest + 1]);
    (0..graph.n()).for_each(|root| follow(&graph, &mut vec![root], &mut met));
    met.iter().map(|twice| twice / 2).enumerate().filter(|entry| entry.1 > 0).collect()
}

#[test]
fn counts_equal_brute_force_below_and_beyond_twice_the_girth() {
    let mut beyond = 0;
    for matrix in small_matrices(300) {
        let mut cycles = cycle_spectrum(&matrix, 12, Budget::default(), &Silent).unwrap();
        assert_eq!(cycles.left_out_from, None);
        cycles.counts.retain(|_, count| *count > 0);
        assert_eq!(cycles.counts, brute_force(&matrix, 12), "{matrix:?}");
        beyond += cycles.counts.keys().filter(|&&l| l >= 2 * matrix.girth().unwrap()).count();
    }
    assert!(beyond > 100, "only {beyond} counts were of long cycles");
}

#[test]
fn tanners_code_has_its_published_counts_with_and_without_circulants() {
    let matrix = tanner(3, 5, 31).unwrap();
    assert_counts(&matrix, 8, &[465, 3720, 22630, 156240]);
    assert_counts(&scrambled(&matrix), 8, &[465, 3720, 22630, 156240]);
}

#[test]
fn the_papers_codes_have_the_independent_counts() {
    assert_counts(&gcd(4, 8, 256).unwrap(), 8, &[122368, 880640]);
    assert_counts(&spliced(8, 64, 4, &Partition::diagonal(4, 8)), 8, &[63488, 462848]);
    assert_counts(&spliced(8, 64, 4, &Partition::triangle(4, 8)), 8, &[63488, 542720]);
    assert_counts(&gcd(4, 12, 432).unwrap(), 8, &[714528, 5944320]);
    assert_counts(&spliced(12, 144, 3, &Partition::triangle(4, 12)), 8, &[397440, 3824064]);
}

#[test]
#[ignore = "reads ../shared"]
fn published_matrices_have_the_independent_counts() {
    let table: [(&str, usize, &[u64]); 6] = [
        ("paper/fig1-ps-h.qc", 8, &[41216, 409088]),
        ("paper/fig2-ps-h.qc", 8, &[279072, 2911248]),
        ("matrices/WIMAX_288_576.alist", 6, &[480, 7656, 76200]),
        ("matrices/CCSDS_64_128.alist", 6, &[2336, 32904, 573184]),
        ("matrices/WIFI_540_648.alist", 6, &[32346, 1574775, 68153562]),
        ("matrices/MACKAY_4000_8000.alist", 6, &[179, 1218, 9989]),
    ];
    for (name, girth, counts) in table {
        let (matrix, _) = shared(name);
        assert_counts(&matrix, girth, counts);
    }
}

#[test]
fn a_matrix_of_ones_has_the_counts_of_a_complete_graph_and_its_long_cycles_are_left_out() {
    let ones = (0..200).flat_map(|i| (0..200).map(move |j| (i, j)));
    let cycles = cycle_spectrum(
        &Matrix::from_ones(200, 200, ones).unwrap(),
        400,
        Budget::default(),
        &Silent,
    )
    .unwrap();
    // Two ordered choices of d nodes give each cycle of length 2d in 2d ways.
    let (two, three) = (200 * 199u64, 200 * 199 * 198u64);
    assert_eq!(cycles.counts, BTreeMap::from([(4, two * two / 4), (6, three * three / 6)]));
    assert_eq!(cycles.left_out_from, Some(8));
}

#[test]
fn a_ring_is_one_cycle_whatever_length_is_asked() {
    let ring =
        Matrix::new(1, 1, 50_000, [0, 1].map(|shift| Circulant { row: 0, column: 0, shift }));
    let cycles = cycle_spectrum(&ring.unwrap(), usize::MAX, Budget::default(), &Silent).unwrap();
    assert_eq!((cycles.counts, cycles.left_out_from), (BTreeMap::from([(100_000, 1)]), None));
}

#[test]
fn a_small_budget_leaves_lengths_out_and_changes_no_count() {
    let cycles =
        cycle_spectrum(&tanner(3, 5, 31).unwrap(), 14, Budget::times(1e-5).unwrap(), &Silent)
            .unwrap();
    assert_eq!(cycles.counts[&8], 465);
    assert_eq!(cycles.left_out_from, Some(8 + 2 * cycles.counts.len()));
}
