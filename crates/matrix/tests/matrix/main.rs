//! The crate against brute force and against published matrices.

mod algebra;
mod random;
