//! How much work `deep` gives a point, and where it ends a curve.

use ldpc_splice_experiment::{Effort, Experiment};

use super::SweepArgs;

#[derive(clap::Args)]
pub(crate) struct DeepArgs {
    /// Scale the work of `deep`; 1 is a few CPU minutes for a curve of length 2048 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = parse_effort, allow_negative_numbers = true)]
    pub(crate) effort: Option<Effort>,
}

impl DeepArgs {
    /// `--min-fer` also replaces the experiment's `min_ber`, which is meant for plain simulation
    /// and would end the curve far earlier.
    pub(crate) fn apply(&self, sweep: &SweepArgs, experiment: &mut Experiment) -> Effort {
        if sweep.gives("stop.min_fer") && !sweep.gives("stop.min_ber") {
            experiment.stop.min_ber = None;
        }
        self.effort.unwrap_or_default()
    }
}

fn parse_effort(text: &str) -> Result<Effort, String> {
    let factor = text.trim().parse().map_err(|_| "expected a positive number, such as 0.2 or 5")?;
    Effort::times(factor).map_err(|error| error.to_string())
}
