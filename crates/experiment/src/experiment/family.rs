//! From a code's table to its H and how it is sent: the keys of each family, and the call that builds it.

use ldpc_splice_construct as construct;
use ldpc_splice_matrix::{Blueprint, Matrix};

use super::standards::STANDARDS;
use super::{accumulator, file, protograph, splice};
use crate::document::{Table, Value};
use crate::{Error, Result};

/// The most constructions that may be stacked on a code.
const MAX_NESTING: usize = 16;

const SIZES_ONLY: &str = "n and k do not define a code, since many codes share them. \
    Name a standard one, as with `family = \"nr\"` and its `k` and `sent` (`ldpc-splice codes` \
    lists them); load one with `family = \"file\"` and its `path`; or build one, as with \
    `family = \"qc-peg\"` and its `rows`, `columns`, `lift` and `column_weight`";

#[derive(Clone, Copy, Debug)]
pub(super) struct Family {
    keys: &'static [&'static str],
    build: Build,
}

#[derive(Clone, Copy, Debug)]
enum Build {
    /// H, all of whose columns are sent.
    Matrix(fn(&Description) -> Result<Matrix>),
    Sending(fn(&Description) -> Result<Made>),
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

const fn family(
    keys: &'static [&'static str],
    build: fn(&Description) -> Result<Matrix>,
) -> Family {
    Family { keys, build: Build::Matrix(build) }
}

/// A family that also says which bits are sent.
pub(super) const fn sending(
    keys: &'static [&'static str],
    build: fn(&Description) -> Result<Made>,
) -> Family {
    Family { keys, build: Build::Sending(build) }
}

const FAMILIES: &[(&str, Family)] = &[
    ("splice", family(splice::KEYS, splice::build)),
    ("file", sending(file::KEYS, file::build)),
    ("exponents", family(&["lift", "shifts"], exponents)),
    ("gcd", family(&["rows", "columns", "lift", "sequence"], gcd)),
    (
        "quadratic-congruence",
        family(&["rows", "columns", "lift", "seed", "a", "b", "d"], quadratic_congruence),
    ),
    ("qc-peg", family(&["rows", "columns", "lift", "column_weight", "seed", "min_girth"], qc_peg)),
    ("tanner", family(&["rows", "columns", "lift"], tanner)),
    ("sidon", family(&["sequence", "lift", "multipliers"], sidon)),
    ("multiplication-table", family(&["size", "lift"], multiplication_table)),
    ("crt", family(&["first", "second"], crt)),
    ("column-split", family(&["base", "parts"], column_split)),
    ("row-product", family(&["first", "second"], row_product)),
    ("masked", family(&["base", "keep"], masked)),
    ("protograph", sending(protograph::KEYS, protograph::build)),
    ("accumulator", family(accumulator::KEYS, accumulator::build)),
];

/// Every family, with its name.
pub(super) fn families() -> impl Iterator<Item = (&'static str, Family)> {
    let standards = STANDARDS.iter().map(|standard| (standard.family, standard.built_by));
    FAMILIES.iter().copied().chain(standards)
}

/// A table that describes a code, at the top of a `[[code]]` or inside another description.
pub(crate) struct Description<'a> {
    pub(crate) table: Table<'a>,
    family: Family,
    depth: usize,
}

impl<'a> Description<'a> {
    /// Finds the family, and refuses keys that are neither its own nor among `outer_keys`.
    pub(crate) fn new(table: Table<'a>, outer_keys: &[&str]) -> Result<Self> {
        let mut keys = [outer_keys, &["family"]].concat();
        if table.value("family").is_none() {
            if let Some(size) = table.value("n").or(table.value("k")) {
                return Err(size.error(SIZES_ONLY));
            }
            keys.extend(families().flat_map(|(_, family)| family.keys));
            keys.sort_unstable();
            keys.dedup();
            table.allow(&keys)?;
        }
        if table.given_code().is_some() {
            return Ok(Self { table: table.allow(&keys)?, family: sending(&[], given), depth: 0 });
        }
        let family = table.require::<Value>("family")?.choose(&Vec::from_iter(families()))?;
        refuse_other_sizes(table, family)?;
        keys.extend(family.keys);
        Ok(Self { table: table.allow(&keys)?, family, depth: 0 })
    }

    pub(super) fn build(&self) -> Result<Made> {
        match self.family.build {
            Build::Matrix(build) => Ok(Blueprint::new(build(self)?).into()),
            Build::Sending(build) => build(self),
        }
    }

    pub(crate) fn is_file(&self) -> bool {
        self.family.keys == file::KEYS
    }

    /// Builds the H of the code that a key such as `base` describes.
    pub(crate) fn inner(&self, key: &str) -> Result<Matrix> {
        let value: Value = self.table.require(key)?;
        let table: Table = value
            .read()
            .map_err(|_| value.expected("a code such as `{ family = \"gcd\", ... }`"))?;
        if self.depth == MAX_NESTING {
            return Err(table.error(format_args!("codes may nest at most {MAX_NESTING} deep")));
        }
        let made =
            Description { depth: self.depth + 1, ..Description::new(table, &[])? }.build()?;
        if !made.blueprint.is_plain() {
            table.value("path").unwrap_or(value).note(
                "a construction does not keep the puncturing, shortening or repetition of this \
                 code; give `puncture`, `shorten` and `repeat` in the [[code]]",
            );
        }
        Ok(made.blueprint.into_matrix())
    }

    /// Puts a construction's error at the key, or the item of a list, that it blames.
    pub(crate) fn locate<T>(&self, result: std::result::Result<T, construct::Error>) -> Result<T> {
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
    fn terms(&self, key: &str, size_key: &str) -> Result<Vec<usize>> {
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

/// Each standard names its codes by other sizes, so a refusal tells how this one does.
fn refuse_other_sizes(table: Table, family: Family) -> Result<()> {
    let name: &str = table.require("family")?;
    let standard = STANDARDS.iter().find(|standard| standard.family == name);
    let mut others =
        ["n", "k", "sent", "rate"].into_iter().filter(|key| !family.keys.contains(key));
    let (Some(standard), Some(key)) = (standard, others.find(|key| table.value(key).is_some()))
    else {
        return Ok(());
    };
    let keys = if standard.keys.is_empty() { "none".to_owned() } else { standard.keys.join("; ") };
    Err(table.error_at(key, format_args!("`{name}` has no key `{key}`; it takes {keys}")))
}

fn given(code: &Description) -> Result<Made> {
    let entry = code.table.given_code().ok_or_else(|| code.table.error("no such code is given"))?;
    Ok(Made { blueprint: entry.code.blueprint().clone(), chosen: entry.chosen.clone() })
}

fn exponents(code: &Description) -> Result<Matrix> {
    let shift = |value: Value| {
        let shift = value.integer().and_then(|shift| usize::try_from(shift).ok());
        shift.ok_or_else(|| value.expected("a shift of 0 or more, or -1 alone for a zero block"))
    };
    let block = |value: Value| match value.integer() {
        Some(-1) => Ok(Vec::new()),
        _ if value.node().is_array() => {
            value.read::<Vec<Value>>()?.into_iter().map(shift).collect()
        }
        _ => Ok(vec![shift(value)?]),
    };
    let (lift, typed) = (code.size("lift")?, code.table.require::<Value>("shifts")?);
    let rows = typed.read::<Vec<Vec<Value>>>()?.into_iter();
    let shifts: Vec<Vec<Vec<usize>>> =
        rows.map(|row| row.into_iter().map(block).collect()).collect::<Result<_>>()?;
    let matrix = code.locate(construct::exponents(&shifts, lift))?;
    if shifts.iter().flatten().flatten().any(|&shift| shift >= lift) {
        typed.note(format_args!("shifts are taken mod {lift}"));
    }
    Ok(matrix)
}

fn gcd(code: &Description) -> Result<Matrix> {
    let (columns, lift) = (code.size("columns")?, code.size("lift")?);
    code.locate(match code.table.value("sequence") {
        Some(_) => construct::gcd_from_sequence(&code.terms("sequence", "rows")?, columns, lift),
        None => construct::greedy_gcd(code.size("rows")?, columns, lift, code.table.observer()),
    })
}

fn quadratic_congruence(code: &Description) -> Result<Matrix> {
    let lift = code.size("lift")?;
    code.locate(if ["a", "b", "d"].iter().any(|key| code.table.value(key).is_some()) {
        let (a, b, d) = (code.terms("a", "rows")?, code.terms("b", "columns")?, code.size("d")?);
        code.refuse("seed", "where `a`, `b` and `d` are given")?;
        construct::quadratic_congruence(&a, &b, d, lift)
    } else {
        let (rows, columns) = (code.size("rows")?, code.size("columns")?);
        construct::random_quadratic_congruence(rows, columns, lift, code.seed()?)
    })
}

fn qc_peg(code: &Description) -> Result<Matrix> {
    let (rows, columns, lift) = (code.size("rows")?, code.size("columns")?, code.size("lift")?);
    let peg = construct::QcPeg::new(rows, columns, lift, code.size("column_weight")?);
    let peg = code.table.get("min_girth")?.map_or(peg, |girth| peg.min_girth(girth));
    code.locate(peg.grow(code.seed()?, code.table.observer()))
}

fn tanner(code: &Description) -> Result<Matrix> {
    code.locate(construct::tanner(code.size("rows")?, code.size("columns")?, code.size("lift")?))
}

fn sidon(code: &Description) -> Result<Matrix> {
    let (sequence, lift) = (code.table.require::<Vec<usize>>("sequence")?, code.size("lift")?);
    code.locate(match code.table.get::<Vec<usize>>("multipliers")? {
        Some(multipliers) => construct::sidon_with_multipliers(&sequence, &multipliers, lift),
        None => construct::sidon(&sequence, lift),
    })
}

fn multiplication_table(code: &Description) -> Result<Matrix> {
    code.locate(construct::multiplication_table(code.size("size")?, code.size("lift")?))
}

fn crt(code: &Description) -> Result<Matrix> {
    code.locate(construct::crt(&code.inner("first")?, &code.inner("second")?))
}

fn column_split(code: &Description) -> Result<Matrix> {
    code.locate(construct::column_split(&code.inner("base")?, code.size("parts")?))
}

fn row_product(code: &Description) -> Result<Matrix> {
    code.locate(construct::row_product(&code.inner("first")?, &code.inner("second")?))
}

fn masked(code: &Description) -> Result<Matrix> {
    let keep = splice::mask(code.table.require("keep")?)?;
    code.locate(construct::masked(&code.inner("base")?, &keep))
}
