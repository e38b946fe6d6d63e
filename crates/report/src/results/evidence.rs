//! The error rates of one row: its counts, held to the rates beside them, or else the rates alone.

use ldpc_splice_base::Result;
use ldpc_splice_simulate::ErrorsOn;

use super::cells::Cells;
use super::curve::{Evidence, Setup, Sizes, Stated};
use super::number::{self, Number};
use super::row::counted_bits;

/// The relative rounding of a count that is let pass: that of three digits, as in 1.00E+06.
const MAX_ROUNDING: f64 = 0.005;
/// From this size AFF3CT prints a count with three digits, which a copy may have padded with zeros.
const ROUNDED_FROM: f64 = 1e8;
/// The factor by which a rate that was read off a figure may be wrong.
pub(super) const READING_ERROR: f64 = 1.1;
const EDITED: &str = "was a cell edited, or saved with too few digits?";

/// The relative error that a count may have from the way it is written.
fn slack(count: Number) -> f64 {
    if count.value <= 0.0 {
        return 0.0;
    }
    let third_digit = libm::exp10(libm::log10(count.value).floor() - 2.0).round();
    let is_padded = count.value >= ROUNDED_FROM && count.value % third_digit == 0.0;
    let rounding = if is_padded { count.rounding.max(third_digit / 2.0) } else { count.rounding };
    (rounding / count.value).min(MAX_ROUNDING)
}

impl Cells<'_> {
    pub(super) fn evidence(&self, setup: &Setup) -> Result<Evidence> {
        if !self.is_counted() {
            let (fer, ber) = (self.stated("fer")?, self.stated("ber")?);
            if let (Some((fer, _)), Some((ber, _))) = (fer, ber) {
                self.check_order(ber, fer)?;
            }
            return Ok(Evidence::Stated { fer, ber });
        }
        let count = |column| self.required(column, |column| self.count(column));
        let (frames, failed) = (count("frames")?, count("frame_errors")?);
        if failed.value > frames.value {
            return Err(self.fault("there are more frame_errors than frames"));
        }
        let fer = failed.value / frames.value.max(1.0);
        let bits = setup.sizes.map(|Sizes { n, k, .. }| counted_bits(setup.errors_on, n, k) as f64);
        let counted = match bits.filter(|_| self.table.has("bit_errors")) {
            Some(bits) => Some((self.wrong_bits(bits, failed)?, bits)),
            None => None,
        };
        if frames.value > 0.0 {
            let error = slack(failed) + slack(frames);
            self.check("fer", fer, error, "frame_errors / frames", EDITED)?;
        }
        let ber = match counted {
            Some((wrong, bits)) => Some(self.counted_ber(wrong, frames, bits, setup.errors_on)?),
            None if fer == 0.0 => self.table.has("ber").then_some((0.0, None)),
            None => self.stated("ber")?.filter(|&(ber, _)| ber > 0.0),
        };
        ber.map(|(ber, _)| self.check_order(ber, fer)).transpose()?;
        Ok(Evidence::Counted {
            frames: frames.value as u64,
            frame_errors: failed.value as u64,
            ber,
        })
    }

    fn wrong_bits(&self, bits: f64, failed: Number) -> Result<Number> {
        let wrong = self.required("bit_errors", |column| self.count(column))?;
        if wrong.value > failed.value * bits * (1.0 + slack(failed) + slack(wrong)) {
            Err(self.fault("there are more bit_errors than the failed frames have bits"))
        } else if wrong.value < failed.value {
            Err(self.fault("there are fewer bit_errors than frame_errors"))
        } else {
            Ok(wrong)
        }
    }

    fn counted_ber(
        &self,
        wrong: Number,
        frames: Number,
        bits: f64,
        errors_on: ErrorsOn,
    ) -> Result<Stated> {
        let ber = (wrong.value / frames.value.max(1.0) / bits).min(1.0);
        let error = slack(wrong) + slack(frames);
        let (formula, advice) = match errors_on {
            ErrorsOn::Information => {
                ("bit_errors / (frames k)", "a rate over n bits needs errors_on = codeword")
            }
            ErrorsOn::Codeword => ("bit_errors / (frames n)", EDITED),
        };
        if frames.value > 0.0 {
            self.check("ber", ber, error, formula, advice)?;
        }
        Ok((ber, self.limits("ber", Number { value: ber, rounding: ber * error })?))
    }

    fn check_order(&self, ber: f64, fer: f64) -> Result<()> {
        match fer > 0.0 && ber > fer * READING_ERROR {
            true => Err(self.fault("the BER is above the FER; are their columns swapped?")),
            false => Ok(()),
        }
    }

    /// The rate in a column, with the limits in the two that are named after it.
    fn stated(&self, column: &str) -> Result<Option<Stated>> {
        let Some(rate) = self.probability(column)? else { return Ok(None) };
        Ok(Some((rate.value, self.limits(column, rate)?)))
    }

    fn probability(&self, column: &str) -> Result<Option<Number>> {
        self.parsed(column, |cell| {
            let rate = Some(number::real(cell)?).filter(|rate| (0.0..=1.0).contains(&rate.value));
            rate.ok_or("is no error rate from 0 to 1")
        })
    }

    /// Limits that a spreadsheet has rounded to fewer than two digits are of no use, and left out.
    fn limits(&self, column: &str, rate: Number) -> Result<Option<(f64, f64)>> {
        let [low, high] = ["low", "high"].map(|end| self.probability(&format!("{column}_{end}")));
        let (Some(low), Some(high)) = (low?, high?) else { return Ok(None) };
        let room = |limit: Number| limit.rounding + rate.rounding + 1e-3 * rate.value;
        if low.value > rate.value + room(low) || high.value < rate.value - room(high) {
            let cause = format!("{column}_low and {column}_high do not hold {:.3e}", rate.value);
            return Err(self.fault(format_args!("{cause}; {EDITED}")));
        }
        let is_lost =
            high.value == 0.0 || low.value == 0.0 && rate.value > 0.0 && self.is_counted();
        let is_coarse = high.rounding > 0.05 * high.value && self.is_counted() && rate.value > 0.0;
        let limits = (low.value.min(rate.value), high.value.max(rate.value));
        Ok((!is_lost && !is_coarse).then_some(limits))
    }

    fn is_counted(&self) -> bool {
        self.table.has("frame_errors")
    }
}
