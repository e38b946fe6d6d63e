//! `inspect`: a code's facts, and the analysis that explains its curve.

use std::path::PathBuf;

use ldpc_splice_analyze::Budget;
use ldpc_splice_experiment::Analyses;

use crate::args::{SourceArgs, Threads, flags};
use crate::terminal::Terminal;
use crate::{Result, output};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("budgeted").multiple(true))]
#[command(group = clap::ArgGroup::new("seeded").multiple(true))]
#[command(args = flags(&["decoder"]))]
pub(crate) struct Args {
    /// An experiment (.toml), a matrix file, or a named code such as nr:k=1024,sent=2048
    source: PathBuf,
    #[command(flatten)]
    reading: SourceArgs,
    /// Count the cycles of each length from the girth up to LENGTH, exactly
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, group = "budgeted")]
    cycles: Option<usize>,
    /// Search for low-weight codewords, which bound the minimum distance from above
    #[arg(long, groups = ["budgeted", "seeded"])]
    distance: bool,
    /// Search for the trapping sets that harm the code's decoder most
    #[arg(long, groups = ["budgeted", "seeded"])]
    trapping_sets: bool,
    /// Find the sum-product thresholds and the Shannon limits on AWGN, the BEC and the BSC
    #[arg(long, group = "budgeted")]
    threshold: bool,
    /// The seed of --distance and --trapping-sets
    #[arg(long, value_name = "S", default_value_t = 1, requires = "seeded")]
    seed: u64,
    /// Scale the work that --cycles, --distance, --trapping-sets and --threshold may do; 1 is some
    /// CPU seconds for each code, and minutes for the threshold of a long coupled chain
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse_budget)]
    #[arg(requires = "budgeted", allow_negative_numbers = true)]
    budget: Budget,
    /// Draw H, with the blocks of a splice in colours
    #[arg(long, value_name = "FILE.png")]
    picture: Option<PathBuf>,
    /// Print a JSON list with one object for each code
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    let experiment = args.reading.source([args.source]).load(terminal)?;
    // First, so that a place that cannot be written is refused before any long search.
    if let Some(path) = &args.picture {
        experiment.draw_matrix(path)?;
    }
    let mut wanted = Analyses::default();
    (wanted.cycles, wanted.distance, wanted.threshold) =
        (args.cycles, args.distance, args.threshold);
    (wanted.seed, wanted.budget, wanted.threads) = (args.seed, args.budget, args.threads.count());
    wanted.trapping_sets = args.trapping_sets;
    experiment.check_analyses(&wanted)?;
    let mut objects = Vec::new();
    for (index, entry) in experiment.codes.iter().enumerate() {
        let inspection = entry.inspect(&wanted, terminal)?;
        if args.json {
            objects.push(inspection.to_json(terminal));
        } else {
            output::print(&format!("{}{inspection}", if index == 0 { "" } else { "\n" }))?;
        }
    }
    if args.json {
        output::print(&format!("{:#}\n", serde_json::Value::Array(objects)))?;
    }
    Ok(())
}

fn parse_budget(text: &str) -> std::result::Result<Budget, &'static str> {
    text.parse().ok().and_then(Budget::times).ok_or("expected a positive number, such as 0.1 or 10")
}

fn parse_length(text: &str) -> std::result::Result<usize, &'static str> {
    let length = text.parse().ok().filter(|&length: &usize| length >= 4);
    length.ok_or("expected a whole number of 4 or more, since no cycle is shorter")
}
