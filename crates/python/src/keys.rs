//! Python's arguments as the values of keys.

use std::path::PathBuf;
use std::sync::Arc;

use ldpc_splice_base::Named;
use ldpc_splice_base::keys::{Data, Refusal, Spelling, Type, Value};
use ldpc_splice_base::text::{excerpt, suggestion};
use ldpc_splice_experiment::{self as experiment, Entry, Error, Overrides, Result};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

/// A code that stands among keys.
#[pyclass(frozen, module = "ldpc_splice._native")]
pub(crate) struct Built(pub(crate) Arc<Entry>);

/// A value that `_keys.py` has made plain, and whose depth it has limited.
pub(crate) struct Keys(pub(crate) Value);

impl<'py> FromPyObject<'_, 'py> for Keys {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let value = |item: Bound<PyAny>| item.extract().map(|Self(value)| value);
        let data = if let Ok(table) = object.cast::<PyDict>() {
            let entries = table.iter().map(|(key, item)| Ok((key.extract()?, value(item)?)));
            Data::Table(entries.collect::<PyResult<_>>()?)
        } else if let Ok(list) = object.cast::<PyList>() {
            Data::List(list.iter().map(value).collect::<PyResult<_>>()?)
        } else if let Ok(code) = object.cast::<Built>() {
            Data::Built(code.get().0.clone())
        } else {
            (object.extract().map(Data::Bool))
                .or_else(|_| object.extract().map(Data::Integer))
                .or_else(|_| object.extract().map(Data::Float))
                .or_else(|_| object.extract().map(Data::Text))?
        };
        Ok(Self(data.into()))
    }
}

impl Keys {
    /// The keywords that are keys of these tables of an experiment, or are these single keys. Any
    /// other must be one of the function's `own`.
    pub(crate) fn overrides(&self, wanted: &[&str], own: &[&str]) -> Result<Overrides> {
        let (mut overrides, mut known) = (Overrides::default(), own.to_vec());
        overrides.spelling = Spelling::Keyword;
        for (key, _) in experiment::keys().into_iter().filter(|(key, _)| key.is_among(wanted)) {
            known.push(key.keyword);
            if let Some(value) = self.0.get(key.keyword) {
                overrides.values.insert(&key.path(), value.clone());
            }
        }
        let Some((name, _)) = self.0.entries().iter().find(|(name, _)| !known.contains(&&**name))
        else {
            return Ok(overrides);
        };
        Err(Error::usage(format!("unknown key `{}`; {}", excerpt(name), suggestion(name, &known))))
    }

    /// One of a function's own keywords, if it is given.
    pub(crate) fn get<T: Type>(&self, keyword: &'static str) -> Result<Option<T>> {
        let spelt = Spelling::Keyword.of(keyword, keyword);
        self.0.read(keyword).map_err(|refusal: Refusal| Error::usage(refusal.message(&spelt)))
    }
}

/// A file or a named code, or else the values of a file.
#[derive(FromPyObject)]
pub(crate) enum Source {
    Path(PathBuf),
    Keys(Keys),
}

impl From<Source> for experiment::Source {
    fn from(given: Source) -> Self {
        let mut source = Self::default();
        match given {
            Source::Path(path) => source.paths = vec![path],
            Source::Keys(Keys(values)) => source.values = Some(values),
        }
        source
    }
}

/// The variant that a word names.
pub(crate) fn word<T: Named>(word: &str) -> PyResult<T> {
    T::from_name(word).ok_or_else(|| {
        let advice = suggestion(word, T::NAMES);
        PyValueError::new_err(format!("`{}` is not known; {advice}", word.escape_debug()))
    })
}
