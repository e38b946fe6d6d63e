//! Parity-check matrices as arrays of circulants.

mod graph;
mod matrix;

pub use graph::TannerGraph;
pub use matrix::{Circulant, MAX_EDGES, MAX_NODES, Matrix, MatrixError};
