//! The points of an experiment: each code at each of its points, with its counts so far.

use ldpc_splice_base::Observer;
use ldpc_splice_base::text::printable;
use ldpc_splice_report::Row;
use ldpc_splice_simulate::{self as simulate, Shard, Simulation, Tally, Task};

use crate::{Entry, Experiment, Result};

/// An experiment with its decoders planned.
pub(super) struct Sweep<'a> {
    pub(super) experiment: &'a Experiment,
    pub(super) shard: Shard,
    simulations: Vec<Simulation>,
}

/// One code at one point.
#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    pub(super) sweep: &'a Sweep<'a>,
    code: usize,
    pub(super) at: simulate::Point,
    task: Task<'a>,
    pub(super) tally: Tally,
    pub(super) numerics: u32,
}

impl<'a> Sweep<'a> {
    pub(super) fn plan(
        experiment: &'a Experiment,
        shard: Shard,
        observer: &dyn Observer,
    ) -> Result<Self> {
        experiment.require_points()?;
        for entry in experiment.codes.iter().filter(|_| experiment.plot.floors) {
            let refusal = entry.require_bpsk_over_awgn("`floors` under [plot] takes");
            refusal.map_err(|cause| experiment.fault(cause))?;
        }
        Ok(Self { experiment, shard, simulations: experiment.simulations(observer)? })
    }

    /// Every point, without counts: by code, and within a code from the worst channel to the best.
    pub(super) fn points(&self) -> Result<Vec<Point<'_>>> {
        let (mut points, tally) = (Vec::new(), Tally::default());
        for (code, simulation) in self.simulations.iter().enumerate() {
            for &at in self.experiment.codes[code].points() {
                let task = simulation.task_at(self.experiment.seed, at)?;
                points.push(Point {
                    sweep: self,
                    code,
                    at,
                    task,
                    tally,
                    numerics: task.numerics(),
                });
            }
        }
        Ok(points)
    }
}

/// The points that `min_ber` and `min_fer` leave, each with its index.
pub(super) fn wanted<'a, 'b>(
    points: &'b [Point<'a>],
) -> impl Iterator<Item = (usize, &'b Point<'a>)> {
    let mut ended_code: Option<usize> = None;
    points.iter().enumerate().filter(move |(_, point)| {
        let is_wanted = ended_code != Some(point.code);
        if is_wanted && point.ends_sweep() {
            ended_code = Some(point.code);
        }
        is_wanted
    })
}

pub(super) fn rows(points: &[Point]) -> Vec<Row> {
    wanted(points).map(|(_, point)| point.row()).collect()
}

impl<'a> Point<'a> {
    fn entry(&self) -> &'a Entry {
        &self.sweep.experiment.codes[self.code]
    }

    pub(super) fn simulation(&self) -> &'a Simulation {
        &self.sweep.simulations[self.code]
    }

    pub(super) fn task(&self) -> Task<'a> {
        self.task
    }

    /// The point's name in a message.
    pub(super) fn label(&self) -> String {
        format!("{} at {}", printable(&self.entry().name), self.at)
    }

    fn ends_sweep(&self) -> bool {
        let (stop, bits) = (&self.sweep.experiment.stop, self.simulation().counted_bits());
        self.tally.ended.is_some() && stop.ends_sweep(&self.tally.counts, bits, self.sweep.shard)
    }

    pub(super) fn row(&self) -> Row {
        let (name, seed) = (&self.entry().name, self.sweep.experiment.seed);
        let mut row =
            Row::new(name, self.simulation(), (seed, self.at), &self.tally, self.numerics);
        row.style = self.entry().style;
        row
    }
}
