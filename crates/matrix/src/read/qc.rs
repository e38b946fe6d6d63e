//! Tables of shifts: bare, under a header of their size, or under one of their size and lift.

use super::cells::{BLANK, bit, is_zero_block, number};
use super::ones::check_count;
use super::plausibility::Evidence;
use super::shifts::Shifts;
use super::table::labels::counts_up;
use super::table::{Row, Table, check_one_table};
use super::{MatrixFile, ReadOptions, Remarks, Result, ask};
use crate::Format;

/// Where a header has its columns, rows and lift, from the most usual order to the least.
const ORDERS: [([usize; 3], &str); 4] = [
    ([0, 1, 2], "columns, rows, lift"),
    ([1, 0, 2], "rows, columns, lift"),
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
            let order = if lift.is_some() { order } else { str::trim_end_matches(order, ", lift") };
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

/// Whether the first line could be a header of the rows below it.
pub(super) fn has_header(table: &Table) -> bool {
    let body = &table.rows[1..];
    let is_even =
        || table.has_blanks || body.iter().rev().skip(1).all(|row| row.len == body[0].len);
    !table.is_array && Header::candidates(table).iter().any(|header| header.fits(body)) && is_even()
}

fn find_header(table: &Table, options: &ReadOptions) -> Result<Option<Header>> {
    let (first, body) = (&table.rows[0], &table.rows[1..]);
    let candidates = Header::candidates(table);
    // A usual header over too few rows is a cut file, even if a rarer order would fit what is left.
    let is_cut = |header: &Header| header.rows > body.len() && header.bounds(body);
    let likely = candidates.iter().find(|header| header.fits(body) || is_cut(header));
    let states_lift = first.cells().any(|cell| first.count(cell).ok() == options.lift);
    let looks_bare = match first.len {
        _ if table.is_array || table.size.is_some() => true,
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

pub(super) fn read(
    table: &Table,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<MatrixFile> {
    let first = &table.rows[0];
    let header = find_header(table, options)?;
    let mut body = &table.rows[usize::from(header.is_some())..];
    let (columns, mut puncture_line) = (table.width(body), None);
    if let Some(header) = header {
        if header.fits(body) {
            puncture_line = body.get(header.rows);
            body = &body[..header.rows];
        }
        check_count(first, body, header.rows, "rows")?;
        if header.order != ORDERS[0].1 {
            remarks.notes.push(format!("read the header as {}", header.order));
        }
        if options.is_transposed() {
            let order = ask("order", "");
            refuse!(first.line, "shifts under a header are read by rows; leave out {order}");
        }
    } else {
        check_bare(table, options, remarks)?;
    }
    let shifts = read_cells(body, columns, options, remarks)?;
    let stated = header.and_then(|header| header.lift);
    let evidence = Evidence::of(table, &shifts, header.is_some(), stated.is_some());
    evidence.check_shape(first.line)?;
    let lift = match (stated, options.lift) {
        (Some(stated), _) if options.scale_from.is_some_and(|from| from != stated) => refuse!(
            first.line,
            "the header gives a lift of {stated}, which {} must repeat",
            ask("scale-from", "")
        ),
        (Some(stated), Some(given)) if stated != given && options.scale_from.is_none() => refuse!(
            first.line,
            "the header gives a lift of {stated}, not {given}; leave out {}, or scale the shifts \
             with `--scale-from {stated}`",
            ask("lift", "")
        ),
        (_, Some(lift)) | (Some(lift), _) => lift,
        (None, None) => refuse!(first.line, "{}", evidence.without_lift()),
    };
    let matrix = shifts.into_matrix(lift, first.line, remarks)?;
    if header.is_none() && !options.is_transposed() {
        check_one_table(body, &matrix, remarks)?;
    }
    remarks.warnings.extend(evidence.warnings(lift));
    if options.empty == Some(0) && options.shifts_from.is_none() {
        let flag = ask("shifts-from", "1");
        remarks.notes.push(format!("read 1 as a shift by one; if it is the identity, give {flag}"));
    }
    let format = if stated.is_some() { Format::Qc } else { Format::Exponents };
    let mut file = MatrixFile::new(matrix, format);
    if let Some(line) = puncture_line {
        puncture(&mut file, line, remarks)?;
    }
    Ok(file)
}

/// Without a header, only its looks can show that a table has rows too few or too many.
fn check_bare(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<()> {
    let first = &table.rows[0];
    if table.rows.len() == 1 && options.format.is_none() {
        let format = ask("format", "exponents");
        refuse!(first.line, "the file has one line of numbers; if it is not cut, give {format}");
    }
    let left = table.rows.iter().filter_map(|row| row.cells().next());
    for (side, counts) in [("row", counts_up(first.cells())), ("column", counts_up(left))] {
        if counts && !table.had_labels {
            let note = format!("read the first {side} as shifts; if it is a numbering, delete it");
            // An array code counts up too, but has no zero blocks.
            let is_sparse = table.rows.iter().flat_map(Row::cells).any(is_zero_block);
            let is_doubtful =
                is_sparse && first.len > 4 && side == "row" && options.format.is_none();
            if is_doubtful { &mut remarks.warnings } else { &mut remarks.notes }.push(note);
        }
    }
    table.check_shape(remarks)
}

fn read_cells<'a>(
    body: &[Row],
    columns: usize,
    options: &'a ReadOptions,
    remarks: &mut Remarks,
) -> Result<Shifts<'a>> {
    let blank_row = body.iter().find(|row| row.cells().any(|cell| cell == BLANK));
    if let Some(row) = blank_row {
        if body.iter().flat_map(Row::cells).any(|cell| cell != BLANK && is_zero_block(cell)) {
            refuse!(row.line, "a cell is empty, although zero blocks are written out elsewhere");
        }
        remarks.notes.push("read empty cells as zero blocks".to_owned());
    }
    let place = |i, j| if options.is_transposed() { [j, i] } else { [i, j] };
    let mut shifts = Shifts::new(place(body.len(), columns), options);
    for (i, row) in body.iter().enumerate() {
        row.check_width(row.len, columns, blank_row.is_some())?;
        for (j, cell) in row.cells().enumerate() {
            shifts.push(place(i, j), cell, row.line)?;
        }
    }
    Ok(shifts)
}

fn puncture_bits(row: &Row) -> Option<Vec<bool>> {
    let spaced: Option<_> = row.cells().map(bit).collect();
    let joined = || row.cells().flat_map(str::chars).map(|c| Some(c.to_digit(2)? == 1)).collect();
    if row.len == 1 { joined() } else { spaced }
}

fn puncture(file: &mut MatrixFile, row: &Row, remarks: &mut Remarks) -> Result<()> {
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
    let note = format!("read line {line} as a puncture line: {count} of {n} bits are sent");
    remarks.notes.push(note);
    Ok(())
}
