//! Parting rows that agree in code, sizes, channel and decoder, but belong to several curves.
//!
//! The signs are, in this order: a further column whose values fall into groups; a header, a title or
//! a blank line after which the points begin anew; and a further column that explains why the rows
//! give no falling curve. Each parting gets a note, and so does each doubt that remains.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ldpc_splice_base::{Level, Observer};

use super::curve::{Sample, Setup};
use super::evidence::READING_ERROR;
use super::record::{Record, shown};
use super::text_table::{Gap, TextTable};
use super::{Measure, further, number};
use crate::cell::from_cell;

/// A row, with what it says.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) record: &'a Record,
    pub(super) sample: Sample,
    /// The quality of its channel in millionths, so that equal points are equal numbers.
    pub(super) place: i64,
}

/// The rows of one curve, in the order of the file.
pub(super) struct Part<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    /// The cells that set it apart, each as `rate = 0.5`.
    pub(super) cells: Vec<String>,
}

pub(super) struct Parting<'a> {
    table: &'a TextTable<'a>,
    /// For each column or kind of sign, the first thing to say of it.
    notes: BTreeMap<Topic, (Level, usize, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Parted(usize),
    Joined(usize),
    Rises(usize),
    GoesOn,
    Unordered,
}

impl<'a> Parting<'a> {
    pub(super) fn new(table: &'a TextTable<'a>) -> Self {
        Self { table, notes: BTreeMap::new() }
    }

    /// The curves among rows that share this setup.
    pub(super) fn parts(&mut self, setup: &Setup, entries: Vec<Entry<'a>>) -> Vec<Part<'a>> {
        let table = self.table;
        let may_part = |&at: &usize| further::may_be_a_setting(table, &table.columns[at], setup);
        let columns: Vec<_> = (0..table.headings.len()).filter(may_part).collect();
        let mut parts = vec![Part { entries, cells: Vec::new() }];
        for &at in columns.iter().filter(|&&at| !further::is_a_measurement(&table.columns[at])) {
            parts = parts.into_iter().flat_map(|part| self.by_groups(part, at)).collect();
        }
        parts = parts.into_iter().flat_map(|part| self.by_gaps(part)).collect();
        for &at in &columns {
            parts = parts.into_iter().flat_map(|part| self.by_conflicts(part, at)).collect();
        }
        if !table.is_ours() {
            parts.iter().for_each(|part| self.doubt(part));
        }
        parts
    }

    pub(super) fn tell(self, observer: &dyn Observer) {
        for (level, line, text) in self.notes.into_values() {
            observer.note(level, &format!("{}:{line}: {text}", self.table.path.display()));
        }
    }

    fn note(&mut self, topic: Topic, level: Level, line: usize, text: String) {
        self.notes.entry(topic).or_insert((level, line, text));
    }

    /// Parts by a column that is filled throughout, if each of its values has several points.
    fn by_groups(&mut self, part: Part<'a>, at: usize) -> Vec<Part<'a>> {
        let groups = groups(&part.entries, at);
        let is_filled = part.entries.iter().all(|entry| !entry.record.at(at).is_empty());
        match groups.len() > 1 && is_filled && groups.iter().all(|group| is_a_curve(group)) {
            true => self.named(&part, groups, at),
            false => vec![part],
        }
    }

    /// Parts by a column in which only most rows fall into groups, if that gives better curves.
    fn by_conflicts(&mut self, part: Part<'a>, at: usize) -> Vec<Part<'a>> {
        let groups = groups(&part.entries, at);
        let grouped: usize = groups.iter().filter(|group| is_a_curve(group)).map(Vec::len).sum();
        if groups.len() < 2 || 2 * grouped <= part.entries.len() {
            return vec![part];
        }
        let apart: usize = groups.iter().map(|group| conflicts(group).len()).sum();
        // Equal counts, such as 100 frame errors, are no sign of a curve.
        let is_sign = !further::is_a_measurement(&self.table.columns[at])
            || groups.iter().all(|group| is_a_curve(group)) && apart == 0;
        if is_sign && apart < conflicts(&part.entries).len() {
            return self.named(&part, groups, at);
        } else if further::is_a_measurement(&self.table.columns[at]) {
            return vec![part];
        }
        let text = format!(
            "{} changes here, but the rows go on as one curve and are read as one; if they are \
             two, name them in a column `code`",
            self.heading(at)
        );
        self.note(Topic::Joined(at), Level::Note, groups[1][0].record.line, text);
        vec![part]
    }

    fn named(&mut self, whole: &Part, groups: Vec<Vec<Entry<'a>>>, at: usize) -> Vec<Part<'a>> {
        let heading = self.heading(at);
        let text = format!(
            "each value of {heading} is read as a curve of its own; if they are one curve, remove \
             that column"
        );
        self.note(Topic::Parted(at), Level::Note, self.table.header_line, text);
        let part = |entries: Vec<Entry<'a>>| {
            let cell = match shown(from_cell(entries[0].record.at(at))) {
                value if value.is_empty() => format!("no {heading}"),
                value => format!("{heading} = {value}"),
            };
            Part { entries, cells: whole.cells.iter().cloned().chain([cell]).collect() }
        };
        groups.into_iter().map(part).collect()
    }

    fn heading(&self, at: usize) -> String {
        match shown(self.table.headings[at].trim_start_matches(['#', '%', ' '])) {
            heading if heading.is_empty() => format!("column {}", at + 1),
            heading => heading,
        }
    }

    /// Parts where a block of rows has a title of its own, or does not go on with those above it.
    /// Rows that name their code are parted only by a title.
    fn by_gaps(&mut self, part: Part<'a>) -> Vec<Part<'a>> {
        let table = self.table;
        let block = |entry: &Entry| table.block(entry.record.line);
        let share_a_block =
            |a: &Entry, b: &Entry| block(a).map(|a| a.line) == block(b).map(|b| b.line);
        let (mut parts, mut points) = (Vec::<Part>::new(), BTreeMap::<i64, Entry>::new());
        for rows in part.entries.chunk_by(share_a_block) {
            let own = block(&rows[0]).filter(|own| own.title.is_some() || !table.has("code"));
            let begins = parts.last().is_none_or(|last| {
                let Some(own) = own else { return false };
                let earlier = block(&last.entries[0]).and_then(|block| block.title.as_ref());
                let is_renamed = earlier.zip(own.title.as_ref()).is_some_and(|(a, b)| a != b);
                own.gap == Gap::Header && is_renamed
                    || own.gap > Gap::Blank && rows.len() > 1 && overlaps(&points, rows)
                    || rows.iter().any(|row| contradicts(&points, row))
            });
            if begins {
                parts.push(Part { entries: Vec::new(), cells: part.cells.clone() });
                points.clear();
            } else if own.is_some_and(|own| own.gap > Gap::Blank) {
                let text = "these rows go on from those above, and are read as the same curve; if \
                            they are another, name the curves in a column `code`";
                self.note(Topic::GoesOn, Level::Note, rows[0].record.line, text.into());
            }
            points.extend(rows.iter().map(|row| (row.place, *row)));
            parts.last_mut().into_iter().for_each(|last| last.entries.extend(rows));
        }
        parts
    }

    /// Tells of rows that look like two curves, though nothing says where to part them.
    fn doubt(&mut self, Part { entries, .. }: &Part) {
        const CURE: &str = "if the rows are of two curves, name them in a column `code`";
        let falls = |pair: &[Entry]| pair[1].place < pair[0].place;
        let turn = entries.windows(3).find(|three| falls(&three[..2]) != falls(&three[1..]));
        if let Some(&(worse, better)) = conflicts(entries).first() {
            let text =
                format!("the error rate is higher than on line {worse}, on a better channel");
            self.note(Topic::Rises(better), Level::Warning, better, format!("{text}; {CURE}"));
        } else if let Some(three) = turn.filter(|_| !self.table.has("code")) {
            let text = format!("the points turn back here, and are read as one curve; {CURE}");
            self.note(Topic::Unordered, Level::Note, three[2].record.line, text);
        }
    }
}

/// The rows by their value in a column. A blank cell repeats the one above, as a merged cell does.
fn groups<'a>(entries: &[Entry<'a>], at: usize) -> Vec<Vec<Entry<'a>>> {
    let (mut groups, mut indices, mut value) =
        (Vec::<Vec<_>>::new(), HashMap::new(), String::new());
    for entry in entries {
        let cell = entry.record.at(at);
        if !cell.is_empty() {
            value = match number::real(cell) {
                Ok(number) => number.value.to_string(),
                Err(_) => cell.split_whitespace().collect::<Vec<_>>().join(" "),
            };
        }
        let index = indices.get(&value).copied().unwrap_or_else(|| {
            indices.insert(value.clone(), groups.len());
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[index].push(*entry);
    }
    groups
}

/// Whether the rows have several points. A column that follows from the point has no such group.
fn is_a_curve(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.place != entries[0].place)
}

fn overlaps(points: &BTreeMap<i64, Entry>, rows: &[Entry]) -> bool {
    let own: BTreeSet<_> = rows.iter().map(|row| row.place).collect();
    own.first() <= points.keys().next_back() && own.last() >= points.keys().next()
}

fn contradicts(points: &BTreeMap<i64, Entry>, row: &Entry) -> bool {
    points.range(..=row.place).next_back().is_some_and(|(_, worse)| conflict(worse, row))
        || points.range(row.place..).next().is_some_and(|(_, better)| conflict(row, better))
}

/// The lines of neighbouring points that cannot lie on one falling curve.
fn conflicts(entries: &[Entry]) -> Vec<(usize, usize)> {
    let mut sorted: Vec<_> = entries.iter().collect();
    sorted.sort_by_key(|entry| entry.place);
    let pairs = sorted.windows(2).filter(|pair| conflict(pair[0], pair[1]));
    pairs.map(|pair| (pair[0].record.line, pair[1].record.line)).collect()
}

/// Whether both rows have one point, or the rate rises from the worse channel to the better by more
/// than their precision allows.
fn conflict(worse: &Entry, better: &Entry) -> bool {
    let points = |measure| worse.sample.point(measure, 1.0).zip(better.sample.point(measure, 1.0));
    worse.place == better.place
        || points(Measure::Fer).or_else(|| points(Measure::Ber)).is_some_and(|(worse, better)| {
            let most = worse.limits.map_or(worse.rate * READING_ERROR, |limits| limits.high);
            most > 0.0 && better.limits.map_or(better.rate, |limits| limits.low) > most
        })
}
