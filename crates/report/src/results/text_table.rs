//! The lines of text under one header, and all such tables of one file.

use std::path::Path;

use ldpc_splice_base::text::{counted, printable};
use ldpc_splice_base::{Error, Level, Named, Observer, Result};
use ldpc_splice_simulate::Axis;

use super::record::{MAX_COLUMNS, Record};
use super::{Abscissa, header};

/// A row in memory is many times its text, so the size of the file alone is too weak a bound.
const MAX_ROWS: usize = 200_000;
pub(super) const MAX_CURVES: usize = 1000;
/// How many of the lines that are left out get a note of their own, and how much of each it shows.
const LINES_SHOWN: usize = 5;
const CHARACTERS_SHOWN: usize = 60;

/// What parts some rows from those above them, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Blank,
    Text,
    Header,
}

/// Rows that follow one another with nothing between them.
pub(super) struct Block {
    /// The line of its first row.
    pub(super) line: usize,
    pub(super) gap: Gap,
    /// The text or comment above it.
    pub(super) title: Option<String>,
}

pub(super) struct TextTable<'a> {
    pub(super) path: &'a Path,
    pub(super) columns: Vec<String>,
    /// The names of the columns as the file spells them. It is empty if the program that wrote the
    /// table puts nothing but one run's measurements into its further columns.
    pub(super) headings: Vec<String>,
    pub(super) abscissa: Abscissa,
    pub(super) header_line: usize,
    pub(super) records: Vec<Record>,
    /// It is empty if the table is known to be one run.
    pub(super) blocks: Vec<Block>,
}

impl<'a> TextTable<'a> {
    /// A table that has no rows yet. It is refused if its columns give no curve.
    pub(super) fn new(path: &'a Path, columns: Vec<String>, header_line: usize) -> Result<Self> {
        let refusal = |cause| Err(Error::in_file(path, Some(header_line), cause));
        let absent = header::missing(&columns).join(", ");
        match header::abscissa(&columns).filter(|_| absent.is_empty()) {
            _ if columns.len() > MAX_COLUMNS => {
                refusal(format!("a table may have {MAX_COLUMNS} columns at most"))
            }
            Some(abscissa) => Ok(Self { abscissa, ..Self::bare(path, columns, header_line) }),
            None if columns.iter().any(|name| name.contains("snr")) && absent.contains("_db") => {
                refusal("an SNR can mean Eb/N0 or Es/N0; name the column for what it is".into())
            }
            None => refusal(format!("the header lacks these columns: {absent}")),
        }
    }

    /// Like [`Self::new`], for any columns.
    pub(super) fn bare(path: &'a Path, columns: Vec<String>, header_line: usize) -> Self {
        let (headings, abscissa, records, blocks) = Default::default();
        Self { path, columns, headings, abscissa, header_line, records, blocks }
    }

    /// A run's CSV has the columns of every axis, and says in each row which gave the point.
    pub(super) fn swept(&self) -> Option<Abscissa> {
        let says = |record, column| self.cell(record, column).ok().flatten().map(str::trim);
        let is_of = |abscissa: &Abscissa| {
            let is_given = |record| match abscissa.0 {
                Axis::EbN0 | Axis::EsN0 => says(record, "axis") == Some(abscissa.0.name()),
                Axis::P => says(record, "ebn0_db").or(says(record, "esn0_db")).is_none(),
            };
            self.has(abscissa.column()) && self.records.iter().all(is_given)
        };
        Abscissa::all().find(is_of)
    }

    /// The name of a curve whose file gives it none.
    pub(super) fn stem(path: &Path) -> String {
        printable(&path.file_stem().unwrap_or_default().to_string_lossy())
    }

    pub(super) fn has(&self, column: &str) -> bool {
        header::has(&self.columns, column)
    }

    /// Whether it has the columns that only this program writes.
    pub(super) fn is_ours(&self) -> bool {
        self.has("numerics")
    }

    /// The cell that holds a record's place on the x axis.
    pub(super) fn point<'r>(&self, record: &'r Record) -> &'r str {
        let place = self.columns.iter().position(|name| name == self.abscissa.column());
        place.map_or("", |place| record.at(place))
    }

    /// The block that holds the row on this line.
    pub(super) fn block(&self, line: usize) -> Option<&Block> {
        self.blocks[..self.blocks.partition_point(|block| block.line <= line)].last()
    }

    /// A row of another width has its cells under the wrong names, or was cut short.
    pub(super) fn check_width(&self, record: &Record) -> Result<()> {
        let (cells, columns) = (record.cells.len(), self.columns.len());
        let named = self.columns.iter().rposition(|name| !name.is_empty()).map_or(0, |at| at + 1);
        let advice = if cells < named {
            "the row is cut short, or a quote is not closed"
        } else if record.cells.iter().skip(columns).any(|cell| !cell.trim().is_empty()) {
            "put quotes round any name or decimal comma that holds the separator"
        } else {
            return Ok(());
        };
        let cause = format!("the header has {columns} cells, but this row has {cells}; {advice}");
        Err(Error::in_file(self.path, Some(record.line), cause))
    }

    /// The cell of a record under a name, if there is such a column and the cell is not blank.
    pub(super) fn cell<'r>(&self, record: &'r Record, column: &str) -> Result<Option<&'r str>> {
        let width = self.columns.len().min(record.cells.len());
        let mut places = (0..width).filter(|&at| self.columns[at] == column);
        let cell = places.next().and_then(|at| record.cells.get(at));
        if places.any(|at| record.cells.get(at) != cell) {
            let cause = format!("two columns are named {column}, and they differ; remove one");
            return Err(Error::in_file(self.path, Some(self.header_line), cause));
        }
        Ok(cell.filter(|cell| !cell.trim().is_empty()))
    }
}

/// The tables of a file, and the lines that belong to none of them.
#[derive(Default)]
pub(super) struct TextTables<'a> {
    pub(super) all: Vec<TextTable<'a>>,
    rows: usize,
    left_out: usize,
    notes: Vec<(Level, String)>,
}

impl<'a> TextTables<'a> {
    pub(super) fn begin(&mut self, table: TextTable<'a>) -> Result<()> {
        if self.all.len() >= MAX_CURVES {
            let cause = format!("a file may hold {MAX_CURVES} runs at most");
            return Err(Error::in_file(table.path, Some(table.header_line), cause));
        }
        self.all.push(table);
        Ok(())
    }

    /// Adds a row to the last table, in place of a line of progress for the same point.
    pub(super) fn push(&mut self, record: Record) -> Result<()> {
        let Some(table) = self.all.last_mut() else { return Ok(()) };
        let is_replaced = table.records.last().is_some_and(|last| {
            last.is_progress
                && table.point(last) == table.point(&record)
                && table.block(record.line).is_none_or(|block| block.line <= last.line)
        });
        if is_replaced {
            table.records.pop();
        } else if self.rows < MAX_ROWS {
            self.rows += 1;
        } else {
            let cause = format!("a file may hold {MAX_ROWS} rows at most");
            return Err(Error::in_file(table.path, Some(record.line), cause));
        }
        table.records.push(record);
        Ok(())
    }

    /// Keeps a note of a line that gives no point. `why` goes on from "this line".
    pub(super) fn leave_out(&mut self, record: &Record, level: Level, why: &str) {
        self.left_out += 1;
        if self.notes.len() < LINES_SHOWN {
            let shown: String = record.text().chars().take(CHARACTERS_SHOWN).collect();
            let text = format!("{}: this line {why}, and is left out: `{shown}`", record.line);
            self.notes.push((level, text));
        }
    }

    /// Refuses a file whose headers have no rows at all.
    pub(super) fn require_rows(self) -> Result<Self> {
        match self.all.last().filter(|_| self.rows == 0) {
            Some(TextTable { path, header_line, .. }) => {
                Err(Error::in_file(path, Some(*header_line), "no rows follow the header"))
            }
            None => Ok(self),
        }
    }

    pub(super) fn tell_left_out(&self, path: &Path, observer: &dyn Observer) {
        for (level, text) in &self.notes {
            observer.note(*level, &format!("{}:{text}", path.display()));
        }
        if self.left_out > self.notes.len() {
            let all = counted(self.left_out, "line");
            observer
                .note(Level::Warning, &format!("{}: {all} in all are left out", path.display()));
        }
    }
}
