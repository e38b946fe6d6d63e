//! The tables `[channel]`, `[decoder]`, `[stop]` and `[plot]`.

use ldpc_splice_decode::{self as decode, Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_simulate::{Channel, Codewords, ErrorsOn, Noise, RateBasis, Stop};

use super::PlotOptions;
use crate::document::{Table, Value};
use crate::failure::Result;

pub(crate) const CHANNEL_KEYS: &[&str] = &["ebn0_db", "rate", "codewords", "errors_on", "noise"];
pub(crate) const DECODER_KEYS: &[&str] = &[
    "rule",
    "schedule",
    "arithmetic",
    "iterations",
    "early_stop",
    "clip",
    "scale",
    "offset",
    "step",
    "saturation",
    "channel_saturation",
];
pub(crate) const STOP_KEYS: &[&str] =
    &["frame_errors", "max_frames", "max_seconds", "min_ber", "min_fer"];
const PLOT_KEYS: &[&str] = &["shannon", "uncoded", "floors"];
/// Thirty years, so that adding it to a clock cannot overflow.
const MAX_SECONDS: f64 = 1e9;

/// Where a key belongs. A stray `step` has two homes, since a range of points has one too.
pub(crate) fn home_of(key: &str) -> Option<&'static str> {
    let homes = [
        ("at the top of the file, above every table", &["title", "seed"][..]),
        ("under [channel]", CHANNEL_KEYS),
        ("under [decoder]", DECODER_KEYS),
        ("under [stop]", STOP_KEYS),
        ("under [plot]", PLOT_KEYS),
        ("in a file for `ldpc-splice search`", &["length", "min_k"]),
    ];
    homes.iter().find(|(_, keys)| keys.contains(&key) && key != "step").map(|&(home, _)| home)
}

/// Reads all of `[channel]` but its points.
pub(crate) fn channel(table: Table) -> Result<Channel> {
    let mut channel = Channel::default();
    let rates = [("true", RateBasis::True), ("design", RateBasis::Design)];
    choose(table, "rate", &rates, &mut channel.rate)?;
    let codewords = [("zero", Codewords::Zero), ("random", Codewords::Random)];
    choose(table, "codewords", &codewords, &mut channel.codewords)?;
    let counted = [("information", ErrorsOn::Information), ("codeword", ErrorsOn::Codeword)];
    choose(table, "errors_on", &counted, &mut channel.errors_on)?;
    let noises = [("box-muller", Noise::BoxMuller), ("ziggurat", Noise::Ziggurat)];
    choose(table, "noise", &noises, &mut channel.noise)?;
    Ok(channel)
}

/// The decoder of `[decoder]`, with the keys of a code's `own` table put over it.
pub(crate) fn decoder(shared: Option<Table>, own: Option<Table>) -> Result<Settings> {
    let mut settings = Settings::default();
    if let Some(table) = shared {
        apply(table, &mut settings)?;
    }
    if let Some(table) = own {
        leave_behind(table, &mut settings)?;
        apply(table, &mut settings)?;
    }
    let (Err(error), Some(nearest)) = (settings.validate(), own.or(shared)) else {
        return Ok(settings);
    };
    let decode::Error::Setting { key, .. } = error else { return Err(nearest.error(error)) };
    Err(match (own, shared.and_then(|table| table.value(key))) {
        (Some(own), Some(inherited)) if own.value(key).is_none() => {
            inherited.error(format_args!("{error} (for the `decoder` at line {})", own.line()))
        }
        _ => nearest.error_at(key, error),
    })
}

/// A code that picks another rule or arithmetic does not inherit the keys that go with the old one.
fn leave_behind(own: Table, inherited: &mut Settings) -> Result<()> {
    let mut next = inherited.clone();
    apply(own, &mut next)?;
    let is_fixed = |arithmetic| matches!(arithmetic, Arithmetic::I8 | Arithmetic::I16);
    if (inherited.rule, next.rule) == (Rule::MinSum, Rule::SumProduct) {
        (inherited.scale, inherited.offset) = (None, None);
    }
    if is_fixed(inherited.arithmetic) && !is_fixed(next.arithmetic) {
        (inherited.step, inherited.saturation, inherited.channel_saturation) = (None, None, None);
    }
    Ok(())
}

fn apply(table: Table, settings: &mut Settings) -> Result<()> {
    let rules = [("sum-product", Rule::SumProduct), ("min-sum", Rule::MinSum)];
    choose(table, "rule", &rules, &mut settings.rule)?;
    let schedules = [("flooding", Schedule::Flooding), ("layered", Schedule::Layered)];
    choose(table, "schedule", &schedules, &mut settings.schedule)?;
    let arithmetics = [
        ("f32", Arithmetic::F32),
        ("f64", Arithmetic::F64),
        ("i16", Arithmetic::I16),
        ("i8", Arithmetic::I8),
    ];
    choose(table, "arithmetic", &arithmetics, &mut settings.arithmetic)?;
    settings.iterations = table.get("iterations")?.unwrap_or(settings.iterations);
    settings.early_stop = table.get("early_stop")?.unwrap_or(settings.early_stop);
    settings.clip = table.get("clip")?.or(settings.clip);
    settings.scale = table.get("scale")?.or(settings.scale);
    settings.offset = table.get("offset")?.or(settings.offset);
    settings.step = table.get("step")?.or(settings.step);
    settings.saturation = table.get("saturation")?.or(settings.saturation);
    settings.channel_saturation = table.get("channel_saturation")?.or(settings.channel_saturation);
    Ok(())
}

pub(crate) fn stop(root: Table) -> Result<Stop> {
    let mut stop = Stop::default();
    let Some(table) = root.table("stop", STOP_KEYS)? else { return Ok(stop) };
    let count = |key| {
        let at_least_one = |value: Value| match value.read::<u64>()? {
            0 => Err(value.expected("a count of 1 or more")),
            count => Ok(count),
        };
        table.value(key).map(at_least_one).transpose()
    };
    let up_to = |key, most: f64| {
        let within = |value: Value| match value.read::<f64>()? {
            number if number > 0.0 && number <= most => Ok(number),
            _ => Err(value.expected(format_args!("a number above 0 and at most {most}"))),
        };
        table.value(key).map(within).transpose()
    };
    stop.frame_errors = count("frame_errors")?.unwrap_or(stop.frame_errors);
    stop.max_frames = count("max_frames")?.unwrap_or(stop.max_frames);
    stop.max_seconds = up_to("max_seconds", MAX_SECONDS)?;
    stop.min_ber = up_to("min_ber", 1.0)?;
    stop.min_fer = up_to("min_fer", 1.0)?;
    Ok(stop)
}

pub(super) fn plot(root: Table) -> Result<PlotOptions> {
    let Some(table) = root.table("plot", PLOT_KEYS)? else {
        return Ok(PlotOptions::default());
    };
    let wanted = |key| table.get(key).map(Option::unwrap_or_default);
    Ok(PlotOptions {
        shannon: wanted("shannon")?,
        uncoded: wanted("uncoded")?,
        floors: wanted("floors")?,
    })
}

/// Sets `field` to the meaning of a key's word, if the table has that key.
fn choose<T: Copy>(table: Table, key: &str, choices: &[(&str, T)], field: &mut T) -> Result<()> {
    if let Some(value) = table.value(key) {
        *field = value.choose(choices)?;
    }
    Ok(())
}
