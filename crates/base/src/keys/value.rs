//! Values as a front end gives them, before any key has read them.

use std::any::Any;
use std::fmt::{self, Display};
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::text::{excerpt, suggestion, whole};

/// A value of a key, or a table of them such as a whole experiment. The default is an empty table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Value {
    /// The value itself.
    pub data: Data,
    /// Its bytes in the file that gave it, if one did.
    pub span: Option<Range<usize>>,
    /// The bytes of its key there.
    pub key_span: Option<Range<usize>>,
}

/// The types of value.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Data {
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    List(Vec<Value>),
    Table(Vec<(String, Value)>),
    /// An object that the caller has already built, such as a code.
    Built(Arc<dyn Object>),
}

/// What [`Data::Built`] can hold.
pub trait Object: Any + fmt::Debug + Send + Sync + RefUnwindSafe {}

impl<T: Any + fmt::Debug + Send + Sync + RefUnwindSafe> Object for T {}

/// Why a value cannot be taken. The front end adds the key in its own spelling, and the line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refusal {
    /// The key at fault, once that is known.
    pub key: &'static str,
    /// The bytes at fault, such as one item of a list.
    pub span: Option<Range<usize>>,
    /// What is wrong.
    pub cause: String,
    /// Whether the cause stands alone. Otherwise it follows the key, as `needs a number` does.
    pub is_sentence: bool,
}

impl Refusal {
    /// A refusal whose cause follows the key.
    pub fn new(key: &'static str, cause: impl Display) -> Self {
        Self { key, span: None, cause: cause.to_string(), is_sentence: false }
    }

    /// A refusal whose cause stands alone.
    pub fn sentence(key: &'static str, cause: impl Display) -> Self {
        Self { is_sentence: true, ..Self::new(key, cause) }
    }

    /// The same refusal at the place of this value.
    #[must_use]
    pub fn at(self, value: &Value) -> Self {
        Self { span: value.span.clone(), ..self }
    }

    /// The message, for a key that is spelt so.
    pub fn message(&self, key: &str) -> String {
        if self.is_sentence { self.cause.clone() } else { format!("`{key}` {}", self.cause) }
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Self {
        Self { data, span: None, key_span: None }
    }
}

impl Default for Value {
    fn default() -> Self {
        Data::Table(Vec::new()).into()
    }
}

impl Value {
    /// The keys of a table with their values. Any other value has none.
    pub fn entries(&self) -> &[(String, Self)] {
        if let Data::Table(entries) = &self.data { entries } else { &[] }
    }

    /// The value at a path of keys, such as `clip` or `decoder.clip`.
    pub fn get(&self, path: &str) -> Option<&Self> {
        path.split('.').try_fold(self, |table, key| {
            table.entries().iter().find(|(name, _)| name == key).map(|(_, value)| value)
        })
    }

    /// Puts a value at a path of keys. Whatever is no table on the way becomes one.
    pub fn insert(&mut self, path: &str, value: Self) {
        let Data::Table(entries) = &mut self.data else {
            *self = Self::default();
            return self.insert(path, value);
        };
        let (key, rest) = path.split_once('.').map_or((path, None), |(a, b)| (a, Some(b)));
        let index = entries.iter().position(|(name, _)| name == key).unwrap_or_else(|| {
            entries.push((key.to_owned(), Self::default()));
            entries.len() - 1
        });
        match rest {
            Some(rest) => entries[index].1.insert(rest, value),
            None => entries[index].1 = value,
        }
    }

    /// Whether it is a table.
    pub fn is_table(&self) -> bool {
        matches!(self.data, Data::Table(_))
    }

    /// The items, if it is a list.
    pub fn items(&self) -> Option<&[Self]> {
        if let Data::List(items) = &self.data { Some(items) } else { None }
    }

    /// The text, if it is one.
    pub fn text(&self) -> Option<&str> {
        if let Data::Text(text) = &self.data { Some(text) } else { None }
    }

    /// A whole number of any sign, which may be written as `2e5`.
    pub fn integer(&self) -> Option<i128> {
        match self.data {
            Data::Integer(number) => Some(number),
            Data::Float(number) => whole(number),
            _ => None,
        }
    }

    /// The position of the value among these words.
    pub fn position_in(&self, words: &[&str]) -> Result<usize, Refusal> {
        let word = self.text().ok_or_else(|| self.expected(format_args!("one of {words:?}")))?;
        words.iter().position(|&other| other == word).ok_or_else(|| {
            let cause = format!("cannot be `{}`; {}", excerpt(word), suggestion(word, words));
            Refusal::new("", cause).at(self)
        })
    }

    /// The refusal of a value of the wrong type.
    pub fn expected(&self, wanted: impl Display) -> Refusal {
        let found = match &self.data {
            Data::Text(text) => format!("the text \"{}\"", excerpt(text)),
            Data::Float(number) => format!("{number:?}").to_lowercase(),
            Data::List(_) => "a list".to_owned(),
            _ => self.to_string(),
        };
        Refusal::new("", format_args!("needs {wanted}, not {found}")).at(self)
    }
}

/// As a flag takes it. Names and hashes hold this text, so it can never change.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.data {
            Data::Bool(truth) => write!(f, "{truth}"),
            Data::Integer(number) => write!(f, "{number}"),
            Data::Float(number) => write!(f, "{number}"),
            Data::Text(text) => f.write_str(text),
            Data::List(items) => {
                f.write_str(&Vec::from_iter(items.iter().map(Self::to_string)).join(","))
            }
            Data::Table(_) => f.write_str("a table"),
            Data::Built(_) => f.write_str("a code"),
        }
    }
}
