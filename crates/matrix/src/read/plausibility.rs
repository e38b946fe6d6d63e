//! Signs that a table is not one of shifts from 0 with -1 for a zero block.
//!
//! Each sign names the option for the other convention, and the option that overrules the doubt.

use super::shifts::{Shifts, has_nr_shape};
use super::table::Table;
use super::{ReadOptions, Result, ask, lists};

/// What the values of a table tell of its convention.
pub(super) struct Evidence {
    options: ReadOptions,
    size: [usize; 2],
    /// Whether nothing, neither a header nor `--format`, says that the values are shifts.
    is_unconfirmed: bool,
    /// Whether at most a header of the two sizes does, which a protograph may have too.
    lacks_lift: bool,
    /// Whether it is two rows that could give the row and the column of each one.
    has_coordinates: bool,
    has_zero_block: bool,
    /// Whether a whole row or column is 0, as in the normal form of a table. Then 0 is a shift.
    has_zero_line: bool,
    zeros: usize,
    largest: usize,
    times_largest: usize,
    /// What to do if the rows, which could be lists of indices, are that.
    as_indices: Option<lists::Advice>,
}

impl Evidence {
    pub(super) fn of(table: &Table, shifts: &Shifts, has_header: bool, states_lift: bool) -> Self {
        let (options, size) = (*shifts.options, shifts.size);
        let is_unconfirmed = !has_header && options.format.is_none();
        let circulants = || shifts.written.iter().map(|(circulant, _)| circulant);
        let largest = circulants().map(|circulant| circulant.shift).max().unwrap_or(0);
        let mut zeros = size.map(|length| vec![0; length]);
        for circulant in circulants().filter(|circulant| circulant.shift == 0) {
            zeros[0][circulant.row] += 1;
            zeros[1][circulant.column] += 1;
        }
        let blocks = shifts.written.chunk_by(|a, b| (a.0.row, a.0.column) == (b.0.row, b.0.column));
        let top: Vec<usize> = circulants().filter(|c| c.row == 0).map(|c| c.shift).collect();
        let climbs = top.array_windows().all(|&[a, b]| b == a || b == a + 1);
        let lists_rows = climbs && (2..=size[1] / 2).contains(&top.chunk_by(usize::eq).count());
        Self {
            options,
            size,
            is_unconfirmed,
            lacks_lift: !states_lift && options.format.is_none(),
            has_coordinates: is_unconfirmed && size[0] == 2 && lists_rows,
            has_zero_block: blocks.count() < size[0] * size[1],
            has_zero_line: zeros[0].contains(&size[1]) || zeros[1].contains(&size[0]),
            zeros: zeros[0].iter().sum(),
            largest,
            times_largest: circulants().filter(|circulant| circulant.shift == largest).count(),
            as_indices: is_unconfirmed.then(|| lists::advice(table)).flatten(),
        }
    }

    /// Refuses a full table with more checks than bits, which leaves next to no message.
    pub(super) fn check_shape(&self, line: usize) -> Result<()> {
        let Some(cause) = self.tall().filter(|_| !self.has_zero_block) else { return Ok(()) };
        refuse!(line, "{cause}")
    }

    fn tall(&self) -> Option<String> {
        let [rows, columns] = self.size;
        (self.is_unconfirmed && rows > columns).then(|| {
            format!(
                "the table has more rows ({rows}) than columns ({columns}), unlike the shifts of \
                 a code; give {} if each line lists the ones of a row or column, `--format \
                 triplets` if it places one, `--order columns-first` if it holds the shifts of a \
                 block column, or `--format exponents` to read shifts as they stand; a table of \
                 addresses is for the family `accumulator`",
                ask("format", "lists")
            )
        })
    }

    /// What to tell someone who gave no lift, which alone would be the wrong cure for some tables.
    pub(super) fn without_lift(&self) -> String {
        let ([rows, columns], lift) = (self.size, ask("lift", "Z"));
        self.tall().or_else(|| self.other_format(3)).unwrap_or(format!(
            "this is a table of {rows} x {columns} shifts that does not state the size of its \
             circulants; give {lift}"
        ))
    }

    pub(super) fn warnings(&self, lift: usize) -> Vec<String> {
        let mut warnings: Vec<String> = self.tall().into_iter().collect();
        let [rows, columns] = self.size;
        if self.is_unconfirmed && rows == columns && rows > 4 && !self.has_zero_line {
            let format = ask("format", "exponents");
            warnings.push(format!(
                "the table has as many rows as columns, which leaves next to no message; if it is \
                 two tables, keep one; if not, give {format}"
            ));
        }
        // Below a lift of 4, shifts are as small as edge counts.
        let most_edges = if lift > 3 { (lift / 4).clamp(3, 7) } else { 0 };
        warnings.extend(self.other_format(most_edges).or_else(|| self.other_convention(lift)));
        warnings
    }

    /// The sign of a format other than shifts. Values up to `most_edges` may count edges.
    fn other_format(&self, most_edges: usize) -> Option<String> {
        let (largest, protograph) = (self.largest, ask("format", "protograph"));
        let is_full = self.lacks_lift && !self.has_zero_block && !self.has_zero_line;
        let sign = if self.has_coordinates {
            "the two lines look like the rows and the columns of the ones of H; if so, save a line \
             for each one, which is `--format triplets`"
        } else if is_full && largest <= most_edges {
            &format!(
                "the table has only the values 0 to {largest}, and H itself must be binary; if they \
                 count edges, give {protograph} and `--lift Z`; if 0 is a zero block, `--empty 0`"
            )
        } else {
            &self.as_indices.as_ref().filter(|advice| advice.is_likely)?.text
        };
        Some(format!("{sign}; if they are shifts, give `--format exponents --lift Z`"))
    }

    fn other_convention(&self, lift: usize) -> Option<String> {
        let (options, largest, cells) = (&self.options, self.largest, self.size[0] * self.size[1]);
        let range = options.scale_from.unwrap_or(lift);
        let lacks_empty = !self.has_zero_block && options.empty.is_none();
        // A sixth of the cells, and half as many again as random shifts would have.
        let is_common = |count: usize| {
            count > 2 && 6 * count >= cells && count.saturating_mul(range) >= cells + cells / 2
        };
        let is_past = largest.saturating_sub(options.shifts_from.unwrap_or(0)) >= range;
        let is_repeated = is_common(self.times_largest) || is_past && self.times_largest > 1;
        let empty = ask("empty", &largest.to_string());
        // Shifts from 1 reach the lift, but less often than the 0 of their zero blocks.
        let counts_from_one = largest == range && self.zeros > self.times_largest;
        let has_many_zeros = is_common(self.zeros) && !(is_past && is_repeated) && largest > 0;
        if lacks_empty && !self.has_zero_line && (has_many_zeros || counts_from_one) {
            let or_largest =
                if is_repeated { format!("; if {largest} is, {empty}") } else { String::new() };
            Some(format!(
                "the table has no zero block, but {} of its {cells} cells are 0, which were read \
                 as identities; if they are zero blocks, give `--empty 0 --shifts-from 1` (keys \
                 `empty` and `shifts_from`), or `--empty 0` alone if 1 is a shift by \
                 one{or_largest}; if not, `--empty -1`",
                self.zeros
            ))
        } else if lacks_empty && is_repeated && largest > 1 && (is_past || !self.has_zero_line) {
            Some(format!(
                "the table has no zero block, but {} of its {cells} cells are {largest}, which was \
                 read as a shift; if it is a zero block, give {empty}; if not, `--empty -1`{}",
                self.times_largest,
                if is_past { self.past_cures(lift) } else { String::new() }
            ))
        } else if !is_past || self.has_zero_line && lacks_empty && largest < 1 << 15 {
            None
        } else if largest == range && options.shifts_from.is_none() && self.zeros == 0 {
            Some(format!(
                "the shifts run from 1 to the lift; give {} if 1 is the identity, or \
                 `--shifts-from 0` if {lift} is",
                ask("shifts-from", "1")
            ))
        } else if largest == range && self.zeros == 0 || has_nr_shape(self.size) && largest < 384 {
            None
        } else {
            let or_empty = lacks_empty.then(|| format!("; if it is a zero block, {empty}"));
            Some(format!(
                "{largest} is no shift for a lift of {lift}, and was taken mod {lift}{}",
                self.past_cures(lift) + &or_empty.unwrap_or_default()
            ))
        }
    }

    fn past_cures(&self, lift: usize) -> String {
        let others = match &self.as_indices {
            _ if self.largest == lift && self.zeros == 0 => {
                "; if 1 is the identity, `--shifts-from 1`"
            }
            _ if self.largest == lift && !self.has_zero_block => {
                "; if 0 is a zero block, `--empty 0 --shifts-from 1`"
            }
            Some(_) => "; a table of addresses is for the family `accumulator`",
            None if !self.has_zero_block && self.zeros > 0 => "; if 0 is a zero block, `--empty 0`",
            None => "",
        };
        format!(
            "; if the table is for a larger lift, as those of 802.16e are for 96, give {}{others}",
            ask("scale-from", "LIFT")
        )
    }
}
