//! The flags that override an experiment's decoder.

use ldpc_splice_base::text::parse_count;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule};
use ldpc_splice_experiment::Source;

use super::word;

#[derive(clap::Args)]
#[command(next_help_heading = "Decoder (each flag overrides the experiment's key, for every code)")]
pub(crate) struct DecoderArgs {
    /// How a check combines its inputs [default: sum-product]
    #[arg(long, value_parser = word::<Rule>())]
    rule: Option<Rule>,
    /// The order of the updates [default: flooding]
    #[arg(long, value_parser = word::<Schedule>())]
    schedule: Option<Schedule>,
    /// The number format of the messages [default: f32]
    #[arg(long, value_parser = word::<Arithmetic>())]
    arithmetic: Option<Arithmetic>,
    /// The most iterations in a frame [default: 50]
    #[arg(long, value_name = "N", value_parser = parse_iterations)]
    iterations: Option<u32>,
    /// For min-sum, the factor on a check's output, or a list such as 0.6,0.7,0.8 with one for
    /// each iteration and the last for the rest [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, value_delimiter = ',')]
    #[arg(action = clap::ArgAction::Set)]
    scale: Option<Vec<f64>>,
    /// For min-sum, the LLR taken from a check's output, or a list likewise [default: 0]
    #[arg(long, value_name = "LLR", allow_negative_numbers = true, value_delimiter = ',')]
    #[arg(action = clap::ArgAction::Set)]
    offset: Option<Vec<f64>>,
}

fn parse_iterations(text: &str) -> Result<u32, String> {
    parse_count(text)?.try_into().map_err(|_| "must be at most a million".to_owned())
}

impl DecoderArgs {
    pub(crate) fn put_over(&self, mut source: Source) -> Source {
        let keys = &mut source.decoder;
        (keys.rule, keys.schedule, keys.arithmetic) = (self.rule, self.schedule, self.arithmetic);
        keys.iterations = self.iterations;
        (keys.scale, keys.offset) = (self.scale.clone(), self.offset.clone());
        source
    }
}
