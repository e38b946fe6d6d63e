//! Searches that take a moment.

use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer, Silent};
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_construct::{LatinSquare, Partition, gcd};
use ldpc_splice_matrix::Code;
use ldpc_splice_search::{Design, Error, Outcome, Search, Stores};
use ldpc_splice_simulate::EbN0;

/// A search of length 384 and design rate 1/2, from the triangle splice of a (4,8) GCD base.
pub(crate) fn small(vary: &str) -> Search {
    let (base, square) = (gcd(4, 8, 12).unwrap(), LatinSquare::cyclic(4).unwrap());
    let start = Design::new(&base, &Partition::triangle(4, 8), &square).unwrap();
    let mut search = Search::new(start, EbN0::from_db(2.5).unwrap());
    search.vary.labels = vary.contains("labels");
    search.vary.latin = vary.contains("latin");
    search.vary.shifts = vary.contains("shifts");
    search.vary.zeros = vary.contains("zeros");
    (search.min_k, search.candidates, search.entrants, search.frames) = (192, 8, 4, 8000);
    search.stop.max_frames = 5000;
    search
}

/// A search in which the edges vary.
pub(crate) fn by_rate(k: usize, sent: usize) -> Search {
    let mut search = Search::for_rate(k, sent, EbN0::from_db(2.5).unwrap()).unwrap();
    (search.steps, search.candidates, search.entrants, search.frames) = (500, 12, 4, 4000);
    search.stop.max_frames = 2000;
    search
}

pub(crate) const ALL: &str = "labels latin shifts zeros";

pub(crate) fn run(search: &Search) -> Result<Outcome, Error> {
    search.find(&mut Stores::in_memory(), &Silent)
}

/// What an observer has heard.
#[derive(Default)]
pub(crate) struct Heard {
    /// The stages that have begun and not ended.
    pub(crate) open: Vec<String>,
    /// The reports of progress.
    pub(crate) reports: usize,
    pub(crate) warnings: Vec<String>,
}

/// Cancels while a condition holds.
pub(crate) struct Listener<F>(pub(crate) Mutex<Heard>, F);

pub(crate) fn cancel_if<F: Fn(&Heard) -> bool + Sync>(condition: F) -> Listener<F> {
    Listener(Mutex::default(), condition)
}

impl<F: Fn(&Heard) -> bool + Sync> Observer for Listener<F> {
    fn stage_began(&self, name: &str) {
        self.0.lock().unwrap().open.push(name.to_owned());
    }

    fn progress(&self, _: Option<f64>, _: &dyn std::fmt::Display) {
        self.0.lock().unwrap().reports += 1;
    }

    fn stage_ended(&self) {
        self.0.lock().unwrap().open.pop().unwrap();
    }

    fn note(&self, level: Level, text: &str) {
        self.0.lock().unwrap().warnings.extend((level == Level::Warning).then(|| text.to_owned()));
    }

    fn is_cancelled(&self) -> bool {
        self.1(&self.0.lock().unwrap())
    }
}

pub(crate) fn nr(k: usize, sent: usize) -> Code {
    Code::from_blueprint(Nr::new(k, sent, None, 0).unwrap().blueprint().unwrap(), &Silent).unwrap()
}
