//! A design's error floor: a quick look at its trapping sets, and the estimate of `deep`.

use ldpc_splice_analyze::trapping::SetSearch;
use ldpc_splice_analyze::{Budget, light_codewords};
use ldpc_splice_base::Cancelled;
use ldpc_splice_deep::{self as deep, Deep, Effort, Estimate};
use ldpc_splice_simulate::{EbN0, Shard};

use crate::error::Result;
use crate::monitor::Meter;
use crate::{Design, Search, forecast};

/// The parts of the default budgets that a glance at the codewords and a look at all sets take.
const GLANCE: f64 = 0.03;
const LOOK: f64 = 0.25;
/// The worst sets, whose neighbours a look tries, and the sets that it reports.
const EXPLORED: usize = 20;
const REPORTED: usize = 48;
/// A survey weakens the bits around a set for free, and each unsatisfied check needs that. Held
/// against `deep` on codes like 5G NR's, each of the first few overstates a set eight times.
const PER_CHECK: f64 = 0.125;
const MOST_CHECKS: u32 = 3;

/// An estimate that is not settled keeps a demand that lies this many times above its whole interval.
/// The checks that it fails warn of far smaller errors.
const UNSETTLED_MARGIN: f64 = 1e4;

/// A frame error rate that the winner must not exceed, at an Eb/N0 in its floor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloorDemand {
    /// Where the floor matters.
    pub ebn0: EbN0,
    /// The most that the upper end of its 95% interval may be.
    pub fer: f64,
    /// The work of each estimate by [`Deep`].
    pub effort: Effort,
}

impl FloorDemand {
    /// A demand that is measured with the default effort.
    pub fn new(ebn0: EbN0, fer: f64) -> Self {
        Self { ebn0, fer, effort: Effort::default() }
    }

    /// Whether an estimate's whole interval keeps the demand. That of an estimate which is not settled
    /// must lie 10,000 times below it.
    pub fn is_met_by(&self, estimate: &Estimate) -> bool {
        let margin = if estimate.is_settled() { 1.0 } else { UNSETTLED_MARGIN };
        estimate.fer_high * margin <= self.fer
    }
}

/// What `deep` finds of a design's floor.
pub(crate) enum Floor {
    Estimated(Estimate),
    /// The error rate falls below [`deep::LOWEST_FER`] before the demand's Eb/N0, which meets any demand.
    BelowRange,
}

/// The harmful sets of a design, as far as a look finds them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Look {
    /// The sum over all sets of the chance that noise pushes one far enough. It is rough.
    pub(crate) fer: f64,
    /// The columns of the worst sets, each with what all its shifts add to that sum.
    pub(crate) sets: Vec<(Vec<u32>, f64)>,
}

impl Look {
    /// Looks at a design, and tries the `known` sets on it too. Gives nothing if the search is
    /// stopped, or if a glance shows a codeword that is too light or a floor above `worst`.
    pub(crate) fn at(
        search: &Search,
        design: &Design,
        known: Vec<Vec<u32>>,
        worst: f64,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let (code, simulation) = (design.code()?, search.simulation(design)?);
        let sigma = forecast::sigma(search.floor_db(), simulation.rate());
        let step = ("look", design, &known, worst.to_bits(), simulation.numerics());
        let found = meter.recall(step, 0, || {
            let budget = |part| Budget::times(part).unwrap_or_default();
            let words = light_codewords(&code, 1, budget(GLANCE));
            if worst.is_finite()
                && (words.weight() < search.min_distance || words.floor(sigma).fer > worst)
            {
                return None;
            }
            let set_search =
                SetSearch::new(&code, simulation.plan()?, simulation.counted_mask(), budget(LOOK));
            let look = catalogue(&set_search, known.clone(), sigma, meter).ok()?;
            let sets = look.sets.into_iter().map(|(bits, fer)| (bits, fer.to_bits()));
            Some((look.fer.to_bits(), sets.collect::<Vec<_>>()))
        });
        Ok(found.map(|(fer, sets)| Self {
            fer: f64::from_bits(fer),
            sets: sets.into_iter().map(|(bits, fer)| (bits, f64::from_bits(fer))).collect(),
        }))
    }

    pub(crate) fn supports(&self) -> Vec<Vec<u32>> {
        self.sets.iter().map(|(bits, _)| bits.clone()).collect()
    }
}

fn catalogue(
    set_search: &SetSearch,
    known: Vec<Vec<u32>>,
    sigma: f64,
    meter: &Meter,
) -> std::result::Result<Look, Cancelled> {
    let mut catalogue = set_search.begin(2.0 / (sigma * sigma), 1, meter)?;
    set_search.try_sets(&mut catalogue, known, meter)?;
    set_search.explore(&mut catalogue, EXPLORED, meter)?;
    let weighed = catalogue.sets.into_iter().map(|set| {
        let chance = 0.5 * libm::erfc((0.5 * set.distance).sqrt() / sigma);
        let shifts = set_search.graph.shifts(&set.bits).len() as f64;
        (set.bits, chance * shifts * libm::pow(PER_CHECK, set.checks.min(MOST_CHECKS).into()))
    });
    let mut weighed: Vec<_> = weighed.collect();
    weighed.sort_by(|a, b| b.1.total_cmp(&a.1));
    // Sets that share most of their bits fail on the same noise, so only the worst of them counts.
    let (lift, mut sets) = (set_search.graph.lift(), Vec::<(Vec<u32>, f64)>::new());
    for (bits, fer) in weighed {
        if sets.iter().all(|(worse, _)| 2 * shared(&bits, worse, lift) < bits.len()) {
            sets.push((bits, fer));
        }
    }
    let fer = sets.iter().map(|(_, fer)| fer).sum();
    sets.truncate(REPORTED);
    Ok(Look { fer, sets })
}

/// The most bits that one set shares with any shift of another.
fn shared(one: &[u32], other: &[u32], lift: u32) -> usize {
    let pairs = one.iter().flat_map(|a| other.iter().map(move |b| (a, b)));
    let in_one_block = pairs.filter(|(a, b)| *a / lift == *b / lift);
    let mut shifts: Vec<u32> = in_one_block.map(|(a, b)| (a + lift - b) % lift).collect();
    shifts.sort_unstable();
    shifts.chunk_by(u32::eq).map(<[u32]>::len).max().unwrap_or(0)
}

/// The floor of a design on the noise of this seed; none if the search is stopped.
pub(crate) fn estimate(
    search: &Search,
    (design, seed): (&Design, u64),
    store: &mut deep::Store,
    meter: &Meter,
) -> Result<Option<Floor>> {
    let Some(demand) = search.floor else { return Ok(None) };
    let simulation = search.simulation(design)?;
    let deep = Deep::new(&simulation, seed, &[demand.ebn0], demand.effort)
        .map_err(crate::Error::stored)?;
    loop {
        match deep.estimate(store, meter) {
            Ok(curve) => {
                let below_range = curve.is_finished.then_some(Floor::BelowRange);
                return Ok(curve
                    .estimates
                    .into_iter()
                    .next()
                    .map(Floor::Estimated)
                    .or(below_range));
            }
            Err(deep::Error::Cancelled(_)) => return Ok(None),
            Err(error @ deep::Error::Store(_)) => {
                meter.warn_of_storing(&error);
                *store = deep::Store::in_memory(Shard::WHOLE);
            }
            Err(error) => return Err(crate::Error::stored(error)),
        }
    }
}
