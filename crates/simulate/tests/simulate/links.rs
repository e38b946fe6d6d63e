//! Modulations and interleavers under a code, the axes of their points, and their stored counts.

use ldpc_splice_base::{Named, Silent};
use ldpc_splice_construct::gcd;
use ldpc_splice_matrix::{Blueprint, Code, StandardInterleaver};
use ldpc_splice_simulate::{
    Axis, Codewords, Demapper, Interleaver, Link, Model, Modulation, Point, Scheme, Shard,
    Simulation, Store,
};

use crate::channel::assert_same_fer;
use crate::support::*;

fn named(scheme: Scheme) -> Modulation {
    Modulation::new(scheme, None).unwrap()
}

#[test]
fn labels_are_those_of_the_standards() {
    let at = |scheme, label: usize, scale: f64| {
        named(scheme).points()[label].map(|x| (x * scale).round())
    };
    assert_eq!(at(Scheme::Qpsk, 0b01, 2f64.sqrt()), [1.0, -1.0]);
    assert_eq!(at(Scheme::Qam16, 0b1001, 10f64.sqrt()), [-1.0, 3.0]);
    assert_eq!(at(Scheme::Qam64, 0b000000, 42f64.sqrt()), [3.0, 3.0]);
    assert_eq!(at(Scheme::Qam64, 0b011110, 42f64.sqrt()), [7.0, -5.0]);
    assert_eq!(at(Scheme::Qam256, 0b10101010, 170f64.sqrt()), [-15.0, 5.0]);
    assert_eq!(at(Scheme::Psk8, 0b110, 10.0), [-7.0, 7.0]);
    for modulation in modulations() {
        let energy: f64 = modulation.points().as_flattened().iter().map(|x| x * x).sum();
        assert!((energy / modulation.points().len() as f64 - 1.0).abs() < 1e-12);
    }
}

/// The code has 606 bits, which leave the last symbol of 16-QAM and 256-QAM unfilled.
#[test]
fn zero_and_random_words_give_the_same_error_rates() {
    let code = Code::new(gcd(3, 6, 101).unwrap(), &[], &[]).unwrap();
    let waterfalls = [1.6, 1.6, 3.1, 4.2, 7.2, 10.4, 4.4, 3.8];
    for (index, (modulation, ebn0)) in modulations().iter().zip(waterfalls).enumerate() {
        for (model, loss) in [(Model::Awgn, 0.0), (Model::Rayleigh, 2.0)] {
            let mut link = link(model, modulation);
            link.interleaver = Some(Interleaver::ALL[index % Interleaver::ALL.len()]);
            let count = |codewords, seed| {
                over(&link, &code, codewords, 15)
                    .task_at(seed, db(ebn0 + loss))
                    .unwrap()
                    .count(0..2000)
            };
            assert_same_fer(
                count(Codewords::Zero, 1),
                count(Codewords::Random, 2),
                &link.to_string(),
            );
        }
    }
}

/// The first two bits of 16-QAM are signs, which are surer than the other two.
#[test]
fn an_interleaver_decides_which_bits_are_the_surer() {
    for &interleaver in Interleaver::ALL {
        let mut link = link(Model::Awgn, &named(Scheme::Qam16));
        link.interleaver = Some(interleaver);
        let simulation = over(&link, &uncoded(22), Codewords::Zero, 0);
        let mut sums = [0.0; 22];
        for llrs in (0..1000).map(|frame| simulation.task_at(1, db(10.0)).unwrap().llrs(frame)) {
            sums.iter_mut().zip(llrs).for_each(|(sum, llr)| *sum += llr);
        }
        let mut sources = interleaver.sources(22, 4);
        for (index, &source) in sources.iter().enumerate().filter(|(_, source)| **source < 22) {
            assert_eq!(sums[source as usize] > 25_000.0, index % 4 < 2, "{interleaver:?}");
        }
        sources.sort_unstable();
        assert!(sources.into_iter().eq(0..24));
    }
    assert_eq!(Interleaver::BlockReversed.sources(6, 3), [4, 2, 0, 5, 3, 1]);
}

#[test]
fn a_standard_has_its_own_interleaver_unless_one_is_chosen() {
    use Interleaver::{Block, BlockReversed, Random};
    use StandardInterleaver::{DvbS2, DvbS2ThreeFifths, Nr};
    for (standard, scheme, chosen, due) in [
        (Nr, Scheme::Bpsk, Some(Random), None),
        (Nr, Scheme::Qpsk, None, Some(Block)),
        (Nr, Scheme::Qam64, Some(Random), Some(Random)),
        (DvbS2, Scheme::Qpsk, None, Some(Interleaver::None)),
        (DvbS2, Scheme::Psk8, None, Some(Block)),
        (DvbS2ThreeFifths, Scheme::Psk8, None, Some(BlockReversed)),
        (DvbS2ThreeFifths, Scheme::Qam16, None, Some(Block)),
    ] {
        let blueprint = Blueprint::new(uncoded(24).matrix().clone()).with_interleaver(standard);
        let mut link = link(Model::Awgn, &named(scheme));
        link.interleaver = chosen;
        let code = Code::from_blueprint(blueprint, &Silent).unwrap();
        assert_eq!(link.for_code(&code).interleaver, due, "{standard:?} {scheme:?}");
    }
}

#[test]
fn an_esn0_is_the_task_of_its_ebn0() {
    let simulation =
        over(&link(Model::Awgn, &named(Scheme::Qam16)), &tanner_code(), Codewords::Zero, 5);
    let (esn0, bits) = (point(Axis::EsN0, 5.0), simulation.bits_per_symbol());
    let ebn0 = esn0.on(Axis::EbN0, bits).unwrap();
    assert!((ebn0.value() - (5.0 - 10.0 * (4.0 * 64.0 / 155f64).log10())).abs() < 1e-6);
    assert_eq!((ebn0.on(Axis::EsN0, bits), ebn0.on(Axis::P, bits)), (Some(esn0), None));
    let llrs = simulation.task_at(1, db(ebn0.value())).unwrap().llrs(3);
    assert_eq!(simulation.task_at(1, esn0).unwrap().llrs(3), llrs);
    assert!(simulation.task_at(1, point(Axis::P, 0.1)).is_err());
    assert!(point(Axis::P, 0.2) < point(Axis::P, 0.1) && esn0 < point(Axis::EsN0, 6.0));
    assert!([-0.1, 1.1, 1e-13, f64::NAN].iter().all(|&p| Point::new(Axis::P, p).is_err()));
}

/// Each link has its own stored counts, which threads do not change.
#[test]
fn links_share_counts_only_if_they_give_the_same() {
    let mut links: Vec<Link> = Vec::new();
    for model in [Model::Awgn, Model::Rayleigh] {
        links.extend(modulations().iter().map(|modulation| link(model, modulation)));
    }
    links.push(link(Model::Awgn, &Modulation::new(Scheme::Apsk16, Some(3.15)).unwrap()));
    links.extend([Model::Bsc, Model::Bec].map(|model| link(model, &Modulation::default())));
    for (demapper, interleaver) in
        [(Demapper::MaxLog, None), (Demapper::Exact, Some(Interleaver::Block))]
    {
        let mut other = links[3].clone();
        (other.demapper, other.interleaver) = (demapper, interleaver);
        links.push(other);
    }
    let backwards = Blueprint::new(tanner_code().matrix().clone());
    let backwards = backwards.send_only(&Vec::from_iter((0..155).rev())).unwrap();
    let backwards = Code::from_blueprint(backwards, &Silent).unwrap();
    let plan = |link, code| over(link, code, Codewords::Zero, 10);
    let code = tanner_code();
    let all: Vec<Simulation> =
        links.iter().map(|link| plan(link, &code)).chain([plan(&links[3], &backwards)]).collect();

    let (mut store, stop) = (Store::in_memory(Shard::WHOLE), stop(1000, 100));
    for simulation in &all {
        let at = if simulation.link().model.is_modulated() { db(2.0) } else { point(Axis::P, 0.1) };
        let task = simulation.task_at(1, at).unwrap();
        assert_eq!(store.recall(&task, &stop).counts.frames, 0, "{}", simulation.link());
        assert_eq!(run(&task, &stop, &mut store).counts, task.count(0..100));
    }
    let mut bpsk = Link::default();
    (bpsk.demapper, bpsk.interleaver) = (Demapper::MaxLog, Some(Interleaver::Random));
    assert_eq!(
        store.recall(&plan(&bpsk, &code).task_at(1, db(2.0)).unwrap(), &stop).counts.frames,
        100
    );
}

#[test]
fn a_constellation_that_cannot_be_sent_is_refused() {
    let spiral = |count: u32| (0..count).map(|i| [f64::from(i), f64::from(i).sin()]).collect();
    let bad: [Vec<[f64; 2]>; 6] = [
        Vec::new(),
        spiral(3),
        spiral(512),
        vec![[0.0; 2]; 2],
        vec![[1.0, 1.0]; 2],
        vec![[1.0, f64::NAN], [0.0, 0.0]],
    ];
    assert!(bad.iter().all(|points| Modulation::from_points(points).is_err()));
    let grid: Vec<_> = (0..4096).map(|label| [label / 64, label % 64].map(f64::from)).collect();
    assert_eq!(Modulation::from_points(&grid).unwrap().factors().len(), 2);
    assert!(
        [None, Some(1.0), Some(f64::NAN)].map(|r| Modulation::new(Scheme::Apsk16, r).is_err())
            == [true; 3]
    );
    assert!(link(Model::Bsc, &named(Scheme::Qpsk)).validate().is_err());
}
