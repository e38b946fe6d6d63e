//! Constructions of LDPC codes: partition and Latin-style splicing (Zhang, Hu, He,
//! arXiv:1801.08811), the base codes that it starts from, the other ways to lengthen a code, and
//! the codes of the [`standards`].
//!
//! Each construction is a function from its parameters to a
//! [`Matrix`](ldpc_splice_matrix::Matrix). E is the matrix of shifts, P is the lift, and indices
//! start at 0. A seed gives the same code on every platform.
//!
//! ```
//! use ldpc_splice_construct::{LatinSquare, Partition, gcd, splice};
//!
//! let base = gcd(4, 8, 64)?;
//! let code = splice(&base, &Partition::triangle(4, 8), &LatinSquare::cyclic(4)?)?;
//! assert_eq!((code.n(), code.edges()), (2048, 4 * 2048));
//! # Ok::<(), ldpc_splice_construct::Error>(())
//! ```

mod accumulator;
mod column_split;
mod compat;
mod crt;
mod error;
mod exponents;
mod gcd;
mod grid;
mod latin;
mod masked;
mod modular;
mod multiplication_table;
mod partition;
mod protograph;
mod qc_peg;
mod quadratic_congruence;
mod random;
mod row_product;
mod sidon;
mod splice;
pub mod standards;
mod tanner;

pub use accumulator::accumulator;
pub use column_split::column_split;
pub use compat::*;
pub use crt::crt;
pub use error::Error;
pub use exponents::exponents;
pub use gcd::{gcd, gcd_from_sequence, gcd_sequence, greedy_gcd};
pub use latin::LatinSquare;
pub use masked::masked;
pub use multiplication_table::multiplication_table;
pub use partition::Partition;
pub use protograph::Protograph;
pub use qc_peg::QcPeg;
pub use quadratic_congruence::{quadratic_congruence, random_quadratic_congruence};
pub use row_product::row_product;
pub use sidon::{sidon, sidon_with_multipliers};
pub use splice::{splice, terminated_coupling};
pub use tanner::tanner;
