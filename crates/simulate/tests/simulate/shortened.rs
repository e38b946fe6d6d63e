//! Shortened codes in fixed point, whose counts have a numerics version of their own.

use ldpc_splice_construct::gcd;
use ldpc_splice_decode::{Arithmetic, Rule, Settings};
use ldpc_splice_matrix::{Circulant, Code, Matrix};
use ldpc_splice_simulate::{Archive, Measurement, NUMERICS, Shard, Simulation, Store};

use crate::support::*;

fn narrow_channel() -> Settings {
    let mut settings = Settings::default();
    (settings.rule, settings.arithmetic, settings.scale) =
        (Rule::MinSum, Arithmetic::I8, Some(0.75));
    (settings.step, settings.channel_saturation) = (Some(0.5), Some(7));
    settings
}

/// Without the last two of its six block columns.
fn shortened() -> Code {
    Code::new(gcd(3, 6, 37).unwrap(), &[], &Vec::from_iter(148..222)).unwrap()
}

#[test]
fn shortening_the_last_columns_gives_the_counts_of_removing_them() {
    let kept: Vec<Circulant> = shortened().matrix().circulants().to_vec();
    let removed = Matrix::new(3, 4, 37, kept.into_iter().filter(|c| c.column < 4)).unwrap();
    let [a, b] = [shortened(), Code::new(removed, &[], &[]).unwrap()].map(|code| {
        let simulation =
            Simulation::new(&code, &Measurement::default(), &narrow_channel()).unwrap();
        simulation.task_at(1, db(3.0)).unwrap().count(0..2000)
    });
    assert!(a == b && a.frame_errors > 100, "{a:?} and {b:?}");
}

#[test]
fn shortening_raises_the_numerics_version_in_fixed_point_only() {
    for decoder in decoders(1) {
        let numerics =
            |code| Simulation::new(&code, &Measurement::default(), &decoder).unwrap().numerics();
        let whole =
            if decoder.to_string().starts_with("layered sum-product f32") { 4 } else { NUMERICS };
        let expected = if decoder.arithmetic.is_fixed_point() { 2 } else { whole };
        assert_eq!((numerics(tanner_code()), numerics(shortened())), (whole, expected));
    }
}

/// The fixture is what the first release stored for this task, with its shortened bits cut down.
#[test]
fn the_counts_of_the_first_release_are_kept_but_never_added_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.counts");
    std::fs::write(&path, include_str!("../fixtures/shortened-numerics-1.counts")).unwrap();
    let simulation =
        Simulation::new(&shortened(), &Measurement::default(), &narrow_channel()).unwrap();
    let (task, stop) = (simulation.task_at(1, db(3.0)).unwrap(), stop(100_000, 1000));
    let merge = || {
        let mut archive = Archive::default();
        archive.add(&path).unwrap();
        archive.merge(&task, &stop).unwrap()
    };
    let old = merge();
    assert_eq!((old.numerics, old.tally.counts.frames), (1, 1000));

    let mut store = Store::open(&path, Shard::WHOLE).unwrap();
    store.adopt(&old).unwrap();
    assert!(store.has_other_numerics(&task) && store.recall(&task, &stop).counts.frames == 0);
    let counts = run(&task, &stop, &mut store).counts;
    assert!(counts == task.count(0..1000) && counts.frame_errors < old.tally.counts.frame_errors);
    let new = merge();
    assert_eq!((new.numerics, new.tally.counts, new.other_numerics), (2, counts, true));
}
