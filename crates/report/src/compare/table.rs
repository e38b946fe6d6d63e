//! A comparison as a table for people.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::crossing::Estimate;
use super::{Answer, Comparison, on_the_axis};

/// The best first, and those without an answer last.
impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { answers, abscissa, measure, target } = self;
        let mut ranked: Vec<_> = answers.iter().collect();
        let rank = |answer: &Answer| answer.gap.map_or(f64::INFINITY, |gap| gap.value);
        ranked.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        let width =
            answers.iter().map(|answer| answer.label.width()).fold("code".len(), usize::max);
        let line = |label: &str, rest: &str| {
            format!("{label}{}  {rest}", " ".repeat(width.saturating_sub(label.width())))
        };
        let crossings = || answers.iter().filter_map(|answer| answer.needs.as_ref().ok());
        let intervals = || crossings().filter_map(|needs| needs.estimate.interval);
        let with = match intervals().count() {
            0 => "",
            _ if crossings().any(|needs| needs.is_approximate) => ", with approximate intervals",
            _ => ", with 95% intervals",
        };
        writeln!(f, "{} for {} {target:e}{with}", abscissa.heading(), measure.abbreviation())?;
        let places = crossings().map(|needs| abscissa.at_quality(needs.estimate.value));
        let decimals = places.map(|x| abscissa.decimals(x)).max().unwrap_or(3);
        let (room, show) = (17 + 3 * decimals, |estimate| show(estimate, decimals));
        let verb = if abscissa.0.is_decibels() { "needs" } else { "bears" };
        let leader = if answers.iter().any(|answer| answer.is_ahead) { "first" } else { "best" };
        writeln!(f, "{}", line("code", &format!("{verb:room$}behind the {leader}")))?;
        for (place, Answer { label, needs, best, gap, .. }) in ranked.iter().enumerate() {
            let rest = match needs {
                Ok(needs) => {
                    let behind = match gap.filter(|_| place > 0) {
                        Some(gap) => show(gap),
                        None => (if *best { "best" } else { "-" }).to_owned(),
                    };
                    format!("{:room$}{behind}", show(on_the_axis(*abscissa, needs.estimate)))
                }
                Err(reason) => reason.clone(),
            };
            writeln!(f, "{}", line(label, &rest))?;
        }
        if intervals().any(|(low, high)| (high - low).is_infinite()) {
            writeln!(f, "?: the interval reaches beyond the simulated points")?;
        }
        if intervals().count() < crossings().count() {
            writeln!(f, "A file that gives only rates gives no interval.")?;
        }
        if answers.iter().any(|a| a.best) && answers.iter().any(|a| a.needs.is_err()) {
            writeln!(f, "The best is that of the codes with an answer.")?;
        }
        for Answer { label, .. } in ranked.iter().filter(|answer| answer.is_ahead) {
            writeln!(f, "{label}: this lies ahead of the first, though it has no answer")?;
        }
        for answer in ranked.iter().filter(|answer| answer.needs.is_ok()) {
            if answer.needs.as_ref().is_ok_and(|needs| needs.is_unfinished) {
                writeln!(f, "{}: this rests on an unfinished point", answer.label)?;
            }
            if answer.needs.as_ref().is_ok_and(|needs| needs.is_unsettled) {
                writeln!(f, "{}: this rests on a point that is not settled", answer.label)?;
            }
            if let Some(advice) = answer.advice {
                writeln!(f, "{}: {}", answer.label, advice.text(*abscissa))?;
            }
        }
        Ok(())
    }
}

fn show(Estimate { value, interval }: Estimate, decimals: usize) -> String {
    let Some((low, high)) = interval else { return format!("{value:.decimals$}") };
    let [low, high] = [low, high]
        .map(|end| if end.is_finite() { format!("{end:.decimals$}") } else { "?".into() });
    format!("{value:.decimals$} ({low} to {high})")
}
