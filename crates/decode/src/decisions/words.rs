//! Hard decisions as bits, 64 to a word, and the whole syndrome on them.
//!
//! With a frame in each lane, a variable has one word, with a bit for each slot. Along the
//! circulants, a block has its lanes and then its first 64 again, so a rotation is a plain read.

use ldpc_splice_base::bits::{insert, low_bits, set_bits, transpose};

use super::wrap;
use crate::graph::Graph;
use crate::working::Edge;

pub(crate) struct Words {
    words: Vec<u64>,
    /// The words of one node.
    pitch: usize,
    /// With a frame in each lane: for each 64 variables, their bits in each slot.
    by_slot: Vec<[u64; 64]>,
    /// Room for one block that is filled in.
    filling: Vec<u64>,
}

impl Words {
    pub(crate) fn new(graph: &Graph) -> Self {
        let (n, lift) = (graph.working.n(), graph.lift as usize);
        let (nodes, pitch, groups) = match graph.frame_in_lane {
            true => (n, 1, n.div_ceil(64)),
            false => (n / lift, lift / 64 + 2, 0),
        };
        Self {
            words: vec![0; nodes * pitch],
            pitch,
            by_slot: vec![[0; 64]; groups],
            filling: Vec::new(),
        }
    }

    /// The words of each node. Along the circulants, [`repeat_head`] must follow a change.
    pub(super) fn nodes(&mut self) -> std::slice::ChunksExactMut<'_, u64> {
        self.words.chunks_exact_mut(self.pitch)
    }

    /// The sums over these circulants, for the 64 lanes from `lane` on.
    #[inline]
    fn sums(&self, edges: &[Edge], lane: u32, lift: u32) -> u64 {
        let sum = edges.iter().fold(0, |sum, edge| {
            let from = wrap(lane + edge.shift, lift);
            let pair = &self.words[edge.to as usize * self.pitch + from as usize / 64..][..2];
            sum ^ ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (from % 64)) as u64
        });
        sum & low_bits((lift - lane).min(64))
    }

    /// Shows `go_on` the unsatisfied checks, as lanes or as slots, for as long as it returns true.
    #[inline]
    fn syndrome(&self, graph: &Graph, mut go_on: impl FnMut(u64) -> bool) {
        for run in &graph.check_runs {
            let edges = &graph.check_edges[run.edges.clone()];
            let mut gap = match graph.is_gapped(run) {
                true => self.sums(&edges[run.weight - 1..], 0, graph.lift) & 1,
                false => 0,
            };
            let mut checks = edges.chunks_exact(run.weight);
            let went_on = match graph.frame_in_lane {
                true => checks.all(|edges| {
                    go_on(edges.iter().fold(0, |sum, edge| sum ^ self.words[edge.to as usize]))
                }),
                false => checks.all(|edges| {
                    let mut sums =
                        (0..graph.lift).step_by(64).map(|at| self.sums(edges, at, graph.lift));
                    sums.all(|odd| go_on(odd ^ std::mem::take(&mut gap)))
                }),
            };
            if !went_on {
                return;
            }
        }
    }

    /// Those of the slots in which a check fails.
    pub(crate) fn failing(&self, graph: &Graph, slots: u64) -> u64 {
        let mut failing = 0;
        self.syndrome(graph, |odd| {
            failing |= graph.slots_of(odd) & slots;
            failing != slots
        });
        failing
    }

    /// The number of checks that fail in each slot.
    pub(crate) fn unsatisfied(&self, graph: &Graph) -> [usize; 64] {
        let mut counts = [0; 64];
        self.syndrome(graph, |odd| {
            match graph.frame_in_lane {
                true => set_bits(odd).for_each(|slot| counts[slot] += 1),
                false => counts[0] += odd.count_ones() as usize,
            }
            true
        });
        counts
    }

    /// Fills in the bits of the dropped checks. This must come before [`Self::read`].
    pub(crate) fn complete(&mut self, graph: &Graph) {
        let lift = graph.working.matrix.lift() as u32;
        for row in &graph.working.dropped {
            if graph.frame_in_lane {
                let (lift, sums) = (lift as usize, &mut self.filling);
                sums.clear();
                sums.resize(lift, 0);
                for edge in &row.others {
                    let block = &self.words[edge.to as usize * lift..][..lift];
                    let (head, tail) = block.split_at(edge.shift as usize);
                    let (early, late) = sums.split_at_mut(tail.len());
                    early.iter_mut().zip(tail).for_each(|(sum, word)| *sum ^= word);
                    late.iter_mut().zip(head).for_each(|(sum, word)| *sum ^= word);
                }
                self.words[row.filled as usize * lift..][..lift].copy_from_slice(sums);
                continue;
            }
            let first = row.filled as usize * self.pitch;
            for (index, lane) in (0..lift).step_by(64).enumerate() {
                self.words[first + index] = self.sums(&row.others, lane, lift);
            }
            repeat_head(&mut self.words[first..][..self.pitch], lift);
        }
        for (square, group) in self.by_slot.iter_mut().zip(self.words.chunks(64)) {
            *square = match group.iter().fold(0, |any, word| any | word) {
                0 => [0; 64],
                _ => transpose(group.iter().copied()),
            };
        }
    }

    /// Packs one slot's word, in the order of the working matrix.
    pub(crate) fn read(&self, graph: &Graph, slot: usize, bits: &mut [u64]) {
        bits.fill(0);
        if graph.frame_in_lane {
            bits.iter_mut().zip(&self.by_slot).for_each(|(bits, square)| *bits = square[slot]);
            return;
        }
        let lift = graph.lift as usize;
        for (node, block) in self.words.chunks_exact(self.pitch).enumerate() {
            for (lane, word) in (0..lift).step_by(64).zip(block) {
                insert(bits, node * lift + lane, word & low_bits((lift - lane).min(64) as u32));
            }
        }
    }
}

/// Repeats the first word of a block after its last lane.
#[inline]
pub(super) fn repeat_head(block: &mut [u64], lift: u32) {
    let (last, used) = (lift as usize / 64, lift % 64);
    let head = u128::from(block[0] & low_bits(lift.min(64))) << used;
    block[last] = block[last] & ((1 << used) - 1) | head as u64;
    block[last + 1] = (head >> 64) as u64;
}
