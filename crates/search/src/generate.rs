//! Generates the candidates, each from its own seed, and keeps those with the demanded girth and k.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::candidate::{Candidate, Unmet};
use crate::context::{Context, Meter};
use crate::error::{Error, Result, refuse};
use crate::journal::Step;
use crate::progress::Phase;
use crate::protograph::Protograph;
use crate::random::{Purpose, Random};
use crate::{Design, Search, Vary, descent, patterns, protograph, redundancy};

/// The distinct candidates that meet the demands: at least one, and first the start if it does.
pub(crate) fn candidates(search: &Search, context: &Context) -> Result<Vec<Candidate>> {
    let Vary { zeros, edges, .. } = search.vary;
    let zero_patterns = if zeros && !edges { patterns::pool(search, context)? } else { Vec::new() };
    let origins =
        if edges { protograph::pool(search, context)? } else { vec![search.start.clone()] };
    let meter = context.begin(Phase::Generation, search.candidates as u64);
    let mut checked = vec![Candidate::admit(search, search.start.clone(), true, &meter)?];
    let generated =
        (0..search.candidates).into_par_iter().filter(|_| meter.goes_on()).map(|index| {
            let mut design = origins[index % origins.len()].clone();
            let pattern = zero_patterns.get(index % zero_patterns.len().max(1));
            let tables = meter.recall(Step::Candidate { index, origin: &design }, 0, || {
                let Design { shifts, labels, square, .. } =
                    generate(search, design.clone(), pattern, index, &meter).ok()?;
                Some((shifts, labels, square))
            });
            let Some(tables) = tables else { return Ok(Err(Unmet::Whole)) };
            (design.shifts, design.labels, design.square) = tables;
            let checked = Candidate::admit(search, design, false, &meter);
            meter.advance(1);
            checked
        });
    checked.extend(generated.collect::<Result<Vec<_>>>()?);

    let nearest = checked.iter().filter_map(|checked| checked.as_ref().err().copied()).max();
    let mut seen = HashSet::new();
    let distinct = checked.into_iter().flatten().filter(|new| seen.insert(new.design.clone()));
    let admitted: Vec<Candidate> = distinct.collect();
    match nearest {
        Some(_) if admitted.is_empty() && context.is_stopped() => Err(Error::Stopped),
        Some(unmet) if admitted.is_empty() => explain(search, unmet),
        _ => Ok(admitted),
    }
}

fn generate(
    search: &Search,
    mut design: Design,
    pattern: Option<&Protograph>,
    index: usize,
    meter: &Meter,
) -> Result<Design> {
    let mut random = Random::new(search.seed, Purpose::Candidate, index);
    if let Some(pattern) = pattern {
        pattern.apply(&mut design, &mut random);
    }
    let Vary { labels, latin, shifts, zeros, .. } = search.vary;
    // New shifts leave hardly a redundant row, so they cannot give a k above the design rate's.
    let needs_rank = search.min_k > design.design_k();
    let descends = shifts || zeros && labels;
    let anneals = if shifts { needs_rank } else { labels || latin };
    if anneals && (!descends || random.below(2) == 0) {
        redundancy::anneal(search, &mut design, &mut random, meter)?;
    } else if descends {
        if latin && random.below(2) == 0 {
            design.draw_square(&mut random)?;
        }
        descent::descend(search, &mut design, &mut random, meter);
    }
    Ok(design)
}

fn explain<T>(search: &Search, nearest: Unmet) -> Result<T> {
    let Search { candidates, min_girth, min_k, .. } = search;
    let none = format!("none of the {candidates} candidates has");
    let advice = "ask for less, let more vary, or try more candidates";
    match nearest {
        Unmet::Girth(girth) => refuse(
            "min_girth",
            format!("{none} a girth of {min_girth}: the best has {girth}; {advice}"),
        ),
        Unmet::K(k) | Unmet::Redundant(k) if search.vary.edges || k > *min_k => refuse(
            "k",
            format!("{none} k = {min_k} at a girth of {min_girth}, but one has k = {k}; {advice}"),
        ),
        Unmet::K(k) | Unmet::Redundant(k) => refuse(
            "min_k",
            format!("{none} k = {min_k} at a girth of {min_girth}: the best has k = {k}; {advice}"),
        ),
        Unmet::Whole => {
            refuse("vary", format!("{none} a connected graph and a k above 0; let more vary"))
        }
    }
}
