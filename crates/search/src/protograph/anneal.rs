//! Protographs for the candidates, by simulated annealing.
//!
//! The loss in dB is the threshold under the decoder's limit on iterations, plus prices for what a
//! threshold does not see: edges, which close short cycles, and low-weight codewords. Only a
//! simulation can tell how many such codewords a good lift avoids, so the runs differ in the number
//! that they tolerate.

use ldpc_splice_analyze::{LimitedEvolution, pairwise_error_probability};
use ldpc_splice_decode::Schedule;
use rayon::prelude::*;

use super::spectrum::log_codewords;
use super::{Core, Protograph, Shape};
use crate::context::{Context, Meter};
use crate::error::{Result, refuse};
use crate::journal::Step;
use crate::progress::Phase;
use crate::random::{Purpose, Random};
use crate::{Design, Search, surrogate};

/// ln of the low-weight codewords, up to cyclic shifts, that a random lift may have at no price.
/// Good shifts avoid some fifty.
const TOLERATED_WORDS: [f64; 3] = [3.0, 4.0, 5.0];
/// In dB, for one edge on each bit sent, at 2048 bits sent.
const EDGE_PRICE: f64 = 0.08;
/// In dB, for each factor of e in the codewords beyond those tolerated.
const CODEWORDS_PRICE: f64 = 0.02;
/// In dB, for each 1 by which a codeword that the minors force is too low in weight.
const FORCED_PRICE: f64 = 0.01;
/// In dB, for each redundant row, which would raise k.
const REDUNDANCY_PRICE: f64 = 0.1;
/// No shift removes a forced codeword, and its ones in the outer rows can cancel. So it needs this
/// many times the weight of other codewords.
const FORCED_MARGIN: f64 = 1.2;
/// The floor that is wanted where none is demanded.
const DEFAULT_FLOOR: f64 = 1e-5;
/// The first temperature, and the precision of a threshold, in dB.
const TEMPERATURE: f64 = 0.01;
const PRECISION: f64 = 0.0005;
/// The range of thresholds, in dB.
const THRESHOLDS: (f64, f64) = (-2.0, 20.0);
/// More iterations than these hardly move a threshold, and fewer reach no punctured column.
const ITERATIONS: (usize, usize) = (5, 200);

/// A design for each distinct protograph found, with shifts that are yet to be chosen.
pub(crate) fn pool(search: &Search, context: &Context) -> Result<Vec<Design>> {
    let shapes = Shape::all(search.min_k, search.start.sent(), search.order)?;
    let mut origins: Vec<Design> = shapes.into_iter().map(Shape::design).collect();
    // A placeholder start has one of those shapes. Any other start is the only origin, and
    // competes.
    let own = of_start(search).filter(|own| !origins.contains(own));
    origins = own.clone().map_or(origins, |own| vec![own]);
    let runs: Vec<_> = origins
        .iter()
        .flat_map(|origin| TOLERATED_WORDS.map(|tolerated| (origin, tolerated)))
        .collect();
    let meter = context.begin(Phase::Protographs, runs.len() as u64 * search.steps as u64);
    let found = runs.par_iter().enumerate().map(|(run, &(origin, tolerated))| {
        let step = Step::Protograph { run, steps: search.steps };
        let work = || anneal(search, origin, run, tolerated, &meter);
        let found = meter.recall(step, search.steps as u64, work)?;
        Some(found.design(origin.lift, origin.order(), origin.rate_matching.clone()))
    });
    let mut pool = Vec::from_iter(own);
    for design in found.collect::<Vec<_>>().into_iter().flatten() {
        pool.extend((!pool.contains(&design)).then_some(design));
    }
    if pool.is_empty() && !context.is_stopped() {
        let most = search.max_column_weight;
        let cause = format!(
            "found no protograph that decodes with columns of weight up to {most}; allow more, or \
             give more `steps`"
        );
        return refuse("max_column_weight", cause);
    }
    Ok(pool)
}

/// The start's protograph as a splice of the search's order, if it has the k and divides so.
fn of_start(search: &Search) -> Option<Design> {
    let (start, order) = (&search.start, search.order);
    let bits = start.order() * start.lift;
    let fits = bits.is_multiple_of(order) && bits >= 4 * order && start.design_k() == search.min_k;
    fits.then(|| Protograph::of(start).design(bits / order, order, start.rate_matching.clone()))
}

/// The protograph of least loss among those met that have no faults.
fn anneal(
    search: &Search,
    origin: &Design,
    run: usize,
    tolerated: f64,
    meter: &Meter,
) -> Option<Protograph> {
    let mut random = Random::new(search.seed, Purpose::Protographs, run);
    let (mut now, loss_of) = (Protograph::of(origin), Loss::new(search, origin));
    let core = Core::of(&now);
    let (mut faults, mut loss) = (usize::MAX, f64::INFINITY);
    let mut best = (f64::INFINITY, None);
    for step in (0..search.steps).take_while(|_| !core.inner.is_empty() && meter.goes_on()) {
        meter.advance(1);
        let Some(next) = core.neighbour(&now, &mut random) else { continue };
        let next_faults = core.faults(&next, search.max_column_weight);
        let cooled = 1.0 - step as f64 / search.steps as f64;
        let allowed = match next_faults.cmp(&faults) {
            std::cmp::Ordering::Greater => continue,
            std::cmp::Ordering::Equal => loss + random.tolerance(TEMPERATURE * cooled * cooled),
            std::cmp::Ordering::Less => f64::INFINITY,
        };
        // Codewords only add to the loss, and most steps fail without them.
        let mut price = loss_of.price_of_edges(&next);
        if allowed.is_finite() && !loss_of.succeeds(&next, allowed - price) {
            continue;
        }
        let redundant = next.redundant_rows();
        price +=
            REDUNDANCY_PRICE * redundant as f64 + loss_of.price_of_words(&next, &core, tolerated);
        let next_loss = loss_of.threshold(&next, allowed - price) + price;
        if next_loss <= allowed {
            if next_faults + redundant == 0 && next_loss < best.0 {
                best = (next_loss, Some(next.clone()));
            }
            (now, loss, faults) = (next, next_loss, next_faults);
        }
    }
    best.1
}

/// The loss of protographs that have the size and the rate matching of one design.
pub(crate) struct Loss {
    evolution: LimitedEvolution,
    copies: Vec<f64>,
    bits: f64,
    sent: f64,
    rate: f64,
    /// The least weight sent at which a codeword adds too little to the floor to matter.
    weight: f64,
}

impl Loss {
    pub(crate) fn new(search: &Search, like: &Design) -> Self {
        let (bits, rate) = (like.order() * like.lift, search.least_rate());
        let columns: Vec<_> = (0..like.columns()).map(|j| like.rate_matching.column(j)).collect();
        // A layered iteration does the work of about two of flooding.
        let speed = if search.decoder.schedule == Schedule::Flooding { 1 } else { 2 };
        let iterations =
            (search.decoder.iterations as usize * speed).clamp(ITERATIONS.0, ITERATIONS.1);
        let (sigma, fer) = match search.floor {
            Some(floor) => (surrogate::sigma(floor.ebn0.db(), rate), floor.fer),
            None => (surrogate::sigma(search.ebn0.db(), rate), DEFAULT_FLOOR),
        };
        let most = fer / (surrogate::FAILURES_PER_CODEWORD * bits as f64);
        let harmful =
            (1..like.sent() / 16).take_while(|&w| pairwise_error_probability(w, sigma) > most);
        Self {
            evolution: LimitedEvolution::new(&columns, bits, iterations),
            copies: (0..like.columns()).map(|j| like.rate_matching.mean(j)).collect(),
            bits: bits as f64,
            sent: like.sent() as f64,
            rate,
            weight: search.min_distance.max(harmful.count() + 1) as f64,
        }
    }

    /// In dB: the threshold, and the price of the edges.
    pub(crate) fn waterfall(&self, protograph: &Protograph) -> f64 {
        self.threshold(protograph, f64::INFINITY) + self.price_of_edges(protograph)
    }

    fn succeeds(&self, protograph: &Protograph, db: f64) -> bool {
        let sigma = surrogate::sigma(db.clamp(THRESHOLDS.0, THRESHOLDS.1), self.rate);
        self.evolution.succeeds(&protograph.0, sigma)
    }

    /// In dB, or infinite if it lies above `most`.
    fn threshold(&self, protograph: &Protograph, most: f64) -> f64 {
        let (mut high, mut step) = (most.min(THRESHOLDS.1), 8.0 * PRECISION);
        if most.is_nan() || !self.succeeds(protograph, high) {
            return f64::INFINITY;
        }
        while high > THRESHOLDS.0 && self.succeeds(protograph, high - step) {
            (high, step) = (high - step, 2.0 * step);
        }
        while step > PRECISION {
            step /= 2.0;
            high -= if self.succeeds(protograph, high - step) { step } else { 0.0 };
        }
        high
    }

    fn price_of_edges(&self, protograph: &Protograph) -> f64 {
        let edges_per_bit = protograph.edges() as f64 * self.bits / self.sent;
        EDGE_PRICE * edges_per_bit * (2048.0 / self.sent).sqrt()
    }

    fn price_of_words(&self, protograph: &Protograph, core: &Core, tolerated: f64) -> f64 {
        let words = log_codewords(protograph, &self.copies, self.bits, self.weight);
        let excess =
            if words.is_finite() { words - libm::log(self.bits) - tolerated } else { 50.0 };
        let forced = core.lightest_forced(protograph, &self.copies) as f64;
        CODEWORDS_PRICE * excess.max(0.0)
            + FORCED_PRICE * (FORCED_MARGIN * self.weight - forced).max(0.0)
    }
}
