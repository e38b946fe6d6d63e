//! The keys of `family = "accumulator"`, and its file of addresses.

use std::path::{Path, PathBuf};

use ldpc_splice_base::decode_text;
use ldpc_splice_base::text::{excerpt, parse_count};
use ldpc_splice_construct as construct;

use super::description::{Description, Made};
use super::file::read_named;
use crate::document::is_comment;
use crate::{Error, Result};

pub(super) const KEYS: &[&str] = &["addresses", "path", "checks", "group"];
/// That of DVB-S2.
const USUAL_GROUP: usize = 360;

pub(super) fn build(code: &Description) -> Result<Made> {
    let table = code.table;
    let (checks, group) = (code.size("checks")?, table.get("group")?.unwrap_or(USUAL_GROUP));
    let path = match (table.get::<Vec<Vec<usize>>>("addresses")?, table.get::<PathBuf>("path")?) {
        (Some(lines), None) => return code.made(construct::accumulator(&lines, checks, group)),
        (None, Some(path)) => path,
        _ => {
            return Err(table.error_at("path", "an accumulator needs either `addresses` or `path`"));
        }
    };
    let in_file = |error| table.error_at("path", error);
    let (numbers, lines): (Vec<usize>, Vec<Vec<usize>>) =
        parse(&path, &read_named(table, &path)?).map_err(in_file)?.into_iter().unzip();
    match construct::accumulator(&lines, checks, group) {
        Err(construct::Error::Condition { parameter: "addresses", item, cause, .. }) => {
            Err(in_file(Error::in_file(&path, item.map(|index| numbers[index]), cause)))
        }
        other => code.made(other),
    }
}

/// The addresses of each line that has any, with the number of that line.
fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<(usize, Vec<usize>)>> {
    let text = decode_text(bytes).map_err(|error| Error::in_file(path, None, error))?;
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let address = |cell: &str| {
            parse_count(cell).ok().and_then(|value| value.try_into().ok()).ok_or_else(|| {
                let cause = format!("expected an address, but found `{}`", excerpt(cell));
                Error::in_file(path, Some(number), cause)
            })
        };
        let addresses = cells(line).into_iter().map(address).collect::<Result<Vec<_>>>()?;
        lines.extend((!addresses.is_empty()).then_some((number, addresses)));
    }
    Ok(lines)
}

/// The cells of a line, without its comment, its brackets and its padding of -1.
fn cells(line: &str) -> Vec<&str> {
    let ends_line =
        |rest: &[u8]| is_comment(rest) || rest.starts_with(b"%") || rest.starts_with(b"//");
    let line =
        &line[..(0..line.len()).take_while(|&at| !ends_line(&line.as_bytes()[at..])).count()];
    let words = line.split(|c: char| c.is_whitespace() || ";[]{}".contains(c));
    let mut cells: Vec<&str> =
        words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()).collect();
    // Beside other separators, a comma inside a word would mark thousands or decimals.
    if let [word] = cells[..] {
        cells = word.split(',').collect();
    }
    cells.iter_mut().for_each(|cell| *cell = unquoted(cell));
    while cells.pop_if(|cell| ["-1", ""].contains(cell)).is_some() {}
    cells
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}
