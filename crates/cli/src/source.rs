//! The SOURCE of a command: an experiment, or a matrix file that stands for one.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use ldpc_splice_matrix::{Format, MAX_NODES, Order, ReadOptions, decode_text};

use crate::document::MAX_BYTES;
use crate::experiment::{Experiment, read_bytes};
use crate::failure::{Failure, Result};

#[derive(Clone, Default, clap::Args)]
pub(crate) struct SourceArgs {
    /// An experiment (.toml) or a matrix file
    source: PathBuf,
    /// Take only this code of the experiment
    #[arg(long, value_name = "NAME")]
    code: Option<String>,
    /// The size of the circulants, for a matrix file that does not state it
    #[arg(long, value_name = "Z")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_NODES as u64))]
    lift: Option<usize>,
    /// The format of a matrix file, where its content leaves that open
    #[arg(long)]
    #[arg(value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// Whether a matrix file gives rows or columns first, where its content leaves that open
    #[arg(long)]
    #[arg(value_parser = PossibleValuesParser::new(Order::NAMES).try_map(|name| name.parse::<Order>()))]
    order: Option<Order>,
}

impl SourceArgs {
    /// The SOURCE as it was typed.
    pub(crate) fn path(&self) -> &Path {
        &self.source
    }

    fn matrix_flags(&self) -> impl Iterator<Item = String> {
        let lift = self.lift.map(|lift| format!("--lift={lift}"));
        let format = self.format.map(|format| format!("--format={format}"));
        let order = self.order.map(|order| format!("--order={order}"));
        [lift, format, order].into_iter().flatten()
    }

    /// Reads the source and builds its codes. Notes on how it was read go to standard error.
    pub(crate) fn load(&self) -> Result<Experiment> {
        let (path, only) = (self.path(), self.code.as_deref());
        let bytes = read_bytes(path)
            .map_err(|error| Failure::in_file(path, None, format_args!("cannot read: {error}")))?;
        if !is_experiment(path, &bytes) {
            let mut options = ReadOptions::default();
            (options.lift, options.format, options.order) = (self.lift, self.format, self.order);
            return Experiment::of_matrix_file(path, &bytes, &options, only);
        }
        if let Some(flag) = self.matrix_flags().next() {
            let cause = format!(
                "`{flag}` is for a matrix file, but this is an experiment; \
                 give it as a key of the code instead"
            );
            return Err(Failure::in_file(path, None, cause));
        }
        Experiment::read(path, &bytes, only)
    }
}

/// Loads a source for which no flags are given.
pub(crate) fn load(path: &Path) -> Result<Experiment> {
    SourceArgs { source: path.to_owned(), ..SourceArgs::default() }.load()
}

/// Content counts beside the name, since editors save `fig1.toml.txt` and a pipe has no extension.
fn is_experiment(path: &Path, bytes: &[u8]) -> bool {
    let is_telling = |line: &str| {
        let line = line.split('#').next().unwrap_or_default().replace([' ', '\t'], "");
        ["[[code]]", "[channel]"].contains(&line.as_str()) || line.contains("family=\"")
    };
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || bytes.len() <= MAX_BYTES
            && decode_text(bytes).is_ok_and(|text| text.lines().any(is_telling))
}
