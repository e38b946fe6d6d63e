//! `search`: looks for a better splice, and writes the winner as an experiment.

mod best;
mod file;
mod progress;
mod report;

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::document::Document;
use crate::experiment::read_bytes;
use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::output;
use crate::threads::Threads;
use file::SearchFile;
use progress::Progress;

#[derive(clap::Args)]
#[command(
    after_help = "The winner is measured on a fresh seed, and written to DIR/STEM-best.toml \
    as an experiment that `run` takes. Ctrl-C writes the best so far.\n\n\
    Example:\n  ldpc-splice example search-quick > quick.toml\n  ldpc-splice search quick.toml"
)]
pub(crate) struct Args {
    /// A search file (.toml): the demands, what may vary, and the budget
    file: PathBuf,
    /// The folder for the winner's experiment
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let path = &args.file;
    let bytes = read_bytes(path)
        .map_err(|error| Failure::in_file(path, None, format_args!("cannot read: {error}")))?;
    // A demand can fail at the very end, and its message needs its line.
    Document::new(path, &bytes)?
        .with_homes(file::home_of)
        .read(file::KEYS, |root| search(&args, &SearchFile::read(root)?))
}

fn search(args: &Args, file: &SearchFile) -> Result<()> {
    let target = prepare_target(args, &file.inputs)?;
    let (pool, interrupt) = (args.threads.pool()?, Interrupt::catch()?);
    let (search, mut progress) = (&file.search, Progress::new());
    let outcome = pool.install(move || {
        search.run(|event| {
            progress.show(event);
            if interrupt.has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    });
    let outcome = outcome.map_err(|error| file.locate(error))?;

    let experiment = best::experiment(file, &outcome)?;
    if let Err(failure) = output::replace_file(&target, experiment.as_bytes()) {
        output::note("the winner's experiment follows on standard output, so that it is not lost");
        return output::print(&experiment).and(Err(failure));
    }
    output::print(&report::report(search, &outcome))?;
    output::note(format_args!("wrote {}", target.display()));
    if outcome.is_stopped { Err(Failure::Interrupted) } else { Ok(()) }
}

/// `DIR/STEM-best.toml`, once it is known that it can be written.
fn prepare_target(args: &Args, inputs: &[PathBuf]) -> Result<PathBuf> {
    let mut name = args.file.file_stem().unwrap_or_default().to_owned();
    name.push("-best.toml");
    let target = args.out.join(name);
    if output::would_replace(&target, inputs.iter().chain([&args.file])) {
        let cause = "this file is an input of the search; choose another folder with `--out`";
        return Err(Failure::in_file(&target, None, cause));
    }
    output::prepare_folder(&args.out)?;
    match std::fs::metadata(&target) {
        Ok(found) if found.is_dir() => Err(Failure::in_file(&target, None, "this is a folder")),
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
            Err(output::cannot_write(&target, &error))
        }
        _ => Ok(target),
    }
}
