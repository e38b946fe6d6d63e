//! An empty folder in which experiments are run, and what the last run said.

use std::path::PathBuf;
use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer, Silent};
use ldpc_splice_experiment::{Effort, Estimator, Experiment, Points, RunOptions, Source};
use ldpc_splice_report::Row;
use ldpc_splice_simulate::Axis;

pub(crate) const TANNER: &str =
    "[[code]]\nname = 'T'\nfamily = 'tanner'\nrows = 3\ncolumns = 5\nlift = 31\n";

/// A code of 21 bits. Each shift gives another matrix of the same name and sizes.
pub(crate) fn tiny(shift: usize) -> String {
    format!(
        "[[code]]\nname = 'A'\nfamily = 'exponents'\nlift = 7\nshifts = [[0, 0, 0], [0, 1, {shift}]]\n"
    )
}

pub(crate) struct Folder {
    folder: tempfile::TempDir,
    /// Those of each run.
    pub(crate) options: RunOptions,
    notes: Mutex<Vec<(Level, String)>>,
}

impl Folder {
    pub(crate) fn new() -> Self {
        let (folder, mut options) = (tempfile::tempdir().unwrap(), RunOptions::default());
        (options.out, options.no_plot) = (Some(folder.path().to_owned()), true);
        Self { folder, options, notes: Mutex::default() }
    }

    pub(crate) fn deep() -> Self {
        let mut folder = Self::new();
        folder.options.estimator = Estimator::Deep(Effort::times(0.01).unwrap());
        folder
    }

    /// A folder for each estimator, with the name of its CSV.
    pub(crate) fn of_each_estimator() -> [(Self, &'static str); 2] {
        [(Self::new(), "a.csv"), (Self::deep(), "a-deep.csv")]
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The experiment `a.toml` with this text, at these values of Eb/N0.
    pub(crate) fn load(&self, text: &str, points: &str) -> Experiment {
        self.write("a.toml", text);
        let mut experiment = Source::new(self.path("a.toml")).load(&Silent).unwrap();
        experiment.set_points(Points::parse(Axis::EbN0, points).unwrap(), &Silent);
        experiment
    }

    pub(crate) fn run(&self, text: &str, points: &str) -> Vec<Row> {
        self.rows_of(&self.load(text, points))
    }

    pub(crate) fn rows_of(&self, experiment: &Experiment) -> Vec<Row> {
        experiment.run(&self.options, self.listening()).unwrap().rows
    }

    /// Forgets what earlier runs said.
    pub(crate) fn listening(&self) -> &Self {
        self.notes.lock().unwrap().clear();
        self
    }

    /// A line for each note of this level.
    pub(crate) fn said(&self, level: Level) -> String {
        let notes = self.notes.lock().unwrap();
        notes.iter().filter(|note| note.0 == level).map(|note| note.1.clone() + "\n").collect()
    }
}

impl Observer for Folder {
    fn note(&self, level: Level, text: &str) {
        self.notes.lock().unwrap().push((level, text.to_owned()));
    }
}
