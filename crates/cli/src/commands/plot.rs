//! `plot`: result files as a figure.

use std::path::PathBuf;

use ldpc_splice_experiment::{Source, floors_of_curves};
use ldpc_splice_report::{Figure, Measure, read_curves};

use crate::Result;
use crate::args::{CurveArgs, Threads, word};
use crate::terminal::Terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    curves: CurveArgs,
    /// The picture to write, a .png, an .svg or a .pdf
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Take the title, the plot table and the codes' styles from this experiment
    #[arg(long, value_name = "SOURCE")]
    like: Option<PathBuf>,
    /// A title above the panels
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Draw one panel, as wide as a journal's column
    #[arg(long, value_name = "RATE", ignore_case = true, value_parser = word::<Measure>())]
    only: Option<Measure>,
    /// Draw the curve NAME in this style: a number, or words such as "red square dashed"
    #[arg(long, num_args = 2, value_names = ["NAME", "STYLE"])]
    style: Vec<String>,
    /// The ends of the x axis, such as 1.5:3
    #[arg(long, value_name = "FROM:TO", allow_hyphen_values = true, value_parser = range)]
    x_range: Option<(f64, f64)>,
    /// The ends of the BER axis, such as 1e-8:0.1
    #[arg(long, value_name = "FROM:TO", value_parser = range)]
    ber_range: Option<(f64, f64)>,
    /// The ends of the FER axis, such as 1e-6:1
    #[arg(long, value_name = "FROM:TO", value_parser = range)]
    fer_range: Option<(f64, f64)>,
    /// Leave out the bars of the intervals
    #[arg(long)]
    no_bars: bool,
    /// Show the Shannon limit of each curve's channel and modulation, at its code's rate
    #[arg(long)]
    shannon: bool,
    /// Show the bit error rate of each channel and modulation without a code
    #[arg(long)]
    uncoded: bool,
    /// Show the floors that low-weight codewords imply, for the codes of this experiment or matrix file
    ///
    /// The search is that of `inspect --distance`, and takes a few seconds for each code. Repeat
    /// the flag for the sources of several runs.
    #[arg(long, value_name = "SOURCE")]
    floors: Vec<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

fn range(text: &str) -> std::result::Result<(f64, f64), &'static str> {
    let ends = text.split_once(':').map(|(from, to)| (from.trim().parse(), to.trim().parse()));
    let Some((Ok(from), Ok(to))) = ends else { return Err("expected two numbers, as FROM:TO") };
    Ok((from, to))
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    let mut selection = args.curves.selection();
    for [name, style] in args.style.as_chunks().0 {
        selection.styles.push((name.clone(), style.parse()?));
    }
    let load = |path: &PathBuf| {
        let experiment = Source::new(path).load(terminal)?;
        experiment.protect_inputs(&args.output).map(|()| experiment)
    };
    let curves = read_curves(&args.curves.results, terminal)?;
    let model = args.like.as_ref().map(load).transpose()?;
    let mut figure = match &model {
        Some(experiment) => experiment.figure(curves),
        None => Figure::new("", curves),
    };
    figure.curves = selection.apply(figure.curves)?;
    figure.title = args.title.unwrap_or(figure.title);
    (figure.only, figure.shannon) = (args.only, args.shannon || figure.shannon);
    figure.uncoded = args.uncoded || figure.uncoded && args.only != Some(Measure::Fer);
    (figure.x_range, figure.no_bars) = (args.x_range, args.no_bars);
    (figure.ber_range, figure.fer_range) = (args.ber_range, args.fer_range);
    figure.check(&args.output)?;
    let mut experiments = args.floors.iter().map(load).collect::<Result<Vec<_>>>()?;
    experiments.extend(model.filter(|experiment| experiment.plot.floors));
    figure.floors = floors_of_curves(&experiments, &figure.curves, args.threads.count(), terminal)?;
    figure.save(&args.output, terminal)
}
