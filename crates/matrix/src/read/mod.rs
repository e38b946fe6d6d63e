//! Matrix files, told apart by their content.
//!
//! Bytes become text, the text becomes a [`Table`] of cells however it was separated, and one
//! module for each format reads that table.

/// Returns a [`ReadError`] at a line, with a formatted message.
macro_rules! refuse {
    ($line:expr, $($message:tt)*) => {
        return Err($crate::ReadError::new($line, format!($($message)*)))
    };
}

mod alist;
mod cells;
mod dense;
mod detect;
mod exports;
mod literal;
mod matrix_market;
mod nr;
mod ones;
mod qc;
mod table;
mod triplets;

use crate::structure::with_lift;
use crate::{Format, MAX_FILE_BYTES, Matrix, Order, TannerGraph, decode_text};
use table::Table;

/// What a file may leave unsaid. Messages call these `--lift`, `--format` and `--order`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The size of the circulants. It must agree with a file that fixes H by itself.
    pub lift: Option<usize>,
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// Whether rows or columns come first, for the formats without shifts.
    pub order: Option<Order>,
}

/// What a matrix file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixFile {
    /// H, at the lift that the file or the options state, or else at its largest.
    pub matrix: Matrix,
    /// The 0-based columns that the file marks as not sent, rising.
    pub punctured: Vec<usize>,
    /// The format as which it was read.
    pub format: Format,
    /// Each choice made in reading it, for the user.
    pub notes: Vec<String>,
}

impl MatrixFile {
    fn new(matrix: Matrix, format: Format, notes: Vec<String>) -> Self {
        Self { matrix, punctured: Vec::new(), format, notes }
    }
}

/// Why a file was refused. The message leaves the file's name and the line to the caller.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    line: Option<usize>,
    message: String,
}

impl ReadError {
    fn new(line: impl Into<Option<usize>>, message: impl ToString) -> Self {
        Self { line: line.into(), message: message.to_string() }
    }

    /// The line of the fault, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

type Result<T> = std::result::Result<T, ReadError>;

/// Reads a matrix file of any [`Format`], in any encoding that [`decode_text`] takes.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<MatrixFile> {
    if bytes.len() > MAX_FILE_BYTES {
        refuse!(None, "the file has {} bytes, but the limit is {MAX_FILE_BYTES}", bytes.len());
    }
    if options.lift == Some(0) {
        refuse!(None, "the lift must be 1 or more");
    }
    let text = decode_text(bytes).map_err(|error| ReadError::new(None, error))?;
    let table = Table::new(&text)?;
    let format = options.format.map_or_else(|| detect::format(&table, options), Ok)?;
    let has_shifts = matches!(format, Format::Qc | Format::Exponents | Format::NrCsv);
    if has_shifts && options.order == Some(Order::ColumnsFirst) {
        refuse!(None, "a table of shifts is always read by rows; leave out {}", ask("order", ""));
    }
    let mut file = match format {
        Format::Alist => alist::read(&table, options),
        Format::Qc | Format::Exponents => qc::read(&table, options),
        Format::NrCsv => nr::read(&table, options),
        Format::MatrixMarket => matrix_market::read(&table, options),
        Format::Dense => dense::read(&table, options),
        Format::Triplets => triplets::read(&table, options),
    }?;
    if !has_shifts {
        find_circulants(&mut file, options.lift)?;
    }
    if table.had_labels {
        file.notes.insert(0, "skipped the labels of the rows and columns".to_owned());
    } else if let Some((line, _)) = table.titles.last().filter(|_| format != Format::NrCsv) {
        file.notes.insert(0, format!("skipped the title, up to line {line}"));
    }
    if let Some(empty) = file.matrix.column_weights().get(&0) {
        file.notes.push(format!("no check covers {empty} of the columns; is the file whole?"));
    }
    // Only these formats still make sense when their last number has lost digits.
    let unchecked = matches!(format, Format::Qc | Format::Exponents | Format::Triplets);
    if unchecked && text.ends_with(|last: char| last.is_ascii_digit()) {
        file.notes.push("the last line has no line end; check that it is whole".to_owned());
    }
    Ok(file)
}

fn find_circulants(file: &mut MatrixFile, lift: Option<usize>) -> Result<()> {
    let Some(lift) = lift else {
        file.matrix = file.matrix.with_largest_lift();
        return Ok(());
    };
    let (m, n) = (file.matrix.m(), file.matrix.n());
    let divides = m % lift == 0 && n % lift == 0;
    let Some(matrix) = divides.then(|| with_lift(&TannerGraph::new(&file.matrix), lift)).flatten()
    else {
        let or_shifts = match file.format {
            Format::Dense => format!(", or give {} for shifts", ask("format", "exponents")),
            _ => String::new(),
        };
        refuse!(
            None,
            "read as {}, the file holds a whole {m} x {n} matrix, which is no array of circulants \
             of size {lift}; leave out {}{or_shifts}",
            file.format,
            ask("lift", "")
        );
    };
    file.matrix = matrix;
    Ok(())
}

/// Names an option both as a flag and as a key.
fn ask(option: &str, value: &str) -> String {
    format!("`{}` (key `{option}`)", format!("--{option} {value}").trim_end())
}
