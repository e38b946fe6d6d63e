//! From TOML text to values.

use std::ops::Range;

use ldpc_splice_base::keys::{Data, Value};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The table of a whole file, or the place and the cause of a fault.
pub(super) fn parse_table(text: &str) -> Result<Value, (Option<Range<usize>>, String)> {
    let table = DeTable::parse(text).map_err(|error| (error.span(), cause(text, &error)))?;
    Ok(convert(&Spanned::new(0..0, DeValue::Table(table.into_inner()))).data.into())
}

/// One value, such as `12` or `[1, 2]`.
pub(crate) fn parse_value(text: &str) -> Result<Value, String> {
    DeValue::parse(text).map(|value| convert(&value)).map_err(|error| cause(text, &error))
}

fn convert(node: &Spanned<DeValue>) -> Value {
    let float = |digits: &str| Data::Float(digits.parse().unwrap_or(f64::NAN));
    let entry = |(key, node): (&Spanned<toml::de::DeString>, _)| {
        let mut value = convert(node);
        value.key_span = Some(key.span());
        (key.get_ref().to_string(), value)
    };
    let mut value = Value::from(match node.get_ref() {
        DeValue::Boolean(truth) => Data::Bool(*truth),
        DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| float(number.as_str()), Data::Integer),
        DeValue::Float(number) => float(number.as_str()),
        DeValue::String(text) => Data::Text(text.to_string()),
        DeValue::Datetime(date) => Data::Text(date.to_string()),
        DeValue::Array(items) => Data::List(items.iter().map(convert).collect()),
        DeValue::Table(entries) => Data::Table(entries.iter().map(entry).collect()),
    });
    value.span = Some(node.span());
    value
}

/// The line, from 1, of a byte.
pub(super) fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn cause(text: &str, error: &toml::de::Error) -> String {
    let line = error.span().and_then(|span| text.lines().nth(line_of(text, span.start) - 1));
    format!("this is not valid TOML: {}{}", error.message(), line.map_or("", advice))
}

/// Names the slips of typing and pasting that the parser's own message leaves obscure.
fn advice(line: &str) -> &'static str {
    let line = line.split('#').next().unwrap_or_default();
    if line.contains(['\u{201c}', '\u{201d}', '\u{2018}', '\u{2019}']) {
        "; use straight quotes, not curly ones"
    } else if line.contains(['\u{2212}', '\u{2013}']) {
        "; use a plain `-` for a minus sign"
    } else if line.contains(|letter: char| letter.is_whitespace() && !letter.is_ascii()) {
        "; the line has a no-break or other special space"
    } else if line.contains('\\') {
        "; put a path with backslashes in single quotes"
    } else if line.split_once('=').is_some_and(|(_, value)| has_decimal_comma(value)) {
        "; use a decimal point, not a comma"
    } else if line.replace(' ', "").split(['=', '[', ',', '-']).skip(1).any(|v| v.starts_with('.'))
    {
        "; a number needs a digit before its point, as in 0.5"
    } else {
        ""
    }
}

fn has_decimal_comma(value: &str) -> bool {
    value.contains(',') && value.trim().replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// Whether a text starts with a comment, rather than with a spreadsheet's `#N/A` or `#DIV/0!`.
pub(crate) fn is_comment(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"#") else { return false };
    let length = rest.iter().take_while(|c| matches!(c, b'A'..=b'Z' | b'/' | b'0')).count();
    !(rest.starts_with(b"N/A") || length > 0 && matches!(rest.get(length), Some(b'!' | b'?')))
}
