//! The titles and statements that are skipped, held against the matrix that was read.

use super::Result;
use super::cells::{is_among, quote};
use crate::Matrix;
use crate::read::variable::speaks_of_puncturing;
use crate::read::{ReadOptions, ask};

/// The words before a number that make it the lift, and those that make it another size.
pub(super) const LIFT_WORDS: &str =
    "z zc lift lifting lift_size lifting_size expansion expansion_factor factor";
const SIZE_WORDS: &str = "n m nc mc rows columns cols nrows ncols size length nnz";

/// A line, or a statement, that is no part of the table.
pub(crate) struct Skipped {
    pub(super) line: usize,
    text: String,
    /// Code has many numbers that are not about H.
    is_code: bool,
}

impl Skipped {
    pub(super) fn prose(line: usize, text: &str) -> Self {
        Self { line, text: text.to_owned(), is_code: false }
    }

    pub(super) fn code(line: usize, text: &str) -> Self {
        Self { line, text: text.to_owned(), is_code: true }
    }
}

/// Refuses text that holds data, and warns of a size in it that the matrix does not have.
pub(crate) fn check(all: &[Skipped], h: &Matrix, options: &ReadOptions) -> Result<Vec<String>> {
    let lifts = [Some(h.lift()), options.lift, options.scale_from];
    let lifts: Vec<usize> = lifts.into_iter().flatten().collect();
    let mut sizes =
        vec![h.m(), h.n().abs_diff(h.m()), h.block_rows(), h.block_columns(), h.edges()];
    sizes.extend([h.column_weights(), h.row_weights()].iter().filter_map(|w| w.keys().last()));
    // 0 and 1 are what a skipped row of H would hold.
    let is_size = |x| x == h.n() || x > 1 && (lifts.contains(&x) || sizes.contains(&x));
    let mut warnings = Vec::new();
    for &Skipped { line, text: ref written, is_code } in all {
        let (shown, text) = (quote(written.trim()), written.to_lowercase());
        // `802.11n`, `1/2` and a date are no numbers here.
        let tokens = text.split(|c: char| !c.is_alphanumeric() && !"./-_".contains(c));
        let tokens: Vec<&str> = tokens.filter(|token| !token.is_empty()).collect();
        let value = |token: &str| token.trim_start_matches('-').parse::<usize>().ok();
        let is_setting =
            written.contains([':', '=']) || value(tokens.get(1).unwrap_or(&"")).is_some();
        let mut from_keyword = tokens.iter().skip_while(|token| !speaks_of_puncturing(token));
        // `puncture [0]:` gives a count of none.
        let is_empty_list = text.trim_end().ends_with("[0]:");
        if is_setting && from_keyword.any(|token| value(token).is_some()) && !is_empty_list {
            refuse!(
                line,
                "{shown} seems to say which bits are not sent; give them with the keys `puncture` \
                 and `shorten`, and make this line a comment"
            );
        }
        let runs = tokens.split(|token| value(token).is_none()).filter(|_| !is_code);
        let is_foreign = |run: &&[&str]| {
            let mut values = run.iter().filter_map(|token| value(token));
            // `(155, 64, 20)` names the code, though only its length can be checked here.
            let names_code = run.len() < 4 && values.clone().any(|value| value == h.n());
            !names_code && !values.all(is_size)
        };
        let longest = runs.filter(is_foreign).map(<[_]>::len).max().unwrap_or(0);
        if longest > 2 {
            refuse!(
                line,
                "{shown} holds numbers that may belong to the matrix; remove the words, or make \
                 the line a comment if it is a title"
            );
        }
        let states = |words: &str, fits: &dyn Fn(usize) -> bool| {
            let mut stated = tokens.array_windows().filter(|[w, _]| is_among(w, words));
            stated.any(|[_, token]| value(token).is_some_and(|value| value > 1 && !fits(value)))
        };
        if states(LIFT_WORDS, &|lift| lifts.contains(&lift)) {
            warnings.push(format!(
                "line {line}, {shown}, gives another lift than the {} that was read; check {} and \
                 `--scale-from`, or make the line a comment",
                lifts[0],
                ask("lift", "")
            ));
        } else if longest == 2 || !is_code && states(SIZE_WORDS, &is_size) {
            warnings.push(format!(
                "line {line}, {shown}, was skipped, but its numbers are no sizes of the matrix \
                 that was read; check n and m, or make the line a comment"
            ));
        }
        let is_generator =
            text.contains("generator") || written.trim_matches(['$', ' ', '=']) == "G";
        let names_h = text.contains("parity") || tokens.contains(&"h");
        if is_generator && !names_h && !is_code {
            warnings.push(format!(
                "line {line}, {shown}, speaks of a generator matrix, but the table was read as H; \
                 if it is H, make the line a comment"
            ));
        }
    }
    warnings.truncate(8);
    Ok(warnings)
}
