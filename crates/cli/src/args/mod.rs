//! The flags that several commands share.

mod curves;
mod effort;
mod keys;
mod points;
mod source;
mod start;
mod stream;
mod sweep;

use std::num::NonZeroUsize;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ldpc_splice_base::Named;
use ldpc_splice_base::text::parse_count;

pub(crate) use curves::CurveArgs;
pub(crate) use effort::DeepArgs;
pub(crate) use keys::flags;
pub(crate) use source::SourceArgs;
pub(crate) use start::StartArgs;
pub(crate) use stream::StreamArgs;
pub(crate) use sweep::SweepArgs;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Threads {
    /// The threads to use; no result depends on them [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

impl Threads {
    pub(crate) fn count(self) -> Option<NonZeroUsize> {
        self.threads.and_then(|threads| NonZeroUsize::new(threads.into()))
    }
}

/// Takes one of the words of an enum, and lists them in the help.
pub(crate) fn word<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let variant = |name: String| T::from_name(&name.to_lowercase()).ok_or("unknown word");
    PossibleValuesParser::new(T::NAMES).try_map(variant)
}

pub(crate) fn parse_positive(text: &str) -> Result<u64, String> {
    Some(parse_count(text)?).filter(|&count| count > 0).ok_or_else(|| "must be at least 1".into())
}

pub(crate) fn error_rate(text: &str) -> Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|&rate| rate > 0.0 && rate < 1.0);
    rate.ok_or("an error rate lies above 0 and below 1, such as 1e-3")
}
