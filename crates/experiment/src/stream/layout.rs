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
    /// The frames before the values at hand.
    pub(super) answered: usize,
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

    /// Adds the values of binary numbers. `frame` is the word for a frame in a refusal, such as "row".
    pub(super) fn push_numbers(
        &self,
        numbers: impl Iterator<Item = f64>,
        frame: &str,
        values: &mut Vec<V::Value>,
    ) -> Result<()> {
        for number in numbers {
            let Some(value) = self.values.of_number(number) else {
                let cause = bad_value::<V>(values.len() % self.width, &number.to_string());
                return Err(self.refusal_in(frame, values.len(), cause));
            };
            values.push(value);
        }
        Ok(())
    }

    /// A fault in the frame after so many values at hand. Frames are counted from 1, like lines.
    pub(super) fn refusal_in(&self, frame: &str, at_hand: usize, cause: impl Display) -> Error {
        let number = self.answered + at_hand / self.width + 1;
        self.refusal(None, format_args!("{frame} {number}: {cause}"))
    }
}
