//! The stability condition: whether the last few errors die out.
//!
//! Near success only columns of weight 2 pass an error on. Each multiplies the Bhattacharyya parameter
//! of a message by the channel's, exp(-1 / (2 sigma^2)), and a check adds those of its inputs. If this
//! linear map grows, the errors settle at a level that is above zero, yet too low for any grid to show.

use ldpc_splice_base::Cancelled;

use super::evolution::{Afterwards, Evolution, Limits, Model};
use super::structure::Socket;
use crate::columns::Role;

impl Evolution<'_> {
    /// A map without negative entries shrinks everything if some power of it shrinks a vector of ones.
    /// Where it grows or shrinks too slowly for that, the trend of its later powers decides.
    pub(super) fn is_stable(&self, sigma: f64, limits: Limits) -> Result<bool, Cancelled> {
        let (iterations, trusts_trend) = match limits.then {
            Afterwards::Fail => (limits.plain, false),
            Afterwards::Accelerate { .. } => (self.structure.scalar_iterations(), true),
        };
        let (mut ones, mut peaks, mut done) = (vec![1.0; self.structure.edge_types], [0f64; 4], 0);
        let shrinks = self.run(&Linearised, sigma, &mut ones, iterations, |_, messages| {
            let largest = messages.iter().copied().fold(0.0, f64::max);
            let quarter = &mut peaks[4 * done / iterations];
            (*quarter, done) = (quarter.max(largest), done + 1);
            (!(1.0..1e9).contains(&largest)).then_some(largest < 1.0)
        })?;
        Ok(shrinks.unwrap_or(trusts_trend && peaks[3] < peaks[2]))
    }
}

/// Messages as Bhattacharyya parameters, to first order.
pub(super) struct Linearised;

impl Model for Linearised {
    type Message = f64;

    fn channel(&self, role: Role, sigma: f64) -> f64 {
        match role {
            Role::Sent(copies) => libm::exp(-0.5 * f64::from(copies) / (sigma * sigma)),
            Role::Punctured => 1.0,
            Role::Shortened => 0.0,
        }
    }

    fn variable(&self, channel: &f64, sockets: &[Socket], from: &[f64], to: &mut Vec<f64>) -> f64 {
        if sockets.iter().map(|socket| socket.count).sum::<usize>() == 2 {
            to.extend(sockets.iter().rev().map(|other| channel * from[other.edge_type]));
        } else {
            to.extend(sockets.iter().map(|_| 0.0));
        }
        // A posterior's error is of second order.
        0.0
    }

    fn check(&self, sockets: &[Socket], from: &[f64], to: &mut Vec<f64>) {
        let total: f64 = sockets.iter().map(|s| s.count as f64 * from[s.edge_type]).sum();
        to.extend(sockets.iter().map(|socket| total - from[socket.edge_type]));
    }

    fn mix(&self, shares: &[(usize, f64)], messages: &[f64]) -> f64 {
        shares.iter().map(|&(at, share)| share * messages[at]).sum()
    }
}
