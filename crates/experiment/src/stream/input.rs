//! The frames of an input, a batch at a time, from the reader that its first bytes call for.

use std::io::Read;

use ldpc_splice_base::Level;
use ldpc_splice_base::text::counted;
use ldpc_splice_matrix::NPY_MAGIC;
use ldpc_splice_simulate::Runner;

use super::arrays::Arrays;
use super::layout::Layout;
use super::raw::Raw;
use super::read_ahead::ReadAhead;
use super::text::Text;
use super::values::Values;
use crate::{Error, Result};

/// A batch aims at this many frames for each thread, so that the lanes are seldom idle.
const FRAMES_PER_THREAD: usize = 256;
const MAX_BATCH_BYTES: usize = 1 << 28;
/// About what a number takes as text.
const USUAL_VALUE_BYTES: usize = 8;
/// How a MAT-file and an `.npz` file begin.
const NAMED_ARRAYS: [&[u8]; 3] = [b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT", b"PK\x03\x04"];

enum Reader {
    Text(Text),
    Arrays(Arrays),
    Raw(Raw),
}

pub(super) struct Input<'a, V: Values> {
    stream: ReadAhead,
    layout: Layout<'a, V>,
    reader: Reader,
    /// The values that were read and not yet handed out.
    values: Vec<V::Value>,
    /// A fault that waits until the frames before it are handed out.
    fault: Option<Error>,
    has_given_frame: bool,
}

impl<'a, V: Values> Input<'a, V> {
    pub(super) fn open(input: impl Read + Send + 'static, layout: Layout<'a, V>) -> Result<Self> {
        let runner = Runner::new(layout.options.threads)?;
        let frame_bytes = layout.width * USUAL_VALUE_BYTES;
        let wanted = FRAMES_PER_THREAD * runner.install(rayon::current_num_threads);
        let batch_frames = wanted.min(MAX_BATCH_BYTES / frame_bytes).max(1);
        let unread = |error| layout.unread(error);
        let mut stream = ReadAhead::new(input, batch_frames * frame_bytes).map_err(unread)?;
        let is_npy = stream.starts_with(NPY_MAGIC).map_err(unread)?;
        let has_names = stream.starts_with_any(&NAMED_ARRAYS).map_err(unread)?;
        if layout.options.variable.is_some() && !has_names {
            let cause = "the file has no named arrays; leave out `--frames-variable`";
            return Err(layout.refusal(None, cause));
        }
        let reader = match Raw::new(&layout)? {
            Some(_) if is_npy || has_names => {
                let cause = "this file of arrays states its own type; leave out `--stream`, or \
                    give `--stream text` for an array with one axis";
                return Err(layout.refusal(None, cause));
            }
            Some(raw) => Reader::Raw(raw),
            None if is_npy => Reader::Arrays(Arrays::of_npy(batch_frames)),
            None if has_names => Reader::Arrays(Arrays::named(&mut stream, &layout, batch_frames)?),
            None => Reader::Text(Text::open(&mut stream, &layout, runner)?),
        };
        Ok(Self { stream, layout, reader, values: Vec::new(), fault: None, has_given_frame: false })
    }

    /// The next frames, one or more, one after another. There are none at the end of the input.
    pub(super) fn next(&mut self) -> Result<Option<Vec<V::Value>>> {
        let Self { stream, layout, reader, values, fault, has_given_frame } = self;
        while values.len() < layout.width {
            fault.take().map_or(Ok(()), Err)?;
            let goes_on = match reader {
                Reader::Text(text) => text.read(stream, layout, values),
                Reader::Arrays(arrays) => arrays.read(stream, layout, values),
                Reader::Raw(raw) => raw.read(stream, layout, values),
            };
            match goes_on {
                Ok(true) => {}
                Ok(false) if values.is_empty() => {
                    if !*has_given_frame {
                        layout.note(Level::Warning, "the input holds no frames");
                    }
                    return Ok(None);
                }
                Ok(false) => {
                    let (left, width) = (counted(values.len(), "value"), layout.width);
                    let cause = format!("the input ends with {left}, but a frame has {width}");
                    return Err(layout.refusal(None, cause));
                }
                Err(error) => *fault = Some(error),
            }
        }
        *has_given_frame = true;
        let rest = values.split_off(values.len() - values.len() % layout.width);
        Ok(Some(std::mem::replace(values, rest)))
    }
}
