//! Released items that better ones have replaced. Only `Source::load` looks at them, to honour them.
#![allow(deprecated)]

use std::path::PathBuf;

use ldpc_splice_base::Observer;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule};
use ldpc_splice_report::{DeepRow, Figure};
use ldpc_splice_simulate::{Demapper, Interleaver, Model, Scheme};

use crate::{Effort, Estimator, Experiment, Overrides, Result, Results, RunOptions};

/// Keys of `[decoder]` that replace those of every code. What is `None` stays as it was.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
#[deprecated(note = "use `Source::overrides`, which takes every key")]
pub struct DecoderOverrides {
    pub rule: Option<Rule>,
    pub schedule: Option<Schedule>,
    pub arithmetic: Option<Arithmetic>,
    pub iterations: Option<u32>,
    /// One value, or one for each iteration and the last for the rest.
    pub scale: Option<Vec<f64>>,
    /// Likewise.
    pub offset: Option<Vec<f64>>,
}

/// Keys of `[channel]` that replace those of every code. What is `None` stays as it was.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
#[deprecated(note = "use `Source::overrides`, which takes every key")]
pub struct LinkOverrides {
    pub model: Option<Model>,
    pub modulation: Option<Scheme>,
    pub ring_ratio: Option<f64>,
    pub demapper: Option<Demapper>,
    pub interleaver: Option<Interleaver>,
}

/// Applies the released fields of a `Source`.
pub(crate) fn put_over(
    decoder: &DecoderOverrides,
    link: &LinkOverrides,
    experiment: &mut Experiment,
    observer: &dyn Observer,
) -> Result<()> {
    let mut overrides = Overrides::default();
    let values = &mut overrides.values;
    values.set("decoder.rule", decoder.rule);
    values.set("decoder.schedule", decoder.schedule);
    values.set("decoder.arithmetic", decoder.arithmetic);
    values.set("decoder.iterations", decoder.iterations);
    values.set("decoder.scale", decoder.scale.clone());
    values.set("decoder.offset", decoder.offset.clone());
    values.set("channel.model", link.model);
    values.set("channel.modulation", link.modulation);
    values.set("channel.ring_ratio", link.ring_ratio);
    values.set("channel.demapper", link.demapper);
    values.set("channel.interleaver", link.interleaver);
    // An empty list stands for the default, which no key can say.
    for entry in &mut experiment.codes {
        if decoder.scale.as_ref().is_some_and(Vec::is_empty) {
            entry.decoder.set_scales(&[]);
        }
        if decoder.offset.as_ref().is_some_and(Vec::is_empty) {
            entry.decoder.set_offsets(&[]);
        }
    }
    overrides.put_over(experiment, observer)
}

/// What [`Experiment::deep`] has estimated.
#[deprecated(note = "`Results` holds the rows of either estimator")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeepResults {
    /// The rows of the CSV with their causes: by code, and within a code by rising Eb/N0. A shard
    /// has none.
    pub rows: Vec<DeepRow>,
    /// The picture of their error rates.
    pub figure: Figure,
    /// Whether the observer cancelled the work. The rows then hold the points that were done.
    pub is_cancelled: bool,
}

fn deep_results(Results { rows, figure, is_cancelled }: Results) -> DeepResults {
    DeepResults { rows: rows.into_iter().filter_map(DeepRow::of).collect(), figure, is_cancelled }
}

fn with_effort(options: &RunOptions, effort: Effort) -> RunOptions {
    RunOptions { estimator: Estimator::Deep(effort), ..options.clone() }
}

impl Experiment {
    /// Estimates every code's error rates at each of its points, however low they are.
    #[deprecated(note = "use `run`, with `Estimator::Deep` in its options")]
    pub fn deep(
        &self,
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<DeepResults> {
        self.run(&with_effort(options, effort), observer).map(deep_results)
    }

    /// Does all that [`Self::deep`] does before it decodes, and changes no file.
    #[deprecated(note = "use `check`, with `Estimator::Deep` in its options")]
    pub fn check_deep(
        &self,
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        self.check(&with_effort(options, effort), observer)
    }

    /// Joins what the shards of [`Self::deep`] stored in these folders or files.
    #[deprecated(note = "use `merge`, with `Estimator::Deep` in its options")]
    pub fn merge_deep(
        &self,
        folders: &[PathBuf],
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<DeepResults> {
        self.merge(folders, &with_effort(options, effort), observer).map(deep_results)
    }
}
