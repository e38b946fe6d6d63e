//! Values as text: a frame on each line, or under `--stream text` with line ends anywhere.

use std::fmt::Display;

use ldpc_splice_base::{Level, TextError, decode_text};
use ldpc_splice_simulate::Runner;
use rayon::prelude::*;

use super::layout::Layout;
use super::line::{self, Header};
use super::read_ahead::ReadAhead;
use super::values::Values;
use crate::{Error, Result};

/// More than any number needs.
const MAX_VALUE_BYTES: usize = 64;
const MAX_COMMENT_BYTES: usize = 1 << 20;
/// Binary numbers show a control character within this many bytes, unless they avoid small values.
const SAMPLE_BYTES: usize = 1024;
/// The marks of UTF-16, which Windows PowerShell writes, and of UTF-32.
const WIDE_MARKS: [&[u8]; 3] = [b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff"];
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

pub(super) struct Text {
    runner: Runner,
    /// The lines that have ended.
    ended: usize,
    /// Whether the last byte used was a CR, so that a LF would belong to it.
    after_return: bool,
    /// Whether values of the current line were used already.
    is_within_line: bool,
    /// Whether a header or a value was met, after which no header can come.
    has_begun: bool,
    /// Whether each line begins with its own number.
    has_index: bool,
    commas: Commas,
}

/// What the commas of a text without frame boundaries have shown so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Commas {
    NotMet,
    MayBeDecimal { line: usize },
    Separate,
}

/// A line with values, or as much of it as is ready.
struct Line<'a> {
    number: usize,
    bytes: &'a [u8],
    /// The words at its start that are no values.
    skipped: usize,
}

impl Text {
    /// Turns any wider encoding into UTF-8.
    pub(super) fn open<V: Values>(
        stream: &mut ReadAhead,
        layout: &Layout<V>,
        runner: Runner,
    ) -> Result<Self> {
        let unread = |error| layout.unread(error);
        if stream.starts_with(UTF_8_MARK).map_err(unread)? {
            stream.consume(UTF_8_MARK.len());
        }
        let is_unmarked_utf_16 = matches!(
            stream.ready(),
            [0, b'\t'..=b'~', 0, ..] | [b'\t'..=b'~', 0, _, 0, ..] | [b'\t'..=b'~', 0]
        );
        if is_unmarked_utf_16 || stream.starts_with_any(&WIDE_MARKS).map_err(unread)? {
            let bytes = stream.take_all().map_err(unread)?;
            let text = decode_text(&bytes).map_err(|error| not_text(layout, error))?;
            stream.replace(text.into_bytes());
        }
        Ok(Self {
            runner,
            ended: 0,
            after_return: false,
            is_within_line: false,
            has_begun: false,
            has_index: false,
            commas: Commas::NotMet,
        })
    }

    /// Adds the values that are ready. Returns false at the end of the input.
    pub(super) fn read<V: Values>(
        &mut self,
        stream: &mut ReadAhead,
        layout: &Layout<V>,
        values: &mut Vec<V::Value>,
    ) -> Result<bool> {
        let outcome = self.wait(stream, layout).and_then(|length| {
            let (lines, used) = self.split(&stream.ready()[..length], layout);
            match layout.options.stream {
                None => self.parse_frames(&lines, layout, values)?,
                Some(_) => self.parse_unframed(&lines, layout, values)?,
            }
            Ok(used)
        });
        let has_frame = layout.answered > 0 || values.len() >= layout.width;
        let sample = &stream.ready()[..stream.ready().len().min(SAMPLE_BYTES)];
        let used = outcome.map_err(|fault| match fault {
            Error::Input { .. } if !has_frame && is_binary(sample) => match decode_text(sample) {
                Err(error @ TextError::Container { .. }) => layout.refusal(None, error),
                _ => not_text(layout, "this is no text, NumPy file, or MAT-file of `-v6` or `-v7`"),
            },
            _ => fault,
        })?;
        stream.consume(used);
        Ok(used > 0)
    }

    /// The length of the whole lines at hand, once there is one. The last needs no line end. Without
    /// frame boundaries, the whole values of a line will do.
    fn wait<V: Values>(&self, stream: &mut ReadAhead, layout: &Layout<V>) -> Result<usize> {
        let most = MAX_COMMENT_BYTES + layout.width * MAX_VALUE_BYTES;
        let mut searched = 0;
        loop {
            let bytes = stream.ready();
            if let Some(end) = bytes[searched..].iter().rposition(is_line_end) {
                return Ok(searched + end + 1);
            }
            if layout.options.stream.is_some()
                && (self.is_within_line || line::begins_with_number(bytes))
                && let Some(end) = bytes.iter().rposition(|&byte| line::is_separator(byte.into()))
            {
                return Ok(end + 1);
            }
            searched = bytes.len();
            if searched > most {
                let advice = stream_advice(layout);
                let cause =
                    format!("the line has more than {most} bytes; give each frame a line{advice}");
                return Err(layout.refusal(Some(self.ended + 1), cause));
            }
            if !stream.fill().map_err(|error| layout.unread(error))? {
                return Ok(searched);
            }
        }
    }

    /// The lines that hold values, and the bytes that they and all between them take.
    fn split<'a, V: Values>(
        &mut self,
        text: &'a [u8],
        layout: &Layout<V>,
    ) -> (Vec<Line<'a>>, usize) {
        let (mut lines, mut used) = (Vec::new(), 0);
        for piece in text.split_inclusive(is_line_end) {
            used += piece.len();
            if std::mem::replace(&mut self.after_return, piece.ends_with(b"\r")) && piece == b"\n" {
                continue;
            }
            let (number, has_end) = (self.ended + 1, piece.last().is_some_and(is_line_end));
            self.ended += usize::from(has_end);
            let is_start = !std::mem::replace(&mut self.is_within_line, !has_end);
            let bytes = piece.trim_ascii();
            if line::is_blank(bytes)
                || is_start && line::is_remark(bytes)
                || !std::mem::replace(&mut self.has_begun, true) && self.take_header(bytes, layout)
            {
                continue;
            }
            lines.push(Line { number, bytes, skipped: usize::from(is_start && self.has_index) });
            // A frame that is too short is a fault, so nothing after it needs room.
            if layout.options.stream.is_none() && bytes.len() < layout.width {
                break;
            }
        }
        (lines, used)
    }

    /// Returns whether the line is a header.
    fn take_header<V: Values>(&mut self, bytes: &[u8], layout: &Layout<V>) -> bool {
        // A longer line with another number of names is more likely a faulty frame.
        let is_short = bytes.len() < layout.width || layout.options.stream.is_some();
        let fits =
            |header: &Header| header.columns == layout.width || is_short && !is_binary(bytes);
        let header = Header::of(&String::from_utf8_lossy(bytes), layout.width);
        let Some(Header { has_index, .. }) = header.filter(fits) else { return false };
        self.has_index = has_index;
        let index = if has_index { ", and the first column, which numbers the rows" } else { "" };
        layout
            .note(Level::Note, format!("skipped a line that numbers or names the columns{index}"));
        true
    }

    /// Adds a frame for each line.
    fn parse_frames<V: Values>(
        &self,
        lines: &[Line],
        layout: &Layout<V>,
        frames: &mut Vec<V::Value>,
    ) -> Result<()> {
        let width = layout.width;
        frames.resize(lines.len() * width, V::Value::default());
        let fault = self.runner.install(|| {
            let pairs = frames.par_chunks_mut(width).zip(lines).enumerate();
            pairs.find_map_first(|(index, (frame, line))| {
                Some((index, parse_frame(line, layout, frame).err()?))
            })
        });
        let Some((index, mut cause)) = fault else { return Ok(()) };
        frames.truncate(index * width);
        if index == 0 && layout.answered == 0 && cause.suggests_other_layout {
            cause.text += "; give each frame a line, not a column";
            cause.text += stream_advice(layout);
        }
        Err(layout.refusal(Some(lines[index].number), cause.text))
    }

    /// Adds the values of the lines, wherever the frames begin.
    fn parse_unframed<V: Values>(
        &mut self,
        lines: &[Line],
        layout: &Layout<V>,
        values: &mut Vec<V::Value>,
    ) -> Result<()> {
        for &Line { number, bytes, skipped } in lines {
            let text = String::from_utf8_lossy(bytes);
            line::parse(&text, skipped, &layout.values, |value| values.push(value))
                .map_err(|cause| layout.refusal(Some(number), cause))?;
            if self.commas != Commas::Separate && text.contains(',') {
                self.commas = match (line::with_decimal_points(&text), self.commas) {
                    (None, _) => Commas::Separate,
                    (Some(_), Commas::NotMet) => Commas::MayBeDecimal { line: number },
                    (Some(_), known @ (Commas::MayBeDecimal { .. } | Commas::Separate)) => known,
                };
            }
            // No line's length can settle the question here, so the first frame must.
            if let Commas::MayBeDecimal { line } = self.commas
                && values.len() >= layout.width
            {
                values.clear();
                let cause = "the commas could be decimal commas or part two values; write decimal \
                    points, or part the values by spaces";
                return Err(layout.refusal(Some(line), cause));
            }
        }
        Ok(())
    }
}

/// Why a line is no frame.
struct Cause {
    text: String,
    /// Whether its length is too far off for a missing or a spare cell.
    suggests_other_layout: bool,
}

/// Commas part the values, unless the line is a frame only with them as decimal commas.
fn parse_frame<V: Values>(
    line: &Line,
    layout: &Layout<V>,
    frame: &mut [V::Value],
) -> std::result::Result<(), Cause> {
    let mut fill = |text: &str| {
        let mut count = 0;
        let put = |value| {
            if let Some(place) = frame.get_mut(count) {
                *place = value;
            }
            count += 1;
        };
        line::parse(text, line.skipped, &layout.values, put)
            .map_err(|text| Cause { text, suggests_other_layout: false })?;
        let misfit = || Cause {
            text: (layout.wrong_length)(count),
            suggests_other_layout: count.abs_diff(layout.width) > 1,
        };
        if count == layout.width { Ok(()) } else { Err(misfit()) }
    };
    let text = String::from_utf8_lossy(line.bytes);
    fill(&text).or_else(|cause| match line::with_decimal_points(&text) {
        Some(pointed) if !line::may_group_thousands(&text) => fill(&pointed).map_err(|_| cause),
        _ => Err(cause),
    })
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether there is a control character, or a byte that is no UTF-8 on a line that is no comment.
fn is_binary(sample: &[u8]) -> bool {
    let is_broken = |line: &[u8]| str::from_utf8(line).is_err_and(|e| e.error_len().is_some());
    sample.iter().any(|byte| byte.is_ascii_control() && !b"\t\n\r\x1a".contains(byte))
        || sample.split(is_line_end).any(|line| is_broken(line) && !line::is_remark(line))
}

fn not_text<V: Values>(layout: &Layout<V>, cause: impl Display) -> Error {
    let advice = "; if it holds binary values, give their type with `--stream f32`, or with f64, \
        i8, u8 or i16";
    layout.refusal(None, format_args!("{cause}{}", if V::HAS_STREAM_FLAG { advice } else { "" }))
}

fn stream_advice<V: Values>(layout: &Layout<V>) -> &'static str {
    match V::HAS_STREAM_FLAG && layout.options.stream.is_none() {
        true => {
            ", or give `--stream text` if the values follow one another with no frame boundaries"
        }
        false => "",
    }
}
