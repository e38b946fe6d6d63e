//! Orders of the columns from decoding impulses (Berrou; Hu, Fossorier and Eleftheriou).
//!
//! The zero word is received with a few bits forced to one, so the nearest codeword is a low-weight one
//! through those bits. The decoder seldom reaches it, but its ones tend to have the lowest posteriors.
//! Only that order is wanted, so this is a bare layered min-sum that never stops early.

use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_matrix::TannerGraph;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The largest message, where a received zero has an LLR of about 1.
const CLIP: f32 = 1e6;
/// Outweighs the messages that any column gets.
const FORCED: f32 = 1e14;
const SCALE: f32 = 0.9;

/// Sorts `columns` (the others are known zeros) from the most likely one down; returns the steps taken.
pub(super) fn sort_by_posterior(
    graph: &TannerGraph,
    columns: &mut [u32],
    rng: &mut Xoshiro256PlusPlus,
    observer: &dyn Observer,
) -> Result<usize, Cancelled> {
    let mut posteriors = vec![FORCED; graph.n()];
    for &column in columns.iter() {
        // The noise breaks ties, and leads equal impulses to different words.
        posteriors[column as usize] = 0.5 + rng.random::<f32>();
    }
    // Each one of a codeword shares every check with another, so the impulses lie along a walk.
    let mut next = pick(columns, rng);
    for _ in 0..rng.random_range(1..=6u32) {
        let Some(column) = next else { break };
        if posteriors[column] < FORCED {
            posteriors[column] = -FORCED;
        }
        next = pick(graph.checks_of(column), rng).and_then(|c| pick(graph.variables_of(c), rng));
    }

    let iterations = rng.random_range(8..=24u32) as usize;
    let edges: usize = (0..graph.m()).map(|check| graph.variables_of(check).len()).sum();
    let mut messages = vec![0.0; edges];
    for _ in 0..iterations {
        if observer.is_cancelled() {
            return Err(Cancelled);
        }
        let mut start = 0;
        for variables in (0..graph.m()).map(|check| graph.variables_of(check)) {
            update(variables, &mut messages[start..][..variables.len()], &mut posteriors);
            start += variables.len();
        }
    }
    columns.sort_by(|&a, &b| posteriors[a as usize].total_cmp(&posteriors[b as usize]));
    Ok(iterations * (3 * edges + graph.m()) + 50 * columns.len())
}

fn pick(nodes: &[u32], rng: &mut Xoshiro256PlusPlus) -> Option<usize> {
    (!nodes.is_empty()).then(|| nodes[rng.random_range(0..nodes.len() as u32) as usize] as usize)
}

fn update(variables: &[u32], messages: &mut [f32], posteriors: &mut [f32]) {
    // Magnitudes are compared by their bits, which needs no branch.
    const SIGN: u32 = 1 << 31;
    let (mut least, mut second, mut signs) = (CLIP.to_bits(), CLIP.to_bits(), 0);
    for (&variable, message) in variables.iter().zip(messages.iter_mut()) {
        *message = posteriors[variable as usize] - *message;
        let magnitude = message.to_bits() & !SIGN;
        second = second.min(least.max(magnitude));
        least = least.min(magnitude);
        signs ^= message.to_bits();
    }
    for (&variable, message) in variables.iter().zip(messages) {
        let input = message.to_bits();
        let magnitude = if input & !SIGN == least { second } else { least };
        *message = SCALE * f32::from_bits(magnitude | (signs ^ input) & SIGN);
        posteriors[variable as usize] = f32::from_bits(input) + *message;
    }
}
