//! A plain run: it simulates the points that the stored counts do not yet answer.

use std::path::Path;
use std::time::Instant;

use ldpc_splice_base::text::{counted, counted_plainly, grouped};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_report::Row;
use ldpc_splice_simulate::{Counts, Runner, Stop, Store, Tally, Task};

use super::files::{Files, Results};
use super::plan::{Job, Sweep};
use crate::Result;

pub(super) fn run(sweep: &Sweep, observer: &dyn Observer) -> Result<Results> {
    let (stop, jobs) = (&sweep.experiment.stop, &sweep.jobs);
    let mut files = Files::new(sweep, observer)?;
    let runner = Runner::new(sweep.options.threads)?;
    let mut store = open_store(sweep, &files)?;
    let (mut tallies, mut has_other_numerics) = (vec![Vec::new(); jobs.len()], false);
    for (job, tallies) in jobs.iter().zip(&mut tallies) {
        for index in 0..job.points.len() {
            tallies.push(store.recall(&job.task(index)?, stop));
            has_other_numerics |= store.has_other_numerics(&job.task(index)?);
        }
        end_curve(sweep, job, tallies);
    }
    if let Some(path) = files.store() {
        tell_what_is_stored(&tallies, has_other_numerics, path, observer);
    }
    let curves = jobs.iter().zip(&tallies).map(|(job, tallies)| rows(job, tallies));
    files.begin(curves.collect(), |task| has_counts(&store, task), &runner)?;

    while let Some((code, index)) = next_point(jobs, &tallies).filter(|_| !files.is_cancelled()) {
        let (job, (finished, all)) = (&jobs[code], finished_of(&tallies));
        let (label, place) = (job.label(index), format!("{}/{all}", finished + 1));
        let (stage, began) = (Stage::begin(&files, &format!("{label} ({place})")), Instant::now());
        let tally = runner.count(&job.task(index)?, stop, &mut store, &files)?;
        drop(stage);
        let before = std::mem::replace(&mut tallies[code][index], tally);
        end_curve(sweep, job, &mut tallies[code]);
        files.update(code, |rows| {
            rows[index].set_tally(&tally);
            rows.truncate(tallies[code].len());
        });
        let Counts { frames, frame_errors, .. } = tally.counts;
        let new = frames.saturating_sub(before.counts.frames);
        let speed = grouped((new as f64 / began.elapsed().as_secs_f64()) as u128);
        let (errors, frames) = (counted(frame_errors, "error"), counted(frames, "frame"));
        let text = format!("[{place}] {label}: {errors} in {frames}, {speed} frames/s");
        observer.note(Level::Status, &text);
        store.tell(observer);
    }
    files.finish()
}

pub(super) fn open_store(sweep: &Sweep, files: &Files) -> Result<Store> {
    let shard = sweep.options.shard;
    let mut store = match files.store() {
        None => Store::in_memory(shard),
        Some(path) if sweep.options.fresh => Store::open_fresh(path, shard)?.0,
        Some(path) => Store::open(path, shard)?,
    };
    store.tell(files);
    Ok(store)
}

pub(super) fn has_counts(store: &Store, task: &Task) -> bool {
    let mut all_frames = Stop::default();
    (all_frames.frame_errors, all_frames.max_frames) = (u64::MAX, u64::MAX);
    store.recall(task, &all_frames).counts.frames > 0
}

/// Drops the points after the first that lies below `min_ber` or `min_fer`.
pub(super) fn end_curve(sweep: &Sweep, job: &Job, tallies: &mut Vec<Tally>) {
    let (stop, bits) = (&sweep.experiment.stop, job.simulation.counted_bits());
    let is_last = |tally: &Tally| {
        tally.ended.is_some() && stop.ends_sweep(&tally.counts, bits, sweep.options.shard)
    };
    if let Some(last) = tallies.iter().position(is_last) {
        tallies.truncate(last + 1);
    }
}

pub(super) fn rows(job: &Job, tallies: &[Tally]) -> Vec<Row> {
    let mut rows = job.blank_rows[..tallies.len()].to_vec();
    rows.iter_mut().zip(tallies).for_each(|(row, tally)| row.set_tally(tally));
    rows
}

/// The indices of a code and of its point. They go from the worst channel to the best across the
/// codes, so that the picture compares them from the start.
fn next_point(jobs: &[Job], tallies: &[Vec<Tally>]) -> Option<(usize, usize)> {
    let open = |code: usize| Some((code, tallies[code].iter().position(|t| t.ended.is_none())?));
    (0..jobs.len()).filter_map(open).min_by_key(|&(code, index)| jobs[code].points[index])
}

/// How many points are finished, and how many there are.
fn finished_of(tallies: &[Vec<Tally>]) -> (usize, usize) {
    let all = || tallies.iter().flatten();
    (all().filter(|tally| tally.ended.is_some()).count(), all().count())
}

fn tell_what_is_stored(
    tallies: &[Vec<Tally>],
    has_other_numerics: bool,
    path: &Path,
    observer: &dyn Observer,
) {
    let path = path.display();
    if has_other_numerics {
        let text = format!(
            "{path} has counts of another numerics version; they are kept, but not added to"
        );
        observer.note(Level::Note, &text);
    }
    let frames: u128 = tallies.iter().flatten().map(|tally| u128::from(tally.counts.frames)).sum();
    if frames > 0 {
        let (finished, all) = finished_of(tallies);
        let (frames, all) = (counted_plainly(frames, "frame"), counted_plainly(all, "point"));
        let text = format!("resuming from {path}: {frames}, {finished} of {all} finished");
        observer.note(Level::Status, &text);
    }
}
