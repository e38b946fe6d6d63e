//! A value or a table in its document, and its conversions.

use std::any::Any;
use std::fmt::Display;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use ldpc_splice_base::keys::{Data, Keyed, Refusal, Spelling, Type, Value};
use ldpc_splice_base::text::{excerpt, suggestion};
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_matrix::{Format, Order};

use super::origin::{Document, Origin};
use crate::{Error, Result};

/// A value with its key.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    document: &'a Document<'a>,
    /// The key that holds the value, or the list that it is in. It is empty for the whole file.
    key: &'a str,
    value: &'a Value,
}

/// A field that is a table.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a>(Field<'a>);

impl Document<'_> {
    /// The top table.
    pub(crate) fn root(&self) -> Table<'_> {
        Table(Field { document: self, key: "", value: &self.root })
    }

    /// Hands the top table, which may have only these keys, to `reader`. `home_of` gives the place of
    /// a key that has strayed, such as "under [stop]".
    pub(crate) fn read<T>(
        self,
        keys: &[&str],
        home_of: fn(&str) -> Option<&'static str>,
        reader: impl FnOnce(Table) -> Result<T>,
    ) -> Result<T> {
        reader(Self { home_of, ..self }.root().allow(keys)?)
    }
}

impl Deref for Field<'_> {
    type Target = Value;

    fn deref(&self) -> &Value {
        self.value
    }
}

impl<'a> Field<'a> {
    pub(crate) fn read<T: FromField<'a>>(self) -> Result<T> {
        T::from_field(self)
    }

    /// The value as a table, which may have only these keys.
    pub(crate) fn table(self, keys: &[&str]) -> Result<Table<'a>> {
        self.read::<Table>()?.allow(keys)
    }

    /// What the value stands for, among these words.
    pub(crate) fn choose<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        Ok(choices[self.position_in(&words).map_err(|refusal| self.refuse(refusal))?].1)
    }

    /// The object that the value is, if it is a `T` that a caller has built.
    pub(crate) fn built<T: Any>(self) -> Option<&'a T> {
        let Data::Built(object) = &self.value.data else { return None };
        (&**object as &dyn Any).downcast_ref()
    }

    /// An item of a list, or of the list that a table such as `{ mask = [...] }` wraps.
    pub(crate) fn item(self, index: usize) -> Option<Self> {
        match self.value.entries() {
            [(_, value), ..] => Self { value, ..self }.item(index),
            [] => Some(Self { value: self.value.items()?.get(index)?, ..self }),
        }
    }

    pub(crate) fn error(self, cause: impl Display) -> Error {
        self.document.origin.failure(self.span.clone(), cause)
    }

    /// The error for a value of the wrong kind.
    pub(crate) fn expected(self, wanted: impl Display) -> Error {
        self.refuse(self.value.expected(wanted))
    }

    fn refuse(self, refusal: Refusal) -> Error {
        let origin = &self.document.origin;
        let key = origin.spell(if refusal.key.is_empty() { self.key } else { refusal.key });
        // A flag or a keyword has no line that would show which one is meant.
        let lacks_key = matches!(origin, Origin::Caller(Spelling::Flag | Spelling::Keyword));
        let lead = if lacks_key && refusal.is_sentence { format!("`{key}`: ") } else { "".into() };
        origin.failure(refusal.span.clone().or(self.span.clone()), lead + &refusal.message(&key))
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
        let Document { origin, observer, .. } = self.document;
        observer.note(level, &origin.placed(origin.line(self.span.as_ref()), text).to_string());
    }
}

impl<'a> Table<'a> {
    /// Refuses the first key that is not among these. Call it before reading any key, so that a
    /// misspelt key is not reported as a missing one.
    pub(crate) fn allow(self, keys: &[&str]) -> Result<Self> {
        let unknown = self.0.entries().iter().filter(|(key, _)| !keys.contains(&key.as_str()));
        let first = unknown.min_by_key(|(_, value)| value.key_span.as_ref().map(|span| span.start));
        let Some((name, value)) = first else { return Ok(self) };
        let cause = match (self.0.document.home_of)(name) {
            Some(home) => format!("unknown key `{name}` here; it belongs {home}"),
            None => format!("unknown key `{}`; {}", excerpt(name), suggestion(name, keys)),
        };
        Err(self.0.document.origin.failure(value.key_span.clone(), cause))
    }

    /// The value of a key, unread.
    pub(crate) fn value(&self, key: &str) -> Option<Field<'a>> {
        let (key, value) = self.0.value.entries().iter().find(|(name, _)| name == key)?;
        Some(Field { key, value, ..self.0 })
    }

    pub(crate) fn get<T: FromField<'a>>(&self, key: &str) -> Result<Option<T>> {
        self.value(key).map(Field::read).transpose()
    }

    pub(crate) fn require<T: FromField<'a>>(&self, key: &str) -> Result<T> {
        self.get(key)?.ok_or_else(|| self.error(format_args!("the key `{key}` is missing")))
    }

    /// The inner table under a key, which may have only these keys.
    pub(crate) fn table(&self, key: &str, keys: &[&str]) -> Result<Option<Self>> {
        self.value(key).map(|value| value.table(keys)).transpose()
    }

    /// Sets those keys of `target` that this table has.
    pub(crate) fn put_over(&self, target: &mut impl Keyed) -> Result<()> {
        target.put(self.0.value).map_err(|refusal| self.refuse(refusal))
    }

    /// `target` with the inner table under a key put over it, where no key limits another.
    pub(crate) fn keyed<T: Keyed>(&self, key: &str, mut target: T) -> Result<T> {
        if let Some(table) = self.table(key, &T::names())? {
            table.put_over(&mut target)?;
            target.check_ranges().map_err(|refusal| table.refuse(refusal))?;
        }
        Ok(target)
    }

    /// Whether the table stands in a file, or in a source that a person typed.
    pub(crate) fn has_place(&self) -> bool {
        !matches!(self.0.document.origin, Origin::Caller(_))
    }

    /// Whom to tell of work on this table.
    pub(crate) fn observer(&self) -> &'a dyn Observer {
        self.0.document.observer
    }

    /// Its line, if it stands in a file.
    pub(crate) fn line(&self) -> Option<usize> {
        self.0.document.origin.line(self.0.span.as_ref())
    }

    /// Such as ` at line 7`, or nothing outside a file.
    pub(crate) fn at_line(&self) -> String {
        self.line().map_or(String::new(), |line| format!(" at line {line}"))
    }

    /// An error at the start of the table.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        self.0.error(cause)
    }

    /// An error at a key's value, or at the start of the table if it has no such key.
    pub(crate) fn error_at(&self, key: &str, cause: impl Display) -> Error {
        self.value(key).unwrap_or(self.0).error(cause)
    }

    /// Likewise, for the key of a refusal.
    pub(crate) fn refuse(&self, refusal: Refusal) -> Error {
        self.value(refusal.key).unwrap_or(self.0).refuse(refusal)
    }
}

/// A type that a field can be read as.
pub(crate) trait FromField<'a>: Sized {
    fn from_field(field: Field<'a>) -> Result<Self>;
}

impl<'a> FromField<'a> for Field<'a> {
    fn from_field(field: Self) -> Result<Self> {
        Ok(field)
    }
}

impl<'a> FromField<'a> for Table<'a> {
    fn from_field(field: Field<'a>) -> Result<Self> {
        if field.is_table() { Ok(Self(field)) } else { Err(field.expected("a table")) }
    }
}

impl<'a> FromField<'a> for &'a str {
    fn from_field(field: Field<'a>) -> Result<Self> {
        field.value.text().ok_or_else(|| field.expected("a text in quotes"))
    }
}

/// A path is relative to the file that names it.
impl FromField<'_> for PathBuf {
    fn from_field(field: Field) -> Result<Self> {
        let folder = match field.document.origin {
            Origin::File(path, _) => path.parent(),
            Origin::Named(_) | Origin::Caller(_) => None,
        };
        Ok(folder.unwrap_or(Path::new("")).join(field.read::<&str>()?))
    }
}

impl<'a, T: FromField<'a>> FromField<'a> for Vec<T> {
    fn from_field(field: Field<'a>) -> Result<Self> {
        let items = field.value.items().ok_or_else(|| field.expected("a list"))?;
        items.iter().map(|value| Field { value, ..field }.read()).collect()
    }
}

macro_rules! scalars {
    ($($type:ty),+) => {$(
        impl FromField<'_> for $type {
            fn from_field(field: Field) -> Result<Self> {
                Self::from_value(&field).map_err(|refusal| field.refuse(refusal))
            }
        }
    )+};
}
scalars!(bool, f64, u64, usize, Format, Order);
