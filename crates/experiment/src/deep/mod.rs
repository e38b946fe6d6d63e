//! An experiment's error rates below the reach of plain simulation: estimated, or merged from shards.

mod files;
mod merge;

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_deep::{Curve, Deep, Effort, Estimate, LOWEST_FER, METHOD};
use ldpc_splice_report::{CauseRow, DeepRow, Figure};
use ldpc_splice_simulate::{Axis, EbN0, Runner, Shard, Simulation};

use crate::sweep::tell_warnings;
use crate::{Entry, Error, Experiment, Result, RunOptions};
use files::Files;

/// What [`Experiment::deep`] has estimated.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeepResults {
    /// The rows of the CSV with their causes: by code, and within a code by rising Eb/N0. A shard
    /// has none.
    pub rows: Vec<DeepRow>,
    /// The picture of their error rates.
    pub figure: Figure,
    /// Whether the observer cancelled the work. The rows then hold the points that were done.
    pub is_cancelled: bool,
}

/// One code, with its decoder planned.
struct Job<'a> {
    experiment: &'a Experiment,
    entry: &'a Entry,
    simulation: Simulation,
    effort: Effort,
}

impl Experiment {
    /// Estimates every code's error rates at each of its points, however low they are.
    ///
    /// Of the stop rules only `min_fer` and `min_ber` apply. With [`RunOptions::out`] it writes
    /// `STEM-deep.csv`, `STEM-causes.csv` and their pictures, and keeps its state in `STEM.deep`.
    /// If the observer cancels it once the work has begun, that is no error.
    pub fn deep(
        &self,
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<DeepResults> {
        let jobs = self.jobs(effort, options.shard, observer)?;
        let mut files = Files::new(self, &jobs, options, options.shard, observer)?;
        let threads = Runner::new(options.threads)?.threads();
        let deeps = jobs.iter().map(Job::deep).collect::<Result<Vec<_>>>()?;
        let mut store = files.open_store(options.fresh)?;
        tell_warnings(store.take_warnings(), observer);
        let mut curves: Vec<Curve> = deeps.iter().map(|deep| deep.curve(&[&store])).collect();
        files.tell_what_is_stored(curves.iter().map(|curve| curve.estimates.len()).sum());
        for (index, (job, deep)) in jobs.iter().zip(&deeps).enumerate() {
            let runner = Runner::new(job.simulation.threads_that_fit(threads)?.try_into().ok())?;
            let _stage = Stage::begin(observer, &printable(&job.entry.name));
            let each_point = || {
                while let Some(curve) = deep.next_point(&mut store, observer)? {
                    job.tell_newest(&curve, options.shard, observer);
                    curves[index] = curve;
                    files.refresh(rows(&jobs, &curves));
                }
                Ok(deep.curve(&[&store]))
            };
            match runner.install(each_point) {
                Ok(curve) if options.shard == Shard::WHOLE => job.tell_left_out(&curve, observer),
                Ok(_) => {}
                Err(ldpc_splice_deep::Error::Cancelled(_)) => break,
                Err(error) => return Err(convert(error)),
            }
            tell_warnings(store.take_warnings(), observer);
        }
        files.finish(rows(&jobs, &curves))
    }

    /// Does all that [`Self::deep`] does before it decodes, and changes no file.
    pub fn check_deep(
        &self,
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let jobs = self.jobs(effort, options.shard, observer)?;
        jobs.iter().try_for_each(|job| job.deep().map(drop))?;
        Files::new(self, &jobs, options, options.shard, observer)?.try_store()
    }

    fn jobs(&self, effort: Effort, shard: Shard, observer: &dyn Observer) -> Result<Vec<Job<'_>>> {
        for entry in &self.codes {
            entry.require_bpsk_over_awgn("`deep` takes").map_err(|cause| self.fault(cause))?;
        }
        self.require_points()?;
        let replicas = effort.replicas();
        if shard.index() as usize > replicas {
            let text = format!(
                "an effort of {} has {replicas} replicas, so shards beyond that number have no work",
                effort.factor()
            );
            observer.note(Level::Note, &text);
        }
        let job = |(entry, simulation)| Job { experiment: self, entry, simulation, effort };
        Ok(self.codes.iter().zip(self.simulations(observer)?).map(job).collect())
    }
}

impl Job<'_> {
    fn points(&self) -> Vec<EbN0> {
        let bits = self.simulation.bits_per_symbol();
        self.entry.points().iter().filter_map(|point| point.on(Axis::EbN0, bits)?.ebn0()).collect()
    }

    fn deep(&self) -> Result<Deep<'_>> {
        let (seed, stop) = (self.experiment.seed, &self.experiment.stop);
        let deep =
            Deep::new(&self.simulation, seed, &self.points(), self.effort).map_err(convert)?;
        Ok(deep.down_to(stop.min_fer.unwrap_or(0.0), stop.min_ber.unwrap_or(0.0)))
    }

    /// A row that has no estimate yet.
    fn blank_row(&self) -> DeepRow {
        let Entry { name, code, decoder, channel, style, .. } = self.entry;
        let mut row =
            DeepRow::new((name, code), decoder.to_string(), channel, self.simulation.rate());
        (row.seed, row.effort, row.style) = (self.experiment.seed, self.effort.factor(), *style);
        (row.numerics, row.method) = (self.simulation.numerics(), METHOD);
        row
    }

    fn row(&self, estimate: &Estimate, replicas: usize) -> DeepRow {
        let &Estimate { ebn0_db, fer, fer_low, fer_high, ber, decodes, .. } = estimate;
        let mut row = self.blank_row();
        (row.ebn0_db, row.fer, row.fer_low, row.fer_high) = (ebn0_db, fer, fer_low, fer_high);
        (row.ber, row.decodes, row.replicas) = (ber, decodes, replicas);
        row.settled = estimate.is_settled();
        row.doubts = estimate.doubts.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
        row.causes.resize(estimate.causes.len(), CauseRow::default());
        for (own, cause) in row.causes.iter_mut().zip(&estimate.causes) {
            (own.class, own.sets, own.share) = (cause.class, cause.sets, cause.share);
        }
        row
    }

    fn tell_newest(&self, curve: &Curve, shard: Shard, observer: &dyn Observer) {
        let Some(estimate) = curve.estimates.last() else { return };
        let Estimate { ebn0_db, fer, fer_low, fer_high, .. } = estimate;
        let result = match shard {
            Shard::WHOLE => {
                let doubt = if estimate.is_settled() { "" } else { ", not settled" };
                format!("FER {fer:.2e} ({fer_low:.1e} to {fer_high:.1e}){doubt}")
            }
            _ => format!("{} done", counted_plainly(curve.replicas, "replica")),
        };
        let text = format!("{} at {ebn0_db} dB: {result}", printable(&self.entry.name));
        observer.note(Level::Status, &text);
    }

    /// Says why a finished curve lacks some of its points.
    fn tell_left_out(&self, curve: &Curve, observer: &dyn Observer) {
        let Some(&first) = self.points().get(curve.estimates.len()) else { return };
        let stop = &self.experiment.stop;
        let cause = match curve.estimates.last() {
            Some(last) if stop.min_fer.is_some_and(|least| last.fer < least) => {
                "min_fer".to_owned()
            }
            Some(last) if stop.min_ber.is_some_and(|least| last.ber < least) => {
                "min_ber".to_owned()
            }
            _ => format!("FER {LOWEST_FER:e}"),
        };
        let name = printable(&self.entry.name);
        let text =
            format!("{name}: the points from {first} dB on lie below {cause}, and are left out");
        observer.note(Level::Note, &text);
    }
}

fn rows(jobs: &[Job], curves: &[Curve]) -> Vec<DeepRow> {
    let mut rows = Vec::new();
    for (job, curve) in jobs.iter().zip(curves) {
        rows.extend(curve.estimates.iter().map(|estimate| job.row(estimate, curve.replicas)));
    }
    rows
}

pub(crate) fn convert(error: ldpc_splice_deep::Error) -> Error {
    match error {
        ldpc_splice_deep::Error::Store(error) => error.into(),
        ldpc_splice_deep::Error::Cancelled(_) => Error::Cancelled,
        _ => Error::usage(error),
    }
}
