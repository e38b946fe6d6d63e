//! The floors that a figure shows: which codes get one, and the search for their low-weight codewords.

use std::num::NonZeroUsize;

use ldpc_splice_analyze::{Budget, LightCodewords, low_weight_codewords};
use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_matrix::Code;
use ldpc_splice_report::{Curve, UnionBound, labels};
use ldpc_splice_simulate::{Link, Runner};

use crate::{Entry, Error, Experiment, Result};

/// That of `inspect --distance`, so that it lists the words behind a floor.
const SEARCH_SEED: u64 = 1;

/// The floors of those codes of the experiments that have one of the curves. The search takes a
/// few CPU seconds for each code, and every experiment is checked before it begins.
pub fn floors_of_curves(
    experiments: &[Experiment],
    curves: &[Curve],
    threads: Option<NonZeroUsize>,
    observer: &dyn Observer,
) -> Result<Vec<UnionBound>> {
    let is_of = |curve: &Curve, entry: &Entry| curve.is_of(&entry.name, &entry.code);
    let mut entries: Vec<&Entry> = Vec::new();
    for experiment in experiments {
        let (before, codes) = (entries.len(), experiment.codes.iter());
        entries.extend(codes.filter(|entry| curves.iter().any(|curve| is_of(curve, entry))));
        if let Some(Entry { name, code, .. }) = experiment.codes.first()
            && entries.len() == before
        {
            return Err(experiment.fault(format_args!(
                "none of its codes has the name, n, sent and k of a curve; \
                 its first is `{name}` ({}, {}), with n = {}",
                code.sent(),
                code.k(),
                code.n()
            )));
        }
    }
    for (curve, label) in curves.iter().zip(labels(curves)).filter(|_| !experiments.is_empty()) {
        let codes: Vec<_> = entries.iter().filter(|e| is_of(curve, e)).map(|e| &e.code).collect();
        if codes.is_empty() {
            observer.note(Level::Note, &format!("no floor for {label}: no source has this code"));
        } else if !curve.link().is_some_and(Link::is_bpsk_over_awgn) {
            // A floor is a sum of Gaussian tails, one for each codeword.
            let link = curve
                .link()
                .map_or("a channel that its file does not tell".into(), Link::to_string);
            return Err(Error::usage(format_args!(
                "--floors takes only BPSK over AWGN, but {label} is on {link}"
            )));
        } else if codes.iter().any(|code| code.blueprint() != codes[0].blueprint()) {
            return Err(Error::usage(format_args!(
                "the sources of --floors have different codes that fit {label}; rename one"
            )));
        }
    }
    floors(entries, &Runner::new(threads)?, observer)
}

pub(crate) fn floors<'a>(
    entries: impl IntoIterator<Item = &'a Entry>,
    runner: &Runner,
    observer: &dyn Observer,
) -> Result<Vec<UnionBound>> {
    let (mut floors, mut known) = (Vec::new(), Vec::<(&Code, LightCodewords)>::new());
    for Entry { name, code, .. } in entries {
        // A comparison of decoders has one code under many names.
        let words = match known.iter().find(|(other, _)| other.blueprint() == code.blueprint()) {
            Some((_, words)) => words.clone(),
            None => {
                let _stage = Stage::begin(observer, &format!("the floor of {}", printable(name)));
                runner.install(|| {
                    low_weight_codewords(code, SEARCH_SEED, Budget::default(), observer)
                })?
            }
        };
        floors.push(UnionBound::new(name, code, words.clone()));
        known.push((code, words));
    }
    Ok(floors)
}
