//! Released items that better ones have replaced. Only `Source::load` looks at them, to honour them.
#![allow(deprecated)]

use ldpc_splice_base::Observer;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule};
use ldpc_splice_simulate::{Demapper, Interleaver, Model, Scheme};

use crate::{Experiment, Overrides, Result};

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
