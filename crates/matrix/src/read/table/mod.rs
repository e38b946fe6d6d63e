//! A file as rows of cells, without its comments, titles, separators and brackets.
//!
//! Text is a LaTeX table, source code with a table in brackets, or plain rows. Whatever is not a
//! row is a comment, or is kept as [`Skipped`] to be held against the matrix once that is read.

mod brackets;
mod declaration;
mod gaps;
pub(super) mod labels;
mod latex;
mod lines;
mod literal;
mod octave;
mod plain;
mod row;
mod rule;
mod script;
pub(super) mod skipped;
mod statement;

pub(super) use gaps::check_one_table;
pub(super) use row::Row;

use ldpc_splice_base::decode_text;

use super::{Remarks, Result, cells, variable};
use crate::ReadError;
use skipped::Skipped;

/// The comment that AFF3CT writes between an alist and the positions of its information bits.
const TRAILER: &str = "# Positions of the information bits";

#[derive(Default)]
pub(super) struct Table {
    /// The whole file, for the comments that carry meaning.
    pub(super) text: String,
    /// The lines of words above the numbers, in lower case.
    pub(super) titles: Vec<String>,
    /// Never empty.
    pub(super) rows: Vec<Row>,
    /// The rows below AFF3CT's comment on the information bits.
    pub(super) trailer: Vec<Row>,
    /// The rows and columns that Octave's comments state.
    pub(super) size: Option<[usize; 2]>,
    /// Whether those comments call the matrix sparse.
    pub(super) is_sparse: bool,
    /// Whether this is a spreadsheet with empty cells among its numbers; rows may then end early.
    pub(super) has_blanks: bool,
    /// Whether the labels of a data frame were removed.
    pub(super) had_labels: bool,
    /// Whether it is the array of a binary file, whose first row is never a header.
    pub(super) is_array: bool,
    /// What to tell of the columns without any cell, unless a header gives the size.
    on_empty_columns: Remarks,
    pub(super) skipped: Vec<Skipped>,
}

impl Table {
    /// `wanted` names one of several variables.
    pub(super) fn new(bytes: &[u8], wanted: Option<&str>, remarks: &mut Remarks) -> Result<Self> {
        let text = decode_text(bytes).map_err(|error| ReadError::new(None, error))?;
        let is_piece =
            |line: &str| line.trim_start().starts_with("Columns ") && line.contains(" through ");
        if let Some(above) = text.lines().position(is_piece) {
            refuse!(above + 1, "the matrix was printed in pieces; save it with `writematrix`");
        }
        let mut table = Self::default();
        let section = octave::section(&text, wanted, remarks)?;
        let is_read = |line| section.as_ref().is_none_or(|section| section.lines.contains(&line));
        let lines = (1..).zip(text.lines()).filter(|&(line, _)| is_read(line));
        let lines = lines::filled(lines.map(|(line, text)| (line, text, &[][..])))?;
        let is_latex = latex::is_in(&lines);
        let mut rows = if !is_latex && literal::is_in(&lines) {
            script::rows(&lines, &text, wanted, &mut table.skipped, remarks)?
        } else {
            variable::refuse_name(wanted.filter(|_| section.is_none()))?;
            if is_latex {
                latex::rows(&lines, &mut table.skipped)?
            } else {
                script::refuse_computed(&lines)?;
                plain::rows(&lines, &mut table.on_empty_columns)
            }
        };
        drop(lines);
        if let Some(section) = section {
            rows = section.arrange(rows)?;
            table.is_sparse = section.kind.contains("sparse");
            table.size = section.shape.try_into().ok();
        }
        if let Some(above) = text.lines().position(|line| line.trim_start().starts_with(TRAILER)) {
            table.trailer = rows.split_off(rows.partition_point(|row| row.line <= above));
        }
        let is_title = |&at: &usize| rows[at].is_title(rows.get(at + 1));
        let titles = (0..rows.len()).take_while(is_title).count();
        let mut titles: Vec<Row> = rows.drain(..titles).collect();
        if rows.is_empty() {
            refuse!(None, "the file holds no matrix: it has no line of numbers");
        }
        table.had_labels = labels::drop_labels(&mut titles, &mut rows);
        plain::refuse_second_title(&rows)?;
        table.has_blanks = plain::drop_empty_columns(&mut rows, &mut table.on_empty_columns);
        table.titles = titles.iter().map(|row| row.text.to_lowercase()).collect();
        table.skipped.extend(titles.iter().map(|row| Skipped::prose(row.line, &row.text)));
        Ok(Self { text, rows, ..table })
    }

    pub(super) fn of_array(rows: Vec<Row>) -> Self {
        Self { rows, is_array: true, ..Self::default() }
    }

    pub(super) fn last_line(&self) -> usize {
        self.rows[self.rows.len() - 1].line
    }

    /// The number of cells that each of these rows should have.
    pub(super) fn width(&self, rows: &[Row]) -> usize {
        let rows = if self.has_blanks { rows } else { &rows[..rows.len().min(1)] };
        rows.iter().map(|row| row.len).max().unwrap_or(0)
    }

    /// Checks the shape of a table whose size no header states.
    pub(super) fn check_shape(&self, remarks: &mut Remarks) -> Result<()> {
        let (line, rows, columns) = (self.last_line(), self.rows.len(), self.width(&self.rows));
        if let Some([m, n]) = self.size.filter(|&size| size != [rows, columns]) {
            refuse!(line, "the comments give {m} x {n} entries, not {rows} x {columns}");
        }
        remarks.notes.extend_from_slice(&self.on_empty_columns.notes);
        remarks.warnings.extend_from_slice(&self.on_empty_columns.warnings);
        Ok(())
    }

    pub(super) fn notes_on_skipped(&self) -> impl Iterator<Item = String> {
        let lines = self.skipped.iter().map(|skipped| skipped.line);
        let (above, below): (Vec<_>, Vec<_>) = lines.partition(|&line| line <= self.rows[0].line);
        let labels = self.had_labels.then(|| "skipped the labels of the rows and columns".into());
        let title = above.iter().max().map(|line| format!("skipped the title, up to line {line}"));
        let after = |line| format!("skipped the text after the table, from line {line}");
        labels.or(title).into_iter().chain(below.first().copied().map(after))
    }
}
