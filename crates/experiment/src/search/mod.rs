//! Search files: looking for a better splice, and writing the winner as an experiment.

mod best;
mod blame;
mod file;
mod report;
mod start;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use ldpc_splice_base::keys::{Spelling, Value};
use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_base::{Level, Observer, files};
use ldpc_splice_search::Stores;
use ldpc_splice_simulate::Runner;

use crate::document::Document;
use crate::experiment::read_bytes;
use crate::{Entry, Error, Experiment, Result};
use file::SearchFile;

/// How a search is run. None of this changes its winner.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// The folder for `STEM-best.toml`, and for the files from which the search resumes. Without
    /// one, no file is written.
    pub out: Option<PathBuf>,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
    /// Whether to set the stored work aside and start again.
    pub fresh: bool,
}

/// What a search found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Found {
    /// The winner, as the text of an experiment file.
    pub experiment: String,
    /// The winner and the start with their error rates, for people.
    pub summary: String,
    /// Whether the observer cancelled the search. The winner is then its best so far.
    pub is_cancelled: bool,
    /// How the winner misses the demand on its floor, if it does.
    pub shortfall: Option<String>,
    /// Why the file could not be written in the end. That must not lose the winner.
    pub write_error: Option<Error>,
}

impl Found {
    /// Builds the winner, as its experiment gives it.
    pub fn winner(&self, observer: &dyn Observer) -> Result<Entry> {
        let name = Path::new("the winner's experiment");
        let document = Document::new(name, self.experiment.as_bytes(), observer)?;
        Experiment::read(document, name, &[])?.only_code().cloned()
    }
}

/// Runs the search that a file describes.
pub fn search(path: &Path, options: &SearchOptions, observer: &dyn Observer) -> Result<Found> {
    let bytes = read_bytes(path).map_err(|error| Error::cannot_read(path, error))?;
    search_in(Document::new(path, &bytes, observer)?, path, options, observer)
}

/// Like [`search`], for the values that such a file would have. Its outputs are named after `stem`.
pub fn search_values(
    values: Value,
    stem: &str,
    options: &SearchOptions,
    observer: &dyn Observer,
) -> Result<Found> {
    let document = Document::given(values, Spelling::Key, observer);
    search_in(document, Path::new(&format!("{stem}.toml")), options, observer)
}

/// `path` names the outputs, and is never replaced.
fn search_in(
    document: Document,
    path: &Path,
    options: &SearchOptions,
    observer: &dyn Observer,
) -> Result<Found> {
    // A demand can fail at the very end, and its message needs its line.
    document.read(file::KEYS, file::home_of, |root| {
        let file = SearchFile::read(root)?;
        let target = options.out.as_ref().map(|out| prepare_target(path, out, &file.inputs));
        let (target, runner) = (target.transpose()?, Runner::new(options.threads)?);
        let stem = options.out.as_ref().map(|out| out.join(path.file_stem().unwrap_or_default()));
        let stores = stem.map(|stem| open_stores(&file, &stem, options.fresh, observer));
        run(
            &file,
            target,
            &mut stores.unwrap_or_else(|| Ok(Stores::in_memory()))?,
            &runner,
            observer,
        )
    })
}

fn open_stores(
    file: &SearchFile,
    stem: &Path,
    fresh: bool,
    observer: &dyn Observer,
) -> Result<Stores> {
    let (stores, _) = Stores::open(stem, fresh).map_err(|error| file.locate(error))?;
    if stores.steps() > 0 {
        let steps = counted_plainly(stores.steps(), "finished step");
        let text =
            format!("{}.search holds {steps}; those of this search are skipped", stem.display());
        observer.note(Level::Status, &text);
    }
    Ok(stores)
}

fn run(
    file: &SearchFile,
    target: Option<PathBuf>,
    stores: &mut Stores,
    runner: &Runner,
    observer: &dyn Observer,
) -> Result<Found> {
    let search = &file.search;
    let outcome = runner.install(|| search.find(stores, observer));
    let outcome = outcome.map_err(|error| file.locate(error))?;
    let experiment = best::experiment(file, &outcome)?;
    let write = |target: PathBuf| {
        let is_finished = |text: String| !text.contains(best::INTERRUPTED);
        if outcome.is_stopped && std::fs::read_to_string(&target).is_ok_and(is_finished) {
            let old = files::keep_copy(&target)?;
            observer.note(Level::Note, &format!("the earlier winner is now in {}", old.display()));
        }
        files::replace(&target, experiment.as_bytes())
            .map(|()| observer.note(Level::Status, &format!("wrote {}", target.display())))
    };
    Ok(Found {
        write_error: target.map(write).and_then(Result::err),
        experiment,
        summary: report::report(search, &outcome),
        shortfall: report::shortfall(search, &outcome),
        is_cancelled: outcome.is_stopped,
    })
}

/// `DIR/STEM-best.toml`, once it is known that it can be written.
fn prepare_target(source: &Path, out: &Path, inputs: &[PathBuf]) -> Result<PathBuf> {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push("-best.toml");
    let target = out.join(name);
    if files::would_replace(&target, inputs.iter().chain([&source.to_owned()])) {
        let cause = "this file is an input of the search; choose another folder with `--out`";
        return Err(Error::in_file(&target, None, cause));
    }
    files::prepare_folder(out)?;
    match std::fs::metadata(&target) {
        Ok(found) if found.is_dir() => Err(Error::in_file(&target, None, "this is a folder")),
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
            Err(Error::cannot_write(&target, error))
        }
        _ => Ok(target),
    }
}
