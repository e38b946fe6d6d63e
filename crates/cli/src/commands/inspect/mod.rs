//! `inspect`: a code's facts, and the analysis that explains its curve.

mod json;
mod report;
mod text;

use std::path::{Path, PathBuf};

use ldpc_splice_analyze::Budget;

use crate::experiment::Experiment;
use crate::failure::{Failure, Result};
use crate::source::SourceArgs;
use crate::threads::Threads;
use crate::{output, plot};
use report::{Analyses, Report};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    analyses: Analyses,
    /// Draw H, with the blocks of a splice in colours
    #[arg(long, value_name = "FILE.png")]
    picture: Option<PathBuf>,
    /// Print a JSON list with one object for each code
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let is_png = |path: &&PathBuf| path.extension().is_some_and(|e| e.eq_ignore_ascii_case("png"));
    if let Some(path) = args.picture.as_ref().filter(|path| !is_png(path)) {
        return Err(Failure::in_file(path, None, "the name must end in .png"));
    }
    let experiment = args.source.load()?;
    // First, so that a place that cannot be written is refused before any long search.
    if let Some(path) = &args.picture {
        draw(&experiment, path)?;
    }
    let pool = args.threads.pool()?;
    let mut objects = Vec::new();
    for (index, entry) in experiment.codes.iter().enumerate() {
        let report = pool.install(|| Report::new(entry, &args.analyses))?;
        if args.json {
            if let Some(note) = text::left_out(&report) {
                output::note(format_args!("note: {}: {note}", report.name));
            }
            objects.push(json::object(&report));
        } else {
            let gap = if index == 0 { "" } else { "\n" };
            output::print(&format!("{gap}{}", text::describe(&report)))?;
        }
    }
    if args.json {
        output::print(&format!("{:#}\n", serde_json::Value::Array(objects)))?;
    }
    Ok(())
}

fn draw(experiment: &Experiment, path: &Path) -> Result<()> {
    let entry = experiment.only_code()?;
    experiment.protect_inputs(path)?;
    output::replace_file(path, &plot::matrix_png(&entry.name, &entry.code)?)
}

fn parse_budget(text: &str) -> std::result::Result<Budget, &'static str> {
    text.parse().ok().and_then(Budget::times).ok_or("expected a positive number, such as 0.1 or 10")
}

fn parse_length(text: &str) -> std::result::Result<usize, &'static str> {
    let length = text.parse().ok().filter(|&length: &usize| length >= 4);
    length.ok_or("expected a whole number of 4 or more, since no cycle is shorter")
}
