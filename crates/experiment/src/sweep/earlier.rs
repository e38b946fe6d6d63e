//! The rows that the CSV had before this run: kept with `--add`, and otherwise counted as they go.

use std::path::{Path, PathBuf};

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, Silent, files};
use ldpc_splice_report::{Row, parse_causes, parse_rows, read_content};
use ldpc_splice_simulate::Task;
use ldpc_splice_simulate::traits::Sampler;

use super::plan::Sweep;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct EarlierRows {
    csv: PathBuf,
    rows: Vec<Row>,
    are_kept: bool,
    /// The most rows that a note has yet called dropped.
    told: usize,
    /// The files that hold something other than a run writes, which no stored work can bring back.
    foreign: Vec<PathBuf>,
}

impl EarlierRows {
    /// With `--add`, it refuses files whose content it could not keep.
    pub(super) fn read(
        sweep: &Sweep,
        csv: &Path,
        causes: Option<&Path>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let (format, add) = (sweep.options.estimator.format(), sweep.options.add);
        let (mut rows, mut foreign) = (Vec::new(), Vec::new());
        for path in [csv].into_iter().chain(causes).filter(|path| path.exists()) {
            let read = read_content(path).and_then(|bytes| match path == csv {
                true => parse_rows(format, path, &bytes, if add { observer } else { &Silent })
                    .map(|read| rows = read),
                false => parse_causes(path, &bytes, &mut rows),
            });
            match read {
                Err(error) if add => {
                    let cause = format!("--add cannot keep the rows of this file: {error}");
                    return Err(Error::usage(cause));
                }
                Err(_) if path.metadata().is_ok_and(|file| file.len() > 0) => {
                    foreign.push(path.to_owned());
                }
                _ => {}
            }
        }
        // A row without a rate tells only what an interrupted run meant to do.
        rows.retain(|row| row.fer().is_some());
        if let Some(link) = sweep.jobs.first().map(|job| &job.entry.link).filter(|_| add)
            && let Some(row) =
                rows.iter().find(|row| row.link.model.is_modulated() != link.model.is_modulated())
        {
            let cause = format!(
                "--add cannot put points on {link} beside these on {}, since decibels and \
                 probabilities cannot share an axis; choose another --name",
                row.link
            );
            return Err(Error::in_file(csv, None, cause));
        }
        Ok(Self { csv: csv.to_owned(), rows, are_kept: add, told: 0, foreign })
    }

    /// Copies the foreign files before they are replaced, and tells what becomes of the rows.
    pub(super) fn begin(
        &mut self,
        sweep: &Sweep,
        is_stored: impl Fn(&Task) -> bool,
        observer: &dyn Observer,
    ) -> Result<()> {
        for path in &self.foreign {
            let old = files::keep_copy(path)?;
            let (path, old) = (path.display(), old.display());
            let text = format!("{path} is not as a run wrote it, so it is kept as {old}");
            observer.note(Level::Note, &text);
        }
        if self.are_kept {
            self.warn_of_other_tasks(sweep, is_stored, observer);
        } else {
            let planned = sweep.jobs.iter().flat_map(|job| &job.blank_rows);
            self.tell_dropped(&Vec::from_iter(planned.cloned()), observer);
        }
        Ok(())
    }

    /// The rows to write: the new ones, and with `--add` each curve's earlier ones among them.
    pub(super) fn join(&self, mut new: Vec<Row>) -> Vec<Row> {
        if !self.are_kept {
            return new;
        }
        new.retain(|row| row.fer().is_some() || !self.rows.iter().any(|old| old.shares_point(row)));
        let mut curves: Vec<Vec<Row>> = Vec::new();
        for row in self.rows.iter().cloned().chain(new) {
            match curves.iter_mut().find(|curve| curve[0].shares_curve(&row)) {
                Some(curve) => {
                    curve.retain(|old| !old.shares_point(&row));
                    // A curve has one style, and the latest that was given holds.
                    curve.iter_mut().for_each(|old| old.style = row.style.or(old.style));
                    curve.insert(curve.partition_point(|old| old.quality() < row.quality()), row);
                }
                None => curves.push(vec![row]),
            }
        }
        curves.concat()
    }

    /// Says how many earlier rows these leave out, unless that has been said.
    pub(super) fn tell_dropped(&mut self, written: &[Row], observer: &dyn Observer) {
        let is_dropped = |old: &&Row| !written.iter().any(|row| row.shares_point(old));
        let dropped = self.rows.iter().filter(is_dropped).count();
        if dropped > self.told {
            self.told = dropped;
            let (path, rows) = (self.csv.display(), counted_plainly(dropped, "row"));
            let text = format!(
                "dropped {rows} of an earlier run from {path}; `--add` keeps such rows. Their \
                 work stays stored, so the earlier command with `--add` brings them back"
            );
            observer.note(Level::Note, &text);
        }
    }

    /// A curve is known by its code's name and sizes, so a code that was edited would share one
    /// with what it was before. A row's task tells them apart, and for a row from before that
    /// column, the stored counts may.
    fn warn_of_other_tasks(
        &self,
        sweep: &Sweep,
        is_stored: impl Fn(&Task) -> bool,
        observer: &dyn Observer,
    ) {
        let (mut mixed, mut replaced, mut unconfirmed) = (Vec::new(), Vec::new(), Vec::new());
        for job in &sweep.jobs {
            let Some(new) = job.blank_rows.first() else { continue };
            for old in self.rows.iter().filter(|old| old.shares_curve(new)) {
                let Some(point) = old.point() else { continue };
                let Ok(task) = job.simulation.task_at(old.seed, point) else { continue };
                let is_replaced = job.blank_rows.iter().any(|row| row.shares_point(old));
                let doubtful = match (old.task, is_replaced) {
                    (Some(hash), _) if hash == task.id().hash => continue,
                    (Some(_), false) => &mut mixed,
                    (Some(_), true) => &mut replaced,
                    (None, false) if !is_stored(&task) => &mut unconfirmed,
                    (None, _) => continue,
                };
                doubtful.push(format!("{} at {point}", printable(&old.code)));
            }
        }
        let other = "of another matrix, or of other keys of [channel]";
        for (rows, verb, kind, outcome) in [
            (mixed, "keeps", other, "one curve now mixes the two, unless you rename the code"),
            (replaced, "replaces", other, "the earlier work stays stored"),
            (
                unconfirmed,
                "keeps",
                "without a `task`, which no stored counts confirm",
                "if the code or the channel has changed since, one curve now mixes the two",
            ),
        ] {
            if let Some(first) = rows.first() {
                let rows = counted_plainly(rows.len(), "row");
                let text = format!("`--add` {verb} {rows} {kind}, first {first}; {outcome}");
                observer.note(Level::Warning, &text);
            }
        }
    }
}
