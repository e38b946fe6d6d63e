//! What a plan chooses for a matrix and its settings.

use ldpc_splice_matrix::Matrix;

use super::Layout;
use crate::arithmetic::extra_exponent_bits;
use crate::kinds::Messages;
use crate::parameters::Parameters;
use crate::working::{WIDE_LIFT, Working};
use crate::{Arithmetic, Error, Rule, Schedule, Settings, SimdPath};

/// The second-level cache that a core can be expected to have.
const CACHE_BYTES: usize = 512 << 10;

/// Before this version, a frame also waited for the checks of its unsent bits of weight 1.
const NUMERICS_DROPPED_CHECKS: u32 = 3;
/// Before this one, layered sum-product in f32 kept its sums as LLRs, and flooding took the edges of
/// an accumulator code in H's order. Both round differently now.
const NUMERICS_WIDE_ODDS_AND_ACCUMULATORS: u32 = 4;
/// Before this one, floating-point min-sum rounded its sums on a channel of few levels, and the
/// default clip of layered fixed point could leave its sums too little room.
pub(super) const NUMERICS_EXACT_SUMS_AND_HEADROOM: u32 = 5;

pub(super) fn numerics(working: &Working, settings: &Settings) -> u32 {
    let rounds_differently = match settings.schedule {
        Schedule::Flooding => {
            working.has_gap && settings.rule.capabilities().messages != Messages::Votes
        }
        Schedule::Layered | Schedule::LayeredCirculant => keeps_wide_odds(settings),
    };
    match (rounds_differently, working.dropped.is_empty()) {
        (true, _) => NUMERICS_WIDE_ODDS_AND_ACCUMULATORS,
        (false, false) => NUMERICS_DROPPED_CHECKS,
        (false, true) => 1,
    }
}

fn keeps_wide_odds(settings: &Settings) -> bool {
    (settings.rule, settings.arithmetic) == (Rule::SumProduct, Arithmetic::F32)
        && settings.schedule != Schedule::Flooding
}

/// The arithmetic to compute in. Votes take the narrowest in which no variable's sum saturates.
pub(super) fn arithmetic(
    matrix: &Matrix,
    settings: &Settings,
    parameters: &Parameters,
) -> Arithmetic {
    let weight = matrix.column_weights().into_keys().max().unwrap_or(0);
    match settings.rule.capabilities().messages {
        Messages::Votes if settings.arithmetic != Arithmetic::F64 => match 2 * weight + 1 {
            ..=127 => Arithmetic::I8,
            128..=32_767 => Arithmetic::I16,
            32_768.. => Arithmetic::F64,
        },
        Messages::Soft { .. }
            if keeps_wide_odds(settings) && extra_exponent_bits(parameters, weight).is_none() =>
        {
            Arithmetic::F64
        }
        Messages::Votes | Messages::Soft { .. } => settings.arithmetic,
    }
}

/// Whether the checks of a block row share variables.
fn has_sums(matrix: &Matrix) -> bool {
    let mut neighbours = matrix.circulants().windows(2);
    neighbours.any(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column))
}

/// The schedule to follow. Without sums of circulants, a block row at once is the same as its checks
/// one by one. With them it is not, so it is taken only at lifts that every CPU can lay out.
pub(super) fn schedule(matrix: &Matrix, settings: &Settings) -> Schedule {
    match settings.schedule {
        Schedule::LayeredCirculant if matrix.lift() < WIDE_LIFT || !has_sums(matrix) => {
            Schedule::Layered
        }
        Schedule::Flooding | Schedule::Layered | Schedule::LayeredCirculant => settings.schedule,
    }
}

/// The path and the layout to use, given the widest path and any layout that the caller demands.
pub(super) fn choose(
    working: &Working,
    settings: &Settings,
    path: SimdPath,
    layout: Option<Layout>,
) -> Result<(SimdPath, Layout), Error> {
    match settings.arithmetic {
        Arithmetic::F64 => return Ok((path, Layout::Plain)),
        Arithmetic::F32 | Arithmetic::I16 | Arithmetic::I8 => {}
    }
    let matrix = &working.matrix;
    let lanes = |path: SimdPath| path.bytes() / settings.arithmetic.bytes();
    let (may_go_along, must_go_along) = match settings.schedule {
        Schedule::Flooding => (true, false),
        Schedule::Layered => (!has_sums(matrix), false),
        Schedule::LayeredCirculant => (true, true),
    };
    let fitting = path.and_narrower().find(|&path| may_go_along && lanes(path) <= matrix.lift());
    // A block of few vectors wastes lanes and stores, but frames in lanes must stay in the cache.
    let pays = |&path: &SimdPath| {
        must_go_along
            || matrix.lift() >= 2 * lanes(path)
            || matrix.lift() == lanes(path)
            || matrix.edges() * path.bytes() > CACHE_BYTES
    };
    let along = |path| (path, Layout::Circulants);
    match layout {
        Some(Layout::Circulants) => fitting.map(along).ok_or(Error::Layout),
        Some(Layout::Frames) if must_go_along => Err(Error::Setting {
            key: "schedule",
            cause: "needs the layout along the circulants, since this matrix has sums of them"
                .into(),
        }),
        Some(layout @ (Layout::Frames | Layout::Plain)) => Ok((path, layout)),
        None => Ok(fitting.filter(pays).map_or((path, Layout::Frames), along)),
    }
}
