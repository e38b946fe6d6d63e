//! Candidates with few harmful cycles, by coordinate descent: each circulant in turn takes the
//! shift and the label of least cycle cost.

use crate::context::Meter;
use crate::cycle_costs::{CycleCosts, Edge, is_forbidden};
use crate::random::Random;
use crate::{Design, Search, Vary};

const SWEEPS: usize = 6;
/// The sweeps that may be spent while a cycle below the demanded girth remains.
const SWEEPS_FOR_GIRTH: usize = 24;
/// The most places of an edge, by rising lower bound, whose exact cost is worked out.
const TRIES: usize = 6;

/// Draws the shifts and labels that may vary, and improves them until a sweep changes nothing.
pub(crate) fn descend(search: &Search, design: &mut Design, random: &mut Random, meter: &Meter) {
    let edges = Edge::all(design);
    edges.iter().for_each(|&edge| draw(search.vary, design, edge, random));
    let mut cycle_costs = CycleCosts::new(design, search.min_girth);
    for sweep in 1..=SWEEPS_FOR_GIRTH {
        let (mut changed, mut forbidden) = (false, None);
        for index in random.order(edges.len()) {
            if !meter.goes_on() {
                return;
            }
            let before = place(design, edges[index]);
            if is_forbidden(improve(search.vary, design, edges[index], &mut cycle_costs, random)) {
                forbidden = Some(edges[index]);
            }
            changed |= place(design, edges[index]) != before;
        }
        match forbidden {
            None if !changed || sweep >= SWEEPS => return,
            Some(edge) if !changed => draw(search.vary, design, edge, random),
            _ => {}
        }
    }
}

/// Moves an edge to its best place, and returns the cost of its cycles there.
fn improve(
    vary: Vary,
    design: &mut Design,
    edge: Edge,
    cycle_costs: &mut CycleCosts,
    random: &mut Random,
) -> f64 {
    let (bounds, now) = (cycle_costs.choices(design, edge), place(design, edge));
    let mut best = (cycle_costs.through(design, edge), now);
    let lift = design.lift;
    let bound = |(label, shift): (usize, usize)| bounds[label * lift + shift];
    // Starting anywhere breaks the ties at random.
    let open = open_places(vary, design, edge, &bounds, random.below(bounds.len()));
    for to in open.into_iter().take(TRIES) {
        if bound(to) >= best.0 {
            break;
        }
        put(design, edge, to);
        let cost = cycle_costs.through(design, edge);
        if cost < best.0 {
            best = (cost, to);
        }
    }
    put(design, edge, best.1);
    best.0
}

/// The other labels and shifts that an edge may take, by rising `bounds`. Ties are broken in cyclic
/// order from the index `first`.
pub(crate) fn open_places(
    vary: Vary,
    design: &Design,
    edge: Edge,
    bounds: &[f64],
    first: usize,
) -> Vec<(usize, usize)> {
    let (lift, now) = (design.lift, place(design, edge));
    let block = &design.shifts[edge.row][edge.column];
    // The circulants of a sum share a label, which the bound for one of them cannot judge.
    let is_open = |&(label, shift): &(usize, usize)| {
        (label == now.0 || vary.labels && block.len() == 1)
            && (shift == now.1 || vary.shifts && !block.contains(&shift))
            && (label, shift) != now
    };
    let mut places: Vec<usize> = (first..bounds.len()).chain(0..first).collect();
    places.sort_by(|&one, &other| bounds[one].total_cmp(&bounds[other]));
    places.into_iter().map(|index| (index / lift, index % lift)).filter(is_open).collect()
}

fn draw(vary: Vary, design: &mut Design, edge: Edge, random: &mut Random) {
    let (mut label, mut shift) = place(design, edge);
    if vary.labels {
        label = random.below(design.order());
    }
    let drawn = random.below(design.lift);
    if vary.shifts && !design.shifts[edge.row][edge.column].contains(&drawn) {
        shift = drawn;
    }
    put(design, edge, (label, shift));
}

/// An edge's label and shift.
pub(crate) fn place(design: &Design, Edge { row, column, index }: Edge) -> (usize, usize) {
    (design.labels[row][column], design.shifts[row][column][index])
}

pub(crate) fn put(design: &mut Design, Edge { row, column, index }: Edge, place: (usize, usize)) {
    (design.labels[row][column], design.shifts[row][column][index]) = place;
}
