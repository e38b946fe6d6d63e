//! The result files of `plot` and `compare`, and the choice among their curves.

use std::path::PathBuf;

use ldpc_splice_report::Selection;
use ldpc_splice_simulate::Axis;

use super::word;

#[derive(clap::Args)]
pub(crate) struct CurveArgs {
    /// Result files: our CSV, the output of AFF3CT, Sionna or ldpc-toolbox, or a table of FER or BER
    #[arg(value_name = "CSV", required = true)]
    pub(crate) results: Vec<PathBuf>,
    /// Keep only these curves, in this order; repeat it for several
    ///
    /// NAME is a code's name or a curve's whole label, and * stands for any text.
    #[arg(long, alias = "code", value_name = "NAME", allow_hyphen_values = true)]
    curve: Vec<String>,
    /// Label the curve NAME with this text, in place of its code's name and sizes
    #[arg(long, num_args = 2, value_names = ["NAME", "TEXT"])]
    rename: Vec<String>,
    /// What the curves run over [default: the axis on which their points were given]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = word::<Axis>())]
    x: Option<Axis>,
}

impl CurveArgs {
    pub(crate) fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        (selection.curves, selection.axis) = (self.curve.clone(), self.x);
        selection.labels = self.rename.as_chunks::<2>().0.iter().cloned().map(Into::into).collect();
        selection
    }
}
