//! What the frames of an input must look like, and how a reader refuses those that do not.

use std::fmt::Display;
use std::io;

use ldpc_splice_base::{Level, Observer};

use super::StreamOptions;
use super::values::{Values, bad_value};
use crate::{Error, Result};

pub(super) struct Layout<'a, V> {
    pub(super) values: V,
    /// The values in a frame.
    pub(super) width: usize,
    /// The refusal of a frame with this many values.
    pub(super) wrong_length: &'a (dyn Fn(usize) -> String + Sync),
    pub(super) options: &'a StreamOptions,
    pub(super) observer: &'a dyn Observer,
}

impl<V: Values> Layout<'_, V> {
    pub(super) fn refusal(&self, line: Option<usize>, cause: impl Display) -> Error {
        Error::in_file(&self.options.name, line, cause)
    }

    pub(super) fn unread(&self, error: io::Error) -> Error {
        Error::cannot_read(&self.options.name, error)
    }

    pub(super) fn note(&self, level: Level, text: impl Display) {
        self.observer.note(level, &format!("{}: {text}", self.options.name.display()));
    }

    pub(super) fn admit_type(&self, is_unsigned: bool) -> Result<()> {
        let objection = self.values.objection_to_unsigned().filter(|_| is_unsigned);
        objection.map_or(Ok(()), |cause| Err(self.refusal(None, cause)))
    }

    /// Adds the values of binary numbers, and counts them in `done`. `frame` is the word for a
    /// frame in a refusal, such as "row".
    pub(super) fn push_numbers(
        &self,
        numbers: impl Iterator<Item = f64>,
        frame: &str,
        done: &mut usize,
        values: &mut Vec<V::Value>,
    ) -> Result<()> {
        for number in numbers {
            let Some(value) = self.values.of_number(number) else {
                let cause = bad_value::<V>(*done % self.width, &number.to_string());
                return Err(self.refusal_in(frame, *done, cause));
            };
            values.push(value);
            *done += 1;
        }
        Ok(())
    }

    /// A fault in the frame that follows `done` values. Frames are counted from 1, like lines.
    pub(super) fn refusal_in(&self, frame: &str, done: usize, cause: impl Display) -> Error {
        self.refusal(None, format_args!("{frame} {}: {cause}", done / self.width + 1))
    }
}
