//! Reading result files into curves. The counts are the data; the rates beside them are a check.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use ldpc_splice_simulate::{ErrorsOn, RateBasis};

use super::curve::{Sample, Setup};
use super::number::{self, Number};
use super::row::counted_bits;
use super::table::{Record, Table};
use super::text::{from_cell, same_text};
use super::{Curve, StoppedBy, Word, printable};
use crate::failure::{Failure, Result};
use crate::output;

const MAX_BYTES: u64 = 16 << 20;
const MAX_CURVES: usize = 1000;
const MAX_EBN0_DB: f64 = 200.0;
/// The relative rounding of a count that is let pass: that of three digits, as in 1.00E+06.
const MAX_ROUNDING: f64 = 0.005;

/// The curves of these files, in their order. A file that is named twice is read once.
pub(crate) fn read_curves(paths: &[PathBuf]) -> Result<Vec<Curve>> {
    let (mut curves, mut seen) = (Vec::new(), Vec::new());
    for path in paths {
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if seen.contains(&identity) {
            output::note(format_args!("note: {} is given twice, and read once", path.display()));
            continue;
        }
        seen.push(identity);
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Failure::in_file(path, None, format_args!("cannot read: {error}")))?;
        if bytes.len() as u64 > MAX_BYTES {
            let cause = format!("a result CSV may have {} MiB at most", MAX_BYTES >> 20);
            return Err(Failure::in_file(path, None, cause));
        }
        curves.extend(parse(path, &bytes)?);
    }
    Ok(curves)
}

pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Curve>> {
    let text = ldpc_splice_matrix::decode_text(bytes)
        .map_err(|error| Failure::in_file(path, None, error))?;
    let table = Table::parse(path, &text)?;
    let decimal_mark = decimal_mark(&table);
    let (mut curves, mut lines) = (Vec::new(), BTreeMap::new());
    for record in &table.records {
        let row = Cells { table: &table, record, decimal_mark };
        let mut setup = row.setup()?;
        if let Some(known) = curves.iter().rfind(|curve: &&Curve| look_alike(&curve.setup, &setup))
        {
            (setup.code, setup.decoder) = (known.setup.code.clone(), known.setup.decoder.clone());
        }
        let (rate, sample) = (row.rate(&setup)?, row.sample(&setup)?);
        let index = Curve::add(&mut curves, setup, rate, sample);
        let first_rate = curves[index].rate;
        if index >= MAX_CURVES {
            return Err(row.fault(format_args!("a file may hold {MAX_CURVES} curves at most")));
        } else if (rate - first_rate).abs() > 1e-3 {
            let cause = format!("rate is {rate}, but {first_rate} in this code's first row");
            return Err(row.fault(cause));
        }
        if let Some(first) =
            lines.insert((index, (sample.ebn0_db * 1e6).round() as i64), record.line)
        {
            return Err(row.fault(format_args!(
                "line {first} already has this code at {} dB; remove one row, rename one code, \
                 or keep the runs in two files",
                sample.ebn0_db
            )));
        }
    }
    // In UTF-16 and UTF-32, the ASCII of the header has zero bytes.
    if str::from_utf8(bytes).is_err()
        && !bytes.contains(&0)
        && let Some(curve) = curves.iter().find(|curve| !curve.setup.code.is_ascii())
    {
        output::note(format_args!(
            "note: {} is not UTF-8; if Windows-1252 gives the wrong name `{}`, save it as UTF-8",
            path.display(),
            printable(&curve.setup.code)
        ));
    }
    Ok(curves)
}

fn look_alike(a: &Setup, b: &Setup) -> bool {
    same_text(&a.code, &b.code) && same_text(&a.decoder, &b.decoder)
}

/// The mark that the file's fractions use, if they agree on one.
fn decimal_mark(table: &Table) -> Option<char> {
    let used = |mark: &char| {
        let has_mark = |record, column| {
            table.cell(record, column).is_ok_and(|cell| cell.is_some_and(|c| c.contains(*mark)))
        };
        let fractions = ["rate", "ebn0_db", "ber", "fer"];
        table.records.iter().any(|record| fractions.iter().any(|column| has_mark(record, column)))
    };
    match ['.', ','].into_iter().filter(used).collect::<Vec<_>>()[..] {
        [mark] => Some(mark),
        _ => None,
    }
}

/// One row, read by the names of its columns.
struct Cells<'a> {
    table: &'a Table<'a>,
    record: &'a Record,
    decimal_mark: Option<char>,
}

impl Cells<'_> {
    fn setup(&self) -> Result<Setup> {
        let text = |column| Ok(self.table.cell(self.record, column)?.map(|c| from_cell(c).into()));
        let code = self.required("code", text)?;
        let size = |column| Ok(self.count(column)?.map(|number| number.value as usize));
        let (n, k) = (self.required("n", size)?, self.required("k", size)?);
        let sent = size("sent")?.unwrap_or(n);
        for (column, value) in [("k", k), ("sent", sent)] {
            if !(1..=n).contains(&value) {
                return Err(self.fault(format_args!("{column} is {value}, not from 1 to n = {n}")));
            }
        }
        Ok(Setup {
            code,
            n,
            sent,
            k,
            decoder: text("decoder")?.unwrap_or_default(),
            errors_on: self.word("errors_on")?.unwrap_or(ErrorsOn::Information),
            rate_basis: self.word("rate_basis")?.unwrap_or(RateBasis::True),
            file: self.table.path.to_owned(),
        })
    }

    fn rate(&self, setup: &Setup) -> Result<f64> {
        let true_rate = setup.k as f64 / setup.sent as f64;
        match (setup.rate_basis, self.parsed("rate", number::real)?) {
            (RateBasis::True, _) => {
                let advice = "a design rate needs rate_basis = design";
                self.check("rate", true_rate, 0.0, "k / sent", advice).map(|()| true_rate)
            }
            (RateBasis::Design, Some(Number { value, rounding }))
                if value > 0.0 && value <= true_rate + rounding + 1e-6 =>
            {
                Ok(value)
            }
            _ => Err(self.fault("rate_basis is design, so rate must be above 0, up to k / sent")),
        }
    }

    fn sample(&self, setup: &Setup) -> Result<Sample> {
        let ebn0_db = self.required("ebn0_db", |column| self.parsed(column, number::real))?.value;
        if ebn0_db.abs() > MAX_EBN0_DB {
            let cause = format!("ebn0_db is {ebn0_db}, beyond {MAX_EBN0_DB} dB");
            return Err(self.fault(cause + "; did a spreadsheet drop its decimal mark?"));
        }
        let count = |column| self.required(column, |column| self.count(column));
        let (frames, wrong_bits) = (count("frames")?, count("bit_errors")?);
        let failed = count("frame_errors")?;
        let bits = counted_bits(setup.errors_on, setup.n, setup.k) as f64;
        let slack = |count: Number| (count.rounding / count.value).clamp(0.0, MAX_ROUNDING);
        let slack = |count: Number| if count.value > 0.0 { slack(count) } else { 0.0 };
        let most_bits = failed.value * bits * (1.0 + slack(failed) + slack(wrong_bits));
        if failed.value > frames.value {
            return Err(self.fault("there are more frame_errors than frames"));
        } else if wrong_bits.value > most_bits {
            return Err(self.fault("there are more bit_errors than the failed frames have bits"));
        } else if wrong_bits.value < failed.value {
            return Err(self.fault("there are fewer bit_errors than frame_errors"));
        }
        if frames.value > 0.0 {
            let advice = "was a cell edited, or saved with too few digits?";
            let (fer, error) = (failed.value / frames.value, slack(failed) + slack(frames));
            self.check("fer", fer, error, "frame_errors / frames", advice)?;
            let (formula, advice) = match setup.errors_on {
                ErrorsOn::Information => {
                    ("bit_errors / (frames k)", "a rate over n bits needs errors_on = codeword")
                }
                ErrorsOn::Codeword => ("bit_errors / (frames n)", advice),
            };
            let ber = wrong_bits.value / (frames.value * bits);
            self.check("ber", ber, slack(wrong_bits) + slack(frames), formula, advice)?;
        }
        Ok(Sample {
            ebn0_db,
            frames: frames.value as u64,
            bit_errors: wrong_bits.value as u64,
            frame_errors: failed.value as u64,
            unfinished: self.word("stopped_by")? == Some(StoppedBy::Unfinished),
        })
    }

    /// Holds a derived cell, where there is one, to a value of this relative error.
    fn check(&self, column: &str, due: f64, error: f64, formula: &str, advice: &str) -> Result<()> {
        match self.parsed(column, number::real)? {
            // A spreadsheet may pad the digits that were written with zeros.
            Some(Number { value, rounding })
                if (value - due).abs() > rounding + due * (error + 1e-3) =>
            {
                let cause = format!("{column} is {value:.3e}, but {formula} is {due:.3e}");
                Err(self.fault(format_args!("{cause}; {advice}")))
            }
            _ => Ok(()),
        }
    }

    fn count(&self, column: &str) -> Result<Option<Number>> {
        self.parsed(column, |cell| number::count(cell, self.decimal_mark))
    }

    fn word<T: Word>(&self, column: &str) -> Result<Option<T>> {
        self.parsed(column, |cell| {
            let cell = cell.to_lowercase();
            let cell = if TRUE_ABROAD.contains(&cell.as_str()) { "true" } else { &cell };
            T::ALL.iter().copied().find(|value| value.word() == cell).ok_or_else(|| {
                let words: Vec<_> = T::ALL.iter().map(|value| value.word()).collect();
                format!("is none of {}", words.join(", "))
            })
        })
    }

    fn parsed<T, E: Display>(
        &self,
        column: &str,
        parse: impl Fn(&str) -> std::result::Result<T, E>,
    ) -> Result<Option<T>> {
        let Some(cell) = self.table.cell(self.record, column)? else { return Ok(None) };
        // A spreadsheet marks a number that it holds as text with an apostrophe.
        parse(cell.trim().trim_start_matches('\'')).map(Some).map_err(|cause| {
            let shown: String = printable(cell.trim()).chars().take(40).collect();
            self.fault(format_args!("{column} is `{shown}`, which {cause}"))
        })
    }

    fn required<'c, T>(
        &self,
        column: &'c str,
        read: impl Fn(&'c str) -> Result<Option<T>>,
    ) -> Result<T> {
        read(column)?.ok_or_else(|| self.fault(format_args!("{column} is empty")))
    }

    fn fault(&self, cause: impl Display) -> Failure {
        Failure::in_file(self.table.path, Some(self.record.line), cause)
    }
}

/// A spreadsheet takes `true` for a truth value, and saves it in its own language.
const TRUE_ABROAD: [&str; 14] = [
    "1",
    "wahr",
    "vrai",
    "vero",
    "verdadero",
    "verdadeiro",
    "waar",
    "sant",
    "sann",
    "sand",
    "tosi",
    "prawda",
    "pravda",
    "истина",
];
