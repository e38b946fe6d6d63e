//! `replay`: the failed frames of one point, as the trapping sets that the decoder ended on.

use std::ops::Range;

use ldpc_splice_matrix::TannerGraph;
use ldpc_splice_simulate::{EbN0, FailedFrame, Simulation, Task};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::document::parse_count;
use crate::failure::Result;
use crate::output;
use crate::source::SourceArgs;
use crate::sweep::parse_positive;
use crate::threads::Threads;

/// The wrong bits are listed for people only up to this many.
const LISTED: usize = 40;

#[derive(clap::Args)]
#[command(after_help = "The frames are those that `run` simulates with the same seed.\n\n\
    Example:  ldpc-splice replay fig1.toml --code GCD --ebn0 3")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The point, in dB
    #[arg(long, value_name = "DB", value_parser = parse_point, allow_hyphen_values = true)]
    ebn0: EbN0,
    /// Replay this frame alone, counted from 0; with --json, also give its channel LLRs
    #[arg(long, value_name = "F", value_parser = parse_count)]
    #[arg(conflicts_with_all = ["frame_errors", "max_frames"])]
    frame: Option<u64>,
    /// Show the first N frames that fail
    #[arg(long, value_name = "N", value_parser = parse_positive, default_value = "10")]
    frame_errors: u64,
    /// Look at no more frames than this [default: the experiment's, or 1e7]
    #[arg(long, value_name = "N", value_parser = parse_positive)]
    max_frames: Option<u64>,
    /// The seed of the noise [default: the experiment's, or 1]
    #[arg(long, value_name = "S", value_parser = parse_count)]
    seed: Option<u64>,
    #[command(flatten)]
    threads: Threads,
    /// Print a JSON list with one object for each failed frame
    #[arg(long)]
    json: bool,
}

fn parse_point(text: &str) -> std::result::Result<EbN0, String> {
    let db = text.trim().parse().map_err(|_| "expected one number, such as 2.5".to_owned())?;
    EbN0::from_db(db).map_err(|error| error.to_string())
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let experiment = args.source.load()?;
    let entry = experiment.only_code()?;
    let simulation = Simulation::new(&entry.code, &experiment.channel, &entry.decoder)?;
    let task = simulation.task(args.seed.unwrap_or(experiment.seed), args.ebn0);
    let frames = match args.frame {
        Some(frame) => frame..frame.saturating_add(1),
        None => 0..args.max_frames.unwrap_or(experiment.stop.max_frames),
    };
    let most = usize::try_from(args.frame_errors).unwrap_or(usize::MAX);
    let failed = args.threads.pool()?.install(|| first_failures(&task, frames.clone(), most));
    if failed.is_empty() {
        output::note(format_args!("no frame from {} to {} fails", frames.start, frames.end - 1));
    }
    let graph = TannerGraph::new(entry.code.matrix());
    if !args.json {
        return output::print(&failed.iter().map(|frame| line(frame, &graph)).collect::<String>());
    }
    let object = |failed: &FailedFrame| {
        let mut object = json!({
            "frame": failed.frame,
            "iterations": failed.iterations,
            "wrong_bits": failed.wrong_bits,
            "unsatisfied_checks": unsatisfied(failed, &graph),
        });
        if args.frame.is_some() {
            object["llrs"] = json!(task.llrs(failed.frame));
        }
        object
    };
    output::print(&format!("{}\n", failed.iter().map(object).collect::<Value>()))
}

/// Each round gives every thread a stretch of frames, twice as long as in the round before.
fn first_failures(task: &Task, frames: Range<u64>, most: usize) -> Vec<FailedFrame> {
    let (mut failed, mut start, mut stretch) = (Vec::new(), frames.start, 16);
    let threads = rayon::current_num_threads() as u64;
    while failed.len() < most && start < frames.end {
        let bound = |part: u64| start.saturating_add(part * stretch).min(frames.end);
        let parts = (0..threads).into_par_iter();
        failed.par_extend(parts.flat_map_iter(|part| task.replay(bound(part)..bound(part + 1))));
        (start, stretch) = (bound(threads), (stretch * 2).min(1 << 13));
    }
    failed.truncate(most);
    failed
}

fn unsatisfied(failed: &FailedFrame, graph: &TannerGraph) -> Vec<u32> {
    let mut checks: Vec<u32> =
        failed.wrong_bits.iter().flat_map(|&bit| graph.checks_of(bit)).copied().collect();
    checks.sort_unstable();
    checks.chunk_by(u32::eq).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
}

fn line(failed: &FailedFrame, graph: &TannerGraph) -> String {
    let FailedFrame { frame, iterations, wrong_bits, .. } = failed;
    let kind = match unsatisfied(failed, graph).len() {
        0 => "a codeword".to_owned(),
        1 => "1 unsatisfied check".to_owned(),
        checks => format!("{checks} unsatisfied checks"),
    };
    let count = wrong_bits.len();
    let listed = if count <= LISTED { format!(": {wrong_bits:?}") } else { String::new() };
    let bits = if count == 1 { "bit" } else { "bits" };
    format!("frame {frame}, after {iterations} iterations: {count} wrong {bits}, {kind}{listed}\n")
}
