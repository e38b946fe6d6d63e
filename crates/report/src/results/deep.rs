//! The estimates of `deep`, and the two CSVs that hold them and their causes.

use std::path::Path;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Named, Result, Silent};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{ErrorsOn, Measurement, RateBasis};

use super::cells::{Cells, decimal_mark};
use super::layout::{self, Content};
use super::read::{decode, read_bytes};
use super::row::scientific;
use super::{Curve, Sizes, State, parse_curves};
use crate::Style;
use crate::cell::{from_cell, same_text, to_cell};

pub(super) const HEADER: &str = "code,n,sent,k,rate,decoder,ebn0_db,fer,fer_low,fer_high,ber,decodes,settled,\
    seed,doubts,effort,replicas,errors_on,rate_basis,numerics,method,style\n";
const CAUSES_HEADER: &str = "code,ebn0_db,bits,checks,sets,share\n";

/// The estimate for one code at one Eb/N0.
///
/// Each field but the causes is the column of that name in `STEM-deep.csv`.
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
}

/// One class of the failures of a [`DeepRow`], and one row of `STEM-causes.csv`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CauseRow {
    /// The wrong bits and the unsatisfied checks, or `None` where no small set explains a failure.
    pub class: Option<(usize, usize)>,
    /// The sets of this class that are known.
    pub sets: u64,
    /// The share of the frame error rate.
    pub share: f64,
}

impl CauseRow {
    /// Such as `(8, 2)`, or `codeword 14`.
    pub(crate) fn name(&self) -> String {
        match self.class {
            None => "no small set".to_owned(),
            Some((bits, 0)) => format!("codeword {bits}"),
            Some((bits, checks)) => format!("({bits}, {checks})"),
        }
    }
}

impl DeepRow {
    /// A row that has no estimate yet.
    #[doc(hidden)]
    pub fn new(
        (name, code): (&str, &Code),
        decoder: String,
        channel: &Measurement,
        rate: f64,
    ) -> Self {
        let sizes = Sizes { n: code.n(), sent: code.sent(), k: code.k() };
        Self::blank(name.to_owned(), (sizes, rate), decoder, (channel.errors_on, channel.rate))
    }

    fn blank(
        code: String,
        (Sizes { n, sent, k }, rate): (Sizes, f64),
        decoder: String,
        (errors_on, rate_basis): (ErrorsOn, RateBasis),
    ) -> Self {
        let (ebn0_db, fer, fer_low, fer_high, ber, effort) = Default::default();
        let (decodes, settled, seed, doubts, replicas) = Default::default();
        let (numerics, method, style, causes) = Default::default();
        Self {
            code,
            n,
            sent,
            k,
            rate,
            decoder,
            ebn0_db,
            fer,
            fer_low,
            fer_high,
            ber,
            decodes,
            settled,
            seed,
            doubts,
            effort,
            replicas,
            errors_on,
            rate_basis,
            numerics,
            method,
            style,
            causes,
        }
    }

    /// Whether a reader of the CSV would put both rows on one curve.
    pub fn shares_curve(&self, other: &Self) -> bool {
        let setup = |row: &Self| (row.n, row.sent, row.k, row.errors_on, row.rate_basis);
        setup(self) == setup(other)
            && same_text(&self.code, &other.code)
            && same_text(&self.decoder, &other.decoder)
    }

    /// Whether both rows have one code's name and one Eb/N0, so that the files can hold only one.
    pub fn shares_point(&self, other: &Self) -> bool {
        self.is_at(&other.code, other.ebn0_db)
    }

    fn is_at(&self, code: &str, ebn0_db: f64) -> bool {
        (self.ebn0_db - ebn0_db).abs() < 5e-7 && same_text(&self.code, code)
    }

    /// The content of `STEM-deep.csv`.
    pub fn to_csv(rows: &[Self]) -> Vec<u8> {
        let line = |row: &Self| {
            let Self { n, sent, k, rate, decodes, settled, seed, effort, replicas, .. } = row;
            let [code, decoder, doubts] =
                [&row.code, &row.decoder, &row.doubts].map(|t| to_cell(t));
            let rates = [row.fer, row.fer_low, row.fer_high, row.ber].map(scientific).join(",");
            let (db, counting) = (row.ebn0_db + 0.0, [row.errors_on.name(), row.rate_basis.name()]);
            let style = row.style.map(|style| to_cell(&style.to_string())).unwrap_or_default();
            format!(
                "{code},{n},{sent},{k},{rate:.6},{decoder},{db},{rates},{decodes},{settled},{seed},\
                 {doubts},{effort},{replicas},{},{},{},{style}\n",
                counting.join(","),
                row.numerics,
                row.method
            )
        };
        (HEADER.to_owned() + &rows.iter().map(line).collect::<String>()).into_bytes()
    }

    /// The content of `STEM-causes.csv`.
    pub fn causes_to_csv(rows: &[Self]) -> Vec<u8> {
        let mut text = CAUSES_HEADER.to_owned();
        for row in rows {
            for CauseRow { class, sets, share } in &row.causes {
                let class = class.map_or(",,".to_owned(), |(a, b)| format!("{a},{b},{sets}"));
                text +=
                    &format!("{},{},{class},{share:.6}\n", to_cell(&row.code), row.ebn0_db + 0.0);
            }
        }
        text.into_bytes()
    }

    /// The curves that `plot` would read from these rows' CSV.
    pub fn curves(rows: &[Self]) -> Result<Vec<Curve>> {
        match rows {
            [] => Ok(Vec::new()),
            _ => parse_curves(Path::new(""), &Self::to_csv(rows), &Silent),
        }
    }

    /// The rows of `STEM-deep.csv`, with their causes from `STEM-causes.csv`.
    pub fn read(estimates: &Path, causes: &Path) -> Result<Vec<Self>> {
        let mut rows = Vec::new();
        for_each_row(estimates, |cells| cells.deep_row().map(|row| rows.push(row)))?;
        for_each_row(causes, |cells| {
            let (code, ebn0_db, cause) =
                (cells.text("code")?, cells.number("ebn0_db")?, cells.cause()?);
            let row = rows.iter_mut().rfind(|row| row.is_at(&code, ebn0_db));
            row.into_iter().for_each(|row| row.causes.push(cause));
            Ok(())
        })?;
        Ok(rows)
    }

    /// The rows as a table for people, with a heading for each curve.
    pub fn summary(rows: &[Self]) -> String {
        let line = |[db, fer, interval, ber, settled, causes]: [&str; 6]| {
            format!("{db:>9} {fer:>10}  {interval:20} {ber:>9}  {settled:7}  {causes}\n")
        };
        let of_code = |rows: &[Self]| {
            let Self { code, sent, k, rate, decoder, .. } = &rows[0];
            let mut text =
                format!("{} ({sent}, {k}), rate {rate:.4}, {decoder}\n", printable(code));
            text += &line(["Eb/N0 dB", "FER", "95% interval", "BER", "settled", "main causes"]);
            for row @ Self { ebn0_db, fer, fer_low, fer_high, ber, .. } in rows {
                let cause =
                    |cause: &CauseRow| format!("{} {:.0}%", cause.name(), 100.0 * cause.share);
                let decimals = format!("{:.6}", ebn0_db + 0.0);
                let (short, rest) = decimals.split_at(decimals.len() - 4);
                text += &line([
                    &format!("{short}{}", rest.trim_end_matches('0')),
                    &format!("{fer:.2e}"),
                    &format!("{fer_low:.1e} to {fer_high:.1e}"),
                    &format!("{ber:.2e}"),
                    if row.settled { "yes" } else { "NO" },
                    &row.causes.iter().take(2).map(cause).collect::<Vec<_>>().join(", "),
                ]);
            }
            for row in rows.iter().filter(|row| !row.settled) {
                text += &format!("{} dB is not settled: {}\n", row.ebn0_db, printable(&row.doubts));
            }
            text
        };
        rows.chunk_by(Self::shares_curve).map(of_code).collect::<Vec<_>>().join("\n")
    }
}

fn for_each_row(path: &Path, mut take: impl FnMut(Cells) -> Result<()>) -> Result<()> {
    let text = decode(path, &read_bytes(path)?)?;
    // A run that was interrupted before its first point leaves a header alone.
    if [HEADER, CAUSES_HEADER].contains(&text.as_str()) {
        return Ok(());
    }
    layout::tables(path, &text, Content::Rows)?.all.iter().try_for_each(|table| {
        let decimal_mark = decimal_mark(table);
        table.records.iter().try_for_each(|record| take(Cells { table, record, decimal_mark }))
    })
}

impl Cells<'_> {
    fn text(&self, column: &str) -> Result<String> {
        Ok(self.table.cell(self.record, column)?.map(from_cell).unwrap_or_default().to_owned())
    }

    fn number(&self, column: &str) -> Result<f64> {
        self.required(column, |column| self.real(column))
    }

    fn whole(&self, column: &str) -> Result<u64> {
        Ok(self.required(column, |column| self.count(column))?.value as u64)
    }

    fn deep_row(&self) -> Result<DeepRow> {
        let (setup, rate) = self.setup()?;
        let sample = self.sample(&setup)?;
        let sizes = setup.sizes.zip(rate).filter(|_| sample.state.is_deep());
        let sizes = sizes.ok_or_else(|| self.fault("this is no row that `deep` writes"))?;
        Ok(DeepRow {
            ebn0_db: self.number("ebn0_db")?,
            fer: self.number("fer")?,
            fer_low: self.number("fer_low")?,
            fer_high: self.number("fer_high")?,
            ber: self.number("ber")?,
            decodes: self.whole("decodes")?,
            settled: sample.state == State::Settled,
            seed: self.seed()?,
            doubts: self.text("doubts")?,
            effort: self.number("effort")?,
            replicas: self.whole("replicas")? as usize,
            numerics: self.whole("numerics")? as u32,
            method: self.whole("method")? as u32,
            style: self.style()?,
            ..DeepRow::blank(setup.code, sizes, setup.decoder, (setup.errors_on, setup.rate_basis))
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
}
