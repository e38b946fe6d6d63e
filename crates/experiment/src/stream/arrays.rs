//! The frames in NumPy's `.npy` and `.npz` files, and in MAT-files.

use ldpc_splice_base::text::excerpt;
use ldpc_splice_base::{Level, decode_text};
use ldpc_splice_matrix::{DenseArray, NPY_MAGIC, NpyHeader};

use super::layout::Layout;
use super::read_ahead::ReadAhead;
use super::shape::{self, Fit};
use super::values::Values;
use crate::Result;

/// The most arrays that a message lists.
const LISTED: usize = 12;

pub(super) struct Arrays {
    batch_frames: usize,
    /// The array that is being read.
    array: Option<Array>,
    has_noted_columns: bool,
}

struct Array {
    store: Store,
    /// The word for a frame in a refusal.
    frame: &'static str,
    count: usize,
    done: usize,
}

enum Store {
    /// The values are still in the stream, frame after frame.
    Unread(NpyHeader),
    /// The values, frame after frame.
    Held(Vec<f64>),
    /// The first value of each frame, then the second of each, and so on.
    Transposed(Vec<f64>),
}

impl Arrays {
    /// Several arrays may follow each other, as `numpy.save` writes them to an open file.
    pub(super) fn of_npy(batch_frames: usize) -> Self {
        Self { batch_frames, array: None, has_noted_columns: false }
    }

    /// Reads a whole MAT-file or `.npz` file, and picks the array of frames.
    pub(super) fn named<V: Values>(
        stream: &mut ReadAhead,
        layout: &Layout<V>,
        batch_frames: usize,
    ) -> Result<Self> {
        let bytes = stream.take_all().map_err(|error| layout.unread(error))?;
        let Some(arrays) = DenseArray::list(&bytes).map_err(|e| layout.refusal(None, e))? else {
            // The reader of text knows other containers by name, and their cures.
            return Err(match decode_text(&bytes) {
                Err(error) => layout.refusal(None, error),
                Ok(_) => layout.refusal(None, "the file is cut or damaged"),
            });
        };
        let (name, shape) = choose(&arrays, layout)?;
        let array = DenseArray::read(&bytes, name).map_err(|e| layout.refusal(None, e))?;
        layout.admit_type(array.is_unsigned)?;
        let mut fit = shape::fit(shape, layout).map_err(|cause| layout.refusal(None, cause))?;
        let mut this = Self::of_npy(batch_frames);
        if fit == Fit::Square && bytes.starts_with(b"MATLAB") {
            let warning = "the array is square, and each column is read as a frame; if each row \
                is one, save the transpose";
            layout.note(Level::Warning, warning);
            (fit, this.has_noted_columns) = (Fit::Columns, true);
        }
        let store = match is_transposed(shape, fit, array.fortran_order, layout)? {
            true => Store::Transposed(array.values),
            false => Store::Held(array.values),
        };
        this.begin(store, shape, fit, layout);
        Ok(this)
    }

    /// Adds a batch of values. Returns false at the end of the input.
    pub(super) fn read<V: Values>(
        &mut self,
        stream: &mut ReadAhead,
        layout: &Layout<V>,
        values: &mut Vec<V::Value>,
    ) -> Result<bool> {
        let Some(array) = self.array.as_mut().filter(|array| array.done < array.count) else {
            return self.begin_npy(stream, layout);
        };
        let (width, frames) = (layout.width, array.count / layout.width);
        let end = array.count.min(array.done.saturating_add(self.batch_frames * width));
        while array.done < end {
            let places = array.done..end.min(array.done + width);
            array.done = places.end;
            let numbers = match &array.store {
                Store::Unread(header) => header
                    .values(stream, places.len())
                    .map_err(|error| layout.refusal_in(array.frame, values.len(), error))?,
                Store::Held(all) => all[places].to_vec(),
                Store::Transposed(all) => {
                    all[places.start / width..].iter().step_by(frames).copied().collect()
                }
            };
            layout.push_numbers(numbers.into_iter(), array.frame, values)?;
        }
        Ok(true)
    }

    fn begin_npy<V: Values>(&mut self, stream: &mut ReadAhead, layout: &Layout<V>) -> Result<bool> {
        if !stream.starts_with(NPY_MAGIC).map_err(|error| layout.unread(error))? {
            return match stream.ready() {
                [] => Ok(false),
                _ => Err(layout.refusal(None, "other data follows the array")),
            };
        }
        let header = NpyHeader::read(stream).map_err(|error| layout.refusal(None, error))?;
        let (shape, count) = (header.shape.clone(), shape::count(&header.shape));
        let fit = shape::fit(&shape, layout).map_err(|cause| layout.refusal(None, cause))?;
        layout.admit_type(header.is_unsigned())?;
        let store = if !is_transposed(&shape, fit, header.fortran_order, layout)? {
            Store::Unread(header)
        } else if count <= DenseArray::MAX_VALUES {
            Store::Transposed(header.values(stream, count).map_err(|e| layout.refusal(None, e))?)
        } else {
            let cause = "no frame is whole before the array is, and that is too large to be held; \
                save `numpy.ascontiguousarray` of it, with a row for each frame";
            return Err(layout.refusal(None, cause));
        };
        self.begin(store, &shape, fit, layout);
        Ok(true)
    }

    fn begin<V: Values>(&mut self, store: Store, shape: &[usize], fit: Fit, layout: &Layout<V>) {
        let frame = match fit {
            Fit::Rows | Fit::Square => "row",
            Fit::Columns => "column",
            Fit::Flat => "frame",
        };
        if fit == Fit::Columns && !std::mem::replace(&mut self.has_noted_columns, true) {
            let note = format!("the array has the shape {shape:?}, so each column is a frame");
            layout.note(Level::Note, note);
        }
        self.array = Some(Array { store, frame, count: shape::count(shape), done: 0 });
    }
}

/// Whether the values of a frame lie apart in the file.
fn is_transposed<V: Values>(
    shape: &[usize],
    fit: Fit,
    fortran_order: bool,
    layout: &Layout<V>,
) -> Result<bool> {
    let is_apart = match fit {
        Fit::Rows | Fit::Square => fortran_order,
        Fit::Columns => !fortran_order,
        Fit::Flat => false,
    };
    match shape::axes(shape, layout.width).len() {
        3.. if is_apart => {
            let cause = format!(
                "the array has the shape {shape:?}, which leaves the order of its frames open; \
                 reshape it to two axes"
            );
            Err(layout.refusal(None, cause))
        }
        axes => Ok(is_apart && axes == 2),
    }
}

/// The array that the options name, or else the only one that could hold frames. It never guesses.
fn choose<'a, V: Values>(
    arrays: &'a [(String, Vec<usize>)],
    layout: &Layout<V>,
) -> Result<&'a (String, Vec<usize>)> {
    let refusal = |cause: String| layout.refusal(None, cause);
    let all = Vec::from_iter(arrays);
    if all.is_empty() {
        return Err(refusal("the file holds no array".to_owned()));
    }
    if let Some(wanted) = &layout.options.variable {
        let missing =
            || format!("the file has no array `{}`, only {}", excerpt(wanted), list(&all));
        return arrays.iter().find(|(name, _)| name == wanted).ok_or_else(|| refusal(missing()));
    }
    let (mut fitting, mut others): (Vec<_>, Vec<_>) = all.iter().partition(|(_, shape)| {
        shape::fit(shape, layout).is_ok() && shape::count(shape) >= layout.width
    });
    if fitting.is_empty() {
        // If one array is long enough, the refusal of its shape tells more than a list.
        (fitting, others) = all.iter().partition(|(_, shape)| shape::count(shape) >= layout.width);
        if fitting.len() != 1 {
            let (width, all) = (layout.width, list(&all));
            return Err(refusal(format!("no array has rows or columns of {width} values: {all}")));
        }
    }
    let [chosen] = fitting[..] else {
        return Err(refusal(format!(
            "several arrays could hold the frames: {}; pick one with `--frames-variable NAME`",
            list(&fitting)
        )));
    };
    if !others.is_empty() {
        layout.note(Level::Note, format!("read {}, and not {}", list(&[chosen]), list(&others)));
    }
    Ok(chosen)
}

fn list(arrays: &[&(String, Vec<usize>)]) -> String {
    let item = |(name, shape): &&(String, Vec<usize>)| format!("`{}` {shape:?}", excerpt(name));
    let mut items = Vec::from_iter(arrays.iter().take(LISTED).map(item));
    items.extend((arrays.len() > LISTED).then(|| "...".to_owned()));
    items.join(", ")
}
