//! The `ldpc-splice` command.

mod commands;
mod document;
mod experiment;
mod failure;
mod interrupt;
mod output;
mod plot;
mod results;
mod source;
mod sweep;
mod threads;

use std::process::ExitCode;

use clap::Parser;

/// Build LDPC codes, simulate their error rates, and explain their floors.
#[derive(Parser)]
#[command(name = "ldpc-splice", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 done, 2 bad input or usage, 1 any other failure, 130 interrupted."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.execute() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::note(format_args!("error: {failure}"));
            ExitCode::from(failure.exit_status())
        }
    }
}
