//! The library as a program uses it. The keys and their refusals are tested through the command.

mod adding;
mod custom;
mod estimating;
mod folder;
mod inspecting;
mod merging;
mod observed;
mod searching;
mod soft_values;
mod support;
