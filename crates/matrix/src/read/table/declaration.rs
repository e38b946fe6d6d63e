//! What stands around a literal in its statement: a name, declared sizes, and conversions.

use super::brackets::THIRD_DIMENSION;
use super::cells::{integer, is_among, number, quote};
use super::literal::Literal;
use super::statement::{self, HOW_TO_SAVE};
use super::{Remarks, Result, Row};

/// Functions and methods that keep the rows, the columns and the values of a matrix.
pub(super) const CONVERSIONS: &str = "array asarray asmatrix matrix Matrix mat tensor Tensor \
    constant DataFrame sparse full logical double single gf GF GF2 int8 int16 int32 int64 uint8 \
    uint16 uint32 csr_matrix csc_matrix coo_matrix lil_matrix csr_array csc_array coo_array \
    lil_array astype copy toarray todense tocsr tocsc tocoo tolist";

/// Whether the types that the text converts to can hold every entry of the literal.
pub(super) fn holds_entries(text: &str, literal: &Literal) -> bool {
    let range = |(_, word): (usize, &str)| match &*word.to_lowercase() {
        "logical" | "bool" | "bool_" | "gf" | "gf2" => Some(0..=1),
        "int8" => Some(-128..=127),
        "uint8" => Some(0..=255),
        "int16" => Some(-32768..=32767),
        "uint16" => Some(0..=65535),
        "uint32" | "uint64" => Some(0..=i64::MAX),
        _ => None,
    };
    let entries = || literal.rows().iter().flat_map(Row::cells).filter_map(number);
    let text = text.replace(['"', '\''], "");
    statement::words(&text).filter_map(range).all(|range| entries().all(|x| range.contains(&x)))
}

/// Whether the text before a value, such as `sparse(np.array(`, leaves it as it is.
pub(super) fn only_converts(text: &str) -> bool {
    let text = text.replace([' ', '\t', '\\'], "").replace("...", "").replace("GF(2),", "");
    let (calls, last) = text.rsplit_once('(').unwrap_or(("array", &text));
    let converts = |call: &str| {
        let is_name = call.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
        let function = call.rsplit('.').next().unwrap_or(call);
        call.is_empty() || is_name && is_among(function, CONVERSIONS)
    };
    let is_java = last.starts_with("new") && last.ends_with("[]");
    calls.split('(').all(converts) && (["", "&"].contains(&last) || is_java)
}

/// The sizes of a `.reshape`, if the text after a value does no more than that and convert it.
pub(super) fn reshaping(text: &str) -> Option<Vec<String>> {
    let text = text.replace([' ', '\t'], "");
    let (mut rest, mut sizes) = (text.as_str(), Vec::new());
    while !rest.is_empty() {
        let end = rest.char_indices().skip(1).find(|c| ",)".contains(c.1));
        let (item, after) = rest.split_at(end.map_or(rest.len(), |c| c.0));
        let is_type = ["int", "float", "bool"].iter().any(|word| item.contains(word));
        let is_word = item.chars().skip(1).all(|c| c.is_alphanumeric() || "._=\"'".contains(c));
        rest = if let Some(after) = rest.strip_prefix(')') {
            after
        } else if item.starts_with(',')
            && is_word
            && (item == "," || is_type || item.contains("dtype"))
        {
            after
        } else {
            let (method, arguments) = rest.strip_prefix('.')?.split_once('(')?;
            let (arguments, after) = arguments.split_once(')')?;
            if method == "reshape" && sizes.is_empty() && !after.starts_with(',') {
                let lengths = arguments.trim_matches(['(', '[', ']']).split(',');
                sizes = lengths.map(str::to_owned).collect();
            } else if !is_among(method, CONVERSIONS) {
                return None;
            }
            after
        };
    }
    Some(sizes)
}

/// The literal's rows, in the shape that its statement declares. `text` is the whole file.
pub(super) fn rows(literal: Literal, text: &str, remarks: &mut Remarks) -> Result<Vec<Row>> {
    let (line, is_one_list) = (literal.line, literal.is_one_list());
    if let Some(fault) = literal.brackets.fault {
        return Err(fault);
    }
    let (left, before) = statement::assignment(&literal.head).unwrap_or(("", &literal.head));
    let (name, after_name) = statement::target(left);
    let after_name = after_name.trim();
    // In `A = H = [...]`, the table has a second name.
    let is_part = after_name.starts_with('(')
        || left.ends_with(|c| "+-*/^|&%@".contains(c))
        || statement::assignment(left).is_some_and(|(_, second)| second.trim() == name);
    let reshaped = reshaping(&literal.tail.1);
    let Some(reshaped) = reshaped.as_ref().filter(|_| !is_part && only_converts(before)) else {
        let line = if reshaped.is_none() { literal.tail.0 } else { line };
        refuse!(line, "H is built by an expression around the brackets; {HOW_TO_SAVE}");
    };
    if !holds_entries(&format!("{before} {}", literal.tail.1), &literal) {
        refuse!(line, "the entries are turned into bits, or into too narrow a type; {HOW_TO_SAVE}");
    }
    let cells = || Row::all_cells(literal.rows());
    // A cell alone in its row, such as `0110`, is a run of bits.
    let may_be_octal = |&(row, cell): &(&Row, &str)| {
        !literal.brackets.is_matlab()
            && (row.len > 1 || !after_name.is_empty() || !reshaped.is_empty())
            && cell.trim_start_matches(['+', '-']).starts_with('0')
            && cell.parse::<i64>().is_ok_and(|value| value.unsigned_abs() > 7)
    };
    if let Some((row, cell)) = cells().find(may_be_octal) {
        let cure = "write the number without a leading zero";
        refuse!(row.line, "{} is octal in C and decimal elsewhere; {cure}", quote(cell));
    }
    if !left.is_empty() && cells().any(|(_, cell)| cell == "-") {
        remarks.warnings.push(format!(
            "each `-` in the brackets on line {line} was read as a zero block, though a script \
             would subtract; write -1 for a zero block"
        ));
    }
    let declared = after_name.strip_prefix('[').and_then(|rest| rest.rsplit_once(']'));
    let declared = declared.map_or(Vec::new(), |(sizes, _)| match sizes.contains("][") {
        true => sizes.split("][").collect(),
        // A flat array is often declared as `H[3 * 5]`.
        false => sizes.split(['*', ',']).collect(),
    });
    let sizes = declared.into_iter().chain(reshaped.iter().map(String::as_str)).take(8);
    let mut sizes: Vec<Option<usize>> = sizes.map(|size| constant(size.trim(), text)).collect();
    while sizes.len() > 2 && sizes[0] == Some(1) {
        sizes.remove(0);
    }

    let (is_flat, rows) = (literal.brackets.is_flat(), literal.brackets.rows);
    let (count, width) = (rows.iter().map(|row| row.len).sum(), rows.iter().map(|r| r.len).max());
    let may_reshape = is_flat || !reshaped.is_empty();
    let shape = match sizes[..] {
        [_, _, _, ..] => refuse!(line, "{THIRD_DIMENSION}"),
        [m, n] if m.is_none_or(|m| m == rows.len()) && n == width => None,
        [m, None] if m == Some(rows.len()) => None,
        [Some(m), Some(n)] if may_reshape && m.checked_mul(n) == Some(count) => Some(n),
        [None, Some(n)] if may_reshape && n > 0 && count % n == 0 => Some(n),
        [Some(m), None] if may_reshape && m > 0 && count % m == 0 => Some(count / m),
        [] | [None] | [None, None] if reshaped.is_empty() => None,
        [Some(m)] if m == if is_flat { count } else { rows.len() } => None,
        _ => refuse!(
            line,
            "the declared size does not fit the {count} entries in the brackets, which stand in \
             {} rows of up to {}; correct the one or the other",
            rows.len(),
            width.unwrap_or(0)
        ),
    };
    let Some(width) = shape.filter(|&width| width > 0) else {
        if is_one_list && !matches!(sizes[..], [Some(_), _] | [_, Some(_)]) {
            remarks.warnings.push(format!(
                "the brackets on line {line} may hold one flat list, and each line was read as a \
                 row; put each row in brackets of its own, or end it with `;`"
            ));
        }
        return Ok(rows);
    };
    remarks.notes.push(format!("read rows of {width} entries, as line {line} declares"));
    Ok(Row::regroup(&rows, width, |i, j| i * width + j))
}

/// A size written as a number, or as a name that `#define M 3` or `M = 3` gives one.
fn constant(size: &str, text: &str) -> Option<usize> {
    let defined = || {
        let mut values = text.lines().flat_map(|line| line.split(';')).filter_map(|statement| {
            let is_definition = statement.contains("#define") || statement.contains('=');
            let mut words = statement.split([' ', '\t', '=', '(', ')']).filter(|w| !w.is_empty());
            words.find(|&word| is_definition && word == size)?;
            let value = integer(words.next()?)?.parse().ok()?;
            words.next().is_none_or(|word| word.starts_with(['/', '#'])).then_some(value)
        });
        values.next().filter(|&first| values.all(|value| value == first))
    };
    integer(size).and_then(|size| size.parse().ok()).or_else(defined)
}
