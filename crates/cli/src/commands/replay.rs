//! `replay`: the failed frames of one point, as the trapping sets that the decoder ended on.

use std::path::PathBuf;

use ldpc_splice_base::text::parse_count;
use ldpc_splice_experiment::ReplayOptions;
use ldpc_splice_simulate::{Axis, Point};

use crate::args::{SourceArgs, Threads, flags, parse_positive};
use crate::terminal::Terminal;
use crate::{Error, Result, output};

#[derive(clap::Args)]
#[command(after_help = "The frames are those that `run` simulates with the same seed.\n\n\
    Example:  ldpc-splice replay fig1.toml --code GCD --ebn0 3")]
#[command(group = clap::ArgGroup::new("point").required(true))]
#[command(args = flags(&["channel", "decoder"]))]
pub(crate) struct Args {
    /// An experiment (.toml), a matrix file, or a named code such as nr:k=1024,sent=2048
    source: PathBuf,
    #[command(flatten)]
    reading: SourceArgs,
    /// The point, as Eb/N0 in dB
    #[arg(long, value_name = "DB", group = "point", allow_hyphen_values = true)]
    #[arg(value_parser = on(Axis::EbN0))]
    ebn0: Option<Point>,
    /// The point, as Es/N0 in dB
    #[arg(long, value_name = "DB", group = "point", allow_hyphen_values = true)]
    #[arg(value_parser = on(Axis::EsN0))]
    esn0: Option<Point>,
    /// The point of the BSC or the BEC
    #[arg(long, value_name = "P", group = "point", allow_hyphen_values = true)]
    #[arg(value_parser = on(Axis::P))]
    p: Option<Point>,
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

fn on(axis: Axis) -> impl Fn(&str) -> std::result::Result<Point, String> + Clone + Send + Sync {
    move |text| {
        let example = if axis.is_decibels() { 2.5 } else { 0.05 };
        let value =
            text.trim().parse().map_err(|_| format!("expected one number, such as {example}"))?;
        Point::new(axis, value).map_err(|error| error.to_string())
    }
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    let point =
        args.ebn0.or(args.esn0).or(args.p).ok_or_else(|| Error::usage("no point is given"))?;
    let mut experiment = args.reading.source([args.source]).load(terminal)?;
    experiment.seed = args.seed.unwrap_or(experiment.seed);
    experiment.stop.max_frames = args.max_frames.unwrap_or(experiment.stop.max_frames);
    let mut options = ReplayOptions::default();
    (options.frame, options.frame_errors) = (args.frame, args.frame_errors);
    options.threads = args.threads.count();
    let replay = experiment.replay(point, &options, terminal)?;
    output::print(&if args.json { format!("{}\n", replay.to_json()) } else { replay.to_string() })
}
