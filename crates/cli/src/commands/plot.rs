//! `plot`: result files as a figure.

use std::path::{Path, PathBuf};

use crate::experiment::Entry;
use crate::failure::{Failure, Result};
use crate::plot::{Figure, Floor, floors, same_code};
use crate::results::{Curve, Measure, labels, read_curves};
use crate::{output, source};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Result files, as `run` wrote them or as a spreadsheet saved them
    #[arg(value_name = "CSV", required = true)]
    results: Vec<PathBuf>,
    /// The picture to write, a .png or an .svg
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// A title above the panels
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Draw one panel, as wide as a journal's column
    #[arg(long, value_name = "RATE", ignore_case = true)]
    only: Option<Measure>,
    /// Show the BPSK Shannon limit at each code's rate
    #[arg(long)]
    shannon: bool,
    /// Show the bit error rate of uncoded BPSK
    #[arg(long)]
    uncoded: bool,
    /// Show the floors that light codewords imply, for the codes of this experiment or matrix file
    ///
    /// The search is that of `inspect --distance`, and takes a few seconds for each code. Repeat
    /// the flag for the sources of several runs.
    #[arg(long, value_name = "SOURCE")]
    floors: Vec<PathBuf>,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let extension = args.output.extension().unwrap_or_default().to_ascii_lowercase();
    let is_png = extension == "png";
    if !is_png && extension != "svg" {
        return Err(Failure::in_file(&args.output, None, "the name must end in .png or .svg"));
    }
    if args.uncoded && args.only == Some(Measure::Fer) {
        let cause = "--uncoded draws a bit error rate, so it does not go with --only fer";
        return Err(Failure::Input(cause.to_owned()));
    }
    let curves = read_curves(&args.results)?;
    let figure = Figure {
        title: args.title.unwrap_or_default(),
        floors: search_floors(&args.floors, &curves, &args.output)?,
        curves,
        only: args.only,
        shannon: args.shannon,
        uncoded: args.uncoded,
    };
    if is_png && let Some(character) = figure.beyond_the_font() {
        output::note(format_args!("note: a PNG cannot show `{character}` properly; an SVG can"));
    }
    output::replace_file(&args.output, &if is_png { figure.png() } else { figure.svg() }?)
}

/// The floors of those codes that have a curve. Every source is checked before the first search.
fn search_floors(sources: &[PathBuf], curves: &[Curve], picture: &Path) -> Result<Vec<Floor>> {
    let is_of = |curve: &Curve, entry: &Entry| curve.is_of(&entry.name, &entry.code);
    let mut experiments = Vec::new();
    for path in sources {
        let mut experiment = source::load(path)?;
        experiment.protect_inputs(picture)?;
        let first = &experiment.codes[0];
        let cause = format!(
            "none of its codes has the name, n, sent and k of a curve; its first is `{}` ({}, {})",
            first.name,
            first.code.n(),
            first.code.k()
        );
        experiment.codes.retain(|entry| curves.iter().any(|curve| is_of(curve, entry)));
        if experiment.codes.is_empty() {
            return Err(Failure::in_file(path, None, cause));
        }
        experiments.push(experiment);
    }
    for (curve, label) in curves.iter().zip(labels(curves)).filter(|_| !sources.is_empty()) {
        let entries = experiments.iter().flat_map(|experiment| &experiment.codes);
        let codes: Vec<_> = entries.filter(|entry| is_of(curve, entry)).map(|e| &e.code).collect();
        if codes.is_empty() {
            output::note(format_args!("note: no floor for {label}: no source has this code"));
        } else if codes.iter().any(|code| !same_code(code, codes[0])) {
            return Err(Failure::Input(format!(
                "the sources of --floors have different codes that fit {label}; rename one"
            )));
        }
    }
    if !experiments.is_empty() {
        output::note("searching for light codewords, a few seconds for each code");
    }
    Ok(experiments.iter().flat_map(floors).collect())
}
