//! The results of a search's steps, so that a stopped search can go on.
//!
//! Each step depends on its inputs alone. A resumed search therefore starts from the beginning, and
//! skips every step whose result it finds. The file is a log, with a record for each step: a hash
//! of the search and the step's inputs, and the result as JSON.

use std::collections::BTreeMap;

use ldpc_splice_base::log::{Contents, Format, Log, Record};

pub(crate) type Journal = Log<Steps>;

#[derive(Debug, Default)]
pub(crate) struct Steps(pub(crate) BTreeMap<u128, String>);

impl Contents for Steps {
    const FORMAT: Format =
        Format { name: "search journal", version: 1, legend: || "step result".into() };

    fn insert(&mut self, key: u128, value: &str) -> bool {
        self.0.insert(key, value.to_owned());
        true
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        self.0.iter().map(|(&key, value)| Record { key, value: value.clone() })
    }
}
