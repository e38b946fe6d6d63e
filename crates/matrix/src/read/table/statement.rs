//! The parts of a statement of source code: its names, and the two sides of its `=`.

use super::cells::is_among;

pub(super) const HOW_TO_SAVE: &str = "scripts are never run, so run it and save H: \
    `save('h.mat', 'H', '-v7')` in MATLAB or Octave, `numpy.save('h.npy', H)` or \
    `scipy.sparse.save_npz('h.npz', H)` in Python, a row on each line from any other language";

/// The types of Python that are one word, unlike `np.ndarray` and `list[int]`.
const TYPES: &str = "list List tuple ndarray NDArray Tensor Matrix Final Any";

/// The characters of a line of source code that are not within a string.
///
/// A quote opens one only after `=` or as an argument: elsewhere it transposes, or wraps a cell.
pub(super) fn outside_strings(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut resume, mut in_value, mut expects_value) = (0, false, false);
    text.char_indices().filter(move |&(at, c)| {
        if at < resume {
            return false;
        }
        if expects_value
            && matches!(c, '"' | '\'')
            && let Some(length) = text[at + 1..].find(c)
        {
            (resume, expects_value) = (at + length + 2, false);
            return false;
        }
        in_value |= c == '(' || c == '=';
        expects_value = match c {
            '(' | '=' => true,
            ',' | '{' | '+' | ':' => in_value,
            ' ' | 'f' => expects_value,
            _ => false,
        };
        true
    })
}

/// The characters outside strings, each with the number of `(` and `[` that are open after it.
pub(super) fn depths(text: &str) -> impl Iterator<Item = (usize, char, i64)> {
    outside_strings(text).scan(0, |depth, (at, c)| {
        *depth += i64::from("([".contains(c)) - i64::from(")]".contains(c));
        Some((at, c, *depth))
    })
}

/// The names in the text, each with its position.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_inner = |c: char| c.is_alphanumeric() || c == '_';
    let starts = outside_strings(text)
        .filter(move |&(at, c)| (c.is_alphabetic() || c == '_') && !text[..at].ends_with(is_inner));
    starts.filter_map(move |(at, _)| Some((at, text[at..].split(|c| !is_inner(c)).next()?)))
}

/// The two sides of the statement's last `=` outside parentheses and indices.
pub(super) fn assignment(text: &str) -> Option<(&str, &str)> {
    let compares = |at: usize| {
        let shifts = text[..at].ends_with("<<") || text[..at].ends_with(">>");
        text[..at].ends_with(['=', '<', '>', '!', '~']) && !shifts || text[at..].starts_with("==")
    };
    let signs = depths(text).filter(|&(at, c, depth)| c == '=' && depth <= 0 && !compares(at));
    signs.last().map(|(at, ..)| (&text[..at], &text[at + 1..]))
}

/// The variable that the left side of an assignment names, and the text after its name.
pub(super) fn target(left: &str) -> (&str, &str) {
    let (mut depth, mut from, mut found) = (0, 0, ("", ""));
    for (at, word) in words(left) {
        let between = &left[std::mem::replace(&mut from, at)..at];
        depth += between.matches(['(', '[', '{']).count() as isize;
        depth -= between.matches([')', ']', '}']).count() as isize;
        // A type follows a colon, and an attribute such as `PROGMEM` follows the sizes.
        let is_type = between.trim_end().ends_with(':')
            && !between.contains("::")
            && (left[at + word.len()..].starts_with(['[', '.', '<']) || is_among(word, TYPES));
        let has_sizes = found.1.starts_with('[') && !found.1.starts_with("[]");
        if depth <= 0 && has_sizes || is_type {
            break;
        } else if depth <= 0 {
            found = (word, &left[at + word.len()..]);
        }
    }
    found
}
