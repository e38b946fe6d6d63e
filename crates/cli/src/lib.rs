//! The `ldpc-splice` command: arguments, the terminal, signals and the exit status.
//!
//! This is a library only so that the Python package can hold the command. Programs use
//! `ldpc-splice-experiment`.

mod args;
mod commands;
mod output;
mod results;
mod signals;
mod terminal;

use std::ffi::OsString;

use clap::Parser;
use ldpc_splice_experiment::{Error, Result};

use terminal::Terminal;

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

/// Runs the command, whose own name is the first argument, and returns its exit status. It takes over
/// the process's signals, and ends the process itself after `--help` or a fault of usage.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Cli::parse_from(arguments).command;
    let Err(error) = Terminal::open().and_then(|terminal| command.execute(&terminal)) else {
        return 0;
    };
    output::note(format_args!("error: {error}"));
    match error {
        Error::Cancelled => signals::INTERRUPTED,
        _ if error.is_bad_input() => 2,
        _ => 1,
    }
}
