//! Tables of shifts: bare, under a header of their size, or under one of their size and lift.

use super::cells::{BLANK, bit, number, quote};
use super::exports::counts_up;
use super::ones::check_count;
use super::table::{Row, Table};
use super::{MatrixFile, ReadError, ReadOptions, Result, ask};
use crate::{Circulant, Format, Matrix};

/// Where a header has its columns, rows and lift, from the most usual order to the least.
const ORDERS: [([usize; 3], &str); 4] = [
    ([0, 1, 2], "columns, rows"),
    ([1, 0, 2], "rows, columns"),
    ([2, 1, 0], "lift, rows, columns"),
    ([1, 2, 0], "lift, columns, rows"),
];

#[derive(Clone, Copy)]
struct Header {
    columns: usize,
    rows: usize,
    lift: Option<usize>,
    order: &'static str,
}

impl Header {
    /// The readings of the first line that agree with the width of the table below it.
    fn candidates(table: &Table) -> Vec<Self> {
        let (first, body) = (&table.rows[0], &table.rows[1..]);
        let positive = |cell| first.count(cell).ok().filter(|&value| value > 0);
        let values: Option<Vec<usize>> = first.cells().take(4).map(positive).collect();
        let Some(values) = values.filter(|values| values.len() <= 3) else { return Vec::new() };
        let header = |&([columns, rows, lift], order): &([usize; 3], _)| {
            let lift = values.get(lift).copied();
            Some(Self { columns: *values.get(columns)?, rows: *values.get(rows)?, lift, order })
        };
        let width = table.width(body);
        ORDERS.iter().filter_map(header).filter(|header| header.columns == width).collect()
    }

    /// Whether the body has the header's rows, and at most a puncture line more.
    fn fits(&self, body: &[Row]) -> bool {
        match body.get(self.rows..) {
            Some([]) => true,
            Some([line]) => puncture_bits(line).is_some(),
            _ => false,
        }
    }

    /// Whether no shift reaches the header's lift.
    fn bounds(&self, body: &[Row]) -> bool {
        let mut shifts = body.iter().take(self.rows).flat_map(Row::cells).filter_map(number);
        self.lift.is_some_and(|lift| shifts.all(|shift| shift < lift as i64))
    }
}

/// Whether the file is a table under a header of three numbers that describe it in full.
pub(super) fn is_whole(table: &Table) -> bool {
    let body = &table.rows[1..];
    Header::candidates(table).iter().any(|header| header.fits(body) && header.bounds(body))
}

fn find_header(table: &Table, options: &ReadOptions) -> Result<Option<Header>> {
    let (first, body) = (&table.rows[0], &table.rows[1..]);
    let candidates = Header::candidates(table);
    // A usual header over too few rows is a cut file, even if a rarer order would fit what is left.
    let is_cut = |header: &Header| header.rows > body.len() && header.bounds(body);
    let likely = candidates.iter().find(|header| header.fits(body) || is_cut(header));
    let states_lift = first.cells().any(|cell| first.count(cell).ok() == options.lift);
    let looks_bare = match first.len {
        _ if options.format == Some(Format::Exponents) => first.len == table.width(&table.rows),
        4.. => true,
        _ if table.has_blanks => !likely.is_some_and(|header| header.fits(body)),
        len => {
            let is_header = options.lift.is_some() && states_lift;
            len == table.width(body) && !is_header && (likely.is_none() || options.lift.is_some())
        }
    };
    match likely.or(candidates.first()) {
        _ if looks_bare => Ok(None),
        Some(&header) => Ok(Some(header)),
        None if body.is_empty() => refuse!(first.line, "the file is cut: it has only a header"),
        None => refuse!(
            body[0].line,
            "this row has {} entries, but the header on line {} gives no such number of columns",
            body[0].len,
            first.line
        ),
    }
}

pub(super) fn read(table: &Table, options: &ReadOptions) -> Result<MatrixFile> {
    let (first, mut notes) = (&table.rows[0], Vec::new());
    let header = find_header(table, options)?;
    let mut body = &table.rows[usize::from(header.is_some())..];
    let (columns, mut puncture_line) = (table.width(body), None);
    if let Some(header) = header {
        if header.fits(body) {
            puncture_line = body.get(header.rows);
            body = &body[..header.rows];
        }
        check_count(first, body, header.rows, "rows")?;
        if header.order != ORDERS[0].1 || header.lift.is_none() {
            let ends_in_lift = header.lift.is_some() && !header.order.starts_with("lift");
            let end = if ends_in_lift { ", lift" } else { "" };
            notes.push(format!("read the header as {}{end}", header.order));
        }
    } else if body.len() == 1 && options.format.is_none() {
        let format = ask("format", "exponents");
        refuse!(first.line, "the file has one line of numbers; if it is not cut, give {format}");
    }
    if header.is_none() && !table.had_labels {
        let left = body.iter().filter_map(|row| row.cells().next());
        for (side, counts) in [("row", counts_up(first.cells())), ("column", counts_up(left))] {
            if counts {
                notes.push(format!(
                    "read the first {side} as shifts; if it is a numbering, delete it"
                ));
            }
        }
    }
    let blank_row = body.iter().find(|row| row.cells().any(|cell| cell == BLANK));
    if let Some(row) = blank_row {
        if body.iter().flat_map(Row::cells).any(|cell| cell != BLANK && is_zero_block(cell)) {
            refuse!(row.line, "a cell is empty, although zero blocks are written out elsewhere");
        }
        notes.push("read empty cells as zero blocks".to_owned());
    }
    let mut shifts = Shifts::default();
    for (row, cells) in body.iter().enumerate() {
        cells.check_width(cells.len, columns, blank_row.is_some())?;
        for (column, cell) in cells.cells().enumerate() {
            shifts.push(row, column, cell, cells.line)?;
        }
    }
    let stated = header.and_then(|header| header.lift);
    let lift = match (stated, options.lift) {
        (Some(stated), Some(given)) if stated != given => refuse!(
            first.line,
            "the header gives a lift of {stated}, not {given}; leave out {}",
            ask("lift", "")
        ),
        (Some(lift), _) | (_, Some(lift)) => lift,
        (None, None) => refuse!(
            first.line,
            "this is a table of {} x {columns} shifts that does not state the size of its \
             circulants; give {}",
            body.len(),
            ask("lift", "Z")
        ),
    };
    let matrix = shifts.into_matrix([body.len(), columns], lift, first.line, &mut notes)?;
    let format = if stated.is_some() { Format::Qc } else { Format::Exponents };
    let mut file = MatrixFile::new(matrix, format, notes);
    if let Some(line) = puncture_line {
        puncture(&mut file, line)?;
    }
    Ok(file)
}

fn puncture_bits(row: &Row) -> Option<Vec<bool>> {
    let spaced: Option<_> = row.cells().map(bit).collect();
    let joined = || row.cells().flat_map(str::chars).map(|c| Some(c.to_digit(2)? == 1)).collect();
    if row.len == 1 { joined() } else { spaced }
}

fn puncture(file: &mut MatrixFile, row: &Row) -> Result<()> {
    let sent = puncture_bits(row).unwrap_or_default();
    let (len, n, blocks) = (sent.len(), file.matrix.n(), file.matrix.block_columns());
    if len != n && len != blocks {
        refuse!(
            row.line,
            "the puncture line has {len} entries, not {blocks} (blocks) or {n} (bits)"
        );
    }
    file.punctured = (0..n).filter(|column| !sent[column / (n / len)]).collect();
    let (line, count) = (row.line, n - file.punctured.len());
    file.notes.push(format!("read line {line} as a puncture line: {count} of {n} bits are sent"));
    Ok(())
}

fn is_zero_block(cell: &str) -> bool {
    number(cell) == Some(-1) || [BLANK, "-", "--", "."].contains(&cell)
}

/// Circulants whose shifts are not yet reduced, each with its line.
#[derive(Default)]
pub(super) struct Shifts(Vec<(Circulant, usize)>);

impl Shifts {
    /// Adds a cell: a zero block, a shift, or a sum such as `3&7`.
    pub(super) fn push(
        &mut self,
        row: usize,
        column: usize,
        cell: &str,
        line: usize,
    ) -> Result<()> {
        if is_zero_block(cell) {
            return Ok(());
        }
        let is_sum = number(cell).is_none();
        for term in cell.split(|c| is_sum && (c == '&' || c == '+')) {
            let Some(shift) = number(term).and_then(|shift| usize::try_from(shift).ok()) else {
                let cell = quote(cell);
                refuse!(line, "expected a shift, a sum such as 3&7, or -1, but found {cell}");
            };
            self.0.push((Circulant { row, column, shift }, line));
        }
        Ok(())
    }

    pub(super) fn into_matrix(
        mut self,
        [rows, columns]: [usize; 2],
        lift: usize,
        first_line: usize,
        notes: &mut Vec<String>,
    ) -> Result<Matrix> {
        if let Some(largest) = self.0.iter().map(|(c, _)| c.shift).max().filter(|&s| s >= lift) {
            notes.push(format!("shifts reach {largest} and were taken mod {lift}"));
        }
        self.0.iter_mut().for_each(|(circulant, _)| circulant.shift %= lift);
        self.0.sort_unstable();
        if let Some([_, (c, line)]) = self.0.array_windows().find(|[a, b]| a.0 == b.0) {
            refuse!(*line, "a block has shift {} twice (mod {lift})", c.shift);
        }
        let circulants = self.0.into_iter().map(|(circulant, _)| circulant);
        Matrix::new(rows, columns, lift, circulants).map_err(|e| ReadError::new(first_line, e))
    }
}
