//! A design's error floor: a quick proxy from its trapping sets, and the estimate of `deep`.
//!
//! The proxy is a union bound: the sum over the sets found of Q(sqrt(distance) / sigma), times
//! their cyclic shifts, times [`PER_CHECK`] for each of their first unsatisfied checks.

use ldpc_splice_analyze::trapping::SetSearch;
use ldpc_splice_analyze::{Budget, LightCodewords, low_weight_codewords};
use ldpc_splice_base::{Cancelled, Silent};
use ldpc_splice_deep::{self as deep, Curve, Deep};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::Shard;

use crate::context::{Context, Meter};
use crate::error::{Error, Result};
use crate::journal::Step;
use crate::progress::Phase;
use crate::{Design, Search, surrogate};

/// The parts of the default budgets that the proxy spends on codewords and on trapping sets.
const CODEWORD_BUDGET: f64 = 0.03;
const SET_BUDGET: f64 = 0.25;
/// The worst sets whose neighbours the proxy tries, and the sets that it keeps.
const EXPLORED: usize = 20;
const REPORTED: usize = 48;
/// The trapping-set search halves the LLRs around a set without counting how unlikely that is.
/// Against `deep` on codes like 5G NR's, this overstates a set eight times for each of its first
/// unsatisfied checks.
const PER_CHECK: f64 = 0.125;
const MOST_CHECKS: u32 = 3;

/// The low-weight codewords that this part of the default budget finds.
pub(crate) fn seek_codewords(code: &Code, budget: f64) -> LightCodewords {
    let budget = Budget::times(budget).unwrap_or_default();
    Silent::complete(|observer| low_weight_codewords(code, 1, budget, observer))
}

/// A rough floor, and the sets that cause it.
#[derive(Clone, Debug, Default)]
pub(crate) struct FloorProxy {
    /// The union bound.
    pub(crate) fer: f64,
    /// The columns of the worst sets, each with what all its shifts add to the bound.
    pub(crate) sets: Vec<(Vec<u32>, f64)>,
}

impl FloorProxy {
    /// The proxy of a design, from a new search and from the `known` sets. There is none if the
    /// search is stopped. With a finite `worst` there is also none if the codewords alone exceed
    /// it, or miss the demanded distance.
    pub(crate) fn at(
        search: &Search,
        design: &Design,
        known: Vec<Vec<u32>>,
        worst: f64,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let (code, simulation) = (design.code()?, search.simulation(design)?);
        let sigma = surrogate::sigma(search.floor_db(), simulation.rate());
        let step =
            Step::FloorProxy { design, known: &known, worst, numerics: simulation.numerics() };
        let found = meter.recall(step, 0, || {
            let words = seek_codewords(&code, CODEWORD_BUDGET);
            if worst.is_finite()
                && (words.weight() < search.min_distance || words.floor(sigma).fer > worst)
            {
                return None;
            }
            let set_search = SetSearch::new(
                &code,
                simulation.plan()?,
                simulation.counted_mask(),
                Budget::times(SET_BUDGET)?,
            );
            let proxy = of_search(&set_search, known.clone(), sigma, meter).ok()?;
            let sets = proxy.sets.into_iter().map(|(bits, fer)| (bits, fer.to_bits()));
            Some((proxy.fer.to_bits(), sets.collect::<Vec<_>>()))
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

fn of_search(
    set_search: &SetSearch,
    known: Vec<Vec<u32>>,
    sigma: f64,
    meter: &Meter,
) -> std::result::Result<FloorProxy, Cancelled> {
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
    Ok(FloorProxy { fer, sets })
}

/// The most bits that one set shares with any shift of another.
fn shared(one: &[u32], other: &[u32], lift: u32) -> usize {
    let pairs = one.iter().flat_map(|a| other.iter().map(move |b| (a, b)));
    let in_one_block = pairs.filter(|(a, b)| *a / lift == *b / lift);
    let mut shifts: Vec<u32> = in_one_block.map(|(a, b)| (a + lift - b) % lift).collect();
    shifts.sort_unstable();
    shifts.chunk_by(u32::eq).map(<[u32]>::len).max().unwrap_or(0)
}

/// The curve of `deep` at the demand's one point, on the noise of this seed. It is unfinished if
/// there is no demand or the search is stopped. If it is finished but has no estimate, the floor is
/// below [`deep::LOWEST_FER`], which meets any demand.
pub(crate) fn estimate(
    search: &Search,
    design: &Design,
    seed: u64,
    store: &mut deep::Store,
    context: &Context,
) -> Result<Curve> {
    let Some(demand) = search.floor else { return Ok(Curve::default()) };
    let (simulation, meter) = (search.simulation(design)?, context.begin(Phase::Floor, 0));
    let deep =
        Deep::new(&simulation, seed, &[demand.ebn0], demand.effort).map_err(Error::stored)?;
    loop {
        match deep.estimate(store, &meter) {
            Err(deep::Error::Cancelled(_)) => return Ok(Curve::default()),
            Err(error @ deep::Error::Store(_)) => {
                context.warn_of_storing(&error);
                *store = deep::Store::in_memory(Shard::WHOLE);
            }
            curve => return curve.map_err(Error::stored),
        }
    }
}
