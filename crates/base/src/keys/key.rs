//! A key, and the struct that holds its value.

use super::types::{Kind, Type};
use super::value::{Data, Refusal, Value};

/// What a front end or a manual needs to know of a key.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key {
    /// The table of an experiment that has it, such as `decoder`.
    pub table: &'static str,
    /// Its name there.
    pub name: &'static str,
    /// Its name outside that table: as a keyword, and with `-` for `_` as a flag.
    pub keyword: &'static str,
    /// What it does.
    pub help: &'static str,
    /// Its type.
    pub kind: Kind,
    /// The numbers that it takes. Other keys may narrow them.
    pub range: Option<Range>,
    /// Whether a short help shows it.
    pub is_usual: bool,
}

impl Key {
    /// Its place in an experiment, such as `decoder.clip`.
    pub fn path(&self) -> String {
        format!("{}.{}", self.table, self.name)
    }

    /// Whether these names have the key itself, or its table.
    pub fn is_among(&self, names: &[&str]) -> bool {
        names.contains(&self.table) || names.contains(&self.name)
    }
}

/// The numbers that a key takes.
#[derive(Clone, Copy, Debug)]
pub enum Range {
    /// This or more.
    AtLeast(f64),
    /// From the first to the second.
    Within(f64, f64),
    /// Above 0, and at most this.
    PositiveUpTo(f64),
}

impl Range {
    fn check(self, key: &'static str, value: &Value) -> Result<(), Refusal> {
        let number = match &value.data {
            Data::List(items) => return items.iter().try_for_each(|item| self.check(key, item)),
            &Data::Integer(number) => number as f64,
            &Data::Float(number) => number,
            _ => return Ok(()),
        };
        let (holds, rule) = match self {
            Self::AtLeast(low) => (number >= low, format!("{low} or more")),
            Self::Within(low, high) => {
                ((low..=high).contains(&number), format!("from {low} to {high}"))
            }
            Self::PositiveUpTo(high) => {
                (number > 0.0 && number <= high, format!("above 0 and at most {high}"))
            }
        };
        if holds {
            Ok(())
        } else {
            Err(Refusal::new(key, format!("is {value}, but must be {rule}")))
        }
    }
}

/// How a front end writes a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// `early_stop`, in a file.
    #[default]
    Key,
    /// `--early-stop`.
    Flag,
    /// `early_stop=`, in Python.
    Keyword,
}

impl Spelling {
    /// The key that has this name in a file, and this [`Key::keyword`].
    pub fn of(self, name: &str, keyword: &str) -> String {
        match self {
            Self::Key => name.to_owned(),
            Self::Flag => format!("--{}", keyword.replace('_', "-")),
            Self::Keyword => format!("{keyword}="),
        }
    }
}

type Get<T> = fn(&T) -> Option<Value>;
/// It is given the whole table, since two keys may make one field.
type Set<T> = fn(&mut T, &Value) -> Result<(), Refusal>;

/// A key, with the way to its value in a `T`.
pub struct Binding<T> {
    key: Key,
    is_key: bool,
    get: Get<T>,
    set: Set<T>,
}

impl<T> Binding<T> {
    /// A key of the type `V`.
    pub const fn new<V: Type>(
        table: &'static str,
        name: &'static str,
        help: &'static str,
        get: Get<T>,
        set: Set<T>,
    ) -> Self {
        let (help, kind) = (help.trim_ascii(), V::KIND);
        let key = Key { table, name, keyword: name, help, kind, range: None, is_usual: false };
        Self { key, is_key: true, get, set }
    }

    /// Makes it a plain field, which no front end sets by its name.
    pub const fn no_key(self) -> Self {
        Self { is_key: false, ..self }
    }

    /// Shows the key in a short help.
    pub const fn usual(self) -> Self {
        Self { key: Key { is_usual: true, ..self.key }, ..self }
    }

    /// Gives the key another name outside its table.
    pub const fn keyword(self, keyword: &'static str) -> Self {
        Self { key: Key { keyword, ..self.key }, ..self }
    }

    /// Limits the key's numbers.
    pub const fn range(self, range: Range) -> Self {
        Self { key: Key { range: Some(range), ..self.key }, ..self }
    }

    /// For a key that is more than its field: how to get it.
    pub const fn get_by(self, get: Get<T>) -> Self {
        Self { get, ..self }
    }

    /// For a key that changes more than its field: how to set it from a table that has it.
    pub const fn set_by(self, set: Set<T>) -> Self {
        Self { set, ..self }
    }
}

fn bindings<T: Keyed>() -> impl Iterator<Item = &'static Binding<T>> {
    T::BINDINGS.iter().filter(|binding| binding.is_key)
}

/// A struct that [`keys!`](crate::keys!) declares.
pub trait Keyed: Default + 'static {
    /// Its keys, in the order in which they are set.
    const BINDINGS: &[Binding<Self>];

    /// The keys, each with its value here if it has one.
    fn values(&self) -> Vec<(&'static Key, Option<Value>)> {
        bindings::<Self>().map(|binding| (&binding.key, (binding.get)(self))).collect()
    }

    /// The keys, each with its default if it has one.
    fn defaults() -> Vec<(&'static Key, Option<Value>)> {
        Self::default().values()
    }

    /// The names of the keys.
    fn names() -> Vec<&'static str> {
        bindings::<Self>().map(|binding| binding.key.name).collect()
    }

    /// Takes those of its keys that a table has, and keeps the others. It tests only their types.
    fn put(&mut self, table: &Value) -> Result<(), Refusal> {
        let mut given = bindings::<Self>().filter(|of| table.get(of.key.name).is_some());
        given.try_for_each(|binding| (binding.set)(self, table))
    }

    /// Refuses the first key that is outside its range.
    fn check_ranges(&self) -> Result<(), Refusal> {
        self.values().into_iter().try_for_each(|(key, value)| {
            key.range.zip(value).map_or(Ok(()), |(range, value)| range.check(key.name, &value))
        })
    }

    /// The keys that differ from their defaults, each with its value as text.
    fn changes(&self) -> Vec<(&'static str, String)> {
        let text = |value: Option<Value>| value.map_or("none".into(), |value| value.to_string());
        let pairs = self.values().into_iter().zip(Self::defaults());
        let texts = pairs.map(|((key, own), (_, default))| (key.name, text(own), text(default)));
        texts.filter(|(_, own, default)| own != default).map(|(name, own, _)| (name, own)).collect()
    }
}
