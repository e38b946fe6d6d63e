//! What `encode` and `decode` share: a code, and a file or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ldpc_splice_experiment::{Source, StreamOptions};

use super::{SourceArgs, Threads, flags};
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(args = flags(&["modulation", "ring_ratio", "interleaver"]))]
pub(crate) struct StreamArgs {
    /// An experiment (.toml), a matrix file, or a named code such as nr:k=1024,sent=2048
    source: PathBuf,
    /// The frames, as text with one on each line, or in a .npy, .npz or .mat file; - is standard
    /// input
    file: PathBuf,
    /// The array that holds the frames, where several in a .mat or .npz file could
    #[arg(long, value_name = "NAME")]
    frames_variable: Option<String>,
    #[command(flatten)]
    reading: SourceArgs,
    #[command(flatten)]
    threads: Threads,
}

impl StreamArgs {
    pub(crate) fn source(&self) -> Source {
        self.reading.source([self.source.clone()])
    }

    pub(crate) fn open(&self) -> Result<(Box<dyn Read + Send>, StreamOptions)> {
        let mut options = StreamOptions::default();
        options.threads = self.threads.count();
        options.variable = self.frames_variable.clone();
        if self.file == Path::new("-") {
            options.name = "standard input".into();
            return Ok((Box::new(io::stdin()), options));
        }
        let file = File::open(&self.file).map_err(|error| Error::cannot_read(&self.file, error))?;
        options.name = self.file.clone();
        Ok((Box::new(file), options))
    }
}
