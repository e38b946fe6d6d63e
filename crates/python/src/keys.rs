//! Python's arguments, which arrive as TOML.

use std::path::PathBuf;

use ldpc_splice_base::Named;
use ldpc_splice_experiment::keys::{self, Given};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::code::Code;

/// A table as TOML, with the codes that its text refers to by number.
#[derive(FromPyObject)]
pub(crate) struct Keys(String, Vec<Py<Code>>);

/// A file or a named code, or else the keys of a file.
#[derive(FromPyObject)]
pub(crate) enum Source {
    Path(PathBuf),
    Keys(Keys),
}

impl Keys {
    pub(crate) fn resolved(&self) -> keys::Keys {
        let codes = self.1.iter().map(|code| code.get().0.clone()).collect();
        keys::Keys { toml: self.0.clone(), codes }
    }
}

impl Source {
    pub(crate) fn resolved(&self) -> Given {
        match self {
            Self::Path(path) => Given::Source(path.clone()),
            Self::Keys(keys) => Given::Keys(keys.resolved()),
        }
    }
}

/// The variant that a word names.
pub(crate) fn word<T: Named>(word: &str) -> PyResult<T> {
    T::from_name(word).ok_or_else(|| {
        let advice = ldpc_splice_base::text::suggestion(word, T::NAMES);
        PyValueError::new_err(format!("`{}` is not known; {advice}", word.escape_debug()))
    })
}
