//! Whether a protograph decodes within a decoder's limit on iterations.
//!
//! The protographs with the best thresholds need hundreds of iterations near them. This follows the
//! reciprocal channel approximation for the iterations that there are, fast enough for a search to
//! try ten thousand protographs in a second.

use std::f64::consts::PI;

use super::evolution::Model;
use super::reciprocal::Reciprocal;
use super::structure::census;
use crate::columns::Role;

/// Decoding has succeeded when fewer bits than this are expected to be wrong.
const WRONG_BITS: f64 = 0.1;
/// It has stalled when two iterations leave this share of them.
const STALL: f64 = 0.9995;

/// Tells whether protographs of one size decode within a limit on iterations, by the reciprocal
/// channel approximation.
#[derive(Clone, Debug)]
pub struct LimitedEvolution {
    /// For each column, the roles of its bits with their shares.
    roles: Vec<Vec<(Role, f64)>>,
    bits_per_column: f64,
    iterations: usize,
}

impl LimitedEvolution {
    /// `columns` tells of some bits of each column how often each is sent, or `None` if it is
    /// shortened. A column stands for `bits_per_column` bits.
    pub fn new(columns: &[&[Option<u32>]], bits_per_column: usize, iterations: usize) -> Self {
        let role = |copies: &Option<u32>| match *copies {
            None => Role::Shortened,
            Some(0) => Role::Punctured,
            Some(copies) => Role::Sent(copies),
        };
        let shares = |bits: &&[Option<u32>]| {
            let counts = census(&Vec::from_iter(bits.iter().map(role))).into_iter();
            counts.map(|(role, count)| (role, count as f64 / bits.len() as f64)).collect()
        };
        let roles = columns.iter().map(shares).collect();
        Self { roles, bits_per_column: bits_per_column as f64, iterations }
    }

    /// Whether flooding corrects the noise `sigma`, given the number of edges in each block.
    /// Columns of weight 1 are parity, and may stay wrong. Columns beyond those of [`Self::new`]
    /// are ignored.
    pub fn succeeds(&self, edges: &[Vec<usize>], sigma: f64) -> bool {
        let (model, mut weights) = (Reciprocal::shared(), vec![0; self.roles.len()]);
        let mut blocks = Vec::new();
        for (row, counts) in edges.iter().enumerate() {
            for (column, &count) in (0..weights.len()).zip(counts).filter(|&(_, &count)| count > 0)
            {
                blocks.push((row, column, count as f64));
                weights[column] += count;
            }
        }
        let channel: Vec<f64> = self.roles.iter().map(|roles| energy(roles, sigma)).collect();
        let (mut at_variables, mut at_checks) = (channel.clone(), vec![0.0; edges.len()]);
        let (mut messages, mut before) = (vec![0.0; blocks.len()], f64::INFINITY);
        for iteration in 1..=self.iterations {
            at_checks.fill(0.0);
            for (message, &(row, column, count)) in messages.iter_mut().zip(&blocks) {
                *message = model.reciprocal(at_variables[column] - *message);
                at_checks[row] += count * *message;
            }
            at_variables.copy_from_slice(&channel);
            for (message, &(row, column, count)) in messages.iter_mut().zip(&blocks) {
                *message = model.reciprocal(at_checks[row] - *message);
                at_variables[column] += count * *message;
            }
            if (self.iterations - iteration) % 2 == 1 {
                continue;
            }
            let counted = at_variables.iter().zip(&weights).filter(|&(_, &weight)| weight != 1);
            let wrong: f64 = counted.map(|(&sum, _)| model.reciprocal(sum).min(1.0) / PI).sum();
            if wrong * self.bits_per_column < WRONG_BITS {
                return true;
            } else if wrong > STALL * before && iteration > 7 {
                return false;
            }
            before = wrong;
        }
        false
    }
}

fn energy(roles: &[(Role, f64)], sigma: f64) -> f64 {
    let model = Reciprocal::shared();
    if let [(role, _)] = roles {
        return model.channel(*role, sigma);
    }
    let energies: Vec<f64> = roles.iter().map(|&(role, _)| model.channel(role, sigma)).collect();
    let shares: Vec<(usize, f64)> = roles.iter().map(|&(_, share)| share).enumerate().collect();
    model.mix(&shares, &energies)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn threshold(edges: &[Vec<usize>], sent: &[u32], iterations: usize) -> f64 {
        let bits: Vec<[Option<u32>; 1]> = sent.iter().map(|&copies| [Some(copies)]).collect();
        let columns: Vec<&[Option<u32>]> = bits.iter().map(|bit| &bit[..]).collect();
        let evolution = LimitedEvolution::new(&columns, 1000, iterations);
        let sigmas = (500..1200).map(|step| f64::from(step) / 1000.0);
        sigmas.take_while(|&sigma| evolution.succeeds(edges, sigma)).last().unwrap()
    }

    #[test]
    fn many_iterations_give_the_published_thresholds_and_few_cost_ar4ja_its_lead() {
        let regular = [vec![3, 3]];
        let ar4ja = [vec![1, 2, 0, 0, 0], vec![0, 3, 1, 1, 1], vec![0, 1, 2, 2, 1]];
        let both = |iterations| {
            (
                threshold(&regular, &[1, 1], iterations),
                threshold(&ar4ja, &[1, 0, 1, 1, 1], iterations),
            )
        };
        // 1.10 dB and 0.628 dB.
        let (plain, punctured) = both(2000);
        assert!((plain - 0.881).abs() < 0.005 && (punctured - 0.930).abs() < 0.005);
        let (plain, punctured) = both(10);
        assert!(punctured < plain && plain < 0.85, "{punctured} {plain}");
    }
}
