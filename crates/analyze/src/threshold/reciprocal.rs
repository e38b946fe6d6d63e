//! The reciprocal channel approximation (Chung): each message is one number.
//!
//! A message is taken for the output of a Gaussian channel of energy s, and energies add at a
//! variable. Its reciprocal r is the energy with C(r) = 1 - C(s), and reciprocals add at a check.

use std::f64::consts::LN_2;
use std::sync::OnceLock;

use super::evolution::{Extrapolate, Model, extrapolated};
use super::structure::Socket;
use crate::capacity::equivocation;
use crate::columns::Role;

/// The tables cover the energies from 2^-44 to 2^5, with 2^BITS points to an octave, so that the
/// leading bits of a float are its index. Less is no information at all, and more is certainty.
const LEAST: f64 = 1.0 / (1u64 << 44) as f64;
const MOST: f64 = 32.0;
const CERTAIN: f64 = 2.0 * MOST;
const BITS: u32 = 5;
const SHIFT: u32 = 52 - BITS;
const POINTS: usize = ((MOST.to_bits() - LEAST.to_bits()) >> SHIFT) as usize + 1;

pub(super) struct Reciprocal {
    /// ln(C / (1 - C)) at each point: it rises, and the reciprocal has its negative.
    log_odds: Vec<f64>,
    reciprocals: Vec<f64>,
}

impl Reciprocal {
    pub(super) fn shared() -> &'static Self {
        static TABLES: OnceLock<Reciprocal> = OnceLock::new();
        TABLES.get_or_init(|| {
            let log_odds = (0..POINTS).map(|point| log_odds(energy_at(point))).collect();
            let mut tables = Self { log_odds, reciprocals: Vec::new() };
            tables.reciprocals = tables.log_odds.iter().map(|&odds| tables.energy(-odds)).collect();
            tables
        })
    }

    /// The energy whose capacity has these log odds.
    fn energy(&self, log_odds: f64) -> f64 {
        match self.log_odds.partition_point(|&odds| odds <= log_odds) {
            0 => 0.0,
            POINTS => MOST,
            above => {
                let (low, high) = (self.log_odds[above - 1], self.log_odds[above]);
                let step = energy_at(above) - energy_at(above - 1);
                energy_at(above - 1) + step * (log_odds - low) / (high - low)
            }
        }
    }

    #[inline]
    pub(super) fn reciprocal(&self, energy: f64) -> f64 {
        interpolate(&self.reciprocals, energy, (CERTAIN, 0.0))
    }

    /// Pushes the reciprocal of the sum over all other edges, and returns the sum over all.
    #[inline]
    fn node(&self, start: f64, sockets: &[Socket], incoming: &[f64], out: &mut Vec<f64>) -> f64 {
        let add = |sum, socket: &Socket| sum + socket.count as f64 * incoming[socket.edge_type];
        let total = sockets.iter().fold(start, add);
        out.extend(
            sockets.iter().map(|socket| self.reciprocal(total - incoming[socket.edge_type])),
        );
        total
    }
}

/// A variable sends reciprocals and a check sends energies.
impl Model for Reciprocal {
    type Message = f64;

    fn channel(&self, role: Role, sigma: f64) -> f64 {
        match role {
            Role::Sent(copies) => 0.5 * f64::from(copies) / (sigma * sigma),
            Role::Punctured => 0.0,
            Role::Shortened => CERTAIN,
        }
    }

    fn variable(&self, channel: &f64, sockets: &[Socket], from: &[f64], to: &mut Vec<f64>) -> f64 {
        // At a high energy s the reciprocal tends to pi times the error probability Q(sqrt(2s)).
        self.reciprocal(self.node(*channel, sockets, from, to)) / std::f64::consts::PI
    }

    fn check(&self, sockets: &[Socket], incoming: &[f64], outgoing: &mut Vec<f64>) {
        self.node(0.0, sockets, incoming, outgoing);
    }

    /// Keeps the mean capacity, which also keeps the mean capacity of the reciprocals.
    fn mix(&self, shares: &[(usize, f64)], messages: &[f64]) -> f64 {
        let (mut capacity, mut equivocation) = (0.0, 0.0);
        for &(at, share) in shares {
            let odds = libm::exp(interpolate(&self.log_odds, messages[at], (-99.0, 99.0)));
            capacity += share * odds / (1.0 + odds);
            equivocation += share / (1.0 + odds);
        }
        self.energy(libm::log(capacity / equivocation))
    }
}

impl Extrapolate for Reciprocal {
    /// The Chernoff bound on the error probability, of an energy or of its reciprocal.
    fn level(&self, energy: &f64) -> f64 {
        0.5 * libm::exp(-energy)
    }

    fn extrapolate(&self, before: &f64, now: &f64, steps: f64) -> f64 {
        // The level is blind to high energies, so they may at most double.
        extrapolated(*before, *now, steps).min(2.0 * now).min(CERTAIN)
    }
}

fn energy_at(point: usize) -> f64 {
    f64::from_bits(LEAST.to_bits() + ((point as u64) << SHIFT))
}

fn log_odds(energy: f64) -> f64 {
    if energy < 1e-3 {
        let capacity = energy * (1.0 - energy + 4.0 / 3.0 * energy * energy) / LN_2;
        libm::log(capacity / (1.0 - capacity))
    } else {
        libm::log(1.0 / equivocation(energy) - 1.0)
    }
}

/// Reads a table at an energy; `outside` has the values below and above its range.
#[inline]
fn interpolate(table: &[f64], energy: f64, outside: (f64, f64)) -> f64 {
    if energy < LEAST {
        return outside.0;
    }
    let offset = energy.to_bits() - LEAST.to_bits();
    let point = (offset >> SHIFT) as usize;
    let Some(&[low, high]) = table.get(point..point + 2) else { return outside.1 };
    let fraction = (offset & ((1 << SHIFT) - 1)) as i64 as f64 / (1u64 << SHIFT) as f64;
    low + (high - low) * fraction
}
