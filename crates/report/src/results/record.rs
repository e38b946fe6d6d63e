//! A text as records of cells.

use ldpc_splice_base::text::printable;

use super::number;

pub(super) const MAX_COLUMNS: usize = 1000;
/// In characters. A name that is taken from a line of text is cut to this length.
pub(super) const LONGEST_NAME: usize = 200;

pub(super) struct Record {
    pub(super) line: usize,
    pub(super) cells: csv::StringRecord,
    /// Whether a simulator printed it while its point was still running.
    pub(super) is_progress: bool,
}

impl Record {
    /// Of the cells past the last possible column, it keeps only the first that is not blank.
    pub(super) fn new<'c>(line: usize, mut cells: impl Iterator<Item = &'c str>) -> Self {
        let mut kept: csv::StringRecord = cells.by_ref().take(MAX_COLUMNS).collect();
        kept.extend(cells.find(|cell| !cell.trim().is_empty()));
        Self { line, cells: kept, is_progress: false }
    }

    /// The cell at a place, without the blanks round it. It is empty past the record's end.
    pub(super) fn at(&self, place: usize) -> &str {
        self.cells.get(place).unwrap_or_default().trim()
    }

    /// The cells that are not blank.
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim).filter(|cell| !cell.is_empty())
    }

    /// How many of its cells are numbers, also behind the sign of a comment.
    pub(super) fn numbers(&self) -> usize {
        self.filled().filter(|cell| is_number(cell.trim_start_matches(['#', '%']))).count()
    }

    /// Whether it has the look of a row of some table: several cells, most of them numbers.
    pub(super) fn is_numeric(&self) -> bool {
        self.numbers() >= 2 && 2 * self.numbers() > self.filled().count()
    }

    /// A spreadsheet's error, such as `#DIV/0!`, `#N/A` or `####`, begins no comment.
    pub(super) fn is_comment(&self) -> bool {
        let first = self.at(0);
        let is_error = !first.contains(|c: char| c.is_lowercase() || c.is_whitespace())
            && (first.ends_with(['!', '?']) || ["#N/A", "#NV"].contains(&first))
            || first.len() > 2 && first.chars().all(|c| c == '#') && self.numbers() > 0;
        first.starts_with(['#', '%']) && !is_error
    }

    /// Whether it is a line of dashes or the like, or the fence of Markdown.
    pub(super) fn is_rule(&self) -> bool {
        let is_stroke = |c| matches!(c, '-' | ':' | '=' | '+' | '_' | '#' | '%' | '|' | '`' | ' ');
        self.filled().all(|cell| cell.chars().all(is_stroke))
    }

    /// Its words, for a name or a message.
    pub(super) fn text(&self) -> String {
        shown(&self.filled().collect::<Vec<_>>().join(" "))
    }
}

/// Text of a file, fit for a name or a message.
pub(super) fn shown(cell: &str) -> String {
    printable(cell).chars().take(LONGEST_NAME).collect()
}

/// A spreadsheet marks a number that it holds as text with an apostrophe.
pub(super) fn is_number(cell: &str) -> bool {
    number::real(cell.trim().trim_start_matches('\'')).is_ok()
}

/// Whether a word is in a list of words between spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The records that are not blank.
pub(super) fn records(text: &str, separator: u8) -> Box<dyn Iterator<Item = Record> + '_> {
    if separator == b' ' {
        let all = (1..).zip(text.lines()).map(|(line, text)| words(line, text));
        return Box::new(all.filter(|record| !record.cells.is_empty()));
    }
    let bytes = text.as_bytes();
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    // The reader's own iterator would give every row the memory of the widest so far.
    let (mut reader, mut cells) = (builder.from_reader(bytes), csv::StringRecord::new());
    Box::new(std::iter::from_fn(move || {
        // Valid UTF-8 in memory, in rows of any width, leaves the reader no way to fail.
        while reader.read_record(&mut cells).ok()? && is_blank(&cells) {}
        if is_blank(&cells) {
            return None;
        }
        // A record's position is that of the empty lines before it.
        let (line, start) = cells.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let empty = bytes.iter().skip(start as usize).take_while(|&&byte| byte == b'\n').count();
        Some(Record::new(line as usize + empty, cells.iter()))
    }))
}

fn is_blank(cells: &csv::StringRecord) -> bool {
    cells.iter().all(|cell| cell.trim().is_empty())
}

/// The words of a line. A comment's sign stays with the first word, and the unit dB is no column.
fn words(number: usize, line: &str) -> Record {
    let line = line.trim_start();
    let rest = line.trim_start_matches(['#', '%']);
    let is_unit = |word: &str| word.trim_matches(['(', ')', '[', ']']).eq_ignore_ascii_case("db");
    let mut words = rest.split_whitespace().filter(|word| !is_unit(word));
    let first = words.next().map(|word| format!("{}{word}", &line[..line.len() - rest.len()]));
    Record::new(number, first.iter().map(String::as_str).chain(words.map(|word| -> &str { word })))
}
