//! The library as a program uses it.

mod adding;
mod custom;
mod estimating;
mod folder;
mod inspecting;
mod keys;
mod merging;
mod observed;
mod refusals;
mod released;
mod searching;
mod soft_values;
mod support;
