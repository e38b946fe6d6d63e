//! Trapping-set elimination: lowers a floor by moving the circulants that its worst sets need.
//!
//! A trapping set or a codeword exists because the shifts and labels around each of its cycles sum
//! to zero. Moving any edge of such a cycle removes the set with all its cyclic shifts. The edge
//! takes the untried place of least cycle cost, and keeps it if the floor proxy falls.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_deep as deep;
use ldpc_splice_matrix::TannerGraph;
use rayon::prelude::*;

use crate::candidate::Candidate;
use crate::context::{Context, Meter};
use crate::cycle_costs::{CycleCosts, Edge, is_forbidden};
use crate::descent::{open_places, place, put};
use crate::error::Result;
use crate::floor::{self, FloorProxy};
use crate::progress::Phase;
use crate::{Design, FloorDemand, Search};

/// An entrant is kept if its proxy is at most this many times the demand, since a finalist gets
/// more moves.
const WITHIN_REACH: f64 = 10.0;
/// Elimination is not tried where the proxy would have to fall by more than this factor.
const MAX_GAIN: f64 = 1000.0;
/// The best codes of successive halving that may be tried against the demand, and the estimates of
/// `deep` that each gets.
const FINALISTS: usize = 3;
const ESTIMATES: usize = 2;
/// If known sets cause less of a floor than this share, it is diffuse, and no move lowers it.
const MIN_SAMPLED_SHARE: f64 = 0.5;
/// The factor on an edge's priority each time that it is tried.
const PRIORITY_DECAY: f64 = 0.6;

/// Gives each entrant an equal share of half the moves. It keeps those that are then near the
/// demand, and at least the best quarter.
pub(crate) fn entrants(
    search: &Search,
    entrants: Vec<Candidate>,
    context: &Context,
) -> Result<Vec<Candidate>> {
    let Some(demand) = search.floor.filter(|_| !context.is_stopped()) else { return Ok(entrants) };
    let (count, moves) = (entrants.len(), search.moves / 2 / entrants.len());
    let meter = context.begin(Phase::Elimination, (count * moves) as u64);
    let improved = entrants.into_par_iter().map(|mut entrant| {
        eliminate(search, &mut entrant, Vec::new(), demand.fer, moves, &meter)?;
        Ok(entrant)
    });
    let mut improved = improved.collect::<Result<Vec<_>>>()?;
    if !context.is_stopped() {
        let mut floors: Vec<f64> = improved.iter().map(|entrant| entrant.proxy.fer).collect();
        floors.sort_by(f64::total_cmp);
        let limit = floors[(count - 1) / 4].max(demand.fer * WITHIN_REACH);
        improved.retain(|entrant| entrant.proxy.fer <= limit);
        context.reporter.eliminated(count, improved.len(), floors[0]);
    }
    Ok(improved)
}

/// Moves to the front the first code of the ranking that meets the demand after more elimination,
/// or else the one that comes nearest.
pub(crate) fn finalists(
    search: &Search,
    mut ranking: Vec<Candidate>,
    store: &mut deep::Store,
    context: &Context,
) -> Result<Vec<Candidate>> {
    let Some(demand) = search.floor else { return Ok(ranking) };
    let mut nearest = (f64::INFINITY, 0);
    for (rank, finalist) in ranking.iter_mut().enumerate().take(FINALISTS) {
        let floor = estimate_and_eliminate(search, demand, finalist, store, context)?;
        if floor < nearest.0 {
            nearest = (floor, rank);
        }
        if floor <= demand.fer || context.is_stopped() {
            break;
        }
    }
    ranking[..=nearest.1].rotate_right(1);
    Ok(ranking)
}

/// Alternates elimination with estimates by `deep`, whose heaviest sets join the next proxy. Keeps
/// the design whose interval has the lowest upper end, and returns that end.
fn estimate_and_eliminate(
    search: &Search,
    demand: FloorDemand,
    finalist: &mut Candidate,
    store: &mut deep::Store,
    context: &Context,
) -> Result<f64> {
    let (moves, mut margin) = (search.moves / 2 / ESTIMATES, 1f64);
    let (mut heavy, mut best) = (Vec::new(), (f64::INFINITY, finalist.design.clone()));
    for _ in 0..ESTIMATES {
        // The fresh seed will give another estimate, so aim a factor of 2 below the demand.
        let aim = demand.fer / (2.0 * margin);
        let meter = context.begin(Phase::Elimination, moves as u64);
        eliminate(search, finalist, heavy, aim, moves, &meter)?;
        drop(meter);
        let design = &finalist.design;
        let curve = floor::estimate(search, design, search.selection_seed(), store, context)?;
        let estimate = match curve.estimates.first() {
            Some(estimate) => estimate,
            None if curve.is_finished => return Ok(deep::LOWEST_FER),
            None => break,
        };
        context.reporter.estimated(design, estimate);
        let least = if demand.is_met_by(estimate) { 0.0 } else { demand.fer.next_up() };
        let limit = estimate.fer_high.max(least);
        if limit < best.0 {
            best = (limit, design.clone());
        }
        if limit <= demand.fer || estimate.drawn < MIN_SAMPLED_SHARE {
            break;
        }
        margin = margin.max(limit / finalist.proxy.fer);
        let sets = estimate.causes.iter().flat_map(|cause| &cause.heaviest);
        heavy = sets.map(|set| set.support.iter().map(|&bit| bit as u32).collect()).collect();
    }
    finalist.design = best.1;
    Ok(best.0)
}

/// Moves edges until the proxy is down to `aim`, or the moves are spent. `heavy` are known sets.
fn eliminate(
    search: &Search,
    candidate: &mut Candidate,
    mut heavy: Vec<Vec<u32>>,
    aim: f64,
    moves: usize,
    meter: &Meter,
) -> Result<()> {
    let Candidate { design, proxy, .. } = candidate;
    heavy.extend(proxy.supports());
    let Some(first) = FloorProxy::at(search, design, heavy, f64::INFINITY, meter)? else {
        return Ok(());
    };
    *proxy = first;
    let (edges, mut costs) = (Edge::all(design), CycleCosts::new(design, search.min_girth));
    let (mut factors, mut tried) = (vec![1.0; edges.len()], BTreeSet::new());
    let (mut carried, k) = (carried_floor(design, &edges, proxy)?, design.code()?.k());
    let mut left = moves;
    while left > 0 && proxy.fer > aim && proxy.fer < MAX_GAIN * aim && meter.goes_on() {
        left -= 1;
        meter.advance(1);
        let priority = |&at: &usize| carried[at] * factors[at];
        let Some(at) = (0..edges.len()).max_by(|a, b| priority(a).total_cmp(&priority(b))) else {
            break;
        };
        factors[at] *= PRIORITY_DECAY;
        tried.insert((at, place(design, edges[at])));
        let (edge, mut next) = (edges[at], design.clone());
        let places = open_places(search.vary, design, edge, &costs.choices(design, edge), 0);
        let mut untried = places.into_iter().filter(|&to| tried.insert((at, to))).take(8);
        let is_moved = untried.any(|to| {
            put(&mut next, edge, to);
            !is_forbidden(costs.through(&next, edge))
        });
        next.tidy();
        if !is_moved || !next.code().is_ok_and(|code| code.k() == k) {
            continue;
        }
        let found = FloorProxy::at(search, &next, proxy.supports(), proxy.fer, meter)?;
        if let Some(found) = found.filter(|found| found.fer < proxy.fer) {
            (*design, *proxy) = (next, found);
            carried = carried_floor(design, &edges, proxy)?;
        }
    }
    meter.advance(left as u64);
    Ok(())
}

/// For each edge of the base, the part of the proxy from the sets that have it on a cycle.
fn carried_floor(design: &Design, edges: &[Edge], proxy: &FloorProxy) -> Result<Vec<f64>> {
    let (graph, lift) = (TannerGraph::new(&design.matrix()?), design.lift);
    let mut carried = vec![0.0; edges.len()];
    for (bits, fer) in &proxy.sets {
        let ones = bits
            .iter()
            .flat_map(|&bit| graph.checks_of(bit as usize).iter().map(move |&check| [check, bit]));
        let of_base = |[check, bit]: [u32; 2]| {
            let (check, bit) = (check as usize, bit as usize);
            let (row, column) = (check / lift % design.rows(), bit / lift % design.columns());
            let shift = (bit % lift + lift - check % lift) % lift;
            let index = design.shifts[row][column].iter().position(|&own| own == shift)?;
            edges.iter().position(|&edge| edge == Edge { row, column, index })
        };
        let on_cycles: BTreeSet<usize> =
            without_trees(ones.collect()).into_iter().filter_map(of_base).collect();
        on_cycles.into_iter().for_each(|at| carried[at] += fer);
    }
    Ok(carried)
}

/// The 2-core of some ones of H: what is left when those alone in their row or column are removed,
/// again and again.
fn without_trees(mut ones: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    loop {
        let mut weights = BTreeMap::<_, usize>::new();
        ones.iter()
            .flat_map(|one| one.iter().copied().enumerate())
            .for_each(|node| *weights.entry(node).or_default() += 1);
        let before = ones.len();
        ones.retain(|one| one.iter().copied().enumerate().all(|node| weights[&node] > 1));
        if ones.len() == before {
            return ones;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_cycle_is_left_of_a_cycle_with_branches() {
        let cycle = vec![[0, 0], [0, 1], [1, 0], [1, 1]];
        let branches = vec![[2, 1], [2, 2], [3, 2], [1, 3], [7, 7]];
        assert_eq!(without_trees([cycle.clone(), branches].concat()), cycle);
    }
}
