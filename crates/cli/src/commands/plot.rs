//! `plot`: result files as a figure.

use std::path::PathBuf;

use crate::failure::{Failure, Result};
use crate::output;
use crate::plot::Figure;
use crate::results::{Measure, read_curves};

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
    let figure = Figure {
        title: args.title.unwrap_or_default(),
        curves: read_curves(&args.results)?,
        only: args.only,
        shannon: args.shannon,
        uncoded: args.uncoded,
        floors: Vec::new(),
    };
    if is_png && let Some(character) = figure.beyond_the_font() {
        output::note(format_args!("note: a PNG cannot show `{character}` properly; an SVG can"));
    }
    output::replace_file(&args.output, &if is_png { figure.png() } else { figure.svg() }?)
}
