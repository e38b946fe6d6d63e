//! The schedules: which node is updated when, and where its messages lie in memory.

mod channel;
mod flooding;
mod flooding_offsets;
mod gap;
mod layered;
mod layered_offsets;
mod pins;
mod self_correction;

use std::sync::Arc;

use fearless_simd::prelude::*;

use crate::arithmetic::{MessageFormat, RunningSum};
use crate::decisions::Decide;
use crate::graph::Graph;
use crate::kinds::Schedule;
use crate::parameters::Correction;
use flooding::Flooding;
use flooding_offsets::FloodingOffsets;
use layered::Layered;
use layered_offsets::LayeredOffsets;

/// The edges of one vector of checks, where a schedule keeps their messages.
pub(crate) trait Edges<V> {
    /// The message to the check.
    fn read(&mut self, edge: usize) -> V;

    /// Takes the message from the check. A rule on an `Additive` format must also hand back the
    /// `input` that it read; no other format looks at that.
    fn write(&mut self, edge: usize, input: V, output: V);
}

/// What a schedule asks of a rule, which sees the messages of one check and nothing else.
pub(crate) trait CheckRule<S: Simd, V: SimdBase<S>>: Copy + Send + 'static {
    /// Clips the messages to a check, one or more, and replaces them by those from it. `scratch` is
    /// as long.
    fn check(&self, messages: &mut [V], scratch: &mut [V]);

    /// Does the same from and to the edges, of which `values` has room for one each.
    fn relay(&self, edges: &mut impl Edges<V>, values: &mut [V], scratch: &mut [V]);

    /// Sets the scale and the offset of these lanes, if the rule has any.
    fn correct_lanes(&mut self, _lanes: u64, _correction: Correction) {}
}

/// What the flooding schedule asks besides.
pub(crate) trait FloodingRule<S: Simd, V: SimdBase<S>>: CheckRule<S, V> {
    /// The same rule, except that it sends L = 0 in these lanes, where a new frame begins.
    fn silent_in(&self, lanes: V::Mask) -> Self;
}

/// A schedule worked out for one graph. Clones share their tables.
#[derive(Clone, Debug)]
pub(crate) struct Scheduled {
    pub(crate) graph: Arc<Graph>,
    offsets: Offsets,
    self_corrected: bool,
}

#[derive(Clone, Debug)]
enum Offsets {
    Flooding(Arc<FloodingOffsets>),
    Layered(Arc<LayeredOffsets>),
}

impl Scheduled {
    pub(crate) fn new(graph: Graph, schedule: Schedule, self_corrected: bool) -> Self {
        let offsets = match schedule {
            Schedule::Flooding => Offsets::Flooding(Arc::new(FloodingOffsets::new(&graph))),
            Schedule::Layered | Schedule::LayeredCirculant => {
                Offsets::Layered(Arc::new(LayeredOffsets::new(&graph)))
            }
        };
        Self { graph: Arc::new(graph), offsets, self_corrected }
    }

    /// The kernel of this schedule, given a format and a rule for each of the two.
    pub(crate) fn kernel<S: Simd, F: MessageFormat<S>, A: RunningSum<S>>(
        self,
        simd: S,
        flooding: (F, impl FloodingRule<S, F::Vector>),
        layered: (A, impl CheckRule<S, A::Message>),
    ) -> Box<dyn Kernel> {
        let sent = self.self_corrected;
        match self.offsets {
            Offsets::Flooding(offsets) => {
                Box::new(Flooding::new(simd, self.graph, offsets, flooding, sent))
            }
            Offsets::Layered(offsets) => {
                Box::new(Layered::new(simd, self.graph, offsets, layered, sent))
            }
        }
    }
}

/// The values that must follow a frame's last, so that any vector can be loaded whole.
pub(crate) const LLR_PADDING: usize = 64;

/// A rule, a schedule and a format on one instruction set. Sets of slots are bit masks.
pub(crate) trait Kernel: Send {
    /// Takes a frame's padded log-likelihood ratios for a slot.
    fn load(&mut self, slot: usize, llrs: &[f32]);

    /// Starts the frames just loaded into `fresh`, and returns the slots that did an iteration,
    /// which are all the others if none is fresh.
    fn advance(&mut self, fresh: u64) -> u64;

    /// Sets the scale and the offset of a slot's coming iterations.
    fn correct(&mut self, slot: usize, correction: Correction);

    /// Shows `visit` the decisions of the slots that were last started or iterated.
    fn decide(&mut self, visit: &mut dyn FnMut(&dyn Decide));

    /// Says whether the coming frames' posteriors will be asked for.
    fn keep_posteriors(&mut self, _keeps: bool) {}

    /// Shows `visit` each bit of the working matrix, with its posterior LLR in this slot.
    fn posteriors(&mut self, slot: usize, visit: &mut dyn FnMut(usize, f64));
}

/// Whether the path has vector registers. The scalar one gets only the most general loops.
const fn is_vectorized<S: Simd>() -> bool {
    S::u8s::LEN > 16 || cfg!(target_arch = "aarch64")
}

/// Calls a method whose first const parameter is the weight of its nodes, so that their messages
/// stay in registers. Other weights, and the scalar path, take the general form, with 0 for it.
macro_rules! by_weight {
    ($weight:expr, [$($known:literal)*], $self:ident.$method:ident::<_, $more:literal> $arguments:tt) => {
        if const { $crate::schedule::is_vectorized::<S>() } {
            match $weight {
                $($known => $self.$method::<$known, $more> $arguments,)*
                _ => $self.$method::<0, $more> $arguments,
            }
        } else {
            $self.$method::<0, $more> $arguments
        }
    };
}
use by_weight;

/// Room for one node's values: the local array if the weight `D` is known, else the spare memory.
#[inline(always)]
fn room<'a, T, const D: usize>(
    local: &'a mut [T; D],
    spare: &'a mut [T],
    weight: usize,
) -> &'a mut [T] {
    if D > 0 { local } else { &mut spare[..weight] }
}
