//! Error rates below the reach of plain simulation: estimated, or merged from shards.

use std::path::{Path, PathBuf};

use ldpc_splice_base::log::StoreWarning;
use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_deep::{Curve, Deep, Effort, Estimate, LOWEST_FER, METHOD, Store};
use ldpc_splice_report::{CauseRow, Row};
use ldpc_splice_simulate::{Runner, Shard, Stop};

use super::files::{Files, Results};
use super::plan::{Job, Sweep};
use super::stored;
use crate::{Error, Result};

pub(super) fn run(sweep: &Sweep, effort: Effort, observer: &dyn Observer) -> Result<Results> {
    let (options, shard) = (&sweep.options, sweep.options.shard);
    let deeps = deeps(sweep, effort)?;
    let mut files = Files::new(sweep, observer)?;
    let all_threads = Runner::new(options.threads)?;
    let opened = match files.store() {
        None => Ok(Store::in_memory(shard)),
        Some(path) if options.fresh => Store::fresh(path, shard).map(|(store, _)| store),
        Some(path) => Store::open(path, shard),
    };
    let mut store = opened.map_err(advise)?;
    store.tell(observer);
    let stored: Vec<Curve> = deeps.iter().map(|deep| deep.curve(&[&store])).collect();
    let done: usize = stored.iter().map(|curve| curve.estimates.len()).sum();
    if let Some(path) = files.store().filter(|_| done > 0) {
        let text =
            format!("resuming from {}: {} done", path.display(), counted_plainly(done, "point"));
        observer.note(Level::Status, &text);
    }
    // A shard's replicas are only a part of an estimate.
    let rows = |job, curve: &Curve| {
        if shard == Shard::WHOLE { rows(job, curve, effort) } else { Vec::new() }
    };
    let curves = sweep.jobs.iter().zip(&stored).map(|(job, curve)| rows(job, curve));
    files.begin(curves.collect(), |_| false, &all_threads)?;

    for (code, (job, deep)) in sweep.jobs.iter().zip(&deeps).enumerate() {
        let threads = job.simulation.threads_that_fit(all_threads.threads())?;
        let _stage = Stage::begin(observer, &job.name());
        let each_point = || {
            while let Some(curve) = deep.next_point(&mut store, &files)? {
                tell_newest(job, &curve, shard, observer);
                files.update(code, |own| *own = rows(job, &curve));
                files.refresh();
            }
            Ok(deep.curve(&[&store]))
        };
        let outcome = Runner::new(threads.try_into().ok())?.install(each_point);
        store.tell(observer);
        match outcome {
            Ok(curve) if shard == Shard::WHOLE => {
                tell_left_out(job, &curve, &sweep.experiment.stop, observer)
            }
            Ok(_) => {}
            Err(ldpc_splice_deep::Error::Cancelled(_)) => break,
            Err(error) => return Err(convert(error)),
        }
    }
    // Codes with one matrix share their state, so the work on one also gives the other's rows.
    for (code, (job, deep)) in sweep.jobs.iter().zip(&deeps).enumerate() {
        files.update(code, |own| *own = rows(job, &deep.curve(&[&store])));
    }
    files.finish()
}

/// The warnings that a run would get with this file for its state.
pub(super) fn check(
    sweep: &Sweep,
    effort: Effort,
    state: Option<&Path>,
) -> Result<Vec<StoreWarning>> {
    deeps(sweep, effort)?;
    state.map_or(Ok(Vec::new()), |path| Store::check(path, sweep.options.fresh)).map_err(advise)
}

pub(super) fn merge(
    sweep: &Sweep,
    effort: Effort,
    folders: &[PathBuf],
    observer: &dyn Observer,
) -> Result<Results> {
    let (Sweep { experiment, options, jobs }, mut stores) = (sweep, Vec::new());
    stored::read_each(folders, options.estimator, observer, |path| {
        Store::read(path).map(|store| stores.push(store)).map_err(convert)
    })?;
    stores.iter_mut().for_each(|store| store.tell(observer));
    let stores: Vec<&Store> = stores.iter().collect();
    let curves: Vec<Curve> = deeps(sweep, effort)?.iter().map(|deep| deep.curve(&stores)).collect();
    if curves.iter().all(|curve| curve.replicas == 0) {
        return Err(experiment.fault(
            "no stored state belongs to it; the codes, the channel, the decoder, the seed, the \
             effort and the Eb/N0 points must be those of the runs",
        ));
    }
    let mut files = Files::new(sweep, observer)?;
    for (job, curve) in jobs.iter().zip(&curves) {
        let warn = |text: String| observer.note(Level::Warning, &format!("{}: {text}", job.name()));
        if !curve.missing.is_empty() {
            let numbers: Vec<String> = curve.missing.iter().map(usize::to_string).collect();
            warn(format!(
                "shards are missing, with the replicas {} of {}; replica R is in shard R, or with \
                 fewer shards in the one that R reaches by counting round",
                numbers.join(","),
                effort.replicas()
            ));
        }
        if curve.is_finished {
            tell_left_out(job, curve, &experiment.stop, observer);
        } else if let Some(next) = job.points.get(curve.estimates.len()) {
            warn(format!("unfinished: not every shard has reached {} dB", next.value()));
        }
    }
    let curves = jobs.iter().zip(&curves).map(|(job, curve)| rows(job, curve, effort));
    files.begin(curves.collect(), |_| false, &Runner::new(options.threads)?)?;
    files.finish()
}

fn deeps<'a>(sweep: &'a Sweep, effort: Effort) -> Result<Vec<Deep<'a>>> {
    let (seed, stop) = (sweep.experiment.seed, &sweep.experiment.stop);
    let deep = |job: &'a Job| {
        let points: Vec<_> = job.points.iter().filter_map(|point| point.ebn0()).collect();
        let deep = Deep::new(&job.simulation, seed, &points, effort).map_err(convert)?;
        Ok(deep.down_to(stop.min_fer.unwrap_or(0.0), stop.min_ber.unwrap_or(0.0)))
    };
    sweep.jobs.iter().map(deep).collect()
}

fn rows(job: &Job, curve: &Curve, effort: Effort) -> Vec<Row> {
    let row = |(blank, estimate): (&Row, &Estimate)| {
        let mut row = blank.clone();
        let own = row.estimate.get_or_insert_default();
        (own.fer, own.fer_low, own.fer_high) = (estimate.fer, estimate.fer_low, estimate.fer_high);
        (own.ber, own.decodes, own.settled) =
            (estimate.ber, estimate.decodes, estimate.is_settled());
        (own.effort, own.replicas, own.method) = (effort.factor(), curve.replicas, METHOD);
        own.doubts = estimate.doubts.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
        own.causes.resize(estimate.causes.len(), CauseRow::default());
        for (own, cause) in own.causes.iter_mut().zip(&estimate.causes) {
            (own.class, own.sets, own.share) = (cause.class, cause.sets, cause.share);
        }
        row
    };
    job.blank_rows.iter().zip(&curve.estimates).map(row).collect()
}

fn tell_newest(job: &Job, curve: &Curve, shard: Shard, observer: &dyn Observer) {
    let Some(estimate) = curve.estimates.last() else { return };
    let Estimate { ebn0_db, fer, fer_low, fer_high, .. } = estimate;
    let result = match shard {
        Shard::WHOLE => {
            let doubt = if estimate.is_settled() { "" } else { ", not settled" };
            format!("FER {fer:.2e} ({fer_low:.1e} to {fer_high:.1e}){doubt}")
        }
        _ => format!("{} done", counted_plainly(curve.replicas, "replica")),
    };
    observer.note(Level::Status, &format!("{} at {ebn0_db} dB: {result}", job.name()));
}

/// Says why a finished curve lacks some of its points.
fn tell_left_out(job: &Job, curve: &Curve, stop: &Stop, observer: &dyn Observer) {
    let Some(first) = job.points.get(curve.estimates.len()) else { return };
    let cause = match curve.estimates.last() {
        Some(last) if stop.min_fer.is_some_and(|least| last.fer < least) => "min_fer".to_owned(),
        Some(last) if stop.min_ber.is_some_and(|least| last.ber < least) => "min_ber".to_owned(),
        _ => format!("FER {LOWEST_FER:e}"),
    };
    let (name, first) = (job.name(), first.value());
    let text = format!("{name}: the points from {first} dB on lie below {cause}, and are left out");
    observer.note(Level::Note, &text);
}

fn convert(error: ldpc_splice_deep::Error) -> Error {
    match error {
        ldpc_splice_deep::Error::Store(error) => error.into(),
        ldpc_splice_deep::Error::Cancelled(_) => Error::Cancelled,
        _ => Error::usage(error),
    }
}

/// Like [`convert`], for the state of the run itself.
fn advise(error: ldpc_splice_deep::Error) -> Error {
    match error {
        ldpc_splice_deep::Error::Unreadable { .. } => {
            Error::usage(format_args!("{error}; --fresh sets it aside and starts again"))
        }
        _ => convert(error),
    }
}
