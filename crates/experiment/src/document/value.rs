//! A TOML value with its place in the file, and its conversions.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use ldpc_splice_base::text::{excerpt, suggestion, whole};
use ldpc_splice_base::{Level, Named};
use toml::Spanned;
use toml::de::DeValue;

use super::{Document, Origin, Table};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    document: &'a Document<'a>,
    /// The key that holds the value, or the list that it is in. It is empty for the whole file.
    key: &'a str,
    node: &'a Spanned<DeValue<'a>>,
}

/// A type that a value can be read as.
pub(crate) trait FromValue<'a>: Sized {
    fn from_value(value: Value<'a>) -> Result<Self>;
}

impl<'a> Value<'a> {
    pub(super) fn new(
        document: &'a Document<'a>,
        key: &'a str,
        node: &'a Spanned<DeValue<'a>>,
    ) -> Self {
        Self { document, key, node }
    }

    pub(super) fn document(self) -> &'a Document<'a> {
        self.document
    }

    /// The parser's node, for a key that takes values of several types.
    pub(crate) fn node(self) -> &'a DeValue<'a> {
        self.node.get_ref()
    }

    pub(crate) fn read<T: FromValue<'a>>(self) -> Result<T> {
        T::from_value(self)
    }

    /// The value as a table, which may have only these keys.
    pub(crate) fn table(self, keys: &[&str]) -> Result<Table<'a>> {
        self.read::<Table>()?.allow(keys)
    }

    /// What the value stands for, among these words.
    pub(crate) fn choose<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        let word = self.node().as_str();
        let word = word.ok_or_else(|| self.expected(format_args!("one of {words:?}")))?;
        let chosen = choices.iter().find(|&&(other, _)| other == word);
        chosen.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let advice = suggestion(word, &words);
            self.error(format_args!("unknown {} `{}`; {advice}", self.key, excerpt(word)))
        })
    }

    /// The variant that the value names.
    pub(crate) fn named<T: Named>(self) -> Result<T> {
        self.choose(&T::ALL.iter().map(|&variant| (variant.name(), variant)).collect::<Vec<_>>())
    }

    /// An item of a list, or of the list that a table such as `{ mask = [...] }` wraps.
    pub(crate) fn item(self, index: usize) -> Option<Self> {
        match self.node() {
            DeValue::Array(items) => items.get(index).map(|node| Self { node, ..self }),
            DeValue::Table(entries) => Self { node: entries.values().next()?, ..self }.item(index),
            _ => None,
        }
    }

    pub(super) fn line(self) -> usize {
        self.document.line_of(self.node.span().start)
    }

    pub(crate) fn error(self, cause: impl Display) -> Error {
        self.document.failure((!self.key.is_empty()).then(|| self.node.span()), cause)
    }

    /// Tells the person of a choice that was made in reading this value.
    pub(crate) fn note(self, text: impl Display) {
        self.tell(Level::Note, text);
    }

    /// Tells the person that this value may not do what they meant.
    pub(crate) fn warn(self, text: impl Display) {
        self.tell(Level::Warning, text);
    }

    fn tell(self, level: Level, text: impl Display) {
        let place = match self.document.origin {
            Origin::File(path) => format!("{}:{}: ", path.display(), self.line()),
            Origin::Keys(Some(source)) => format!("{}: ", source.display()),
            Origin::Keys(None) => String::new(),
        };
        self.document.observer.note(level, &format!("{place}{text}"));
    }

    /// The error for a value of the wrong kind.
    pub(crate) fn expected(self, wanted: impl Display) -> Error {
        let found = match self.node() {
            DeValue::Array(_) => "a list".to_owned(),
            DeValue::Table(_) => "a table".to_owned(),
            DeValue::String(text) => {
                format!("the text \"{}\"", excerpt(text))
            }
            _ => excerpt(&self.document.text[self.node.span()]),
        };
        self.error(format_args!("`{}` needs {wanted}, not {found}", self.key))
    }

    /// A whole number of any sign, which may be written as `2e5`.
    pub(crate) fn integer(self) -> Option<i128> {
        match self.node() {
            DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix()).ok(),
            DeValue::Float(number) => whole(number.as_str().parse().ok()?),
            _ => None,
        }
    }
}

impl<'a> FromValue<'a> for Value<'a> {
    fn from_value(value: Self) -> Result<Self> {
        Ok(value)
    }
}

impl FromValue<'_> for bool {
    fn from_value(value: Value) -> Result<Self> {
        value.node().as_bool().ok_or_else(|| value.expected("true or false"))
    }
}

impl<'a> FromValue<'a> for &'a str {
    fn from_value(value: Value<'a>) -> Result<Self> {
        value.node().as_str().ok_or_else(|| value.expected("a text in quotes"))
    }
}

/// A path is relative to the file that names it.
impl FromValue<'_> for PathBuf {
    fn from_value(value: Value) -> Result<Self> {
        let folder = match value.document.origin {
            Origin::File(path) => path.parent(),
            Origin::Keys(_) => None,
        };
        Ok(folder.unwrap_or(Path::new("")).join(value.read::<&str>()?))
    }
}

impl FromValue<'_> for f64 {
    fn from_value(value: Value) -> Result<Self> {
        let number = match value.node() {
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => value.integer().map(|number| number as f64),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| value.expected("a finite number"))
    }
}

macro_rules! counts {
    ($($type:ty),+) => {$(
        impl FromValue<'_> for $type {
            fn from_value(value: Value) -> Result<Self> {
                let number = value.integer().filter(|&number| number >= 0);
                let number = number.ok_or_else(|| value.expected("a whole number of 0 or more"))?;
                Self::try_from(number)
                    .map_err(|_| value.expected(format_args!("a number of at most {}", Self::MAX)))
            }
        }
    )+};
}
counts!(u32, u64, usize);

impl<'a, T: FromValue<'a>> FromValue<'a> for Vec<T> {
    fn from_value(value: Value<'a>) -> Result<Self> {
        let items = value.node().as_array().ok_or_else(|| value.expected("a list"))?;
        items.iter().map(|node| Value { node, ..value }.read()).collect()
    }
}
