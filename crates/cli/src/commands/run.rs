//! `run`: simulates the points that the stored counts do not yet answer.

use crate::Result;
use crate::args::{StartArgs, SweepArgs, flags};
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(after_help = "Counts are stored as the run goes. The same command goes on from them, \
    also with more points, codes or errors.\n\n\
    Examples:\n  ldpc-splice run fig1.toml\n  \
    ldpc-splice run fig1.toml --code PS-H --ebn0 2.6 --add\n  \
    ldpc-splice run nr:k=1024,sent=2048 --ebn0 1:2:0.25\n  \
    ldpc-splice run a.alist b.qc --ebn0 1:3:0.25 --rule min-sum --scale 0.75")]
#[command(args = flags(&["stop"]))]
pub(crate) struct Args {
    #[command(flatten)]
    start: StartArgs,
    #[command(flatten)]
    sweep: SweepArgs,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    args.start.run(args.sweep, None, terminal)
}
