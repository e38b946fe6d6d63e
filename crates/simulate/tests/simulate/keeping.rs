//! A decoder that goes on after it has reached the codeword must keep it.

use ldpc_splice_base::{Named, Silent};
use ldpc_splice_construct::standards::*;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_matrix::{Blueprint, Code};
use ldpc_splice_simulate::{Archive, Axis, Measurement, Model, Modulation, Point, Simulation};

use crate::store::File;
use crate::support::*;

fn code(blueprint: Blueprint) -> Code {
    Code::from_blueprint(blueprint, &Silent).unwrap()
}

fn nr(k: usize, sent: usize) -> Code {
    code(Nr::new(k, sent, None, 0).unwrap().blueprint().unwrap())
}

fn without_stop(rule: Rule, schedule: Schedule, arithmetic: Arithmetic) -> Settings {
    let mut settings = Settings::default();
    (settings.rule, settings.schedule, settings.arithmetic) = (rule, schedule, arithmetic);
    (settings.iterations, settings.early_stop) = (100, false);
    settings
}

fn hardware() -> Settings {
    without_stop(Rule::MinSum, Schedule::Layered, Arithmetic::I8)
}

fn simulation(code: &Code, decoder: &Settings, model: Model) -> Simulation {
    let link = link(model, &Modulation::default());
    Simulation::over(&link, code, &Measurement::default(), decoder).unwrap()
}

fn errors(code: &Code, decoder: &Settings, at: Point, frames: u64) -> u64 {
    let model = if at.axis() == Axis::P { Model::Bsc } else { Model::Awgn };
    simulation(code, decoder, model).task_at(1, at).unwrap().count(0..frames).frame_errors
}

#[test]
fn no_default_loses_a_frame_of_any_standard_in_a_hundred_iterations() {
    // Each point lies 1.5 dB or more above that at which plain min-sum has a FER of 0.1.
    let families = [
        (nr(3840, 11520), 3.5),
        (nr(640, 3200), 3.5),
        (code(dvb_s2(16200, "2/3").unwrap()), 4.0),
        (code(wifi(1944, "1/2").unwrap()), 3.5),
        (code(wimax(2304, "2/3A").unwrap()), 4.0),
        (code(ar4ja(1024, "1/2").unwrap()), 3.5),
        (code(ccsds_c2().unwrap()), 5.5),
        (code(ccsds_tc(512).unwrap()), 5.0),
        (code(ten_gbase_t().unwrap()), 6.0),
    ];
    for ((code, ebn0_db), &schedule) in
        families.iter().flat_map(|family| Schedule::ALL.iter().map(move |s| (family, s)))
    {
        for (rule, &arithmetic) in [Rule::SumProduct, Rule::MinSum]
            .into_iter()
            .flat_map(|rule| Arithmetic::ALL.iter().map(move |arithmetic| (rule, arithmetic)))
        {
            let decoder = without_stop(rule, schedule, arithmetic);
            if decoder.validate().is_ok() {
                // The scalar reference is a hundred times as slow as the kernels.
                let frames = if arithmetic == Arithmetic::F64 { 1 } else { 32 };
                let errors = errors(code, &decoder, point(Axis::EbN0, *ebn0_db), frames);
                assert_eq!(errors, 0, "{decoder} on ({}, {})", code.sent(), code.k());
                assert!(simulation(code, &decoder, Model::Awgn).warnings().is_empty());
            }
        }
    }
}

#[test]
fn nor_does_the_layered_8_bit_decoder_under_any_scale_or_offset() {
    let (long, ar4ja) = (nr(8448, 25344), code(ar4ja(4096, "1/2").unwrap()));
    let cases = [
        (&long, point(Axis::EbN0, 3.0)),
        (&long, point(Axis::P, 0.02)),
        (&long, point(Axis::P, 0.005)),
        (&long, point(Axis::P, 0.0028)),
        (&ar4ja, point(Axis::P, 0.05)),
    ];
    for (scale, offset) in [(1.0, 0.5), (1.0, 0.25), (0.875, 0.0), (0.8, 0.0), (0.75, 0.0)] {
        let mut decoder = hardware();
        (decoder.scale, decoder.offset) = (Some(scale), Some(offset));
        decoder.schedule = Schedule::LayeredCirculant;
        for (code, at) in cases {
            assert_eq!(errors(code, &decoder, at, 50), 0, "{decoder} at {at}");
        }
    }
}

#[test]
fn widths_that_lose_codewords_get_a_warning_whose_advice_holds() {
    let (code, mut decoder) = (nr(4224, 12672), hardware());
    decoder.clip = Some(15.75);
    assert_eq!(errors(&code, &decoder, point(Axis::EbN0, 3.5), 20), 20);
    let lossy = simulation(&code, &decoder, Model::Awgn);
    assert!(lossy.warnings()[0].contains("`clip` to 13 or less"), "{:?}", lossy.warnings());
    decoder.clip = Some(13.0);
    assert_eq!(errors(&code, &decoder, point(Axis::EbN0, 3.5), 20), 0);
    assert!(simulation(&code, &decoder, Model::Awgn).warnings().is_empty());
}

#[test]
fn only_tasks_whose_default_clip_fell_have_a_new_numerics_version() {
    let version = |code: &Code, change: fn(&mut Settings)| {
        let mut decoder = hardware();
        change(&mut decoder);
        simulation(code, &decoder, Model::Awgn).numerics()
    };
    let whole = code(nr_whole(2, 64).unwrap());
    assert_eq!(version(&whole, |_| ()), 5);
    assert_eq!(version(&whole, |decoder| decoder.offset = Some(0.5)), 5);
    assert_eq!(version(&whole, |decoder| decoder.scale = Some(0.75)), 1);
    assert_eq!(version(&whole, |decoder| decoder.clip = Some(15.75)), 1);
    assert_eq!(version(&whole, |decoder| decoder.arithmetic = Arithmetic::I16), 1);
    assert_eq!(version(&whole, |decoder| decoder.schedule = Schedule::Flooding), 1);
    assert_eq!(version(&code(wifi(648, "1/2").unwrap()), |_| ()), 1);
    assert_eq!(version(&code(dvb_s2(16200, "2/3").unwrap()), |_| ()), 1);
}

#[test]
fn narrow_sums_get_the_warning_on_a_code_without_bits_of_weight_1() {
    let (code, mut decoder) = (code(wifi(1944, "1/2").unwrap()), hardware());
    decoder.saturation = Some(31);
    let lost = errors(&code, &decoder, point(Axis::EbN0, 4.0), 500);
    assert_eq!(simulation(&code, &decoder, Model::Awgn).warnings().len(), 1);
    decoder.early_stop = true;
    assert!(errors(&code, &decoder, point(Axis::EbN0, 4.0), 500) < lost);
}

#[test]
fn the_lowered_default_finds_the_counts_of_the_former_one_but_lends_it_none() {
    let (code, mut former) = (nr(1056, 3168), hardware());
    former.clip = Some(15.75);
    let both = [hardware(), former].map(|decoder| simulation(&code, &decoder, Model::Awgn));
    let [lowered, former] = [0, 1].map(|index| both[index].task_at(1, db(3.5)).unwrap());
    let (rules, file, mut archive) = (stop(100, 10), File::new(b""), Archive::default());
    run(&lowered, &rules, &mut file.open());
    archive.add(&file.0).unwrap();
    assert!(archive.merge(&former, &rules).is_none());

    let (file, mut archive) = (File::new(b""), Archive::default());
    let counts = run(&former, &rules, &mut file.open()).counts;
    assert!(file.open().has_other_numerics(&lowered));
    assert_eq!(file.open().recall(&lowered, &rules).counts.frames, 0);
    archive.add(&file.0).unwrap();
    let merged = archive.merge(&lowered, &rules).unwrap();
    assert_eq!((merged.tally.counts, merged.numerics), (counts, former.numerics()));
}
