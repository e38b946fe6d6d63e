//! What `run` and `deep` share: their sources, and how they begin.

use std::path::PathBuf;

use ldpc_splice_experiment::{Experiment, RunOptions};
use ldpc_splice_simulate::Shard;

use super::SweepArgs;
use crate::terminal::Terminal;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(crate) struct StartArgs {
    /// An experiment (.toml), or one or more matrix files and named codes (`codes` lists them)
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// Do only shard I of N, from 1; `merge` joins the shards
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Set what is stored aside and start again
    #[arg(long)]
    fresh: bool,
    /// Check the source, the flags and the folder, and stop there
    #[arg(long, conflicts_with = "fresh")]
    pub(crate) check: bool,
}

impl StartArgs {
    pub(crate) fn load(
        &self,
        sweep: &SweepArgs,
        terminal: &Terminal,
    ) -> Result<(Experiment, RunOptions)> {
        if self.shard.is_some() && self.sources.len() > 1 {
            return Err(Error::usage(
                "--shard needs one source, as `merge` does; list the codes in an experiment file",
            ));
        }
        let (experiment, mut options) = sweep.load(self.sources.clone(), terminal)?;
        (options.shard, options.fresh) = (self.shard.unwrap_or(Shard::WHOLE), self.fresh);
        Ok((experiment, options))
    }
}
