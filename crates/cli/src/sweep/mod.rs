//! What `run` and `merge` share: their flags, the points of an experiment, and the files they write.

mod files;
mod progress;
mod table;

use std::path::PathBuf;

use ldpc_splice_simulate::{EbN0, Ended, NUMERICS, Shard, Simulation, Tally, Task};

use crate::document::parse_count;
use crate::experiment::{Entry, Experiment, Points, parse_points};
use crate::failure::Result;
use crate::results::{Row, StoppedBy, printable};
use crate::source::SourceArgs;
use crate::threads::Threads;
pub(crate) use files::{Files, note_damage};
pub(crate) use progress::Progress;
pub(crate) use table::table;

#[derive(clap::Args)]
pub(crate) struct SweepArgs {
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    /// The folder for the CSV, the picture and the stored counts
    #[arg(long, value_name = "DIR", default_value = "results")]
    pub(crate) out: PathBuf,
    /// The Eb/N0 points in dB, as FROM:TO:STEP or A,B,C
    #[arg(long, value_name = "POINTS", value_parser = parse_points, allow_hyphen_values = true)]
    ebn0: Option<Points>,
    /// End a point at this many frame errors [default: the experiment's, or 100]
    #[arg(long, value_name = "N", value_parser = parse_positive)]
    frame_errors: Option<u64>,
    /// End a point at this many frames [default: the experiment's, or 1e7]
    #[arg(long, value_name = "N", value_parser = parse_positive)]
    max_frames: Option<u64>,
    /// The seed of the noise [default: the experiment's, or 1]
    #[arg(long, value_name = "S", value_parser = parse_count)]
    seed: Option<u64>,
    #[command(flatten)]
    pub(crate) threads: Threads,
}

pub(crate) fn parse_positive(text: &str) -> std::result::Result<u64, String> {
    Some(parse_count(text)?).filter(|&count| count > 0).ok_or_else(|| "must be at least 1".into())
}

/// An experiment with its flags applied and its decoders planned.
pub(crate) struct Sweep {
    pub(crate) experiment: Experiment,
    shard: Shard,
    simulations: Vec<Simulation>,
}

/// One code at one Eb/N0.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    sweep: &'a Sweep,
    code: usize,
    pub(crate) ebn0: EbN0,
    pub(crate) tally: Tally,
    pub(crate) numerics: u32,
}

impl Sweep {
    pub(crate) fn load(args: &SweepArgs, shard: Shard) -> Result<Self> {
        let mut experiment = args.source.load()?;
        experiment.settle_points(args.ebn0.clone())?;
        experiment.seed = args.seed.unwrap_or(experiment.seed);
        let stop = &mut experiment.stop;
        stop.frame_errors = args.frame_errors.unwrap_or(stop.frame_errors);
        stop.max_frames = args.max_frames.unwrap_or(stop.max_frames);
        let simulation =
            |entry: &Entry| Ok(Simulation::new(&entry.code, &experiment.channel, &entry.decoder)?);
        let simulations = experiment.codes.iter().map(simulation).collect::<Result<_>>()?;
        Ok(Self { experiment, shard, simulations })
    }

    /// Every point, without counts: by code, and within a code by rising Eb/N0.
    pub(crate) fn points(&self) -> Vec<Point<'_>> {
        let codes = self.experiment.codes.iter().enumerate();
        let of_code = |(code, entry)| {
            let point = move |&ebn0| Point {
                sweep: self,
                code,
                ebn0,
                tally: Tally::default(),
                numerics: NUMERICS,
            };
            self.experiment.points_of(entry).iter().map(point)
        };
        codes.flat_map(of_code).collect()
    }
}

/// The points that `min_ber` and `min_fer` leave, each with its index.
pub(crate) fn wanted<'a, 'b>(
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

pub(crate) fn rows(points: &[Point]) -> Vec<Row> {
    wanted(points).map(|(_, point)| point.row()).collect()
}

impl<'a> Point<'a> {
    fn entry(&self) -> &'a Entry {
        &self.sweep.experiment.codes[self.code]
    }

    fn simulation(&self) -> &'a Simulation {
        &self.sweep.simulations[self.code]
    }

    pub(crate) fn task(&self) -> Task<'a> {
        self.simulation().task(self.sweep.experiment.seed, self.ebn0)
    }

    /// The point's name in a message.
    pub(crate) fn label(&self) -> String {
        format!("{} at {} dB", printable(&self.entry().name), self.ebn0)
    }

    fn ends_sweep(&self) -> bool {
        let (stop, bits) = (&self.sweep.experiment.stop, self.simulation().counted_bits());
        self.tally.ended.is_some() && stop.ends_sweep(&self.tally.counts, bits, self.sweep.shard)
    }

    fn row(&self) -> Row {
        let (Entry { name, code, decoder, .. }, counts) = (self.entry(), self.tally.counts);
        let Experiment { seed, channel, .. } = self.sweep.experiment;
        Row {
            code: name.clone(),
            n: code.n(),
            sent: code.sent(),
            k: code.k(),
            rate: self.simulation().rate(),
            decoder: decoder.to_string(),
            ebn0_db: self.ebn0.db(),
            frames: counts.frames,
            bit_errors: counts.bit_errors,
            frame_errors: counts.frame_errors,
            undetected: counts.undetected,
            iterations: counts.iterations,
            lightest_codeword: counts.lightest_codeword,
            stopped_by: match self.tally.ended {
                None => StoppedBy::Unfinished,
                Some(Ended::FrameErrors) => StoppedBy::FrameErrors,
                Some(Ended::MaxFrames) => StoppedBy::MaxFrames,
                Some(Ended::MaxSeconds) => StoppedBy::MaxSeconds,
                Some(_) => StoppedBy::Shards,
            },
            seed,
            errors_on: channel.errors_on,
            rate_basis: channel.rate,
            numerics: self.numerics,
        }
    }
}
