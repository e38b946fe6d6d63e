//! A `[[code]]` table: its name, its H, and the bits that are left out or repeated.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::{Blueprint, Code, CodeError, MAX_SENT, Matrix, ReadOptions};
use ldpc_splice_report::Style;
use ldpc_splice_simulate::traits::{Channel, Decoder};
use ldpc_splice_simulate::{Custom, Link, Measurement, Point};

use super::channel::ChannelKeys;
use super::family::{Description, Made};
use super::{Points, file, settings};
use crate::document::{Table, Value};
use crate::{Error, Result};

/// The keys that a `[[code]]` has beside those of its family.
const KEYS: &[&str] = &[
    "name", "decoder", "channel", "ebn0_db", "esn0_db", "p", "puncture", "shorten", "repeat",
    "style",
];
/// Those of them that say which bits are sent.
pub(crate) const SENDING_KEYS: &[&str] = &["puncture", "shorten", "repeat"];
const MAX_NAME: usize = 100;

/// One code of an experiment, with its channel and its decoder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name in results and pictures.
    pub name: String,
    /// H, and the bits that are sent.
    pub code: Code,
    /// The experiment's decoder, with the code's own keys put over it.
    pub decoder: Settings,
    /// What is sent and counted: `[channel]`, with the code's own keys put over it.
    pub channel: Measurement,
    /// The model and the modulation, from the same keys.
    pub link: Link,
    /// The code's own points, or else those of `[channel]`.
    pub points: Option<Points>,
    /// The colour, marker and line of its curves, where the experiment fixes them.
    pub style: Option<Style>,
    /// The caller's own channel and decoder, which [`Self::set_channel`] and [`Self::set_decoder`] give.
    pub(crate) custom: Custom,
    /// What the code's family worked out from its keys, such as the base graph.
    #[doc(hidden)]
    pub chosen: Vec<(String, usize)>,
}

impl Entry {
    /// A code of the caller's own making, with the default decoder and channel, and no points.
    pub fn new(name: &str, code: Code) -> Self {
        let (decoder, channel, link) = Default::default();
        Self {
            name: name.to_owned(),
            code,
            decoder,
            channel,
            link,
            points: None,
            style: None,
            custom: Custom::default(),
            chosen: Vec::new(),
        }
    }

    /// Sends the code over a channel of the caller's own, in place of its `link`.
    pub fn set_channel(&mut self, channel: impl Channel + 'static) {
        self.link = Link::of_custom(&channel.name(), channel.takes_probabilities());
        self.custom.channel = Some(Arc::new(channel));
    }

    /// Decodes the code with a decoder of the caller's own, in place of its `decoder`.
    pub fn set_decoder(&mut self, decoder: impl Decoder + 'static) {
        self.custom.decoder = Some(Arc::new(decoder));
    }

    /// The points at which to simulate the code, from the worst channel to the best.
    pub fn points(&self) -> &[Point] {
        self.points.as_ref().map_or(&[], |points| &points.list)
    }

    /// Refuses any other link, for something whose results hold on this one alone.
    pub(crate) fn require_bpsk_over_awgn(&self, what: &str) -> std::result::Result<(), String> {
        let Self { name, link, .. } = self;
        let refusal = || format!("{what} only BPSK over AWGN, but the code `{name}` is on {link}");
        link.is_bpsk_over_awgn().then_some(()).ok_or_else(refusal)
    }

    /// The code of a matrix file, or of one variable in it, with the default decoder.
    pub(crate) fn of_matrix_file(
        name: &str,
        path: &Path,
        bytes: &[u8],
        options: (&ReadOptions, Option<&str>),
        observer: &dyn Observer,
    ) -> Result<Self> {
        let _stage = building(name, observer);
        let file = file::parse(path, bytes, options, observer)?;
        let sent = Blueprint::new(file.matrix).puncture(&file.punctured);
        let code = sent.and_then(|sent| Code::from_blueprint(sent, observer));
        let code = code.map_err(|error| match error {
            CodeError::Cancelled(_) => Error::Cancelled,
            _ => Error::in_file(path, None, error),
        })?;
        if let Some(text) = fixed_bits(code.matrix()) {
            observer.note(Level::Warning, &format!("{}: {text}", path.display()));
        }
        Ok(Self::new(name, code))
    }
}

/// The code that a table describes, outside any experiment.
pub(crate) fn code_of(table: Table) -> Result<Code> {
    Ok(Listed::new(table, None, &ChannelKeys::default())?.build()?.finish()?.code)
}

fn building<'a>(name: &str, observer: &'a dyn Observer) -> Stage<'a> {
    Stage::begin(observer, &format!("building {}", printable(name)))
}

/// The warning on checks of weight 1. They are seldom meant, since their bits carry nothing.
fn fixed_bits(matrix: &Matrix) -> Option<String> {
    let checks = *matrix.row_weights().get(&1)?;
    let fix = if checks == 1 { "fixes its bit" } else { "fix their bits" };
    Some(format!("{} of weight 1 {fix} to 0 in every codeword", counted_plainly(checks, "check")))
}

/// A `[[code]]` whose own keys are read, and whose H is not yet built.
pub(super) struct Listed<'a> {
    pub(super) name: &'a str,
    description: Description<'a>,
    decoder: Settings,
    channel: ChannelKeys<'a>,
    style: Option<Style>,
}

/// A `[[code]]` with its H, but without the encoder, which can take seconds.
pub(super) struct Built<'a> {
    listed: Listed<'a>,
    made: Made,
}

impl<'a> Listed<'a> {
    pub(super) fn new(
        table: Table<'a>,
        shared_decoder: Option<Table>,
        shared_channel: &ChannelKeys<'a>,
    ) -> Result<Self> {
        let description = Description::new(table, KEYS)?;
        let name = table.get("name")?.or(table.given_code().map(|entry| &*entry.name));
        let name: &str = name.map_or_else(|| table.require("family"), Ok)?;
        if name.trim().is_empty()
            || name.chars().count() > MAX_NAME
            || name.contains(char::is_control)
        {
            let cause =
                format!("a name needs 1 to {MAX_NAME} characters, and no control characters");
            return Err(table.error_at("name", cause));
        }
        let own_decoder = table.table("decoder", settings::DECODER_KEYS)?;
        let decoder = settings::decoder(shared_decoder, own_decoder)?;
        let channel = shared_channel.of_code(table)?;
        let style = table.value("style").map(style).transpose()?;
        Ok(Self { name: name.trim(), description, decoder, channel, style })
    }

    pub(super) fn table(&self) -> Table<'a> {
        self.description.table
    }

    pub(super) fn build(self) -> Result<Built<'a>> {
        let table = self.table();
        let _stage = building(self.name, table.observer());
        let Made { mut blueprint, chosen } = self.description.build()?;
        if let Some(list) = table.value("puncture")
            && self.description.is_file()
            && !blueprint.is_plain()
        {
            list.note("`puncture` replaces the puncturing that the matrix file states");
            blueprint = Blueprint::new(blueprint.into_matrix());
        }
        let blueprint = apply_lists(table, blueprint)?;
        Ok(Built { listed: self, made: Made { blueprint, chosen } })
    }
}

/// Adds the keys `shorten`, `puncture` and `repeat` to what a family sends.
fn apply_lists(table: Table, mut blueprint: Blueprint) -> Result<Blueprint> {
    let n = blueprint.matrix().n();
    if let Some(list) = table.value("shorten") {
        blueprint = blueprint.shorten(&columns(list, n)?).map_err(|error| list.error(error))?;
    }
    if let Some(list) = table.value("puncture") {
        let blamed = table.value("shorten").unwrap_or(list);
        blueprint = blueprint.puncture(&columns(list, n)?).map_err(|error| blamed.error(error))?;
    }
    if let Some(list) = table.value("repeat") {
        let mut repeated = Vec::new();
        for (item, run) in runs(list, n)? {
            repeated.extend(run);
            if repeated.len() > MAX_SENT {
                return Err(item.error(format_args!("a frame may send at most {MAX_SENT} bits")));
            }
        }
        blueprint = blueprint.repeat(&repeated).map_err(|error| list.error(error))?;
    }
    Ok(blueprint)
}

impl Built<'_> {
    pub(super) fn matrix(&self) -> &Matrix {
        self.made.blueprint.matrix()
    }

    pub(super) fn finish(self) -> Result<Entry> {
        let Listed { name, description, decoder, channel, style } = self.listed;
        let table = description.table;
        let _stage = building(name, table.observer());
        let code = Code::from_blueprint(self.made.blueprint, table.observer());
        let code = code.map_err(|error| {
            let blamed = match error {
                CodeError::Cancelled(_) => return Error::Cancelled,
                CodeError::TooDense { .. } => None,
                CodeError::NoMessage { .. } => table.value("shorten"),
                _ => table.value("shorten").or(table.value("puncture")),
            };
            blamed.map_or_else(|| table.error_at("family", &error), |value| value.error(&error))
        })?;
        if let Some(text) = fixed_bits(code.matrix()) {
            table.require::<Value>("family")?.warn(text);
        }
        let ChannelKeys { channel, link, points, rate } = channel;
        if let (Err(error), Some(rate)) = (channel.code_rate(&code), rate) {
            return Err(rate.error(format_args!("for the code `{name}`, {error}")));
        }
        let points = points.map(|(points, _)| points);
        Ok(Entry {
            decoder,
            channel,
            link,
            points,
            style,
            chosen: self.made.chosen,
            ..Entry::new(name, code)
        })
    }
}

fn style(value: Value) -> Result<Style> {
    let text = match (value.integer(), value.node().as_str()) {
        (Some(number), _) => number.to_string(),
        (None, Some(words)) => words.to_owned(),
        (None, None) => return Err(value.expected("a number, or words such as \"red square\"")),
    };
    text.parse().map_err(|cause| value.error(cause))
}

/// A list of columns and of runs `{ from, count }`, all below `n`. Each item comes with its place.
fn runs(list: Value<'_>, n: usize) -> Result<Vec<(Value<'_>, Range<usize>)>> {
    let items = if list.node().is_array() { list.read()? } else { vec![list] };
    let mut runs = Vec::new();
    for item in items {
        let (from, count): (usize, usize) = if item.node().is_table() {
            let run = item.table(&["from", "count"])?;
            (run.require("from")?, run.require("count")?)
        } else {
            (item.read()?, 1)
        };
        if from.saturating_add(count) > n {
            let (column, last) = (from.max(n), n - 1);
            return Err(item
                .error(format_args!("there is no column {column}: the columns are 0 to {last}")));
        }
        runs.push((item, from..from + count));
    }
    Ok(runs)
}

/// The columns of such a list, rising. None may be in it twice.
pub(super) fn columns(list: Value, n: usize) -> Result<Vec<usize>> {
    let mut listed = vec![false; n];
    for (item, run) in runs(list, n)? {
        if let Some(column) = run.clone().find(|&column| listed[column]) {
            return Err(item.error(format_args!("column {column} is listed twice")));
        }
        listed[run].fill(true);
    }
    Ok((0..n).filter(|&column| listed[column]).collect())
}
