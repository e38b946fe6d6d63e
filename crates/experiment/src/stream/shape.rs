//! Along which axis of an array the frames lie.

use super::layout::Layout;
use super::values::Values;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// The last axis has the length of a frame.
    Rows,
    /// Only the first axis has.
    Columns,
    /// The array has two axes, and both have.
    Square,
    /// The array has one axis, along which the frames follow one another.
    Flat,
}

/// The lengths of the axes that count. MATLAB gives even a vector two, of which one has length 1.
pub(super) fn axes(shape: &[usize], width: usize) -> Vec<usize> {
    shape.iter().copied().filter(|&length| length != 1 || width == 1).collect()
}

/// How an array of this shape holds frames, or why it holds none.
pub(super) fn fit<V: Values>(shape: &[usize], layout: &Layout<V>) -> Result<Fit, String> {
    let width = layout.width;
    let (length, advice) = match axes(shape, width)[..] {
        [first, last] if first == width && last == width => return Ok(Fit::Square),
        [.., last] if last == width => return Ok(Fit::Rows),
        [first, ..] if first == width => return Ok(Fit::Columns),
        [_] if layout.options.stream.is_some() => return Ok(Fit::Flat),
        [length] if length > width && V::HAS_STREAM_FLAG => {
            (length, "; if the frames follow one another in it, give `--stream text`")
        }
        [.., last] => (last, ""),
        [] => (1, ""),
    };
    let cause = (layout.wrong_length)(length);
    Err(format!(
        "the array has the shape {shape:?}, and a row or a column is a frame: {cause}{advice}"
    ))
}

/// The values in an array of this shape, or more than can be read.
pub(super) fn count(shape: &[usize]) -> usize {
    shape.iter().fold(1, |count, &length| length.saturating_mul(count))
}
