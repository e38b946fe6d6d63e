//! Curves and figures from text.

use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_report::{Curve, Figure, Measure, parse_curves};

use crate::svg::Picture;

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

/// `Early` loses a decade for each dB from 1e-1 at 0 dB, `Late` runs half a dB behind it, and
/// `Short` ends at 1e-2. A failed frame has a tenth of its bits wrong.
pub(crate) const CURVES: &str = "code,n,k,ebn0_db,frames,bit_errors,frame_errors
Late,200,100,0.5,1000,1000,100
Late,200,100,2.5,100000,1000,100
Early,200,100,0,1000,1000,100
Early,200,100,2,100000,1000,100
Early,200,100,3,1000000,1000,100
Short,200,100,1,10000,1000,100
";

/// The figure of a CSV, with one panel or both.
pub(crate) fn figure(csv: &str, only: Option<Measure>) -> Figure {
    let mut figure = Figure::new("", read(csv).unwrap());
    figure.only = only;
    figure
}

impl Picture {
    pub(crate) fn of(csv: &str, only: Option<Measure>) -> Self {
        Self::with(csv, only, |_| ())
    }

    pub(crate) fn with(csv: &str, only: Option<Measure>, set: impl FnOnce(&mut Figure)) -> Self {
        let mut figure = figure(csv, only);
        set(&mut figure);
        Self(String::from_utf8(figure.svg().unwrap()).unwrap())
    }
}
