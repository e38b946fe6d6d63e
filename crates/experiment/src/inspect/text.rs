//! A report for people: one labelled fact to a line.

use std::collections::BTreeMap;
use std::ops::Range;

use ldpc_splice_analyze::{LightCodewords, Thresholds, TrappingClass};
use ldpc_splice_matrix::Code;

use super::{Inspection, Limits, special_columns};
use crate::Entry;

const LABEL_WIDTH: usize = 18;
const VALUE_WIDTH: usize = 78;
/// A longer support is cut short; the JSON has all of it.
const MAX_SUPPORT: usize = 200;
/// So is a longer list of runs of columns.
const MAX_RUNS: usize = 24;
/// The columns of a larger trapping set are left to the JSON.
const MAX_SET: usize = 24;
/// A space at which no line is broken.
const TIE: char = '~';

type Fact = (String, String);

pub(super) fn describe(report: &Inspection) -> String {
    let mut facts = basics(report);
    if let Some(cycles) = &report.cycles {
        let counts = cycles.counts.iter();
        facts.extend(counts.map(|(length, count)| fact(format!("{length}-cycles"), count)));
        if let Some(note) = left_out(report) {
            facts.push(fact("note", note));
        } else if cycles.counts.is_empty() {
            facts.push(fact("cycles", "none up to that length"));
        }
    }
    facts.extend(report.codewords.iter().flat_map(codewords));
    if let Some(words) =
        report.codewords.as_ref().filter(|_| !report.entry.code.blueprint().is_plain())
    {
        let bound = "an upper bound on the minimum distance over the channel";
        facts.push(fact("fewest ones sent", format!("{}, {bound}", words.sent_weight())));
    }
    facts.extend(report.traps.iter().flat_map(|classes| traps(classes, report.entry)));
    facts.extend(report.limits.iter().flat_map(|found| limits(found, report.entry)));
    let mut text = format!("{}\n", report.name);
    for (label, value) in facts {
        let labels = std::iter::once(label.as_str()).chain(std::iter::repeat(""));
        for (label, line) in labels.zip(wrap(&value)) {
            text += &format!("  {label:LABEL_WIDTH$} {line}\n");
        }
    }
    text
}

/// The note on the cycles that were asked for and not counted.
pub(super) fn left_out(report: &Inspection) -> Option<String> {
    let length = report.cycles.as_ref()?.left_out_from?;
    Some(format!(
        "cycles of length {length} and more are left out: they take too much work to count \
         exactly (a larger --budget may reach them)"
    ))
}

fn basics(report: &Inspection) -> Vec<Fact> {
    let (code, matrix, lift) = (&report.entry.code, report.entry.code.matrix(), report.lift);
    let (n, m, rank) = (code.n(), matrix.m(), report.rank);
    let sizes = if code.sent() == n { "(n, k)" } else { "(sent, k)" };
    let mut facts = vec![fact(sizes, format!("({}, {})", code.sent(), code.k()))];
    let chosen = report.entry.chosen.iter().map(|(key, value)| format!("{key}{TIE}={TIE}{value}"));
    facts.extend(chosen.reduce(|a, b| a + ", " + &b).map(|text| fact("chosen", text)));
    if !code.blueprint().is_plain() {
        facts.extend(sending(code));
    }
    let blocks = match lift {
        1 => "1 (no circulants)".to_owned(),
        _ => format!("{lift} ({} x {} blocks)", m / lift, n / lift),
    };
    facts.extend([
        fact("rate", format!("{:.4}", code.rate())),
        fact("H", format!("{m} x {n}, with {} ones", matrix.edges())),
        fact("rank", format!("{rank} (redundant rows: {})", m - rank)),
        fact("lift", blocks),
        fact("column weights", weights(&matrix.column_weights())),
        fact("row weights", weights(&matrix.row_weights())),
        fact("girth", report.girth.map_or("none (no cycles)".to_owned(), |g| g.to_string())),
    ]);
    facts.extend((report.components > 1).then(|| fact("connected parts", report.components)));
    facts
}

fn sending(code: &Code) -> Vec<Fact> {
    let (punctured, shortened) = (code.punctured().len(), code.shortened().len());
    let repeated = match code.copies().iter().max() {
        Some(2) => format!(", {} sent twice", code.repeated().len()),
        Some(most @ 3..) => format!(", {} sent up to {most} times", code.repeated().len()),
        _ => String::new(),
    };
    let fill = match code.blueprint().fill().len() {
        0 => String::new(),
        zeros => format!(", {zeros} zeros appended"),
    };
    let sent =
        format!("{} ({punctured} punctured, {shortened} shortened{repeated}{fill})", code.sent());
    let mut facts = vec![fact("bits sent", sent)];
    for (kind, runs) in special_columns(code).iter().filter(|(_, runs)| !runs.is_empty()) {
        let run = |run: &Range<usize>| match run.len() {
            1 => run.start.to_string(),
            _ => format!("{}{TIE}to{TIE}{}", run.start, run.end - 1),
        };
        let mut shown: Vec<String> = runs.iter().take(MAX_RUNS).map(run).collect();
        shown.extend((runs.len() > MAX_RUNS).then(|| "... (--json gives all)".to_owned()));
        facts.push(fact(format!("{kind} columns"), shown.join(", ")));
    }
    facts
}

fn weights(counts: &BTreeMap<usize, usize>) -> String {
    let entry = |(weight, count)| match counts.len() {
        1 => format!("all {weight}"),
        _ => format!("{weight}{TIE}(x{count})"),
    };
    counts.iter().map(entry).collect::<Vec<_>>().join(", ")
}

fn codewords(words: &LightCodewords) -> [Fact; 3] {
    let weight = words.weight();
    let classes = words.spectrum().iter().map(|c| format!("{} of weight {}", c.count, c.weight));
    let mut support: Vec<_> =
        words.support().iter().take(MAX_SUPPORT).map(usize::to_string).collect();
    if weight > MAX_SUPPORT {
        support.push("... (--json gives all)".to_owned());
    }
    [
        fact(
            "lightest codeword",
            format!("weight {weight}, an upper bound on the minimum distance"),
        ),
        fact("its columns", support.join(" ") + " (0-based; checked against H)"),
        fact("codewords found", classes.collect::<Vec<_>>().join(", ")),
    ]
}

fn traps(classes: &[TrappingClass], entry: &Entry) -> Vec<Fact> {
    let heading = match classes {
        [] => "none found".to_owned(),
        _ => format!("(bits, unsatisfied checks), the most harmful first, for {}", entry.decoder),
    };
    let class = |TrappingClass { bits, checks, count, distance, supports, .. }: &TrappingClass| {
        let mut text = format!("{count} found, distance {distance:.1}");
        if let Some(support) = supports.first().filter(|support| support.len() <= MAX_SET) {
            text = support.iter().fold(text + ", such as", |text, bit| format!("{text} {bit}"));
        }
        fact(format!("  ({bits}, {checks})"), text)
    };
    [fact("trapping sets", heading)].into_iter().chain(classes.iter().map(class)).collect()
}

fn limits(limits: &Limits, Entry { code, link, .. }: &Entry) -> Vec<Fact> {
    let ensemble = if limits.is_protograph { "protograph" } else { "degree distribution" };
    let Thresholds { awgn, bec, bsc, .. } = limits.thresholds;
    let threshold = awgn.map_or_else(
        || "none: a punctured column is never recovered, or the checks fix every column".to_owned(),
        |threshold| {
            let (sigma, db) = (threshold.sigma, threshold.ebn0_db(code.rate()));
            let value = match threshold.at_most {
                None => format!("Eb/N0 {db:.3} dB, sigma {sigma:.4}"),
                Some(most) => {
                    format!("cut short: sigma {sigma:.4} to {most:.4}, Eb/N0 at most {db:.3} dB")
                }
            };
            format!("{value} (sum-product, on the {ensemble})")
        },
    );
    let shannon = limits.shannon_db.map_or_else(
        || "none at a rate of 1 or more".to_owned(),
        |db| format!("Eb/N0 {db:.3} dB (BPSK, at rate {:.4})", code.rate()),
    );
    let mut facts = vec![fact("threshold", threshold), fact("Shannon limit", shannon)];
    for (label, found, shannon) in
        [("BEC threshold", bec, limits.shannon_bec), ("BSC threshold", bsc, limits.shannon_bsc)]
    {
        let Some(found) = found else { continue };
        let value = match found.at_most {
            None => format!("p = {}", probability(found.p)),
            Some(most) => {
                format!("cut short: p = {} to {}", probability(found.p), probability(most))
            }
        };
        let shannon = shannon.map(|p| format!(" (Shannon limit {})", probability(p)));
        facts.push(fact(label, value + &shannon.unwrap_or_default()));
    }
    facts.extend(doubts(limits).map(|doubt| fact("note", doubt)));
    if link.model.is_modulated() && !link.is_bpsk_over_awgn() {
        facts.push(fact(
            "note",
            format!("the figures in dB are for BPSK over AWGN, not for {link}"),
        ));
    }
    facts
}

/// Why the thresholds may not be the code's own.
pub(super) fn doubts(limits: &Limits) -> impl Iterator<Item = &'static str> {
    let cut_short = "density evolution was cut short, so the threshold is only bounded (a larger \
                     --budget may finish it)";
    let coupling = "the graph is long and thin like a coupled chain, but has no protograph that can \
                    be analysed; the thresholds of its degree distribution ignore coupling, and the \
                    chain's own may be far better";
    let doubts = [(!limits.cut_short().is_empty(), cut_short), (limits.ignores_coupling, coupling)];
    doubts.into_iter().filter_map(|(holds, doubt)| holds.then_some(doubt))
}

/// With four decimals, or with three digits if that takes more.
fn probability(p: f64) -> String {
    if p >= 0.01 { format!("{p:.4}") } else { format!("{p:.2e}") }
}

fn fact(label: impl Into<String>, value: impl ToString) -> Fact {
    (label.into(), value.to_string())
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < VALUE_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| line.replace(TIE, " ")).collect()
}
