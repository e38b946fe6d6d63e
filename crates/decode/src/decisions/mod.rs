//! Hard decisions and the syndrome test, in three steps of rising cost.
//!
//! The zero word needs no test. Most other words fail one of the first few checks, which are read
//! from the posteriors where they lie. Only the rest are packed into [`Words`] and tested in full.

mod words;

use bytemuck::Pod;
use fearless_simd::prelude::*;
use ldpc_splice_base::bits::set_bits;

use crate::frames::Ticket;
use crate::graph::Graph;
use crate::memory::{load, zeros};
use crate::simd::vectorized;
use crate::working::Edge;
pub(crate) use words::Words;

/// Sets of slots are bit masks. A posterior of exactly 0 is decided by its ticket's fair bit.
pub(crate) trait Decide {
    /// Those of the slots whose word is not plainly all zero.
    fn nonzero(&self, slots: u64) -> u64;

    /// Those of the slots in which one of the first few checks fails.
    fn failing_early(&self, slots: u64, tickets: &[Ticket]) -> u64;

    /// Writes the words of these slots, and zeros for the others.
    fn pack(&self, slots: u64, tickets: &[Ticket], words: &mut Words);
}

/// Where a variable node's block lies: its lane `i` is at `start + (i + shift) % lift`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) start: u32,
    pub(crate) shift: u32,
}

impl Block {
    /// The place of a lane below the lift.
    #[inline(always)]
    pub(crate) fn place(self, lane: u32, lift: u32) -> u32 {
        self.start + wrap(lane + self.shift, lift)
    }
}

/// `position % lift`, for a position below twice the lift.
#[inline(always)]
fn wrap(position: u32, lift: u32) -> u32 {
    position.min(position.wrapping_sub(lift))
}

/// The fair bits of the `tied` lanes, among those of a variable node from `first` on.
#[inline(never)]
fn fair_bits(graph: &Graph, tickets: &[Ticket], (node, first): (usize, u32), tied: u64) -> u64 {
    let fair_bit = |lane: usize| match graph.frame_in_lane {
        true => tickets[lane].tie(graph.working.column(node)),
        false => {
            let bit = node * graph.lift as usize + wrap(first + lane as u32, graph.lift) as usize;
            tickets[0].tie(graph.working.column(bit))
        }
    };
    set_bits(tied).fold(0, |ones, lane| ones | u64::from(fair_bit(lane)) << lane)
}

pub(crate) struct Decisions<'a, S: Simd, V: SimdBase<S>> {
    simd: S,
    graph: &'a Graph,
    /// Numbers with the signs of the posteriors; a block's head is repeated after its end.
    posterior_signs: &'a [V::Element],
    blocks: &'a [Block],
}

impl<'a, S: Simd, V: SimdBase<S, Element: Pod>> Decisions<'a, S, V> {
    pub(crate) fn new(
        simd: S,
        graph: &'a Graph,
        posterior_signs: &'a [V::Element],
        blocks: &'a [Block],
    ) -> Self {
        Self { simd, graph, posterior_signs, blocks }
    }

    #[inline(always)]
    fn posterior_sign(&self, block: Block, lane: u32) -> V {
        load(self.simd, self.posterior_signs, block.place(lane, self.graph.lift))
    }

    #[inline(always)]
    fn find_nonzero(&self, slots: u64) -> u64 {
        let (zero, length) = (zeros::<S, V>(self.simd), self.graph.chunks as usize * V::LEN);
        let mut found = 0;
        for group in self.blocks.chunks(8) {
            if found == slots {
                break;
            }
            let mut least: V = load(self.simd, self.posterior_signs, group[0].start);
            for block in group {
                let block = &self.posterior_signs[block.start as usize..][..length];
                for vector in block.chunks_exact(V::LEN) {
                    least = least.min(V::from_slice(self.simd, vector));
                }
            }
            found |= self.graph.slots_of((!zero.simd_lt(least)).to_bitmask()) & slots;
        }
        found
    }

    /// Those of the slots in which a check of this vector fails. Ties are settled only if need be.
    #[inline(always)]
    fn failing_at(&self, edges: &[Edge], at: u32, slots: u64, tickets: &[Ticket]) -> u64 {
        let (graph, zero) = (self.graph, zeros::<S, V>(self.simd));
        let (mut odd, mut tied) = (zero.simd_lt(zero), zero.simd_lt(zero));
        for edge in edges {
            let lane = wrap(at + edge.shift, graph.lift);
            let sign = self.posterior_sign(self.blocks[edge.to as usize], lane);
            odd ^= sign.simd_lt(zero);
            tied |= sign.simd_eq(zero);
        }
        let (mut odd, tied) = (odd.to_bitmask(), tied.to_bitmask());
        let failing = graph.slots_of(odd & !tied) & slots;
        let open = tied & graph.lanes_of(slots & !failing);
        if open == 0 {
            return failing;
        }
        for edge in edges {
            let (node, lane) = (edge.to as usize, wrap(at + edge.shift, graph.lift));
            let tied = self.posterior_sign(self.blocks[node], lane).simd_eq(zero).to_bitmask();
            if tied & open != 0 {
                odd ^= fair_bits(graph, tickets, (node, lane), tied & open);
            }
        }
        failing | graph.slots_of(odd & open)
    }

    #[inline(always)]
    fn find_failing(&self, slots: u64, tickets: &[Ticket]) -> u64 {
        let graph = self.graph;
        let checks = graph.check_runs.last().map_or(0, |run| run.nodes.end);
        let (mut left, mut failing) = ((checks * graph.chunks as usize / 8).clamp(2, 128), 0);
        for run in graph.check_runs.iter().filter(|run| !graph.is_gapped(run)) {
            for edges in graph.check_edges[run.edges.clone()].chunks_exact(run.weight) {
                for at in graph.starts() {
                    if failing == slots || left == 0 {
                        return failing;
                    }
                    failing |= self.failing_at(edges, at, slots & !failing, tickets);
                    left -= 1;
                }
            }
        }
        failing
    }

    #[inline(always)]
    fn pack_words(&self, slots: u64, tickets: &[Ticket], words: &mut Words) {
        let (graph, zero) = (self.graph, zeros::<S, V>(self.simd));
        let nodes = self.blocks.iter().zip(words.nodes()).enumerate();
        if graph.frame_in_lane {
            for (node, (block, word)) in nodes {
                let sign: V = load(self.simd, self.posterior_signs, block.start);
                let tied = sign.simd_eq(zero).to_bitmask() & slots;
                let fair = if tied == 0 { 0 } else { fair_bits(graph, tickets, (node, 0), tied) };
                word[0] = sign.simd_lt(zero).to_bitmask() & slots | fair;
            }
            return;
        }
        for (node, (&block, words)) in nodes {
            for (first, word) in (0..graph.lift).step_by(64).zip(words.iter_mut()) {
                let (mut ones, mut tied) = (0, 0);
                for lane in (0..64).step_by(V::LEN).take_while(|lane| first + lane < graph.lift) {
                    let sign = self.posterior_sign(block, first + lane);
                    ones |= sign.simd_lt(zero).to_bitmask() << lane;
                    tied |= sign.simd_eq(zero).to_bitmask() << lane;
                }
                let fair =
                    if tied == 0 { 0 } else { fair_bits(graph, tickets, (node, first), tied) };
                *word = ones | fair;
            }
            words::repeat_head(words, graph.lift);
        }
    }
}

impl<S: Simd, V: SimdBase<S, Element: Pod>> Decide for Decisions<'_, S, V> {
    fn nonzero(&self, slots: u64) -> u64 {
        vectorized!(self.simd, self.find_nonzero(slots))
    }

    fn failing_early(&self, slots: u64, tickets: &[Ticket]) -> u64 {
        vectorized!(self.simd, self.find_failing(slots, tickets))
    }

    fn pack(&self, slots: u64, tickets: &[Ticket], words: &mut Words) {
        vectorized!(self.simd, self.pack_words(slots, tickets, words));
    }
}
