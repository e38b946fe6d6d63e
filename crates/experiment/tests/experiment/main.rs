//! The library as a program uses it. The keys and their refusals are tested through the command.

mod observed;
mod soft_values;
mod support;
