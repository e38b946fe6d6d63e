//! Curves from text.

use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_report::{Curve, parse_curves};

#[derive(Default)]
struct Notes(Mutex<String>);

impl Observer for Notes {
    fn note(&self, level: Level, text: &str) {
        *self.0.lock().unwrap() += &format!("{level:?}{}\n", text.replace("theirs.txt", ""));
    }
}

/// The curves of a file `theirs.txt`, or the refusal from its line number on.
pub(crate) fn read(text: &str) -> Result<Vec<Curve>, String> {
    read_with_notes(text).map(|(curves, _)| curves)
}

/// The same with a line for each note, such as `Warning:3: ...`.
pub(crate) fn read_with_notes(text: &str) -> Result<(Vec<Curve>, String), String> {
    let refusal = |error: String| error.split_once("theirs.txt").unwrap().1.to_owned();
    let notes = Notes::default();
    let curves = parse_curves("theirs.txt".as_ref(), text.as_bytes(), &notes);
    Ok((curves.map_err(|error| refusal(error.to_string()))?, notes.0.into_inner().unwrap()))
}
