//! Matrix files, told apart by their content.
//!
//! 1. [`table`] turns text into rows of cells, and [`array`] does so for a binary file that is not
//!    simply H. They account for everything around the numbers.
//! 2. [`detect`] names the format, and one module for each format reads the rows.
//! 3. [`plausibility`] asks whether a table of shifts looks like one.
//!
//! Whatever could change H is applied or refused. A *note* tells of a choice that was made, and a
//! *warning* of a sign that the file means another matrix; both name the option that settles it.

/// Returns a [`ReadError`] at a line, with a formatted message.
macro_rules! refuse {
    ($line:expr, $($message:tt)*) => {
        return Err($crate::ReadError::new($line, format!($($message)*)))
    };
}

mod alist;
mod array;
mod cells;
mod dense;
mod detect;
mod file;
mod lists;
mod matrix_market;
mod nr;
mod ones;
mod options;
mod plausibility;
mod protograph;
mod qc;
mod shifts;
mod table;
mod trailer;
mod triplets;
mod variable;

pub use array::{DenseArray, NPY_MAGIC, NpyArray, NpyHeader, read_npy};
pub use file::{MatrixFile, ProtographFile, ReadError};
pub use options::ReadOptions;

use crate::structure::with_lift;
use crate::{Format, MAX_FILE_BYTES, Matrix, TannerGraph};
use array::SparseArray;
use file::Remarks;
use options::ask;
use table::{Table, skipped};

type Result<T> = std::result::Result<T, ReadError>;

/// Reads a matrix file: text in any encoding that [`crate::decode_text`] takes, `.mat`, `.npy` or `.npz`.
///
/// It reads every [`Format`] but a protograph, which is for [`read_protograph`].
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<MatrixFile> {
    read_variable(bytes, options, None)
}

/// As [`read`], but takes the array of this name from a binary file or a script that has several.
pub fn read_variable(
    bytes: &[u8],
    options: &ReadOptions,
    variable: Option<&str>,
) -> Result<MatrixFile> {
    check(bytes, options)?;
    let mut remarks = Remarks::default();
    let file = match array::read(bytes, variable, &mut remarks)? {
        Some((array, container)) => read_array(array, container, options, &mut remarks)?,
        None => read_table(&Table::new(bytes, variable, &mut remarks)?, options, &mut remarks)?,
    };
    if let Some(empty) = file.matrix.column_weights().get(&0) {
        remarks.notes.push(format!("no check covers {empty} of the columns; is the file whole?"));
    }
    Ok(MatrixFile { notes: remarks.notes, warnings: remarks.warnings, ..file })
}

/// Reads a table of edge counts, from any kind of file that [`read_variable`] takes.
pub fn read_protograph(
    bytes: &[u8],
    options: &ReadOptions,
    variable: Option<&str>,
) -> Result<ProtographFile> {
    check(bytes, options)?;
    options.check_use(Format::Protograph)?;
    let mut remarks = Remarks::default();
    let edges = match array::read(bytes, variable, &mut remarks)? {
        Some((array, _)) => protograph::read(&array.into_table()?, options, &mut remarks)
            .map_err(ReadError::in_array)?,
        None => {
            protograph::read(&Table::new(bytes, variable, &mut remarks)?, options, &mut remarks)?
        }
    };
    Ok(ProtographFile { edges, notes: remarks.notes, warnings: remarks.warnings })
}

fn check(bytes: &[u8], options: &ReadOptions) -> Result<()> {
    if bytes.len() > MAX_FILE_BYTES {
        refuse!(None, "the file has {} bytes, but the limit is {MAX_FILE_BYTES}", bytes.len());
    } else if options.lift == Some(0) || options.scale_from == Some(0) {
        refuse!(None, "the lift must be 1 or more");
    } else if options.shifts_from > Some(1) {
        refuse!(None, "{} must be 0 or 1", ask("shifts-from", ""));
    }
    Ok(())
}

/// An array of 0 and 1 is H. Any other is a table like those of text files.
fn read_array(
    array: SparseArray,
    container: Format,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<MatrixFile> {
    let format = options.format.filter(|&format| format != container);
    let options = &ReadOptions { format, ..*options };
    let may_be_h = format.is_none_or(|format| format == Format::Dense);
    if !(may_be_h && array.is_binary() && options.conventions().next().is_none()) {
        return read_table(&array.into_table()?, options, remarks).map_err(ReadError::in_array);
    }
    find_circulants(array.into_ones().into_matrix(options, remarks)?, container, options)
}

fn read_table(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<MatrixFile> {
    let format = options.format.map_or_else(|| detect::format(table, options), Ok)?;
    options.check_use(format)?;
    if let Some(row) = table.trailer.first().filter(|_| format != Format::Alist) {
        refuse!(row.line, "only an alist may end in the positions of information bits");
    }
    let first_note = remarks.notes.len();
    let whole = |matrix| find_circulants(matrix, format, options);
    let file = match format {
        Format::Qc | Format::Exponents => qc::read(table, options, remarks),
        Format::NrCsv => return nr::read(table, options, remarks),
        Format::Alist => whole(alist::read(table, options, remarks)?),
        Format::MatrixMarket => whole(matrix_market::read(table, options, remarks)?),
        Format::Dense => whole(dense::read(table, options, remarks)?),
        Format::Triplets => whole(triplets::read(table, options, remarks)?),
        Format::Lists => whole(lists::read(table, options, remarks)?),
        Format::Protograph => {
            refuse!(None, "a protograph is not yet a matrix; read it with `read_protograph`")
        }
        Format::Mat | Format::Npy | Format::Npz => {
            refuse!(None, "this is no .{format} file; leave out {}", ask("format", ""))
        }
    }?;
    remarks.warnings.extend(skipped::check(&table.skipped, &file.matrix, options)?);
    remarks.notes.splice(first_note..first_note, table.notes_on_skipped());
    // Only these formats still make sense when their last number has lost digits.
    let unchecked = [Format::Qc, Format::Exponents, Format::Triplets, Format::Lists];
    if unchecked.contains(&format) && table.text.ends_with(|last: char| last.is_ascii_digit()) {
        remarks.notes.push("the last line has no line end; check that it is whole".to_owned());
    }
    Ok(file)
}

/// Writes a matrix that was given by its ones as an array of circulants.
fn find_circulants(matrix: Matrix, format: Format, options: &ReadOptions) -> Result<MatrixFile> {
    let Some(lift) = options.lift else {
        return Ok(MatrixFile::new(matrix.with_largest_lift(), format));
    };
    let (m, n) = (matrix.m(), matrix.n());
    let divides = m % lift == 0 && n % lift == 0;
    if divides && let Some(matrix) = with_lift(&TannerGraph::new(&matrix), lift) {
        return Ok(MatrixFile::new(matrix, format));
    }
    let mut cures = format!("leave out {}", ask("lift", ""));
    if matches!(format, Format::Dense | Format::Mat | Format::Npy | Format::Npz) {
        let flag = ask("format", "protograph");
        cures +=
            &format!(", or give {flag} to lift it, or `--format exponents` if 0 and 1 are shifts");
    }
    refuse!(
        None,
        "read as {format}, the file holds a whole {m} x {n} matrix, which is no array of \
         circulants of size {lift}; {cures}"
    )
}
