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
use crate::decisions::{Block, Decide, Decisions, Settled};
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, store, zeros};
use crate::rule::CheckRule;
use crate::simd::vectorized;
use crate::tour::Tour;

/// The copies of each block of sums: the channel's, two in alternation, and one for the last check.
const COPIES: u32 = 4;

/// The phases of the first iteration, which starts from the channel's copy, and of the others.
#[derive(Debug)]
pub(crate) struct LayeredTours {
    phases: Vec<Phase>,
    /// The places in a tour for one link.
    per_link: usize,
}

#[derive(Debug)]
struct Phase {
    /// Where the sums lie when the iteration starts.
    blocks: Vec<Block>,
    /// For each check: vector by vector the sums that it reads and those that it writes, and then
    /// the copies that repeat the heads.
    tour: Tour,
}

impl LayeredTours {
    pub(crate) fn new(graph: &Graph) -> Self {
        let Graph { frame_in_lane, lift, stride, .. } = *graph;
        let columns = graph.variables.len() as u32;
        let start = |column: u32, copy: u32| {
            (if frame_in_lane { 0 } else { copy * columns } + column) * stride
        };
        let mut weights: Vec<u32> = vec![0; columns as usize];
        for link in &graph.check_links {
            weights[link.to as usize] += 1;
        }
        let mut now: Vec<Block> =
            (0..columns).map(|j| Block { start: start(j, 0), shift: 0 }).collect();
        let phase = |_| {
            let (blocks, mut left, mut tour) = (now.clone(), weights.clone(), Vec::new());
            let runs = graph.check_runs.iter();
            for links in
                runs.flat_map(|run| graph.check_links[run.links.clone()].chunks(run.weight))
            {
                let mut moves: Vec<(Block, u32)> = Vec::new();
                for link in links {
                    let (sum, left) = (&mut now[link.to as usize], &mut left[link.to as usize]);
                    *left -= 1;
                    let to = start(link.to, if *left == 0 { COPIES - 1 } else { 1 + *left % 2 });
                    moves.push((Block { shift: (link.shift + sum.shift) % lift, ..*sum }, to));
                    *sum = Block { start: to, shift: (lift - link.shift) % lift };
                }
                for at in graph.starts() {
                    tour.extend(moves.iter().map(|(from, _)| from.place(at, lift)));
                    tour.extend(moves.iter().map(|(_, to)| to + at));
                }
                let with_heads = moves.iter().filter(|_| !frame_in_lane);
                tour.extend(with_heads.flat_map(|&(_, to)| [to, to + lift]));
            }
            Phase { blocks, tour: Tour::new(tour) }
        };
        let along = usize::from(!frame_in_lane);
        Self {
            phases: (0..=along).map(phase).collect(),
            per_link: 2 * (graph.chunks as usize + along),
        }
    }

    fn phase(&self, new_lanes: u64) -> &Phase {
        &self.phases[if new_lanes == 0 { self.phases.len() - 1 } else { 0 }]
    }
}

pub(crate) struct Layered<S: Simd, A: Additive<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    tours: Arc<LayeredTours>,
    format: A,
    rule: R,
    intake: Intake<A::Element>,
    sums: Aligned<A::Element>,
    /// In the order of their use: by check, by vector along it, by edge.
    messages: Aligned<A::Element>,
    settled: Settled<A::Element>,
    /// The lanes that have had no iteration, whose messages belong to an earlier frame.
    new_lanes: u64,
    spare: [Vec<A::Vector>; 3],
}

impl<S: Simd, A: Additive<S>, R: CheckRule<S, A::Vector>> Layered<S, A, R> {
    pub(crate) fn new(
        simd: S,
        graph: Arc<Graph>,
        tours: Arc<LayeredTours>,
        format: A,
        rule: R,
    ) -> Self {
        let copies = if graph.frame_in_lane { 1 } else { COPIES };
        let spare = vec![zeros(simd); graph.heaviest()];
        Self {
            simd,
            format,
            rule,
            intake: Intake::new(&graph),
            sums: Aligned::zeros(graph.variables.len() * (copies * graph.stride) as usize),
            messages: Aligned::zeros(
                graph.check_links.len() * (graph.chunks * graph.width) as usize,
            ),
            settled: Settled::new(&graph),
            new_lanes: 0,
            spare: [spare.clone(), spare.clone(), spare],
            graph,
            tours,
        }
    }

    #[inline(never)]
    fn checks<const D: usize>(&mut self, run: &Run) {
        let (simd, format, rule) = (self.simd, self.format, self.rule);
        let (&Graph { frame_in_lane, chunks, .. }, per_link) = (&*self.graph, self.tours.per_link);
        vectorized!(simd, {
            let (width, zero) = (A::Vector::LEN, zeros::<S, A::Vector>(simd));
            let new = <A::Vector as SimdBase<S>>::Mask::from_bitmask(simd, self.new_lanes);
            let ([a, b, c], [inputs, values, scratch]) = (&mut [[zero; D]; 3], &mut self.spare);
            let (inputs, values) = (room(a, inputs, run.weight), room(b, values, run.weight));
            let (scratch, weight) = (room(c, scratch, run.weight), values.len());
            let stretch = run.links.start * per_link..run.links.end * per_link;
            let mut walk =
                self.tours.phase(self.new_lanes).tour.over(stretch, simd, self.sums.get());
            let first = run.links.start * chunks as usize * width;
            let mut messages = self.messages.get()[first..].chunks_exact_mut(weight * width);
            for _ in run.nodes.clone() {
                for messages in messages.by_ref().take(chunks as usize) {
                    let mut sums = walk.take(2 * weight);
                    for edge in 0..weight {
                        let old = new.select(zero, load(simd, messages, (edge * width) as u32));
                        inputs[edge] = format.subtract(sums.load(edge), old);
                        values[edge] = inputs[edge];
                    }
                    rule.check(values, scratch);
                    for edge in 0..weight {
                        let sum = format.add(inputs[edge], values[edge]);
                        sums.store(weight + edge, sum);
                        let absorbed = format.absorbed(inputs[edge], values[edge], sum);
                        store(absorbed, messages, (edge * width) as u32);
                    }
                }
                if !frame_in_lane {
                    walk.copy(weight);
                }
            }
        });
    }
}

impl<S: Simd, A: Additive<S>, R: CheckRule<S, A::Vector>> Kernel for Layered<S, A, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.intake.load(self.simd, self.format, &self.graph, (slot, llrs), self.sums.get());
    }

    fn advance(&mut self, fresh: u64) -> u64 {
        if fresh != 0 {
            self.intake.place(&self.graph, fresh, self.sums.get());
            self.new_lanes |= if self.graph.frame_in_lane { fresh } else { u64::MAX };
            return 0;
        }
        for index in 0..self.graph.check_runs.len() {
            let run = self.graph.check_runs[index].clone();
            by_weight!(run.weight, [6 7 8 12], self.checks(&run));
        }
        self.new_lanes = 0;
        u64::MAX
    }

    fn decide(&mut self, visit: &mut dyn FnMut(&mut dyn Decide)) {
        let sums = (&*self.sums.get(), &self.tours.phase(self.new_lanes).blocks[..]);
        visit(&mut Decisions::<S, A::Vector>::new(self.simd, &self.graph, sums, &mut self.settled));
    }

    fn last_iteration(&mut self) -> Vec<f64> {
        self.advance(0);
        let (&Graph { lift, stride, .. }, sums) = (&*self.graph, &*self.sums.get());
        let lanes = |&block: &Block| (0..stride).map(move |lane| block.place(lane % lift, lift));
        let places = self.tours.phase(0).blocks.iter().flat_map(lanes);
        places.map(|place| self.format.llr(load(self.simd, sums, place), 0)).collect()
    }
}
