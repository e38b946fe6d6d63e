//! Density evolution on a grid of LLRs.
//!
//! A message's density is symmetric, p(-L) = e^-L p(L), so the distribution of |L| fixes it. Sums of
//! LLRs stay on the grid. A value between two grid points is shared between them so that its entropy
//! is kept; that leaves no error of first order, and a coarse grid is enough.

use super::evolution::{Extrapolate, Model, extrapolated};
use super::kernels::{Density, Falls, POINTS, Signed, TOP, convolution};
use super::structure::Socket;
use crate::columns::Role;

const STEP: f64 = 0.5;
/// Two steps must reach ln 2, which is the most by which a check's output falls.
const LEAST_STEP: f64 = 0.35;

/// The density of the LLR of a bit that is sent so many times, at a sigma.
type Channel = fn(&Densities, u32, f64) -> Density;

pub(super) struct Densities {
    channel: Channel,
    step: f64,
    /// The probability that an LLR of each magnitude has the wrong sign.
    wrong: Density,
    falls: Falls,
}

impl Densities {
    pub(super) fn new(channel: Channel) -> Self {
        Self::with_step(STEP, channel)
    }

    /// A grid that has a point at this |L|, if one of about the usual step can.
    pub(super) fn through(magnitude: f64, channel: Channel) -> Self {
        let step = magnitude / (magnitude / STEP).round().max(1.0);
        Self::with_step(if step >= LEAST_STEP && step.is_finite() { step } else { STEP }, channel)
    }

    fn with_step(step: f64, channel: Channel) -> Self {
        let wrong: Density = std::array::from_fn(|point| wrong_sign(point as f64 * step));
        let falls = Falls::new(|i, j| {
            let odd = wrong[i] * (1.0 - wrong[j]) + wrong[j] * (1.0 - wrong[i]);
            let (below, share) = split(step, libm::log((1.0 - odd) / odd).max(0.0));
            let mut shares = [0.0; 3];
            // Rounding can put an output that equals point i just above it.
            if below >= i {
                shares[0] = 1.0;
            } else {
                (shares[i - below], shares[i - below - 1]) = (1.0 - share, share);
            }
            shares
        });
        Self { channel, step, wrong, falls }
    }

    /// The [`Channel`] of BPSK over AWGN.
    pub(super) fn awgn(&self, copies: u32, sigma: f64) -> Density {
        let sigma = sigma / f64::from(copies).sqrt();
        self.of_magnitudes((-2000..=2000).map(|index| {
            let z = f64::from(index) * 0.004;
            ((2.0 * (1.0 + sigma * z) / (sigma * sigma)).abs(), libm::exp(-0.5 * z * z))
        }))
    }

    /// The density with these masses, at any scale, on these values of |L|.
    pub(super) fn of_magnitudes(&self, masses: impl Iterator<Item = (f64, f64)>) -> Density {
        let mut density = [0.0; POINTS];
        for (magnitude, mass) in masses {
            let (below, share) = split(self.step, magnitude);
            density[below] += mass * (1.0 - share);
            density[below + 1] += mass * share;
        }
        normalised(density)
    }

    /// The density of the sum of two LLRs.
    fn sum(&self, a: &Density, b: &Density) -> Density {
        let (a, b) = (self.signed(a), self.signed(b));
        // Only the sums from 0 up are needed: symmetry gives the others.
        let sums = convolution(&a, &b);
        let mut density: Density = std::array::from_fn(|i| sums[i] / (1.0 - self.wrong[i]));
        density[0] = sums[0];
        // Each positive LLR of one passes the last point with the highest LLRs of the other.
        let (mut highest, mut beyond) = (0.0, 0.0);
        for (mass, other) in a[POINTS..].iter().zip(b.iter().rev()) {
            highest += other;
            beyond += mass * highest;
        }
        density[TOP] += beyond;
        normalised(density)
    }

    fn signed(&self, density: &Density) -> Signed {
        let mut both = [0.0; 2 * TOP + 1];
        for point in 1..POINTS {
            both[TOP - point] = density[point] * self.wrong[point];
            both[TOP + point] = density[point] * (1.0 - self.wrong[point]);
        }
        both[TOP] = density[0];
        both
    }

    /// The density of the LLR of the parity of two bits.
    fn parity(&self, a: &Density, b: &Density) -> Density {
        let [none, one, two] = self.falls.masses(a, b);
        normalised(std::array::from_fn(|i| none[i] + one[i + 1] + two[i + 2]))
    }
}

impl Model for Densities {
    type Message = Density;

    fn channel(&self, role: Role, sigma: f64) -> Density {
        match role {
            Role::Punctured => std::array::from_fn(|point| f64::from(point == 0)),
            Role::Shortened => std::array::from_fn(|point| f64::from(point == TOP)),
            Role::Sent(copies) => (self.channel)(self, copies, sigma),
        }
    }

    fn variable(
        &self,
        channel: &Density,
        sockets: &[Socket],
        incoming: &[Density],
        outgoing: &mut Vec<Density>,
    ) -> f64 {
        let first = outgoing.len();
        extrinsics(Some(*channel), sockets, incoming, outgoing, |a, b| self.sum(a, b));
        let posterior = match sockets.first() {
            Some(socket) => self.sum(&outgoing[first], &incoming[socket.edge_type]),
            None => *channel,
        };
        self.level(&posterior)
    }

    fn check(&self, sockets: &[Socket], incoming: &[Density], outgoing: &mut Vec<Density>) {
        extrinsics(None, sockets, incoming, outgoing, |a, b| self.parity(a, b));
    }

    fn mix(&self, shares: &[(usize, f64)], messages: &[Density]) -> Density {
        std::array::from_fn(|i| shares.iter().map(|&(at, share)| share * messages[at][i]).sum())
    }
}

impl Extrapolate for Densities {
    fn level(&self, density: &Density) -> f64 {
        density.iter().zip(&self.wrong).map(|(mass, wrong)| mass * wrong).sum()
    }

    fn extrapolate(&self, before: &Density, now: &Density, steps: f64) -> Density {
        normalised(std::array::from_fn(|i| extrapolated(before[i], now[i], steps)))
    }
}

/// Pushes, for each socket, the combination of `start` with all of a node's inputs but one of that socket.
fn extrinsics(
    start: Option<Density>,
    sockets: &[Socket],
    incoming: &[Density],
    outgoing: &mut Vec<Density>,
    combine: impl Fn(&Density, &Density) -> Density,
) {
    let join = |a: &Option<Density>, b: &Option<Density>| match (a, b) {
        (Some(a), Some(b)) => Some(combine(a, b)),
        _ => a.or(*b),
    };
    let power = |base: &Option<Density>, exponent: usize| {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(None, |power, bit| {
            let square = join(&power, &power);
            if exponent >> bit & 1 == 1 { join(&square, base) } else { square }
        })
    };
    // For each socket: its own other edges with all before it, and all of its own edges.
    let mut parts = Vec::with_capacity(sockets.len());
    let mut before = start;
    for (index, socket) in sockets.iter().enumerate() {
        let one = Some(incoming[socket.edge_type]);
        let others = power(&one, socket.count - 1);
        let all = join(&others, &one);
        parts.push((join(&before, &others), all));
        if index + 1 < sockets.len() {
            before = join(&before, &all);
        }
    }
    // A check of weight 1 has no other input, and knows its variable.
    let certain = || std::array::from_fn(|point| f64::from(point == TOP));
    let (first, mut after) = (outgoing.len(), None);
    for (index, (before, all)) in parts.iter().enumerate().rev() {
        outgoing.push(join(before, &after).unwrap_or_else(certain));
        if index > 0 {
            after = join(&after, all);
        }
    }
    outgoing[first..].reverse();
}

fn wrong_sign(magnitude: f64) -> f64 {
    1.0 / (1.0 + libm::exp(magnitude))
}

/// The grid point below a magnitude, and the share that goes to the next point to keep the entropy.
fn split(step: f64, magnitude: f64) -> (usize, f64) {
    let entropy = |llr: f64| libm::log1p(libm::exp(-llr)) + llr * wrong_sign(llr);
    let below = (magnitude / step) as usize;
    if below >= TOP {
        return (TOP - 1, 1.0);
    }
    let (low, high) = (entropy(below as f64 * step), entropy((below + 1) as f64 * step));
    let share = (low - entropy(magnitude)) / (low - high);
    // An erasure must stay one exactly, or rounding would recover a stopping set.
    (below, if share < 1e-12 { 0.0 } else { share.min(1.0) })
}

/// Rounding errors in the total mass would grow exponentially over the iterations.
fn normalised(density: Density) -> Density {
    let scale = 1.0 / density.iter().sum::<f64>();
    // Masses this small change nothing, and their products would be slow subnormal numbers.
    density.map(|mass| if mass < 1e-100 { 0.0 } else { mass * scale })
}
