//! Brings channel values into the layout of the blocks.

use fearless_simd::prelude::*;
use ldpc_splice_base::bits::set_bits;

use super::LLR_PADDING;
use crate::arithmetic::Format;
use crate::graph::Graph;
use crate::memory::{Aligned, repeat_head, store};

/// With one frame in each lane, new frames wait here so that one sweep places all of them.
pub(super) struct ChannelLoader<T> {
    waiting: Aligned<T>,
    pitch: usize,
}

impl<T: bytemuck::Pod> ChannelLoader<T> {
    pub(super) fn new(graph: &Graph) -> Self {
        // An odd number of cache lines keeps the slots in different sets of the cache.
        let line = 64 / size_of::<T>();
        let pitch = ((graph.n + LLR_PADDING).div_ceil(line) | 1) * line;
        let length = if graph.frame_in_lane { pitch * graph.slots() } else { 0 };
        Self { waiting: Aligned::zeros(length), pitch }
    }

    /// Converts a frame, straight into `blocks` if it is alone there.
    pub(super) fn load<S: Simd, F: Format<S, Element = T>>(
        &mut self,
        simd: S,
        format: F,
        graph: &Graph,
        frame: (usize, &[f32]),
        blocks: &mut [T],
    ) {
        simd.vectorize(
            #[inline(always)]
            move || self.convert(simd, format, graph, frame, blocks),
        );
    }

    #[inline(always)]
    fn convert<S: Simd, F: Format<S, Element = T>>(
        &mut self,
        simd: S,
        format: F,
        graph: &Graph,
        (slot, llrs): (usize, &[f32]),
        blocks: &mut [T],
    ) {
        let width = F::Vector::LEN;
        if graph.frame_in_lane {
            let waiting = &mut self.waiting.get()[slot * self.pitch..];
            for at in (0..graph.n).step_by(width) {
                store(format.channel(&llrs[at..]), waiting, at as u32);
            }
            return;
        }
        let (lift, stride) = (graph.lift, graph.stride);
        for column in 0..graph.variables.len() as u32 {
            for at in (0..lift).step_by(width) {
                let vector = format.channel(&llrs[(column * lift + at) as usize..]);
                store(vector, blocks, column * stride + at);
            }
            repeat_head::<S, F::Vector>(simd, blocks, column * stride, lift);
        }
    }

    /// Moves the waiting frames into their lanes, a cache-sized stretch of variables at a time.
    pub(super) fn place(&mut self, graph: &Graph, slots: u64, blocks: &mut [T]) {
        const STRETCH: usize = 128;
        if !graph.frame_in_lane {
            return;
        }
        let (width, waiting) = (graph.width as usize, self.waiting.get());
        for (index, stretch) in blocks[..graph.n * width].chunks_mut(STRETCH * width).enumerate() {
            for slot in set_bits(slots) {
                let values = &waiting[slot * self.pitch + index * STRETCH..];
                for (vector, &value) in stretch.chunks_exact_mut(width).zip(values) {
                    vector[slot] = value;
                }
            }
        }
    }
}
