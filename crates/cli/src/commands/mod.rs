//! One module for each command, with its `Args` and its `execute`.

mod codes;
mod compare;
mod completions;
mod decode;
mod deep;
mod encode;
mod example;
mod export;
mod inspect;
mod merge;
mod plot;
mod replay;
mod run;
mod search;

use crate::terminal::Terminal;
use crate::{Result, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Simulate the error rates of an experiment or a matrix, and write a CSV and a picture
    Run(run::Args),
    /// Estimate error rates down to 1e-15 and below, with the trapping sets that cause them
    Deep(deep::Args),
    /// Draw the error rates of result files, as PNG, SVG or PDF
    Plot(plot::Args),
    /// Tell the Eb/N0, Es/N0 or p that each code needs for an error rate, and its distance to the best
    Compare(compare::Args),
    /// Tell a code's facts, short cycles, low-weight codewords, trapping sets and threshold, or draw its H
    Inspect(inspect::Args),
    /// Write one code's H as .alist, .qc, .mtx, .mat or .npz
    Export(export::Args),
    /// Show the frames that fail at one point: their wrong bits and unsatisfied checks
    Replay(replay::Args),
    /// Sum the stored counts of shards into a CSV and a picture, simulating nothing
    Merge(merge::Args),
    /// Look for a better spliced code, and write the winner as an experiment
    Search(search::Args),
    /// Encode your own messages into the bits sent
    Encode(encode::Args),
    /// Decode your own LLRs into messages
    Decode(decode::Args),
    /// List the standards' codes that are built in, and their keys
    Codes,
    /// List the bundled experiments, or print one
    Example(example::Args),
    /// Print the script that submits a run to a Slurm cluster
    Slurm,
    /// Print the completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn execute(self, terminal: &Terminal) -> Result<()> {
        match self {
            Self::Run(args) => run::execute(args, terminal),
            Self::Deep(args) => deep::execute(args, terminal),
            Self::Plot(args) => plot::execute(args, terminal),
            Self::Compare(args) => compare::execute(args, terminal),
            Self::Inspect(args) => inspect::execute(args, terminal),
            Self::Export(args) => export::execute(args, terminal),
            Self::Replay(args) => replay::execute(args, terminal),
            Self::Merge(args) => merge::execute(args, terminal),
            Self::Search(args) => search::execute(args, terminal),
            Self::Encode(args) => encode::execute(args, terminal),
            Self::Decode(args) => decode::execute(args, terminal),
            Self::Codes => codes::execute(),
            Self::Example(args) => example::execute(args),
            Self::Slurm => output::print(include_str!(env!("SLURM_SCRIPT"))),
            Self::Completions(args) => completions::execute(args),
        }
    }
}
