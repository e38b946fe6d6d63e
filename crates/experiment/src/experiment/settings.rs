//! The tables `[decoder]` and `[plot]`, and where each key belongs.

use ldpc_splice_base::keys;
use ldpc_splice_base::keys::{Keyed, Refusal};
use ldpc_splice_decode::Settings;
use ldpc_splice_simulate::{self as simulate, Stop};

use crate::Result;
use crate::document::Table;

keys! {
    /// The `[plot]` table.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct PlotOptions in "plot" {
        /// The Shannon limit at each code's rate.
        shannon: bool = false;
        /// The bit error rate without a code.
        uncoded: bool = false;
        /// The floor that each code's lightest known codewords imply.
        floors: bool = false;
    }
}

/// Where a key belongs. A stray `step` has two homes, since a range of points has one too.
pub(crate) fn home_of(key: &str) -> Option<&'static str> {
    let homes = [
        ("at the top of the file, above every table", vec!["title", "seed"]),
        ("under [channel]", super::channel::keys()),
        ("under [decoder]", Settings::names()),
        ("under [stop]", Stop::names()),
        ("under [plot]", PlotOptions::names()),
        ("in a file for `ldpc-splice search`", vec!["length", "min_k"]),
        ("in a code of the family `nr`, or in a file for `ldpc-splice search`", vec!["k", "sent"]),
    ];
    homes.iter().find(|(_, keys)| keys.contains(&key) && key != "step").map(|&(home, _)| home)
}

/// These settings with the keys of `[decoder]` put over them, and then those of a code's `own` table.
pub(crate) fn decoder(
    mut settings: Settings,
    shared: Option<Table>,
    own: Option<Table>,
) -> Result<Settings> {
    shared.iter().chain(&own).try_for_each(|table| table.put_over(&mut settings))?;
    let (Err(error), Some(nearest)) = (settings.validate(), own.or(shared)) else {
        return Ok(settings);
    };
    let mut refusal = Refusal::from(simulate::Error::from(error));
    let has_key = |table: &Table| table.value(refusal.key).is_some();
    let Some(shared) = shared.filter(|shared| has_key(shared) && !has_key(&nearest)) else {
        return Err(nearest.refuse(refusal));
    };
    refusal.cause += &format!(" (for the `decoder`{})", nearest.at_line());
    Err(shared.refuse(refusal))
}
