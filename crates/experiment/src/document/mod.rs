//! Reading a TOML file so that every error shows its line.
//!
//! serde would lose the place of a value as soon as it is read, and most errors here are found
//! later, by a construction. So the readers walk the parser's tree, whose nodes keep their spans.

mod table;
mod value;

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use ldpc_splice_base::{self as base, Observer, decode_text};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::{Entry, Error, Result};
pub(crate) use table::Table;
pub(crate) use value::Value;

/// The parser's tree takes about a hundred times the room of the text.
pub(crate) const MAX_BYTES: usize = 4 << 20;

/// Where a text comes from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    File(&'a Path),
    /// A program wrote it from a person's keys, so its lines mean nothing to them. It may have the
    /// source that they typed.
    Keys(Option<&'a Path>),
}

/// A TOML text.
pub(crate) struct Document<'a> {
    origin: Origin<'a>,
    text: String,
    home_of: fn(&str) -> Option<&'static str>,
    /// Codes that are already built. `family` may be the number of one.
    codes: &'a [Entry],
    observer: &'a dyn Observer,
}

impl<'a> Document<'a> {
    /// Decodes the bytes of the file at `path`, in any encoding that the product reads.
    pub(crate) fn new(path: &'a Path, bytes: &[u8], observer: &'a dyn Observer) -> Result<Self> {
        if bytes.len() > MAX_BYTES {
            let cause = format!(
                "a TOML file may have {} MiB; keep a large matrix in a file of its own",
                MAX_BYTES >> 20
            );
            return Err(Error::in_file(path, None, cause));
        }
        let text = decode_text(bytes).map_err(|error| Error::in_file(path, None, error))?;
        // Wide encodings have zero bytes. Any other that is not UTF-8 can only be guessed.
        if str::from_utf8(bytes).is_err() && !bytes.contains(&0) {
            observer.note(base::Level::Note, &format!(
                "{}: not UTF-8, so read as Windows-1252; save it as UTF-8 if a name comes out wrong",
                path.display()
            ));
        }
        Ok(Self { origin: Origin::File(path), text, home_of: |_| None, codes: &[], observer })
    }

    /// A text that stands in no file. Messages name the `source` that it was made from, if any.
    pub(crate) fn of_keys(
        source: Option<&'a Path>,
        text: String,
        observer: &'a dyn Observer,
    ) -> Self {
        Self { origin: Origin::Keys(source), text, home_of: |_| None, codes: &[], observer }
    }

    pub(crate) fn with_codes(self, codes: &'a [Entry]) -> Self {
        Self { codes, ..self }
    }

    /// Gives the place of a key that may stray, such as "under [stop]", for the message if it does.
    pub(crate) fn with_homes(self, home_of: fn(&str) -> Option<&'static str>) -> Self {
        Self { home_of, ..self }
    }

    /// Parses the text and hands its top table, which may have only these keys, to `reader`.
    pub(crate) fn read<T>(
        &self,
        keys: &[&str],
        reader: impl FnOnce(Table) -> Result<T>,
    ) -> Result<T> {
        self.read_any(|root| reader(root.allow(keys)?))
    }

    /// Like [`Self::read`], for a reader that knows the keys only once it has seen the table.
    pub(crate) fn read_any<T>(&self, reader: impl FnOnce(Table) -> Result<T>) -> Result<T> {
        let tree = DeTable::parse(&self.text).map_err(|error| {
            let advice = error.span().map_or("", |span| self.syntax_advice(span.start));
            let cause = format!("this is not valid TOML: {}{advice}", error.message());
            self.failure(error.span(), cause)
        })?;
        let root = Spanned::new(0..0, DeValue::Table(tree.into_inner()));
        reader(Value::new(self, "", &root).read()?)
    }

    /// Names the slips of typing and pasting that the parser's own message leaves obscure.
    fn syntax_advice(&self, offset: usize) -> &'static str {
        let line = self.text.lines().nth(self.line_of(offset) - 1).unwrap_or_default();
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
        } else if line
            .replace(' ', "")
            .split(['=', '[', ',', '-'])
            .skip(1)
            .any(|v| v.starts_with('.'))
        {
            "; a number needs a digit before its point, as in 0.5"
        } else {
            ""
        }
    }

    fn line_of(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// `FILE:LINE: cause`, and under it the line with the span's start marked.
    fn failure(&self, span: Option<Range<usize>>, cause: impl Display) -> Error {
        let (path, span) = match (self.origin, span) {
            (Origin::File(path), Some(span)) => (path, span),
            (Origin::File(path) | Origin::Keys(Some(path)), _) => {
                return Error::in_file(path, None, cause);
            }
            (Origin::Keys(None), _) => return Error::usage(cause),
        };
        let text = self.text.trim_end();
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |index| index + 1);
        let source = text[line_start..].lines().next().unwrap_or_default();
        let within = |offset: usize| source.floor_char_boundary(offset - line_start);
        let mark = AnnotationKind::Primary.span(within(start)..within(span.end.max(start)));
        let line = self.line_of(start);
        let snippet = Snippet::source(source).line_start(line).annotation(mark);
        let shown = Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)]);
        Error::in_file(path, Some(line), format_args!("{cause}\n{shown}"))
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
