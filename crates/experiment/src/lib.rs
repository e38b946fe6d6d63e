//! Experiments on LDPC codes: from a TOML file, a matrix file or a code's name to counts, a CSV and
//! a picture.
//!
//! A [`Source`] is loaded into an [`Experiment`], whose fields are the keys of its file. Everything
//! that the `ldpc-splice` command does is a method of one of the two. Long work reports to an
//! [`Observer`](ldpc_splice_base::Observer), which can cancel it.
//!
//! This runs the five codes of the paper's Fig. 1, on few frames, and draws them:
//!
//! ```
//! use ldpc_splice_experiment::{RunOptions, Source};
//! use ldpc_splice_matrix::Silent;
//!
//! # let folder = tempfile::tempdir()?;
//! # let picture = folder.path().join("fig1.svg");
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
//! let mut experiment = Source::new("configs/fig1.toml").load(&Silent)?;
//! experiment.stop.max_frames = 20;
//!
//! let results = experiment.run(&RunOptions::default(), &Silent)?;
//! assert_eq!((results.rows[0].code.as_str(), results.rows[0].k), ("GCD", 1044));
//! results.figure.save(&picture, &Silent)?;
//! # assert!(std::fs::read_to_string(picture)?.contains("PS-H (2048, 1046)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With [`RunOptions::out`], a run also stores its counts, so that the next one goes on from them.
//! With [`Estimator::Deep`] in its options, it estimates error rates too low to count.

mod compat;
mod document;
mod experiment;
mod export;
mod floors;
mod inspect;
mod overridable;
mod overrides;
mod remarks;
mod replay;
mod search;
mod source;
mod stream;
mod sweep;

#[allow(deprecated)]
pub use compat::{DecoderOverrides, DeepResults, LinkOverrides};
pub use experiment::{Entry, Experiment, PlotOptions, Points, STANDARDS, Standard};
pub use floors::floors_of_curves;
pub use inspect::{Analyses, Inspection};
pub use ldpc_splice_base::{Error, Result};
pub use ldpc_splice_deep::Effort;
pub use overridable::keys;
pub use overrides::Overrides;
pub use replay::{Replay, ReplayOptions};
pub use search::{Found, SearchOptions, search, search_values};
pub use source::Source;
pub use stream::{StreamFormat, StreamOptions, doubt_llrs};
pub use sweep::{Estimator, Results, RunOptions};
