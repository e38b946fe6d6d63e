//! The estimates against closed forms and plain simulation, and their independence of how they are run.

mod repeatable;
mod stored;
mod support;
mod truth;
