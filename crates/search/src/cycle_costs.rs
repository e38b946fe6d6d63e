//! The cost of the short cycles through an edge, for every shift and label of it at once.
//!
//! A cycle is harmful if it has few variables, and few edges lead from them to the rest of the
//! graph (the ACE of Tian, Jones, Villasenor and Wesel, 2004, "Selective avoidance of cycles in
//! irregular LDPC code construction"). So its cost is the product over its variables of 0.4 x
//! 0.2^(d - 2), with d the variable's weight. The sum over all non-backtracking walks is computed
//! by message passing, in a time that does not grow with their number.
//!
//! The 0.4 stands for the channel, so a punctured variable lacks it. A check with a column of
//! weight 1 tells a variable no more than the channel does, so it counts 0.4 in place of 0.2.

use crate::Design;

/// The factors for the column weights 2, 3, 4, and 5 or more.
const FACTORS: [f32; 4] = [0.4, 0.08, 0.016, 0.0032];
/// The longest cycles that count, unless the demanded girth is more.
const LONGEST: usize = 16;
/// The price of a cycle below the demanded girth, which outweighs all others.
const FORBIDDEN: f64 = 1e40;
const LEAST_FORBIDDEN: f64 = 1e6;

/// One circulant of the base: the `index`th of its block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) index: usize,
}

impl Edge {
    pub(crate) fn all(design: &Design) -> Vec<Self> {
        let of_block = |(row, column): (usize, usize)| {
            (0..design.shifts[row][column].len()).map(move |index| Self { row, column, index })
        };
        design.blocks().into_iter().flat_map(of_block).collect()
    }
}

/// The factor of each column of the base.
fn factors(design: &Design) -> Vec<f32> {
    let weights: Vec<usize> = (0..design.columns()).map(|j| design.column_weight(j)).collect();
    let has_leaf = |row: &&Vec<Vec<usize>>| {
        row.iter().zip(&weights).any(|(block, &weight)| weight == 1 && !block.is_empty())
    };
    let factor = |(column, &weight): (usize, &usize)| {
        let outer: usize = design.shifts.iter().filter(has_leaf).map(|row| row[column].len()).sum();
        if design.rate_matching.is_plain() && outer == 0 {
            return FACTORS[weight.clamp(2, 5) - 2];
        }
        let channels = outer as f64 + design.rate_matching.mean(column);
        let factor = libm::pow(0.4, channels) * libm::pow(0.2, (weight - outer) as f64 - 2.0);
        (factor as f32).clamp(FACTORS[3], 1.0)
    };
    weights.iter().enumerate().map(factor).collect()
}

/// Whether a cycle cost includes a cycle below the demanded girth.
pub(crate) fn is_forbidden(cost: f64) -> bool {
    cost >= LEAST_FORBIDDEN
}

/// A circulant of the splice: where its variables and its checks start, and its shift.
struct SplicedCirculant {
    variables: usize,
    checks: usize,
    shift: usize,
    factor: f32,
}

pub(crate) struct CycleCosts {
    min_girth: usize,
    lift: usize,
    order: usize,
    /// The copies of the base from which walks must start: one, if all are alike.
    roots: usize,
    /// For each copy and label, the block row of the splice.
    block_rows: Vec<Vec<usize>>,
    edges: Vec<Edge>,
    factors: Vec<f32>,
    /// The walks that have just crossed each edge of H, by circulant and then by variable.
    on_edges: Vec<f32>,
    at_variables: Vec<f32>,
    at_checks: Vec<f32>,
}

impl CycleCosts {
    /// Prepares for all designs with this one's zero blocks and square.
    pub(crate) fn new(design: &Design, min_girth: usize) -> Self {
        let (order, edges) = (design.order(), Edge::all(design));
        let mut block_rows = vec![vec![0; order]; order];
        for (row, labels) in design.square.iter().enumerate() {
            labels.iter().enumerate().for_each(|(copy, &label)| block_rows[copy][label] = row);
        }
        Self {
            min_girth,
            lift: design.lift,
            order,
            roots: if design.is_cyclic() { 1 } else { order },
            block_rows,
            factors: factors(design),
            on_edges: vec![0.0; edges.len() * order * design.lift],
            at_variables: vec![0.0; design.length()],
            at_checks: vec![0.0; design.checks()],
            edges,
        }
    }

    /// The cost of all cycles, each counted once for each of its edges; infinite if `goes_on` ends
    /// the count.
    pub(crate) fn total(&mut self, design: &Design, goes_on: impl Fn() -> bool) -> f64 {
        let cost = |edge| goes_on().then(|| self.through(design, edge));
        Edge::all(design).into_iter().map(cost).sum::<Option<f64>>().unwrap_or(f64::INFINITY)
    }

    /// The cost of the cycles through an edge.
    pub(crate) fn through(&mut self, design: &Design, edge: Edge) -> f64 {
        let Edge { row, column, index } = edge;
        let place = design.labels[row][column] * self.lift + design.shifts[row][column][index];
        self.spread(design, edge, true)[place]
    }

    /// At `label * lift + shift`, the cycle cost that an edge would have with that label and shift. Cycles
    /// that cross its circulant more than once are missed, so this is a lower bound.
    pub(crate) fn choices(&mut self, design: &Design, edge: Edge) -> Vec<f64> {
        self.spread(design, edge, false)
    }

    /// Follows the walks that leave the edge's variable by its other edges, and sums those that reach
    /// each check of its row, other than over the edge's own circulant.
    fn spread(&mut self, design: &Design, edge: Edge, is_present: bool) -> Vec<f64> {
        let (lift, order) = (self.lift, self.order);
        let circulants = self.circulants(design, (!is_present).then_some(edge));
        let own = self.edges.iter().position(|&other| other == edge).unwrap_or(0) * order;
        let mut costs = vec![0.0; order * lift];
        for copy in 0..self.roots {
            self.on_edges.fill(0.0);
            self.at_variables.fill(0.0);
            // The walk arrives at variable 0 over the edge itself, so it cannot leave that way.
            self.at_variables[circulants[own + copy].variables] = 1.0;
            self.on_edges[(own + copy) * lift] = 1.0;
            for length in (2..=LONGEST.max(self.min_girth)).step_by(2) {
                self.step_to_checks(&circulants);
                let price = if length < self.min_girth { FORBIDDEN } else { 1.0 };
                for (label, costs) in costs.chunks_mut(lift).enumerate() {
                    let checks = (edge.row * order + self.block_rows[copy][label]) * lift;
                    let back = self.on_edges[(own + copy) * lift];
                    for (shift, cost) in costs.iter_mut().enumerate() {
                        let check = if shift == 0 { 0 } else { lift - shift };
                        *cost += price * f64::from(self.at_checks[checks + check] - back);
                    }
                }
                self.step_to_variables(&circulants);
            }
        }
        costs.iter().map(|cost| cost / self.roots as f64).collect()
    }

    fn circulants(&self, design: &Design, absent: Option<Edge>) -> Vec<SplicedCirculant> {
        let copies = self.edges.iter().flat_map(|&edge| (0..self.order).map(move |j| (edge, j)));
        let circulant = |(edge, copy): (Edge, usize)| {
            let Edge { row, column, index } = edge;
            let block_row = self.block_rows[copy][design.labels[row][column]];
            SplicedCirculant {
                variables: (column * self.order + copy) * self.lift,
                checks: (row * self.order + block_row) * self.lift,
                shift: design.shifts[row][column][index],
                factor: if absent == Some(edge) { 0.0 } else { self.factors[column] },
            }
        };
        copies.map(circulant).collect()
    }

    /// Check i of a circulant meets the variable i + shift.
    fn step_to_checks(&mut self, circulants: &[SplicedCirculant]) {
        self.at_checks.fill(0.0);
        for (circulant, walks) in circulants.iter().zip(self.on_edges.chunks_mut(self.lift)) {
            for (walk, all) in walks.iter_mut().zip(&self.at_variables[circulant.variables..]) {
                *walk = circulant.factor * (all - *walk);
            }
            let (head, tail) = walks.split_at(circulant.shift);
            add(&mut self.at_checks[circulant.checks..], tail);
            add(&mut self.at_checks[circulant.checks + tail.len()..], head);
        }
    }

    fn step_to_variables(&mut self, circulants: &[SplicedCirculant]) {
        self.at_variables.fill(0.0);
        for (circulant, walks) in circulants.iter().zip(self.on_edges.chunks_mut(self.lift)) {
            if circulant.factor == 0.0 {
                continue;
            }
            let (head, tail) = walks.split_at_mut(circulant.shift);
            take_from(&self.at_checks[circulant.checks + tail.len()..], head);
            take_from(&self.at_checks[circulant.checks..], tail);
            add(&mut self.at_variables[circulant.variables..], walks);
        }
    }
}

fn add(sums: &mut [f32], terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

/// Replaces each term by the rest of its sum.
fn take_from(sums: &[f32], terms: &mut [f32]) {
    terms.iter_mut().zip(sums).for_each(|(term, sum)| *term = sum - *term);
}

#[cfg(test)]
mod tests {
    use ldpc_splice_analyze::{Budget, cycle_spectrum};
    use ldpc_splice_base::Silent;

    use super::*;
    use crate::random::{Purpose, Random};

    /// A design of column weight 3 with random shifts, labels and square.
    fn drawn(job: usize) -> Design {
        let mut random = Random::new(1, Purpose::Candidate, job);
        let mut design = Design {
            lift: 53,
            shifts: vec![vec![vec![0]; 6]; 3],
            labels: vec![vec![0; 6]; 3],
            square: crate::design::cyclic_square(4),
            rate_matching: Default::default(),
        };
        design.shifts.iter_mut().flatten().for_each(|block| block[0] = random.below(53));
        design.labels.iter_mut().flatten().for_each(|label| *label = random.below(4));
        if job % 2 == 1 {
            design.draw_square(&mut random).unwrap();
        }
        design
    }

    #[test]
    fn the_forbidden_cost_counts_the_cycles_below_the_demanded_girth() {
        for design in (0..20).map(drawn) {
            let matrix = design.matrix().unwrap();
            let girth = matrix.girth().unwrap();
            let cycles = cycle_spectrum(&matrix, girth, Budget::default(), &Silent).unwrap().counts
                [&girth] as f64;
            let cost = f64::from(FACTORS[1]).powi(girth as i32 / 2);
            let expected = FORBIDDEN * cost * cycles * girth as f64 / (4.0 * 53.0);
            let total = CycleCosts::new(&design, girth + 2).total(&design, || true);
            assert!((total / expected - 1.0).abs() < 1e-5, "{total} against {expected}");
            assert!(!is_forbidden(CycleCosts::new(&design, girth).total(&design, || true)));
        }
    }

    #[test]
    fn the_choices_of_an_edge_bound_its_cost_and_see_every_cycle_of_length_4() {
        let mut design = (0..).map(drawn).find(|d| d.matrix().unwrap().girth() > Some(4)).unwrap();
        let (mut cycle_costs, edge) =
            (CycleCosts::new(&design, 6), Edge { row: 1, column: 2, index: 0 });
        for (place, bound) in cycle_costs.choices(&design, edge).into_iter().enumerate() {
            (design.labels[1][2], design.shifts[1][2][0]) = (place / 53, place % 53);
            assert!(bound <= cycle_costs.through(&design, edge) * 1.0001);
            assert_eq!(is_forbidden(bound), design.matrix().unwrap().girth() == Some(4));
        }
    }
}
