//! The simulator through its public interface.

mod channel;
mod merge;
mod repeatable;
mod store;
mod support;
