//! The layered schedule: one check at a time, each updating the running sums of its variables.
//!
//! A check takes its old message out of a sum and puts the new one in. It remembers what the sum
//! absorbed rather than what it sent, so a saturated sum is never worn down.
//!
//! Along the circulants a block of sums stays in the rotation of the check that last wrote it, so
//! that every store is aligned. The checks of a variable write to alternate copies of the block.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::channel::Intake;
use super::{Kernel, by_weight, room};
use crate::arithmetic::Additive;
use crate::decisions::Signs;
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, repeat_head, store, wrap};
use crate::rule::CheckRule;

pub(crate) struct Layered<S: Simd, A: Additive<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    format: A,
    rule: R,
    intake: Intake<A::Element>,
    sums: Aligned<A::Element>,
    /// In the order of their use: by check, by vector along it, by edge.
    messages: Aligned<A::Element>,
    /// The routes of the first iteration, which starts from the channel's copy, and of the others.
    routes: [Routes; 2],
    /// The lanes that have had no iteration, whose messages belong to an earlier frame.
    new_lanes: u64,
    spare: [Vec<A::Vector>; 3],
}

/// Where the sums lie when an iteration starts, and how each edge moves them on.
struct Routes {
    sums: Vec<Route>,
    edges: Vec<Route>,
}

#[derive(Clone, Copy)]
struct Route {
    from: u32,
    shift: u32,
    to: u32,
}

/// The copies of each block of sums: the channel's, two in alternation, and one for the last check.
const COPIES: u32 = 4;

fn routes(graph: &Graph) -> [Routes; 2] {
    let (columns, lift) = (graph.variables.len() as u32, graph.lift);
    let place = |column: u32, copy: u32| match graph.frame_in_lane {
        true => column * graph.stride,
        false => (copy * columns + column) * graph.stride,
    };
    let mut weights: Vec<u32> = vec![0; columns as usize];
    for link in &graph.check_links {
        weights[link.to as usize] += 1;
    }
    let mut now: Vec<Route> =
        (0..columns).map(|column| Route { from: place(column, 0), shift: 0, to: 0 }).collect();
    [(); 2].map(|()| {
        let (sums, mut left) = (now.clone(), weights.clone());
        let edges = graph.check_links.iter().map(|link| {
            let (sum, left) = (&mut now[link.to as usize], &mut left[link.to as usize]);
            *left -= 1;
            let to = place(link.to, if *left == 0 { COPIES - 1 } else { 1 + *left % 2 });
            let route = Route { from: sum.from, shift: (link.shift + sum.shift) % lift, to };
            *sum = Route { from: to, shift: (lift - link.shift) % lift, to: 0 };
            route
        });
        Routes { edges: edges.collect(), sums }
    })
}

impl<S: Simd, A: Additive<S>, R: CheckRule<S, A::Vector>> Layered<S, A, R> {
    pub(crate) fn new(simd: S, graph: Arc<Graph>, format: A, rule: R) -> Self {
        let copies = if graph.frame_in_lane { 1 } else { COPIES };
        let spare = vec![format.constant(0.0); graph.heaviest()];
        Self {
            simd,
            format,
            rule,
            intake: Intake::new(&graph),
            sums: Aligned::zeros(graph.variables.len() * (copies * graph.stride) as usize),
            messages: Aligned::zeros(
                graph.check_links.len() * (graph.chunks * graph.width) as usize,
            ),
            routes: routes(&graph),
            new_lanes: 0,
            spare: [spare.clone(), spare.clone(), spare],
            graph,
        }
    }

    fn phase(&self) -> usize {
        usize::from(self.graph.frame_in_lane || self.new_lanes == 0)
    }

    #[inline(never)]
    fn checks<const D: usize>(&mut self, run: &Run) {
        let (simd, format, rule, graph) = (self.simd, self.format, self.rule, &*self.graph);
        let routes = &self.routes[self.phase()].edges[run.links.clone()];
        simd.vectorize(
            #[inline(always)]
            || {
                let (width, lift, zero) = (A::Vector::LEN, graph.lift, format.constant(0.0));
                let new = <A::Vector as SimdBase<S>>::Mask::from_bitmask(simd, self.new_lanes);
                let ([a, b, c], [inputs, values, scratch]) = (&mut [[zero; D]; 3], &mut self.spare);
                let (inputs, values) = (room(a, inputs, run.weight), room(b, values, run.weight));
                let (scratch, weight) = (room(c, scratch, run.weight), values.len());
                let sums = self.sums.get();
                let first = run.links.start * graph.chunks as usize * width;
                let mut messages = self.messages.get()[first..].chunks_exact_mut(weight * width);
                for routes in routes.chunks_exact(weight) {
                    for (at, messages) in (0..lift).step_by(width).zip(&mut messages) {
                        for (edge, route) in routes.iter().enumerate() {
                            let sum = load(simd, sums, route.from + wrap(at + route.shift, lift));
                            let old = new.select(zero, load(simd, messages, (edge * width) as u32));
                            inputs[edge] = format.subtract(sum, old);
                            values[edge] = inputs[edge];
                        }
                        rule.check(values, scratch);
                        for (edge, route) in routes.iter().enumerate() {
                            let sum = format.add(inputs[edge], values[edge]);
                            store(sum, sums, route.to + at);
                            let absorbed = format.absorbed(inputs[edge], values[edge], sum);
                            store(absorbed, messages, (edge * width) as u32);
                        }
                    }
                    if !graph.frame_in_lane {
                        for route in routes {
                            repeat_head::<S, A::Vector>(simd, sums, route.to, lift);
                        }
                    }
                }
            },
        );
    }

    /// Calls `visit` with each vector of sums and its position in the layout of the blocks.
    #[inline(always)]
    fn each_sum(&mut self, mut visit: impl FnMut(usize, A::Vector)) {
        let (routes, graph) = (&self.routes[self.phase()].sums, &*self.graph);
        let (sums, lift, stride) = (&*self.sums.get(), graph.lift, graph.stride as usize);
        for (column, route) in routes.iter().enumerate() {
            for at in (0..lift).step_by(A::Vector::LEN) {
                let sum = load(self.simd, sums, route.from + wrap(at + route.shift, lift));
                visit(column * stride + at as usize, sum);
            }
        }
    }
}

impl<S: Simd, A: Additive<S>, R: CheckRule<S, A::Vector>> Kernel for Layered<S, A, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.intake.load(self.simd, self.format, &self.graph, (slot, llrs), self.sums.get());
    }

    fn advance(&mut self, fresh: u64, signs: &mut [Signs]) -> u64 {
        if fresh == 0 {
            for index in 0..self.graph.check_runs.len() {
                let run = self.graph.check_runs[index].clone();
                by_weight!(run.weight, [6 7 8 12], self.checks(&run));
            }
            self.new_lanes = 0;
        } else {
            self.intake.place(&self.graph, fresh, self.sums.get());
            self.new_lanes |= if self.graph.frame_in_lane { fresh } else { u64::MAX };
        }
        let format = self.format;
        self.simd.vectorize(
            #[inline(always)]
            || {
                self.each_sum(
                    #[inline(always)]
                    |position, sum| signs[position / A::Vector::LEN] = format.signs(sum),
                );
            },
        );
        if fresh == 0 { u64::MAX } else { 0 }
    }

    fn last_iteration(&mut self, signs: &mut [Signs]) -> Vec<f64> {
        self.advance(0, signs);
        let (format, mut posteriors) = (self.format, vec![0.0; self.sums.get().len()]);
        self.each_sum(|position, sum| {
            for lane in 0..A::Vector::LEN {
                posteriors[position + lane] = format.llr(sum, lane);
            }
        });
        posteriors
    }
}
