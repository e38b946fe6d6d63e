//! A design with what is known of it before any simulation.

use ldpc_splice_analyze::{Ensemble, components};
use ldpc_splice_matrix::Matrix;

use crate::context::Meter;
use crate::cycle_costs::CycleCosts;
use crate::error::Result;
use crate::floor::{FloorProxy, seek_codewords};
use crate::journal::Step;
use crate::protograph::{Loss, Protograph};
use crate::{Design, Search, surrogate};

pub(crate) struct Candidate {
    pub(crate) design: Design,
    pub(crate) is_start: bool,
    /// Its threshold as Eb/N0 in dB, at the rate that sets the noise.
    pub(crate) threshold: f64,
    /// Equal for candidates that differ only in their cycles and codewords: those of one protograph
    /// where zeros or edges vary, and else those of one k.
    pub(crate) class: u64,
    /// The cost of its cycles.
    pub(crate) cycles: f64,
    /// The union bound on the FER from its low-weight codewords, once they have been sought.
    pub(crate) floor: f64,
    /// Its trapping sets, once their elimination has begun.
    pub(crate) proxy: FloorProxy,
    /// The noise at which the floor matters.
    sigma: f64,
}

/// The first demand that a design fails, with the value that it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unmet {
    /// H falls into several shorter codes, or makes no code.
    Whole,
    Girth(usize),
    K(usize),
    /// Its k is too high.
    Redundant(usize),
}

impl Candidate {
    /// Admits a design that has the demanded girth and k.
    pub(crate) fn admit(
        search: &Search,
        mut design: Design,
        is_start: bool,
        meter: &Meter,
    ) -> Result<std::result::Result<Self, Unmet>> {
        design.tidy();
        let matrix = design.matrix()?;
        if let Some(girth) = matrix.girth().filter(|&girth| girth < search.min_girth) {
            return Ok(Err(Unmet::Girth(girth)));
        }
        let code = is_connected(&matrix).then(|| design.code_of(matrix).ok()).flatten();
        let Some(code) = code else { return Ok(Err(Unmet::Whole)) };
        if code.k() < search.min_k {
            return Ok(Err(Unmet::K(code.k())));
        } else if code.k() > search.max_k {
            return Ok(Err(Unmet::Redundant(code.k())));
        }
        let rate = search.channel.code_rate(&code)?;
        let (threshold, class) = if search.vary.edges {
            let threshold = Loss::new(search, &design).waterfall(&Protograph::of(&design));
            (threshold, threshold.to_bits())
        } else {
            let threshold = Ensemble::of_code(&code).threshold_for_ranking();
            let class =
                threshold.filter(|_| search.vary.zeros).map(|threshold| threshold.sigma.to_bits());
            (
                threshold.map_or(f64::INFINITY, |threshold| threshold.ebn0_db(rate)),
                class.unwrap_or(code.k() as u64),
            )
        };
        Ok(Ok(Self {
            threshold,
            class,
            cycles: CycleCosts::new(&design, search.min_girth).total(&design, || meter.goes_on()),
            floor: 0.0,
            proxy: FloorProxy::default(),
            sigma: surrogate::sigma(search.floor_db(), rate),
            design,
            is_start,
        }))
    }

    /// Seeks codewords with this part of the default budget, and returns the least weight.
    pub(crate) fn seek_codewords(&mut self, budget: f64, meter: &Meter) -> Result<usize> {
        let code = self.design.code()?;
        let step = Step::Codewords { design: &self.design, budget };
        let (floor, weight) = meter.recall(step, 0, || {
            let words = seek_codewords(&code, budget);
            (words.floor(self.sigma).fer.to_bits(), words.weight())
        });
        self.floor = f64::from_bits(floor);
        Ok(weight)
    }

    /// Its surrogate for ln FER.
    pub(crate) fn surrogate(&self, search: &Search) -> f64 {
        surrogate::log_fer(search, self.threshold, surrogate::FAILURES_PER_CODEWORD * self.floor)
    }
}

/// A code that falls apart has many redundant rows, but decodes like its short parts.
pub(crate) fn is_connected(matrix: &Matrix) -> bool {
    components(matrix) == 1
}
