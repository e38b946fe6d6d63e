//! A decoder of batches.

use std::num::NonZeroUsize;

use ldpc_splice_base::Level;
use ldpc_splice_decode::Settings;
use ldpc_splice_experiment::doubt_llrs;
use ldpc_splice_simulate::BatchDecoder;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::code::Code;
use crate::error::of_batch;
use crate::keys::Keys;
use crate::watch::{Listener, watch, watch_in_pool};

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, module = "ldpc_splice._native")]
pub(crate) struct Decoder {
    decoder: BatchDecoder,
    sent: usize,
    settings: Settings,
}

#[pymethods]
impl Decoder {
    #[staticmethod]
    fn build(code: &Code, keys: Keys, listener: &Listener) -> PyResult<Self> {
        watch_in_pool(listener, |observer| {
            let settings = keys.overrides(&["decoder"], &[])?.decoder(&Settings::default())?;
            let code = &code.0.code;
            let decoder = BatchDecoder::new(code, &settings)?;
            decoder.warnings().iter().for_each(|text| observer.note(Level::Warning, text));
            Ok(Self { decoder, sent: code.sent(), settings })
        })
    }

    /// As the column `decoder` of a CSV has it.
    #[getter]
    fn description(&self) -> String {
        self.settings.to_string()
    }

    /// The messages, the iterations, and which frames ended on a codeword.
    fn decode<'py>(
        &self,
        llrs: PyReadonlyArray1<f32>,
        threads: Option<NonZeroUsize>,
        listener: &Listener<'py>,
    ) -> PyResult<(Array<'py, u8>, Array<'py, u32>, Array<'py, bool>)> {
        let (py, llrs) = (listener.py(), llrs.as_slice()?);
        let batch = watch(listener, |observer| {
            let batch = self.decoder.decode(llrs, threads, observer).map_err(of_batch)?;
            doubt_llrs(llrs, self.sent, &self.settings, observer);
            Ok(batch)
        })?;
        let (messages, iterations) = (batch.messages, batch.iterations);
        Ok((
            messages.into_pyarray(py),
            iterations.into_pyarray(py),
            batch.is_codeword.into_pyarray(py),
        ))
    }

    fn posteriors<'py>(
        &self,
        llrs: PyReadonlyArray1<f32>,
        threads: Option<NonZeroUsize>,
        listener: &Listener<'py>,
    ) -> PyResult<Array<'py, f32>> {
        let llrs = llrs.as_slice()?;
        let posteriors = watch(listener, |observer| {
            self.decoder.posteriors(llrs, threads, observer).map_err(of_batch)
        })?;
        Ok(posteriors.into_pyarray(listener.py()))
    }
}
