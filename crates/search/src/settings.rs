//! The settings of a search.

use ldpc_splice_decode::Settings;
use ldpc_splice_deep::{Effort, Estimate};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{EbN0, Measurement, Simulation, Stop};

use crate::Design;
use crate::error::{Result, refuse};
use crate::protograph::{DEFAULT_ORDER, Shape};
use crate::random::{Purpose, Random};

/// An estimate that is not settled still meets a demand that lies this many times above its
/// interval. The checks that it has failed warn of far smaller errors.
const UNSETTLED_MARGIN: f64 = 1e4;

/// A frame error rate that the winner must not exceed, at an Eb/N0 in its floor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloorDemand {
    /// Where the floor matters.
    pub ebn0: EbN0,
    /// The most that the upper end of its 95% interval may be.
    pub fer: f64,
    /// The work of each estimate by [`Deep`](ldpc_splice_deep::Deep).
    pub effort: Effort,
}

impl FloorDemand {
    /// A demand that is measured with the default effort.
    pub fn new(ebn0: EbN0, fer: f64) -> Self {
        Self { ebn0, fer, effort: Effort::default() }
    }

    /// Whether an estimate's whole interval keeps the demand. That of an estimate which is not settled
    /// must lie 10,000 times below it.
    pub fn is_met_by(&self, estimate: &Estimate) -> bool {
        let margin = if estimate.is_settled() { 1.0 } else { UNSETTLED_MARGIN };
        estimate.fer_high * margin <= self.fer
    }
}

/// What a search may change. The shape of the base, its lift and the order stay unless edges vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vary {
    /// The partition.
    pub labels: bool,
    /// The Latin square.
    pub latin: bool,
    /// The base's shifts.
    pub shifts: bool,
    /// Which blocks of the base are zero, and so the weights. A zero block of the start is filled
    /// only if the shifts vary too. The base may have up to 12 rows.
    pub zeros: bool,
    /// The whole protograph, in place of the zeros: its size, its punctured columns, its columns of
    /// weight 1 and its parallel edges. Only k and the number of bits sent stay.
    pub edges: bool,
}

/// What to look for, and with how much work. Each field is a key of a search file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The shape of every candidate, and whatever does not vary. It is a candidate itself.
    pub start: Design,
    /// Where the frame error rate matters.
    pub ebn0: EbN0,
    /// All but the edges by default.
    pub vary: Vary,
    /// The least k; 1 by default.
    pub min_k: usize,
    /// The least girth; 6 by default.
    pub min_girth: usize,
    /// A candidate is dropped if a codeword of lower weight is found in it; 0 by default.
    pub min_distance: usize,
    /// Where zeros vary, the most ones in a column; 8 by default.
    pub max_column_weight: usize,
    /// Where zeros vary, the most columns of weight 2 in the base; by default one less than its rows.
    pub max_weight_2: usize,
    /// The seed of every draw; 1 by default.
    pub seed: u64,
    /// The designs to generate; 96 by default.
    pub candidates: usize,
    /// The most candidates that enter successive halving; 16 by default.
    pub entrants: usize,
    /// The most frames in all its rounds; a million by default.
    pub frames: u64,
    /// The channel.
    pub channel: Measurement,
    /// The decoder.
    pub decoder: Settings,
    /// What ends the winner's run on the fresh seed; by default 100 errors or a million frames.
    pub stop: Stop,
    /// The greatest k; no limit by default.
    pub max_k: usize,
    /// Where edges vary, the order of every candidate's splice; 2 by default.
    pub order: usize,
    /// Where edges vary, the steps of each run of annealing; 20,000 by default.
    pub steps: usize,
    /// A second demand, which the winner's trapping sets must meet; none by default.
    pub floor: Option<FloorDemand>,
    /// Under that demand, the circulants to move: half of them among all entrants, and half for each
    /// finalist. 400 by default.
    pub moves: usize,
    /// A code that is measured in the start's place, such as one too large to be a [`Design`].
    pub rival: Option<Code>,
}

impl Search {
    /// A search with every default.
    pub fn new(start: Design, ebn0: EbN0) -> Self {
        let mut stop = Stop::default();
        stop.max_frames = 1_000_000;
        Self {
            ebn0,
            vary: Vary { labels: true, latin: true, shifts: true, zeros: true, edges: false },
            min_k: 1,
            min_girth: 6,
            min_distance: 0,
            max_column_weight: 8,
            max_weight_2: start.rows() - 1,
            seed: 1,
            candidates: 96,
            entrants: 16,
            frames: 1_000_000,
            channel: Measurement::default(),
            decoder: Settings::default(),
            stop,
            start,
            max_k: usize::MAX,
            order: DEFAULT_ORDER,
            steps: 20_000,
            floor: None,
            moves: 400,
            rival: None,
        }
    }

    /// A search for a code of exactly this k and these bits sent, in which the edges vary, with
    /// columns of up to 12 ones. Its start is a placeholder, which any design of that size may
    /// replace.
    pub fn for_rate(k: usize, sent: usize, ebn0: EbN0) -> Result<Self> {
        let shape = Shape::all(k, sent, 1)?.into_iter().next();
        let Some(shape) = shape else { return refuse("k", "no base has this rate") };
        let mut search = Self::new(shape.design(), ebn0);
        (search.vary.zeros, search.vary.edges) = (false, true);
        (search.min_k, search.max_k, search.max_column_weight) = (k, k, 12);
        Ok(search)
    }

    /// The seed on which the winner is measured. No choice of the search depends on it.
    pub fn fresh_seed(&self) -> u64 {
        1_000_000 + Random::new(self.seed, Purpose::Noise, 0).below(9_000_000) as u64
    }

    /// The seed of the noise on which candidates are compared. Its top bit makes it differ from
    /// every fresh seed, and from the seeds that people type.
    pub(crate) fn selection_seed(&self) -> u64 {
        Random::new(self.seed, Purpose::Noise, 1).word() | 1 << 63
    }

    /// The Eb/N0 in dB at which low-weight codewords and trapping sets are weighed.
    pub(crate) fn floor_db(&self) -> f64 {
        self.floor.map_or(self.ebn0, |floor| floor.ebn0).db()
    }

    /// No candidate has a lower true rate.
    pub(crate) fn least_rate(&self) -> f64 {
        self.min_k.max(self.start.design_k()) as f64 / self.start.sent() as f64
    }

    pub(crate) fn simulation(&self, design: &Design) -> Result<Simulation> {
        Ok(Simulation::new(&design.code()?, &self.channel, &self.decoder)?)
    }
}
