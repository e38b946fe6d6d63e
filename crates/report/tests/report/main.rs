//! The library as its front ends use it.

mod ber_limits;
mod best;
mod committed;
mod layouts;
mod others;
mod parting;
mod published;
mod selection;
mod support;
