//! What a run is to do: its options, and each code with its decoder planned and a row for each point.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_deep::Effort;
use ldpc_splice_report::{Format, Row};
use ldpc_splice_simulate::{Axis, Measurement, Point, Shard, Simulation, Task};

use crate::remarks::Remarks;
use crate::{Entry, Experiment, Result};

/// How the error rates of a point are found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Estimator {
    /// Frames are counted. The counts are stored in `STEM.counts`, and the results are `STEM.csv`
    /// and `STEM.png`.
    Plain,
    /// The rates are estimated, however low they are. Of the stop rules only `min_fer` and
    /// `min_ber` apply. The state is stored in `STEM.deep`, and the results are `STEM-deep.csv`,
    /// `STEM-causes.csv` and their pictures.
    Deep(Effort),
}

impl Estimator {
    /// The CSV of its rows.
    pub fn format(self) -> Format {
        match self {
            Self::Plain => Format::Plain,
            Self::Deep(_) => Format::Deep,
        }
    }

    /// The extension of the file that stores its work.
    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Plain => "counts",
            Self::Deep(_) => "deep",
        }
    }
}

/// How an experiment is run or merged. Only the estimator changes its rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// How the error rates are found; by default they are counted.
    pub estimator: Estimator,
    /// The folder for the [estimator's](Estimator) files. Without one, no file is written.
    pub out: Option<PathBuf>,
    /// The STEM of those files; by default that of the first source.
    pub name: Option<OsString>,
    /// The part of the frames to simulate; by default all.
    pub shard: Shard,
    /// Set what is stored aside and start again.
    pub fresh: bool,
    /// Also keep the rows that the CSV already has, where this run does not replace them.
    pub add: bool,
    /// Write no picture, and search for none of the floors that it would show.
    pub no_plot: bool,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            estimator: Estimator::Plain,
            no_plot: false,
            out: None,
            name: None,
            shard: Shard::WHOLE,
            fresh: false,
            add: false,
            threads: None,
        }
    }
}

/// An experiment that is ready to run.
pub(super) struct Sweep<'a> {
    pub(super) experiment: &'a Experiment,
    pub(super) options: RunOptions,
    pub(super) jobs: Vec<Job<'a>>,
}

/// One code of a sweep.
pub(super) struct Job<'a> {
    pub(super) entry: &'a Entry,
    pub(super) simulation: Simulation,
    /// From the worst channel to the best.
    pub(super) points: Vec<Point>,
    /// The row of each point, before any work.
    pub(super) blank_rows: Vec<Row>,
}

impl<'a> Sweep<'a> {
    pub(super) fn plan(
        experiment: &'a Experiment,
        options: RunOptions,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let require_bpsk = |what| {
            let refusal = experiment.codes.iter().try_for_each(|e| e.require_bpsk_over_awgn(what));
            refusal.map_err(|cause| experiment.fault(cause))
        };
        if let Estimator::Deep(effort) = options.estimator {
            require_bpsk("`deep` takes")?;
            tell_what_deep_ignores(&experiment.codes, effort, options.shard, observer);
        }
        experiment.require_points()?;
        if experiment.plot.floors {
            require_bpsk("`floors` under [plot] takes")?;
        }
        let planned = experiment.codes.iter().zip(experiment.simulations(observer)?);
        let job =
            |(entry, simulation)| Job::new(entry, simulation, experiment.seed, options.estimator);
        Ok(Self { jobs: planned.map(job).collect::<Result<_>>()?, experiment, options })
    }
}

impl<'a> Job<'a> {
    fn new(
        entry: &'a Entry,
        simulation: Simulation,
        seed: u64,
        estimator: Estimator,
    ) -> Result<Self> {
        let on_its_axis = |&point: &Point| match estimator {
            Estimator::Plain => Some(point),
            Estimator::Deep(_) => point.on(Axis::EbN0, simulation.bits_per_symbol()),
        };
        let mut points: Vec<Point> = entry.points().iter().filter_map(on_its_axis).collect();
        points.dedup();
        let mut blank_rows = Vec::new();
        for &point in &points {
            let mut row = Row::of_task(&entry.name, &simulation, seed, point)?;
            row.style = entry.style;
            blank_rows.push(row);
        }
        Ok(Self { entry, simulation, points, blank_rows })
    }

    pub(super) fn task(&self, index: usize) -> Result<Task<'_>> {
        Ok(self.simulation.task_at(self.blank_rows[index].seed, self.points[index])?)
    }

    /// The code's name in a message.
    pub(super) fn name(&self) -> String {
        printable(&self.entry.name)
    }

    /// A point's name in a message.
    pub(super) fn label(&self, index: usize) -> String {
        format!("{} at {}", self.name(), self.points[index])
    }
}

fn tell_what_deep_ignores(codes: &[Entry], effort: Effort, shard: Shard, observer: &dyn Observer) {
    let (mut ignored, usual) = (Remarks::default(), Measurement::default());
    for Entry { name, channel, .. } in codes {
        if channel.codewords != usual.codewords {
            ignored.add("`codewords`, and always sends the all-zero word", &printable(name));
        }
        if channel.noise != usual.noise {
            ignored.add("`noise`, and always draws its own", &printable(name));
        }
    }
    for (text, codes) in ignored.with_subjects("codes") {
        observer.note(Level::Warning, &format!("for {codes}: `deep` ignores {text}"));
    }
    let (factor, replicas) = (effort.factor(), effort.replicas());
    if shard.index() as usize > replicas {
        let text = format!(
            "an effort of {factor} has {replicas} replicas, so shards beyond that number have no work"
        );
        observer.note(Level::Note, &text);
    }
}
