//! A run: it simulates the points that the stored counts do not yet answer.

use std::path::Path;
use std::time::Instant;

use ldpc_splice_base::text::{counted, counted_plainly, grouped};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_simulate::{Counts, Runner, Store};

use super::files::{Files, note_damage, tell_warnings};
use super::point::{Point, Sweep, rows, wanted};
use super::{Results, RunOptions};
use crate::{Experiment, Result};

impl Experiment {
    /// Simulates every code at each of its points.
    ///
    /// If the observer cancels it once the simulation has begun, that is no error: the counts are
    /// stored, the files are written, and [`Results::is_cancelled`] is set.
    pub fn run(&self, options: &RunOptions, observer: &dyn Observer) -> Result<Results> {
        let sweep = Sweep::plan(self, options.shard, observer)?;
        let mut files = Files::new(&sweep, options, observer)?;
        let runner = Runner::new(options.threads)?;
        let mut store = files.open_store(options.fresh)?;
        tell_warnings(store.take_warnings(), observer);
        let mut points = sweep.points()?;
        points.iter_mut().for_each(|point| point.tally = store.recall(&point.task(), &self.stop));
        if let Some(path) = files.counts() {
            tell_what_is_stored(&points, &store, path, observer);
        }
        files.begin(&points, &store, &runner)?;
        simulate(&mut points, &runner, &mut store, &mut files, observer)?;
        files.finish(rows(&points))
    }

    /// Does all that [`Self::run`] does before it simulates, and changes no file.
    pub fn check(&self, options: &RunOptions, observer: &dyn Observer) -> Result<()> {
        let sweep = Sweep::plan(self, options.shard, observer)?;
        Files::new(&sweep, options, observer)?.try_store(options.fresh)
    }
}

fn tell_what_is_stored(points: &[Point], store: &Store, path: &Path, observer: &dyn Observer) {
    note_damage(path, store.damaged_lines(), observer);
    let path = path.display();
    if points.iter().any(|point| store.has_other_numerics(&point.task())) {
        let text = format!(
            "{path} has counts of another numerics version; they are kept, but not added to"
        );
        observer.note(Level::Note, &text);
    }
    let frames: u128 = wanted(points).map(|(_, point)| u128::from(point.tally.counts.frames)).sum();
    if frames > 0 {
        let (finished, all) = finished_of(points);
        let (frames, all) = (counted_plainly(frames, "frame"), counted_plainly(all, "point"));
        let text = format!("resuming from {path}: {frames}, {finished} of {all} finished");
        observer.note(Level::Status, &text);
    }
}

fn finished_of(points: &[Point]) -> (usize, usize) {
    (
        wanted(points).filter(|(_, point)| point.tally.ended.is_some()).count(),
        wanted(points).count(),
    )
}

/// Goes from the worst channel to the best across the codes, so that the picture compares them from the start.
fn simulate(
    points: &mut [Point],
    runner: &Runner,
    store: &mut Store,
    files: &mut Files,
    observer: &dyn Observer,
) -> Result<()> {
    while !observer.is_cancelled() {
        let open = wanted(points).filter(|(_, point)| point.tally.ended.is_none());
        let Some((index, &point)) = open.min_by_key(|(_, point)| point.at) else { break };
        let (finished, all) = finished_of(points);
        let (label, place, began) =
            (point.label(), format!("{}/{all}", finished + 1), Instant::now());
        files.refresh(finished, || rows(points));
        let stage = Stage::begin(observer, &format!("{label} ({place})"));
        let tally = runner.count(&point.task(), &point.sweep.experiment.stop, store, observer)?;
        drop(stage);
        points[index].tally = tally;
        let Counts { frames, frame_errors, .. } = tally.counts;
        let new = frames.saturating_sub(point.tally.counts.frames);
        let speed = grouped((new as f64 / began.elapsed().as_secs_f64()) as u128);
        let (errors, frames) = (counted(frame_errors, "error"), counted(frames, "frame"));
        observer.note(
            Level::Status,
            &format!("[{place}] {label}: {errors} in {frames}, {speed} frames/s"),
        );
        tell_warnings(store.take_warnings(), observer);
    }
    Ok(())
}
