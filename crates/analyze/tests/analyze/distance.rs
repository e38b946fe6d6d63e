use std::collections::BTreeMap;

use ldpc_splice_analyze::{Budget, LightCodewords, low_weight_codewords};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::{Partition, gcd, random_quadratic_congruence, tanner};
use ldpc_splice_matrix::{Code, Matrix};

use crate::codes::{shared, small_matrices, spliced};

fn search(code: &Code, seed: u64, budget: f64) -> LightCodewords {
    let words = low_weight_codewords(code, seed, Budget::times(budget).unwrap(), &Silent).unwrap();
    let mut word = vec![0; code.n()];
    words.support().iter().for_each(|&column| word[column] = 1);
    assert!(code.matrix().is_codeword(&word));
    assert_eq!(word.iter().filter(|&&bit| bit == 1).count(), words.weight());
    assert!(code.shortened().iter().all(|&column| word[column] == 0));
    words
}

fn whole(matrix: Matrix) -> Code {
    Code::new(matrix, &[], &[]).unwrap()
}

/// Weight -> the words and the ones in their messages, from every message.
fn brute_force(code: &Code) -> BTreeMap<usize, (u64, u64)> {
    let (mut spectrum, mut word) = (BTreeMap::new(), vec![0; code.n()]);
    for bits in 1..1u32 << code.k() {
        let message: Vec<u8> = (0..code.k()).map(|at| (bits >> at & 1) as u8).collect();
        code.encoder().encode(&message, &mut word);
        let entry: &mut (u64, u64) =
            spectrum.entry(word.iter().filter(|&&bit| bit == 1).count()).or_default();
        *entry = (entry.0 + 1, entry.1 + u64::from(bits.count_ones()));
    }
    spectrum
}

#[test]
fn the_lightest_words_of_small_codes_equal_brute_force_with_and_without_shortening() {
    let mut tested = 0;
    for (index, matrix) in small_matrices(200).enumerate() {
        let shortened = &[0, matrix.n() - 1][..index % 3];
        let Ok(code) = Code::new(matrix, &[], shortened) else { continue };
        let (words, truth) = (search(&code, 1, 0.002), brute_force(&code));
        let (&weight, &(count, information)) = truth.first_key_value().unwrap();
        let lightest = words.spectrum()[0];
        assert_eq!((lightest.weight, lightest.count), (weight, count), "{:?}", code.matrix());
        assert_eq!(lightest.mean_information_weight, information as f64 / count as f64);
        assert!(words.spectrum().iter().all(|class| class.count <= truth[&class.weight].0));
        tested += 1;
    }
    assert!(tested > 150, "only {tested} matrices had a codeword");
}

#[test]
fn tanners_code_has_its_published_1023_words_of_weight_20() {
    let lightest = search(&whole(tanner(3, 5, 31).unwrap()), 1, 0.1).spectrum()[0];
    assert_eq!((lightest.weight, lightest.count), (20, 1023));
}

#[test]
#[ignore = "reads ../shared"]
fn standard_codes_have_their_published_distances() {
    for (name, distance) in [("WIMAX_288_576", 13), ("CCSDS_64_128", 14)] {
        let (matrix, _) = shared(&format!("matrices/{name}.alist"));
        assert_eq!(search(&whole(matrix), 1, 0.02).weight(), distance, "{name}");
    }
}

#[test]
fn a_fiftieth_of_the_budget_finds_the_papers_light_words_from_any_seed() {
    let table = [
        (gcd(4, 8, 256).unwrap(), 14),
        (spliced(8, 64, 4, &Partition::diagonal(4, 8)), 16),
        (spliced(8, 64, 4, &Partition::triangle(4, 8)), 16),
        (gcd(4, 12, 432).unwrap(), 14),
        (spliced(12, 144, 3, &Partition::triangle(4, 12)), 12),
    ];
    for (matrix, weight) in table {
        let code = whole(matrix);
        for seed in 0..4 {
            assert_eq!(search(&code, seed, 0.02).weight(), weight, "seed {seed}");
        }
    }
}

#[test]
fn a_full_array_of_j_rows_has_a_word_within_mackay_and_daveys_bound_at_any_lift() {
    for (rows, lift, bound) in [(3, 4001, 24), (4, 257, 120), (4, 1009, 120)] {
        let matrix = random_quadratic_congruence(rows, 8, lift, 1).unwrap();
        let weight = search(&Code::new(matrix, &[], &[lift]).unwrap(), 1, 0.2).weight();
        assert!(weight <= bound, "{weight} for {rows} rows at lift {lift}");
    }
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_threads() {
    let code = whole(tanner(3, 5, 61).unwrap());
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| search(&code, seed, 0.005))
    };
    assert_eq!(on(1, 7), on(5, 7));
    assert_ne!(on(1, 7), on(1, 8));
}

#[test]
fn the_floor_of_a_repetition_code_is_its_error_rate_on_the_bits_sent() {
    let matrix = Matrix::from_ones(4, 5, (0..4).flat_map(|i| [(i, i), (i, i + 1)])).unwrap();
    let words = search(&Code::new(matrix, &[2], &[]).unwrap(), 1, 1e-4);
    assert_eq!(words.weight(), 5);
    // Four bits are sent, so at sigma = 1 an error has probability Q(2).
    let floor = words.floor(1.0);
    assert!((floor.fer - 0.022_750_132).abs() < 1e-9 && floor.ber == floor.fer, "{floor:?}");
}

#[test]
fn a_budget_is_positive_and_finite() {
    assert_eq!([0.0, -1.0, f64::NAN, f64::INFINITY].map(Budget::times), [None; 4]);
}
