//! The simulator through its public interface.

mod binary;
mod channel;
mod custom;
mod exact_sums;
mod keeping;
mod links;
mod merge;
mod pool;
mod repeatable;
mod replay;
mod sending;
mod shortened;
mod store;
mod support;
mod uncoded;
mod versions;
