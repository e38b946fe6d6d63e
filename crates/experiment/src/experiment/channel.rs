//! The `[channel]` table, a code's own `channel`, and what a caller puts over them.

use ldpc_splice_base::Named;
use ldpc_splice_simulate::{
    self as simulate, Axis, Demapper, Interleaver, Link, Measurement, Model, Modulation, Scheme,
};

use super::{Points, points};
use crate::document::{Table, Value};
use crate::{Error, Result};

pub(crate) const KEYS: &[&str] = &[
    "ebn0_db",
    "esn0_db",
    "p",
    "model",
    "modulation",
    "ring_ratio",
    "demapper",
    "interleaver",
    "rate",
    "codewords",
    "errors_on",
    "noise",
];

/// Keys of `[channel]` that replace those of every code. What is `None` stays as it was.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct LinkOverrides {
    pub model: Option<Model>,
    pub modulation: Option<Scheme>,
    pub ring_ratio: Option<f64>,
    pub demapper: Option<Demapper>,
    pub interleaver: Option<Interleaver>,
}

impl LinkOverrides {
    /// A new model or modulation drops the keys that went only with the old one.
    pub(crate) fn put_over(&self, old: &Link) -> std::result::Result<Link, simulate::Error> {
        let mut new = old.clone();
        new.model = self.model.unwrap_or(old.model);
        if !new.model.is_modulated() {
            new.modulation = Modulation::default();
        }
        let kept = new.modulation.scheme();
        if self.ring_ratio.is_some() || self.modulation.is_some_and(|scheme| Some(scheme) != kept) {
            let scheme = self.modulation.or(kept).unwrap_or_default();
            new.modulation = Modulation::new(scheme, self.ring_ratio)?;
        }
        if new.model != old.model && old.demapper == Demapper::Guess {
            new.demapper = Demapper::default();
        }
        new.demapper = self.demapper.unwrap_or(new.demapper);
        new.interleaver = self.interleaver.or(old.interleaver);
        new.validate().map(|()| new)
    }
}

/// What the tables read so far say of a channel.
#[derive(Clone, Default)]
pub(crate) struct ChannelKeys<'a> {
    pub(crate) channel: Measurement,
    pub(crate) link: Link,
    /// The points, with the value that gives them.
    pub(crate) points: Option<(Points, Value<'a>)>,
    /// The value of `rate`, to be blamed if a code has no such rate.
    pub(crate) rate: Option<Value<'a>>,
}

impl<'a> ChannelKeys<'a> {
    /// These keys, with those of the `channel` table in `parent` put over them.
    pub(crate) fn with_table_in(mut self, parent: Table<'a>) -> Result<Self> {
        let Some(table) = parent.table("channel", KEYS)? else { return Ok(self) };
        let channel = &mut self.channel;
        channel.rate = table.word("rate")?.unwrap_or(channel.rate);
        channel.codewords = table.word("codewords")?.unwrap_or(channel.codewords);
        channel.errors_on = table.word("errors_on")?.unwrap_or(channel.errors_on);
        channel.noise = table.word("noise")?.unwrap_or(channel.noise);
        self.link = link(table, &self.link)?;
        self.points = points_in(point_keys(table))?.or(self.points);
        self.rate = table.value("rate").or(self.rate);
        Ok(self)
    }

    /// The channel of a `[[code]]`. Its points may stand beside its other keys, or in its `channel`.
    pub(super) fn of_code(&self, code: Table<'a>) -> Result<Self> {
        let mut keys = self.clone().with_table_in(code)?;
        if point_keys(code).next().is_some() {
            let within = code.table("channel", KEYS)?.into_iter().flat_map(point_keys);
            keys.points = points_in(within.chain(point_keys(code)))?;
        }
        if let Some((points, value)) = &keys.points {
            points.admitted_by(keys.link.model).map_err(|error| match code.value("channel") {
                Some(_) => {
                    value.error(format_args!("{error} (for the code at line {})", code.line()))
                }
                None => value.error(error),
            })?;
        }
        Ok(keys)
    }
}

fn point_keys(table: Table<'_>) -> impl Iterator<Item = (Axis, Value<'_>)> {
    Axis::ALL.iter().filter_map(move |&axis| Some((axis, table.value(axis.key())?)))
}

fn points_in<'a>(
    mut given: impl Iterator<Item = (Axis, Value<'a>)>,
) -> Result<Option<(Points, Value<'a>)>> {
    let Some((axis, value)) = given.next() else { return Ok(None) };
    if let Some((_, second)) = given.next() {
        let cause =
            format!("the points are already given as `{}`; keep one of the two", axis.key());
        return Err(second.error(cause));
    }
    Ok(Some((points::read(axis, value)?, value)))
}

fn link(table: Table, old: &Link) -> Result<Link> {
    let located = |error: simulate::Error| -> Error {
        match error {
            simulate::Error::Link { key, .. } if table.value(key).is_some() => {
                table.error_at(key, error)
            }
            _ => table.error_at("modulation", error),
        }
    };
    let own = table.value("modulation").filter(|value| value.node().is_table());
    let keys = LinkOverrides {
        model: table.word("model")?,
        modulation: if own.is_some() {
            Some(Scheme::default())
        } else {
            table.word("modulation")?
        },
        ring_ratio: table.get("ring_ratio")?,
        demapper: table.word("demapper")?,
        interleaver: table.word("interleaver")?,
    };
    let mut link = keys.put_over(old).map_err(located)?;
    if let Some(own) = own {
        link.modulation = constellation(own.table(&["points"])?.require("points")?)?;
        link.validate().map_err(located)?;
    }
    Ok(link)
}

fn constellation(list: Value) -> Result<Modulation> {
    let point = |item: Value| {
        let pair = item.node().is_array().then(|| item.read::<Vec<f64>>()).transpose()?;
        let pair = pair.and_then(|pair| pair.try_into().ok());
        pair.ok_or_else(|| item.error("a point is two numbers, as in `[0.7, -0.7]`"))
    };
    let points: Vec<[f64; 2]> =
        list.read::<Vec<Value>>()?.into_iter().map(point).collect::<Result<_>>()?;
    let modulation = Modulation::from_points(&points).map_err(|error| list.error(error))?;
    let energy = points.as_flattened().iter().map(|x| x * x).sum::<f64>() / points.len() as f64;
    if (energy - 1.0).abs() > 0.01 {
        list.note(format_args!(
            "these points have a mean energy of {energy:.3}, and are scaled to 1"
        ));
    }
    Ok(modulation)
}
