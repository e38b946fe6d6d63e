//! Finding the headers and the rows in a text that a spreadsheet may have saved, a person typed or a
//! simulator printed.

use std::path::Path;

use ldpc_splice_base::{Error, Level, Result};

use super::header;
use super::line::{self, Line};
use super::record::{Record, records};
use super::text_table::{Block, Gap, TextTable, TextTables};

/// A space stands for any run of blanks. It is tried last, since a title too is split by it.
const SEPARATORS: [u8; 5] = *b",;\t| ";
/// How many records may stand above the header.
const TITLE_RECORDS: usize = 100;
/// The words with which the scripts round Sionna name a run, among other lines above its table.
const RUN_PREFIX: &str = "Running:";

/// What may stand below the first header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// Rows and that header again, so that nothing is lost when the rows are written anew.
    Rows,
    /// Also comments, titles, totals and other tables.
    Any,
}

pub(super) fn tables<'a>(path: &'a Path, text: &str, content: Content) -> Result<TextTables<'a>> {
    let (separator, first_line) = first_header(path, text)?;
    let mut reader = Reader::default();
    let mut all = records(text, separator).peekable();
    while let Some(record) = all.next() {
        let kind = match reader.tables.all.last() {
            None if record.line == first_line => Line::Header,
            None if record.is_numeric() && !record.is_comment() => Line::AboveTheHeader,
            None if record.is_rule() => Line::Rule,
            None => Line::Comment,
            Some(table) => match line::kind(table, &record, all.peek(), separator) {
                Line::Header if header::columns(&record.cells) == table.columns => Line::Header,
                Line::Rule => Line::Rule,
                kind if content == Content::Any => kind,
                _ => Line::Row,
            },
        };
        reader.take(path, kind, record)?;
    }
    reader.finish()
}

/// The one table of a file that holds no error rates, with every line below its header as a row.
pub(super) fn bare_table<'a>(path: &'a Path, text: &str) -> Result<TextTable<'a>> {
    let (separator, line) = first_header(path, text)?;
    let mut all = records(text, separator).skip_while(|record| record.line < line);
    let columns = all.next().map(|record| header::columns(&record.cells)).unwrap_or_default();
    let table = TextTable { records: all.collect(), ..TextTable::bare(path, columns, line) };
    table.records.iter().try_for_each(|record| table.check_width(record))?;
    Ok(table)
}

/// The separator, and the line of the first header. The record whose names tell most of error rates
/// decides the separator, but a table with fewer columns may stand above it.
fn first_header(path: &Path, text: &str) -> Result<(u8, usize)> {
    let candidates = SEPARATORS.iter().flat_map(|&separator| {
        let first: Vec<_> = records(text, separator).take(TITLE_RECORDS + 1).collect();
        let candidate = move |at: usize| {
            let columns = header::columns(&first[at].cells);
            let is_remark = |next: &&Record| {
                next.is_rule()
                    || next.is_comment() && header::known(&header::columns(&next.cells)) < 2
            };
            let fits = || {
                let next = first[at + 1..].iter().find(|next| !is_remark(next));
                next.is_none_or(|next| next.cells.len() == columns.len())
            };
            let (is_whole, known) = (header::missing(&columns).is_empty(), header::known(&columns));
            let is_sure = separator != b' ';
            let worth =
                (is_whole && is_sure, if is_sure || known > 0 && fits() { known } else { 0 });
            (worth, separator, first[at].line)
        };
        (0..records(text, separator).take(TITLE_RECORDS).count()).map(candidate)
    });
    let best = candidates.min_by_key(|&(worth, ..)| std::cmp::Reverse(worth));
    let Some(((_, known), separator, line)) = best else {
        return Err(Error::in_file(path, None, "the file is empty"));
    };
    if known == 0 {
        let cause = "not a result CSV: no line names the columns; a table of other people's \
                         points needs a header such as `ebn0_db,fer` or `ebn0_db,ber`";
        return Err(Error::in_file(path, None, cause));
    }

    let above = records(text, separator).take_while(|record| record.line < line);
    let is_header = |(record, next): &(Record, Record)| {
        header::missing(&header::columns(&record.cells)).is_empty() && line::heads(record, next)
    };
    let earlier = above.zip(records(text, separator).skip(1)).find(is_header);
    Ok((separator, earlier.map_or(line, |(record, _)| record.line)))
}

#[derive(Default)]
struct Reader<'a> {
    tables: TextTables<'a>,
    /// The places of the rates whose heading, such as `FER [%]`, gives the unit of their cells.
    percent: Vec<usize>,
    /// The most that has stood between the last row and this line.
    gap: Option<Gap>,
    /// The line that will name the next rows.
    title: Option<Record>,
    /// The first line of text since the last row or header.
    text: Option<Record>,
    last_line: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, path: &'a Path, kind: Line, record: Record) -> Result<()> {
        if std::mem::replace(&mut self.last_line, record.line) + 1 < record.line {
            self.gap = self.gap.max(Some(Gap::Blank));
        }
        match kind {
            Line::Row => return self.row(record),
            Line::Header => return self.header(path, &record),
            Line::Units => self.take_units(&record),
            Line::Rule | Line::EndOfRun => self.gap = self.gap.max(Some(Gap::Blank)),
            Line::Comment => self.offer_title(record),
            Line::Text => {
                if !record.text().starts_with(RUN_PREFIX) {
                    self.tables.leave_out(&record, Level::Note, "has no point");
                }
                self.text.get_or_insert_with(|| Record::new(record.line, record.cells.iter()));
                self.offer_title(record);
            }
            Line::Total => self.tables.leave_out(&record, Level::Note, "sums up other rows"),
            Line::CommentedRow => self.tables.leave_out(&record, Level::Note, "is a comment"),
            Line::AboveTheHeader => {
                self.tables.leave_out(&record, Level::Warning, "stands above the header");
            }
        }
        Ok(())
    }

    fn offer_title(&mut self, record: Record) {
        self.gap = self.gap.max(Some(Gap::Text));
        let names_a_run = |record: &Record| record.text().starts_with(RUN_PREFIX);
        if names_a_run(&record) || !self.title.as_ref().is_some_and(names_a_run) {
            self.title = Some(record);
        }
    }

    /// The same columns again go on with the table, as in files that were joined end to end.
    fn header(&mut self, path: &'a Path, record: &Record) -> Result<()> {
        let columns = header::columns(&record.cells);
        if self.tables.all.last().is_none_or(|table| table.columns != columns) {
            let headings = record.cells.iter().map(|cell| cell.trim().to_owned()).collect();
            self.tables
                .begin(TextTable { headings, ..TextTable::new(path, columns, record.line)? })?;
        }
        (self.gap, self.text, self.percent) = (Some(Gap::Header), None, Vec::new());
        self.take_units(record);
        Ok(())
    }

    fn take_units(&mut self, record: &Record) {
        let Some(table) = self.tables.all.last() else { return };
        let is_percent = |&at: &usize| {
            let cell = record.at(at);
            matches!(table.columns[at].as_str(), "fer" | "ber")
                && (cell == "%" || cell.rfind('%') > Some(0))
        };
        self.percent.extend((0..table.columns.len()).filter(is_percent));
    }

    fn row(&mut self, mut record: Record) -> Result<()> {
        self.refuse_cut_name()?;
        let Some(table) = self.tables.all.last_mut() else { return Ok(()) };
        table.check_width(&record)?;
        if let Some(gap) = self.gap.take() {
            let text = self.title.take().map(|title| title.text()).unwrap_or_default();
            let name = text.trim_start_matches(['#', '%', ' ']).trim_start_matches(RUN_PREFIX);
            let title = Some(name.trim().to_owned()).filter(|title| !title.is_empty());
            table.blocks.push(Block { line: record.line, gap, title });
        }
        if !self.percent.is_empty() {
            let with_unit = |(at, cell): (usize, &str)| {
                let lacks_it = self.percent.contains(&at)
                    && cell.contains(char::is_numeric)
                    && !cell.contains('%');
                if lacks_it { format!("{}%", cell.trim()) } else { cell.to_owned() }
            };
            record.cells = record.cells.iter().enumerate().map(with_unit).collect();
        }
        // Sionna's status counts the batches until the point ends.
        let status = table.cell(&record, "status").ok().flatten();
        record.is_progress = status.is_some_and(|status| status.trim().starts_with("iter:"));
        self.tables.push(record)
    }

    /// Where rows begin with a name, a word alone among them is what remains of a row.
    fn refuse_cut_name(&mut self) -> Result<()> {
        match (self.text.take(), self.tables.all.last()) {
            (Some(text), Some(table)) if table.columns[0] == "code" => table.check_width(&text),
            _ => Ok(()),
        }
    }

    fn finish(mut self) -> Result<TextTables<'a>> {
        let last_row = self.tables.all.last().and_then(|table| table.records.last());
        if last_row.is_some_and(|row| row.line + 1 == self.last_line) {
            self.refuse_cut_name()?;
        }
        for table in &mut self.tables.all {
            table.abscissa = table.swept().unwrap_or(table.abscissa);
        }
        self.tables.require_rows()
    }
}
