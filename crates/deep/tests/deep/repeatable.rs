//! One seed gives one curve, however the work is divided or interrupted.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use ldpc_splice_base::{Observer, Silent};
use ldpc_splice_deep::{Doubt, Error, Store};
use ldpc_splice_simulate::{Runner, Shard};

use crate::support::*;

const POINTS: [f64; 3] = [1.0, 4.0, 5.0];
const EFFORT: f64 = 0.03;

/// Cancels once it has been asked so many times.
struct Impatient(AtomicUsize, usize);

impl Observer for Impatient {
    fn is_cancelled(&self) -> bool {
        self.0.fetch_add(1, Relaxed) >= self.1
    }
}

#[test]
fn any_threads_and_any_shards_give_one_curve() {
    let simulation = on_all_bits(&tanner_code());
    let deep = deep(&simulation, &POINTS, EFFORT);
    let on =
        |threads: usize| Runner::new(threads.try_into().ok()).unwrap().install(|| whole(&deep));
    let curve = on(1);
    assert!(curve.is_finished && curve.estimates.len() == 3);
    assert_eq!(on(5), curve);

    let stores = ["1/3", "2/3", "3/3"].map(|shard| {
        let mut store = Store::in_memory(shard.parse().unwrap());
        deep.estimate(&mut store, &Silent).unwrap();
        store
    });
    assert_eq!(deep.curve(&stores.each_ref()), curve);
    let partial = deep.curve(&[&stores[0], &stores[2], &stores[0]]);
    assert_eq!(partial.missing, [2, 5, 8]);
    assert!(partial.estimates.iter().all(|point| point.doubts.contains(&Doubt::MissingShards)));
}

#[test]
fn an_estimate_that_is_cancelled_again_and_again_ends_as_if_it_never_was() {
    let simulation = on_all_bits(&tanner_code());
    let (deep, folder) = (deep(&simulation, &POINTS, EFFORT), tempfile::tempdir().unwrap());
    let counter = Impatient(AtomicUsize::new(0), usize::MAX);
    let curve = deep.estimate(&mut Store::in_memory(Shard::WHOLE), &counter).unwrap();
    // No try gets far enough to end without the work of those before.
    let patience = counter.0.into_inner() * 2 / 3;
    let mut tries = (0..20).map(|_| {
        let mut store = Store::open(&folder.path().join("a.deep"), Shard::WHOLE).unwrap();
        deep.estimate(&mut store, &Impatient(AtomicUsize::new(0), patience))
    });
    assert!(matches!(tries.next(), Some(Err(Error::Cancelled(_)))));
    assert_eq!(tries.flatten().next(), Some(curve));
}
