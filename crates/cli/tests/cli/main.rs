//! The command as a user runs it.

mod compare;
mod plot;
mod support;
