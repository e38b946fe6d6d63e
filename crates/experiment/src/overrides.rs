//! Keys that a caller puts over those of an experiment.

use ldpc_splice_base::keys::{Keyed, Spelling, Value};
use ldpc_splice_base::{Observer, Silent};
use ldpc_splice_decode::Settings;

use crate::document::Document;
use crate::experiment::{channel, settings};
use crate::{Error, Experiment, Result};

/// Keys that replace those of an experiment and of each of its codes, as flags do.
///
/// ```
/// let mut source = ldpc_splice_experiment::Source::new("wifi:n=648,rate=1/2");
/// source.overrides.values.set("decoder.clip", 20.0);
/// assert_eq!(source.load(&ldpc_splice_base::Silent)?.codes[0].decoder.clip, Some(20.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// `seed` and the tables `channel`, `decoder` and `stop`, as an experiment has them.
    pub values: Value,
    /// How messages write these keys.
    pub spelling: Spelling,
}

impl Overrides {
    /// A decoder with these keys put over it. A new rule or arithmetic drops the keys that went only
    /// with the old one.
    pub fn decoder(&self, old: &Settings) -> Result<Settings> {
        let document = Document::given(self.values.clone(), self.spelling, &Silent);
        settings::decoder(old.clone(), None, document.root().table("decoder", &Settings::names())?)
    }

    pub(crate) fn put_over(
        &self,
        experiment: &mut Experiment,
        observer: &dyn Observer,
    ) -> Result<()> {
        let document = Document::given(self.values.clone(), self.spelling, observer);
        let root = document.root().allow(&["seed", "channel", "decoder", "stop"])?;
        experiment.seed = root.get("seed")?.unwrap_or(experiment.seed);
        experiment.stop = root.keyed("stop", experiment.stop)?;
        let (table, is_alone) =
            (root.table("channel", &channel::keys())?, experiment.codes.len() == 1);
        let points = table.map(channel::points).transpose()?.flatten().map(|(points, _)| points);
        for entry in &mut experiment.codes {
            let of_code = |error| match is_alone {
                true => error,
                false => Error::usage(format_args!("for the code `{}`, {error}", entry.name)),
            };
            entry.decoder = self.decoder(&entry.decoder).map_err(of_code)?;
            if let Some(table) = table {
                channel::put_over(table, &mut entry.link, &mut entry.channel).map_err(of_code)?;
            }
            entry.points = points.clone().or(entry.points.take());
        }
        Ok(())
    }
}
