//! The command as a user runs it.

mod compare;
mod experiment_errors;
mod experiments;
mod export;
#[cfg(unix)]
mod faults;
mod floors;
mod inspect;
mod picture;
mod plot;
mod published;
mod run;
mod search;
mod shards;
#[cfg(unix)]
mod slurm;
mod support;
