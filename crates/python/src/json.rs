//! The libraries' JSON values as Python's own.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::Value;

/// A value that reaches Python as None, a bool, an int, a float, a str, a list or a dict.
pub(crate) struct Json(pub(crate) Value);

impl<'py> IntoPyObject<'py> for Json {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0 {
            Value::Null => py.None().into_bound_py_any(py),
            Value::Bool(truth) => truth.into_bound_py_any(py),
            Value::Number(number) => match number.as_i128() {
                Some(whole) => whole.into_bound_py_any(py),
                None => number.as_f64().into_bound_py_any(py),
            },
            Value::String(text) => text.into_bound_py_any(py),
            Value::Array(list) => Ok(PyList::new(py, list.into_iter().map(Self))?.into_any()),
            Value::Object(fields) => {
                let dict = PyDict::new(py);
                fields.into_iter().try_for_each(|(key, value)| dict.set_item(key, Self(value)))?;
                Ok(dict.into_any())
            }
        }
    }
}
