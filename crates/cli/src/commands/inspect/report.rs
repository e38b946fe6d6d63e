//! Runs the analyses that were asked for on one code.

use ldpc_splice_analyze::{
    Budget, Cycles, Ensemble, LightCodewords, Threshold, count_cycles, light_codewords,
    shannon_limit,
};
use ldpc_splice_matrix::Code;

use super::{parse_budget, parse_length};
use crate::experiment::Entry;
use crate::failure::{Failure, Result};
use crate::results::printable;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("budgeted").multiple(true))]
pub(super) struct Analyses {
    /// Count the cycles of each length from the girth up to LENGTH, exactly
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, group = "budgeted")]
    cycles: Option<usize>,
    /// Search for light codewords, which bound the minimum distance from above
    #[arg(long, group = "budgeted")]
    distance: bool,
    /// Find the sum-product threshold of the protograph, and the Shannon limit at the code's rate
    #[arg(long)]
    threshold: bool,
    /// The seed of --distance
    #[arg(long, value_name = "S", default_value_t = 1, requires = "distance")]
    seed: u64,
    /// Scale the work that --cycles and --distance may do; 1 is a few CPU seconds for each code
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse_budget)]
    #[arg(requires = "budgeted", allow_negative_numbers = true)]
    budget: Budget,
}

pub(super) struct Report<'a> {
    pub(super) entry: &'a Entry,
    /// The name, safe for a terminal.
    pub(super) name: String,
    pub(super) rank: usize,
    /// The stated lift, or the largest that a plain sparse matrix turns out to have.
    pub(super) lift: usize,
    pub(super) girth: Option<usize>,
    pub(super) cycles: Option<Cycles>,
    pub(super) words: Option<LightCodewords>,
    pub(super) limits: Option<Limits>,
}

/// The most noise that the code's ensemble, and that any code of its rate, can bear.
pub(super) struct Limits {
    pub(super) threshold: Option<Threshold>,
    pub(super) is_protograph: bool,
    pub(super) shannon_db: Option<f64>,
}

impl<'a> Report<'a> {
    pub(super) fn new(entry: &'a Entry, wanted: &Analyses) -> Result<Self> {
        let (code, stated) = (&entry.code, entry.code.matrix());
        let folded = (stated.lift() == 1).then(|| stated.with_largest_lift());
        let matrix = folded.as_ref().unwrap_or(stated);
        let name = printable(&entry.name);
        // Shortening takes columns away, so that k no longer tells the rank of H.
        let rank = match code.shortened() {
            [] => code.n() - code.k(),
            _ => matrix.rank().map_err(|error| Failure::Input(format!("{name}: {error}")))?,
        };
        Ok(Self {
            entry,
            name,
            rank,
            lift: matrix.lift(),
            girth: matrix.girth(),
            cycles: wanted.cycles.map(|length| count_cycles(matrix, length, wanted.budget)),
            words: wanted.distance.then(|| checked_words(code, wanted)).transpose()?,
            limits: wanted.threshold.then(|| Limits::new(code)).transpose()?,
        })
    }
}

/// The search works on a folded H and on orbits, so its answer is checked against H as it was given.
fn checked_words(code: &Code, wanted: &Analyses) -> Result<LightCodewords> {
    let words = light_codewords(code, wanted.seed, wanted.budget);
    let mut word = vec![0; code.n()];
    words.support().iter().for_each(|&column| word[column] = 1);
    if words.weight() == 0 || !code.matrix().is_codeword(&word) {
        return Err(Failure::Other("the search for light codewords gave no codeword".to_owned()));
    }
    Ok(words)
}

impl Limits {
    fn new(code: &Code) -> Result<Self> {
        let ensemble = Ensemble::new(code.matrix(), code.punctured(), code.shortened())
            .map_err(|error| Failure::Other(error.to_string()))?;
        Ok(Self {
            threshold: ensemble.threshold(),
            is_protograph: ensemble.is_protograph(),
            shannon_db: shannon_limit(code.rate()),
        })
    }
}
