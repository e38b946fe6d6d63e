//! One row of a result file, read by the names of its columns and checked against itself.

use std::fmt::Display;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Error, Named, Result};
use ldpc_splice_simulate::{Axis, Ended, ErrorsOn, RateBasis};

use super::State;
use super::curve::{Sample, Setup, Sizes};
use super::number::{self, Number};
use super::record::{Record, is_among};
use super::row::UNFINISHED;
use super::text_table::TextTable;
use crate::Style;
use crate::cell::from_cell;

/// The mark that the file's fractions use, if they agree on one.
pub(super) fn decimal_mark(table: &TextTable) -> Option<char> {
    let used = |mark: &char| {
        let has_mark = |record, column| {
            table.cell(record, column).is_ok_and(|cell| cell.is_some_and(|c| c.contains(*mark)))
        };
        let fractions = ["rate", table.abscissa.column(), "ber", "fer"];
        table.records.iter().any(|record| fractions.iter().any(|column| has_mark(record, column)))
    };
    match ['.', ','].into_iter().filter(used).collect::<Vec<_>>()[..] {
        [mark] => Some(mark),
        _ => None,
    }
}

pub(super) struct Cells<'a> {
    pub(super) table: &'a TextTable<'a>,
    pub(super) record: &'a Record,
    pub(super) decimal_mark: Option<char>,
}

impl Cells<'_> {
    /// With the rate that set the noise, where the sizes are known.
    pub(super) fn setup(&self) -> Result<(Setup, Option<f64>)> {
        let text = |column| Ok(self.table.cell(self.record, column)?.map(|c| from_cell(c).into()));
        let mut setup = Setup {
            code: match self.table.has("code") {
                true => self.required("code", text)?,
                false => TextTable::stem(self.table.path),
            },
            sizes: self.table.has("k").then(|| self.sizes()).transpose()?,
            decoder: text("decoder")?.unwrap_or_default(),
            errors_on: self.word("errors_on")?.unwrap_or(ErrorsOn::Information),
            rate_basis: self.word("rate_basis")?.unwrap_or(RateBasis::True),
            abscissa: self.table.abscissa,
            link: None,
            is_bpsk_assumed: self.table.abscissa.0 == Axis::EbN0
                && !["modulation", "numerics", "esn0_db"].iter().any(|&name| self.table.has(name)),
            settings: Vec::new(),
            file: self.table.path.to_owned(),
        };
        // Channels that are unknown here must still keep their curves apart.
        if self.link().is_err() {
            for column in ["modulation", "channel"] {
                let word: Option<String> = text(column)?;
                setup.code.extend(word.map(|word| format!(", {word}")));
            }
        }
        let rate = self.rate(&setup)?;
        Ok((Setup { link: self.known_link(rate), ..setup }, rate))
    }

    fn sizes(&self) -> Result<Sizes> {
        let size = |column| Ok(self.count(column)?.map(|number| number.value as usize));
        let (n, k) = (self.required("n", size)?, self.required("k", size)?);
        // Repeated bits can make more sent than there are columns.
        match size("sent")?.unwrap_or(n) {
            _ if !(1..=n).contains(&k) => {
                Err(self.fault(format_args!("k is {k}, not from 1 to n = {n}")))
            }
            0 => Err(self.fault("sent is 0, but a frame sends at least one bit")),
            sent => Ok(Sizes { n, sent, k }),
        }
    }

    fn rate(&self, setup: &Setup) -> Result<Option<f64>> {
        let Some(Sizes { sent, k, .. }) = setup.sizes else { return Ok(None) };
        let true_rate = k as f64 / sent as f64;
        match (setup.rate_basis, self.parsed("rate", number::real)?) {
            (RateBasis::True, _) => {
                let advice = "a design rate needs rate_basis = design";
                self.check("rate", true_rate, 0.0, "k / sent", advice).map(|()| Some(true_rate))
            }
            (RateBasis::Design, Some(Number { value, rounding }))
                if value > 0.0 && value <= true_rate + rounding + 1e-6 =>
            {
                Ok(Some(value))
            }
            _ => Err(self.fault("rate_basis is design, so rate must be above 0, up to k / sent")),
        }
    }

    pub(super) fn style(&self) -> Result<Option<Style>> {
        let style = self.table.cell(self.record, "style")?.map(|cell| from_cell(cell).parse());
        style.transpose().map_err(|cause| self.fault(cause))
    }

    pub(super) fn sample(&self, setup: &Setup) -> Result<Sample> {
        let column = setup.abscissa.column();
        let swept = self.word::<Axis>("axis").ok().flatten().unwrap_or(setup.abscissa.0);
        if swept.is_decibels() != setup.abscissa.0.is_decibels() {
            let cause = "decibels and probabilities cannot share an axis; keep them in two files";
            return Err(self.fault(cause));
        }
        let x = self.required(column, |column| self.real(column))?;
        // An Eb/N0 that follows from an Es/N0 may lie beyond the range of the points.
        if let Some(cause) =
            setup.abscissa.fault(x).filter(|_| swept == setup.abscissa.0 || x.abs() > 300.0)
        {
            return Err(self.fault(format_args!("{column} is {x}, {cause}")));
        }
        let evidence = self.evidence(setup)?;
        let state = match self.stopped_by()? {
            None if self.table.has("settled") => self.required("settled", |_| self.settled())?,
            _ if self.record.is_progress => State::Unfinished,
            Some(None) => State::Unfinished,
            Some(Some(_)) | None => State::Finished,
        };
        Ok(Sample { x, evidence, state })
    }

    /// Holds a derived cell, where there is one, to a value of this relative error.
    pub(super) fn check(
        &self,
        column: &str,
        due: f64,
        error: f64,
        formula: &str,
        advice: &str,
    ) -> Result<()> {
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

    /// It is empty where there is no such cell.
    pub(super) fn text(&self, column: &str) -> Result<&str> {
        Ok(self.table.cell(self.record, column)?.map(from_cell).unwrap_or_default())
    }

    pub(super) fn count(&self, column: &str) -> Result<Option<Number>> {
        self.parsed(column, |cell| number::count(cell, self.decimal_mark))
    }

    pub(super) fn word<T: Named>(&self, column: &str) -> Result<Option<T>> {
        self.parsed(column, |cell| {
            let cell = cell.to_lowercase();
            let cell = if is_among(&cell, TRUE) { "true" } else { &cell };
            T::from_name(cell).ok_or_else(|| format!("is none of {}", T::NAMES.join(", ")))
        })
    }

    fn settled(&self) -> Result<Option<State>> {
        self.parsed("settled", |cell| match cell.to_lowercase().as_str() {
            word if is_among(word, TRUE) => Ok(State::Settled),
            word if is_among(word, FALSE) => Ok(State::Unsettled),
            _ => Err("is neither true nor false"),
        })
    }

    /// If the cell is there: the rule that ended the point, or none for an unfinished one.
    pub(super) fn stopped_by(&self) -> Result<Option<Option<Ended>>> {
        self.parsed("stopped_by", |cell| match cell.to_lowercase().as_str() {
            UNFINISHED => Ok(None),
            word => Ended::from_name(word)
                .map(Some)
                .ok_or_else(|| format!("is none of {}, {UNFINISHED}", Ended::NAMES.join(", "))),
        })
    }

    pub(super) fn parsed<T, E: Display>(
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

    pub(super) fn required<'c, T>(
        &self,
        column: &'c str,
        read: impl Fn(&'c str) -> Result<Option<T>>,
    ) -> Result<T> {
        read(column)?.ok_or_else(|| self.fault(format_args!("{column} is empty")))
    }

    pub(super) fn fault(&self, cause: impl Display) -> Error {
        Error::in_file(self.table.path, Some(self.record.line), cause)
    }
}

/// A spreadsheet takes `true` and `false` for truth values, and saves them in its own language.
const TRUE: &str =
    "true 1 wahr vrai vero verdadero verdadeiro waar sant sann sand tosi prawda pravda истина";
const FALSE: &str =
    "false 0 falsch faux falso onwaar falskt usann falsk epätosi fałsz nepravda ложь";
