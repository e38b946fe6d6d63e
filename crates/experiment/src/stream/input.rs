//! The frames of an input, a batch at a time, from the reader that its first bytes call for.

use std::io::{ErrorKind, Read, Write};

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

/// Hands the frames to `work`, one or more at a time, and writes its answers. The frames before a
/// fault are answered first.
pub(super) fn answer<V: Values>(
    input: impl Read + Send + 'static,
    mut layout: Layout<V>,
    output: &mut dyn Write,
    mut work: impl FnMut(Vec<V::Value>) -> Result<Vec<u8>>,
) -> Result<()> {
    let (mut stream, mut reader) = open(input, &layout)?;
    let (mut values, width) = (Vec::new(), layout.width);
    loop {
        let goes_on = match &mut reader {
            Reader::Text(text) => text.read(&mut stream, &layout, &mut values),
            Reader::Arrays(arrays) => arrays.read(&mut stream, &layout, &mut values),
            Reader::Raw(raw) => raw.read(&mut stream, &layout, &mut values),
        };
        let frames = values.len() / width;
        if frames > 0 {
            layout.answered += frames;
            let rest = values.split_off(frames * width);
            let text = work(std::mem::replace(&mut values, rest))?;
            match output.write_all(&text).and_then(|()| output.flush()) {
                Ok(()) => {}
                // A reader that has gone, as `head` does, is no failure.
                Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
                Err(error) => {
                    return Err(Error::Failed(format!("cannot write the frames: {error}")));
                }
            }
        }
        if !goes_on? {
            break;
        }
    }
    if !values.is_empty() {
        let left = counted(values.len(), "value");
        let cause = format!("the input ends with {left}, but a frame has {width}");
        return Err(layout.refusal(None, cause));
    }
    if layout.answered == 0 {
        layout.note(Level::Warning, "the input holds no frames");
    }
    Ok(())
}

fn open<V: Values>(
    input: impl Read + Send + 'static,
    layout: &Layout<V>,
) -> Result<(ReadAhead, Reader)> {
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
    let reader = match Raw::new(layout)? {
        Some(_) if is_npy || has_names => {
            let cause = "this file of arrays states its own type; leave out `--stream`, or \
                give `--stream text` for an array with one axis";
            return Err(layout.refusal(None, cause));
        }
        Some(raw) => Reader::Raw(raw),
        None if is_npy => Reader::Arrays(Arrays::of_npy(batch_frames)),
        None if has_names => Reader::Arrays(Arrays::named(&mut stream, layout, batch_frames)?),
        None => Reader::Text(Text::open(&mut stream, layout, runner)?),
    };
    Ok((stream, reader))
}
