//! What the other `ldpc-splice` crates share, and what knows nothing of codes.
//!
//! Long work reports to an [`Observer`], which can also cancel it:
//!
//! ```
//! use ldpc_splice_base::{Cancelled, Observer, Stage};
//!
//! struct Impatient;
//!
//! impl Observer for Impatient {
//!     fn is_cancelled(&self) -> bool {
//!         true
//!     }
//! }
//!
//! let stage = Stage::begin(&Impatient, "counting");
//! assert_eq!(stage.advance(1, 10), Err(Cancelled));
//! ```

pub mod bits;
mod disk;
mod encoding;
mod error;
pub mod files;
pub mod keys;
pub mod log;
mod named;
mod observer;
pub mod random;
pub mod text;

pub use encoding::{TextError, decode_text};
pub use error::{Error, Result};
pub use named::Named;
pub use observer::{Cancelled, Level, Observer, Silent, Stage};
