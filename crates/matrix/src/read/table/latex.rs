//! A LaTeX table, whose cells are parted by `&` and whose rows end in `\\`.

use super::cells::{self, BLANK, is_among, quote};
use super::lines::Line;
use super::skipped::Skipped;
use super::{Result, Row};

/// Commands that only draw or space, and those among them whose argument goes too.
const DECORATIONS: &str = "hline toprule midrule bottomrule hdashline left right big Big bigl bigr \
    mathbf mathrm textbf text bf bm boldsymbol quad qquad centering small tiny footnotesize \
    scriptsize";
const DECORATIONS_WITH_ARGUMENT: &str = "cline cmidrule phantom hphantom label begin end \
    documentclass usepackage";

pub(super) fn is_in(lines: &[Line]) -> bool {
    lines.iter().any(|line| line.text.contains("\\\\"))
        && lines.iter().any(|l| l.text.contains('&'))
        && lines.iter().any(|line| line.text.contains("\\begin{") || is_row(&line.text))
}

fn is_row(text: &str) -> bool {
    text.contains('&') && text.contains("\\\\") && !text.contains(['"', '\''])
}

/// The rows of the one table. The text around it goes to `skipped`.
pub(super) fn rows(lines: &[Line], skipped: &mut Vec<Skipped>) -> Result<Vec<Row>> {
    let has_environment = lines.iter().any(|line| environment(&line.text, "\\begin{").is_some());
    let (mut rows, mut row) = (Vec::new(), String::new());
    let (mut is_inside, mut is_done) = (!has_environment, false);
    for line in lines {
        let (number, mut text) = (line.number, &*line.text);
        if let Some((before, after)) = environment(text, "\\begin{") {
            if is_inside || is_done || environment(after, "\\begin{").is_some() {
                refuse!(number, "the file holds two tables; keep one matrix");
            }
            outside(number, before, true, skipped)?;
            (text, is_inside) = (after, true);
        } else if !is_inside {
            outside(number, text, false, skipped)?;
            continue;
        }
        let (text, after) = environment(text, "\\end{").map_or((text, None), |e| (e.0, Some(e.1)));
        for (index, part) in text.split("\\\\").enumerate() {
            if index > 0 {
                rows.extend(cells_of(number, &std::mem::take(&mut row)));
            }
            // `\\[2pt]` adds space below the row.
            let spacing = part.strip_prefix('[').and_then(|part| part.split_once(']'));
            row.extend([" ", spacing.filter(|_| index > 0).map_or(part, |cut| cut.1)]);
        }
        if let Some(after) = after {
            rows.extend(cells_of(number, &std::mem::take(&mut row)));
            outside(number, after, true, skipped)?;
            (is_inside, is_done) = (false, true);
        }
    }
    let last = lines.last().map_or(0, |line| line.number);
    if is_inside && has_environment {
        refuse!(last, "the file is cut: it ends before the table's `\\end`");
    }
    rows.extend(cells_of(last, &row));
    Ok(rows)
}

/// The text before and after the `\begin` or `\end` of a table, with its layout of columns.
fn environment<'a>(text: &'a str, command: &str) -> Option<(&'a str, &'a str)> {
    text.match_indices(command).take(8).find_map(|(at, _)| {
        let (name, after) = text[at + command.len()..].split_once('}')?;
        let has_layout = ["array", "tabular", "longtable"].contains(&name);
        let after = if has_layout && command != "\\end{" { after_group(after) } else { after };
        (has_layout || name.contains("matrix")).then_some((&text[..at], after))
    })
}

/// The text after the argument that it starts with, if it starts with one.
fn after_group(text: &str) -> &str {
    let mut depth = 0;
    let end = text.trim_start().starts_with('{').then(|| {
        text.find(|c| {
            depth += i64::from(c == '{') - i64::from(c == '}');
            c == '}' && depth == 0
        })
    });
    end.map_or(text, |end| end.map_or("", |end| &text[end + 1..]))
}

fn undecorated(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, command)) = rest.split_once('\\') {
        plain.push_str(before);
        let end = command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len());
        let (name, after) = command.split_at(end);
        rest = after;
        match name {
            "" => rest = after.strip_prefix([',', ';', '!', '[', ']', '(', ')']).unwrap_or(after),
            "infty" => plain.push_str("inf"),
            "cdot" => plain.push('.'),
            _ if is_among(name, DECORATIONS) => {}
            _ if is_among(name, DECORATIONS_WITH_ARGUMENT) => rest = after_group(after),
            _ => plain.extend(["\\", name]),
        }
    }
    (plain + rest).replace(['$', '{', '}', '~'], "")
}

fn cells_of(line: usize, text: &str) -> Option<Row> {
    let text = undecorated(text);
    let cell = |text: &str| match cells::split(&text.replace(" + ", "+"), false) {
        cell if cell.is_empty() => BLANK.to_owned(),
        // Two numbers in one cell are no two cells.
        cell => cell.replace(' ', "~"),
    };
    let cells: Vec<String> = text.split('&').map(cell).collect();
    Row::new(line, cells.join(" ")).filter(|row| row.cells().any(|cell| cell != BLANK))
}

/// Takes text outside the table, but refuses mathematics that makes another matrix of it.
fn outside(line: usize, text: &str, is_adjacent: bool, skipped: &mut Vec<Skipped>) -> Result<()> {
    let text = undecorated(text).replace(['[', ']', '(', ')'], " ");
    let text = text.trim().trim_end_matches(['.', ',']).trim_end();
    let operators = ["^", "\\otimes", "\\oplus", "\\bmod", "\\pmod", "\\mod", "\\mid", "&", "|"];
    let is_formula = operators.iter().any(|operator| text.contains(operator))
        || text.starts_with(['+', '-', '\'', '.'])
        || text.ends_with(['+', '-'])
        || is_adjacent && !text.is_empty() && !text.ends_with('=');
    if is_formula && !text.starts_with("\\caption") {
        refuse!(line, "the table is part of an expression, with {}; keep H alone", quote(text));
    }
    if !text.is_empty() {
        skipped.push(Skipped::prose(line, text));
    }
    Ok(())
}
