//! What a search found, in words.

use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_deep::{Estimate, LOWEST_FER};
use ldpc_splice_search::{Outcome, Search, describe};
use ldpc_splice_simulate::{Counts, EbN0, clopper_pearson};

pub(super) fn report(search: &Search, outcome: &Outcome) -> String {
    let Some(counts) = outcome.measured else {
        return format!("best so far, not measured: {}\n", outcome.winner);
    };
    let seed = search.fresh_seed();
    let entry = |role: &str, facts: String, counts: Counts| {
        format!("{role}: {facts}\n  {}\n", measurement(search.ebn0, counts))
    };
    let mut text = entry("winner", outcome.winner.to_string(), counts);
    if let Some(floor) = winners_floor(search, outcome) {
        text += &format!("  {floor}\n");
    }
    match (outcome.start_measured, &search.rival) {
        (Some(counts), Some(rival)) => text += &entry("start", describe(rival), counts),
        (_, None) if outcome.winner == search.start => text += "the start itself won\n",
        (Some(counts), None) => text += &entry("start", search.start.to_string(), counts),
        (None, _) => {}
    }
    text + &format!("measured on the fresh seed {seed}, which the search did not use\n")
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
        None => outcome.floor.as_ref().map(Estimate::to_string),
    }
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
