//! Patterns of zero blocks with a good threshold and no low-weight codewords, by simulated
//! annealing.
//!
//! The best thresholds belong to patterns with very unequal row weights, whose low-weight columns
//! share a few rows. Those have low-weight codewords under any shifts, and even without them ten
//! times the errors of a balanced pattern. So the row weights are balanced first, and then the
//! surrogate FER is minimised. Only a simulation can tell how much its floor matters, and whether
//! heavy columns pay at this length, so the runs differ in both.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_analyze::pairwise_error_probability;
use rayon::prelude::*;

use crate::context::{Context, Meter};
use crate::error::{Result, refuse};
use crate::journal::Step;
use crate::minors::forced_codewords;
use crate::progress::Phase;
use crate::protograph::Protograph;
use crate::random::{Purpose, Random};
use crate::{Search, surrogate};

/// The factors on the union bound of the codewords.
const SAFETY_FACTORS: [f64; 2] = [1e1, 1e3];
/// The limits on a column's weight that each factor is run with, from the demanded one down to 4.
const LIMITS: usize = 4;
const RUNS: usize = LIMITS * SAFETY_FACTORS.len();
/// In dB, for each 1 by which a codeword's weight is below the demanded distance.
const PENALTY: f64 = 0.05;
const STEPS_PER_BLOCK: usize = 40;
const MAX_STEPS: usize = 8000;
/// The first temperature in dB, times the columns of the base.
const TEMPERATURE: f64 = 0.2;

/// For each threshold, the least loss and its pattern. Both numbers are held as their bits.
type Found = BTreeMap<u64, (u64, Protograph)>;

/// The patterns for the candidates, or none if the search is stopped.
pub(crate) fn pool(search: &Search, context: &Context) -> Result<Vec<Protograph>> {
    let start = &search.start;
    let steps = (STEPS_PER_BLOCK * start.rows() * start.columns()).min(MAX_STEPS);
    let meter = context.begin(Phase::Zeros, (RUNS * steps) as u64);
    let runs = (0..RUNS).into_par_iter().map(|run| {
        meter.recall(Step::Zeros { run }, steps as u64, || anneal(search, run, steps, &meter))
    });
    let pool = best_of(runs.collect());
    if pool.is_empty() && !context.is_stopped() {
        let cause = format!(
            "found no pattern of zeros with columns of weight 2 to {}, of which at most {} have \
             weight 2 and those on no common cycle; give the base more rows, or keep its zeros",
            search.max_column_weight,
            search.max_weight_2.min(start.rows() - 1),
        );
        return refuse("vary", cause);
    }
    Ok(pool)
}

/// Each run's best pattern, or its next best where an earlier run has the same threshold.
fn best_of(runs: Vec<Found>) -> Vec<Protograph> {
    let mut taken = BTreeSet::new();
    let best = |run: Found| {
        let new = run.into_iter().filter(|(sigma, _)| !taken.contains(sigma));
        let (sigma, (_, pattern)) =
            new.min_by(|(_, a), (_, b)| f64::from_bits(a.0).total_cmp(&f64::from_bits(b.0)))?;
        taken.insert(sigma);
        Some(pattern)
    };
    runs.into_iter().filter_map(best).collect()
}

/// The patterns met that have no faults, and the best balance of row weights.
fn anneal(search: &Search, run: usize, steps: usize, meter: &Meter) -> Found {
    let mut random = Random::new(search.seed, Purpose::Protographs, run);
    let (safety, max_weight) = (SAFETY_FACTORS[run / LIMITS], weight_limit(search, run % LIMITS));
    let full = Protograph::of(&search.start).filled(usize::from(search.vary.shifts));
    let (mut pattern, mut loss) = (Protograph::of(&search.start), f64::INFINITY);
    let mut faults = (usize::MAX, usize::MAX);
    let mut found = Found::new();
    for step in (0..steps).take_while(|_| meter.goes_on()) {
        meter.advance(1);
        let next = pattern.neighbour(&full, &mut random);
        let next_faults = (next.faults(search.max_weight_2, max_weight), next.imbalance());
        if next_faults > faults || next == pattern && step > 0 {
            continue;
        }
        let cooled = (steps - step) as f64 / (steps * search.start.columns()) as f64;
        let tolerance = random.tolerance(TEMPERATURE * cooled);
        if next_faults < faults {
            (loss, found) = (f64::INFINITY, Found::new());
        }
        let allowed = loss + tolerance;
        // Codewords only add to the loss, and most steps fail without them.
        let sigma = next.threshold();
        if loss_of(search, sigma, &BTreeMap::new(), safety) > allowed {
            continue;
        }
        let next_loss = loss_of(search, sigma, &forced_codewords(&next.0), safety);
        if next_faults.0 == 0
            && found.get(&sigma.to_bits()).is_none_or(|old| next_loss < f64::from_bits(old.0))
        {
            found.insert(sigma.to_bits(), (next_loss.to_bits(), next.clone()));
        }
        if next_loss <= allowed {
            (pattern, loss, faults) = (next, next_loss, next_faults);
        }
    }
    found
}

/// The demanded limit at level 0, and then even steps down to 4 from the heaviest that fits the base.
fn weight_limit(search: &Search, level: usize) -> usize {
    let most = search.max_column_weight;
    if level == 0 || most <= 4 {
        return most;
    }
    let above_4 = most.min(search.start.rows()).saturating_sub(4);
    4 + above_4 * (LIMITS - 1 - level) / (LIMITS - 1)
}

/// The surrogate for a pattern with the threshold `sigma` and these codewords, converted to dB by
/// the waterfall's slope.
fn loss_of(search: &Search, sigma: f64, words: &BTreeMap<u64, u64>, safety: f64) -> f64 {
    let start = &search.start;
    let noise = surrogate::sigma(search.ebn0.db(), search.least_rate());
    let pairwise = |weight: u64| pairwise_error_probability(weight as usize, noise);
    let floor: f64 = words.iter().map(|(&weight, &sets)| sets as f64 * pairwise(weight)).sum();
    let floor = safety * floor * (start.lift * start.order()) as f64;
    let threshold = search.ebn0.db() + 20.0 * libm::log10(noise / sigma);
    let lightest = words.keys().next().map_or(usize::MAX, |&weight| weight as usize);
    let missing = search.min_distance.saturating_sub(lightest) as f64;
    surrogate::log_fer(search, threshold, floor) / surrogate::slope(search) + PENALTY * missing
}
