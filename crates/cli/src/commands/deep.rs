//! `deep`: error rates below the reach of plain simulation, and their causes.

use crate::Result;
use crate::args::{DeepArgs, StartArgs, SweepArgs, flags};
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(
    after_help = "Give the points that you want, however low their error rates. The state is \
    stored as the run goes, and the same command goes on from it. A trapping set that the search \
    has not met can always lie higher than the interval.\n\n\
    Examples:\n  ldpc-splice deep fig1.toml --code PS-H --ebn0 2.5:4:0.25\n  \
    ldpc-splice deep wimax:n=576,rate=1/2 --ebn0 3:8:0.5 --min-fer 1e-12"
)]
#[command(args = flags(&["min_ber", "min_fer"]))]
pub(crate) struct Args {
    #[command(flatten)]
    start: StartArgs,
    #[command(flatten)]
    deep: DeepArgs,
    #[command(flatten)]
    sweep: SweepArgs,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    args.start.run(args.sweep, Some(args.deep.effort.unwrap_or_default()), terminal)
}
