//! Screens the candidates by threshold, cycles and low-weight codewords, before any simulation.
//!
//! No cheap measure tells whether a better threshold is worth more cycles. So candidates are
//! compared only within their class, and the classes take turns to send their best on to successive
//! halving.

use rayon::prelude::*;

use crate::candidate::Candidate;
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::progress::Phase;
use crate::{Design, Search};

/// The candidates whose codewords are sought for each entrant, and the budget of each such search.
const EXAMINED_PER_ENTRANT: usize = 2;
const BUDGET: f64 = 0.05;

/// At least one entrant, the most promising first. The start is one if it meets the demands,
/// unless there is only one place.
pub(crate) fn entrants(
    search: &Search,
    candidates: Vec<Candidate>,
    context: &Context,
) -> Result<Vec<Candidate>> {
    let (admitted, wanted) = (candidates.len(), EXAMINED_PER_ENTRANT * search.entrants);
    let mut waiting = in_turns(search, candidates, |candidate| candidate.cycles);
    waiting.sort_by_key(|candidate| !candidate.is_start);
    let meter = context.begin(Phase::Codewords, admitted as u64);
    let (mut passed, mut heaviest) = (Vec::new(), 0);
    while passed.len() < wanted && !waiting.is_empty() {
        let count = waiting.len().min(wanted - passed.len());
        let weights = waiting[..count].par_iter_mut().map(|candidate| {
            let weight =
                meter.goes_on().then(|| candidate.seek_codewords(BUDGET, &meter)).transpose();
            meter.advance(1);
            weight
        });
        let weights = weights.collect::<Result<Vec<_>>>()?;
        for (candidate, weight) in waiting.drain(..count).zip(weights) {
            // After a stop, those not yet examined stay in.
            if weight.is_none_or(|weight| weight >= search.min_distance) {
                passed.push(candidate);
            }
            heaviest = heaviest.max(weight.unwrap_or(0));
        }
    }
    if passed.is_empty() {
        return refuse_distance(search, heaviest);
    }
    let mut entrants = in_turns(search, passed, |candidate| candidate.floor);
    // The start always enters, in the last place if need be, so that the winner has beaten it.
    let last = search.entrants - 1;
    if let Some(start) = entrants.iter().position(|one| one.is_start)
        && (1..start).contains(&last)
    {
        entrants.swap(start, last);
    }
    entrants.truncate(search.entrants);
    context.reporter.screened(admitted, entrants.len(), &entrants[0].design);
    Ok(entrants)
}

/// The first of the ranking, which is not empty, in which a search with the whole default budget
/// finds no codeword below the demanded distance.
pub(crate) fn winner(
    search: &Search,
    mut ranking: Vec<Candidate>,
    context: &Context,
) -> Result<Design> {
    if search.min_distance <= 1 {
        return Ok(ranking.swap_remove(0).design);
    }
    let (meter, mut heaviest) = (context.begin(Phase::Codewords, ranking.len() as u64), 0);
    for mut candidate in ranking {
        if !meter.goes_on() {
            return Ok(candidate.design);
        }
        heaviest = heaviest.max(candidate.seek_codewords(1.0, &meter)?);
        if heaviest >= search.min_distance {
            return Ok(candidate.design);
        }
        meter.advance(1);
    }
    refuse_distance(search, heaviest)
}

/// The best of each class by `cost`, then the second of each, and so on.
fn in_turns(
    search: &Search,
    mut candidates: Vec<Candidate>,
    cost: fn(&Candidate) -> f64,
) -> Vec<Candidate> {
    candidates.sort_by(|a, b| a.class.cmp(&b.class).then_with(|| cost(a).total_cmp(&cost(b))));
    let classes = candidates.chunk_by(|a, b| a.class == b.class);
    let turns: Vec<usize> = classes.flat_map(|class| 0..class.len()).collect();
    let mut turns: Vec<_> = turns.into_iter().zip(candidates).collect();
    turns.sort_by(|(a_turn, a), (b_turn, b)| {
        a_turn.cmp(b_turn).then_with(|| a.surrogate(search).total_cmp(&b.surrogate(search)))
    });
    turns.into_iter().map(|(_, candidate)| candidate).collect()
}

fn refuse_distance<T>(search: &Search, heaviest: usize) -> Result<T> {
    let cause = format!(
        "every candidate examined has a codeword of weight below {}: the best has one of weight \
         {heaviest}; ask for less, let more vary, or try more candidates",
        search.min_distance
    );
    refuse("min_distance", cause)
}
