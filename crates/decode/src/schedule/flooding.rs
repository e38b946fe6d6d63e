//! The flooding schedule: all checks, then all variables.
//!
//! An edge holds one message, which each pass turns round. Along the circulants a node loads its
//! blocks rotated and stores them aligned, so it cannot work in place; it writes into the blocks
//! that the node before it has just read, which are still in the first-level cache.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::channel::Intake;
use super::{Kernel, by_weight, room};
use crate::arithmetic::Format;
use crate::decisions::Signs;
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, repeat_head, store, wrap};
use crate::rule::CheckRule;

pub(crate) struct Flooding<S: Simd, F: Format<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    format: F,
    rule: R,
    intake: Intake<F::Element>,
    channel: Aligned<F::Element>,
    messages: Aligned<F::Element>,
    /// Where each edge's block now lies in `messages`.
    places: Vec<u32>,
    /// One for each edge of the node at hand. Between nodes, each `from` is a free block.
    ports: Vec<Port>,
    spare: [Vec<F::Vector>; 2],
}

#[derive(Clone, Copy, Default)]
struct Port {
    from: u32,
    shift: u32,
    to: u32,
}

impl Port {
    /// Gives an edge the free block, and frees the one that it had.
    #[inline(always)]
    fn take(&mut self, place: &mut u32, shift: u32) {
        *self = Self { from: *place, shift, to: self.from };
        *place = self.to;
    }
}

impl<S: Simd, F: Format<S>, R: CheckRule<S, F::Vector>> Flooding<S, F, R> {
    pub(crate) fn new(simd: S, graph: Arc<Graph>, format: F, rule: R) -> Self {
        let (edges, heaviest, stride) = (graph.check_links.len(), graph.heaviest(), graph.stride);
        let place = |block: usize| block as u32 * stride;
        let free = |block: usize| Port { from: place(edges + block), ..Port::default() };
        let spare = vec![F::Vector::splat(simd, bytemuck::Zeroable::zeroed()); heaviest];
        Self {
            simd,
            format,
            rule,
            intake: Intake::new(&graph),
            channel: Aligned::zeros(graph.variables.len() * stride as usize),
            messages: Aligned::zeros((edges + heaviest) * stride as usize),
            places: (0..edges).map(place).collect(),
            ports: (0..heaviest).map(free).collect(),
            spare: [spare.clone(), spare],
            graph,
        }
    }

    /// Sends each variable's channel value on all of its edges.
    #[inline(always)]
    fn start_along_circulants(&mut self, signs: &mut [Signs]) {
        let (simd, format, graph) = (self.simd, self.format, &*self.graph);
        let (width, lift, stride) = (F::Vector::LEN as u32, graph.lift, graph.stride);
        let (channel, messages) = (&*self.channel.get(), self.messages.get());
        for run in &graph.variable_runs {
            for (index, &variable) in graph.variables[run.nodes.clone()].iter().enumerate() {
                let links =
                    &graph.variable_links[run.links.start + index * run.weight..][..run.weight];
                for at in (0..lift).step_by(F::Vector::LEN) {
                    let (message, belief) =
                        format.first(load(simd, channel, variable * stride + at));
                    signs[((variable * stride + at) / width) as usize] = format.signs(belief);
                    for link in links {
                        store(message, messages, self.places[link.to as usize] + at);
                    }
                }
                for link in links {
                    repeat_head::<S, F::Vector>(
                        simd,
                        messages,
                        self.places[link.to as usize],
                        lift,
                    );
                }
            }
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
        let (simd, graph) = (self.simd, &*self.graph);
        simd.vectorize(
            #[inline(always)]
            || {
                let (width, lift, messages) = (F::Vector::LEN, graph.lift, self.messages.get());
                let rule = self.rule.silent_in(SimdMask::from_bitmask(simd, fresh));
                let [values, scratch] = &mut self.spare;
                let (mut local, mut local_scratch) = ([values[0]; D], [values[0]; D]);
                let values = room(&mut local, values, run.weight);
                let scratch = room(&mut local_scratch, scratch, run.weight);
                let weight = values.len();
                if graph.frame_in_lane {
                    let edges = &mut messages[run.links.start * width..run.links.end * width];
                    for check in edges.chunks_exact_mut(weight * width) {
                        for (value, edge) in values.iter_mut().zip(check.chunks_exact(width)) {
                            *value = load(simd, edge, 0);
                        }
                        rule.check(values, scratch);
                        for (&value, edge) in values.iter().zip(check.chunks_exact_mut(width)) {
                            store(value, edge, 0);
                        }
                    }
                    return;
                }
                let ports = &mut self.ports[..weight];
                let links = graph.check_links[run.links.clone()].chunks_exact(weight);
                for (links, places) in
                    links.zip(self.places[run.links.clone()].chunks_exact_mut(weight))
                {
                    for edge in 0..weight {
                        ports[edge].take(&mut places[edge], links[edge].shift);
                    }
                    for at in (0..lift).step_by(width) {
                        gather(simd, messages, ports, at, lift, values);
                        rule.check(values, scratch);
                        scatter(values, messages, ports, at);
                    }
                    for port in ports.iter() {
                        repeat_head::<S, F::Vector>(simd, messages, port.to, lift);
                    }
                }
            },
        );
    }

    #[inline(never)]
    fn variables<const D: usize>(&mut self, run: &Run, signs: &mut [Signs]) {
        let (simd, format, graph) = (self.simd, self.format, &*self.graph);
        simd.vectorize(
            #[inline(always)]
            || {
                let (width, lift, stride) = (F::Vector::LEN as u32, graph.lift, graph.stride);
                let (channel, messages) = (&*self.channel.get(), self.messages.get());
                let mut local = [load::<S, F::Vector>(simd, channel, 0); D];
                let values = room(&mut local, &mut self.spare[0], run.weight);
                let weight = values.len();
                let ports = &mut self.ports[..weight];
                let links = &graph.variable_links[run.links.clone()];
                for (index, &variable) in graph.variables[run.nodes.clone()].iter().enumerate() {
                    let links = &links[index * weight..][..weight];
                    if graph.frame_in_lane {
                        for (value, link) in values.iter_mut().zip(links) {
                            *value = load(simd, messages, link.to * width);
                        }
                        let belief = format.variable(load(simd, channel, variable * width), values);
                        signs[variable as usize] = format.signs(belief);
                        for (&value, link) in values.iter().zip(links) {
                            store(value, messages, link.to * width);
                        }
                        continue;
                    }
                    for (port, link) in ports.iter_mut().zip(links) {
                        port.take(&mut self.places[link.to as usize], link.shift);
                    }
                    for at in (0..lift).step_by(F::Vector::LEN) {
                        gather(simd, messages, ports, at, lift, values);
                        let belief =
                            format.variable(load(simd, channel, variable * stride + at), values);
                        signs[((variable * stride + at) / width) as usize] = format.signs(belief);
                        scatter(values, messages, ports, at);
                    }
                    for port in ports.iter() {
                        repeat_head::<S, F::Vector>(simd, messages, port.to, lift);
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn gather<S: Simd, V: SimdBase<S>>(
    simd: S,
    messages: &[V::Element],
    ports: &[Port],
    at: u32,
    lift: u32,
    values: &mut [V],
) {
    for (value, port) in values.iter_mut().zip(ports) {
        *value = load(simd, messages, port.from + wrap(at + port.shift, lift));
    }
}

#[inline(always)]
fn scatter<S: Simd, V: SimdBase<S>>(
    values: &[V],
    messages: &mut [V::Element],
    ports: &[Port],
    at: u32,
) {
    for (&value, port) in values.iter().zip(ports) {
        store(value, messages, port.to + at);
    }
}

impl<S: Simd, F: Format<S>, R: CheckRule<S, F::Vector>> Kernel for Flooding<S, F, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.intake.load(self.simd, self.format, &self.graph, (slot, llrs), self.channel.get());
    }

    fn advance(&mut self, fresh: u64, signs: &mut [Signs]) -> u64 {
        if fresh != 0 && !self.graph.frame_in_lane {
            self.simd.vectorize(
                #[inline(always)]
                || self.start_along_circulants(signs),
            );
            return 0;
        }
        self.intake.place(&self.graph, fresh, self.channel.get());
        self.check_pass(fresh);
        for index in 0..self.graph.variable_runs.len() {
            let run = self.graph.variable_runs[index].clone();
            by_weight!(run.weight, [2 3 4 5 6], self.variables(&run, signs));
        }
        !fresh
    }

    fn last_iteration(&mut self, _: &mut [Signs]) -> Vec<f64> {
        self.check_pass(0);
        let (simd, graph) = (self.simd, &*self.graph);
        let (channel, messages) = (&*self.channel.get(), &*self.messages.get());
        let mut posteriors = vec![0.0; channel.len()];
        let mut links = graph.variable_links.iter();
        for run in &graph.variable_runs {
            for &variable in &graph.variables[run.nodes.clone()] {
                let ports = links.by_ref().take(run.weight);
                let ports: Vec<Port> = ports
                    .map(|link| Port {
                        from: self.places[link.to as usize],
                        shift: link.shift,
                        to: 0,
                    })
                    .collect();
                for at in (0..graph.lift).step_by(F::Vector::LEN) {
                    let (values, first) =
                        (&mut self.spare[0][..run.weight], variable * graph.stride + at);
                    gather(simd, messages, &ports, at, graph.lift, values);
                    let belief = self.format.variable(load(simd, channel, first), values);
                    for lane in 0..F::Vector::LEN {
                        posteriors[first as usize + lane] = self.format.llr(belief, lane);
                    }
                }
            }
        }
        posteriors
    }
}
