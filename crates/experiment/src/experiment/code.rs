//! A `[[code]]` table: its name, its H, and the bits that are left out or repeated.

use std::path::Path;

use ldpc_splice_base::keys::{Keyed, Spelling, Value};
use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::{Blueprint, Code, CodeError, Matrix, ReadOptions};
use ldpc_splice_report::Style;

use super::channel::ChannelKeys;
use super::columns::apply_lists;
use super::description::{Description, Made};
use super::entry::Entry;
use super::family::{built_code, describe};
use super::{file, settings};
use crate::document::{Document, Field, Table};
use crate::{Error, Result};

/// The keys that a `[[code]]` has beside those of its family.
const KEYS: &[&str] = &[
    "name", "decoder", "channel", "ebn0_db", "esn0_db", "p", "puncture", "shorten", "repeat",
    "style",
];
/// Those of them that say which bits are sent.
pub(crate) const SENDING_KEYS: &[&str] = &["puncture", "shorten", "repeat"];
const MAX_NAME: usize = 100;

impl Entry {
    /// Builds the code of one `[[code]]` table. Its `family`, or that of a code within it, may be an
    /// `Entry` that is [already built](ldpc_splice_base::keys::Data::Built).
    pub fn build(table: Value, observer: &dyn Observer) -> Result<Self> {
        entry_of(Document::given(table, Spelling::Key, observer).root())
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
        let code = Code::from_blueprint(file::parse(path, bytes, options, observer)?, observer);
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
pub(crate) fn entry_of(table: Table) -> Result<Entry> {
    let listed = Listed::new(table, None, &ChannelKeys::default())?;
    listed.build().and_then(|made| listed.finish(made))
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

impl<'a> Listed<'a> {
    pub(super) fn new(
        table: Table<'a>,
        shared_decoder: Option<Table>,
        shared_channel: &ChannelKeys<'a>,
    ) -> Result<Self> {
        let description = describe(table, KEYS)?;
        let name = table.get("name")?.or(built_code(table).map(|entry| &*entry.name));
        let name: &str = name.map_or_else(|| table.require("family"), Ok)?;
        if name.trim().is_empty()
            || name.chars().count() > MAX_NAME
            || name.contains(char::is_control)
        {
            let cause =
                format!("a name needs 1 to {MAX_NAME} characters, and no control characters");
            return Err(table.error_at("name", cause));
        }
        let own_decoder = table.table("decoder", &Settings::names())?;
        let decoder = settings::decoder(Settings::default(), shared_decoder, own_decoder)?;
        let channel = shared_channel.of_code(table)?;
        let style = table.value("style").map(style).transpose()?;
        Ok(Self { name: name.trim(), description, decoder, channel, style })
    }

    pub(super) fn table(&self) -> Table<'a> {
        self.description.table
    }

    /// Builds H, but not the encoder, which can take seconds.
    pub(super) fn build(&self) -> Result<Made> {
        let table = self.table();
        let _stage = building(self.name, table.observer());
        let Made { mut blueprint, chosen } = self.description.build()?;
        if let Some(list) = table.value("puncture")
            && table.value("family").is_some_and(|family| family.text() == Some("file"))
            && !blueprint.is_plain()
        {
            list.note("`puncture` replaces the puncturing that the matrix file states");
            blueprint = Blueprint::new(blueprint.into_matrix());
        }
        Ok(Made { blueprint: apply_lists(table, blueprint)?, chosen })
    }

    pub(super) fn finish(self, Made { blueprint, chosen }: Made) -> Result<Entry> {
        let Self { name, description, decoder, channel, style } = self;
        let table = description.table;
        let _stage = building(name, table.observer());
        let code = Code::from_blueprint(blueprint, table.observer());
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
            table.require::<Field>("family")?.warn(text);
        }
        let ChannelKeys { channel, link, points, rate } = channel;
        if let (Err(error), Some(rate)) = (channel.code_rate(&code), rate) {
            return Err(rate.error(format_args!("for the code `{name}`, {error}")));
        }
        let points = points.map(|(points, _)| points);
        Ok(Entry { decoder, channel, link, points, style, chosen, ..Entry::new(name, code) })
    }
}

fn style(value: Field) -> Result<Style> {
    let text = match (value.integer(), value.text()) {
        (Some(number), _) => number.to_string(),
        (None, Some(words)) => words.to_owned(),
        (None, None) => return Err(value.expected("a number, or words such as \"red square\"")),
    };
    text.parse().map_err(|cause| value.error(cause))
}
