//! Rows of 0 and 1, separated or not, perhaps under their size or with numbered rows and columns.

use super::cells::{BLANK, bit, is_zero_block, number};
use super::ones::{Ones, check_count, is_one};
use super::table::labels::counts_up;
use super::table::{Row, Table, check_one_table};
use super::{ReadOptions, Remarks, Result, ask};
use crate::Matrix;

struct Layout<'a> {
    /// A first line of `rows columns`, in either order.
    size: Option<[usize; 2]>,
    body: &'a [Row],
    numbered_rows: bool,
    /// Whether each character is an entry, as in `0110`.
    joined: bool,
}

impl<'a> Layout<'a> {
    fn new(table: &'a Table) -> Self {
        let (first, rest) = (&table.rows[0], &table.rows[1..]);
        let is_bits = |cell: &str| cell.bytes().all(|c| c == b'0' || c == b'1');
        // `1101 1011` is no size if the next row is grouped in the same way.
        let is_grouped = |next: &Row| {
            first.cells().all(is_bits) && first.cells().map(str::len).eq(next.cells().map(str::len))
        };
        let may_be_size = rest.first().is_some_and(|next| !is_grouped(next));
        let size = first.counts("").ok().filter(|&[a, b]| a.max(b) > 1 && may_be_size);
        let numbered_columns =
            first.len > 3 && counts_up(first.cells().skip_while(|&c| c == BLANK));
        let body = if size.is_some() || numbered_columns { rest } else { &table.rows[..] };
        let numbered_rows = counts_up(body.iter().filter_map(|row| row.cells().next()));
        let is_run = |cell: &str| cell.len() > 1 && is_bits(cell);
        let starts_with_run = |row: &Row| row.cells().next().is_some_and(is_run);
        // Their length tells groups such as `0110 1011` from shifts such as `10 11`.
        let is_long = |row: &Row| row.len == 1 || row.cells().next().is_some_and(|c| c.len() > 3);
        let joined = body.first().is_some_and(|row| starts_with_run(row) && is_long(row));
        Self { size, body, numbered_rows, joined }
    }

    fn entries(&self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        let joined = self.joined;
        let cells = row.cells().skip(usize::from(self.numbered_rows));
        cells.flat_map(move |cell| cell.split_inclusive(move |_| joined))
    }
}

pub(super) fn matches(table: &Table, options: &ReadOptions) -> bool {
    let layout = Layout::new(table);
    let (mut entries, mut faults, mut ones) = (0, 0, 0);
    for entry in layout.body.iter().flat_map(|row| layout.entries(row)) {
        if options.lift.is_some() && entry == BLANK || bit(entry).is_none() && is_zero_block(entry)
        {
            return false;
        }
        entries += 1;
        faults += usize::from(bit(entry).is_none());
        ones += usize::from(bit(entry) == Some(true));
    }
    // Narrow rows under a size, or beside numbers, are an alist's or a list of ones.
    let width = layout.body.iter().map(|row| layout.entries(row).count()).max().unwrap_or(0);
    let narrow = width <= 2 && (layout.size.is_some() || layout.numbered_rows);
    // A stray value among many bits is a fault of a dense file, not a reason to ask for a lift.
    let tolerated = if options.lift.is_none() { ones.min(entries / 5) / 4 } else { 0 };
    entries > 0 && !narrow && faults <= tolerated.min(8)
}

pub(super) fn read(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<Matrix> {
    let (layout, first) = (Layout::new(table), &table.rows[0]);
    let mut lengths = layout.body.iter().map(|row| layout.entries(row).count());
    let width = if table.has_blanks { lengths.max() } else { lengths.next() }.unwrap_or(0);
    if let Some([a, b]) = layout.size {
        if a != width && b != width {
            refuse!(first.line, "the header gives {a} x {b}, but the rows have {width} entries");
        }
        check_count(first, layout.body, if b == width { a } else { b }, "rows")?;
    } else if layout.numbered_rows || layout.body.len() < table.rows.len() {
        remarks.notes.push("skipped the numbering of the rows or columns".to_owned());
    }
    let row_with = |cell| layout.body.iter().find(|row| layout.entries(row).any(|c| c == cell));
    let blank_row = row_with(BLANK);
    if let Some(row) = blank_row {
        if row_with("0").is_some() {
            refuse!(row.line, "a cell is empty, although zeros are written out elsewhere");
        }
        remarks.notes.push("read empty cells as 0".to_owned());
    }
    let mut ones = Ones::new([layout.body.len(), width], 0, first.line)?;
    for (i, row) in layout.body.iter().enumerate() {
        row.check_width(layout.entries(row).count(), width, blank_row.is_some())?;
        for (j, entry) in layout.entries(row).enumerate() {
            if let Some(count @ 2..=9) = number(entry) {
                refuse!(
                    row.line,
                    "an entry is `{count}`, but H must be binary (0 or 1); if the table counts \
                     edges, give {} and `--lift Z`",
                    ask("format", "protograph")
                );
            } else if is_one(row, entry)? {
                ones.push([i, j], row.line)?;
            }
        }
    }
    let matrix = ones.into_matrix(options, remarks)?;
    if layout.size.is_none() {
        table.check_shape(remarks)?;
        if !options.is_transposed() {
            check_one_table(layout.body, &matrix, remarks)?;
        }
        if layout.body.len() == 1 && options.format.is_none() && table.size.is_none() {
            remarks.warnings.push(format!(
                "H has a single row; if the file lists a matrix without its line ends, put each \
                 row on a line, and if not, give {}",
                ask("format", "dense")
            ));
        }
    }
    Ok(matrix)
}
