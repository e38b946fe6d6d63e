//! One module for each command, with its `Args` and its `execute`.

use crate::failure::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(crate) fn execute(self) -> Result<()> {
        match self {}
    }
}
