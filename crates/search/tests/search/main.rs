//! Small searches, held to what the other crates say of their winners.

mod events;
mod protographs;
mod refusals;
mod resuming;
mod stopping;
mod support;
mod winners;
