//! A code's facts, and the analyses that explain its curve.

mod json;
mod text;

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::Range;

use ldpc_splice_analyze::{
    Budget, Cycles, Ensemble, LightCodewords, Thresholds, TrappingClass, TrappingError, bec_limit,
    bsc_limit, components, cycle_spectrum, low_weight_codewords, shannon_limit, trapping_sets,
};
use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_matrix::{Code, CodeError};
use ldpc_splice_simulate::Runner;

use crate::{Entry, Error, Experiment, Result};

/// The most classes of trapping sets that are shown.
const CLASSES: usize = 20;

/// What [`Entry::inspect`] finds out beside a code's sizes, weights and girth.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analyses {
    /// Count the cycles of each length from the girth up to this one.
    pub cycles: Option<usize>,
    /// Search for low-weight codewords, which bound the minimum distance from above.
    pub distance: bool,
    /// Find the sum-product thresholds on BPSK over AWGN, the BEC and the BSC, and the Shannon limits
    /// at the code's rate.
    pub threshold: bool,
    /// Search for the trapping sets that harm the decoder most on BPSK over AWGN.
    pub trapping_sets: bool,
    /// The seed of the searches for low-weight codewords and trapping sets; 1 by default.
    pub seed: u64,
    /// The work that the cycles, each search and each threshold may take.
    pub budget: Budget,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
}

impl Default for Analyses {
    fn default() -> Self {
        let budget = Budget::default();
        Self {
            cycles: None,
            distance: false,
            threshold: false,
            trapping_sets: false,
            seed: 1,
            budget,
            threads: None,
        }
    }
}

/// What was found out about a code. It is displayed with one labelled fact to a line.
pub struct Inspection<'a> {
    entry: &'a Entry,
    /// The name, safe for a terminal.
    name: String,
    rank: usize,
    /// The stated lift, or the largest that a plain sparse matrix turns out to have.
    lift: usize,
    girth: Option<usize>,
    components: usize,
    cycles: Option<Cycles>,
    codewords: Option<LightCodewords>,
    limits: Option<Limits>,
    /// The worst first.
    traps: Option<Vec<TrappingClass>>,
}

/// The most noise that the code's ensemble, and that any code of its rate, can bear.
struct Limits {
    thresholds: Thresholds,
    is_protograph: bool,
    ignores_coupling: bool,
    shannon_db: Option<f64>,
    shannon_bec: Option<f64>,
    shannon_bsc: Option<f64>,
}

impl Experiment {
    /// Refuses analyses that one of the codes does not admit, before any has taken its time.
    pub fn check_analyses(&self, wanted: &Analyses) -> Result<()> {
        self.codes
            .iter()
            .try_for_each(|entry| entry.admit(wanted).map_err(|cause| self.fault(cause)))
    }
}

impl Entry {
    fn admit(&self, wanted: &Analyses) -> std::result::Result<(), String> {
        match wanted.trapping_sets {
            true => self.require_bpsk_over_awgn("--trapping-sets takes"),
            false => Ok(()),
        }
    }

    /// The connected parts of the code's graph. The observer is warned if there are several.
    pub(crate) fn count_components(&self, observer: &dyn Observer) -> usize {
        let parts = components(self.code.matrix());
        if parts > 1 {
            let text = format!(
                "{}: the graph falls into {parts} parts that share no check, so the code decodes \
                 like {parts} shorter codes side by side",
                printable(&self.name)
            );
            observer.note(Level::Warning, &text);
        }
        parts
    }

    /// Finds the code's facts, and runs the analyses that are wanted.
    pub fn inspect(&self, wanted: &Analyses, observer: &dyn Observer) -> Result<Inspection<'_>> {
        self.admit(wanted).map_err(Error::usage)?;
        let _stage = Stage::begin(observer, &printable(&self.name));
        Runner::new(wanted.threads)?.install(|| Inspection::new(self, wanted, observer))
    }
}

impl fmt::Display for Inspection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::describe(self))
    }
}

impl<'a> Inspection<'a> {
    /// The object that `inspect --json` prints. A script may overlook that cycles were left out or
    /// that a threshold is in doubt, so the observer is told as well.
    pub fn to_json(&self, observer: &dyn Observer) -> serde_json::Value {
        if let Some(note) = text::left_out(self) {
            observer.note(Level::Note, &format!("{}: {note}", self.name));
        }
        for doubt in self.limits.iter().flat_map(text::doubts) {
            observer.note(Level::Warning, &format!("{}: {doubt}", self.name));
        }
        json::object(self)
    }

    fn new(entry: &'a Entry, wanted: &Analyses, observer: &dyn Observer) -> Result<Self> {
        let (code, stated) = (&entry.code, entry.code.matrix());
        let folded = (stated.lift() == 1).then(|| stated.with_largest_lift());
        let matrix = folded.as_ref().unwrap_or(stated);
        let name = printable(&entry.name);
        // After shortening, or with checks of the encoder's own, k no longer tells the rank of H.
        let rank = match code.shortened() {
            [] if code.blueprint().encoder_checks().is_empty() => code.n() - code.k(),
            _ => matrix.find_rank(observer).map_err(|error| match error {
                CodeError::Cancelled(_) => Error::Cancelled,
                _ => Error::usage(format_args!("{name}: {error}")),
            })?,
        };
        let count = |length| cycle_spectrum(matrix, length, wanted.budget, observer);
        Ok(Self {
            entry,
            name,
            rank,
            lift: matrix.lift(),
            girth: matrix.find_girth(observer)?,
            components: entry.count_components(observer),
            cycles: wanted.cycles.map(count).transpose()?,
            codewords: wanted
                .distance
                .then(|| checked_codewords(code, wanted, observer))
                .transpose()?,
            limits: wanted
                .threshold
                .then(|| Limits::new(code, wanted.budget, observer))
                .transpose()?,
            traps: wanted.trapping_sets.then(|| worst_sets(entry, wanted, observer)).transpose()?,
        })
    }
}

fn worst_sets(
    entry: &Entry,
    wanted: &Analyses,
    observer: &dyn Observer,
) -> Result<Vec<TrappingClass>> {
    match trapping_sets(&entry.code, &entry.decoder, wanted.seed, wanted.budget, observer) {
        Ok(classes) => Ok(classes.into_iter().take(CLASSES).collect()),
        Err(TrappingError::Cancelled(_)) => Err(Error::Cancelled),
        Err(error) => Err(Error::usage(error)),
    }
}

/// The columns that are not sent exactly once, as runs, for each kind of them.
fn special_columns(code: &Code) -> [(&'static str, Vec<Range<usize>>); 3] {
    let runs = |columns: &[usize]| {
        columns.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
    };
    [
        ("punctured", code.punctured()),
        ("shortened", code.shortened()),
        ("repeated", code.repeated()),
    ]
    .map(|(kind, columns)| (kind, runs(columns)))
}

/// The search works on a folded H and on orbits, so its answer is checked against H as it was given.
fn checked_codewords(
    code: &Code,
    wanted: &Analyses,
    observer: &dyn Observer,
) -> Result<LightCodewords> {
    let words = low_weight_codewords(code, wanted.seed, wanted.budget, observer)?;
    let mut word = vec![0; code.n()];
    words.support().iter().for_each(|&column| word[column] = 1);
    if words.weight() == 0 || !code.matrix().is_codeword(&word) {
        return Err(Error::Failed("the search for light codewords gave no codeword".to_owned()));
    }
    if !code.blueprint().encoder_checks().is_empty() {
        let note = "the light codewords are those of H, on which the decoder can end; the \
            standard's encoder sends only some of them";
        observer.note(Level::Note, note);
    }
    Ok(words)
}

impl Limits {
    fn new(code: &Code, budget: Budget, observer: &dyn Observer) -> Result<Self> {
        let ensemble = Ensemble::of_code(code);
        Ok(Self {
            thresholds: ensemble.thresholds(budget, observer)?,
            is_protograph: ensemble.is_protograph(),
            ignores_coupling: ensemble.ignores_coupling(),
            shannon_db: shannon_limit(code.rate()),
            shannon_bec: bec_limit(code.rate()),
            shannon_bsc: bsc_limit(code.rate()),
        })
    }

    /// The upper bound of each threshold whose recursion was cut short, by its channel.
    fn cut_short(&self) -> Vec<(&'static str, f64)> {
        let Thresholds { awgn, bec, bsc, .. } = self.thresholds;
        let bounds = [
            ("sigma", awgn.and_then(|found| found.at_most)),
            ("bec", bec.and_then(|found| found.at_most)),
            ("bsc", bsc.and_then(|found| found.at_most)),
        ];
        bounds.into_iter().filter_map(|(channel, bound)| Some((channel, bound?))).collect()
    }
}
