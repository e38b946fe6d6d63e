//! `merge`: the results of stored counts, summed over shards.

use std::path::PathBuf;

use crate::Result;
use crate::args::{DeepArgs, SweepArgs, flags};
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
    sweep: SweepArgs,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    let Args { source, folders, deep, plain, depth, sweep } = args;
    let is_deep = deep || sweep.gives("stop.min_fer") && !plain;
    let effort = depth.effort.or(is_deep.then(Default::default));
    let (experiment, options) = sweep.load(vec![source], effort, terminal)?;
    sweep.output.show(options, terminal, |options| experiment.merge(&folders, options, terminal))
}
