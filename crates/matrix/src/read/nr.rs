//! The 5G NR base graphs as 3GPP TS 38.212 tabulates them: row, column and eight shifts for each
//! block, with the row left blank while it stays the same.

use super::cells::{BLANK, number};
use super::shifts::{NR_GRAPHS, Shifts};
use super::table::{Row, Table};
use super::{MatrixFile, ReadOptions, Remarks, Result, ask};
use crate::Format;

/// Set i holds the lifts a 2^j up to 384, where a is its entry here.
const SETS: [usize; 8] = [2, 3, 5, 7, 9, 11, 13, 15];

/// The rows below the one that numbers the sets.
fn body(table: &Table) -> &[Row] {
    let first = table.rows[0].cells().filter(|&cell| cell != BLANK);
    &table.rows[usize::from(first.map(number).eq((0..8).map(Some)))..]
}

/// The row index, unless it is left out, and the other cells.
fn split(row: &Row) -> (Option<&str>, impl Iterator<Item = &str>) {
    let mut cells = row.cells();
    let index = if row.len == 9 { None } else { cells.next() };
    (index.filter(|&cell| cell != BLANK), cells)
}

pub(super) fn matches(table: &Table) -> bool {
    let body = body(table);
    let column_in_row_0 = |row| {
        let (index, mut cells) = split(row);
        cells.next().and_then(number).filter(|_| index.is_none_or(|i| number(i) == Some(0)))
    };
    let start: Option<Vec<i64>> = body.iter().take(5).map(column_in_row_0).collect();
    let standard_start = matches!(start.as_deref(), Some([0, 1, 2, 3, 5 | 6]));
    let under_set_numbers = body.len() < table.rows.len();
    let titled = table.titles.iter().any(|title| title.contains("set index"));
    // One set's table of shifts may name its set in a title too, but it has another width.
    match body.first().map_or(0, |row| row.len) {
        10 => titled || standard_start || under_set_numbers,
        len => titled && (under_set_numbers || len == 9),
    }
}

pub(super) fn read(
    table: &Table,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<MatrixFile> {
    if options.is_transposed() {
        refuse!(None, "a 5G NR base graph is always read by rows; leave out {}", ask("order", ""));
    }
    let Some(lift) = options.lift else {
        let lift = ask("lift", "Z");
        refuse!(table.rows[0].line, "a 5G NR base graph has shifts for many lifts; give {lift}");
    };
    let in_set = |&a: &usize| lift <= 384 && lift % a == 0 && (lift / a).is_power_of_two();
    let Some(set) = SETS.iter().position(in_set) else {
        refuse!(None, "5G NR has no lift {lift}: its lifts are {SETS:?} times 2^j, up to 384");
    };
    let (mut shifts, mut previous) = (Shifts::new([0, 0], options), None);
    for row in body(table) {
        let (index, cells) = split(row);
        let cells: Vec<&str> = cells.collect();
        if cells.len() != 9 {
            refuse!(row.line, "expected a row, a column and 8 shifts; the line is cut or damaged");
        }
        let same_row = previous.map_or(0, |[row, _]: [usize; 2]| row);
        let at = [index.map_or(Ok(same_row), |cell| row.count(cell))?, row.count(cells[0])?];
        if previous.replace(at) >= Some(at) {
            refuse!(row.line, "block ({}, {}) is out of order, or given twice", at[0], at[1]);
        }
        // Damage in another set is a reason to distrust this one too.
        cells.iter().try_for_each(|cell| row.count(cell).map(drop))?;
        shifts.push(at, cells[1 + set], row.line)?;
    }
    let ([rows, columns], blocks) = (shifts.size, body(table).len());
    let name = match NR_GRAPHS.iter().position(|&graph| graph == [rows, columns, blocks]) {
        Some(index) => format!("5G NR base graph {}", index + 1),
        None if options.format.is_some() => format!("a {rows} x {columns} base graph"),
        None => refuse!(
            table.last_line(),
            "the table has {blocks} blocks in {rows} x {columns}, but the 5G NR base graphs have \
             316 in 46 x 68 and 197 in 42 x 52; if it is not cut, give {}",
            ask("format", "nr-csv")
        ),
    };
    remarks.notes.push(format!(
        "read as {name} with the shifts of set {set}; the standard punctures the first {} bits, \
         which only the key `puncture` does",
        2 * lift
    ));
    let matrix = shifts.into_matrix(lift, table.rows[0].line, remarks)?;
    Ok(MatrixFile::new(matrix, Format::NrCsv))
}
