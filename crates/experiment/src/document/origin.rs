//! A tree of values with its origin, which its messages name.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use ldpc_splice_base::keys::{Spelling, Value};
use ldpc_splice_base::{self as base, Observer, decode_text};

use super::syntax::{line_of, parse_table};
use crate::{Error, Result};

/// The parser's tree takes about a hundred times the room of the text.
pub(crate) const MAX_BYTES: usize = 4 << 20;

/// Where values come from.
pub(super) enum Origin<'a> {
    /// A file, with its text.
    File(&'a Path, String),
    /// A named code, as it was typed.
    Named(&'a Path),
    /// A caller, who spells keys so.
    Caller(Spelling),
}

/// An experiment, a search, a code or overrides, as values that are yet to be read.
pub(crate) struct Document<'a> {
    pub(super) root: Value,
    pub(super) origin: Origin<'a>,
    pub(super) home_of: fn(&str) -> Option<&'static str>,
    pub(super) observer: &'a dyn Observer,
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
        let root = parse_table(&text);
        let origin = Origin::File(path, text);
        let root = root.map_err(|(span, cause)| origin.failure(span, cause))?;
        Ok(Self { root, origin, home_of: |_| None, observer })
    }

    /// Values that a caller gives.
    pub(crate) fn given(root: Value, spelling: Spelling, observer: &'a dyn Observer) -> Self {
        Self { root, origin: Origin::Caller(spelling), home_of: |_| None, observer }
    }

    /// The values of a named code.
    pub(crate) fn named(root: Value, source: &'a Path, observer: &'a dyn Observer) -> Self {
        Self { root, origin: Origin::Named(source), home_of: |_| None, observer }
    }
}

impl Origin<'_> {
    /// A key as the person wrote it.
    pub(super) fn spell(&self, name: &str) -> String {
        let Self::Caller(spelling) = self else { return name.to_owned() };
        let key = crate::overridable::keys().into_iter().find(|(key, _)| key.name == name);
        spelling.of(name, key.map_or(name, |(key, _)| key.keyword))
    }

    pub(super) fn line(&self, span: Option<&Range<usize>>) -> Option<usize> {
        let Self::File(_, text) = self else { return None };
        Some(line_of(text, span?.start))
    }

    /// The cause at its file and line, and under it that line with the span marked.
    pub(super) fn failure(&self, span: Option<Range<usize>>, cause: impl Display) -> Error {
        let (Self::File(path, text), Some(span)) = (self, span) else {
            return self.placed(None, cause);
        };
        let text = text.trim_end();
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |index| index + 1);
        let source = text[line_start..].lines().next().unwrap_or_default();
        let within = |offset: usize| source.floor_char_boundary(offset - line_start);
        let mark = AnnotationKind::Primary.span(within(start)..within(span.end.max(start)));
        let line = line_of(text, start);
        let snippet = Snippet::source(source).line_start(line).annotation(mark);
        let shown = Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)]);
        Error::in_file(path, Some(line), format_args!("{cause}\n{shown}"))
    }

    /// The cause after its source and line, where it has them.
    pub(super) fn placed(&self, line: Option<usize>, cause: impl Display) -> Error {
        match self {
            Self::File(path, _) | Self::Named(path) => Error::in_file(path, line, cause),
            Self::Caller(_) => Error::usage(cause),
        }
    }
}
