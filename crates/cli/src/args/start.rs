//! What `run` and `deep` share: their sources, and how they begin.

use std::path::PathBuf;

use ldpc_splice_experiment::Effort;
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
    check: bool,
}

impl StartArgs {
    /// Checks or runs the experiment, which is deep if it has an effort.
    pub(crate) fn run(
        self,
        sweep: SweepArgs,
        effort: Option<Effort>,
        terminal: &Terminal,
    ) -> Result<()> {
        if self.shard.is_some() && self.sources.len() > 1 {
            return Err(Error::usage(
                "--shard needs one source, as `merge` does; list the codes in an experiment file",
            ));
        }
        let (experiment, mut options) = sweep.load(self.sources, effort, terminal)?;
        (options.shard, options.fresh) = (self.shard.unwrap_or(Shard::WHOLE), self.fresh);
        if self.check {
            return experiment.check(&options, terminal);
        }
        sweep.output.show(options, terminal, |options| experiment.run(options, terminal))
    }
}
