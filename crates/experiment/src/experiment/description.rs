//! What a family is, and what it builds a code from.

use ldpc_splice_construct as construct;
use ldpc_splice_matrix::{Blueprint, Matrix};

use crate::document::{Field, Table};
use crate::{Error, Result};

/// The most constructions that may be stacked on a code.
const MAX_NESTING: usize = 16;

pub(super) type Constructed<T> = std::result::Result<T, construct::Error>;
type Build = fn(&Description) -> Result<Made>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Family {
    pub(super) keys: &'static [&'static str],
    build: Build,
}

pub(super) const fn family(keys: &'static [&'static str], build: Build) -> Family {
    Family { keys, build }
}

/// What a family makes of its keys.
pub(super) struct Made {
    pub(super) blueprint: Blueprint,
    /// What the family worked out from them, for `inspect`.
    pub(super) chosen: Vec<(String, usize)>,
}

impl From<Blueprint> for Made {
    fn from(blueprint: Blueprint) -> Self {
        Self { blueprint, chosen: Vec::new() }
    }
}

/// All columns are sent.
impl From<Matrix> for Made {
    fn from(matrix: Matrix) -> Self {
        Blueprint::new(matrix).into()
    }
}

/// A table that describes a code, at the top of a `[[code]]` or inside another description.
pub(crate) struct Description<'a> {
    pub(crate) table: Table<'a>,
    pub(super) family: Family,
    pub(super) depth: usize,
    /// Finds the family of a code within this one.
    pub(super) describe: fn(Table<'a>, &[&str]) -> Result<Self>,
}

impl Description<'_> {
    pub(super) fn build(&self) -> Result<Made> {
        (self.family.build)(self)
    }

    /// Builds the H of the code that a key such as `base` describes.
    pub(crate) fn inner(&self, key: &str) -> Result<Matrix> {
        let value: Field = self.table.require(key)?;
        let table: Table = value
            .read()
            .map_err(|_| value.expected("a code such as `{ family = \"gcd\", ... }`"))?;
        if self.depth == MAX_NESTING {
            return Err(table.error(format_args!("codes may nest at most {MAX_NESTING} deep")));
        }
        let made = Description { depth: self.depth + 1, ..(self.describe)(table, &[])? }.build()?;
        if !made.blueprint.is_plain() {
            table.value("path").unwrap_or(value).note(
                "a construction does not keep the puncturing, shortening or repetition of this \
                 code; give `puncture`, `shorten` and `repeat` in the [[code]]",
            );
        }
        Ok(made.blueprint.into_matrix())
    }

    /// Puts a construction's error at the key, or the item of a list, that it blames.
    pub(crate) fn locate<T>(&self, result: Constructed<T>) -> Result<T> {
        result.map_err(|error| {
            let blamed = match error {
                construct::Error::Cancelled(_) => return Error::Cancelled,
                construct::Error::Condition { parameter, item, .. } => self
                    .table
                    .value(parameter)
                    .map(|value| item.and_then(|index| value.item(index)).unwrap_or(value)),
                _ => None,
            };
            blamed
                .map_or_else(|| self.table.error_at("family", &error), |value| value.error(&error))
        })
    }

    /// Like [`Self::locate`], for the construction that gives the code.
    pub(super) fn made(&self, result: Constructed<impl Into<Made>>) -> Result<Made> {
        self.locate(result).map(Into::into)
    }

    /// A construction's seed is its own, so that another seed for the noise keeps the code.
    pub(crate) fn seed(&self) -> Result<u64> {
        Ok(self.table.get("seed")?.unwrap_or(1))
    }

    /// Refuses a key that would have no effect.
    pub(crate) fn refuse(&self, key: &str, reason: &str) -> Result<()> {
        match self.table.value(key) {
            Some(value) => Err(value.error(format_args!("`{key}` has no effect {reason}"))),
            None => Ok(()),
        }
    }

    pub(super) fn size(&self, key: &str) -> Result<usize> {
        self.table.require(key)
    }

    /// A list that fixes the size under `size_key`, which may then be left out.
    pub(super) fn terms(&self, key: &str, size_key: &str) -> Result<Vec<usize>> {
        let terms: Vec<usize> = self.table.require(key)?;
        match self.table.get::<usize>(size_key)? {
            Some(size) if size != terms.len() => Err(self.table.error_at(
                key,
                format_args!("`{key}` has {} terms, but `{size_key}` is {size}", terms.len()),
            )),
            _ => Ok(terms),
        }
    }
}
