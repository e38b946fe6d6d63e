//! The flooding schedule: all checks, then all variables.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::channel::ChannelLoader;
use super::gap::check_around_gap;
use super::self_correction::{Sent, erase_flipped};
use super::{Edges, FloodingOffsets, FloodingRule, Kernel, by_weight, is_vectorized, room};
use crate::arithmetic::MessageFormat;
use crate::decisions::{Decide, Decisions};
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, repeat_head, store, zeros};
use crate::offsets::Cursor;
use crate::parameters::Correction;
use crate::simd::vectorized;

pub(crate) struct Flooding<S: Simd, F: MessageFormat<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    offsets: Arc<FloodingOffsets>,
    format: F,
    rule: R,
    loader: ChannelLoader<F::Element>,
    channel: Aligned<F::Element>,
    messages: Aligned<F::Element>,
    posterior_signs: Aligned<F::Element>,
    /// If posteriors are wanted: those of each variable's vectors, in the order of the updates.
    beliefs: Option<Vec<F::Belief>>,
    sent: Option<Sent<F::Element>>,
    spare: [Vec<F::Vector>; 3],
}

fn stretch(run: &Run, per_edge: usize) -> std::ops::Range<usize> {
    run.edges.start * per_edge..run.edges.end * per_edge
}

impl<S: Simd, F: MessageFormat<S>, R: FloodingRule<S, F::Vector>> Flooding<S, F, R> {
    pub(crate) fn new(
        simd: S,
        graph: Arc<Graph>,
        offsets: Arc<FloodingOffsets>,
        (format, rule): (F, R),
        self_corrected: bool,
    ) -> Self {
        let blocks = |count: usize| Aligned::zeros(count * graph.stride as usize);
        let spare = vec![zeros(simd); graph.heaviest()];
        Self {
            simd,
            format,
            rule,
            loader: ChannelLoader::new(&graph),
            channel: blocks(graph.variables.len()),
            messages: blocks(graph.check_edges.len() + graph.heaviest()),
            posterior_signs: blocks(graph.variables.len()),
            beliefs: None,
            sent: self_corrected.then(|| Sent::new(&graph)),
            spare: [spare.clone(), spare.clone(), spare],
            graph,
            offsets,
        }
    }

    fn check_pass(&mut self, fresh: u64) {
        for index in 0..self.graph.check_runs.len() {
            let run = self.graph.check_runs[index].clone();
            if const { !is_vectorized::<S>() } || self.sent.is_some() || self.graph.is_gapped(&run)
            {
                self.checks::<0, true>(&run, fresh);
            } else {
                by_weight!(run.weight, [4 5 6 7 8 9 10 11 12], self.checks::<_, false>(&run, fresh));
            }
        }
    }

    /// With `D` the weight or 0, as in [`by_weight`]. Only the `SPECIAL` form knows self-correction
    /// and the gap.
    #[inline(never)]
    fn checks<const D: usize, const SPECIAL: bool>(&mut self, run: &Run, fresh: u64) {
        vectorized!(self.simd, {
            let (simd, &Graph { lift, width, chunks, .. }) = (self.simd, &*self.graph);
            let fresh = SimdMask::from_bitmask(simd, fresh);
            let rule = self.rule.silent_in(fresh);
            let sent = self.sent.as_mut().filter(|_| SPECIAL);
            let mut sent = sent.map(|sent| sent.along(&self.graph, run));
            let mut gaps = self.graph.gap_lanes(run);
            let ([a, b], [values, scratch, shorter]) =
                (&mut [[zeros(simd); D]; 2], &mut self.spare);
            let (values, scratch) = (room(a, values, run.weight), room(b, scratch, run.weight));
            let (weight, overlaps) = (values.len(), lift % width != 0);
            let stretch = stretch(run, self.offsets.per_edge.0);
            let mut cursor = self.offsets.checks.over(stretch, simd, self.messages.get());
            // Without copies between them, the nodes of a run are one row of vectors.
            let nodes = run.nodes.len();
            let (nodes, vectors) = if overlaps { (nodes, 1) } else { (1, nodes) };
            for _ in 0..nodes {
                if overlaps {
                    cursor.copy(weight);
                }
                for _ in 0..vectors * chunks as usize {
                    let mut edges = cursor.take(weight);
                    if !SPECIAL {
                        rule.relay(&mut edges, values, scratch);
                        continue;
                    }
                    gather(&mut edges, values);
                    if let Some(sent) = sent.as_mut().and_then(Iterator::next) {
                        values
                            .iter_mut()
                            .for_each(|value| *value = fresh.select(zeros(simd), *value));
                        erase_flipped(simd, values, sent, fresh);
                    }
                    let gap = (gaps.next().unwrap_or(0), F::SILENCE);
                    check_around_gap(simd, &rule, gap, values, [&mut shorter[..weight], scratch]);
                    scatter(values, &mut edges);
                }
                if overlaps {
                    cursor.copy(weight);
                }
            }
        });
    }

    /// At the `START` of a frame, each variable sends its channel value on all of its edges.
    #[inline(never)]
    fn variables<const D: usize, const START: bool>(&mut self, run: &Run) {
        vectorized!(self.simd, {
            let format = self.format;
            self.each_variable::<D>(
                run,
                #[inline(always)]
                |channel, values| {
                    format.posterior_sign(Self::update(format, START, channel, values))
                },
            );
        });
    }

    /// Like [`Self::variables`], for any weight, and keeping the posteriors.
    #[inline(never)]
    fn variables_with_beliefs(&mut self, run: &Run, start: bool, beliefs: &mut Vec<F::Belief>) {
        vectorized!(self.simd, {
            let format = self.format;
            self.each_variable::<0>(
                run,
                #[inline(always)]
                |channel, values| {
                    let belief = Self::update(format, start, channel, values);
                    beliefs.push(belief);
                    format.posterior_sign(belief)
                },
            );
        });
    }

    #[inline(always)]
    fn update(format: F, start: bool, channel: F::Vector, values: &mut [F::Vector]) -> F::Belief {
        if !start {
            return format.variable(channel, values);
        }
        let (message, belief) = format.first(channel);
        values.fill(message);
        belief
    }

    /// `update` turns a channel value and the messages round, and returns the posterior's sign.
    #[inline(always)]
    fn each_variable<const D: usize>(
        &mut self,
        run: &Run,
        mut update: impl FnMut(F::Vector, &mut [F::Vector]) -> F::Vector,
    ) {
        let (simd, graph, offsets, width) =
            (self.simd, &*self.graph, &*self.offsets, F::Vector::LEN);
        let ([a, b], [values, heads, _]) = (&mut [[zeros(simd); D]; 2], &mut self.spare);
        let (values, heads) = (room(a, values, run.weight), room(b, heads, run.weight));
        let (weight, stride) = (values.len(), graph.stride as usize);
        let mut cursor =
            offsets.variables.over(stretch(run, offsets.per_edge.1), simd, self.messages.get());
        let (channel, nodes) = (&*self.channel.get(), &graph.variables[run.nodes.clone()]);
        let posterior_signs = &mut self.posterior_signs.get()[run.nodes.start * stride..];
        if graph.frame_in_lane {
            for (&variable, sign) in nodes.iter().zip(posterior_signs.chunks_exact_mut(width)) {
                let mut edges = cursor.take(weight);
                gather(&mut edges, values);
                update(load(simd, channel, variable * width as u32), values).store_slice(sign);
                scatter(values, &mut edges);
            }
            return;
        }
        for (index, (&variable, posterior_signs)) in
            nodes.iter().zip(posterior_signs.chunks_exact_mut(stride)).enumerate()
        {
            let wrapped = &offsets.wrapped[run.edges.start + index * weight..][..weight];
            let channel =
                channel[variable as usize * stride..][..stride - width].chunks_exact(width);
            gather(&mut cursor.take(weight), heads);
            for (chunk, (channel, sign)) in
                channel.zip(posterior_signs.chunks_exact_mut(width)).enumerate()
            {
                let mut edges = cursor.take(weight);
                gather(&mut edges, values);
                if chunk == 0 {
                    for edge in 0..weight {
                        let lanes =
                            <F::Vector as SimdBase<S>>::Mask::from_bitmask(simd, wrapped[edge]);
                        values[edge] = lanes.select(heads[edge], values[edge]);
                    }
                }
                store(update(load(simd, channel, 0), values), sign, 0);
                scatter(values, &mut edges);
            }
            cursor.copy(weight);
            repeat_head::<S, F::Vector>(simd, posterior_signs, 0, graph.lift);
        }
    }
}

impl<S: Simd, V: SimdBase<S>> Edges<V> for Cursor<'_, S, V> {
    #[inline(always)]
    fn read(&mut self, edge: usize) -> V {
        self.load(edge)
    }

    #[inline(always)]
    fn write(&mut self, edge: usize, _: V, output: V) {
        self.store(edge, output);
    }
}

#[inline(always)]
fn gather<S: Simd, V: SimdBase<S>>(edges: &mut Cursor<S, V>, values: &mut [V]) {
    for (edge, value) in values.iter_mut().enumerate() {
        *value = edges.load(edge);
    }
}

#[inline(always)]
fn scatter<S: Simd, V: SimdBase<S>>(values: &[V], edges: &mut Cursor<S, V>) {
    for (edge, &value) in values.iter().enumerate() {
        edges.store(edge, value);
    }
}

impl<S: Simd, F: MessageFormat<S>, R: FloodingRule<S, F::Vector>> Kernel for Flooding<S, F, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.loader.load(self.simd, self.format, &self.graph, (slot, llrs), self.channel.get());
    }

    fn advance(&mut self, fresh: u64) -> u64 {
        let starting = fresh != 0 && !self.graph.frame_in_lane;
        if !starting {
            self.loader.place(&self.graph, fresh, self.channel.get());
            self.check_pass(fresh);
        } else if let Some(sent) = &mut self.sent {
            sent.forget();
        }
        let mut beliefs = self.beliefs.take();
        beliefs.iter_mut().for_each(Vec::clear);
        for index in 0..self.graph.variable_runs.len() {
            let run = self.graph.variable_runs[index].clone();
            match (&mut beliefs, starting) {
                (Some(beliefs), _) => self.variables_with_beliefs(&run, starting, beliefs),
                (None, true) => by_weight!(run.weight, [2 3 4], self.variables::<_, true>(&run)),
                (None, false) => {
                    by_weight!(run.weight, [2 3 4 5 6], self.variables::<_, false>(&run));
                }
            }
        }
        self.beliefs = beliefs;
        self.offsets.pinned_messages.set(self.messages.get(), F::CERTAIN);
        self.offsets.pinned_signs.set(self.posterior_signs.get(), F::CERTAIN);
        !fresh
    }

    fn correct(&mut self, slot: usize, correction: Correction) {
        self.rule.correct_lanes(self.graph.lanes_of(1 << slot), correction);
    }

    fn decide(&mut self, visit: &mut dyn FnMut(&dyn Decide)) {
        let (signs, blocks) = (self.posterior_signs.get(), &self.offsets.blocks);
        visit(&Decisions::<S, F::Vector>::new(self.simd, &self.graph, signs, blocks));
    }

    fn keep_posteriors(&mut self, keeps: bool) {
        self.beliefs = keeps.then(|| self.beliefs.take().unwrap_or_default());
    }

    fn posteriors(&mut self, slot: usize, visit: &mut dyn FnMut(usize, f64)) {
        let (graph, width) = (&*self.graph, F::Vector::LEN);
        let blocks = self.beliefs.as_deref().unwrap_or_default().chunks(graph.chunks as usize);
        for (&node, beliefs) in graph.variables.iter().zip(blocks) {
            for (bit, lane) in graph.bits_of(node as usize, slot) {
                visit(bit, self.format.llr(beliefs[lane as usize / width], lane as usize % width));
            }
        }
    }
}
