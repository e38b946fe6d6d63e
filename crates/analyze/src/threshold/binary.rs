//! The thresholds on the BEC and on the BSC.
//!
//! The bisection and the stability condition know a channel by its sigma. Here that stands for the
//! channel with the same Bhattacharyya parameter, B = exp(-1 / (2 sigma^2)), which is p on the BEC and
//! 2 sqrt(p (1 - p)) on the BSC. Stability depends on B alone.

use ldpc_splice_base::{Cancelled, Observer};

use super::bisection;
use super::density::Densities;
use super::evolution::{Extrapolate, Model, extrapolated};
use super::kernels::Density;
use super::structure::Socket;
use super::{Ensemble, ProbabilityThreshold, Threshold};
use crate::Budget;
use crate::columns::Role;

/// The grid of the BSC is laid again if the LLR at the threshold lies further than this share from
/// the one that it was laid through. The coarse bisection alone leaves less than 1%.
const OFF_GRID: f64 = 0.02;

fn bhattacharyya(sigma: f64) -> f64 {
    libm::exp(-0.5 / (sigma * sigma))
}

fn crossover(sigma: f64) -> f64 {
    let square = bhattacharyya(sigma).powi(2);
    square / (2.0 + 2.0 * libm::sqrt(1.0 - square))
}

/// The size of an LLR on the BSC, at the upper end of what is known of a threshold.
fn llr(threshold: Threshold) -> f64 {
    let p = crossover(threshold.at_most.unwrap_or(threshold.sigma));
    libm::log((1.0 - p) / p)
}

impl Threshold {
    fn as_probability(self, of_sigma: fn(f64) -> f64) -> ProbabilityThreshold {
        ProbabilityThreshold { p: of_sigma(self.sigma), at_most: self.at_most.map(of_sigma) }
    }
}

impl Ensemble {
    /// The threshold on the binary erasure channel, where [`Self::awgn_threshold`] has one.
    pub fn erasure_threshold(
        &self,
        budget: Budget,
        observer: &dyn Observer,
    ) -> Result<Option<ProbabilityThreshold>, Cancelled> {
        let limits = self.limits(1e-6, self.0.scalar_iterations(), budget);
        let found = bisection::threshold(&self.0, &Erasures, limits, observer)?;
        Ok(found.map(|found| found.as_probability(bhattacharyya)))
    }

    /// The same on the binary symmetric channel, under sum-product.
    pub fn crossover_threshold(
        &self,
        budget: Budget,
        observer: &dyn Observer,
    ) -> Result<Option<ProbabilityThreshold>, Cancelled> {
        let search = |grid, precision, budget| {
            let limits = self.limits(precision, self.0.density_iterations(), budget);
            bisection::threshold(&self.0, &grid, limits, observer)
        };
        // All the channel's LLRs have one size, so it matters that the grid has a point there. A coarse
        // bisection places that point, and need follow no trial to its end.
        let Some(coarse) = search(Densities::new(bsc), 4e-3, budget.part(0.0))? else {
            return Ok(None);
        };
        let on_grid = |near| search(Densities::through(llr(near), bsc), Self::PRECISION, budget);
        let found = match on_grid(coarse)? {
            Some(found) if (llr(found) / llr(coarse) - 1.0).abs() > OFF_GRID => on_grid(found)?,
            found => found,
        };
        Ok(found.map(|found| found.as_probability(crossover)))
    }
}

/// A message is the probability that it is an erasure, which is exact.
struct Erasures;

/// Pushes for each socket what `finish` makes of the product over all other edges, and returns the
/// product over all. Nothing is divided, since a factor may be 0.
fn products(
    sockets: &[Socket],
    factor: impl Fn(usize) -> f64,
    finish: impl Fn(f64) -> f64,
    outgoing: &mut Vec<f64>,
) -> f64 {
    let power = |socket: &Socket, count: usize| {
        (0..count).fold(1.0, |power, _| power * factor(socket.edge_type))
    };
    let (first, mut before, mut after) = (outgoing.len(), 1.0, 1.0);
    for socket in sockets {
        outgoing.push(before * power(socket, socket.count - 1));
        before *= power(socket, socket.count);
    }
    for (message, socket) in outgoing[first..].iter_mut().zip(sockets).rev() {
        *message = finish(*message * after);
        after *= power(socket, socket.count);
    }
    after
}

impl Model for Erasures {
    type Message = f64;

    fn channel(&self, role: Role, sigma: f64) -> f64 {
        super::stability::Linearised.channel(role, sigma)
    }

    fn variable(&self, channel: &f64, sockets: &[Socket], from: &[f64], to: &mut Vec<f64>) -> f64 {
        // An erased bit is guessed right half of the time.
        0.5 * channel * products(sockets, |edge| from[edge], |erased| channel * erased, to)
    }

    fn check(&self, sockets: &[Socket], from: &[f64], to: &mut Vec<f64>) {
        products(sockets, |edge| 1.0 - from[edge], |known| 1.0 - known, to);
    }

    fn mix(&self, shares: &[(usize, f64)], messages: &[f64]) -> f64 {
        shares.iter().map(|&(at, share)| share * messages[at]).sum()
    }
}

impl Extrapolate for Erasures {
    fn level(&self, erased: &f64) -> f64 {
        0.5 * erased
    }

    fn extrapolate(&self, before: &f64, now: &f64, steps: f64) -> f64 {
        extrapolated(*before, *now, steps).min(1.0)
    }
}

/// The density of a bit that is sent so many times over the BSC. Its flips are binomial.
fn bsc(grid: &Densities, copies: u32, sigma: f64) -> Density {
    let p = crossover(sigma);
    let (ln_flipped, ln_kept) = (libm::log(p), libm::log1p(-p));
    grid.of_magnitudes((0..=copies).map(|flips| {
        let (flipped, kept) = (f64::from(flips), f64::from(copies - flips));
        let ln_ways = libm::lgamma(kept + flipped + 1.0)
            - libm::lgamma(kept + 1.0)
            - libm::lgamma(flipped + 1.0);
        let mass = libm::exp(ln_ways + flipped * ln_flipped + kept * ln_kept);
        ((kept - flipped).abs() * (ln_kept - ln_flipped), mass)
    }))
}
