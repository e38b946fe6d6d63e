//! The second part of the legend: a key to each sign that the panels use, and notes on what they lack.

use std::collections::BTreeSet;

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_simulate::{Link, Model};

use super::Figure;
use super::marks::Fill;
use super::panel::Panel;
use crate::Look;
use crate::results::{Curve, FEW_ERRORS, Limits, Point};

/// A note names so many curves, and counts them if there are more.
const MOST_NAMED: usize = 3;

/// What a line of the legend shows before its text.
#[derive(Clone, Copy)]
pub(super) enum Sample {
    Curve(Look),
    Blank,
    Bar { has_caps: bool },
    UpperLimit,
    Marker(Fill),
    Floor,
    Shannon,
    Uncoded,
}

pub(super) fn keys(figure: &Figure, panels: &[Panel], labels: &[String]) -> Vec<(Sample, String)> {
    let points = || panels.iter().flat_map(Panel::shown);
    let any = |test: &dyn Fn(&Point) -> bool| points().any(|(_, point)| test(point));
    let has_bar = |test: fn(Limits) -> bool| {
        !figure.no_bars && any(&|point| point.rate > 0.0 && point.limits.is_some_and(test))
    };
    let fill = |fill: Fill, text: &str| {
        (any(&|point| Fill::of(point) == fill), Sample::Marker(fill), text.to_owned())
    };
    let key = |is_used: bool, sample: Sample, text: &str| (is_used, sample, text.to_owned());
    let has_floor = figure.curves.iter().any(|curve| figure.floor_of(curve).is_some());
    let has_shannon = panels
        .iter()
        .any(|panel| panel.bounds.shannon.iter().any(|limit| panel.frame.across.holds(limit.x)));
    let has_uncoded = panels.iter().any(|panel| !panel.bounds.uncoded.is_empty());
    let common =
        panels.first().and_then(|panel| panel.bounds.common.as_deref()).unwrap_or_default();
    let has_limit = any(&|point| point.rate == 0.0 && point.limits.is_some());
    let keys = [
        key(has_bar(|l| !l.is_approximate), Sample::Bar { has_caps: true }, "95% interval"),
        key(has_bar(|l| l.is_approximate), Sample::Bar { has_caps: false }, "approximate interval"),
        fill(Fill::Pale, &format!("under {FEW_ERRORS} errors: not joined")),
        key(has_limit, Sample::UpperLimit, "no errors: upper limit"),
        fill(Fill::Hollow, "unfinished"),
        fill(Fill::Dotted, "deep estimate"),
        fill(Fill::Queried, "deep estimate, not settled"),
        key(has_floor, Sample::Floor, "floor of known codewords"),
        key(has_shannon, Sample::Shannon, format!("{common} Shannon limit").trim()),
        key(has_uncoded, Sample::Uncoded, format!("uncoded {common}").trim()),
    ];
    let used = keys.into_iter().filter(|key| key.0).map(|(_, sample, text)| (sample, text));

    let mut notes = Vec::from_iter(shared_channel(&figure.curves));
    // Beside curves with bars, one without could pass for the most precise of all.
    if has_bar(|_| true) {
        let bare = || points().filter(|(_, point)| point.limits.is_none());
        let plain = bare().filter(|(_, point)| !point.state.is_deep()).map(|(curve, _)| curve);
        notes.extend(naming("no intervals are known for", plain.collect(), labels));
        if bare().any(|(_, point)| point.state.is_deep()) {
            notes.push("a deep BER has no interval".to_owned());
        }
    }
    for measure in panels.iter().map(|panel| panel.measure) {
        let lacking = (0..labels.len()).filter(|&curve| !figure.curves[curve].has(measure));
        let start = format!("no {} for", measure.abbreviation());
        notes.extend(naming(&start, lacking.collect(), labels));
    }
    let waiting: usize = figure.curves.iter().map(Curve::waiting).sum();
    if waiting > 0 {
        notes.push(format!("{} not yet simulated", counted_plainly(waiting, "point")));
    }
    used.chain(notes.into_iter().map(|note| (Sample::Blank, note))).collect()
}

/// What the curves' names leave unsaid of their channel, unless that is BPSK or AWGN.
fn shared_channel(curves: &[Curve]) -> Option<String> {
    let links: Vec<&Link> = curves.iter().map(Curve::link).collect::<Option<_>>()?;
    let first = links.first()?;
    if links.iter().any(|link| link.custom.is_some()) {
        let name = first.custom.as_ref().filter(|_| links.iter().all(|link| link == first))?;
        return Some(format!("channel: {}", printable(name)));
    }
    let modulation = links.iter().all(|link| link.modulation == first.modulation);
    match (modulation, links.iter().all(|link| link.model == first.model)) {
        (true, true) if !first.is_bpsk_over_awgn() => Some(first.to_string()),
        (true, false) if first.modulation.bits() > 1 => Some(first.modulation.to_string()),
        (false, true) if first.model == Model::Rayleigh => Some("Rayleigh fading".to_owned()),
        _ => None,
    }
    .filter(|_| first.model.is_modulated())
}

fn naming(start: &str, curves: BTreeSet<usize>, labels: &[String]) -> Option<String> {
    let names: Vec<_> = curves.iter().map(|&curve| labels[curve].as_str()).collect();
    match names.len() {
        0 => None,
        1..=MOST_NAMED => Some(format!("{start} {}", names.join("; "))),
        count => Some(format!("{start} {count} of the curves")),
    }
}
