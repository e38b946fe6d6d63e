//! A file of source code: one table in brackets, and statements that must leave it as it is.

use super::brackets::OTHER_JSON;
use super::cells::{self, is_among, is_data};
use super::lines::{self, Line};
use super::literal::{self, Literal, Statement};
use super::rule::Rule;
use super::skipped::{LIFT_WORDS, Skipped};
use super::statement::{self, HOW_TO_SAVE};
use super::{Remarks, Result, Row, declaration};
use crate::read::variable::{self, Variable};

/// The line and the text of each statement.
type Statements = Vec<(usize, String)>;

/// The rows of the table that is H. The text around it goes to `skipped`.
pub(super) fn rows(
    lines: &[Line],
    text: &str,
    wanted: Option<&str>,
    skipped: &mut Vec<Skipped>,
    remarks: &mut Remarks,
) -> Result<Vec<Row>> {
    let (mut before, mut table, mut after) = split(lines, wanted, remarks)?;
    // Only the table's spelling shows whether `%` and `//` around it start comments.
    if !table.brackets.is_matlab() && (text.contains('%') || text.contains("//")) {
        let operators: &[&str] = if table.brackets.are_braces { &["%"] } else { &["%", "//"] };
        let marks = |line| if (table.line..table.tail.0).contains(&line) { &[] } else { operators };
        let lines = lines::filled((1..).zip(text.lines()).map(|(n, line)| (n, line, marks(n))))?;
        (before, table, after) = split(&lines, wanted, &mut Remarks::default())?;
    }

    let (mut rule, mut header) = (Rule::new(&table, wanted.is_some()), Vec::new());
    for &(line, ref text) in &before {
        let row = Row::new(line, cells::split(text, false)).filter(|row| row.cells().all(is_data));
        match row.filter(|_| text.contains(char::is_numeric)) {
            Some(row) if header.is_empty() && row.len <= 3 => header.push(row),
            Some(_) => refuse!(line, "more numbers stand above the brackets; keep one matrix"),
            None => {
                let is_code = text.contains('=') || text.starts_with("import ");
                // A title may name the matrix, but has no call and no index.
                let is_applied =
                    |(at, word): (usize, &str)| text[at + word.len()..].starts_with(['(', '[']);
                if !table.name().is_empty() && (is_code || statement::words(text).any(is_applied)) {
                    rule.check(line, text)?;
                }
                skipped.push(if is_code { Skipped::code } else { Skipped::prose }(line, text));
            }
        }
    }
    // C's definitions were taken for comments, but one of them may state the lift.
    for (line, definition) in (1..).zip(text.lines()) {
        let mut parts = definition.split_whitespace();
        let is_lift = |name: &str| is_among(&name.to_lowercase(), LIFT_WORDS);
        if parts.next() == Some("#define") && parts.next().is_some_and(is_lift) {
            skipped.push(Skipped::code(line, definition));
        }
    }
    skipped.extend(table.brackets.keys.iter().map(|(line, text)| Skipped::prose(*line, text)));
    for &(line, ref text) in &after {
        let is_rule = text.len() > 2 && text.chars().all(|c| "-*".contains(c));
        if text.starts_with(|c: char| c.is_ascii_digit() || "-[".contains(c) && !text.contains('='))
            && !is_rule
        {
            refuse!(line, "more numbers follow the closing bracket; keep one matrix");
        } else if text.starts_with(['.', '+', '*', '/', '\'', '@', '^']) && !is_rule {
            refuse!(line, "H is built by an expression around the brackets; {HOW_TO_SAVE}");
        }
        rule.check(line, text)?;
        if text.contains(char::is_alphabetic) {
            skipped.push(Skipped::code(line, text));
        }
    }
    header.extend(declaration::rows(table, text, remarks)?);
    Ok(header)
}

/// The literal that is H, between the statements above and below it.
fn split(
    lines: &[Line],
    wanted: Option<&str>,
    remarks: &mut Remarks,
) -> Result<(Statements, Literal, Statements)> {
    let (mut statements, mut variables, mut literals) = (Vec::new(), Vec::new(), Vec::new());
    for statement in literal::statements(lines)? {
        let literal = match statement {
            Statement::Text(line, text) => {
                statements.push((line, text));
                continue;
            }
            Statement::Literal(literal) => *literal,
        };
        // Another literal is a statement like any other, in which only the names matter.
        let Literal { line, head, tail: (_, tail), .. } = &literal;
        let cells = literal.rows().iter().flat_map(Row::cells);
        let names = cells.clone().take(1).chain(cells.filter(|cell| !is_data(cell)));
        let text = format!("{head} [{}]{tail}", names.collect::<Vec<_>>().join(" "));
        statements.push((*line, text.trim().to_owned()));
        if !literal.rows().is_empty() {
            // A flat list may be reshaped into a table.
            let is_table =
                literal.rows().len() > 1 || head.contains("][") || tail.contains("reshape");
            variables.push(Variable::new(literal.name(), Some(*line), is_table));
            literals.push((statements.len(), literal));
        }
    }
    if variables.is_empty() {
        refuse_computed(lines)?;
    }
    let (end, table) = literals.swap_remove(variable::choose(&variables, wanted, remarks)?);
    let after = statements.split_off(end);
    statements.pop();
    Ok((statements, table, after))
}

/// Refuses a file without a literal that is a script all the same.
pub(super) fn refuse_computed(lines: &[Line]) -> Result<()> {
    let is_numbers = |line: &Line| cells::split(&line.text, false).split(' ').all(is_data);
    let has_numbers = lines.iter().any(is_numbers);
    let is_json = lines.first().is_some_and(|line| line.text.trim_start().starts_with(['[', '{']));
    if let Some(line) = lines.iter().find(|line| is_json && line.text.contains("\":")) {
        refuse!(line.number, "{OTHER_JSON}");
    }
    for line in lines.iter().filter(|line| line.text.contains('=')) {
        let Some((_, value)) = statement::assignment(&line.text) else { continue };
        let is_open = value.matches('[').count() > value.matches(']').count();
        if is_open || !has_numbers && value.contains(['(', '[', '{']) {
            refuse!(line.number, "H is built by an expression; {HOW_TO_SAVE}");
        }
    }
    Ok(())
}
