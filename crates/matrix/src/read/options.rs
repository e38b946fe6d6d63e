//! What a caller says about a file.

use super::Result;
use crate::{Format, Order};

/// What a file may leave unsaid. Messages name each field as a flag, such as `--shifts-from`.
///
/// The name of one array among several goes to [`read_variable`](crate::read_variable).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The size of the circulants. It must agree with a file that fixes H by itself.
    pub lift: Option<usize>,
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// Whether rows or columns come first, where no header says so.
    pub order: Option<Order>,
    /// A value that marks a zero block among shifts, or pads index lists, beside -1.
    pub empty: Option<i64>,
    /// The shift that stands for the identity, or the first index of lists: 0 or 1.
    pub shifts_from: Option<usize>,
    /// The lift for which the shifts are written. Shift s becomes floor(s `lift` / `scale_from`).
    pub scale_from: Option<usize>,
}

impl ReadOptions {
    /// The options given that are about shifts.
    pub(super) fn conventions(&self) -> impl Iterator<Item = &'static str> {
        let empty = self.empty.map(|_| "empty");
        let from = self.shifts_from.map(|_| "shifts-from");
        [empty, from, self.scale_from.map(|_| "scale-from")].into_iter().flatten()
    }

    /// Refuses an option that would have no effect on this format.
    pub(super) fn check_use(&self, format: Format) -> Result<()> {
        let usable: &[&str] = match format {
            Format::Qc | Format::Exponents => &["empty", "shifts-from", "scale-from"],
            Format::Lists => &["empty", "shifts-from"],
            _ => &[],
        };
        if let Some(option) = self.conventions().find(|option| !usable.contains(option)) {
            refuse!(None, "the file is read as {format}; leave out {}", ask(option, ""));
        }
        Ok(())
    }

    pub(super) fn is_transposed(&self) -> bool {
        self.order == Some(Order::ColumnsFirst)
    }
}

/// Names an option both as a flag and as a key.
pub(super) fn ask(option: &str, value: &str) -> String {
    let flag = format!("--{option} {}", value.escape_debug());
    format!("`{}` (key `{}`)", flag.trim_end(), option.replace('-', "_"))
}
