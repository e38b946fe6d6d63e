//! The keys of `family = "splice"`: the partition, the Latin square and the termination.

use ldpc_splice_base::keys::Data;
use ldpc_splice_construct::{self as construct, LatinSquare, Partition};
use ldpc_splice_matrix::Matrix;

use super::description::{Description, Made};
use crate::Result;
use crate::document::Field;

pub(crate) const KEYS: &[&str] = &["base", "order", "partition", "latin", "seed", "terminated"];

#[derive(Clone, Copy, PartialEq)]
enum Square<'a> {
    Cyclic,
    Random,
    Rows(&'a [Vec<usize>]),
}

/// The pieces of a splice, each checked by itself.
pub(crate) struct Pieces {
    pub(crate) base: Matrix,
    pub(crate) partition: Partition,
    pub(crate) square: LatinSquare,
    pub(crate) terminated: bool,
}

impl Pieces {
    pub(crate) fn read(code: &Description) -> Result<Self> {
        let (square, base) = (square(code)?, code.inner("base")?);
        let terminated = code.table.get("terminated")?.unwrap_or(false);
        Ok(Self { partition: partition(code, &base)?, base, square, terminated })
    }
}

pub(super) fn build(code: &Description) -> Result<Made> {
    let Pieces { base, partition, square, terminated } = Pieces::read(code)?;
    code.made(if terminated {
        construct::terminated_coupling(&base, &partition, square.order())
    } else {
        construct::splice(&base, &partition, &square)
    })
}

/// Reads `order`, `latin` and `seed`.
pub(crate) fn square(code: &Description) -> Result<LatinSquare> {
    let table = code.table;
    let rows: Vec<Vec<usize>>;
    let square = match table.value("latin") {
        None => Square::Cyclic,
        Some(value) if value.items().is_some() => {
            rows = value.read()?;
            Square::Rows(&rows)
        }
        Some(value) => value.choose(&[("cyclic", Square::Cyclic), ("random", Square::Random)])?,
    };
    let order = match square {
        Square::Rows(rows) => table.get("order")?.unwrap_or(rows.len()),
        _ => table.require("order")?,
    };
    if square != Square::Random {
        code.refuse("seed", "on a splice without `latin = \"random\"`")?;
    }
    if table.get("terminated")? == Some(true) && square != Square::Cyclic {
        return Err(table.error_at("latin", "only the cyclic square can be `terminated`"));
    }
    let square = code.locate(match square {
        Square::Cyclic => LatinSquare::cyclic(order),
        Square::Random => LatinSquare::random(order, code.seed()?),
        Square::Rows(rows) => LatinSquare::from_rows(rows),
    })?;
    if square.order() != order {
        let cause = format!("the Latin square has {} rows, but `order` is {order}", square.order());
        return Err(table.error_at("latin", cause));
    }
    Ok(square)
}

/// Reads `partition`.
pub(crate) fn partition(code: &Description, base: &Matrix) -> Result<Partition> {
    type Rule = fn(usize, usize) -> Partition;
    const RULES: &[(&str, Rule)] = &[
        ("diagonal", Partition::diagonal),
        ("triangle", Partition::triangle),
        ("hamming", Partition::hamming),
    ];
    let value: Field = code.table.require("partition")?;
    let table = match &value.data {
        Data::Text(_) => {
            return Ok(value.choose(RULES)?(base.block_rows(), base.block_columns()));
        }
        Data::Table(_) => value.table(&["mask", "labels"])?,
        _ => return Err(value.expected("a name, `{ mask = [...] }` or `{ labels = [...] }`")),
    };
    code.locate(match (table.value("mask"), table.get::<Vec<Vec<usize>>>("labels")?) {
        (Some(rows), None) => Partition::from_mask(&mask(rows)?),
        (None, Some(labels)) => Partition::from_labels(&labels),
        _ => return Err(table.error("a partition needs either `mask` or `labels`")),
    })
}

/// Rows of 0 and 1, each a text such as `"1011"`, which may have spaces, or a list of numbers.
pub(crate) fn mask(value: Field) -> Result<Vec<Vec<bool>>> {
    let cell = |place: Field, number: Option<i128>| match number {
        Some(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(place.expected("only 0 and 1")),
    };
    let row = |row: Field| match &row.data {
        Data::Text(text) => {
            let digits = text.chars().filter(|digit| !digit.is_whitespace());
            digits.map(|digit| cell(row, digit.to_digit(10).map(i128::from))).collect()
        }
        Data::List(_) => {
            row.read::<Vec<Field>>()?.into_iter().map(|item| cell(item, item.integer())).collect()
        }
        _ => Err(row.expected("a row in quotes, such as \"1011\"")),
    };
    value.read::<Vec<Field>>()?.into_iter().map(row).collect()
}
