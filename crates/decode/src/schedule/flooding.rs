//! The flooding schedule: all checks, then all variables.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::channel::Intake;
use super::{FloodingTours, Kernel, by_weight, room};
use crate::arithmetic::Format;
use crate::decisions::{Decide, Decisions, Settled};
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, repeat_head, store, zeros};
use crate::rule::CheckRule;
use crate::simd::vectorized;
use crate::tour::Walk;

pub(crate) struct Flooding<S: Simd, F: Format<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    tours: Arc<FloodingTours>,
    format: F,
    rule: R,
    intake: Intake<F::Element>,
    channel: Aligned<F::Element>,
    messages: Aligned<F::Element>,
    leads: Aligned<F::Element>,
    settled: Settled<F::Element>,
    spare: [Vec<F::Vector>; 2],
}

fn stretch(run: &Run, per_link: usize) -> std::ops::Range<usize> {
    run.links.start * per_link..run.links.end * per_link
}

impl<S: Simd, F: Format<S>, R: CheckRule<S, F::Vector>> Flooding<S, F, R> {
    pub(crate) fn new(
        simd: S,
        graph: Arc<Graph>,
        tours: Arc<FloodingTours>,
        format: F,
        rule: R,
    ) -> Self {
        let blocks = |count: usize| Aligned::zeros(count * graph.stride as usize);
        let spare = vec![zeros(simd); graph.heaviest()];
        Self {
            simd,
            format,
            rule,
            intake: Intake::new(&graph),
            channel: blocks(graph.variables.len()),
            messages: blocks(graph.check_links.len() + graph.heaviest()),
            leads: blocks(graph.variables.len()),
            settled: Settled::new(&graph),
            spare: [spare.clone(), spare],
            graph,
            tours,
        }
    }

    fn check_pass(&mut self, fresh: u64) {
        for index in 0..self.graph.check_runs.len() {
            let run = self.graph.check_runs[index].clone();
            by_weight!(run.weight, [4 5 6 7 8 9 10 11 12], self.checks(&run, fresh));
        }
    }

    #[inline(never)]
    fn checks<const D: usize>(&mut self, run: &Run, fresh: u64) {
        let (simd, &Graph { lift, width, chunks, .. }) = (self.simd, &*self.graph);
        vectorized!(simd, {
            let rule = self.rule.silent_in(SimdMask::from_bitmask(simd, fresh));
            let ([a, b], [values, scratch]) = (&mut [[zeros(simd); D]; 2], &mut self.spare);
            let (values, scratch) = (room(a, values, run.weight), room(b, scratch, run.weight));
            let (weight, overlaps) = (values.len(), lift % width != 0);
            let stretch = stretch(run, self.tours.per_link.0);
            let mut walk = self.tours.checks.over(stretch, simd, self.messages.get());
            // Without copies between them, the nodes of a run are one row of vectors.
            let nodes = run.nodes.len();
            let (nodes, vectors) = if overlaps { (nodes, 1) } else { (1, nodes) };
            for _ in 0..nodes {
                if overlaps {
                    walk.copy(weight);
                }
                for _ in 0..vectors * chunks as usize {
                    let mut edges = walk.take(weight);
                    gather(&mut edges, values);
                    rule.check(values, scratch);
                    scatter(values, &mut edges);
                }
                if overlaps {
                    walk.copy(weight);
                }
            }
        });
    }

    #[inline(never)]
    fn variables<const D: usize>(&mut self, run: &Run) {
        let format = self.format;
        vectorized!(self.simd, {
            self.each_variable::<D>(
                run,
                #[inline(always)]
                |channel, values| format.lead(format.variable(channel, values)),
            );
        });
    }

    /// Sends each variable's channel value on all of its edges.
    #[inline(never)]
    fn start<const D: usize>(&mut self, run: &Run) {
        let format = self.format;
        vectorized!(self.simd, {
            self.each_variable::<D>(
                run,
                #[inline(always)]
                |channel, values| {
                    let (message, belief) = format.first(channel);
                    values.fill(message);
                    format.lead(belief)
                },
            );
        });
    }

    /// `update` turns a channel value and the messages round, and returns the posterior's sign.
    #[inline(always)]
    fn each_variable<const D: usize>(
        &mut self,
        run: &Run,
        mut update: impl FnMut(F::Vector, &mut [F::Vector]) -> F::Vector,
    ) {
        let (simd, graph, tours, width) = (self.simd, &*self.graph, &*self.tours, F::Vector::LEN);
        let ([a, b], [values, heads]) = (&mut [[zeros(simd); D]; 2], &mut self.spare);
        let (values, heads) = (room(a, values, run.weight), room(b, heads, run.weight));
        let (weight, stride) = (values.len(), graph.stride as usize);
        let mut walk =
            tours.variables.over(stretch(run, tours.per_link.1), simd, self.messages.get());
        let (channel, nodes) = (&*self.channel.get(), &graph.variables[run.nodes.clone()]);
        let leads = &mut self.leads.get()[run.nodes.start * stride..];
        if graph.frame_in_lane {
            for (&variable, lead) in nodes.iter().zip(leads.chunks_exact_mut(width)) {
                let mut edges = walk.take(weight);
                gather(&mut edges, values);
                update(load(simd, channel, variable * width as u32), values).store_slice(lead);
                scatter(values, &mut edges);
            }
            return;
        }
        for (index, (&variable, leads)) in
            nodes.iter().zip(leads.chunks_exact_mut(stride)).enumerate()
        {
            let wrapped = &tours.wrapped[run.links.start + index * weight..][..weight];
            let channel =
                channel[variable as usize * stride..][..stride - width].chunks_exact(width);
            gather(&mut walk.take(weight), heads);
            for (chunk, (channel, lead)) in channel.zip(leads.chunks_exact_mut(width)).enumerate() {
                let mut edges = walk.take(weight);
                gather(&mut edges, values);
                if chunk == 0 {
                    for edge in 0..weight {
                        let lanes =
                            <F::Vector as SimdBase<S>>::Mask::from_bitmask(simd, wrapped[edge]);
                        values[edge] = lanes.select(heads[edge], values[edge]);
                    }
                }
                store(update(load(simd, channel, 0), values), lead, 0);
                scatter(values, &mut edges);
            }
            walk.copy(weight);
            repeat_head::<S, F::Vector>(simd, leads, 0, graph.lift);
        }
    }
}

#[inline(always)]
fn gather<S: Simd, V: SimdBase<S>>(edges: &mut Walk<S, V>, values: &mut [V]) {
    for (edge, value) in values.iter_mut().enumerate() {
        *value = edges.load(edge);
    }
}

#[inline(always)]
fn scatter<S: Simd, V: SimdBase<S>>(values: &[V], edges: &mut Walk<S, V>) {
    for (edge, &value) in values.iter().enumerate() {
        edges.store(edge, value);
    }
}

impl<S: Simd, F: Format<S>, R: CheckRule<S, F::Vector>> Kernel for Flooding<S, F, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.intake.load(self.simd, self.format, &self.graph, (slot, llrs), self.channel.get());
    }

    fn advance(&mut self, fresh: u64) -> u64 {
        let starting = fresh != 0 && !self.graph.frame_in_lane;
        if !starting {
            self.intake.place(&self.graph, fresh, self.channel.get());
            self.check_pass(fresh);
        }
        for index in 0..self.graph.variable_runs.len() {
            let run = self.graph.variable_runs[index].clone();
            match starting {
                true => by_weight!(run.weight, [2 3 4], self.start(&run)),
                false => by_weight!(run.weight, [2 3 4 5 6], self.variables(&run)),
            }
        }
        !fresh
    }

    fn decide(&mut self, visit: &mut dyn FnMut(&mut dyn Decide)) {
        let leads = (&*self.leads.get(), &self.tours.blocks[..]);
        visit(&mut Decisions::<S, F::Vector>::new(
            self.simd,
            &self.graph,
            leads,
            &mut self.settled,
        ));
    }

    fn last_iteration(&mut self) -> Vec<f64> {
        self.check_pass(0);
        let (format, graph) = (self.format, self.graph.clone());
        let mut posteriors = vec![0.0; self.channel.get().len()];
        let blocks = graph.variables.iter().map(|variable| variable * graph.stride);
        let mut places =
            blocks.flat_map(|start| graph.starts().map(move |at| (start + at) as usize));
        for run in &graph.variable_runs {
            self.each_variable::<0>(run, |channel, values| {
                let (belief, place) =
                    (format.variable(channel, values), places.next().unwrap_or(0));
                for lane in 0..F::Vector::LEN {
                    posteriors[place + lane] = format.llr(belief, lane);
                }
                format.lead(belief)
            });
        }
        posteriors
    }
}
