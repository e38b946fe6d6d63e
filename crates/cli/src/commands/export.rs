//! `export`: one code's H as a matrix file.

use std::path::{Path, PathBuf};

use ldpc_splice_matrix::Format;

use crate::failure::{Failure, Result};
use crate::output;
use crate::source::SourceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The file to write; its extension, .alist, .qc or .mtx, chooses the format
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let format = format_of(&args.output)?;
    let experiment = args.source.load()?;
    experiment.protect_inputs(&args.output)?;
    let code = &experiment.only_code()?.code;
    let file = ldpc_splice_matrix::write(code.matrix(), code.punctured(), format)
        .map_err(|error| Failure::in_file(&args.output, None, error))?;
    output::replace_file(&args.output, file.text.as_bytes())?;
    let shortening = "the file does not say which bits are shortened";
    let shortening = (!code.shortened().is_empty()).then_some(shortening);
    for note in file.notes.iter().map(String::as_str).chain(shortening) {
        output::note(format_args!("note: {}: {note}", args.output.display()));
    }
    Ok(())
}

fn format_of(path: &Path) -> Result<Format> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("alist") => Ok(Format::Alist),
        Some("qc") => Ok(Format::Qc),
        Some("mtx") => Ok(Format::MatrixMarket),
        _ => Err(Failure::in_file(path, None, "the name must end in .alist, .qc or .mtx")),
    }
}
