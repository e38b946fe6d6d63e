//! `run`, `deep` and `search`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_experiment::{self as experiment, SearchOptions};
use pyo3::prelude::*;

use crate::code::Code;
use crate::keys::{Keys, Source};
use crate::table::{Table, deep, plain};
use crate::watch::{Listener, watch_in_pool};

/// The title, whether the Shannon limits and the uncoded curve are drawn, and the codes whose
/// floors are.
type Plot = (String, bool, bool, Vec<Code>);

#[pyfunction]
pub(crate) fn sweep(
    source: Source,
    flags: Keys,
    is_deep: bool,
    threads: Option<NonZeroUsize>,
    listener: &Listener,
) -> PyResult<(Table, Plot)> {
    watch_in_pool(listener, |observer| {
        let (mut options, effort) = (flags.run_options()?, flags.effort()?);
        let experiment = flags.load(source.into(), is_deep, observer)?;
        options.threads = threads;
        let (table, figure) = if is_deep {
            let results = experiment.deep(effort, &options, observer)?;
            (deep(&results.rows), results.figure)
        } else {
            let results = experiment.run(&options, observer)?;
            (plain(&results.rows), results.figure)
        };
        let floors = experiment.codes.into_iter().filter(|_| !figure.floors.is_empty()).map(Code);
        Ok((table, (figure.title, figure.shannon, figure.uncoded, floors.collect())))
    })
}

/// The winner, its experiment, the summary, and how the winner misses its floor.
#[pyfunction]
pub(crate) fn search(
    source: Source,
    name: &str,
    given: (Option<PathBuf>, bool, Option<NonZeroUsize>),
    listener: &Listener,
) -> PyResult<(Code, String, String, Option<String>)> {
    let mut options = SearchOptions::default();
    (options.out, options.fresh, options.threads) = given;
    watch_in_pool(listener, |observer: &dyn Observer| {
        let found = match source {
            Source::Path(path) => experiment::search(&path, &options, observer)?,
            Source::Keys(Keys(values)) => {
                experiment::search_values(values, name, &options, observer)?
            }
        };
        // An exception would lose the winner.
        for text in found.write_error.iter().map(ToString::to_string).chain(found.shortfall.clone())
        {
            observer.note(Level::Warning, &text);
        }
        Ok((Code::bare(&found.winner(observer)?), found.experiment, found.summary, found.shortfall))
    })
}
