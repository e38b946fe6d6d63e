//! The native part of the Python package. It converts values and errors, and holds no logic.
//!
//! `python/ldpc_splice/_native.pyi` has its interface, and the modules beside that file make it
//! feel like Python.

mod code;
mod decoder;
mod error;
mod figure;
mod flags;
mod json;
mod keys;
mod sweep;
mod table;
mod watch;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::code::Code;
    #[pymodule_export]
    use crate::decoder::Decoder;
    #[pymodule_export]
    use crate::figure::{compare, picture, series};
    #[pymodule_export]
    use crate::keys::Built;
    #[pymodule_export]
    use crate::sweep::{search, sweep};
    #[pymodule_export]
    use crate::table::Table;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `ldpc-splice` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| ldpc_splice::main(arguments))
    }
}
