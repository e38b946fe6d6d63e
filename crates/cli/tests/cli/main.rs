//! The command as a user runs it.

mod compare;
mod experiment_errors;
mod experiments;
mod export;
mod inspect;
mod plot;
mod support;
