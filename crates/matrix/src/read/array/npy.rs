//! NumPy's `.npy`: a header in the form of a Python dictionary, then the values.

use std::io::Read;

use super::Result;
use super::numbers::{self, Kind, Numbers, damaged};
use super::sparse::SparseArray;

/// The first bytes of a `.npy` file.
pub const NPY_MAGIC: &[u8] = b"\x93NUMPY";

const MAX_HEADER_BYTES: usize = 1 << 16;

/// The content of a `.npy` file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NpyArray {
    /// The length of each dimension.
    pub shape: Vec<usize>,
    /// The values in C's order, in which the last index runs fastest, whatever the file's order.
    pub values: Vec<f64>,
}

/// Reads a NumPy array of booleans, integers or floats, of any shape.
pub fn read_npy(mut bytes: &[u8]) -> Result<NpyArray> {
    let header = NpyHeader::read(&mut bytes)?;
    let numbers = header.numbers()?;
    if numbers.count > bytes.len() / numbers.width {
        return Err(damaged("it ends before its last value"));
    }
    let mut values = vec![0.0; numbers.count];
    numbers.each(&mut bytes, |at, value| {
        values[header.in_c_order(at)] = value;
        Ok(())
    })?;
    numbers::finish(&mut bytes, 0)?;
    Ok(NpyArray { shape: header.shape, values })
}

pub(super) fn matrix(stream: &mut dyn Read) -> Result<SparseArray> {
    let header = NpyHeader::read(stream)?;
    let (values, mut array) = (header.numbers()?, SparseArray::new(&header.shape)?);
    let [m, n] = array.size;
    let place = |at| Some(if header.fortran_order { [at % m, at / m] } else { [at / n, at % n] });
    array.fill(values, stream, place)?;
    numbers::finish(stream, 0).map(|()| array)
}

/// The start of a `.npy` file, for reading its values a few at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NpyHeader {
    /// The type, such as `<f8`.
    descr: String,
    /// Whether the first index runs fastest in the file, rather than the last.
    pub fortran_order: bool,
    /// The length of each dimension.
    pub shape: Vec<usize>,
}

impl NpyHeader {
    /// Reads up to the first value.
    pub fn read(stream: &mut dyn Read) -> Result<Self> {
        let start = numbers::bytes(stream, NPY_MAGIC.len() + 2)?;
        let length = match start.strip_prefix(NPY_MAGIC) {
            Some([1, _]) => numbers::bytes(stream, 2)?,
            Some([2 | 3, _]) => numbers::bytes(stream, 4)?,
            _ => refuse!(None, "this is no NumPy array of version 1, 2 or 3"),
        };
        let length = length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(damaged(format_args!("its header claims {length} bytes")));
        }
        let text = String::from_utf8_lossy(&numbers::bytes(stream, length)?).replace('"', "'");
        Self::parse(&text.replace(' ', "")).ok_or_else(|| damaged("its header cannot be read"))
    }

    /// Reads the next `count` values, in the file's order.
    pub fn values(&self, stream: &mut dyn Read, count: usize) -> Result<Vec<f64>> {
        Numbers { count, ..self.numbers()? }.values(stream)
    }

    /// Whether the type is boolean or an unsigned integer.
    pub fn is_unsigned(&self) -> bool {
        self.is_of(&['b', 'u'])
    }

    fn parse(text: &str) -> Option<Self> {
        let after = |key: &str| Some(text.split_once(&format!("'{key}':"))?.1);
        // A record type is a list, and has no name.
        let descr = after("descr")?.strip_prefix('\'').unwrap_or_default().split('\'').next()?;
        let order = after("fortran_order")?.split([',', '}']).next()?;
        let lengths = after("shape")?.strip_prefix('(')?.split_once(')')?.0.split_terminator(',');
        // Python 2 wrote `24L`.
        let shape = lengths.map(|length| length.trim_end_matches('L').parse().ok());
        Some(Self {
            descr: descr.to_owned(),
            fortran_order: order.to_ascii_lowercase().parse().ok()?,
            shape: shape.collect::<Option<_>>().filter(|shape: &Vec<_>| shape.len() <= 64)?,
        })
    }

    /// Whether the type has one of these letters, such as `U` for text and `O` for objects.
    pub(super) fn is_of(&self, letters: &[char]) -> bool {
        self.descr.trim_start_matches(['<', '>', '|', '=']).starts_with(letters)
    }

    pub(super) fn numbers(&self) -> Result<Numbers> {
        let (kind, width) = match self.descr.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
            [b'b', b'1'] => (Kind::Unsigned, b'1'),
            &[b'u', width @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Unsigned, width),
            &[b'i', width @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, width),
            &[b'f', width @ (b'2' | b'4' | b'8')] => (Kind::Float, width),
            [b'O', ..] => refuse!(
                None,
                "the array holds pickled Python objects, which are never loaded; save a sparse \
                 matrix with `scipy.sparse.save_npz`, and any other as an array of numbers"
            ),
            _ => refuse!(None, "the array's type is not boolean, integer or real"),
        };
        Ok(Numbers {
            kind,
            width: usize::from(width - b'0'),
            big_endian: self.descr.starts_with('>'),
            count: self.shape.iter().fold(1, |count, &length| length.saturating_mul(count)),
        })
    }

    /// The position in C's order of the file's value number `at`.
    pub(super) fn in_c_order(&self, mut at: usize) -> usize {
        if !self.fortran_order {
            return at;
        }
        self.shape.iter().fold(0, |position, &length| {
            let index = at % length;
            at /= length;
            position * length + index
        })
    }
}
