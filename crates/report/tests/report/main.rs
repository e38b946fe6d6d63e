//! The library as its front ends use it.

mod ber_limits;
mod best;
mod committed;
mod comparing;
mod estimates;
mod figures;
mod layouts;
mod marks;
mod others;
mod parting;
mod published;
mod selection;
mod support;
mod svg;
