//! Released items that have moved or been replaced. Nothing else in the project uses them.

pub use ldpc_splice_base::{
    Cancelled, Level, Named, Observer, Silent, Stage, TextError, decode_text,
};
