//! The analysis against brute force and published values.

mod capacity;
