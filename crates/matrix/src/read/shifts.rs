//! The cells of a table of shifts, and the conventions that turn them into circulants.

use super::cells::{is_zero_block, number, quote};
use super::{ReadError, ReadOptions, Remarks, Result, ask};
use crate::{Circulant, MAX_EDGES, Matrix};

/// The rows, columns and blocks of base graphs 1 and 2 of 5G NR.
pub(super) const NR_GRAPHS: [[usize; 3]; 2] = [[46, 68, 316], [42, 52, 197]];

/// Whether a 5G NR base graph has these rows and columns.
pub(super) fn has_nr_shape(size: [usize; 2]) -> bool {
    NR_GRAPHS.iter().any(|graph| graph[..2] == size)
}

/// Circulants with their shifts as the file writes them, each with its line.
pub(super) struct Shifts<'a> {
    pub(super) written: Vec<(Circulant, usize)>,
    /// The block rows and block columns, which grow to hold each cell.
    pub(super) size: [usize; 2],
    pub(super) options: &'a ReadOptions,
}

impl<'a> Shifts<'a> {
    pub(super) fn new(size: [usize; 2], options: &'a ReadOptions) -> Self {
        Self { written: Vec::new(), size, options }
    }

    /// Adds a cell: a zero block, a shift, or a sum such as `3&7`.
    pub(super) fn push(&mut self, at: [usize; 2], cell: &str, line: usize) -> Result<()> {
        self.size = [0, 1].map(|axis| self.size[axis].max(at[axis] + 1));
        let value = number(cell);
        if is_zero_block(cell) || value.is_some() && value == self.options.empty {
            return Ok(());
        }
        for term in cell.split(|c| value.is_none() && (c == '&' || c == '+')) {
            let Some(shift) = number(term).and_then(|shift| usize::try_from(shift).ok()) else {
                let cure = value.map_or(String::new(), |value| {
                    format!("; if it is a zero block, give {}", ask("empty", &value.to_string()))
                });
                let cell = quote(cell);
                refuse!(line, "expected a shift, a sum such as 3&7, or -1, but found {cell}{cure}");
            };
            if self.written.len() == MAX_EDGES {
                refuse!(line, "the matrix has more than {MAX_EDGES} ones, which is the limit");
            }
            self.written.push((Circulant { row: at[0], column: at[1], shift }, line));
        }
        Ok(())
    }

    pub(super) fn into_matrix(
        mut self,
        lift: usize,
        first_line: usize,
        remarks: &mut Remarks,
    ) -> Result<Matrix> {
        for (circulant, line) in &mut self.written {
            circulant.shift = converted(circulant.shift, lift, self.options, *line)?;
        }
        let largest = self.written.iter().map(|(circulant, _)| circulant.shift).max();
        if let Some(largest) = largest.filter(|&shift| shift >= lift) {
            // Both base graphs of 5G NR are defined mod the lift.
            let or_scale = match has_nr_shape(self.size) {
                true => String::new(),
                false => format!("; {} would scale them instead", ask("scale-from", "LIFT")),
            };
            remarks
                .notes
                .push(format!("shifts reach {largest} and were taken mod {lift}{or_scale}"));
        }
        self.written.iter_mut().for_each(|(circulant, _)| circulant.shift %= lift);
        self.written.sort_unstable();
        if let Some([_, (c, line)]) = self.written.array_windows().find(|[a, b]| a.0 == b.0) {
            refuse!(*line, "a block has shift {} twice (mod {lift})", c.shift);
        }
        let circulants = self.written.into_iter().map(|(circulant, _)| circulant);
        let [rows, columns] = self.size;
        Matrix::new(rows, columns, lift, circulants).map_err(|e| ReadError::new(first_line, e))
    }
}

/// The shift counted from 0, and scaled as IEEE 802.16e scales: floor(shift lift / scale_from).
fn converted(written: usize, lift: usize, options: &ReadOptions, line: usize) -> Result<usize> {
    let Some(shift) = written.checked_sub(options.shifts_from.unwrap_or(0)) else {
        let empty = ask("empty", "0");
        refuse!(line, "shifts count from 1, but one is 0; if that is a zero block, give {empty}");
    };
    let Some(from) = options.scale_from else { return Ok(shift) };
    if shift >= from {
        refuse!(line, "shift {written} is too large for {}", ask("scale-from", &from.to_string()));
    }
    Ok((shift as u128 * lift as u128 / from as u128) as usize)
}
