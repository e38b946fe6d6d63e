//! What `run`, `deep` and `merge` share: their flags.

use std::ffi::OsString;
use std::path::PathBuf;

use ldpc_splice_base::text::parse_count;
use ldpc_splice_experiment::{Effort, Estimator, Experiment, RunOptions};

use super::points::PointArgs;
use super::{SourceArgs, Threads, flags};
use crate::Result;
use crate::results::OutputArgs;
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(args = flags(&["channel", "decoder"]))]
pub(crate) struct SweepArgs {
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    source: SourceArgs,
    /// The folder for the CSV, the picture and what is stored
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// The name of those files, without an extension [default: that of the first source]
    #[arg(long, value_name = "STEM")]
    name: Option<OsString>,
    /// Also keep the rows that the CSV already has, where this run does not replace them
    #[arg(long)]
    add: bool,
    #[command(flatten)]
    points: PointArgs,
    /// The seed of the noise [default: the experiment's, or 1]
    #[arg(long, value_name = "S", value_parser = parse_count)]
    seed: Option<u64>,
    #[command(flatten)]
    threads: Threads,
}

impl SweepArgs {
    /// Whether a flag gives the key at this path.
    pub(crate) fn gives(&self, path: &str) -> bool {
        self.source.keys.0.values.get(path).is_some()
    }

    /// The experiment with the flags applied, and the options of its run, which is deep if it has an
    /// effort.
    pub(crate) fn load(
        &self,
        paths: Vec<PathBuf>,
        effort: Option<Effort>,
        terminal: &Terminal,
    ) -> Result<(Experiment, RunOptions)> {
        terminal.set_quiet(self.output.quiet);
        let mut experiment = self.source.source(paths).load(terminal)?;
        if let Some(points) = self.points.given() {
            experiment.set_points(points, terminal);
        }
        experiment.seed = self.seed.unwrap_or(experiment.seed);

        let mut options = RunOptions::default();
        (options.out, options.name) = (Some(self.out.clone()), self.name.clone());
        (options.add, options.threads) = (self.add, self.threads.count());
        if let Some(effort) = effort {
            options.estimator = Estimator::Deep(effort);
            // The experiment's `min_ber` is meant for plain simulation, and would end the curve far
            // earlier than the `--min-fer` that was asked for.
            if self.gives("stop.min_fer") && !self.gives("stop.min_ber") {
                experiment.stop.min_ber = None;
            }
        }
        Ok((experiment, options))
    }
}
