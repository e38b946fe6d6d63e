//! From a code's table to its H and how it is sent: the keys of each family, and the call that builds it.

use ldpc_splice_construct as construct;

use super::description::{Description, Family, Made, family};
use super::entry::Entry;
use super::standards::STANDARDS;
use super::{accumulator, file, protograph, splice};
use crate::Result;
use crate::document::{Field, Table};

const SIZES_ONLY: &str = "n and k do not define a code, since many codes share them. \
    Name a standard one, as with `family = \"nr\"` and its `k` and `sent` (`ldpc-splice codes` \
    lists them); load one with `family = \"file\"` and its `path`; or build one, as with \
    `family = \"qc-peg\"` and its `rows`, `columns`, `lift` and `column_weight`";

const FAMILIES: &[(&str, Family)] = &[
    ("splice", family(splice::KEYS, splice::build)),
    ("file", family(file::KEYS, file::build)),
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
    ("protograph", family(protograph::KEYS, protograph::build)),
    ("accumulator", family(accumulator::KEYS, accumulator::build)),
];

/// Every family, with its name.
pub(super) fn families() -> impl Iterator<Item = (&'static str, Family)> {
    let standards = STANDARDS.iter().map(|standard| (standard.family, standard.built_by));
    FAMILIES.iter().copied().chain(standards)
}

/// Finds a table's family, and refuses keys that are neither its own nor among `outer_keys`.
pub(crate) fn describe<'a>(table: Table<'a>, outer_keys: &[&str]) -> Result<Description<'a>> {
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
    let family = match built_code(table) {
        Some(_) => family(&[], given),
        None => table.require::<Field>("family")?.choose(&Vec::from_iter(families()))?,
    };
    refuse_other_sizes(table, family)?;
    keys.extend(family.keys);
    Ok(Description { table: table.allow(&keys)?, family, depth: 0, describe })
}

/// The code that a table's `family` is, if a caller has given one that is already built.
pub(super) fn built_code(table: Table<'_>) -> Option<&Entry> {
    table.value("family")?.built()
}

/// Each standard names its codes by other sizes, so a refusal tells how this one does.
fn refuse_other_sizes(table: Table, family: Family) -> Result<()> {
    let name = table.require::<&str>("family").unwrap_or_default();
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
    let entry = built_code(code.table).ok_or_else(|| code.table.error("no such code is given"))?;
    Ok(Made { blueprint: entry.code.blueprint().clone(), chosen: entry.chosen.clone() })
}

fn exponents(code: &Description) -> Result<Made> {
    let shift = |value: Field| {
        let shift = value.integer().and_then(|shift| usize::try_from(shift).ok());
        shift.ok_or_else(|| value.expected("a shift of 0 or more, or -1 alone for a zero block"))
    };
    let block = |value: Field| match value.integer() {
        Some(-1) => Ok(Vec::new()),
        _ if value.items().is_some() => {
            value.read::<Vec<Field>>()?.into_iter().map(shift).collect()
        }
        _ => Ok(vec![shift(value)?]),
    };
    let (lift, typed) = (code.size("lift")?, code.table.require::<Field>("shifts")?);
    let rows = typed.read::<Vec<Vec<Field>>>()?.into_iter();
    let shifts: Vec<Vec<Vec<usize>>> =
        rows.map(|row| row.into_iter().map(block).collect()).collect::<Result<_>>()?;
    let made = code.made(construct::exponents(&shifts, lift))?;
    if shifts.iter().flatten().flatten().any(|&shift| shift >= lift) {
        typed.note(format_args!("shifts are taken mod {lift}"));
    }
    Ok(made)
}

fn gcd(code: &Description) -> Result<Made> {
    let (columns, lift) = (code.size("columns")?, code.size("lift")?);
    code.made(match code.table.value("sequence") {
        Some(_) => construct::gcd_from_sequence(&code.terms("sequence", "rows")?, columns, lift),
        None => construct::greedy_gcd(code.size("rows")?, columns, lift, code.table.observer()),
    })
}

fn quadratic_congruence(code: &Description) -> Result<Made> {
    let lift = code.size("lift")?;
    code.made(if ["a", "b", "d"].iter().any(|key| code.table.value(key).is_some()) {
        let (a, b, d) = (code.terms("a", "rows")?, code.terms("b", "columns")?, code.size("d")?);
        code.refuse("seed", "where `a`, `b` and `d` are given")?;
        construct::quadratic_congruence(&a, &b, d, lift)
    } else {
        let (rows, columns) = (code.size("rows")?, code.size("columns")?);
        construct::random_quadratic_congruence(rows, columns, lift, code.seed()?)
    })
}

fn qc_peg(code: &Description) -> Result<Made> {
    let (rows, columns, lift) = (code.size("rows")?, code.size("columns")?, code.size("lift")?);
    let peg = construct::QcPeg::new(rows, columns, lift, code.size("column_weight")?);
    let peg = code.table.get("min_girth")?.map_or(peg, |girth| peg.min_girth(girth));
    code.made(peg.grow(code.seed()?, code.table.observer()))
}

fn tanner(code: &Description) -> Result<Made> {
    code.made(construct::tanner(code.size("rows")?, code.size("columns")?, code.size("lift")?))
}

fn sidon(code: &Description) -> Result<Made> {
    let (sequence, lift) = (code.table.require::<Vec<usize>>("sequence")?, code.size("lift")?);
    code.made(match code.table.get::<Vec<usize>>("multipliers")? {
        Some(multipliers) => construct::sidon_with_multipliers(&sequence, &multipliers, lift),
        None => construct::sidon(&sequence, lift),
    })
}

fn multiplication_table(code: &Description) -> Result<Made> {
    code.made(construct::multiplication_table(code.size("size")?, code.size("lift")?))
}

fn crt(code: &Description) -> Result<Made> {
    code.made(construct::crt(&code.inner("first")?, &code.inner("second")?))
}

fn column_split(code: &Description) -> Result<Made> {
    code.made(construct::column_split(&code.inner("base")?, code.size("parts")?))
}

fn row_product(code: &Description) -> Result<Made> {
    code.made(construct::row_product(&code.inner("first")?, &code.inner("second")?))
}

fn masked(code: &Description) -> Result<Made> {
    let keep = splice::mask(code.table.require("keep")?)?;
    code.made(construct::masked(&code.inner("base")?, &keep))
}
