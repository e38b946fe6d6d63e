//! What a search found, in words.

use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_deep::{Estimate, LOWEST_FER};
use ldpc_splice_matrix::Code;
use ldpc_splice_search::{Design, Outcome, Search};
use ldpc_splice_simulate::{Counts, EbN0, clopper_pearson};

pub(super) fn report(search: &Search, outcome: &Outcome) -> String {
    let Some(counts) = outcome.measured else {
        return format!("best so far, not measured: {}\n", facts(&outcome.winner));
    };
    let seed = search.fresh_seed();
    let entry = |role: &str, facts: String, counts: Counts| {
        format!("{role}: {facts}\n  {}\n", measurement(search.ebn0, counts))
    };
    let mut text = entry("winner", facts(&outcome.winner), counts);
    if let Some(floor) = winners_floor(search, outcome) {
        text += &format!("  {floor}\n");
    }
    match (outcome.start_measured, &search.rival) {
        (Some(counts), Some(rival)) => text += &entry("start", facts_of(rival), counts),
        (_, None) if outcome.winner == search.start => text += "the start itself won\n",
        (Some(counts), None) => text += &entry("start", facts(&search.start), counts),
        (None, _) => {}
    }
    text + &format!("measured on the fresh seed {seed}, which the race did not use\n")
}

/// The bits sent and k, the girth, and how many columns have each weight.
pub(super) fn facts(design: &Design) -> String {
    design.code().map_or_else(|_| format!("length {}", design.length()), |code| facts_of(&code))
}

fn facts_of(code: &Code) -> String {
    let n = if code.sent() == code.n() { String::new() } else { format!(" with n = {}", code.n()) };
    let girth = code.matrix().girth().map_or("no cycles".into(), |girth| format!("girth {girth}"));
    let weights = code.matrix().column_weights().into_iter();
    let weights: Vec<_> = weights.map(|(weight, count)| format!("{weight} (x{count})")).collect();
    format!("({}, {}){n}, {girth}, column weights {}", code.sent(), code.k(), weights.join(", "))
}

pub(super) fn measurement(ebn0: EbN0, counts: Counts) -> String {
    let Counts { frames, frame_errors: errors, .. } = counts;
    let (low, high) = clopper_pearson(errors, frames);
    let rate = match errors {
        0 => format!("below {high:.1e} (95% limit)"),
        _ => format!("{:.1e} (95% limits {low:.1e} to {high:.1e})", errors as f64 / frames as f64),
    };
    format!("FER {rate} at {ebn0} dB: {errors} of {}", counted_plainly(frames, "frame"))
}

/// The winner's floor, if one was demanded and the search got that far.
pub(super) fn winners_floor(search: &Search, outcome: &Outcome) -> Option<String> {
    match search.floor.filter(|_| outcome.is_floor_below_range) {
        Some(demand) => Some(format!("FER below {LOWEST_FER:e} at {} dB, by `deep`", demand.ebn0)),
        None => outcome.floor.as_ref().map(floor_estimate),
    }
}

pub(super) fn floor_estimate(estimate: &Estimate) -> String {
    let Estimate { fer, fer_low, fer_high, ebn0_db, .. } = estimate;
    let doubt = if estimate.is_settled() { "" } else { ", not settled" };
    format!(
        "FER {fer:.1e} (95% limits {fer_low:.1e} to {fer_high:.1e}) at {ebn0_db} dB, by `deep`{doubt}"
    )
}

/// How the winner misses the demand on its floor, if it does.
pub(super) fn shortfall(search: &Search, outcome: &Outcome) -> Option<String> {
    let demand = search.floor.filter(|_| !outcome.is_stopped && !outcome.is_floor_below_range)?;
    let cure = match &outcome.floor {
        Some(floor) if demand.is_met_by(floor) => return None,
        Some(floor) if floor.fer <= demand.fer => "a greater `effort` may show that it does",
        _ => "more `moves` or `candidates` may help",
    };
    Some(format!(
        "the winner is not shown to keep the FER of {:e} at {} dB; {cure}",
        demand.fer, demand.ebn0
    ))
}
