//! Lowers a design's floor: moves a circulant that its worst sets need, and looks again.
//!
//! A trapping set or a codeword exists because the shifts and labels around each of its cycles add up
//! to nothing. Moving any edge of such a cycle breaks the set with all its shifts. The new place is
//! the one with the least harmful cycles that has not been tried, and it stays if the floor falls.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_deep as deep;
use ldpc_splice_matrix::TannerGraph;
use rayon::prelude::*;

use crate::candidate::Candidate;
use crate::cycle_costs::{CycleCosts, Edge, is_forbidden};
use crate::descent::{open_places, place, put};
use crate::error::Result;
use crate::floor::{self, Floor, FloorDemand, Look};
use crate::monitor::{Meter, Monitor};
use crate::{Design, Event, Search, Stage};

/// An entrant races if its floor is at most this many times the demand, since a finalist gets more moves.
const WITHIN_REACH: f64 = 10.0;
/// No steering gains more than this on a look's floor.
const HOPELESS: f64 = 1000.0;
/// The codes, from the race's winner down, that may be tried against the demand, and the estimates
/// that each gets.
const FINALISTS: usize = 3;
const ESTIMATES: usize = 2;
/// A floor is diffuse, and no move lowers it, if known sets carry less of it than this.
const STEERABLE: f64 = 0.5;
/// What each move that failed leaves of an edge's claim to the next.
const FADING: f64 = 0.6;

/// Steers each entrant with an equal share of half the moves. Those that are then near the demand
/// go on to the race, or else the quarter that comes nearest.
pub(crate) fn entrants(
    search: &Search,
    entrants: Vec<Candidate>,
    monitor: &Monitor,
) -> Result<Vec<Candidate>> {
    let Some(demand) = search.floor.filter(|_| !monitor.is_stopped()) else { return Ok(entrants) };
    let (count, moves) = (entrants.len(), search.moves / 2 / entrants.len());
    let meter = monitor.begin(Stage::Steer, (count * moves) as u64);
    let steered = entrants.into_par_iter().map(|mut entrant| {
        steer(search, &mut entrant, Vec::new(), (demand.fer, moves), &meter)?;
        Ok(entrant)
    });
    let mut steered = steered.collect::<Result<Vec<_>>>()?;
    if !monitor.is_stopped() {
        let mut floors: Vec<f64> = steered.iter().map(|entrant| entrant.look.fer).collect();
        floors.sort_by(f64::total_cmp);
        let bar = floors[(count - 1) / 4].max(demand.fer * WITHIN_REACH);
        steered.retain(|entrant| entrant.look.fer <= bar);
        monitor.send(Event::Steered { entrants: count, kept: steered.len(), lowest: floors[0] });
    }
    Ok(steered)
}

/// Puts first the best of the ranking whose floor `deep` finds low enough, after more steering, or
/// else the one that comes nearest.
pub(crate) fn finalists(
    search: &Search,
    mut ranking: Vec<Candidate>,
    store: &mut deep::Store,
    monitor: &Monitor,
) -> Result<Vec<Candidate>> {
    let Some(demand) = search.floor else { return Ok(ranking) };
    let mut nearest = (f64::INFINITY, 0);
    for (rank, finalist) in ranking.iter_mut().enumerate().take(FINALISTS) {
        let floor = settle(search, demand, finalist, store, monitor)?;
        if floor < nearest.0 {
            nearest = (floor, rank);
        }
        if floor <= demand.fer || monitor.is_stopped() {
            break;
        }
    }
    ranking[..=nearest.1].rotate_right(1);
    Ok(ranking)
}

/// Steers by turns with estimates, keeps the design with the lowest upper limit, and returns that.
fn settle(
    search: &Search,
    demand: FloorDemand,
    finalist: &mut Candidate,
    store: &mut deep::Store,
    monitor: &Monitor,
) -> Result<f64> {
    let (moves, mut margin) = (search.moves / 2 / ESTIMATES, 1f64);
    let (mut heavy, mut best) = (Vec::new(), (f64::INFINITY, finalist.design.clone()));
    for _ in 0..ESTIMATES {
        // The fresh seed will give another estimate, so the aim lies lower than it need be.
        let aim = (demand.fer / (2.0 * margin), moves);
        steer(search, finalist, heavy, aim, &monitor.begin(Stage::Steer, moves as u64))?;
        let (design, meter) = (&finalist.design, monitor.begin(Stage::Floor, 0));
        let estimate = match floor::estimate(search, (design, search.race_seed()), store, &meter)? {
            Some(Floor::Estimated(estimate)) => estimate,
            Some(Floor::BelowRange) => return Ok(deep::LOWEST_FER),
            None => break,
        };
        monitor.send(Event::Estimated { design, estimate: &estimate });
        let least = if demand.is_met_by(&estimate) { 0.0 } else { demand.fer.next_up() };
        let limit = estimate.fer_high.max(least);
        if limit < best.0 {
            best = (limit, design.clone());
        }
        if limit <= demand.fer || estimate.drawn < STEERABLE {
            break;
        }
        margin = margin.max(limit / finalist.look.fer);
        let sets = estimate.causes.iter().flat_map(|cause| &cause.heaviest);
        heavy = sets.map(|set| set.support.iter().map(|&bit| bit as u32).collect()).collect();
    }
    finalist.design = best.1;
    Ok(best.0)
}

/// Moves edges until a look shows the floor `aim`, or the moves are spent.
fn steer(
    search: &Search,
    candidate: &mut Candidate,
    mut heavy: Vec<Vec<u32>>,
    (aim, moves): (f64, usize),
    meter: &Meter,
) -> Result<()> {
    let Candidate { design, look, .. } = candidate;
    heavy.extend(look.supports());
    let Some(first) = Look::at(search, design, heavy, f64::INFINITY, meter)? else { return Ok(()) };
    *look = first;
    let (edges, mut costs) = (Edge::all(design), CycleCosts::new(design, search.min_girth));
    let (mut claims, mut tried) = (vec![1.0; edges.len()], BTreeSet::new());
    let (mut carried, k) = (carried_floor(design, &edges, look)?, design.code()?.k());
    let mut left = moves;
    while left > 0 && look.fer > aim && look.fer < HOPELESS * aim && meter.goes_on() {
        left -= 1;
        meter.advance(1);
        let urgency = |&at: &usize| carried[at] * claims[at];
        let Some(at) = (0..edges.len()).max_by(|a, b| urgency(a).total_cmp(&urgency(b))) else {
            break;
        };
        claims[at] *= FADING;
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
        let found = Look::at(search, &next, look.supports(), look.fer, meter)?;
        if let Some(found) = found.filter(|found| found.fer < look.fer) {
            (*design, *look) = (next, found);
            carried = carried_floor(design, &edges, look)?;
        }
    }
    meter.advance(left as u64);
    Ok(())
}

/// For each edge of the base, the floor of the sets that have it on a cycle.
fn carried_floor(design: &Design, edges: &[Edge], look: &Look) -> Result<Vec<f64>> {
    let (graph, lift) = (TannerGraph::new(&design.matrix()?), design.lift);
    let mut carried = vec![0.0; edges.len()];
    for (bits, fer) in &look.sets {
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

/// What is left of some ones of H when those alone in their row or column go, again and again.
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
