//! The low-weight codewords of a random lift of a protograph, counted in the Bethe approximation.
//!
//! Give each one that is sent the factor z. The sum over all codewords is then a partition function,
//! and belief propagation on the protograph has a fixed point for it at each weight. That point is
//! unstable, so z is set anew in each iteration to keep the weight.

use super::Protograph;

const ITERATIONS: usize = 40;
/// No message may say that a one is likelier than this, as odds.
const MOST: f64 = 0.9;

/// The natural logarithm of the mean number of codewords that send `weight` ones, but for a factor
/// that grows slowly. Each column stands for `bits` bits, which are sent `copies` times.
pub(super) fn log_codewords(
    protograph: &Protograph,
    copies: &[f64],
    bits: f64,
    weight: f64,
) -> f64 {
    let mut edges = Vec::new();
    for (row, counts) in protograph.0.iter().enumerate() {
        let ends = counts.iter().enumerate().flat_map(|(j, &count)| std::iter::repeat_n(j, count));
        edges.extend(ends.map(|column| (row, column)));
    }
    let bias = |odds: f64| (1.0 - odds) / (1.0 + odds);
    let (mut from_checks, mut to_checks) = (vec![0.1; edges.len()], vec![0.0; edges.len()]);
    let (mut odds, mut biases) = (vec![0.0; copies.len()], vec![0.0; protograph.0.len()]);
    let mut factor = 0.4;
    let priced = |factor: f64, copies: f64| match copies {
        0.0 => 1.0,
        1.0 => factor,
        _ => libm::pow(factor, copies),
    };
    for iteration in 1..=ITERATIONS {
        odds.fill(1.0);
        edges.iter().zip(&from_checks).for_each(|(&(_, column), from)| odds[column] *= from);
        let sent = odds.iter().zip(copies).map(|(&odds, &copies)| {
            let odds = odds * priced(factor, copies);
            copies * odds / (1.0 + odds)
        });
        factor *= libm::pow(weight / bits / sent.sum::<f64>(), 0.7);
        odds.iter_mut().zip(copies).for_each(|(odds, &copies)| *odds *= priced(factor, copies));
        biases.fill(1.0);
        for ((&(row, column), from), to) in edges.iter().zip(&from_checks).zip(&mut to_checks) {
            *to = (odds[column] / from).min(MOST);
            biases[row] *= bias(*to);
        }
        if iteration < ITERATIONS {
            for ((&(row, _), from), &to) in edges.iter().zip(&mut from_checks).zip(&to_checks) {
                // The mean with the last message keeps it from swinging.
                *from = (*from * bias(biases[row] / bias(to)).max(1e-12)).sqrt();
            }
        }
    }
    let of_edge = |(to, from): (&f64, &f64)| libm::log1p(*to) - libm::log1p(to * from);
    let free_energy = odds.iter().map(|&odds| libm::log1p(odds)).sum::<f64>()
        + biases.iter().map(|bias| libm::log((1.0 + bias) / 2.0)).sum::<f64>()
        + to_checks.iter().zip(&from_checks).map(of_edge).sum::<f64>();
    bits * free_energy - weight * libm::log(factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_passes_one_at_gallagers_relative_distance() {
        // Gallager (1963) gives 0.0227 for the (3, 6) ensemble, and 0.0627 for (4, 8).
        for (weight, distance) in [(3, 0.0227), (4, 0.0627)] {
            let regular = Protograph(vec![vec![weight; 2]]);
            let count = |share: f64| log_codewords(&regular, &[1.0; 2], 500.0, share * 1000.0);
            assert!(count(0.98 * distance) < 0.0 && count(1.02 * distance) > 0.0, "{weight}");
        }
    }
}
