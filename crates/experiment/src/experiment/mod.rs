//! Experiments: the codes to compare, and how to simulate them.

mod accumulator;
pub(crate) mod channel;
pub(crate) mod code;
mod columns;
mod description;
mod entry;
pub(crate) mod family;
mod figure;
pub(crate) mod file;
pub(crate) mod named;
pub(crate) mod points;
mod protograph;
pub(crate) mod settings;
pub(crate) mod splice;
mod standards;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use ldpc_splice_base::files::would_replace;
use ldpc_splice_base::keys::Keyed;
use ldpc_splice_base::text::{fits_pattern, printable, suggestion};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::MAX_EDGES;
use ldpc_splice_simulate::{Point, Simulation, Stop};

use crate::document::{Document, Table};
use crate::remarks::Remarks;
use crate::{Error, Result};
use channel::ChannelKeys;
use code::Listed;
pub use entry::Entry;
pub(crate) use file::read_bytes;
pub(crate) use named::NamedCode;
pub use points::Points;
pub use settings::PlotOptions;
pub use standards::{STANDARDS, Standard};

const KEYS: &[&str] = &["title", "seed", "channel", "decoder", "stop", "plot", "code"];
const DEFAULT_SEED: u64 = 1;
const MAX_CODES: usize = 256;
/// The most ones in all the matrices together, so that a short file cannot fill the memory.
const MAX_TOTAL_EDGES: usize = 4 * MAX_EDGES;

/// The codes to compare, and how to simulate them. A [`Source`](crate::Source) loads one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Experiment {
    /// The title of the picture.
    pub title: Option<String>,
    /// The seed of the noise. A construction has its own.
    pub seed: u64,
    /// When a point ends, and when a code's sweep does.
    pub stop: Stop,
    /// What to draw beside the measured curves.
    pub plot: PlotOptions,
    /// The codes, with distinct names.
    pub codes: Vec<Entry>,
    /// The sources, and every matrix file that they name. No output may replace them.
    pub(crate) inputs: Vec<PathBuf>,
    /// How the output files are named, unless the caller gives a name.
    pub(crate) stem: OsString,
}

impl Experiment {
    /// The experiment on these codes, with every default.
    pub fn new(codes: Vec<Entry>) -> Self {
        Self::of_codes(codes, Vec::new())
    }

    /// Reads an experiment, and builds the codes that the `patterns` select.
    pub(crate) fn read(document: Document, path: &Path, patterns: &[&str]) -> Result<Self> {
        document.read(KEYS, settings::home_of, |root| {
            let channel = ChannelKeys::default().with_table_in(root)?;
            let mut experiment = Self {
                title: root.get::<&str>("title")?.map(str::to_owned),
                seed: root.get("seed")?.unwrap_or(DEFAULT_SEED),
                stop: root.keyed("stop", Stop::default())?,
                plot: root.keyed("plot", PlotOptions::default())?,
                ..Self::of_codes(Vec::new(), vec![path.to_owned()])
            };
            let mut listed = list_codes(root, &channel)?;
            experiment.inputs.extend(listed.iter().flat_map(|code| file::paths(code.table())));
            let names: Vec<&str> = listed.iter().map(|code| code.name).collect();
            let wanted = select(path, patterns, &names)?;
            listed.retain(|code| wanted.contains(&code.name));
            experiment.codes = build_codes(listed)?;
            Ok(experiment)
        })
    }

    /// The experiment on these codes, with every default and no points. It is named after the
    /// first of its sources.
    pub(crate) fn of_codes(codes: Vec<Entry>, inputs: Vec<PathBuf>) -> Self {
        Self {
            title: None,
            seed: DEFAULT_SEED,
            stop: Stop::default(),
            plot: PlotOptions::default(),
            codes,
            stem: inputs.first().and_then(|path| path.file_stem()).unwrap_or_default().to_owned(),
            inputs,
        }
    }

    /// An error in the experiment as a whole.
    pub(crate) fn fault(&self, cause: impl Display) -> Error {
        match self.inputs.first() {
            Some(source) => Error::in_file(source, None, cause),
            None => Error::usage(cause),
        }
    }

    /// Plans the decoder of each code, and gives each of their warnings once.
    pub(crate) fn simulations(&self, observer: &dyn Observer) -> Result<Vec<Simulation>> {
        let (mut simulations, mut warnings) = (Vec::new(), Remarks::default());
        for entry @ Entry { name, code, decoder, channel, link, custom, .. } in &self.codes {
            let name = printable(name);
            let stage = Stage::begin(observer, &format!("planning the decoder of {name}"));
            stage.report(None, &"")?;
            entry.count_components(observer);
            let simulation = Simulation::with(custom, link, code, channel, decoder)?;
            simulation.warnings().iter().for_each(|text| warnings.add(text, &name));
            simulations.push(simulation);
        }
        for (text, codes) in warnings.with_subjects("codes") {
            observer.note(Level::Warning, &format!("for {codes}: {text}"));
        }
        Ok(simulations)
    }

    /// The code of a command that takes exactly one.
    pub fn only_code(&self) -> Result<&Entry> {
        if let [entry] = &self.codes[..] {
            return Ok(entry);
        }
        let names: Vec<String> =
            self.codes.iter().map(|entry| format!("`{}`", entry.name)).collect();
        let cause = format!("pick one code with `--code NAME`: {}", names.join(", "));
        Err(self.fault(cause))
    }

    /// Refuses an output that would replace the source, or a matrix file that it names.
    pub fn protect_inputs(&self, output: &Path) -> Result<()> {
        if would_replace(output, &self.inputs) {
            let cause = "this file is an input of the command; choose another name for the output";
            return Err(Error::in_file(output, None, cause));
        }
        Ok(())
    }

    /// Gives every code these points, in place of the channel's and its own.
    pub fn set_points(&mut self, points: Points, observer: &dyn Observer) {
        if let Some(doubt) = &points.doubt {
            observer.note(Level::Warning, doubt);
        }
        self.codes.iter_mut().for_each(|entry| entry.points = Some(points.clone()));
    }

    /// Requires every code to have points that its channel takes, all in dB or all probabilities.
    pub(crate) fn require_points(&self) -> Result<()> {
        for entry @ Entry { name, link, .. } in &self.codes {
            let (kind, flag, key) = match link.model.is_modulated() {
                true => ("Eb/N0 ", "--ebn0 1:3:0.25", "ebn0_db"),
                false => ("", "--p 0.1:0.05:0.01", "p"),
            };
            if entry.points.is_none() {
                return Err(self.fault(format_args!(
                    "the code `{name}` has no {kind}points; give them as in `{flag}`, \
                     or as `{key}` under [channel] in an experiment file"
                )));
            }
            entry.points().iter().try_for_each(|&point| self.admit(entry, point))?;
            let first = &self.codes[0];
            if link.model.is_modulated() != first.link.model.is_modulated() {
                return Err(self.fault(format_args!(
                    "`{}` is on {} and `{name}` on {link}, but decibels and probabilities cannot \
                     share an axis; give each kind its own experiment",
                    first.name, first.link
                )));
            }
        }
        Ok(())
    }

    /// Refuses a point that a code's channel does not have.
    pub(crate) fn admit(&self, entry: &Entry, point: Point) -> Result<()> {
        entry.link.model.admit(point).map_err(|error| {
            let advice = match (entry.link.model.is_modulated(), point.axis().is_decibels()) {
                (true, false) => "; choose one with `--channel`",
                (false, true) => "; give them with `--p`",
                (true, true) | (false, false) => "",
            };
            self.fault(format_args!("for the code `{}`, {error}{advice}", entry.name))
        })
    }
}

/// The names that any pattern selects, or all if there is none. A pattern that is a name selects only
/// that code, whatever `*` it has.
pub(crate) fn select<'a>(
    path: &Path,
    patterns: &[&str],
    names: &[&'a str],
) -> Result<Vec<&'a str>> {
    let mut selected = if patterns.is_empty() { names.to_vec() } else { Vec::new() };
    for pattern in patterns {
        let is_name = names.contains(pattern);
        let fits =
            |name: &&str| if is_name { name == pattern } else { fits_pattern(pattern, name) };
        if !names.iter().any(fits) {
            let cause = format!("no code is named `{pattern}`; {}", suggestion(pattern, names));
            return Err(Error::in_file(path, None, cause));
        }
        selected.extend(names.iter().copied().filter(fits));
    }
    Ok(selected)
}

fn list_codes<'a>(root: Table<'a>, channel: &ChannelKeys<'a>) -> Result<Vec<Listed<'a>>> {
    let decoder = root.table("decoder", &Settings::names())?;
    if root.value("code").is_some_and(|value| value.is_table()) {
        return Err(
            root.error_at("code", "write `[[code]]`, with double brackets, above each code")
        );
    }
    let tables: Vec<Table> = root.get("code")?.unwrap_or_default();
    if tables.is_empty() {
        return Err(root.error_at("code", "an experiment needs at least one `[[code]]` table"));
    }
    if let Some(extra) = tables.get(MAX_CODES) {
        return Err(extra.error(format_args!("an experiment may have at most {MAX_CODES} codes")));
    }
    let mut codes: Vec<Listed> = Vec::new();
    for table in tables {
        let code = Listed::new(table, decoder, channel)?;
        if let Some(first) = codes.iter().find(|other| other.name == code.name) {
            let (name, line) = (code.name, first.table().line());
            let other =
                line.map_or("another code".into(), |line| format!("the code at line {line}"));
            let cause = format!("{other} is also named `{name}`; give each its own `name`");
            return Err(table.error_at("name", cause));
        }
        codes.push(code);
    }
    Ok(codes)
}

/// Builds every H before any encoder, so that a mistake in the last code is reported at once.
fn build_codes(listed: Vec<Listed>) -> Result<Vec<Entry>> {
    let (mut built, mut edges) = (Vec::new(), 0);
    for code in listed {
        let made = code.build()?;
        edges += made.blueprint.matrix().edges().max(made.blueprint.matrix().n());
        if edges > MAX_TOTAL_EDGES {
            return Err(code.table().error(format_args!(
                "the codes up to this one have {edges} ones, but the limit for one experiment \
                 is {MAX_TOTAL_EDGES}; pick one with `--code`, or split the file"
            )));
        }
        built.push((code, made));
    }
    built.into_iter().map(|(code, made)| code.finish(made)).collect()
}
