//! The command as a user runs it.

mod compare;
mod experiment_errors;
mod experiments;
mod export;
mod floors;
mod inspect;
mod picture;
mod plot;
mod support;
