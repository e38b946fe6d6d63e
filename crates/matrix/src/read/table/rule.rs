//! The rule for the statements around a table: one that names the table is refused, unless it is on
//! a short list of those that only print, measure or save it. Nothing is ever evaluated.

use std::collections::HashSet;

use super::Result;
use super::cells::{is_among, number, quote};
use super::declaration::{self, CONVERSIONS};
use super::literal::{Literal, MAX_STATEMENT};
use super::statement::{HOW_TO_SAVE, assignment, depths, outside_strings, target, words};
use crate::read::ask;

/// The functions, methods and attributes that print, measure or save a matrix.
const LISTED: &str = "print printf fprintf sprintf println pprint disp display spy imagesc imshow \
    matshow size shape len length numel nnz count_nonzero sum mean rank gfrank matrix_rank null \
    sizeof save savez savez_compressed savetxt savemat save_npz mmwrite dump tofile to_csv \
    writematrix dlmwrite csvwrite xlswrite";
/// The calls that may stand beside those.
const HELPERS: &str = "format str num2str mat2str range max min open figure title if for assert";
/// The functions that can change a variable without naming it.
const HIDDEN_CHANGES: &str = "eval evalc evalin assignin exec globals locals";

/// The words with which a statement, unlike most, can begin and go on with another bare word.
const KEYWORDS: &str = "for if elif elseif else while with return del not assert await yield try \
    do call load run source lambda import from global delete void new case print clear eval";

/// Whether the text is a sentence or a title, such as `Parity-check matrix H(7,4)`: it begins with
/// two bare words, and assigns, indexes and calls a method of nothing.
fn is_prose(text: &str) -> bool {
    let is_bare = |word: &str| word.chars().all(|c| c.is_alphabetic() || c == '-');
    let mut pairs = text.chars().zip(text.chars().skip(1));
    matches!(text.split_whitespace().collect::<Vec<_>>()[..],
        [first, second, _, ..] if is_bare(first) && is_bare(second) && !is_among(first, KEYWORDS))
        && !text.contains(['=', '[', '{'])
        && !pairs.any(|(a, b)| a == '.' && b.is_alphabetic())
}

pub(super) struct Rule<'a> {
    table: &'a Literal,
    /// The table's name, then `H` and the variables of loops once they stand for it or its rows.
    names: HashSet<&'a str>,
    /// Whether the user said that this table is H, whatever else the script calls so.
    is_picked: bool,
}

impl<'a> Rule<'a> {
    pub(super) fn new(table: &'a Literal, is_picked: bool) -> Self {
        // C's compiler keeps a `const` array as it is. JavaScript's `const`, before `[`, does not.
        let is_constant = table.brackets.are_braces
            && words(&table.head).any(|(_, word)| is_among(word, "const constexpr"));
        Self { table, names: (!is_constant).then(|| table.name()).into_iter().collect(), is_picked }
    }

    pub(super) fn check(&mut self, line: usize, text: &'a str) -> Result<()> {
        if is_prose(text) {
            return Ok(());
        }
        let text = self.after_loop_head(text);
        let (left, right) = assignment(text).unwrap_or(("", text));
        let (own, assigned) = (self.table.name(), target(left).0);
        let is_signature = left.starts_with("function ") && !left.contains('=');
        // Nobody writes `H = H`, so an operator after it was taken for a comment.
        let is_copy = ["H", own].contains(&left.trim()) && left.trim() != right.trim();
        if is_signature && !self.is_in(right) {
            return Ok(());
        } else if is_copy && !assigned.is_empty() && self.is_table(right) {
            self.names.insert(assigned);
            return Ok(());
        }
        let first = words(text).next().map_or("", |(_, word)| word);
        let is_command =
            is_among(first, "save whos clear del") && !text.contains(['(', '[', '=', ',']);
        let is_returned = self.is_table(text.strip_prefix("return ").unwrap_or(text));
        let is_allowed = !self.is_in(left)
            && (!self.is_in(right) || is_command || is_returned || self.only_reports(right));
        let is_block = self.table.brackets.is_matlab() && right.trim_start().starts_with('[');
        let is_allowed_if_picked = is_allowed || is_block && !self.is_in(left);
        let lower = assigned.to_lowercase().replace('_', "");
        let is_h = assigned == "H" || lower == "pcm" || lower.starts_with("paritycheck");
        if is_h && assigned != own && !self.is_picked && number(right.trim()).is_none() {
            let or_pick = match is_allowed_if_picked && !own.is_empty() {
                true => format!(". If {} is H itself, give {}", quote(own), ask("variable", own)),
                false => String::new(),
            };
            refuse!(line, "H is built by an expression; {HOW_TO_SAVE}{or_pick}");
        }
        let loads = is_among(first, "run source") || words(text).any(|(_, word)| word == "load");
        let loads = loads && left.is_empty() || text.ends_with("import *");
        let is_hidden = loads && line >= self.table.line
            || words(text).any(|(_, word)| is_among(word, HIDDEN_CHANGES));
        if is_hidden || !(is_allowed || self.is_picked && is_allowed_if_picked) {
            refuse!(
                line,
                "{} may change the table, or use it in an expression for H; delete it if the table \
                 is H as it is written. Otherwise, {HOW_TO_SAVE}",
                quote(text)
            );
        }
        Ok(())
    }

    /// The statement without a leading `for row in H:`, after which `row` names the table too.
    fn after_loop_head(&mut self, text: &'a str) -> &'a str {
        let (head, body) = text.split_once(':').unwrap_or_default();
        match head.split_whitespace().collect::<Vec<_>>()[..] {
            ["for", row, "in", name] if self.names.contains(&name) && !row.contains(',') => {
                self.names.insert(row);
                body.trim_start()
            }
            _ => text,
        }
    }

    fn is_in(&self, text: &str) -> bool {
        words(text).any(|(_, word)| self.names.contains(&word))
    }

    /// Whether the value is the whole table, at most in another type that holds its entries.
    fn is_table(&self, value: &str) -> bool {
        let is_own = |name| name == self.table.name() || name == "H" && self.names.contains(&name);
        words(value).find(|&(_, word)| is_own(word)).is_some_and(|(at, name)| {
            declaration::only_converts(&value[..at])
                && declaration::reshaping(&value[at + name.len()..]) == Some(Vec::new())
                && declaration::holds_entries(value, self.table)
        })
    }

    /// Whether the value names the table only in listed calls or before listed attributes, and
    /// neither calls nor assigns anything else.
    fn only_reports(&self, value: &str) -> bool {
        let is_inside =
            |call: &str| call.starts_with('(') && depths(call).all(|(.., depth)| depth > 0);
        let is_fine = |(at, word): (usize, &str)| {
            let after = value[at + word.len()..].trim_start();
            if !self.names.contains(&word) {
                let is_known = [LISTED, HELPERS, CONVERSIONS].iter().any(|l| is_among(word, l));
                return is_known || !after.starts_with(['(', '!']);
            }
            let attribute = after.strip_prefix('.').and_then(|rest| words(rest).next());
            let mut calls = words(&value[..at]).filter(|(_, call)| is_among(call, LISTED));
            attribute.is_some_and(|(at, attribute)| at == 0 && is_among(attribute, LISTED))
                || calls.any(|(from, call)| is_inside(value[from + call.len()..at].trim_start()))
        };
        let code: String = outside_strings(value).map(|c| c.1).filter(|&c| c != ' ').collect();
        // The `=` of a keyword argument follows a name, unlike those of `+=`, `:=` and `H[0] =`.
        let code = code.replace("==", "");
        let mut signs = code.match_indices('=');
        value.len() < MAX_STATEMENT
            && signs.all(|(at, _)| code[..at].ends_with(char::is_alphanumeric))
            && !["++", "--", "out="].iter().any(|mark| code.contains(mark))
            && words(value).all(is_fine)
    }
}
