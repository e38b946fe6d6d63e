//! A search file: the demands, what may vary, the budget, and the start.

use std::path::PathBuf;

use ldpc_splice_base::keys::Keyed;
use ldpc_splice_decode::Settings;
use ldpc_splice_deep::Effort;
use ldpc_splice_search::{self as search, Design, FloorDemand, Search, Vary};
use ldpc_splice_simulate::{EbN0, Measurement};

use super::blame::locate;
use super::start::Start;
use crate::document::{Field, Table};
use crate::experiment::channel::ChannelKeys;
use crate::experiment::{file, settings};
use crate::{Error, Result};

pub(super) const KEYS: &[&str] = &[
    "title",
    "seed",
    "length",
    "min_k",
    "k",
    "sent",
    "order",
    "min_girth",
    "min_distance",
    "vary",
    "max_column_weight",
    "max_weight_2",
    "floor",
    "budget",
    "channel",
    "decoder",
    "stop",
    "start",
];
const BUDGET_KEYS: &[&str] = &["candidates", "entrants", "frames", "steps", "moves"];
const FLOOR_KEYS: &[&str] = &["ebn0_db", "fer", "effort"];

pub(super) fn home_of(key: &str) -> Option<&'static str> {
    match key {
        "code" => Some("in an experiment, which `run` takes; a search has one [start]"),
        "plot" | "name" => Some("in an experiment, not in a search file"),
        "fer" | "effort" => Some("under [floor]"),
        "shannon" | "uncoded" | "floors" => None,
        "family" | "puncture" | "shorten" | "repeat" => Some("under [start]"),
        _ if KEYS.contains(&key) => Some("at the top of the file, above every table"),
        _ if BUDGET_KEYS.contains(&key) => Some("under [budget]"),
        _ => settings::home_of(key),
    }
}

pub(super) struct SearchFile<'a> {
    pub(super) root: Table<'a>,
    pub(super) search: Search,
    /// The matrix files that the start names.
    pub(super) inputs: Vec<PathBuf>,
}

impl<'a> SearchFile<'a> {
    pub(super) fn read(root: Table<'a>) -> Result<Self> {
        root.get::<&str>("title")?;
        let (channel, ebn0) = read_channel(root)?;
        let start: Option<Table> = root.get("start")?;
        let mut search = read_size(root, start, ebn0)?;
        search.seed = root.get("seed")?.unwrap_or(search.seed);
        search.channel = channel;
        let decoder = root.table("decoder", &Settings::names())?;
        search.decoder = settings::decoder(Settings::default(), decoder, None)?;
        search.stop = root.keyed("stop", search.stop)?;
        read_demands(root, &mut search)?;
        search.floor = root.table("floor", FLOOR_KEYS)?.map(read_floor).transpose()?;
        if search.rival.is_some() && !search.vary.edges {
            return Err(root.error_at(
                "vary",
                "this start has too many blocks to be changed, so the edges must vary",
            ));
        } else if start.is_none() && !search.vary.shifts {
            return Err(root.error_at("vary", "without a [start], the shifts must vary"));
        }
        if !search.vary.labels && (start.is_none() || search.vary.edges) {
            keep_connected(root, &mut search)?;
        }
        if let Some(budget) = root.table("budget", BUDGET_KEYS)? {
            search.candidates = budget.get("candidates")?.unwrap_or(search.candidates);
            search.entrants = budget.get("entrants")?.unwrap_or(search.entrants);
            search.frames = budget.get("frames")?.unwrap_or(search.frames);
            let (edges, floor) = (search.vary.edges, search.floor.is_some());
            read_if(budget, "steps", &mut search.steps, (edges, "\"edges\" vary"))?;
            read_if(budget, "moves", &mut search.moves, (floor, "there is a [floor]"))?;
        }
        search.check().map_err(|error| locate(root, error))?;
        Ok(Self { root, search, inputs: start.map(file::paths).unwrap_or_default() })
    }

    pub(super) fn locate(&self, error: search::Error) -> Error {
        locate(self.root, error)
    }
}

/// A search with the size that either `length` and `min_k` or `k` and `sent` give, and its start.
fn read_size(root: Table, start: Option<Table>, ebn0: EbN0) -> Result<Search> {
    let is_by_rate = root.value("k").or(root.value("sent")).is_some();
    if let Some(other) = root.value("length").or(root.value("min_k")).filter(|_| is_by_rate) {
        return Err(other.error("give either `k` and `sent`, or `length` and `min_k`"));
    }
    let (size_key, k_key) = if is_by_rate { ("sent", "k") } else { ("length", "min_k") };
    let (size, k): (Field, usize) = (root.require(size_key)?, root.require(k_key)?);
    let read = |table| {
        let start = Start::read(root, table)?;
        start.check_size(size_key, size, table).map(|()| start)
    };
    let (start, size) = (start.map(read).transpose()?, size.read()?);
    if !is_by_rate {
        let design = match start {
            Some(Start::Design(design)) => design,
            Some(Start::Rival(_, cause)) => {
                let cure = "with `k` and `sent`, such a start is measured beside the winner";
                return Err(root.error_at("start", format_args!("{cause}; {cure}")));
            }
            None => Design::of_size(size, k).map_err(|error| locate(root, error))?,
        };
        let mut search = Search::new(design, ebn0);
        search.min_k = k;
        return Ok(search);
    }
    let mut search = Search::for_rate(k, size, ebn0).map_err(|error| locate(root, error))?;
    match start {
        Some(Start::Design(design)) => search.start = design,
        Some(Start::Rival(code, cause)) => {
            root.require::<Field>("start")?
                .note(format_args!("{cause}, so it is only measured beside the winner"));
            search.rival = Some(code);
        }
        None => {}
    }
    Ok(search)
}

/// Settles the labels of a base that the search makes up, where they are not to vary. Left all equal,
/// they would split every splice into shorter codes.
fn keep_connected(root: Table, search: &mut Search) -> Result<()> {
    let order = if search.vary.edges { search.order } else { search.start.square().len() };
    if order == 1 {
        return Ok(());
    }
    if search.vary.latin || root.value("order").is_some() {
        search.vary.labels = true;
        let note =
            format!("no start fixes the labels of this splice of order {order}, so they vary too");
        root.require::<Field>("vary")?.note(note);
    } else if search.vary.edges {
        search.order = 1;
    } else {
        search.start = search.start.clone().unspliced();
    }
    Ok(())
}

fn read_floor(table: Table) -> Result<FloorDemand> {
    let (point, fer): (Field, Field) = (table.require("ebn0_db")?, table.require("fer")?);
    let ebn0 = EbN0::from_db(point.read()?).map_err(|error| point.error(error))?;
    let mut floor = FloorDemand::new(ebn0, fer.read()?);
    if let Some(effort) = table.value("effort") {
        floor.effort = Effort::times(effort.read()?).map_err(|error| effort.error(error))?;
    }
    Ok(floor)
}

/// The search's guides, the threshold and the floor, are those of BPSK over AWGN.
fn read_channel(root: Table) -> Result<(Measurement, EbN0)> {
    let ChannelKeys { channel, link, points, .. } = ChannelKeys::default().with_table_in(root)?;
    if !link.is_bpsk_over_awgn() {
        let table: Table = root.require("channel")?;
        let key = if link.model == Default::default() { "modulation" } else { "model" };
        let cause = format!("a search takes only BPSK over AWGN, not {link}");
        return Err(table.error_at(key, cause));
    }
    let needs = "a search needs the Eb/N0 that matters, as `ebn0_db` under [channel]";
    let (points, value) = points.ok_or_else(|| root.error_at("channel", needs))?;
    match points.list[..] {
        [point] => Ok((channel, point.ebn0().ok_or_else(|| value.error(needs))?)),
        _ => Err(value.error("a search takes one Eb/N0, the one that matters")),
    }
}

fn read_demands(root: Table, search: &mut Search) -> Result<()> {
    if let Some(words) = root.get::<Vec<Field>>("vary")? {
        const WORDS: [(&str, usize); 5] =
            [("labels", 0), ("latin", 1), ("shifts", 2), ("zeros", 3), ("edges", 4)];
        let is_by_rate = search.vary.edges;
        let Vary { labels, latin, shifts, zeros, edges, .. } = &mut search.vary;
        let mut flags = [labels, latin, shifts, zeros, edges];
        flags.iter_mut().for_each(|flag| **flag = false);
        for word in words {
            *flags[word.choose(&WORDS)?] = true;
        }
        if search.vary.edges && !is_by_rate {
            return Err(root.error_at(
                "vary",
                "\"edges\" need `k` and `sent`, in place of `min_k` and `length`",
            ));
        }
    }
    let Vary { zeros, edges, .. } = search.vary;
    search.min_girth = root.get("min_girth")?.unwrap_or(search.min_girth);
    search.min_distance = root.get("min_distance")?.unwrap_or(search.min_distance);
    let either = (zeros || edges, "\"zeros\" or \"edges\" vary");
    read_if(root, "max_column_weight", &mut search.max_column_weight, either)?;
    read_if(
        root,
        "max_weight_2",
        &mut search.max_weight_2,
        (zeros && !edges, "\"zeros\" vary, and \"edges\" do not"),
    )?;
    read_if(root, "order", &mut search.order, (edges, "\"edges\" vary"))
}

/// Reads a key that has an effect only under a condition.
fn read_if(
    table: Table,
    key: &str,
    field: &mut usize,
    (holds, condition): (bool, &str),
) -> Result<()> {
    match table.value(key) {
        Some(value) if holds => value.read().map(|number| *field = number),
        Some(value) => Err(value.error(format_args!("`{key}` has no effect unless {condition}"))),
        None => Ok(()),
    }
}
