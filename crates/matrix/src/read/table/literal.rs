//! Finds the matrices in source code: `H = [1 0; 0 1];`, `np.array([[1, 0], [0, 1]])`, C's braces.

use super::brackets::{Brackets, CLOSE, OPEN};
use super::cells::{integer, is_data};
use super::lines::Line;
use super::statement::{assignment, depths, outside_strings, target};
use super::{Result, Row};

/// The most bytes that are joined into one statement.
pub(super) const MAX_STATEMENT: usize = 1000;

/// A statement that holds numbers in brackets.
pub(super) struct Literal {
    pub(super) line: usize,
    /// The statement before the opening bracket.
    pub(super) head: String,
    pub(super) brackets: Brackets,
    /// The statement after the closing bracket, and the line of that bracket.
    pub(super) tail: (usize, String),
    /// Whether it is rows that each have brackets of their own, as Sage prints them.
    is_stack: bool,
}

pub(super) enum Statement {
    Text(usize, String),
    Literal(Box<Literal>),
}

pub(super) fn is_in(lines: &[Line]) -> bool {
    lines.iter().any(|line| line.text.contains(OPEN) && start(&line.text).is_some())
}

/// The whole file, in order.
pub(super) fn statements(lines: &[Line]) -> Result<Vec<Statement>> {
    let (mut all, mut index) = (Vec::new(), 0);
    while let Some(line) = lines.get(index) {
        let mut rest = &*line.text;
        while let Some((from, at)) = start(rest).filter(|_| !opens_block(rest, all.last())) {
            push_text(&mut all, lines[index].number, &rest[..from]);
            let mut head = rest[from..at].trim().to_owned();
            let unfinished = all.pop_if(|last| from == 0 && is_unfinished(last));
            if let Some(Statement::Text(_, text)) = unfinished {
                head = format!("{text} {head}");
            }
            let literal;
            (literal, rest) = Literal::read(head, &rest[at..], lines, &mut index)?;
            match all.last_mut() {
                Some(Statement::Literal(last)) if last.goes_on_with(&literal) => {
                    last.brackets.rows.extend(literal.brackets.rows);
                    last.brackets.fault = last.brackets.fault.take().or(literal.brackets.fault);
                    last.tail = literal.tail;
                }
                _ => all.push(Statement::Literal(Box::new(literal))),
            }
        }
        push_text(&mut all, lines[index].number, rest);
        index += 1;
    }
    Ok(all)
}

impl Literal {
    /// Reads from the opening bracket, which `text` starts with, to the end of the statement.
    /// `index` moves to the line on which that is, and the rest of that line is returned.
    fn read<'a>(
        head: String,
        text: &'a str,
        lines: &'a [Line],
        index: &mut usize,
    ) -> Result<(Self, &'a str)> {
        let first = &lines[*index];
        let (mut brackets, mut rest) = Brackets::read(text, lines, index)?;
        let (closing, mut tail) = (lines[*index].number, String::new());
        let open = open_parentheses(&head);
        loop {
            let (part, after) = rest.split_at(rest.find(';').unwrap_or(rest.len()));
            tail.push_str(part.trim());
            rest = after;
            let goes_on = open + open_parentheses(&tail) > 0 && tail.len() < MAX_STATEMENT;
            match lines.get(*index + 1) {
                Some(next) if after.is_empty() && goes_on => {
                    (rest, *index) = (&next.text, *index + 1)
                }
                _ => break,
            }
        }
        let is_stack = brackets.is_flat() && brackets.rows.len() == 1;
        if let Some(row) = brackets.rows.first_mut() {
            row.gap = first.gap;
        }
        Ok((Self { line: first.number, head, brackets, tail: (closing, tail), is_stack }, rest))
    }

    fn goes_on_with(&self, next: &Self) -> bool {
        let is_bare = ["", ","].contains(&&*self.tail.1) && next.head.is_empty();
        self.is_stack && next.is_stack && is_bare && next.line > self.tail.0
    }

    /// Whether the line breaks alone make the rows, which in C and Python they do not.
    pub(super) fn is_one_list(&self) -> bool {
        !self.is_stack && self.brackets.is_flat() && self.brackets.wraps
    }

    /// The name that the literal is given, or nothing.
    pub(super) fn name(&self) -> &str {
        assignment(&self.head).map_or("", |(left, _)| target(left).0)
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.brackets.rows
    }
}

/// Where the first statement with a matrix starts in the line, and where its bracket is.
fn start(line: &str) -> Option<(usize, usize)> {
    let (mut from, mut depth, mut assigns) = (0, 0usize, false);
    for (at, c) in outside_strings(line) {
        match c {
            ';' if depth == 0 => (from, assigns) = (at + 1, false),
            '=' if depth == 0 => assigns = true,
            ']' | '}' => depth = depth.saturating_sub(1),
            '[' | '{' => {
                let is_value = match line[from..at].trim_end().chars().next_back() {
                    None | Some('(') => true,
                    // Java writes `new int[][]{`; any other bracket after a value is an index.
                    Some(']') => assigns && c == '{',
                    Some(last) => assigns && !last.is_alphanumeric() && !"_)".contains(last),
                };
                if depth == 0 && is_value && starts_with_numbers(&line[at..]) {
                    return Some((from, at));
                }
                depth += 1;
            }
            _ => {}
        }
    }
    None
}

fn starts_with_numbers(text: &str) -> bool {
    // A JSON object has keys before its array.
    let is_object = text.strip_prefix('{').is_some_and(|keys| keys.trim_start().starts_with('"'));
    let array = text.find('[').filter(|&at| is_object && text[..at].trim_end().ends_with("\":"));
    let first_row = text[array.unwrap_or(0)..].split(CLOSE).next().unwrap_or(text);
    let mut words = first_row.split(|c: char| !c.is_alphanumeric() && !"._".contains(c));
    words.all(|word| is_data(word) || is_data(&format!("{word}0")) || integer(word).is_some())
}

/// Whether a brace on a line of its own opens the body of a function or a namespace.
fn opens_block(line: &str, before: Option<&Statement>) -> bool {
    let Some(Statement::Text(_, text)) = before else { return false };
    let declares =
        ["namespace", "class ", "struct ", "extern "].iter().any(|w| text.starts_with(w));
    line.trim() == "{" && !text.ends_with('=') && (declares || text.ends_with(')'))
}

fn open_parentheses(text: &str) -> isize {
    outside_strings(text).map(|(_, c)| isize::from(c == '(') - isize::from(c == ')')).sum()
}

fn is_unfinished(last: &Statement) -> bool {
    let Statement::Text(_, text) = last else { return false };
    let is_continued = || text.ends_with(['=', '\\']) || text.ends_with("...");
    let is_rule = text.ends_with("==");
    text.len() < MAX_STATEMENT && (is_continued() && !is_rule || open_parentheses(text) > 0)
}

/// Adds each statement of the text, and joins the first to one that is unfinished.
fn push_text(all: &mut Vec<Statement>, line: usize, text: &str) {
    let ends = depths(text).filter(|&(_, c, depth)| c == ';' && depth <= 0);
    let mut from = 0;
    for end in ends.map(|(at, ..)| at).chain([text.len()]) {
        let statement = text[from..end].trim();
        let joins = from == 0 && all.last().is_some_and(is_unfinished);
        match all.last_mut() {
            _ if statement.is_empty() => {}
            Some(Statement::Text(_, unfinished)) if joins => unfinished.extend([" ", statement]),
            _ => all.push(Statement::Text(line, statement.to_owned())),
        }
        from = end + 1;
    }
}
