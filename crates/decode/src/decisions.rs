//! Hard decisions as one bit mask for each vector, and the syndrome test on them.
//!
//! The test returns at the first failed check, so it costs little until a frame is nearly right.
//! A tie is settled only when no check without ties fails.

use std::sync::Arc;

use crate::frames::{Ticket, set_bits};
use crate::graph::Graph;
use crate::memory::wrap;

/// The lanes whose posterior is negative, and those where it is exactly zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signs {
    pub(crate) negative: u64,
    pub(crate) zero: u64,
}

pub(crate) struct Decisions {
    graph: Arc<Graph>,
    /// In the layout of the blocks: `stride / width` masks for each variable node.
    pub(crate) signs: Vec<Signs>,
}

impl Decisions {
    pub(crate) fn new(graph: Arc<Graph>) -> Self {
        let masks = graph.variables.len() * (graph.stride / graph.width) as usize;
        Self { signs: vec![Signs::default(); masks + 1], graph }
    }

    /// The slots that any of these lanes belongs to.
    fn slots(&self, lanes: u64) -> u64 {
        if self.graph.frame_in_lane { lanes } else { u64::from(lanes != 0) }
    }

    /// The slots whose word is not plainly all zero.
    pub(crate) fn nonzero(&mut self) -> u64 {
        self.repeat_heads();
        self.slots(self.signs.iter().fold(0, |any, signs| any | signs.negative | signs.zero))
    }

    /// Fills the mask after each block, which no kernel writes.
    fn repeat_heads(&mut self) {
        let Graph { frame_in_lane, width, lift, chunks, .. } = *self.graph;
        if !frame_in_lane {
            for block in self.signs.chunks_exact_mut(chunks as usize + 1) {
                block[chunks as usize] = window(block, chunks * width - lift, width);
            }
        }
    }

    /// Those of the slots in which a check without ties fails.
    pub(crate) fn failing(&self, slots: u64) -> u64 {
        let Graph { frame_in_lane, width, lift, chunks, stride, .. } = *self.graph;
        let mut failing = 0;
        for run in &self.graph.check_runs {
            for links in self.graph.check_links[run.links.clone()].chunks_exact(run.weight) {
                for at in (0..chunks).map(|chunk| chunk * width) {
                    if failing == slots {
                        return failing;
                    }
                    let (mut odd, mut tied) = (0, 0);
                    for link in links {
                        let signs = match frame_in_lane {
                            true => self.signs[link.to as usize],
                            false => {
                                let position = link.to * stride + wrap(at + link.shift, lift);
                                window(&self.signs, position, width)
                            }
                        };
                        odd ^= signs.negative;
                        tied |= signs.zero;
                    }
                    failing |= self.slots(odd & !tied) & slots;
                }
            }
        }
        failing
    }

    /// Decides the ties of these slots by their fair bits, and returns the slots that had any.
    pub(crate) fn settle_ties(&mut self, slots: u64, tickets: &[Ticket]) -> u64 {
        let Graph { frame_in_lane, width, lift, chunks, .. } = *self.graph;
        let lanes = if frame_in_lane { slots } else { slots.wrapping_neg() };
        let mut tied = 0;
        for (index, signs) in self.signs.iter_mut().enumerate() {
            for lane in set_bits(signs.zero & lanes) {
                let (slot, bit) = if frame_in_lane {
                    (lane, index)
                } else {
                    let (block, chunk) = (index as u32 / (chunks + 1), index as u32 % (chunks + 1));
                    (0, (block * lift + (chunk * width + lane as u32) % lift) as usize)
                };
                signs.negative |= u64::from(tickets[slot].tie(bit)) << lane;
                signs.zero ^= 1 << lane;
                tied |= 1 << slot;
            }
        }
        tied
    }

    /// Packs one slot's word into `bits`, which must be zero.
    pub(crate) fn read(&self, slot: usize, bits: &mut [u64]) {
        let Graph { frame_in_lane, n, width, lift, chunks, .. } = *self.graph;
        if frame_in_lane {
            for (word, masks) in bits.iter_mut().zip(self.signs[..n].chunks(64)) {
                let lane = masks.iter().map(|signs| (signs.negative >> slot) & 1);
                *word = lane.enumerate().fold(0, |word, (bit, one)| word | one << bit);
            }
            return;
        }
        for (block, masks) in self.signs.chunks_exact(chunks as usize + 1).enumerate() {
            for (signs, at) in masks.iter().zip((0..lift).step_by(width as usize)) {
                let first = block * lift as usize + at as usize;
                let live = signs.negative & low_bits(width.min(lift - at));
                let placed = u128::from(live) << (first % 64);
                bits[first / 64] |= placed as u64;
                if placed >> 64 != 0 {
                    bits[first / 64 + 1] |= (placed >> 64) as u64;
                }
            }
        }
    }
}

/// A mask of the lowest 1 to 64 bits.
pub(crate) fn low_bits(count: u32) -> u64 {
    u64::MAX >> (64 - count)
}

/// The `width` lanes from a position on, in masks of `width` lanes.
#[inline(always)]
fn window(masks: &[Signs], position: u32, width: u32) -> Signs {
    let (index, skip) = ((position >> width.trailing_zeros()) as usize, position & (width - 1));
    let join =
        |low: u64, high: u64| (low >> skip | (high << 1) << (width - 1 - skip)) & low_bits(width);
    let (low, high) = (masks[index], masks[index + 1]);
    Signs { negative: join(low.negative, high.negative), zero: join(low.zero, high.zero) }
}
