//! The Rust types that a key can have.

use super::value::{Data, Refusal, Value};
use crate::Named;

/// A key's type, as a front end needs to know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Bool,
    Integer,
    Float,
    Text,
    Word(&'static [&'static str]),
}

/// A type that a [`Value`] can be read as.
pub trait Type: Sized {
    /// What it is written as. A list has the kind of its items.
    const KIND: Kind;

    /// Reads a value.
    fn from_value(value: &Value) -> Result<Self, Refusal>;

    /// The value that reads as this, unless this stands for a key that is not given.
    fn to_value(&self) -> Option<Value>;
}

impl Value {
    /// Reads a key of this table, if it is there.
    pub fn read<T: Type>(&self, key: &'static str) -> Result<Option<T>, Refusal> {
        self.get(key).map(T::from_value).transpose().map_err(|refusal| Refusal { key, ..refusal })
    }

    /// Like [`Self::read`], into a field that otherwise stays as it is.
    pub fn read_into<T: Type>(&self, key: &'static str, field: &mut T) -> Result<(), Refusal> {
        self.read(key).map(|given| given.into_iter().for_each(|value| *field = value))
    }

    /// Like [`Self::insert`], for a typed value. `None` changes nothing.
    pub fn set(&mut self, path: &str, value: impl Type) {
        value.to_value().into_iter().for_each(|value| self.insert(path, value));
    }
}

/// Implements [`Type`] from its kind, a reader and a writer.
macro_rules! scalar {
    ($($type:ty),+: $kind:ident, $read:expr, $write:expr) => {$(
        impl Type for $type {
            const KIND: Kind = Kind::$kind;

            fn from_value(value: &Value) -> Result<Self, Refusal> {
                $read(value)
            }

            fn to_value(&self) -> Option<Value> {
                Some(Data::$kind($write(self)).into())
            }
        }
    )+};
}

scalar!(bool: Bool, truth, bool::clone);
scalar!(f64: Float, finite, f64::clone);
scalar!(String: Text, text, String::clone);
scalar!(u32, u64, usize: Integer, |value| count(value, Self::MAX), |&count| count as i128);

fn truth(value: &Value) -> Result<bool, Refusal> {
    if let Data::Bool(truth) = value.data {
        Ok(truth)
    } else {
        Err(value.expected("true or false"))
    }
}

fn text(value: &Value) -> Result<String, Refusal> {
    value.text().map(str::to_owned).ok_or_else(|| value.expected("a text in quotes"))
}

fn finite(value: &Value) -> Result<f64, Refusal> {
    match value.data {
        Data::Float(number) if number.is_finite() => Ok(number),
        Data::Integer(number) => Ok(number as f64),
        _ => Err(value.expected("a finite number")),
    }
}

fn count<T: TryFrom<i128> + std::fmt::Display>(value: &Value, most: T) -> Result<T, Refusal> {
    let number = value.integer().filter(|&number| number >= 0);
    let number = number.ok_or_else(|| value.expected("a whole number of 0 or more"))?;
    T::try_from(number).map_err(|_| value.expected(format_args!("a number of at most {most}")))
}

impl<T: Named> Type for T {
    const KIND: Kind = Kind::Word(T::NAMES);

    fn from_value(value: &Value) -> Result<Self, Refusal> {
        Ok(T::ALL[value.position_in(T::NAMES)?])
    }

    fn to_value(&self) -> Option<Value> {
        self.name().to_owned().to_value()
    }
}

impl<T: Type> Type for Option<T> {
    const KIND: Kind = T::KIND;

    fn from_value(value: &Value) -> Result<Self, Refusal> {
        T::from_value(value).map(Some)
    }

    fn to_value(&self) -> Option<Value> {
        self.as_ref()?.to_value()
    }
}

/// One value, or a list of at least one.
impl<T: Type> Type for Vec<T> {
    const KIND: Kind = T::KIND;

    fn from_value(value: &Value) -> Result<Self, Refusal> {
        match value.items() {
            Some([]) => {
                let item =
                    if let Kind::Integer | Kind::Float = T::KIND { "number" } else { "text" };
                Err(Refusal::new("", format_args!("needs a list of at least one {item}")).at(value))
            }
            Some(items) => items.iter().map(T::from_value).collect(),
            None => Ok(vec![T::from_value(value)?]),
        }
    }

    fn to_value(&self) -> Option<Value> {
        (!self.is_empty()).then(|| Data::List(self.iter().flat_map(T::to_value).collect()).into())
    }
}
