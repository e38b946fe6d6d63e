//! A TOML table whose keys are looked up by name.

use std::fmt::Display;

use ldpc_splice_base::text::{excerpt, suggestion};
use ldpc_splice_base::{Named, Observer};
use toml::de::DeTable;

use super::value::FromValue;
use super::{Origin, Value};
use crate::{Entry, Error, Result};

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    whole: Value<'a>,
    entries: &'a DeTable<'a>,
}

impl<'a> FromValue<'a> for Table<'a> {
    fn from_value(value: Value<'a>) -> Result<Self> {
        let entries = value.node().as_table().ok_or_else(|| value.expected("a table"))?;
        Ok(Self { whole: value, entries })
    }
}

impl<'a> Table<'a> {
    /// Refuses the first key that is not among these. Call it before reading any key, so that a
    /// misspelt key is not reported as a missing one.
    pub(crate) fn allow(self, keys: &[&str]) -> Result<Self> {
        let unknown = self.entries.keys().filter(|key| !keys.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(self) };
        let name = key.get_ref();
        let document = self.whole.document();
        let cause = match (document.home_of)(name) {
            Some(home) => format!("unknown key `{name}` here; it belongs {home}"),
            None => format!("unknown key `{}`; {}", excerpt(name), suggestion(name, keys)),
        };
        Err(document.failure(Some(key.span()), cause))
    }

    /// The value of a key, unread.
    pub(crate) fn value(&self, key: &str) -> Option<Value<'a>> {
        let (key, node) = self.entries.get_key_value(key)?;
        Some(Value::new(self.whole.document(), key.get_ref(), node))
    }

    pub(crate) fn get<T: FromValue<'a>>(&self, key: &str) -> Result<Option<T>> {
        self.value(key).map(Value::read).transpose()
    }

    /// The variant that a key names, if the table has that key.
    pub(crate) fn word<T: Named>(&self, key: &str) -> Result<Option<T>> {
        self.value(key).map(Value::named).transpose()
    }

    pub(crate) fn require<T: FromValue<'a>>(&self, key: &str) -> Result<T> {
        self.get(key)?.ok_or_else(|| self.error(format_args!("the key `{key}` is missing")))
    }

    /// The inner table under a key, which may have only these keys.
    pub(crate) fn table(&self, key: &str, keys: &[&str]) -> Result<Option<Self>> {
        self.value(key).map(|value| value.table(keys)).transpose()
    }

    /// The built code that the table's `family` stands for, if it does.
    pub(crate) fn given_code(&self) -> Option<&'a Entry> {
        self.whole.document().codes.get(usize::try_from(self.value("family")?.integer()?).ok()?)
    }

    /// Whether the table stands in a file, or in a source that a person typed.
    pub(crate) fn has_place(&self) -> bool {
        !matches!(self.whole.document().origin, Origin::Keys(None))
    }

    /// Whom to tell of work on this table.
    pub(crate) fn observer(&self) -> &'a dyn Observer {
        self.whole.document().observer
    }

    pub(crate) fn line(&self) -> usize {
        self.whole.line()
    }

    /// An error at the start of the table.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        self.whole.error(cause)
    }

    /// An error at a key's value, or at the start of the table if it has no such key.
    pub(crate) fn error_at(&self, key: &str, cause: impl Display) -> Error {
        self.value(key).unwrap_or(self.whole).error(cause)
    }
}
