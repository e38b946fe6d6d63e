//! Matrices written as source code: `H = [1 0; 0 1];`, `np.array([[1, 0], [0, 1]])`, C's braces.

use super::Result;
use super::cells::{has_decimal_commas, number};

const OPEN: [char; 2] = ['[', '{'];
const CLOSE: [char; 2] = [']', '}'];

/// The line from its opening bracket on, if a matrix starts there.
pub(super) fn start(line: &str) -> Option<&str> {
    let bracket = line.find(OPEN)?;
    let value = match line.split_once('=') {
        Some((name, value)) if !name[bracket.min(name.len())..].contains(',') => value,
        _ => line,
    };
    let (before, body) = value.split_at(value.find(OPEN)?);
    let before = before.trim();
    let first_row = body.split(CLOSE).next()?;
    let is_numeric = !first_row.contains(|c: char| c.is_alphabetic() && !"eE".contains(c));
    ((before.is_empty() || before.ends_with('(')) && is_numeric).then_some(body)
}

/// The text of each row, with its line number. The first line must be a `start`.
pub(super) fn rows(lines: &[(usize, &str)]) -> Result<Vec<(usize, String)>> {
    let mut rows = Vec::new();
    let mut row = String::new();
    let mut depth = 0usize;
    for (index, &(line, mut text)) in lines.iter().enumerate() {
        if depth == 0 {
            // Sage prints each row in brackets of its own.
            let continues = index == 0 || text.trim_start().starts_with(OPEN);
            let is_number = text.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
            match start(text) {
                Some(body) if continues => text = body,
                None if !is_number => continue,
                _ => refuse!(line, "more numbers follow the closing bracket; keep one matrix"),
            }
        }
        let mut end_row = |row: &mut String| {
            rows.push((line, row.trim_matches([' ', '\t', ',']).to_owned()));
            row.clear();
        };
        let (text, continued) = text.split_once("...").map_or((text, false), |cut| (cut.0, true));
        if continued && depth + text.matches(OPEN).count() > 1 {
            refuse!(line, "`...` stands for entries that were not printed; save the whole matrix");
        }
        for (at, c) in text.char_indices() {
            match c {
                '[' | '{' => depth += 1,
                ']' | '}' | ';' => {
                    end_row(&mut row);
                    depth -= usize::from(c != ';');
                }
                _ => row.push(c),
            }
            if depth == 0 {
                let rest = &text[at + 1..];
                if rest.starts_with(['\'', '.']) || rest.contains(OPEN) {
                    refuse!(line, "the matrix is part of an expression; save its value");
                }
                break;
            }
        }
        if depth == 1 && !continued {
            end_row(&mut row);
        }
        row.push(' ');
    }
    if depth > 0 {
        refuse!(lines.last().map(|last| last.0), "the file ends before the closing bracket");
    }
    Ok(rows)
}

/// Whether semicolons separate whole rows here, as in `1 0 1; 0 1 1`, rather than cells.
pub(super) fn has_several_rows(line: &str) -> bool {
    let is_row = |part: &&str| part.split([' ', '\t', ',']).filter_map(number).count() > 1;
    line.contains(';') && line.split(';').filter(is_row).count() > 1 && !has_decimal_commas(line)
}
