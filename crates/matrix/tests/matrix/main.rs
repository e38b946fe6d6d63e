//! The crate against brute force and against published matrices.

mod algebra;
mod formats;
mod published;
mod random;
mod refusals;
