//! How `run`, `deep` and `merge` show their work and their rows.

use ldpc_splice_experiment::{Effort, Results, RunOptions};
use ldpc_splice_report::{Estimate, Table, summary};

use crate::terminal::Terminal;
use crate::{Error, Result, output};

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct OutputArgs {
    /// Print a JSON list with one object for each row of the CSV, in place of the table
    #[arg(long)]
    json: bool,
    /// Show no progress; notes, warnings and errors remain
    #[arg(short, long)]
    pub(crate) quiet: bool,
    /// Write no picture
    #[arg(long)]
    no_plot: bool,
}

impl OutputArgs {
    /// Does the work under these flags, and prints its rows.
    pub(crate) fn show(
        self,
        mut options: RunOptions,
        terminal: &Terminal,
        work: impl FnOnce(&RunOptions) -> Result<Results>,
    ) -> Result<()> {
        options.no_plot = self.no_plot;
        terminal.signals.defer();
        let Results { rows, is_cancelled, .. } = work(&options)?;
        output::print(&match self.json {
            true => format!("{:#}\n", Table::of_rows(options.estimator.format(), &rows).to_json()),
            false => summary(&rows),
        })?;
        if is_cancelled {
            output::note("the work is stored, and the same command goes on from it");
            return Err(Error::Cancelled);
        }
        if rows.iter().filter_map(|row| row.estimate.as_ref()).any(needs_more_effort) {
            output::note("note: a larger --effort may settle the points that are not settled");
        }
        Ok(())
    }
}

/// An estimate that lacks replicas needs its missing shards instead.
fn needs_more_effort(&Estimate { settled, effort, replicas, .. }: &Estimate) -> bool {
    !settled && Effort::times(effort).is_ok_and(|effort| replicas == effort.replicas())
}
