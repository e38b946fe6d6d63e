//! The flags on how a SOURCE is read.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use ldpc_splice_experiment::Source;
use ldpc_splice_matrix::{Format, MAX_NODES, Order};

use super::keys::KeyArgs;
use super::word;

#[derive(clap::Args)]
pub(crate) struct SourceArgs {
    /// Take only this code of the experiment; repeat it for several, and * stands for any text
    #[arg(long, value_name = "NAME")]
    code: Vec<String>,
    /// The size of the circulants, for a matrix file that does not state it
    #[arg(long, value_name = "Z", value_parser = lift())]
    lift: Option<usize>,
    /// The format of a matrix file, where its content leaves that open
    #[arg(long, value_parser = word::<Format>())]
    format: Option<Format>,
    /// Whether a matrix file gives rows or columns first, where its content leaves that open
    #[arg(long, value_parser = word::<Order>())]
    order: Option<Order>,
    /// The value with which a matrix file marks a zero block, or pads its lists, beside -1
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    empty: Option<i64>,
    /// The shift with which a matrix file writes the identity, 0 or 1 [default: 0]
    #[arg(long, value_name = "SHIFT", value_parser = RangedU64ValueParser::<usize>::new().range(0..=1))]
    shifts_from: Option<usize>,
    /// Scale the shifts of a matrix file from this lift to --lift, as IEEE 802.16e does from 96
    #[arg(long, value_name = "LIFT", value_parser = lift())]
    scale_from: Option<usize>,
    /// The array to read, where a .mat or .npz file or a script holds several
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    #[command(flatten)]
    pub(super) keys: KeyArgs,
}

fn lift() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MAX_NODES as u64)
}

impl SourceArgs {
    pub(crate) fn source(&self, paths: impl Into<Vec<PathBuf>>) -> Source {
        let mut source = Source::default();
        (source.paths, source.codes) = (paths.into(), self.code.clone());
        source.overrides = self.keys.0.clone();
        let matrix = &mut source.matrix;
        (matrix.lift, matrix.format, matrix.order) = (self.lift, self.format, self.order);
        (matrix.empty, matrix.shifts_from) = (self.empty, self.shifts_from);
        matrix.scale_from = self.scale_from;
        source.variable = self.variable.clone();
        source
    }
}
