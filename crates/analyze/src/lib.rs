//! What explains an LDPC code's curve: short cycles, light codewords and the decoding threshold.

mod capacity;

pub use capacity::shannon_limit;
