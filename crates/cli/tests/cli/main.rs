//! The command as a user runs it.

mod channels;
mod channels_drawn;
mod checkout;
mod compare;
mod deep;
mod experiments;
mod export;
#[cfg(unix)]
mod faults;
#[cfg(target_os = "linux")]
mod file_systems;
mod flags;
mod floors;
mod inspect;
mod marks;
mod memory;
mod outputs;
mod picture;
mod plot;
#[cfg(unix)]
mod progress;
mod published;
mod published_channels;
mod published_standards;
mod run;
mod search;
mod shards;
#[cfg(unix)]
mod slurm;
mod standards;
mod streams;
mod support;
