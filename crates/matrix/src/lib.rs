//! Parity-check matrices as arrays of circulants.

mod code;
mod encoder;
mod girth;
mod graph;
mod matrix;
mod structure;
mod text;

pub use code::{Code, CodeError};
pub use encoder::{Encoder, MAX_DENSE_CHECKS};
pub use graph::TannerGraph;
pub use matrix::{Circulant, MAX_EDGES, MAX_NODES, Matrix, MatrixError};
pub use text::{TextError, decode_text};
