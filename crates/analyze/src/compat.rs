//! Released items that have been replaced. Nothing else in the project uses them.

use ldpc_splice_base::{Cancelled, Level, Observer, Silent};
use ldpc_splice_matrix::{Code, Matrix};

use crate::{
    Budget, Cycles, Ensemble, LightCodewords, ProbabilityThreshold, Threshold, cycle_spectrum,
    low_weight_codewords,
};

/// The released form of [`cycle_spectrum`].
#[deprecated(note = "use `cycle_spectrum`")]
pub fn count_cycles(matrix: &Matrix, max_length: usize, budget: Budget) -> Cycles {
    Silent::complete(|observer| cycle_spectrum(matrix, max_length, budget, observer))
}

/// The released form of [`cycle_spectrum`].
#[deprecated(note = "use `cycle_spectrum`")]
pub fn count_cycles_observed(
    matrix: &Matrix,
    max_length: usize,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<Cycles, Cancelled> {
    cycle_spectrum(matrix, max_length, budget, observer)
}

/// The released form of [`low_weight_codewords`].
#[deprecated(note = "use `low_weight_codewords`")]
pub fn light_codewords(code: &Code, seed: u64, budget: Budget) -> LightCodewords {
    Silent::complete(|observer| low_weight_codewords(code, seed, budget, observer))
}

/// The released form of [`low_weight_codewords`].
#[deprecated(note = "use `low_weight_codewords`")]
pub fn light_codewords_observed(
    code: &Code,
    seed: u64,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<LightCodewords, Cancelled> {
    low_weight_codewords(code, seed, budget, observer)
}

impl Ensemble {
    /// The released form of [`Self::awgn_threshold`].
    #[deprecated(note = "use `awgn_threshold`")]
    pub fn threshold(&self) -> Option<Threshold> {
        Silent::complete(|observer| self.awgn_threshold(Budget::default(), observer))
    }

    /// The released form of [`Self::awgn_threshold`].
    #[deprecated(note = "use `awgn_threshold`")]
    pub fn threshold_observed(
        &self,
        observer: &dyn Observer,
    ) -> Result<Option<Threshold>, Cancelled> {
        self.awgn_threshold(Budget::default(), observer)
    }

    /// The released form of [`Self::erasure_threshold`].
    #[deprecated(note = "use `erasure_threshold`")]
    pub fn bec_threshold(&self, observer: &dyn Observer) -> Result<Option<f64>, Cancelled> {
        Ok(self
            .erasure_threshold(Budget::default(), observer)?
            .map(|found| found.or_warn("BEC", observer)))
    }

    /// The released form of [`Self::crossover_threshold`].
    #[deprecated(note = "use `crossover_threshold`")]
    pub fn bsc_threshold(&self, observer: &dyn Observer) -> Result<Option<f64>, Cancelled> {
        Ok(self
            .crossover_threshold(Budget::default(), observer)?
            .map(|found| found.or_warn("BSC", observer)))
    }
}

impl ProbabilityThreshold {
    /// The bare probability. The observer hears if that is only a bound.
    fn or_warn(self, channel: &str, observer: &dyn Observer) -> f64 {
        if let Some(most) = self.at_most {
            let text = format!(
                "the recursion on the {channel} was cut short: its threshold lies between {:.6} \
                 and {most:.6}",
                self.p
            );
            observer.note(Level::Warning, &text);
        }
        self.p
    }
}
