//! Choosing, ordering, renaming and styling curves by their names.

use ldpc_splice_base::text::{fits_pattern, printable};
use ldpc_splice_base::{Error, Result};
use ldpc_splice_simulate::Axis;

use super::{Curve, Sizes, labels, on_one_axis};
use crate::Style;

/// How many labels a refusal lists.
const LISTED: usize = 20;

/// Which curves are shown, and how. The default keeps them all as they are.
///
/// A curve is named by its code, or by its whole label among all the curves. In either, `*` stands
/// for any text. Where several entries name one curve, the last holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The curves to keep, in this order; all of them if empty.
    pub curves: Vec<String>,
    /// Names, each with the text to show for its curves.
    pub labels: Vec<(String, String)>,
    /// Names, each with the style that replaces that of its curves.
    pub styles: Vec<(String, Style)>,
    /// What the curves run over. By default it is the axis that they all have, and else Eb/N0.
    pub axis: Option<Axis>,
}

impl Selection {
    /// The chosen curves, on one axis. A name that fits no curve is refused, and so are curves that
    /// cannot share an axis.
    pub fn apply(&self, mut curves: Vec<Curve>) -> Result<Vec<Curve>> {
        let labels = labels(&curves);
        let codes: Vec<_> = curves.iter().map(|curve| printable(curve.code())).collect();
        let with_n: Vec<_> = curves.iter().zip(&labels).map(with_n).collect();
        let find = |name: &str| {
            let name = printable(name.trim());
            let fitting =
                |fits: &dyn Fn(usize) -> bool| (0..labels.len()).filter(|&at| fits(at)).collect();
            // A code may have a star in its name.
            let tries: [Vec<usize>; 3] = [
                fitting(&|at| name == codes[at] || name == labels[at]),
                fitting(&|at| fits_pattern(&name, &codes[at]) || fits_pattern(&name, &labels[at])),
                fitting(&|at| name == with_n[at] || fits_pattern(&name, &with_n[at])),
            ];
            let found = tries.into_iter().find(|found| !found.is_empty());
            found.ok_or_else(|| no_such_curve(&name, &labels))
        };
        for (name, label) in &self.labels {
            if label.trim().is_empty() {
                return Err(Error::usage(format_args!("the label for `{name}` is empty")));
            }
            find(name)?.into_iter().for_each(|at| curves[at].label = Some(label.clone()));
        }
        for (name, style) in &self.styles {
            find(name)?.into_iter().for_each(|at| curves[at].style = Some(*style));
        }
        if self.curves.is_empty() {
            return on_one_axis(&curves, self.axis);
        }
        let order = self.curves.iter().map(|name| find(name)).collect::<Result<Vec<_>>>()?;
        let mut left: Vec<_> = curves.into_iter().map(Some).collect();
        let chosen: Vec<_> = order.concat().into_iter().filter_map(|at| left[at].take()).collect();
        on_one_axis(&chosen, self.axis)
    }
}

/// The label with the columns of H, as in `A (572, 64), 128 sent`, by which scripts may name a curve.
fn with_n((curve, label): (&Curve, &String)) -> String {
    match curve.setup.sizes {
        Some(Sizes { n, sent, k }) if sent != n => {
            label.replacen(&format!("({sent}, {k})"), &format!("({n}, {k}), {sent} sent"), 1)
        }
        _ => label.clone(),
    }
}

fn no_such_curve(name: &str, labels: &[String]) -> Error {
    let listed: String = labels.iter().take(LISTED).map(|label| format!("\n  {label}")).collect();
    let more = match labels.len().saturating_sub(LISTED) {
        0 => String::new(),
        count => format!("\n  and {count} more"),
    };
    Error::usage(format_args!(
        "no curve is named `{name}`; give a code's name or one of these, with * for any text:\
         {listed}{more}"
    ))
}
