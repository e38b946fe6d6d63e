//! How much work an estimate does.

use ldpc_splice_analyze::Budget;

use crate::Error;

/// At the default effort: the replicas, and the moves of each chain on each level.
const REPLICAS: usize = 16;
const MOVES: usize = 30;

/// The work as a multiple of the default. It is counted in decodes, so that a result repeats.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Effort(f64);

impl Effort {
    pub(crate) const RANGE: (f64, f64) = (0.01, 1e4);

    /// The default effort times `factor`, from 0.01 to 10,000.
    pub fn times(factor: f64) -> Result<Self, Error> {
        let valid = (Self::RANGE.0..=Self::RANGE.1).contains(&factor);
        if valid { Ok(Self(factor)) } else { Err(Error::Effort { factor }) }
    }

    /// The multiple of the default.
    pub fn factor(self) -> f64 {
        self.0
    }

    /// The independent estimates that are averaged, and so the most shards that have work.
    pub fn replicas(self) -> usize {
        self.scaled(REPLICAS, 0.3).max(8)
    }

    fn scaled(self, default: usize, power: f64) -> usize {
        (default as f64 * libm::pow(self.0, power)).round() as usize
    }

    pub(crate) fn sizes(self) -> Sizes {
        // Poor mixing is cured by more moves and not by more chains, so the moves grow fastest.
        let each = Self(self.0 * REPLICAS as f64 / self.replicas() as f64);
        let moves = self.scaled(MOVES, 0.5);
        let chains = Self(each.0 * MOVES as f64 / moves as f64).scaled(48, 1.0).max(2);
        Sizes {
            chains,
            moves,
            draws: each.scaled(1000, 1.0),
            pilot_chains: (chains * 4 / 3).max(16),
            pilot_draws: each.scaled(2000, 1.0).max(200),
            explored: each.scaled(20, 1.0).max(2),
            matched: each.scaled(2, 0.7).max(1),
            search: Budget::times(each.0).unwrap_or_default(),
            breadth: each.0.sqrt(),
        }
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self(1.0)
    }
}

/// The work of one replica, or of the pilot run, on one level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub(crate) chains: usize,
    /// For each chain.
    pub(crate) moves: usize,
    /// The frames drawn from the proposal density.
    pub(crate) draws: usize,
    pub(crate) pilot_chains: usize,
    pub(crate) pilot_draws: usize,
    /// The known sets whose neighbours are tried.
    pub(crate) explored: usize,
    /// The topologies, heaviest first, whose isomorphic sets are sought.
    pub(crate) matched: usize,
    pub(crate) search: Budget,
    /// The size of the proposal's mixture, as a multiple of its default.
    pub(crate) breadth: f64,
}
