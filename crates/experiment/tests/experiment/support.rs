//! An observer that keeps what it hears, and experiments to show it.

use std::path::Path;
use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_experiment::{Experiment, Result, Source};

pub(crate) const TANNER: &str = "[channel]\nebn0_db = [1, 2, 3]\n\
    [[code]]\nname = 'T'\nfamily = 'tanner'\nrows = 3\ncolumns = 5\nlift = 31\n";

pub(crate) fn load(folder: &Path, text: &str, observer: &dyn Observer) -> Result<Experiment> {
    std::fs::write(folder.join("a.toml"), text).unwrap();
    Source::new(folder.join("a.toml")).load(observer)
}

/// `cancels` is asked with the names of the open stages, joined by `/`.
pub(crate) struct Listener<F> {
    cancels: F,
    pub(crate) open: Mutex<Vec<String>>,
    pub(crate) warnings: Mutex<Vec<String>>,
    cancelled: Mutex<bool>,
}

impl<F: Fn(&str) -> bool + Sync> Listener<F> {
    pub(crate) fn new(cancels: F) -> Self {
        Self {
            cancels,
            open: Mutex::default(),
            warnings: Mutex::default(),
            cancelled: false.into(),
        }
    }
}

impl<F: Fn(&str) -> bool + Sync> Observer for Listener<F> {
    fn stage_began(&self, name: &str) {
        self.open.lock().unwrap().push(name.to_owned());
    }

    fn stage_ended(&self) {
        self.open.lock().unwrap().pop().unwrap();
    }

    fn note(&self, level: Level, text: &str) {
        self.warnings.lock().unwrap().extend((level == Level::Warning).then(|| text.to_owned()));
    }

    fn is_cancelled(&self) -> bool {
        let mut cancelled = self.cancelled.lock().unwrap();
        *cancelled |= (self.cancels)(&self.open.lock().unwrap().join("/"));
        *cancelled
    }
}
