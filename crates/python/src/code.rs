//! A code: how it is made, its facts, and its encoder.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use ldpc_splice_base::{Named, Observer};
use ldpc_splice_experiment::{Entry, Error, Experiment, Result, Source};
use ldpc_splice_matrix::{self as matrix, Blueprint, Circulant, Matrix};
use ldpc_splice_simulate::encode_batch;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error::of_batch;
use crate::json::Json;
use crate::keys::{Built, Keys, word};
use crate::watch::{Listener, watch, watch_in_pool};

/// The rows and columns of blocks, the lift, and the row, column and shift of each circulant.
type Blocks = (usize, usize, usize, Vec<(usize, usize, usize)>);
/// The columns that are shortened and those that are sent, the interleaver, and the leading columns
/// that hold the message.
type Sending = (Vec<usize>, Vec<usize>, Option<String>, usize);
/// The checks that only the encoder knows, and the columns that are sent as fill.
type Encoding = (Vec<Vec<usize>>, Vec<usize>);
/// All that a pickle holds: the name, H, how it is sent, what its family chose, and its encoding.
type State = (String, Blocks, Sending, Vec<(String, usize)>, Encoding);
type Indices<'py> = Bound<'py, PyArray1<i32>>;

#[pyclass(frozen, module = "ldpc_splice._native")]
pub(crate) struct Code(pub(crate) Entry);

#[pymethods]
impl Code {
    #[staticmethod]
    fn build(keys: Keys, listener: &Listener) -> PyResult<Self> {
        watch_in_pool(listener, |observer| Entry::build(keys.0, observer)).map(Self)
    }

    #[staticmethod]
    fn load(path: PathBuf, name: Option<String>, listener: &Listener) -> PyResult<Self> {
        let mut source = Source::new(path);
        source.code = name;
        watch_in_pool(listener, |observer| source.load(observer)?.only_code().map(Self::bare))
    }

    #[staticmethod]
    fn of_ones(
        shape: (usize, usize),
        rows: PyReadonlyArray1<usize>,
        columns: PyReadonlyArray1<usize>,
        listener: &Listener,
    ) -> PyResult<Self> {
        let ones = std::iter::zip(rows.as_slice()?, columns.as_slice()?).map(|(&r, &c)| (r, c));
        watch_in_pool(listener, |observer| {
            let matrix = Matrix::from_ones(shape.0, shape.1, ones).map_err(Error::usage)?;
            Self::of_blueprint("matrix", Blueprint::new(matrix), observer)
        })
    }

    #[staticmethod]
    fn restore(state: State, listener: &Listener) -> PyResult<Self> {
        let (name, (rows, columns, lift, circulants), sending, chosen, (checks, fill)) = state;
        let (shortened, order, interleaver, message_first) = sending;
        let interleaver = interleaver.as_deref().map(word).transpose()?;
        let circulant = |(row, column, shift)| Circulant { row, column, shift };
        let mut code = watch_in_pool(listener, |observer| {
            let matrix = Matrix::new(rows, columns, lift, circulants.into_iter().map(circulant));
            let plain = Blueprint::new(matrix.map_err(Error::usage)?);
            let sent = plain.shorten(&shortened).and_then(|rest| rest.send_only(&order));
            let sent = sent.and_then(|sent| sent.with_encoder_checks(&checks)?.with_fill(&fill));
            let blueprint = sent.map_err(Error::usage)?.with_message_first(message_first);
            let blueprint = interleaver.into_iter().fold(blueprint, Blueprint::with_interleaver);
            Self::of_blueprint(&name, blueprint, observer)
        })?;
        code.0.chosen = chosen;
        Ok(code)
    }

    fn built(&self) -> Built {
        Built(self.0.clone().into())
    }

    fn state(&self) -> State {
        let (code, h) = (&self.0.code, self.0.code.matrix());
        let circulants = h.circulants().iter().map(|c| (c.row, c.column, c.shift)).collect();
        let interleaver = code.interleaver().map(|interleaver| interleaver.name().to_owned());
        let blueprint = code.blueprint();
        let mut order = self.order();
        order.truncate(code.sent() - blueprint.fill().len());
        (
            self.0.name.clone(),
            (h.block_rows(), h.block_columns(), h.lift(), circulants),
            (code.shortened().to_vec(), order, interleaver, blueprint.message_first()),
            self.0.chosen.clone(),
            (blueprint.encoder_checks().to_vec(), blueprint.fill().to_vec()),
        )
    }

    fn name(&self) -> &str {
        &self.0.name
    }

    /// m, n, k and the bits sent.
    fn sizes(&self) -> (usize, usize, usize, usize) {
        let code = &self.0.code;
        (code.matrix().m(), code.n(), code.k(), code.sent())
    }

    fn order(&self) -> Vec<usize> {
        self.0.code.order().iter().map(|&column| column as usize).collect()
    }

    fn information_set(&self) -> &[usize] {
        self.0.code.encoder().information_set()
    }

    fn punctured(&self) -> &[usize] {
        self.0.code.punctured()
    }

    fn shortened(&self) -> &[usize] {
        self.0.code.shortened()
    }

    /// The columns of the ones of H, and where each row starts among them.
    fn compressed_rows<'py>(&self, py: Python<'py>) -> (Indices<'py>, Indices<'py>) {
        let (h, mut columns, mut starts) = (self.0.code.matrix(), Vec::new(), vec![0]);
        for check in 0..h.m() {
            columns.extend(h.row(check).map(|column| column as i32));
            starts.push(columns.len() as i32);
        }
        (columns.into_pyarray(py), starts.into_pyarray(py))
    }

    /// What `inspect --json` prints.
    fn inspect(
        &self,
        flags: Keys,
        threads: Option<NonZeroUsize>,
        listener: &Listener,
    ) -> PyResult<Json> {
        watch_in_pool(listener, |observer| {
            let mut entry = self.0.clone();
            let mut wanted = flags.analyses(&mut entry)?;
            wanted.threads = threads;
            Ok(Json(entry.inspect(&wanted, observer)?.to_json(observer)))
        })
    }

    fn export(&self, path: PathBuf, listener: &Listener) -> PyResult<()> {
        watch_in_pool(listener, |observer| {
            Experiment::new(vec![self.0.clone()]).export(&path, observer)
        })
    }

    fn encode<'py>(
        &self,
        messages: PyReadonlyArray1<u8>,
        threads: Option<NonZeroUsize>,
        listener: &Listener<'py>,
    ) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let (code, messages) = (&self.0.code, messages.as_slice()?);
        let sent = watch(listener, |observer| {
            encode_batch(code, messages, threads, observer).map_err(of_batch)
        })?;
        Ok(sent.into_pyarray(listener.py()))
    }
}

impl Code {
    /// The code without the decoder and the channel that its experiment gave it.
    pub(crate) fn bare(entry: &Entry) -> Self {
        let mut bare = Entry::new(&entry.name, entry.code.clone());
        bare.chosen = entry.chosen.clone();
        Self(bare)
    }

    fn of_blueprint(name: &str, blueprint: Blueprint, observer: &dyn Observer) -> Result<Self> {
        let code = matrix::Code::from_blueprint(blueprint, observer).map_err(Error::usage)?;
        Ok(Self(Entry::new(name, code)))
    }
}
