//! The `[channel]` table, and a code's own `channel`.

use ldpc_splice_base::Named;
use ldpc_splice_base::keys::Keyed;
use ldpc_splice_simulate::{Axis, Link, Measurement};

use super::points::{self, Points};
use crate::Result;
use crate::document::{Field, Table};

/// The names of the table's keys.
pub(crate) fn keys() -> Vec<&'static str> {
    Axis::ALL
        .iter()
        .map(|axis| axis.key())
        .chain(Link::names())
        .chain(Measurement::names())
        .collect()
}

/// Sets the keys that a table has, other than its points.
pub(crate) fn put_over(table: Table, link: &mut Link, measurement: &mut Measurement) -> Result<()> {
    table.put_over(measurement)?;
    table.put_over(link)?;
    link.validate().map_err(|error| table.refuse(error.into()))?;
    if let Some((field, points)) = table.value("modulation").zip(link.modulation.custom_points()) {
        let energy = points.as_flattened().iter().map(|x| x * x).sum::<f64>() / points.len() as f64;
        if (energy - 1.0).abs() > 0.01 {
            field.note(format_args!(
                "these points have a mean energy of {energy:.3}, and are scaled to 1"
            ));
        }
    }
    Ok(())
}

/// The points that a table has, with the value that gives them.
pub(crate) fn points(table: Table<'_>) -> Result<Option<(Points, Field<'_>)>> {
    points_in(point_keys(table))
}

/// What the tables read so far say of a channel.
#[derive(Clone, Default)]
pub(crate) struct ChannelKeys<'a> {
    pub(crate) channel: Measurement,
    pub(crate) link: Link,
    /// The points, with the value that gives them.
    pub(crate) points: Option<(Points, Field<'a>)>,
    /// The value of `rate`, to be blamed if a code has no such rate.
    pub(crate) rate: Option<Field<'a>>,
}

impl<'a> ChannelKeys<'a> {
    /// These keys, with those of the `channel` table in `parent` put over them.
    pub(crate) fn with_table_in(mut self, parent: Table<'a>) -> Result<Self> {
        let Some(table) = parent.table("channel", &keys())? else { return Ok(self) };
        put_over(table, &mut self.link, &mut self.channel)?;
        self.points = points(table)?.or(self.points);
        self.rate = table.value("rate").or(self.rate);
        Ok(self)
    }

    /// The channel of a `[[code]]`. Its points may stand beside its other keys, or in its `channel`.
    pub(super) fn of_code(&self, code: Table<'a>) -> Result<Self> {
        let mut keys = self.clone().with_table_in(code)?;
        if point_keys(code).next().is_some() {
            let within = code.table("channel", &self::keys())?.into_iter().flat_map(point_keys);
            keys.points = points_in(within.chain(point_keys(code)))?;
        }
        if let Some((points, value)) = &keys.points {
            points.admitted_by(keys.link.model).map_err(|error| match code.value("channel") {
                Some(_) => value.error(format_args!("{error} (for the code{})", code.at_line())),
                None => value.error(error),
            })?;
        }
        Ok(keys)
    }
}

fn point_keys(table: Table<'_>) -> impl Iterator<Item = (Axis, Field<'_>)> {
    Axis::ALL.iter().filter_map(move |&axis| Some((axis, table.value(axis.key())?)))
}

fn points_in<'a>(
    mut given: impl Iterator<Item = (Axis, Field<'a>)>,
) -> Result<Option<(Points, Field<'a>)>> {
    let Some((axis, value)) = given.next() else { return Ok(None) };
    if let Some((_, second)) = given.next() {
        let cause =
            format!("the points are already given as `{}`; keep one of the two", axis.key());
        return Err(second.error(cause));
    }
    Ok(Some((points::read(axis, value)?, value)))
}
