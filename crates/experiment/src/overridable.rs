//! The keys that a flag or a keyword can give.

use ldpc_splice_base::keys::{Key, Keyed, Value};
use ldpc_splice_decode::Settings;
use ldpc_splice_simulate::{Link, Measurement, Stop};

/// The keys of `[channel]` but its points, and those of `[decoder]` and `[stop]`, each with its
/// default if it has one.
pub fn keys() -> Vec<(&'static Key, Option<Value>)> {
    [Link::defaults(), Measurement::defaults(), Settings::defaults(), Stop::defaults()].concat()
}
