//! The rows of a file's tables, gathered into curves.

use std::collections::BTreeMap;

use ldpc_splice_base::{Error, Level, Observer, Result};

use super::cells::{Cells, decimal_mark};
use super::curve::{Evidence, Setup};
use super::parting::{Entry, Part, Parting};
use super::record::Record;
use super::text_table::{MAX_CURVES, TextTable, TextTables};
use super::{Curve, further};
use crate::cell::same_text;

/// A curve, and where it stands in its file.
struct Found {
    curve: Curve,
    line: usize,
    title: Option<String>,
    has_code: bool,
}

pub(super) fn curves(tables: &mut TextTables, observer: &dyn Observer) -> Result<Vec<Curve>> {
    let (mut found, mut empty) = (Vec::new(), Vec::new());
    for table in &tables.all {
        let mut parting = Parting::new(table);
        for (whole, entries) in by_setup(table, observer)? {
            let has_no_rate =
                |entry: &&Entry| entry.sample.evidence == Evidence::Stated { fer: None, ber: None };
            let without = entries.iter().filter(has_no_rate).map(|entry| entry.record);
            empty.extend(without.map(|record| Record::new(record.line, record.cells.iter())));
            for part in parting.parts(&whole.setup, entries) {
                let line = part.entries[0].record.line;
                if found.len() >= MAX_CURVES {
                    return Err(too_many(table, line));
                }
                let title = table.block(line).and_then(|block| block.title.clone());
                let curve = curve(table, &whole, &part)?;
                found.push(Found { curve, line, title, has_code: table.has("code") });
            }
        }
        parting.tell(observer);
        further::tell_unread(table, observer);
    }
    empty.iter().for_each(|record| tables.leave_out(record, Level::Note, "has no error rate"));
    found.sort_by_key(|found| found.line);
    Ok(named(&found, observer))
}

fn too_many(table: &TextTable, line: usize) -> Error {
    let cause = format!("a file may hold {MAX_CURVES} curves at most");
    Error::in_file(table.path, Some(line), cause)
}

/// For each setup in the table, a curve without points and the rows that have that setup.
fn by_setup<'a>(
    table: &'a TextTable,
    observer: &dyn Observer,
) -> Result<Vec<(Curve, Vec<Entry<'a>>)>> {
    let decimal_mark = decimal_mark(table);
    let (mut curves, mut entries, mut has_noted) = (Vec::<Curve>::new(), Vec::new(), false);
    for record in &table.records {
        let row = Cells { table, record, decimal_mark };
        let (mut setup, rate) = row.setup()?;
        if let Some(known) = curves.iter().rfind(|curve| look_alike(&curve.setup, &setup)) {
            (setup.code, setup.decoder) = (known.setup.code.clone(), known.setup.decoder.clone());
        }
        let sample = row.sample(&setup)?;
        // A column of this name may be a person's own, and no rate depends on it.
        if let Err(error) = row.style()
            && !std::mem::replace(&mut has_noted, true)
        {
            observer.note(Level::Note, &format!("a style is left out: {error}"));
        }
        let index = Curve::find_or_add(&mut curves, setup, rate);
        if index >= MAX_CURVES {
            return Err(too_many(table, record.line));
        } else if let Some((rate, first)) = rate.zip(curves[index].rate)
            && (rate - first).abs() > 1e-3
        {
            let cause = format!("rate is {rate}, but {first} in this code's first row");
            return Err(row.fault(cause));
        }
        let place = (table.abscissa.quality(sample.x) * 1e6).round() as i64;
        entries.resize_with(curves.len(), Vec::new);
        entries[index].push(Entry { record, sample, place });
    }
    Ok(curves.into_iter().zip(entries).collect())
}

fn look_alike(a: &Setup, b: &Setup) -> bool {
    same_text(&a.code, &b.code) && same_text(&a.decoder, &b.decoder)
}

fn curve(table: &TextTable, whole: &Curve, part: &Part) -> Result<Curve> {
    let (mut curve, mut lines) = (whole.clone(), BTreeMap::new());
    curve.setup.settings = part.cells.clone();
    for &Entry { record, sample, place } in &part.entries {
        // The decimal mark matters only to counts.
        let row = Cells { table, record, decimal_mark: None };
        if let Some(first) = lines.insert(place, record.line) {
            return Err(row.fault(format_args!(
                "line {first} already has this code at {}; remove one row, rename one code, or \
                 keep the runs in two files",
                table.abscissa.show(sample.x)
            )));
        }
        curve.style = row.style().ok().flatten().or(curve.style);
        curve.offset = curve.offset.or_else(|| row.stated_offset());
        curve.samples.push(sample);
    }
    Ok(curve)
}

/// Curves that nothing else tells apart are named by their titles, or else by their order.
fn named(all: &[Found], observer: &dyn Observer) -> Vec<Curve> {
    let mut has_noted = false;
    let name = |own: &Found| {
        let alike: Vec<_> =
            all.iter().filter(|other| other.curve.setup == own.curve.setup).collect();
        let run = 1 + alike.iter().filter(|other| other.line < own.line).count();
        let is_unique = alike.iter().filter(|other| other.title == own.title).count() == 1;
        let mut curve = own.curve.clone();
        if run > 1 && !std::mem::replace(&mut has_noted, true) {
            let text = "a new curve begins here; rows that name one curve in a column `code`, with \
                        no title between them, stay together";
            let (path, line) = (curve.setup.file.display(), own.line);
            observer.note(Level::Note, &format!("{path}:{line}: {text}"));
        }
        match own.title.clone().filter(|_| is_unique && alike.len() > 1) {
            Some(title) if own.has_code => curve.setup.settings.push(title),
            Some(title) => curve.setup.code = title,
            None if run > 1 => curve.setup.code += &format!(", run {run}"),
            None => {}
        }
        curve
    };
    all.iter().map(name).collect()
}
