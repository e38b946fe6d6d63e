//! Experiments: the codes to compare, and how to simulate them.

mod code;
pub(crate) mod family;
pub(crate) mod file;
pub(crate) mod points;
pub(crate) mod settings;
pub(crate) mod splice;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::{Code, MAX_EDGES, ReadOptions};
use ldpc_splice_simulate::{Channel, EbN0, Stop};

use crate::document::{Document, Table, suggestion};
use crate::failure::{Failure, Result};
use code::Listed;
pub(crate) use file::read_bytes;
pub(crate) use points::{Points, parse_points};

const KEYS: &[&str] = &["title", "seed", "channel", "decoder", "stop", "plot", "code"];
const DEFAULT_SEED: u64 = 1;
const MAX_CODES: usize = 256;
/// The most ones in all the matrices together, so that a short file cannot fill the memory.
const MAX_TOTAL_EDGES: usize = 4 * MAX_EDGES;

#[derive(Clone)]
pub(crate) struct Experiment {
    pub(crate) title: Option<String>,
    /// The seed of the noise. A construction has its own.
    pub(crate) seed: u64,
    /// The channel's points, rising; empty if the source gives none. See [`Self::points_of`].
    pub(crate) points: Vec<EbN0>,
    pub(crate) channel: Channel,
    pub(crate) stop: Stop,
    pub(crate) plot: PlotOptions,
    /// At least one, with distinct names.
    pub(crate) codes: Vec<Entry>,
    /// The source, and every matrix file that it names. No command may write over them.
    pub(crate) inputs: Vec<PathBuf>,
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) code: Code,
    pub(crate) decoder: Settings,
    /// The code's own points, which replace the channel's.
    pub(crate) points: Option<Vec<EbN0>>,
}

/// The `[plot]` table: what to draw beside the measured curves.
#[derive(Clone, Copy, Default)]
pub(crate) struct PlotOptions {
    pub(crate) shannon: bool,
    pub(crate) uncoded: bool,
    pub(crate) floors: bool,
}

impl Experiment {
    /// Reads the content of an experiment file, and builds its codes or the `only` one named.
    pub(crate) fn read(path: &Path, bytes: &[u8], only: Option<&str>) -> Result<Self> {
        Document::new(path, bytes)?.with_homes(settings::home_of).read(KEYS, |root| {
            let channel = root.table("channel", settings::CHANNEL_KEYS)?;
            let points = channel.and_then(|table| table.value("ebn0_db")).map(points::read);
            let mut experiment = Self {
                title: root.get::<&str>("title")?.map(str::to_owned),
                seed: root.get("seed")?.unwrap_or(DEFAULT_SEED),
                points: points.transpose()?.unwrap_or_default(),
                channel: channel.map(settings::channel).transpose()?.unwrap_or_default(),
                stop: settings::stop(root)?,
                plot: settings::plot(root)?,
                codes: Vec::new(),
                inputs: vec![path.to_owned()],
            };
            let mut listed = list_codes(root)?;
            experiment.inputs.extend(listed.iter().flat_map(|code| file::paths(code.table())));
            if let Some(name) = only {
                require_code(path, name, &listed.iter().map(|code| code.name).collect::<Vec<_>>())?;
                listed.retain(|code| code.name == name);
            }
            experiment.codes = build_codes(listed)?;
            if let Some(table) = channel {
                experiment.require_rates(table)?;
            }
            Ok(experiment)
        })
    }

    /// The experiment on the code of a matrix file, with every default and no points.
    pub(crate) fn of_matrix_file(
        path: &Path,
        bytes: &[u8],
        options: &ReadOptions,
        only: Option<&str>,
    ) -> Result<Self> {
        let name =
            path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
        if let Some(wanted) = only {
            require_code(path, wanted, &[&name])?;
        }
        let file = file::parse(path, bytes, options)?;
        let code = Code::new(file.matrix, &file.punctured, &[])
            .map_err(|error| Failure::in_file(path, None, error))?;
        Ok(Self {
            title: None,
            seed: DEFAULT_SEED,
            points: Vec::new(),
            channel: Channel::default(),
            stop: Stop::default(),
            plot: PlotOptions::default(),
            codes: vec![Entry { name, code, decoder: Settings::default(), points: None }],
            inputs: vec![path.to_owned()],
        })
    }

    /// The code of a command that takes exactly one.
    pub(crate) fn only_code(&self) -> Result<&Entry> {
        if let [entry] = &self.codes[..] {
            return Ok(entry);
        }
        let names: Vec<String> =
            self.codes.iter().map(|entry| format!("`{}`", entry.name)).collect();
        let cause = format!("pick one code with `--code NAME`: {}", names.join(", "));
        Err(Failure::in_file(&self.inputs[0], None, cause))
    }

    /// Refuses an output that would replace the source, or a matrix file that it names.
    pub(crate) fn protect_inputs(&self, output: &Path) -> Result<()> {
        if crate::output::would_replace(output, &self.inputs) {
            let cause = "this file is an input of the command; choose another name for the output";
            return Err(Failure::in_file(output, None, cause));
        }
        Ok(())
    }

    /// Refuses `rate = "design"` where a code has none.
    fn require_rates(&self, channel: Table) -> Result<()> {
        self.codes.iter().try_for_each(|entry| {
            self.channel.code_rate(&entry.code).map(drop).map_err(|error| {
                channel.error_at("rate", format_args!("for the code `{}`, {error}", entry.name))
            })
        })
    }

    /// The points at which to simulate a code.
    pub(crate) fn points_of<'a>(&'a self, entry: &'a Entry) -> &'a [EbN0] {
        entry.points.as_deref().unwrap_or(&self.points)
    }

    /// Gives every code the points of `--ebn0`, if there are any, and requires each to have some.
    pub(crate) fn settle_points(&mut self, flag: Option<Points>) -> Result<()> {
        if let Some(Points(points)) = flag {
            self.points = points;
            self.codes.iter_mut().for_each(|entry| entry.points = None);
        }
        let Some(entry) = self.codes.iter().find(|entry| self.points_of(entry).is_empty()) else {
            return Ok(());
        };
        let cause = format!(
            "the code `{}` has no Eb/N0 points; give them as in `--ebn0 1:3:0.25`, \
             or as `ebn0_db` under [channel] in an experiment file",
            entry.name
        );
        Err(Failure::in_file(&self.inputs[0], None, cause))
    }
}

/// Requires the name that `--code` gives to be one of the source's.
fn require_code(path: &Path, name: &str, names: &[&str]) -> Result<()> {
    if names.contains(&name) {
        return Ok(());
    }
    let cause = format!("no code is named `{name}`; {}", suggestion(name, names));
    Err(Failure::in_file(path, None, cause))
}

fn list_codes(root: Table<'_>) -> Result<Vec<Listed<'_>>> {
    let decoder = root.table("decoder", settings::DECODER_KEYS)?;
    if root.value("code").is_some_and(|value| value.node().is_table()) {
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
        let code = Listed::new(table, decoder)?;
        if let Some(first) = codes.iter().find(|other| other.name == code.name) {
            let (name, line) = (code.name, first.table().line());
            let cause =
                format!("the code at line {line} is also named `{name}`; give each its own `name`");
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
        let table = code.table();
        let code = code.build()?;
        edges += code.matrix.edges().max(code.matrix.n());
        if edges > MAX_TOTAL_EDGES {
            return Err(table.error(format_args!(
                "the codes up to this one have {edges} ones, but the limit for one experiment \
                 is {MAX_TOTAL_EDGES}; pick one with `--code`, or split the file"
            )));
        }
        built.push(code);
    }
    built.into_iter().map(code::Built::finish).collect()
}
