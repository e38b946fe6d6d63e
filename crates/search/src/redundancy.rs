//! Candidates with many redundant rows, by simulated annealing from the start.
//!
//! Each redundant row raises k, and so lowers the noise at a given Eb/N0, while the threshold's
//! sigma stays. The same structure causes short cycles and low-weight codewords. The merit in dB is
//! 10 log10(k) - price x ln(short cycles + n). Each candidate draws its own price, so that together
//! they cover the trade-off.

use ldpc_splice_analyze::{Budget, cycle_spectrum};
use ldpc_splice_base::Silent;

use crate::candidate::is_connected;
use crate::context::Meter;
use crate::error::Result;
use crate::random::Random;
use crate::{Design, Search, Vary};

const STEPS: usize = 400;
/// The first temperature, in dB.
const TEMPERATURE: f64 = 0.01;
/// The range of the price, in dB for a factor of e in the cycles.
const PRICES: (f64, f64) = (0.03, 0.3);
/// In dB, for each 2 by which a cycle is shorter than the demanded girth.
const PENALTY: f64 = 1.0;

pub(crate) fn anneal(
    search: &Search,
    design: &mut Design,
    random: &mut Random,
    meter: &Meter,
) -> Result<()> {
    let price = PRICES.0 * libm::pow(PRICES.1 / PRICES.0, random.fraction());
    let mut now = (design.clone(), merit(search, design, price)?);
    let mut best = now.1;
    for step in (0..STEPS).take_while(|_| meter.goes_on()) {
        let mut next = now.0.clone();
        mutate(search.vary, &mut next, random)?;
        let allowed = now.1 - random.tolerance(TEMPERATURE * (STEPS - step) as f64 / STEPS as f64);
        if next == now.0 {
            continue;
        }
        let merit = merit(search, &next, price)?;
        if merit > best {
            (*design, best) = (next.clone(), merit);
        }
        if merit >= allowed {
            now = (next, merit);
        }
    }
    Ok(())
}

/// The gain in dB that k brings, less the price of the shortest cycles and of unmet demands.
fn merit(search: &Search, design: &Design, price: f64) -> Result<f64> {
    let matrix = design.matrix()?;
    if !is_connected(&matrix) {
        return Ok(f64::NEG_INFINITY);
    }
    let cycles = cycle_spectrum(&matrix, search.min_girth.max(8), Budget::default(), &Silent);
    let cycles = cycles.unwrap_or_default().counts;
    let mut merit = -price * libm::log(cycles.values().sum::<u64>() as f64 + matrix.n() as f64);
    for (length, &count) in cycles.range(..search.min_girth).filter(|&(_, &count)| count > 0) {
        let short = (search.min_girth - length).div_ceil(2) as f64;
        merit -= PENALTY * short + price * libm::log(count as f64);
    }
    let Ok(code) = design.code_of(matrix) else { return Ok(f64::NEG_INFINITY) };
    let gain = |k: usize| 10.0 * libm::log10(k as f64);
    Ok(merit + gain(code.k()) + 4.0 * (gain(code.k()) - gain(search.min_k)).min(0.0))
}

fn mutate(vary: Vary, design: &mut Design, random: &mut Random) -> Result<()> {
    let blocks = design.blocks();
    let Some(&(row, column)) = blocks.get(random.below(blocks.len())) else { return Ok(()) };
    let only_latin = !vary.labels && !vary.shifts;
    if vary.latin && (only_latin || random.below(16) == 0) {
        design.draw_square(random)?;
    } else if vary.shifts && (!vary.labels || random.below(4) == 0) {
        // A step of lift / p keeps the code that this one covers p times, and its redundant rows.
        let lift = design.lift;
        let prime = (2..=lift).find(|&factor| lift.is_multiple_of(factor)).unwrap_or(1);
        let step = lift / prime * (1 + random.below(prime - 1));
        design.shifts[row][column].iter_mut().for_each(|shift| *shift = (*shift + step) % lift);
    } else if vary.labels {
        let (other_row, other_column) = blocks[random.below(blocks.len())];
        let (own, other) = (design.labels[row][column], design.labels[other_row][other_column]);
        // Redundant rows go with few distinct labels, so most steps reuse one.
        match random.below(4) {
            0 => design.labels[row][column] = random.below(design.order()),
            1 => {
                (design.labels[row][column], design.labels[other_row][other_column]) = (other, own)
            }
            _ => design.labels[row][column] = other,
        }
    }
    Ok(())
}
