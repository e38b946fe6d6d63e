//! The analysis against brute force and published values.

mod cancelling;
mod capacity;
mod chains;
mod channels;
mod codes;
mod components;
mod cycles;
mod distance;
mod rate_matching;
mod sets;
mod threshold;
