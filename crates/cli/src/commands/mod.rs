//! One module for each command, with its `Args` and its `execute`.

mod compare;
mod export;
mod inspect;
mod plot;

use crate::failure::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Draw the error rates of result files, as PNG or SVG
    Plot(plot::Args),
    /// Tell the Eb/N0 that each code needs for an error rate, and its distance to the best
    Compare(compare::Args),
    /// Tell a code's facts, short cycles, light codewords and threshold, or draw its H
    Inspect(inspect::Args),
    /// Write one code's H as .alist, .qc or .mtx
    Export(export::Args),
}

impl Command {
    pub(crate) fn execute(self) -> Result<()> {
        match self {
            Self::Plot(args) => plot::execute(args),
            Self::Compare(args) => compare::execute(args),
            Self::Inspect(args) => inspect::execute(args),
            Self::Export(args) => export::execute(args),
        }
    }
}
