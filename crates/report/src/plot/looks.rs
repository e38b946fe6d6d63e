//! The looks that tell the curves of one figure apart.

use ldpc_splice_base::Named;

use crate::Curve;
use crate::style::{Line, Look, NUMBERED_LINES, NUMBERS};

/// The look of each curve in a figure of them all. What a style leaves open comes from the first
/// numbered styles that no curve has claimed, or from the same code's plain or deep curve. Curves of
/// one style differ in their lines.
pub fn looks(curves: &[Curve]) -> Vec<Look> {
    let styles: Vec<_> = curves.iter().map(|curve| curve.style.unwrap_or_default()).collect();
    let is_claimed = |look: &Look| {
        styles.iter().any(|&style| {
            let (own, is_numbered) = (look.with(style), style.number.is_some());
            (is_numbered || style.colour.is_some()) && own.colour == look.colour
                || (is_numbered || style.marker.is_some()) && own.marker == look.marker
        })
    };
    let (claimed, free): (Vec<_>, Vec<_>) = (0..NUMBERS).map(Look::at).partition(is_claimed);
    let mut spare = free.into_iter().chain(claimed).cycle();
    let mut looks: Vec<Look> = Vec::new();
    for (curve, &style) in curves.iter().zip(&styles) {
        let is_whole = style.number.is_some() || style.colour.and(style.marker).is_some();
        let is_twin = |other: &Curve| other.is_deep() != curve.is_deep() && other.is_twin_of(curve);
        let twin =
            curves.iter().zip(&looks).find(|(other, _)| is_twin(other)).map(|(_, &look)| look);
        let base = if is_whole { None } else { twin.or_else(|| spare.next()) };
        let own = base.unwrap_or(Look::at(0)).with(style);
        let others = Line::ALL[..NUMBERED_LINES].iter().map(|&line| Look { line, ..own });
        let mut choices = [own].into_iter().chain(others).filter(|_| own.line != Line::None);
        looks.push(choices.find(|look| !looks.contains(look)).unwrap_or(own));
    }
    looks
}
