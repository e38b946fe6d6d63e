//! What the Python package needs beside the public interface, of which this is no part.
//!
//! It writes its arguments as TOML, so that one reader serves files, named codes and Python, and
//! gives the same messages.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use ldpc_splice_analyze::Budget;
use ldpc_splice_base::{Named, Observer};
use ldpc_splice_decode::Settings;
use ldpc_splice_simulate::{Axis, Shard};

use crate::document::{Document, Table, Value};
use crate::experiment::{named, points, settings};
pub use crate::stream::doubt_bits;
use crate::{
    Analyses, DecoderOverrides, Effort, Entry, Experiment, Found, LinkOverrides, Result,
    RunOptions, SearchOptions, Source,
};

const DECODER_FLAGS: [&str; 6] =
    ["rule", "schedule", "arithmetic", "iterations", "scale", "offset"];
const LINK_FLAGS: [&str; 5] = ["channel", "modulation", "ring_ratio", "demapper", "interleaver"];
const SWEEP_FLAGS: [&str; 12] = [
    "code", "seed", "ebn0_db", "esn0_db", "p", "min_fer", "min_ber", "out", "name", "add", "fresh",
    "shard",
];
const RUN_FLAGS: [&str; 3] = ["frame_errors", "max_frames", "max_seconds"];
const ANALYSES: [&str; 6] = ["cycles", "distance", "threshold", "trapping_sets", "seed", "budget"];

/// A table as TOML. Where `family` is a number, it stands for that one of the codes.
#[derive(Clone, Debug, Default)]
pub struct Keys {
    pub toml: String,
    pub codes: Vec<Entry>,
}

/// An experiment or a search.
#[derive(Clone, Debug)]
pub enum Given {
    Source(PathBuf),
    Keys(Keys),
}

/// An experiment with the flags of `run` or `deep` applied.
#[derive(Debug)]
pub struct Sweep {
    pub experiment: Experiment,
    pub options: RunOptions,
    pub effort: Effort,
}

impl Keys {
    fn document<'a>(&'a self, observer: &'a dyn Observer) -> Document<'a> {
        Document::of_keys(None, self.toml.clone(), observer).with_codes(&self.codes)
    }

    /// The code of one `[[code]]` table.
    pub fn code(&self, observer: &dyn Observer) -> Result<Entry> {
        named::read(self.document(observer)).map(|(entry, _)| entry)
    }

    /// The decoder of one `[decoder]` table.
    pub fn decoder(&self, observer: &dyn Observer) -> Result<Settings> {
        let read = |table: Table| settings::decoder(Some(table), None);
        self.document(observer).read(settings::DECODER_KEYS, read)
    }

    /// The flags of `inspect`. Those of the decoder go into the entry.
    pub fn analyses(&self, entry: &mut Entry, observer: &dyn Observer) -> Result<Analyses> {
        self.document(observer).read(&[&ANALYSES[..], &DECODER_FLAGS].concat(), |flags| {
            let decoder = decoder_overrides(flags)?.put_over(&entry.decoder);
            entry.decoder = decoder.map_err(|error| flags.error(error))?;
            let is_set = |key| flags.get(key).map(Option::unwrap_or_default);
            let budget = |value: Value| {
                Budget::times(value.read()?).ok_or_else(|| value.expected("a positive number"))
            };
            let cycles = |value: Value| match value.read::<usize>()? {
                ..4 => Err(value.expected("a length of 4 or more")),
                length => Ok(length),
            };
            Ok(Analyses {
                cycles: flags.value("cycles").map(cycles).transpose()?,
                distance: is_set("distance")?,
                threshold: is_set("threshold")?,
                trapping_sets: is_set("trapping_sets")?,
                seed: flags.get("seed")?.unwrap_or(Analyses::default().seed),
                budget: flags.value("budget").map(budget).transpose()?.unwrap_or_default(),
                threads: None,
            })
        })
    }

    /// Loads an experiment under these flags, which are those of `deep` or else of `run`.
    pub fn sweep(&self, given: &Given, is_deep: bool, observer: &dyn Observer) -> Result<Sweep> {
        let own = if is_deep { &["effort"][..] } else { &RUN_FLAGS };
        let allowed = [&SWEEP_FLAGS[..], own, &DECODER_FLAGS, &LINK_FLAGS].concat();
        self.document(observer).read(&allowed, |flags| {
            let mut experiment = given.load(flags, observer)?;
            let mut given_points =
                Axis::ALL.iter().filter_map(|&x| Some((x, flags.value(x.key())?)));
            if let Some((axis, value)) = given_points.next() {
                experiment.set_points(points::read(axis, value)?, observer);
            }
            if let Some((_, second)) = given_points.next() {
                return Err(second.error("give only one of `ebn0_db`, `esn0_db` and `p`"));
            }
            experiment.seed = flags.get("seed")?.unwrap_or(experiment.seed);
            experiment.stop = settings::stop_over(flags, experiment.stop)?;
            let effort = |value: Value| Effort::times(value.read()?).map_err(|e| value.error(e));
            let effort = flags.value("effort").map(effort).transpose()?.unwrap_or_default();
            Ok(Sweep { experiment, options: run_options(flags)?, effort })
        })
    }
}

impl Given {
    fn load(&self, flags: Table, observer: &dyn Observer) -> Result<Experiment> {
        let source = Source {
            code: flags.get::<&str>("code")?.map(str::to_owned),
            decoder: decoder_overrides(flags)?,
            link: LinkOverrides {
                model: flags.word("channel")?,
                modulation: flags.word("modulation")?,
                ring_ratio: flags.get("ring_ratio")?,
                demapper: flags.word("demapper")?,
                interleaver: flags.word("interleaver")?,
            },
            ..Source::default()
        };
        match self {
            Self::Source(path) => Source { paths: vec![path.clone()], ..source }.load(observer),
            Self::Keys(keys) => {
                let (name, only) = (Path::new("experiment"), source.code.as_deref());
                source.overridden(Experiment::read(keys.document(observer), name, only)?)
            }
        }
    }

    /// Runs the search. The files of one that is given as keys are named after `stem`.
    pub fn search(
        &self,
        stem: &str,
        (out, fresh, threads): (Option<PathBuf>, bool, Option<NonZeroUsize>),
        observer: &dyn Observer,
    ) -> Result<Found> {
        let options = SearchOptions { out, threads, fresh };
        match self {
            Self::Source(path) => crate::search(path, &options, observer),
            Self::Keys(keys) => {
                let name = PathBuf::from(format!("{stem}.toml"));
                crate::search::search_in(keys.document(observer), &name, &options, observer)
            }
        }
    }
}

/// The code of an experiment that has just one.
pub fn only_code(experiment: &Experiment) -> Result<Entry> {
    let Entry { name, code, chosen, .. } = experiment.only_code()?;
    Ok(Entry { chosen: chosen.clone(), ..Entry::new(name, code.clone()) })
}

/// An experiment of one code, for what only an experiment does.
pub fn alone(entry: Entry) -> Experiment {
    Experiment::of_codes(vec![entry], Vec::new())
}

fn decoder_overrides(flags: Table) -> Result<DecoderOverrides> {
    let list = |key| flags.value(key).map(settings::by_iteration).transpose();
    Ok(DecoderOverrides {
        rule: flags.word("rule")?,
        schedule: flags.word("schedule")?,
        arithmetic: flags.word("arithmetic")?,
        iterations: flags.get("iterations")?,
        scale: list("scale")?,
        offset: list("offset")?,
    })
}

fn run_options(flags: Table) -> Result<RunOptions> {
    let shard = |value: Value| value.read::<&str>()?.parse().map_err(|error| value.error(error));
    Ok(RunOptions {
        out: flags.get("out")?,
        name: flags.get::<&str>("name")?.map(Into::into),
        shard: flags.value("shard").map(shard).transpose()?.unwrap_or(Shard::WHOLE),
        fresh: flags.get("fresh")?.unwrap_or(false),
        add: flags.get("add")?.unwrap_or(false),
        threads: None,
    })
}
