//! The keywords of `run`, `deep` and `inspect`, which stand for the command's flags.

use ldpc_splice_analyze::Budget;
use ldpc_splice_base::{Named, Observer};
use ldpc_splice_experiment::{
    Analyses, Effort, Entry, Error, Experiment, Result, RunOptions, Source,
};
use ldpc_splice_simulate::{Axis, Shard};

use crate::keys::Keys;

impl Keys {
    /// Loads an experiment under the keywords of `deep`, or else of `run`.
    pub(crate) fn load(
        &self,
        mut source: Source,
        is_deep: bool,
        observer: &dyn Observer,
    ) -> Result<Experiment> {
        let mut own = vec!["code", "seed", "out", "name", "add", "fresh", "shard"];
        own.extend(Axis::ALL.iter().map(|axis| axis.key()).chain(is_deep.then_some("effort")));
        let stop = if is_deep { &["min_ber", "min_fer"][..] } else { &["stop"] };
        source.overrides = self.overrides(&[&["channel", "decoder"], stop].concat(), &own)?;
        source.overrides.values.set("seed", self.get::<u64>("seed")?);
        for (key, points) in Axis::ALL.iter().filter_map(|x| Some((x.key(), self.0.get(x.key())?)))
        {
            source.overrides.values.insert(&format!("channel.{key}"), points.clone());
        }
        source.codes = self.get("code")?.unwrap_or_default();
        source.load(observer)
    }

    pub(crate) fn run_options(&self) -> Result<RunOptions> {
        let mut options = RunOptions::default();
        options.out = self.get::<String>("out")?.map(Into::into);
        options.name = self.get::<String>("name")?.map(Into::into);
        options.shard =
            self.get::<String>("shard")?.map_or(Ok(Shard::WHOLE), |text| text.parse())?;
        options.fresh = self.get("fresh")?.unwrap_or(false);
        options.add = self.get("add")?.unwrap_or(false);
        Ok(options)
    }

    pub(crate) fn effort(&self) -> Result<Effort> {
        self.get("effort")?.map_or(Ok(Effort::default()), Effort::times).map_err(Error::usage)
    }

    /// The keywords of `inspect`. Those of the decoder go into the entry.
    pub(crate) fn analyses(&self, entry: &mut Entry) -> Result<Analyses> {
        let own = ["cycles", "distance", "threshold", "trapping_sets", "seed", "budget"];
        entry.decoder = self.overrides(&["decoder"], &own)?.decoder(&entry.decoder)?;
        let mut wanted = Analyses::default();
        wanted.cycles = self.get("cycles")?;
        if wanted.cycles.is_some_and(|length| length < 4) {
            return Err(Error::usage("`cycles=` needs a length of 4 or more"));
        }
        wanted.distance = self.get("distance")?.unwrap_or(false);
        wanted.threshold = self.get("threshold")?.unwrap_or(false);
        wanted.trapping_sets = self.get("trapping_sets")?.unwrap_or(false);
        wanted.seed = self.get("seed")?.unwrap_or(wanted.seed);
        let budget = self.get("budget")?.map_or(Some(wanted.budget), Budget::times);
        wanted.budget = budget.ok_or_else(|| Error::usage("`budget=` needs a positive number"))?;
        Ok(wanted)
    }
}
