//! `.npz`, a zip archive of `.npy` files: named arrays, or the parts of one SciPy sparse matrix.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::dense::{self, DenseArray, NamedShape};
use super::npy::{self, NpyHeader};
use super::sparse::Compressed;
use super::{Array, Remarks, Result, damaged, numbers};
use crate::read::table::statement::is_among;
use crate::read::variable::{self, MAX_VARIABLES, Variable};

const SPARSE_PARTS: &str = "format shape data indices indptr row col coords offsets _is_array";

/// Whether this is a zip archive whose first member is a `.npy` file, unlike a workbook's.
pub(super) fn matches(bytes: &[u8]) -> bool {
    let first_name = || {
        let length = u16::from_le_bytes(*bytes.get(26..)?.first_chunk()?);
        bytes.get(30..30 + usize::from(length))
    };
    bytes.starts_with(b"PK\x03\x04") && first_name().is_some_and(|name| name.ends_with(b".npy"))
}

struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

pub(super) fn read(bytes: &[u8], wanted: Option<&str>, remarks: &mut Remarks) -> Result<Array> {
    let (mut archive, names) = open(bytes)?;
    let mut variables = Vec::new();
    for name in &names {
        let header = NpyHeader::read(&mut archive.member(name)?)?;
        let is_table = header.is_of(&['O']) || variable::is_table(&header.shape);
        variables.push(Variable::new(name, None, is_table));
    }
    // The parts of a sparse matrix count as one array, under the name of its values.
    let is_part = |variable: &Variable| is_among(&variable.name, SPARSE_PARTS);
    let has_parts = variables.iter().filter(|variable| is_part(variable)).count() > 2;
    let format = archive.sparse_format().filter(|_| has_parts);
    if format.is_some() {
        variables.retain(|variable| !is_part(variable));
        variables.push(Variable::new("data", None, true));
    } else if has_parts && wanted.is_none() && variables.iter().all(|v| is_part(v) || !v.is_table) {
        refuse!(
            None,
            "the file holds the parts of a sparse matrix, but no `format` such as CSR, CSC or COO; \
             save the matrix with `scipy.sparse.save_npz`"
        );
    }
    let chosen = &variables[variable::choose(&variables, wanted, remarks)?];
    match format.filter(|_| is_part(chosen)) {
        Some(format) => archive.sparse(&format),
        None => npy::matrix(&mut archive.member(&chosen.name)?),
    }
}

pub(super) fn shapes(bytes: &[u8]) -> Result<Vec<NamedShape>> {
    let (mut archive, names) = open(bytes)?;
    let with_shape = |name: String| {
        let shape = NpyHeader::read(&mut archive.member(&name)?)?.shape;
        Ok((name, shape))
    };
    names.into_iter().map(with_shape).collect()
}

pub(super) fn dense(bytes: &[u8], name: &str) -> Result<DenseArray> {
    let (mut archive, _) = open(bytes)?;
    let stream = &mut archive.member(name)?;
    let header = NpyHeader::read(stream)?;
    let values = dense::values(header.numbers()?, stream)?;
    numbers::finish(stream, 0)?;
    let (fortran_order, is_unsigned) = (header.fortran_order, header.is_unsigned());
    Ok(DenseArray { values, fortran_order, is_unsigned })
}

/// The archive, and the names of its arrays.
fn open(bytes: &[u8]) -> Result<(Archive<'_>, Vec<String>)> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_VARIABLES || archive.has_duplicate_names() {
        refuse!(None, "the file holds too many arrays, or two of one name; save one array alone");
    }
    let mut names = Vec::new();
    for name in archive.file_names() {
        names.extend(name.map_err(damaged)?.strip_suffix(".npy").map(str::to_owned));
    }
    Ok((Archive(archive), names))
}

impl Archive<'_> {
    fn member(&mut self, name: &str) -> Result<impl Read> {
        let fault = |error| damaged(format_args!("`{}`: {error}", name.escape_debug()));
        self.0.by_name(&format!("{name}.npy")).map_err(fault)
    }

    /// A member's values, each with its position in C's order.
    fn each(&mut self, name: &str, mut take: impl FnMut(usize, f64) -> Result<()>) -> Result<()> {
        let stream = &mut self.member(name)?;
        let header = NpyHeader::read(stream)?;
        header.numbers()?.each(stream, |at, value| take(header.in_c_order(at), value))?;
        numbers::finish(stream, 0)
    }

    fn indices(&mut self, name: &str) -> Result<Vec<u32>> {
        let stream = &mut self.member(name)?;
        let header = NpyHeader::read(stream)?;
        if header.fortran_order {
            return Err(damaged(format_args!("`{name}` is in Fortran's order")));
        }
        let indices = header.numbers()?.indices(stream)?;
        numbers::finish(stream, 0).map(|()| indices)
    }

    /// The name that SciPy gives to the layout of a sparse matrix, if the archive has one.
    fn sparse_format(&mut self) -> Option<Vec<u8>> {
        let stream = &mut self.member("format").ok()?;
        let width = if NpyHeader::read(stream).ok()?.is_of(&['U']) { 4 } else { 1 };
        let mut name = numbers::bytes(stream, 3 * width).ok()?;
        name.retain(|&byte| byte != 0);
        matches!(&name[..], b"csr" | b"csc" | b"coo" | b"bsr" | b"dia").then_some(name)
    }

    fn sparse(&mut self, format: &[u8]) -> Result<Array> {
        let shape: Vec<usize> =
            self.indices("shape")?.iter().take(8).map(|&x| x as usize).collect();
        let data = NpyHeader::read(&mut self.member("data")?)?.shape;
        let mut array = Array::new(&shape)?;
        let [m, n] = array.size;
        let misfit = || damaged("the parts of its sparse matrix differ in size");
        match (format, &data[..]) {
            _ if shape.len() != 2 => return Err(misfit()),
            (b"csr" | b"csc", &[count]) => {
                let by_rows = format == b"csr";
                let mut lines = self.compressed(if by_rows { m } else { n }, count)?;
                self.each("data", |at, value| match lines.place(at) {
                    Some([i, j]) => array.push(if by_rows { [i, j] } else { [j, i] }, value),
                    None => Ok(()),
                })?;
            }
            (b"coo", &[count]) => {
                let places = match self.0.index_for_name("coords.npy").is_some() {
                    true => self.indices("coords")?,
                    false => [self.indices("row")?, self.indices("col")?].concat(),
                };
                let (rows, columns) = places.split_at_checked(count).ok_or_else(misfit)?;
                if columns.len() != count {
                    return Err(misfit());
                }
                self.each("data", |at, x| {
                    array.push([rows[at] as usize, columns[at] as usize], x)
                })?;
            }
            (b"bsr", &[count, height, width])
                if m.is_multiple_of(height) && n.is_multiple_of(width) =>
            {
                let mut lines = self.compressed(m / height, count)?;
                let blocks: Vec<_> = (0..count).map_while(|block| lines.place(block)).collect();
                self.each("data", |at, value| match blocks.get(at / (height * width)) {
                    Some([i, j]) => {
                        let place = [i * height + at / width % height, j * width + at % width];
                        array.push(place, value)
                    }
                    None => Ok(()),
                })?;
            }
            (b"dia", &[count, length]) => {
                let mut offsets = Vec::new();
                self.each("offsets", |at, offset| {
                    offsets.push(offset as isize);
                    if at < m + n { Ok(()) } else { Err(misfit()) }
                })?;
                if offsets.len() != count {
                    return Err(misfit());
                }
                // Each diagonal is stored at full length, and what lies outside means nothing.
                self.each("data", |at, value| {
                    let column = at % length;
                    match column.checked_sub_signed(offsets[at / length]) {
                        Some(row) if row < m && column < n => array.push([row, column], value),
                        _ => Ok(()),
                    }
                })?;
            }
            _ => return Err(damaged("it is no sparse matrix as `scipy.sparse.save_npz` writes")),
        }
        Ok(array)
    }

    fn compressed(&mut self, lines: usize, values: usize) -> Result<Compressed> {
        let lines = Compressed::new(self.indices("indptr")?, self.indices("indices")?, lines)?;
        if values < lines.entries() {
            return Err(damaged("its sparse matrix has fewer values than indices"));
        }
        Ok(lines)
    }
}
