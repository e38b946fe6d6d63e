//! `.npz`, a zip archive of `.npy` files: named arrays, or the parts of one SciPy sparse matrix.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::npy::{self, NpyHeader};
use super::numbers::{self, DenseArray, damaged};
use super::sparse::{self, SparseArray};
use super::{Remarks, Result};
use crate::read::cells::is_among;
use crate::read::variable::{self, MAX_VARIABLES, Variable};

const MISFIT: &str = "the parts of its sparse matrix differ in size";
const SPARSE_PARTS: &str = "format shape data indices indptr row col coords offsets _is_array";

/// Whether this is a zip archive whose first member is a `.npy` file, unlike a workbook's.
pub(super) fn matches(bytes: &[u8]) -> bool {
    let first_name = || {
        let length = u16::from_le_bytes(*bytes.get(26..)?.first_chunk()?);
        bytes.get(30..30 + usize::from(length))
    };
    bytes.starts_with(b"PK\x03\x04") && first_name().is_some_and(|name| name.ends_with(b".npy"))
}

pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.len() > MAX_VARIABLES || archive.has_duplicate_names() {
            refuse!(
                None,
                "the file holds too many arrays, or two of one name; save one array alone"
            );
        }
        Ok(Self(archive))
    }

    /// The name and the header of each array.
    pub(super) fn headers(&mut self) -> Result<Vec<(String, NpyHeader)>> {
        let mut names = Vec::new();
        for name in self.0.file_names() {
            names.extend(name.map_err(damaged)?.strip_suffix(".npy").map(str::to_owned));
        }
        names.iter().map(|name| Ok((name.clone(), self.array(name)?.0))).collect()
    }

    pub(super) fn matrix(
        mut self,
        wanted: Option<&str>,
        remarks: &mut Remarks,
    ) -> Result<SparseArray> {
        let describe = |(name, header): &(String, NpyHeader)| {
            Variable::new(name, None, header.is_of(&['O']) || variable::is_table(&header.shape))
        };
        let mut all: Vec<Variable> = self.headers()?.iter().map(describe).collect();
        // The parts of a sparse matrix count as one array, under the name of its values.
        let is_part = |variable: &Variable| is_among(&variable.name, SPARSE_PARTS);
        let has_parts = all.iter().filter(|variable| is_part(variable)).count() > 2;
        let format = self.sparse_format().filter(|_| has_parts);
        if format.is_some() {
            all.retain(|variable| !is_part(variable));
            all.push(Variable::new("data", None, true));
        } else if has_parts && wanted.is_none() && all.iter().all(|v| is_part(v) || !v.is_table) {
            refuse!(
                None,
                "the file holds the parts of a sparse matrix, but no `format` such as CSR, CSC or \
                 COO; save the matrix with `scipy.sparse.save_npz`"
            );
        }
        let chosen = &all[variable::choose(&all, wanted, remarks)?];
        match format.filter(|_| is_part(chosen)) {
            Some(format) => self.sparse(&format),
            None => npy::matrix(&mut self.member(&chosen.name)?),
        }
    }

    pub(super) fn dense(&mut self, name: &str) -> Result<DenseArray> {
        let (header, mut stream) = self.array(name)?;
        let values = header.numbers()?.values(&mut stream)?;
        numbers::finish(&mut stream, 0)?;
        let (fortran_order, is_unsigned) = (header.fortran_order, header.is_unsigned());
        Ok(DenseArray { values, fortran_order, is_unsigned })
    }

    fn member(&mut self, name: &str) -> Result<impl Read> {
        let fault = |error| damaged(format_args!("`{}`: {error}", name.escape_debug()));
        self.0.by_name(&format!("{name}.npy")).map_err(fault)
    }

    /// A member's header, and the stream of its values.
    fn array(&mut self, name: &str) -> Result<(NpyHeader, impl Read)> {
        let mut stream = self.member(name)?;
        Ok((NpyHeader::read(&mut stream)?, stream))
    }

    fn indices(&mut self, name: &str) -> Result<Vec<u32>> {
        let (header, mut stream) = self.array(name)?;
        if header.fortran_order {
            return Err(damaged(format_args!("`{name}` is in Fortran's order")));
        }
        let indices = header.numbers()?.indices(&mut stream)?;
        numbers::finish(&mut stream, 0).map(|()| indices)
    }

    /// The name that SciPy gives to the layout of a sparse matrix, if the archive has one.
    fn sparse_format(&mut self) -> Option<Vec<u8>> {
        let (header, mut stream) = self.array("format").ok()?;
        let mut name =
            numbers::bytes(&mut stream, if header.is_of(&['U']) { 12 } else { 3 }).ok()?;
        name.retain(|&byte| byte != 0);
        matches!(&name[..], b"csr" | b"csc" | b"coo" | b"bsr" | b"dia").then_some(name)
    }

    fn sparse(mut self, format: &[u8]) -> Result<SparseArray> {
        let shape = self.indices("shape")?;
        let [m, n] = <[u32; 2]>::try_from(shape).map_err(|_| damaged(MISFIT))?.map(|x| x as usize);
        let (array, data) = (SparseArray::new(&[m, n])?, self.array("data")?.0.shape);
        // All layouts but DIA list blocks, which outside BSR are single entries.
        let (blocks, height, width) = match (format, &data[..]) {
            (b"dia", &[count, length]) => return self.diagonals(array, count, length),
            (b"coo", &[count]) => (self.coordinates(count)?, 1, 1),
            (b"csr", &[count]) => (self.compressed(m, count)?, 1, 1),
            (b"csc", &[count]) => {
                (self.compressed(n, count)?.into_iter().map(|[j, i]| [i, j]).collect(), 1, 1)
            }
            (b"bsr", &[count, a, b]) if m.is_multiple_of(a) && n.is_multiple_of(b) => {
                (self.compressed(m / a, count)?, a, b)
            }
            _ => return Err(damaged("it is no sparse matrix as `scipy.sparse.save_npz` writes")),
        };
        self.fill(array, |at| {
            let [i, j] = blocks.get(at / (height * width))?.map(|index| index as usize);
            Some([i * height + at / width % height, j * width + at % width])
        })
    }

    /// Reads the values, where `place` gives the row and column of each position in C's order.
    fn fill(
        mut self,
        mut array: SparseArray,
        place: impl Fn(usize) -> Option<[usize; 2]>,
    ) -> Result<SparseArray> {
        let (header, mut stream) = self.array("data")?;
        array.fill(header.numbers()?, &mut stream, |at| place(header.in_c_order(at)))?;
        numbers::finish(&mut stream, 0).map(|()| array)
    }

    fn diagonals(mut self, array: SparseArray, count: usize, length: usize) -> Result<SparseArray> {
        let [m, n] = array.size;
        if count > m + n || self.array("offsets")?.0.shape != [count] {
            return Err(damaged(MISFIT));
        }
        let offsets = self.dense("offsets")?.values;
        // Each diagonal is stored at full length, and what lies outside means nothing.
        self.fill(array, |at| {
            let column = at % length;
            let row = column.checked_sub_signed(offsets[at / length] as isize)?;
            (row < m && column < n).then_some([row, column])
        })
    }

    fn coordinates(&mut self, count: usize) -> Result<Vec<[u32; 2]>> {
        let both = match self.0.index_for_name("coords.npy") {
            Some(_) => self.indices("coords")?,
            None => [self.indices("row")?, self.indices("col")?].concat(),
        };
        if count.checked_mul(2) != Some(both.len()) {
            return Err(damaged(MISFIT));
        }
        Ok((0..count).map(|at| [both[at], both[count + at]]).collect())
    }

    fn compressed(&mut self, lines: usize, values: usize) -> Result<Vec<[u32; 2]>> {
        let places = sparse::expand(&self.indices("indptr")?, &self.indices("indices")?, lines)?;
        if values < places.len() {
            return Err(damaged("its sparse matrix has fewer values than indices"));
        }
        Ok(places)
    }
}
