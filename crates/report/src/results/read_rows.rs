//! Reading the CSVs that this program writes into whole rows, which can be written again.

use std::path::Path;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Error, Named, Observer, Result};

use super::abscissa::offset_db;
use super::cells::{Cells, decimal_mark};
use super::columns::CAUSES_HEADER;
use super::curve::{Evidence, Setup};
use super::layout::{self, Content};
use super::read::{decode, parse_curves, read_content};
use super::text_table::TextTable;
use super::{Abscissa, CauseRow, Estimate, Format, Row, Sizes, State};
use crate::cell::same_text;

/// The rows of a run's CSV, as [`parse_rows`] gives them.
pub fn read_rows(path: &Path, observer: &dyn Observer) -> Result<Vec<Row>> {
    parse_rows(Format::Plain, path, &read_content(path)?, observer)
}

/// The rows in the content of a CSV, whole. `path` is not opened, and stands in messages.
///
/// Unlike [`parse_curves`], it refuses a file that lacks a column of the format's version 1, or
/// has one that the format would lose.
pub fn parse_rows(
    format: Format,
    path: &Path,
    bytes: &[u8],
    observer: &dyn Observer,
) -> Result<Vec<Row>> {
    rows(format, Some(format.header()), path, bytes, observer)
}

/// The rows of `STEM-deep.csv` with their causes from `STEM-causes.csv`, each given by its name and
/// content. They are for looking at: other columns than those of `deep` are passed over.
pub fn parse_estimates(
    (path, bytes): (&Path, &[u8]),
    (causes_path, causes): (&Path, &[u8]),
    observer: &dyn Observer,
) -> Result<Vec<Row>> {
    let mut rows = rows(Format::Deep, None, path, bytes, observer)?;
    add_causes(None, causes_path, causes, &mut rows).map(|()| rows)
}

fn rows(
    format: Format,
    allowed: Option<&str>,
    path: &Path,
    bytes: &[u8],
    observer: &dyn Observer,
) -> Result<Vec<Row>> {
    let text = decode(path, bytes)?;
    // A `deep` that was interrupted before its first point has a header alone, of any version.
    if text.contains(",method,style") && format.header().starts_with(text.trim_end()) {
        return Ok(Vec::new());
    }
    // What is no set of curves is refused here, with the same words.
    parse_curves(path, bytes, observer)?;
    let mut rows = Vec::new();
    for table in &layout::tables(path, &text, Content::Rows)?.all {
        for cells in cells_under(allowed, table)? {
            rows.push(cells.row(format)?);
        }
    }
    Ok(rows)
}

/// Gives the estimates of these rows their causes, from the content of `STEM-causes.csv`.
pub fn parse_causes(path: &Path, bytes: &[u8], rows: &mut [Row]) -> Result<()> {
    add_causes(Some(CAUSES_HEADER), path, bytes, rows)
}

fn add_causes(allowed: Option<&str>, path: &Path, bytes: &[u8], rows: &mut [Row]) -> Result<()> {
    let table = layout::bare_table(path, &decode(path, bytes)?)?;
    for cells in cells_under(allowed, &table)? {
        let (code, task, cause) = (cells.text("code")?, cells.task()?, cells.cause()?);
        let ebn0_db = cells.number("ebn0_db")?;
        let is_its_row = |row: &&mut Row| {
            row.task == task && (row.quality() - ebn0_db).abs() < 5e-7 && same_text(&row.code, code)
        };
        if let Some(Row { estimate: Some(estimate), .. }) = rows.iter_mut().rfind(is_its_row) {
            estimate.causes.push(cause);
        }
    }
    Ok(())
}

/// The rows of a table, unless it has a column beyond those of the `allowed` header.
fn cells_under<'a>(
    allowed: Option<&str>,
    table: &'a TextTable,
) -> Result<impl Iterator<Item = Cells<'a>>> {
    let is_foreign = |name: &&String| {
        !name.is_empty() && allowed.is_some_and(|header| header.split(',').all(|own| own != *name))
    };
    if let Some(name) = table.columns.iter().find(is_foreign) {
        let cause = format!("the column `{}` is not one that a run writes", printable(name));
        return Err(Error::in_file(table.path, Some(table.header_line), cause));
    }
    let decimal_mark = decimal_mark(table);
    Ok(table.records.iter().map(move |record| Cells { table, record, decimal_mark }))
}

impl Cells<'_> {
    fn row(&self, format: Format) -> Result<Row> {
        let ((setup, rate), link) = (self.setup()?, self.link()?);
        let sample = self.sample(&setup)?;
        let Setup { code, sizes, decoder, errors_on, rate_basis, .. } = setup;
        let lacking = || self.fault("this row lacks the sizes or the counts that a run writes");
        let (Sizes { n, sent, k }, rate) = sizes.zip(rate).ok_or_else(lacking)?;
        let (ber, estimate) = match (format, sample.evidence) {
            (Format::Plain, Evidence::Counted { ber, .. }) => (ber, None),
            (Format::Plain, Evidence::Stated { .. }) => return Err(lacking()),
            (Format::Deep, _) => (None, Some(self.estimate(sample.state)?)),
        };
        let counter = |column| if estimate.is_some() { Ok(0) } else { self.whole(column) };
        // Version 1 has no Es/N0.
        let ebn0_db = self.real("ebn0_db")?;
        let due = ebn0_db.map(|db| Abscissa::default().rounded(db + offset_db(&link, rate)));
        let row = Row {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            ebn0_db,
            esn0_db: self.real("esn0_db")?.or(due),
            p: self.real("p")?,
            axis: self.word("axis")?.unwrap_or(self.table.abscissa.0),
            link,
            codewords: self.word("codewords")?,
            frames: counter("frames")?,
            bit_errors: counter("bit_errors")?,
            frame_errors: counter("frame_errors")?,
            undetected: counter("undetected")?,
            mean_iterations: self.real("mean_iterations")?,
            most_iterations: self.count("most_iterations")?.map(|most| most.value as u32),
            lightest_codeword: self.count("lightest_codeword")?.map(|least| least.value as usize),
            stopped_by: match estimate {
                Some(_) => None,
                None => self.required("stopped_by", |_| self.stopped_by())?,
            },
            seed: self.seed()?,
            errors_on,
            rate_basis,
            numerics: self.whole("numerics")? as u32,
            ber_limits: ber.and_then(|(_, limits)| limits),
            style: self.style()?,
            task: self.task()?,
            estimate,
        };
        let cause = || format!("axis is {}, but the row has no such point", row.axis.name());
        row.point().ok_or_else(|| self.fault(cause()))?;
        Ok(row)
    }

    fn estimate(&self, state: State) -> Result<Estimate> {
        if !state.is_deep() {
            return Err(self.fault("this is no row that `deep` writes"));
        }
        Ok(Estimate {
            fer: self.number("fer")?,
            fer_low: self.number("fer_low")?,
            fer_high: self.number("fer_high")?,
            ber: self.number("ber")?,
            decodes: self.whole("decodes")?,
            settled: state == State::Settled,
            doubts: self.text("doubts")?.to_owned(),
            effort: self.number("effort")?,
            replicas: self.whole("replicas")? as usize,
            method: self.whole("method")? as u32,
            causes: Vec::new(),
        })
    }

    fn cause(&self) -> Result<CauseRow> {
        let share = self.number("share")?;
        if !(0.0..=1.0).contains(&share) {
            return Err(self.fault(format_args!("share is {share}, not from 0 to 1")));
        }
        let Some(bits) = self.count("bits")? else {
            return Ok(CauseRow { share, ..CauseRow::default() });
        };
        let class = Some((bits.value as usize, self.whole("checks")? as usize));
        Ok(CauseRow { class, sets: self.whole("sets")?, share })
    }

    /// A seed has up to twenty digits, which an f64 would round.
    fn seed(&self) -> Result<u64> {
        let exact = |cell: &str| cell.parse::<u64>().map_err(|_| "is not a plain whole number");
        self.required("seed", |column| self.parsed(column, exact))
    }

    fn task(&self) -> Result<Option<u128>> {
        let hash = |cell: &str| u128::from_str_radix(cell, 16).ok().filter(|_| cell.len() == 32);
        self.parsed("task", |cell| hash(cell).ok_or("is no hash of 32 hexadecimal digits"))
    }

    fn number(&self, column: &str) -> Result<f64> {
        self.required(column, |column| self.real(column))
    }

    fn whole(&self, column: &str) -> Result<u64> {
        Ok(self.required(column, |column| self.count(column))?.value as u64)
    }
}
