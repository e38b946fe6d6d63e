//! Small searches, held to what the other crates say of their winners.

mod refusals;
mod stopping;
mod support;
mod winners;
