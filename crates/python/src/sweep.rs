//! `run`, `deep` and `search`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_experiment::{self as experiment, Estimator, Results, SearchOptions};
use pyo3::prelude::*;

use crate::code::Code;
use crate::keys::{Keys, Source};
use crate::table::Table;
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
        if is_deep {
            options.estimator = Estimator::Deep(effort);
        }
        let Results { rows, figure, .. } = experiment.run(&options, observer)?;
        let table = Table::of_rows(options.estimator.format(), rows);
        let floors = experiment.codes.into_iter().filter(|_| !figure.floors.is_empty()).map(Code);
        Ok((table, (figure.title, figure.shannon, figure.uncoded, floors.collect())))
    })
}

/// The winner, its experiment, the summary, and how the winner misses its floor.
#[pyfunction]
pub(crate) fn search(
    source: Source,
    name: &str,
    options: (Option<PathBuf>, bool, Option<NonZeroUsize>),
    listener: &Listener,
) -> PyResult<(Code, String, String, Option<String>)> {
    let (given, mut options) = (options, SearchOptions::default());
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
