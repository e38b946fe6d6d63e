//! Plain rows, as an editor or a spreadsheet saves them.

use super::cells::{self, BLANK, has_decimal_commas, is_data, number, quote};
use super::lines::{Gap, Line};
use super::{Remarks, Result, Row};
use crate::read::ask;

pub(super) fn rows(lines: &[Line], remarks: &mut Remarks) -> Vec<Row> {
    // Tabs also align text, so they mark empty cells only if every line has as many.
    let mut tabs = lines.iter().map(|line| line.text.matches('\t').count()).skip_while(|&n| n == 0);
    let tab_grid = tabs.next().is_some_and(|first| tabs.all(|count| count == first));
    let (mut rows, mut gap) = (Vec::new(), Gap::None);
    for line in lines {
        let (several, before) = (has_several_rows(&line.text), rows.len());
        gap = gap.max(line.gap);
        for part in line.text.split(|c| several && c == ';') {
            let row = Row::new(line.number, cells::split(part, tab_grid));
            rows.extend(row.map(|row| Row { gap: std::mem::take(&mut gap), ..row }));
        }
        // A spreadsheet's empty row is a line of separators.
        if rows.len() == before {
            gap = Gap::Blank.max(gap);
        }
    }
    let ends_in_separator = |line: &Line| {
        let text = line.text.trim_end();
        [',', ';'].iter().any(|&c| text.strip_suffix(c).is_some_and(|rest| rest.contains(c)))
    };
    let is_titled = |line: &&Line| line.text.contains(char::is_alphabetic);
    let mut numbers = lines.iter().skip_while(is_titled).peekable();
    if numbers.peek().is_some() && numbers.all(ends_in_separator) {
        remarks.notes.push("dropped an empty last column; fill it in if H has it".into());
    }
    rows
}

/// Whether semicolons separate whole rows here, as in `1 0 1; 0 1 1`, rather than cells.
fn has_several_rows(line: &str) -> bool {
    let is_row = |part: &&str| part.split([' ', '\t', ',']).filter_map(number).count() > 1;
    line.contains(';') && line.split(';').filter(is_row).count() > 1 && !has_decimal_commas(line)
}

/// Refuses a line of words between rows of numbers.
pub(super) fn refuse_second_title(rows: &[Row]) -> Result<()> {
    for [above, row, below] in rows.array_windows() {
        let is_word = |row: &Row| {
            let first = row.cells().next().unwrap_or_default();
            first.starts_with(char::is_alphabetic) && !is_data(first)
        };
        if is_word(row) && above.line == rows[0].line && above.counts::<2>("").is_ok() {
            let (words, format) = (quote(&row.text), ask("format", "protograph"));
            refuse!(
                row.line,
                "{words} stands between the sizes and the table. If the file is a protograph, keep \
                 its table of edge counts alone and give {format}, or use the family \
                 `protograph`, which takes `punctured_columns`"
            );
        } else if is_word(row) && !is_word(above) && row.is_title(Some(below)) {
            let words = quote(&row.text);
            refuse!(row.line, "{words} stands between rows; if it heads a second table, keep one");
        }
    }
    Ok(())
}

/// Removes margins and doubled separators. Returns whether empty cells remain.
pub(super) fn drop_empty_columns(rows: &mut [Row], remarks: &mut Remarks) -> bool {
    if !rows.iter().any(|row| row.text.contains(BLANK)) {
        return false;
    }
    let mut used = vec![false; rows.iter().map(|row| row.len).max().unwrap_or(0)];
    for row in rows.iter() {
        used.iter_mut().zip(row.cells()).for_each(|(used, cell)| *used |= cell != BLANK);
    }
    let has_gap = |row: &Row| row.cells().zip(&used).any(|(cell, &used)| used && cell == BLANK);
    let has_blanks = rows.iter().any(has_gap);
    let margin = used.iter().take_while(|&&used| !used).count();
    // Doubled separators leave a gap after every column, which parts nothing.
    let has_neighbours = used.array_windows().any(|&[a, b]| a && b);
    if margin > 0 {
        remarks.notes.insert(0, "dropped an empty first column; fill it in if H has it".into());
    }
    if !has_blanks && has_neighbours && used[margin..].contains(&false) {
        let warning = "dropped an empty column inside the table; delete it, fill it in if H has \
                       it, or keep one matrix if it parts two tables";
        remarks.warnings.push(warning.into());
    }
    for row in rows {
        let kept: Vec<_> = row.cells().skip(margin).filter(|&c| has_blanks || c != BLANK).collect();
        if let Some(shorter) = Row::new(row.line, kept.join(" ")) {
            *row = Row { gap: row.gap, ..shorter };
        }
    }
    has_blanks
}
