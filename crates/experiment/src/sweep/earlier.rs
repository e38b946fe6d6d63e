//! The rows that the CSV had before this run: kept with `--add`, and otherwise counted as they go.

use std::path::Path;

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, Silent, files};
use ldpc_splice_report::{Row, read_rows};
use ldpc_splice_simulate::{Link, Stop, Store};

use super::point::Point;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct EarlierRows {
    rows: Vec<Row>,
    are_kept: bool,
    /// The most rows that a note has yet called dropped.
    told: usize,
    /// Whether the file holds something else than a run's rows.
    is_foreign: bool,
}

impl EarlierRows {
    pub(super) fn read(path: &Path, add: bool, observer: &dyn Observer) -> Result<Self> {
        let rows = match path.exists() {
            false => Some(Vec::new()),
            true if add => Some(read_rows(path, observer).map_err(|error| {
                Error::usage(format_args!("--add cannot keep the rows of this file: {error}"))
            })?),
            true => read_rows(path, &Silent).ok(),
        };
        let is_foreign = rows.is_none() && path.metadata().is_ok_and(|file| file.len() > 0);
        let mut rows = rows.unwrap_or_default();
        // A row without frames tells only what an interrupted run meant to do.
        rows.retain(|row| row.frames > 0);
        Ok(Self { rows, are_kept: add, told: 0, is_foreign })
    }

    /// Copies a file that the stored counts could not bring back, before it is replaced.
    pub(super) fn rescue(&self, path: &Path, observer: &dyn Observer) -> Result<()> {
        if self.is_foreign {
            let old = files::keep_copy(path)?;
            let (path, old) = (path.display(), old.display());
            observer.note(
                Level::Note,
                &format!("{path} is not as a run wrote it, so it is kept as {old}"),
            );
        }
        Ok(())
    }

    /// Refuses to keep rows that cannot share an axis with those of a run on this channel.
    pub(super) fn require_axis_of(&self, link: &Link, path: &Path) -> Result<()> {
        let is_other = |row: &&Row| row.link.model.is_modulated() != link.model.is_modulated();
        match self.rows.iter().find(is_other).filter(|_| self.are_kept) {
            None => Ok(()),
            Some(row) => Err(Error::in_file(
                path,
                None,
                format_args!(
                    "--add cannot put points on {link} beside these on {}, since decibels and \
                 probabilities cannot share an axis; choose another --name",
                    row.link
                ),
            )),
        }
    }

    /// The rows to write: the new ones, and with `--add` each curve's earlier ones among them.
    pub(super) fn join(&self, mut new: Vec<Row>) -> Vec<Row> {
        if !self.are_kept {
            return new;
        }
        new.retain(|row| row.frames > 0 || !self.rows.iter().any(|old| old.shares_point(row)));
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
    pub(super) fn tell_dropped(&mut self, written: &[Row], path: &Path, observer: &dyn Observer) {
        let is_dropped = |old: &&Row| !written.iter().any(|row| row.shares_point(old));
        let dropped = self.rows.iter().filter(is_dropped).count();
        if dropped > self.told {
            self.told = dropped;
            let (path, rows) = (path.display(), counted_plainly(dropped, "row"));
            let text = format!(
                "dropped {rows} of an earlier run from {path}; `--add` keeps such rows. Their \
                 counts stay stored, so the earlier command with `--add` brings them back"
            );
            observer.note(Level::Note, &text);
        }
    }

    /// A CSV knows a code only by its name and sizes, so a code that was edited would share a curve
    /// with what it was before. The stored counts know it by its H.
    pub(super) fn warn_of_strangers(
        &self,
        points: &[Point],
        store: &Store,
        observer: &dyn Observer,
    ) {
        let new: Vec<Row> = points.iter().map(Point::row).collect();
        let mut all_frames = Stop::default();
        (all_frames.frame_errors, all_frames.max_frames) = (u64::MAX, u64::MAX);
        let is_stranger = |old: &&Row| {
            let on_curve = new.iter().position(|row| row.shares_curve(old));
            let task =
                |(at, point): (usize, _)| points[at].simulation().task_at(old.seed, point).ok();
            let Some(task) = on_curve.zip(old.point()).and_then(task) else { return false };
            !new.iter().any(|row| row.shares_point(old))
                && store.recall(&task, &all_frames).counts.frames == 0
        };
        let strangers: Vec<&Row> = self.rows.iter().filter(is_stranger).collect();
        if let Some(first) = strangers.first().filter(|_| self.are_kept) {
            let text = format!(
                "the stored counts do not confirm {} that `--add` keeps, first {} at {}; if \
                 the code or the channel has changed since, one curve now mixes the two",
                counted_plainly(strangers.len(), "row"),
                printable(&first.code),
                first.point().map(|point| point.to_string()).unwrap_or_default(),
            );
            observer.note(Level::Warning, &text);
        }
    }
}
