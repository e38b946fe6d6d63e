//! The results of a search's steps, so that a stopped search can go on.
//!
//! A step depends only on the search's settings and on its own inputs. So a resumed search starts
//! from the beginning, and skips every step whose result it finds. The file is a log with a record
//! for each step, whose value is the result as JSON. Its key is the first 128 bits of the SHA-256
//! of two JSON arrays, the settings and the inputs. Everywhere, a float is written as its 64 bits.

use std::collections::BTreeMap;
use std::ops::Range;

use ldpc_splice_base::Named;
use ldpc_splice_base::log::{Contents, Format, Log, Record};
use ldpc_splice_simulate::{EbN0, Measurement};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::{Design, Search, Vary};

/// Raised when a step gives another result than before, so that no journal's old result is taken.
pub(crate) const METHOD: u32 = 1;

pub(crate) type Journal = Log<Steps>;

#[derive(Debug, Default)]
pub(crate) struct Steps(pub(crate) BTreeMap<u128, String>);

impl Contents for Steps {
    const FORMAT: Format =
        Format { name: "search journal", version: 2, legend: || "step result".into() };

    fn insert(&mut self, key: u128, value: &str) -> bool {
        self.0.insert(key, value.to_owned());
        true
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        self.0.iter().map(|(&key, value)| Record { key, value: value.clone() })
    }
}

/// A step with all that it depends on, beside the settings.
pub(crate) enum Step<'a> {
    Zeros { run: usize },
    Protograph { run: usize, steps: usize },
    Candidate { index: usize, origin: &'a Design },
    Codewords { design: &'a Design, budget: f64 },
    FloorProxy { design: &'a Design, known: &'a [Vec<u32>], worst: f64, numerics: u32 },
    Counts { design: &'a Design, ebn0: EbN0, frames: Range<u64>, numerics: u32 },
}

/// The hash of one search's settings, which begins the key of each of its steps.
pub(crate) struct Keys(Sha256);

impl Keys {
    /// The budget is left out, so a larger one keeps the steps that are done. The pattern names
    /// every field, so that a new one cannot be forgotten.
    pub(crate) fn of(search: &Search) -> Result<Self> {
        #[rustfmt::skip]
        let Search {
            start, ebn0, vary: Vary { labels, latin, shifts, zeros, edges }, min_k, max_k, min_girth,
            min_distance, max_column_weight, max_weight_2, seed, channel, decoder, order, floor,
            candidates: _, entrants: _, frames: _, moves: _, steps: _, stop: _, rival: _,
        } = search;
        let Measurement { rate, codewords, errors_on, noise, .. } = channel;
        let floor = floor.map(|floor| [floor.ebn0.db(), floor.fer, floor.effort.factor()]);
        let settings = json!([
            [METHOD, ldpc_splice_deep::METHOD],
            tables(start),
            [ebn0.db().to_bits(), seed],
            [labels, latin, shifts, zeros, edges],
            [min_k, min_girth, min_distance, max_column_weight, max_weight_2, order],
            (*max_k != usize::MAX).then_some(max_k),
            [rate.name(), codewords.name(), errors_on.name(), noise.name()],
            decoder.fingerprint().map_err(ldpc_splice_simulate::Error::from)?,
            floor.map(|numbers| numbers.map(f64::to_bits)),
        ]);
        Ok(Self(Sha256::new_with_prefix(settings.to_string())))
    }

    pub(crate) fn key(&self, step: &Step) -> u128 {
        let inputs = match step {
            Step::Zeros { run } => json!(["zeros", run]),
            Step::Protograph { run, steps } => json!(["protograph", run, steps]),
            Step::Candidate { index, origin } => json!(["candidate", index, tables(origin)]),
            Step::Codewords { design, budget } => {
                json!(["codewords", tables(design), budget.to_bits()])
            }
            Step::FloorProxy { design, known, worst, numerics } => {
                json!(["floor proxy", tables(design), known, worst.to_bits(), numerics])
            }
            Step::Counts { design, ebn0, frames: Range { start, end }, numerics } => {
                json!(["counts", tables(design), ebn0.db().to_bits(), start, end, numerics])
            }
        };
        key_of(&self.0, &inputs.to_string())
    }
}

pub(crate) fn key_of(settings: &Sha256, inputs: &str) -> u128 {
    let hash = settings.clone().chain_update(inputs).finalize();
    hash[..16].iter().fold(0, |key, &byte| key << 8 | u128::from(byte))
}

fn tables(Design { lift, shifts, labels, square, rate_matching }: &Design) -> Value {
    json!([lift, shifts, labels, square, rate_matching.0])
}
