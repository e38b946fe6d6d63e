//! The layered schedules: one check or layer at a time, each updating its variables' running sums.
//!
//! A check takes its old message out of a sum and puts the new one in. It remembers what the sum
//! absorbed rather than what it sent, so a saturated sum is never worn down.

use std::sync::Arc;

use bytemuck::Zeroable;
use fearless_simd::prelude::*;

use super::channel::ChannelLoader;
use super::gap::check_around_gap;
use super::layered_offsets::{LayeredOffsets, Repeat};
use super::self_correction::{Sent, erase_flipped};
use super::{CheckRule, Edges, Kernel, by_weight, is_vectorized, room};
use crate::arithmetic::RunningSum;
use crate::decisions::{Decide, Decisions};
use crate::graph::{Graph, Run};
use crate::memory::{Aligned, load, repeat_head, store, zeros};
use crate::offsets::Cursor;
use crate::parameters::Correction;
use crate::simd::vectorized;

pub(crate) struct Layered<S: Simd, A: RunningSum<S>, R> {
    simd: S,
    graph: Arc<Graph>,
    offsets: Arc<LayeredOffsets>,
    format: A,
    rule: R,
    loader: ChannelLoader<A::Element>,
    sums: Aligned<A::Element>,
    /// In the order of their use: by check, by vector along it, by edge.
    messages: Aligned<A::MessageElement>,
    /// The old messages of a layer's repeated edges.
    old_messages: Vec<A::Message>,
    /// The lanes that have had no iteration, whose messages belong to an earlier frame.
    new_lanes: u64,
    sent: Option<Sent<A::MessageElement>>,
    spare: [Vec<A::Message>; 4],
    spare_rests: Vec<A::Rest>,
}

/// The edges of one vector of checks.
struct Row<'a, S: Simd, A: RunningSum<S>> {
    simd: S,
    format: A,
    new: <A::Message as SimdBase<S>>::Mask,
    /// For each edge the place to read, and then for each the place to write.
    sums: Cursor<'a, S, A::Vector>,
    messages: &'a mut [A::MessageElement],
    rests: &'a mut [A::Rest],
}

impl<S: Simd, A: RunningSum<S>> Edges<A::Message> for Row<'_, S, A> {
    #[inline(always)]
    fn read(&mut self, edge: usize) -> A::Message {
        let width = A::Message::LEN;
        let old = A::Message::from_slice(self.simd, &self.messages[edge * width..][..width]);
        let old = self.new.select(A::Message::splat(self.simd, A::NO_MESSAGE), old);
        let (input, rest) = self.format.take_out(self.sums.load(edge), old);
        self.rests[edge] = rest;
        input
    }

    #[inline(always)]
    fn write(&mut self, edge: usize, input: A::Message, output: A::Message) {
        let width = A::Message::LEN;
        let (sum, absorbed) = self.format.put_in(input, self.rests[edge], output);
        self.sums.store(self.rests.len() + edge, sum);
        absorbed.store_slice(&mut self.messages[edge * width..][..width]);
    }
}

impl<S: Simd, A: RunningSum<S>, R: CheckRule<S, A::Message>> Layered<S, A, R> {
    pub(crate) fn new(
        simd: S,
        graph: Arc<Graph>,
        offsets: Arc<LayeredOffsets>,
        (format, rule): (A, R),
        self_corrected: bool,
    ) -> Self {
        let nothing = A::Message::splat(simd, A::NO_MESSAGE);
        let repeats = offsets.batches.iter().map(|batch| batch.repeats.len()).max().unwrap_or(0);
        Self {
            simd,
            format,
            rule,
            loader: ChannelLoader::new(&graph),
            sums: Aligned::zeros(offsets.length),
            messages: Aligned::zeros(
                graph.check_edges.len() * (graph.chunks * graph.width) as usize,
            ),
            old_messages: vec![nothing; repeats * graph.chunks as usize],
            new_lanes: 0,
            sent: self_corrected.then(|| Sent::new(&graph)),
            spare: std::array::from_fn(|_| vec![nothing; graph.heaviest()]),
            spare_rests: vec![format.take_out(zeros(simd), nothing).1; graph.heaviest()],
            graph,
            offsets,
        }
    }

    /// With `D` the weight or 0, as in [`by_weight`]. Only the `SPECIAL` form knows self-correction
    /// and the gap.
    #[inline(never)]
    fn checks<const D: usize, const SPECIAL: bool>(&mut self, run: &Run) {
        vectorized!(self.simd, {
            // These copies stay in registers, which the fields would not across a store.
            let (simd, format, rule) = (self.simd, self.format, self.rule);
            let (graph, per_edge) = (&*self.graph, self.offsets.per_edge);
            let Graph { frame_in_lane, chunks, .. } = *graph;
            let (width, nothing) = (A::Message::LEN, A::Message::splat(simd, A::NO_MESSAGE));
            let new = SimdMask::from_bitmask(simd, self.new_lanes);
            let ([a, b], [values, scratch, inputs, shorter]) =
                (&mut [[nothing; D]; 2], &mut self.spare);
            let (values, scratch) = (room(a, values, run.weight), room(b, scratch, run.weight));
            let rests = &mut [format.take_out(zeros(simd), nothing).1; D];
            let (rests, weight) = (room(rests, &mut self.spare_rests, run.weight), values.len());
            let stretch = run.edges.start * per_edge..run.edges.end * per_edge;
            let mut cursor =
                self.offsets.phase(self.new_lanes).offsets.over(stretch, simd, self.sums.get());
            let mut messages =
                &mut self.messages.get()[run.edges.start * chunks as usize * width..];
            let mut sent = self.sent.as_mut().filter(|_| SPECIAL).map(|s| s.along(graph, run));
            let mut gaps = graph.gap_lanes(run);
            for _ in run.nodes.clone() {
                for _ in 0..chunks {
                    let (own, later) = messages.split_at_mut(weight * width);
                    messages = later;
                    let sums = cursor.take(2 * weight);
                    let mut row = Row { simd, format, new, sums, messages: own, rests };
                    if !SPECIAL {
                        rule.relay(&mut row, values, scratch);
                        continue;
                    }
                    for edge in 0..weight {
                        inputs[edge] = row.read(edge);
                        values[edge] = inputs[edge];
                    }
                    if let Some(sent) = sent.as_mut().and_then(Iterator::next) {
                        erase_flipped(simd, values, sent, new);
                    }
                    let gap = (gaps.next().unwrap_or(0), A::NO_MESSAGE);
                    check_around_gap(simd, &rule, gap, values, [&mut shorter[..weight], scratch]);
                    for edge in 0..weight {
                        row.write(edge, inputs[edge], values[edge]);
                    }
                }
                if !frame_in_lane {
                    cursor.copy(weight);
                }
            }
        });
    }

    /// Keeps the messages of a layer's repeated edges, which its checks are about to replace.
    fn keep_old_messages(&mut self, batch: usize) {
        let (simd, batch) = (self.simd, &self.offsets.batches[batch]);
        vectorized!(simd, {
            let messages = self.messages.get();
            let kept = self.old_messages.chunks_exact_mut(self.graph.chunks as usize);
            for (repeat, kept) in batch.repeats.iter().zip(kept) {
                for (old, place) in kept.iter_mut().zip(repeat.messages.clone()) {
                    *old = match self.new_lanes {
                        0 => load(simd, messages, place),
                        _ => A::Message::splat(simd, A::NO_MESSAGE),
                    };
                }
            }
        });
    }

    /// Exchanges those messages in the sums that the variables' earlier edges have left.
    fn put_in_repeats(&mut self, batch: usize) {
        vectorized!(self.simd, {
            let (simd, format, graph) = (self.simd, self.format, &*self.graph);
            let (sums, messages, lift) = (self.sums.get(), self.messages.get(), graph.lift);
            let kept = self.old_messages.chunks_exact(graph.chunks as usize);
            for (repeat, kept) in self.offsets.batches[batch].repeats.iter().zip(kept) {
                let Repeat { from, to, .. } = *repeat;
                for ((&old, place), at) in
                    kept.iter().zip(repeat.messages.clone()).zip(graph.starts())
                {
                    let (input, rest) =
                        format.take_out(load(simd, sums, from.place(at, lift)), old);
                    let (sum, absorbed) = format.put_in(input, rest, load(simd, messages, place));
                    store(sum, sums, to + at);
                    store(absorbed, messages, place);
                }
                repeat_head::<S, A::Vector>(simd, sums, to, lift);
            }
        });
    }
}

impl<S: Simd, A: RunningSum<S>, R: CheckRule<S, A::Message>> Kernel for Layered<S, A, R> {
    fn load(&mut self, slot: usize, llrs: &[f32]) {
        self.loader.load(self.simd, self.format, &self.graph, (slot, llrs), self.sums.get());
    }

    fn advance(&mut self, fresh: u64) -> u64 {
        if fresh != 0 {
            self.loader.place(&self.graph, fresh, self.sums.get());
            self.offsets.pinned_channel.set(self.sums.get(), A::CERTAIN);
            self.new_lanes |= self.graph.lanes_of(fresh);
            return 0;
        }
        for index in 0..self.offsets.batches.len() {
            let batch = &self.offsets.batches[index];
            let (run, repeats) = (batch.run.clone(), !batch.repeats.is_empty());
            if repeats {
                self.keep_old_messages(index);
            }
            if const { !is_vectorized::<S>() } || self.sent.is_some() || self.graph.is_gapped(&run)
            {
                self.checks::<0, true>(&run);
            } else {
                by_weight!(run.weight, [3 4 5 6 7 8 12], self.checks::<_, false>(&run));
            }
            if repeats {
                self.put_in_repeats(index);
            }
            let batch = &self.offsets.batches[index];
            batch.pinned_sums.set(self.sums.get(), A::CERTAIN);
            batch.pinned_messages.set(self.messages.get(), Zeroable::zeroed());
        }
        self.new_lanes = 0;
        u64::MAX
    }

    fn correct(&mut self, slot: usize, correction: Correction) {
        self.rule.correct_lanes(self.graph.lanes_of(1 << slot), correction);
    }

    fn decide(&mut self, visit: &mut dyn FnMut(&dyn Decide)) {
        let (sums, blocks) = (self.sums.get(), &self.offsets.phase(self.new_lanes).blocks);
        visit(&Decisions::<S, A::Vector>::new(self.simd, &self.graph, sums, blocks));
    }

    fn posteriors(&mut self, slot: usize, visit: &mut dyn FnMut(usize, f64)) {
        let (graph, sums) = (&*self.graph, &*self.sums.get());
        for (node, block) in self.offsets.phase(self.new_lanes).blocks.iter().enumerate() {
            for (bit, lane) in graph.bits_of(node, slot) {
                visit(bit, self.format.llr_of_sum(sums[block.place(lane, graph.lift) as usize]));
            }
        }
    }
}
