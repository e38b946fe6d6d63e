//! The `--threads` flag.

use std::num::NonZeroUsize;

use ldpc_splice_simulate::{Error, Runner};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::Result;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Threads {
    /// The threads to use; no result depends on them [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

impl Threads {
    pub(crate) fn pool(self) -> Result<ThreadPool> {
        let builder = ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        Ok(builder.build().map_err(|error| Error::Threads(error.to_string()))?)
    }

    pub(crate) fn runner(self) -> Result<Runner> {
        Ok(Runner::new(self.threads.and_then(|threads| NonZeroUsize::new(threads.into())))?)
    }
}
