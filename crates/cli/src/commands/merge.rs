//! `merge`: the results of stored counts, summed over shards.

use std::path::PathBuf;

use ldpc_splice_experiment::Estimator;

use crate::Result;
use crate::args::{DeepArgs, SweepArgs, flags};
use crate::results::OutputArgs;
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(after_help = "Give the source and the flags that the shards were run with.\n\n\
    Example:  ldpc-splice merge fig1.toml laptop cluster --out results")]
#[command(args = flags(&["stop"]))]
pub(crate) struct Args {
    /// An experiment (.toml), a matrix file, or a named code such as nr:k=1024,sent=2048
    source: PathBuf,
    /// Folders whose .counts files are read, or with --deep their .deep files; or such files
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// Join the shards of `deep`; --effort and --min-fer imply this
    #[arg(long)]
    deep: bool,
    /// Join the shards of `run`, even with --min-fer
    #[arg(long, conflicts_with_all = ["deep", "effort"])]
    plain: bool,
    #[command(flatten)]
    depth: DeepArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    sweep: SweepArgs,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    args.output.hush(terminal);
    let (mut experiment, mut options) = args.sweep.load(vec![args.source], terminal)?;
    if args.deep || args.depth.effort.is_some() || args.sweep.gives("stop.min_fer") && !args.plain {
        options.estimator = Estimator::Deep(args.depth.apply(&args.sweep, &mut experiment));
    }
    args.output
        .show(options, terminal, |options| experiment.merge(&args.folders, options, terminal))
}
