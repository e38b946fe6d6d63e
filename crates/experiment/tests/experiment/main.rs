//! The library as a program uses it. The keys and their refusals are tested through the command.

mod inspecting;
mod observed;
mod searching;
mod soft_values;
mod support;
