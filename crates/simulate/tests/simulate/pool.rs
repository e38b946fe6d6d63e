//! A runner lends its threads.

use std::num::NonZeroUsize;

use ldpc_splice_base::Silent;
use ldpc_splice_simulate::{Runner, Shard, Store};

use crate::support::*;

#[test]
fn a_point_runs_from_within_the_lent_pool_even_of_one_thread() {
    let (simulation, stop) = (small(), stop(20, 10_000));
    let task = simulation.task_at(1, db(2.0)).unwrap();
    let expected = run(&task, &stop, &mut Store::in_memory(Shard::WHOLE)).counts;
    for threads in [1, 3] {
        let owner = Runner::new(NonZeroUsize::new(threads)).unwrap();
        for runner in [&owner, &Runner::on_current_pool()] {
            let mut store = Store::in_memory(Shard::WHOLE);
            let tally = owner.install(|| runner.count(&task, &stop, &mut store, &Silent)).unwrap();
            assert_eq!((tally.counts, owner.install(|| runner.threads())), (expected, threads));
        }
    }
}
