//! What a line below a header is. A doubtful one counts as a row, so that it is read or refused.

use super::header;
use super::record::{Record, is_among, is_number};
use super::text_table::{MAX_CURVES, TextTable};

/// What spreadsheets call a row that sums up others.
const TOTALS: &str = "total totals subtotal sum average mean summe gesamt gesamtergebnis \
    mittelwert somme moyenne totale totaal suma итого 合计 合計";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Row,
    Header,
    /// The second line of a header, with cells such as `(dB)`.
    Units,
    Rule,
    /// The sentence with which Sionna ends a table.
    EndOfRun,
    /// A comment, or any text above the first header.
    Comment,
    /// Other text, such as a title or a message in a log.
    Text,
    Total,
    CommentedRow,
    /// Numbers whose columns have no names.
    AboveTheHeader,
}

pub(super) fn kind(
    table: &TextTable,
    record: &Record,
    next: Option<&Record>,
    separator: u8,
) -> Line {
    let has_point = is_number(table.point(record));
    if has_point && is_number(record.at(0)) {
        return Line::Row;
    } else if !has_point && is_units(record) {
        return Line::Units;
    } else if record.is_rule() {
        return Line::Rule;
    } else if !has_point && is_header(table, record, next, separator) {
        return Line::Header;
    }
    let fits = record.cells.len() == table.columns.len();
    let rows_begin_with_numbers = table.columns[0] == table.abscissa.column()
        || table.columns[0] != "code"
            && table.records.last().or(next).is_some_and(|row| is_number(row.at(0)));
    if record.is_comment() {
        // A name too may begin with the sign of a comment.
        return match has_point && fits && !rows_begin_with_numbers {
            true => Line::Row,
            false if record.is_numeric() => Line::CommentedRow,
            false => Line::Comment,
        };
    }
    let is_sentence =
        rows_begin_with_numbers && !fits && record.at(0).starts_with(char::is_alphabetic);
    if is_total(table, record, next) {
        Line::Total
    } else if !is_sentence && record.numbers() > 0 || holds_rows(record) {
        Line::Row
    } else if record.text().starts_with("Simulation stopped") {
        Line::EndOfRun
    } else {
        Line::Text
    }
}

/// Whether the record after a possible header is one that would follow a header.
pub(super) fn heads(record: &Record, next: &Record) -> bool {
    let fits = next.cells.len() == record.cells.len();
    record.numbers() == 0 && (fits && next.numbers() >= 2 || next.is_rule() && !record.is_comment())
}

/// A header that lacks a column counts too, so that its rows are not read under the one before.
fn is_header(table: &TextTable, record: &Record, next: Option<&Record>, separator: u8) -> bool {
    let columns = header::columns(&record.cells);
    let is_whole = header::missing(&columns).is_empty();
    let is_part =
        header::known(&columns) > 0 && record.filled().count() > 1 && !record.is_comment();
    columns == table.columns
        || is_whole && separator != b' '
        || (is_whole || is_part) && next.is_some_and(|next| heads(record, next))
}

fn is_units(record: &Record) -> bool {
    let is_unit = |cell: &str| {
        let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        is_bracketed && !cell.contains(char::is_numeric)
            || ["db", "%", "s", "-"].contains(&cell.to_lowercase().as_str())
    };
    record.filled().all(is_unit) && record.filled().any(|cell| cell != "-")
}

/// A code may be named `sum` or `mean`, so a row with a point is a total only if it ends its rows
/// and none of them has its name.
fn is_total(table: &TextTable, record: &Record, next: Option<&Record>) -> bool {
    fn name(record: &Record) -> &str {
        record.filled().next().unwrap_or_default()
    }
    let is_word = |word: &str| is_among(&word.trim_end_matches(':').to_lowercase(), TOTALS);
    let is_named = |record: &Record| {
        is_word(name(record).trim_start_matches("Grand ").trim_start_matches("grand "))
    };
    if matches!(table.cell(record, "decoder"), Ok(Some(cell)) if table.is_ours() && !is_word(cell))
    {
        return false;
    } else if !is_number(table.point(record)) {
        let has_no_point = table.point(record).is_empty() || table.point(record) == name(record);
        return is_named(record)
            || has_no_point
                && name(record).split_whitespace().any(is_word)
                && record.numbers() > 0;
    }
    let goes_on = |next: &Record| {
        is_number(table.point(next)) && (name(next) == name(record) || !is_named(next))
    };
    is_named(record)
        && !table.records.is_empty()
        && !next.is_some_and(goes_on)
        && !table.records.iter().rev().take(MAX_CURVES).any(|row| name(row) == name(record))
}

/// Whether a cell has swallowed rows, behind an open quote or under another separator.
fn holds_rows(record: &Record) -> bool {
    let words = || record.filled().flat_map(|cell| cell.split([',', ';', '\t', '|', ' ']));
    record.filled().any(|cell| cell.contains('\n'))
        || words().filter(|word| !word.is_empty()).all(is_number)
}
