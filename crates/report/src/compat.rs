//! Released items that have moved or been replaced. Nothing else in the project uses them.
#![allow(deprecated)]

use std::path::Path;

use ldpc_splice_base::Silent;
pub use ldpc_splice_base::{Error, Result};
use ldpc_splice_simulate::{ErrorsOn, RateBasis};

use crate::cell::same_text;
use crate::{
    CauseRow, Curve, Estimate, Format, Row, Style, Table, causes_picture, parse_estimates,
    read_content, summary,
};

/// The result file: UTF-8, with a line feed after each row.
#[deprecated(note = "use `Table::of_rows`")]
pub fn to_csv(rows: &[Row]) -> Vec<u8> {
    Table::of_rows(Format::Plain, rows).to_csv()
}

/// The content of a PNG file with a panel for each code, and in it a bar for each point.
#[deprecated(note = "use `causes_picture`")]
pub fn causes_png(rows: &[DeepRow]) -> Result<Vec<u8>> {
    causes_picture(&whole(rows))
}

/// The estimate for one code at one Eb/N0.
///
/// Each field but the causes is the column of that name in `STEM-deep.csv`.
#[deprecated(note = "use `Row`, with its `estimate`")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct DeepRow {
    pub code: String,
    pub n: usize,
    pub sent: usize,
    pub k: usize,
    /// The rate that set the noise.
    pub rate: f64,
    pub decoder: String,
    pub ebn0_db: f64,
    pub fer: f64,
    pub fer_low: f64,
    pub fer_high: f64,
    pub ber: f64,
    /// The frames decoded since the point before.
    pub decodes: u64,
    pub settled: bool,
    pub seed: u64,
    /// Why it is not settled.
    pub doubts: String,
    pub effort: f64,
    pub replicas: usize,
    pub errors_on: ErrorsOn,
    pub rate_basis: RateBasis,
    pub numerics: u32,
    pub method: u32,
    pub style: Option<Style>,
    /// By falling share.
    pub causes: Vec<CauseRow>,
    task: Option<u128>,
}

fn whole(rows: &[DeepRow]) -> Vec<Row> {
    rows.iter().map(DeepRow::row).collect()
}

impl DeepRow {
    /// The view of a row that has an estimate.
    pub fn of(row: Row) -> Option<Self> {
        let Row {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            seed,
            errors_on,
            rate_basis,
            numerics,
            style,
            task,
            ..
        } = row;
        let Estimate {
            fer,
            fer_low,
            fer_high,
            ber,
            decodes,
            settled,
            doubts,
            effort,
            replicas,
            method,
            causes,
        } = row.estimate?;
        Some(Self {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            seed,
            errors_on,
            rate_basis,
            numerics,
            style,
            task,
            ebn0_db: row.ebn0_db?,
            fer,
            fer_low,
            fer_high,
            ber,
            decodes,
            settled,
            doubts,
            effort,
            replicas,
            method,
            causes,
        })
    }

    fn row(&self) -> Row {
        let Self {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            seed,
            errors_on,
            rate_basis,
            numerics,
            style,
            task,
            ebn0_db,
            fer,
            fer_low,
            fer_high,
            ber,
            decodes,
            settled,
            doubts,
            effort,
            replicas,
            method,
            causes,
        } = self.clone();
        Row {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            seed,
            errors_on,
            rate_basis,
            numerics,
            style,
            task,
            ebn0_db: Some(ebn0_db),
            estimate: Some(Estimate {
                fer,
                fer_low,
                fer_high,
                ber,
                decodes,
                settled,
                doubts,
                effort,
                replicas,
                method,
                causes,
            }),
            ..Row::default()
        }
    }

    /// Whether a reader of the CSV would put both rows on one curve.
    pub fn shares_curve(&self, other: &Self) -> bool {
        self.row().shares_curve(&other.row())
    }

    /// Whether both rows have one code's name and one Eb/N0.
    pub fn shares_point(&self, other: &Self) -> bool {
        (self.ebn0_db - other.ebn0_db).abs() < 5e-7 && same_text(&self.code, &other.code)
    }

    /// The content of `STEM-deep.csv`.
    pub fn to_csv(rows: &[Self]) -> Vec<u8> {
        Table::of_rows(Format::Deep, &whole(rows)).to_csv()
    }

    /// The content of `STEM-causes.csv`.
    pub fn causes_to_csv(rows: &[Self]) -> Vec<u8> {
        Table::of_causes(&whole(rows)).to_csv()
    }

    /// The curves that `plot` would read from these rows' CSV.
    pub fn curves(rows: &[Self]) -> Result<Vec<Curve>> {
        Ok(Curve::of_rows(&whole(rows)))
    }

    /// The rows of `STEM-deep.csv`, with their causes from `STEM-causes.csv`.
    pub fn read(estimates: &Path, causes: &Path) -> Result<Vec<Self>> {
        let contents = (read_content(estimates)?, read_content(causes)?);
        let rows = parse_estimates((estimates, &contents.0), (causes, &contents.1), &Silent)?;
        Ok(rows.into_iter().filter_map(Self::of).collect())
    }

    /// The rows as a table for people, with a heading for each curve.
    pub fn summary(rows: &[Self]) -> String {
        summary(&whole(rows))
    }
}
