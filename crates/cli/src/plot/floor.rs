//! The error floor that a code's lightest known codewords imply: their part of the union bound.

use ldpc_splice_analyze::{Budget, LightCodewords, WeightClass, light_codewords};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::ErrorsOn;

use crate::experiment::Experiment;
use crate::results::{Curve, Measure};

/// That of `inspect --distance`, so that it lists the words behind a floor.
const SEARCH_SEED: u64 = 1;

#[derive(Clone, Debug)]
pub(crate) struct Floor {
    name: String,
    code: Code,
    words: LightCodewords,
}

/// The floor of each code. The search takes a few CPU seconds a code, and cannot be interrupted.
pub(crate) fn floors(experiment: &Experiment) -> Vec<Floor> {
    let mut floors: Vec<Floor> = Vec::new();
    for entry in &experiment.codes {
        // A comparison of decoders has one code under many names.
        let words = match floors.iter().find(|known| same_code(&known.code, &entry.code)) {
            Some(known) => known.words.clone(),
            None => light_codewords(&entry.code, SEARCH_SEED, Budget::default()),
        };
        floors.push(Floor { name: entry.name.clone(), code: entry.code.clone(), words });
    }
    floors
}

pub(crate) fn same_code(a: &Code, b: &Code) -> bool {
    (a.matrix(), a.punctured(), a.shortened()) == (b.matrix(), b.punctured(), b.shortened())
}

impl Floor {
    pub(super) fn belongs_to(&self, curve: &Curve) -> bool {
        curve.is_of(&self.name, &self.code)
    }

    /// The weight of the lightest word, which bounds the minimum distance from above.
    pub(super) fn weight(&self) -> usize {
        self.words.weight()
    }

    /// The error rate, at the curve's noise and on the bits that it counts.
    pub(super) fn at(&self, curve: &Curve, measure: Measure, ebn0_db: f64) -> f64 {
        let sigma = 1.0 / libm::sqrt(2.0 * curve.rate * libm::exp10(ebn0_db / 10.0));
        let floor = self.words.floor(sigma);
        match (measure, curve.setup.errors_on) {
            (Measure::Fer, _) => floor.fer,
            (Measure::Ber, ErrorsOn::Codeword) => {
                floor.fer * self.mean_weight(sigma) / self.code.n() as f64
            }
            (Measure::Ber, ErrorsOn::Information) => floor.ber,
        }
    }

    /// The mean weight of a wrong word. Its odds are taken as if all its ones were sent.
    fn mean_weight(&self, sigma: f64) -> f64 {
        let odds = |class: &WeightClass| {
            class.count as f64 * libm::erfc(libm::sqrt(0.5 * class.weight as f64) / sigma)
        };
        let classes = self.words.spectrum().iter();
        let total: f64 = classes.clone().map(odds).sum();
        let weighted: f64 = classes.map(|class| class.weight as f64 * odds(class)).sum();
        if total > 0.0 { weighted / total } else { self.weight() as f64 }
    }
}
