//! Programs that name released items by the paths from which those have since moved.
#![allow(deprecated)]

use std::ops::ControlFlow;
use std::sync::Mutex;

use ldpc_splice_decode::{Decoder, Plan, Rule, Settings};
use ldpc_splice_experiment::Source;
use ldpc_splice_matrix::{
    Cancelled, Code, Level, Named, Observer, Silent, Stage, TextError, decode_text,
};
use ldpc_splice_report::{Error, Result};
use ldpc_splice_simulate::{
    Channel, Codewords, EbN0, Runner, Shard, Simulation, Stop, Store, StoreWarning,
};

#[derive(Default)]
struct Impatient(Mutex<Vec<String>>);

impl Observer for Impatient {
    fn stage_began(&self, name: &str) {
        self.0.lock().unwrap().push(name.to_owned());
    }

    fn note(&self, _: Level, _: &str) {}

    fn is_cancelled(&self) -> bool {
        true
    }
}

#[test]
fn an_observer_of_the_matrix_crate_cancels_and_gets_the_report_crates_error() {
    let observer = Impatient::default();
    assert_eq!(Stage::begin(&observer, "own").advance(0, 1), Err(Cancelled));
    let loaded: Result<_> = Source::new("tanner:rows=3,columns=5,lift=31").load(&observer);
    assert!(matches!(loaded, Err(Error::Cancelled)));
    assert!(observer.0.lock().unwrap().len() > 1);
    assert!(Source::new("absent.toml").load(&Silent).unwrap_err().is_bad_input());
}

#[test]
fn words_and_text_are_read_through_the_matrix_crate() {
    assert_eq!(Rule::from_name("min-sum"), Some(Rule::MinSum));
    assert!(matches!(decode_text(b"1\0\n23"), Err(TextError::Binary { line: 1 })));
}

#[test]
fn a_simulation_runs_under_the_released_names() {
    let code = Code::new(ldpc_splice_construct::tanner(3, 5, 31).unwrap(), &[], &[]).unwrap();
    let mut channel = Channel::default();
    channel.codewords = Codewords::Zero;
    let simulation = Simulation::new(&code, &channel, &Settings::default()).unwrap();
    let task = simulation.task(1, EbN0::from_db(2.0).unwrap());
    let (mut stop, mut store) = (Stop::default(), Store::in_memory(Shard::WHOLE));
    (stop.frame_errors, stop.max_frames) = (1000, 2000);
    let go_on = |_: &_| ControlFlow::Continue(());
    let tally = Runner::new(None).unwrap().run(&task, &stop, &mut store, go_on).unwrap();
    // The first release stored this count, as the fixtures of `simulate` show.
    assert_eq!(tally.counts.frame_errors, 261);
    assert_eq!(store.take_warnings(), Vec::<StoreWarning>::new());

    let mut decoder: Decoder = Plan::new(code.matrix(), &Settings::default()).unwrap().decoder();
    assert!(decoder.decode(&[1.0; 155]).unwrap().is_codeword());
}
