//! The schedules: which node is updated when, and where its messages lie in memory.

mod channel;
mod flooding;
mod flooding_tours;
mod layered;

pub(crate) use flooding::Flooding;
pub(crate) use flooding_tours::FloodingTours;
pub(crate) use layered::{Layered, LayeredTours};

use crate::decisions::Decide;

/// The values that must follow a frame's last, so that any vector can be loaded whole.
pub(crate) const LLR_PADDING: usize = 64;

/// A rule, a schedule and a format on one instruction set. Sets of slots are bit masks.
pub(crate) trait Kernel: Send {
    /// Takes a frame's padded log-likelihood ratios for a slot.
    fn load(&mut self, slot: usize, llrs: &[f32]);

    /// Starts the frames just loaded into `fresh`, and returns the slots that did an iteration,
    /// which are all the others if none is fresh.
    fn advance(&mut self, fresh: u64) -> u64;

    /// Shows `visit` the decisions of the slots that were last started or iterated.
    fn decide(&mut self, visit: &mut dyn FnMut(&mut dyn Decide));

    /// Does one more iteration and returns the posteriors, in the layout of the blocks.
    fn last_iteration(&mut self) -> Vec<f64>;
}

/// Calls a method whose last const parameter is the weight of its nodes, so that their messages
/// stay in registers. Other weights, and the scalar path, take the general form, with 0 for it.
macro_rules! by_weight {
    ($weight:expr, [$($known:literal)*], $self:ident.$method:ident $arguments:tt) => {
        if const { S::u8s::LEN > 16 || cfg!(target_arch = "aarch64") } {
            match $weight {
                $($known => $self.$method::<$known> $arguments,)*
                _ => $self.$method::<0> $arguments,
            }
        } else {
            $self.$method::<0> $arguments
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
