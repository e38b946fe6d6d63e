//! Octave's text files, in which comments give the name, type and size of each variable.

use std::ops::Range;

use super::cells::{is_among, quote};
use super::{Remarks, Result, Row};
use crate::read::variable::{self, Variable};

/// The words of Octave's types that hold real numbers in two dimensions.
const REAL: &str =
    "global matrix sparse bool float int8 int16 int32 int64 uint8 uint16 uint32 uint64";
/// The words of the types that hold a single value, a vector or a text.
const SMALL: &str = "scalar bool string sq_string range double_range null_matrix handle function";

/// The lines of one variable, and what its comments state.
pub(super) struct Section<'a> {
    pub(super) lines: Range<usize>,
    /// The rows and the columns, and any further dimensions.
    pub(super) shape: Vec<usize>,
    pub(super) kind: &'a str,
    name: &'a str,
    /// Whether a line of the dimensions is followed by the values, column after column.
    is_by_columns: bool,
}

/// The variable that is H, if the text is a saved workspace.
pub(super) fn section<'a>(
    text: &'a str,
    wanted: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Option<Section<'a>>> {
    let (mut sections, mut name) = (Vec::<Section>::new(), "");
    let mut lines = (1..).zip(text.lines());
    while let Some((line, text)) = lines.next() {
        let comment = text.strip_prefix("# ").and_then(|text| text.split_once(": "));
        match (comment.map(|(key, value)| (key, value.trim())), sections.last_mut()) {
            (Some(("name", value)), _) => name = value,
            (Some(("type", kind)), last) => {
                last.into_iter().for_each(|last| last.lines.end = line);
                let (lines, name) = (line..usize::MAX, std::mem::take(&mut name));
                sections.push(Section { lines, shape: vec![], kind, name, is_by_columns: false });
            }
            (Some(("rows" | "columns", value)), Some(last)) => {
                last.shape.extend(value.parse::<usize>())
            }
            (Some(("ndims", _)), Some(last)) => {
                let lengths = lines.next().unwrap_or_default().1.split_whitespace();
                (last.shape, last.is_by_columns) = (lengths.flat_map(str::parse).collect(), true);
            }
            _ => {}
        }
    }
    // A person's comment, such as `# type: regular` or `# type: base matrix`, is no variable.
    let is_word = |word| {
        [REAL, SMALL, "complex diagonal permutation cell struct"].iter().any(|l| is_among(word, l))
    };
    if !sections.iter().any(|section| section.kind.split(' ').all(is_word)) {
        return Ok(None);
    }
    let variables = sections.iter().map(|Section { lines, shape, kind, name, .. }| {
        let is_small = is_among(kind.rsplit(' ').next().unwrap_or(kind), SMALL)
            || kind.ends_with("matrix") && !shape.is_empty() && !variable::is_table(shape);
        Variable::new(name, Some(lines.start), !is_small)
    });
    let chosen = variable::choose(&variables.collect::<Vec<_>>(), wanted, remarks)?;
    let mut section = sections.swap_remove(chosen);
    let is_real = section.kind.split(' ').all(|word| is_among(word, REAL));
    if !is_real || !section.kind.ends_with("matrix") || section.shape.len() > 2 {
        refuse!(
            section.lines.start,
            "this {} is no table of real numbers in two dimensions; make H one, with `full` if it \
             is diagonal, and save it with `save('-v7', 'h.mat', 'H')`",
            quote(section.kind)
        );
    }
    section.lines.start *= usize::from(chosen > 0);
    Ok(Some(section))
}

impl Section<'_> {
    /// The rows of the matrix, from those of the text.
    pub(super) fn arrange(&self, rows: Vec<Row>) -> Result<Vec<Row>> {
        let (true, &[m, n], [_, values @ ..]) = (self.is_by_columns, &self.shape[..], &rows[..])
        else {
            return Ok(rows);
        };
        let count: usize = values.iter().map(|row| row.len).sum();
        if count == 0 || m.checked_mul(n) != Some(count) {
            refuse!(rows[0].line, "the size is {m} x {n}, but {count} values follow");
        }
        Ok(Row::regroup(values, n, |i, j| j * m + i))
    }
}
