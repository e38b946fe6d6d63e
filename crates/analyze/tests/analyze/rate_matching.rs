//! Thresholds and distances of codes with repeated bits, and with parity bits that are never sent.

use ldpc_splice_analyze::{Budget, Ensemble, low_weight_codewords, pairwise_error_probability};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_construct::{Protograph, tanner};
use ldpc_splice_matrix::{Blueprint, Code, Matrix};

fn code(blueprint: Blueprint) -> Code {
    Code::from_blueprint(blueprint, &Silent).unwrap()
}

fn sigmas(code: &Code) -> [f64; 2] {
    let ensemble = Ensemble::of_code(code);
    [ensemble.awgn_threshold(Budget::default(), &Silent).unwrap(), ensemble.approximate_threshold()]
        .map(|found| found.unwrap().sigma)
}

#[test]
fn four_copies_of_every_bit_bear_twice_the_noise() {
    let regular = Protograph::new(&[[3, 3]], 16).build(1).unwrap();
    let code = code(Blueprint::new(regular).repeat(&Vec::from_iter(0..32).repeat(3)).unwrap());
    assert!(sigmas(&code).iter().all(|sigma| (sigma / 2.0 - 0.8809).abs() < 0.002));
}

/// A check between a bit and a new bit of weight 1 makes that one a copy.
#[test]
fn a_repeated_block_has_the_threshold_of_a_copy_that_is_part_of_h() {
    let lift = |edges: &[&[usize]]| Blueprint::new(Protograph::new(edges, 16).build(1).unwrap());
    let [repeated, _] = sigmas(&code(lift(&[&[3, 3]]).repeat(&Vec::from_iter(0..16)).unwrap()));
    let [copied, _] = sigmas(&code(lift(&[&[3, 3, 0], &[1, 0, 1]])));
    assert!(repeated > 1.0 && (repeated - copied).abs() < 0.002, "{repeated} and {copied}");
}

#[test]
fn a_repeated_one_counts_as_often_as_it_is_sent() {
    let twice = Blueprint::new(tanner(3, 5, 31).unwrap()).repeat(&Vec::from_iter(0..155)).unwrap();
    let words =
        low_weight_codewords(&code(twice), 1, Budget::times(0.01).unwrap(), &Silent).unwrap();
    assert_eq!((words.weight(), words.sent_weight()), (20, 40));

    // The only word is 111, and it sends 0 + 1 + 4 ones.
    let chain = Matrix::from_ones(2, 3, [(0, 0), (0, 1), (1, 1), (1, 2)]).unwrap();
    let uneven = code(Blueprint::new(chain).send_only(&[1, 2, 2, 2, 2]).unwrap());
    let floor = low_weight_codewords(&uneven, 1, Budget::times(0.001).unwrap(), &Silent)
        .unwrap()
        .floor(0.7);
    assert_eq!([floor.fer, floor.ber], [pairwise_error_probability(5, 0.7); 2]);
    assert!((floor.codeword_ber / floor.fer - 1.0).abs() < 1e-12);
}

#[test]
fn the_distance_of_a_rate_matched_code_is_that_found_by_brute_force() {
    for (k, sent) in [(14, 28), (16, 24), (16, 48), (12, 150)] {
        let code = code(Nr::new(k, sent, None, 0).unwrap().blueprint().unwrap());
        let (mut word, mut bits) = (vec![0; code.n()], vec![0; sent]);
        let weights = (1..1u32 << k).map(|message| {
            code.encoder().encode(&Vec::from_iter((0..k).map(|i| (message >> i) as u8)), &mut word);
            code.select(&word, &mut bits);
            bits.iter().filter(|&&bit| bit == 1).count()
        });
        let found = low_weight_codewords(&code, 1, Budget::times(0.01).unwrap(), &Silent)
            .unwrap()
            .sent_weight();
        assert_eq!(Some(found), weights.min(), "({sent}, {k})");
    }
}
