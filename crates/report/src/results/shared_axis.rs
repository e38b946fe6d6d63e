//! The x axis of curves that are drawn or compared together.

use ldpc_splice_base::{Error, Named, Result};
use ldpc_splice_simulate::Axis;

use super::{Abscissa, Curve, labels};

impl Abscissa {
    /// That of curves that are drawn or compared together.
    pub(crate) fn of(curves: &[Curve]) -> Self {
        curves.first().map(|curve| curve.setup.abscissa).unwrap_or_default()
    }
}

/// The curves on the `wanted` axis. Without one they keep an axis that they all have, and else go to
/// Eb/N0, or failing that to Es/N0.
pub(crate) fn on_one_axis(curves: &[Curve], wanted: Option<Axis>) -> Result<Vec<Curve>> {
    // Beside another modulation, a table that names none may well be of that one.
    let has_symbols = curves.iter().filter_map(Curve::link).any(|link| link.modulation.bits() > 1);
    let moved = |curve: &Curve, axis| {
        let is_guess = has_symbols && curve.setup.is_bpsk_assumed && axis != curve.setup.abscissa.0;
        curve.on(axis).filter(|_| !is_guess)
    };
    let on = |axis| curves.iter().map(|curve| moved(curve, axis)).collect::<Option<Vec<_>>>();
    let own = Abscissa::of(curves).0;
    let choices = match wanted {
        Some(axis) => vec![axis],
        None if curves.iter().all(|curve| curve.setup.abscissa.0 == own) => vec![own],
        None => Axis::ALL.to_vec(),
    };
    choices.into_iter().find_map(on).ok_or_else(|| {
        let (axis, labels) = (wanted.unwrap_or(own), labels(curves));
        let at = curves.iter().position(|curve| moved(curve, axis).is_none()).unwrap_or(0);
        let (label, has) = (&labels[at], curves[at].setup.abscissa.0);
        let cause = match has.is_decibels() == axis.is_decibels() {
            true => "to go from one to the other, its file needs the columns n, k and modulation, with a word such as 16qam",
            false => "decibels and probabilities cannot share an axis",
        };
        Error::usage(match wanted {
            Some(_) => format!("{label} runs over {has}, not over {axis}; {cause}"),
            None => format!("{} runs over {axis} and {label} over {has}; {cause}", labels[0]),
        })
    })
}
