//! How much work `deep` gives a point.

use ldpc_splice_experiment::Effort;

#[derive(clap::Args)]
pub(crate) struct DeepArgs {
    /// Scale the work of `deep`; 1 is a few CPU minutes for a curve of length 2048 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = parse_effort, allow_negative_numbers = true)]
    pub(crate) effort: Option<Effort>,
}

fn parse_effort(text: &str) -> Result<Effort, String> {
    let factor = text.trim().parse().map_err(|_| "expected a positive number, such as 0.2 or 5")?;
    Effort::times(factor).map_err(|error| error.to_string())
}
