//! Turns the replicas' results into error rates, intervals, and doubts about them.

use std::fmt;

use ldpc_splice_simulate::clopper_pearson;

use crate::causes::Cause;
use crate::replica::LevelResult;
use crate::schedule::Level;

/// A relative error of the annealed part that is added to the interval, since the replicas share
/// their schedule and their spread cannot show its faults.
const ANNEALING_ERROR: f64 = 0.15;
/// The chains' error on the part that both estimators cover is taken to hold for the annealed part
/// too, but is scaled up by at most this factor.
const MAX_EXTRAPOLATION: f64 = 2.0;
/// Chains mix poorly on a level if each accepts fewer moves than this, or if their effective sample
/// size is below this share of their number.
const MIN_ACCEPTED: f64 = 3.0;
const MIN_EFFECTIVE_SHARE: f64 = 0.2;
/// The share of an estimate that may rest on such chains, or on sets that were only just found.
const MAX_DOUBTFUL_SHARE: f64 = 0.3;
/// The least effective sample size, (sum w)^2 / sum w^2, of a settled estimate.
const MIN_EFFECTIVE_SIZE: f64 = 40.0;
/// The greatest ratio of the ends of a settled interval.
const WIDEST: f64 = 5.0;

/// The error rates at one Eb/N0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// The frame error rate.
    pub fer: f64,
    /// The lower end of its 95% interval.
    pub fer_low: f64,
    /// The upper end. A trapping set that the search has missed can make the true FER higher.
    pub fer_high: f64,
    /// Errors for each bit that is counted.
    pub ber: f64,
    /// The frames decoded since the point before.
    pub decodes: u64,
    /// The share of `fer` from mean-shift importance sampling. Annealing estimates the rest.
    pub drawn: f64,
    /// The checks that failed.
    pub doubts: Vec<Doubt>,
    /// What the failures are, by falling share.
    pub causes: Vec<Cause>,
}

impl Estimate {
    /// Whether the estimate passed all checks.
    pub fn is_settled(&self) -> bool {
        self.doubts.is_empty()
    }
}

/// The frame error rate with its interval, in one line.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { fer, fer_low, fer_high, ebn0_db, .. } = self;
        let doubt = if self.is_settled() { "" } else { ", not settled" };
        write!(f, "FER {fer:.1e} (95% limits {fer_low:.1e} to {fer_high:.1e}) ")?;
        write!(f, "at {ebn0_db} dB, by `deep`{doubt}")
    }
}

/// Why an estimate is not settled. More effort is the cure for all but the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Annealing and importance sampling differ on the failures that both estimate.
    MethodsDisagree,
    /// Much of the estimate comes from chains that accepted hardly a move on some level.
    FewMoves,
    /// The effective sample size is small, or one replica makes up most of the sum.
    FewWeights,
    /// Much of the estimate comes from sets that the search found only at this point.
    StillFinding,
    /// The interval spans more than a factor of 5.
    Wide,
    /// A better channel has a higher estimate, so a floor was found too late for this point.
    Rises,
    /// Some replicas are missing, since not all shards were given.
    MissingShards,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MethodsDisagree => "the methods disagree",
            Self::FewMoves => "too few moves",
            Self::FewWeights => "few weights carry the sum",
            Self::StillFinding => "still finding heavy sets",
            Self::Wide => "the interval is wide",
            Self::Rises => "a later point lies higher",
            Self::MissingShards => "shards are missing",
        })
    }
}

/// What the levels so far add to the uncertainty of an estimate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct History {
    /// The share of the FER that rests on chains which mixed poorly.
    poorly_mixed: f64,
    /// The relative variance that the weights would give if the levels were independent. It is a
    /// lower bound on the true one, and guards against replicas that agree by chance.
    variance: f64,
}

/// The results of all replicas on one level.
pub(crate) struct LevelResults<'a>(pub(crate) Vec<&'a LevelResult>);

impl LevelResults<'_> {
    pub(crate) fn mean(&self, of: impl Fn(&LevelResult) -> f64) -> f64 {
        self.0.iter().map(|result| of(result)).sum::<f64>() / self.0.len() as f64
    }

    /// The standard error of that mean.
    pub(crate) fn error(&self, of: impl Fn(&LevelResult) -> f64) -> f64 {
        let mean = self.mean(&of);
        (self.mean(|result| (of(result) - mean) * (of(result) - mean)) / (self.0.len() - 1) as f64)
            .sqrt()
    }

    /// The history up to this level, given that of the level below.
    pub(crate) fn history(&self, below: History) -> History {
        let mixes_poorly = self.mean(|result| result.accepted) < MIN_ACCEPTED
            || self.mean(|result| result.effective_share) < MIN_EFFECTIVE_SHARE;
        let (fer, replicas) = (self.mean(LevelResult::fer).max(1e-100), self.0.len() as f64);
        let annealed = self.mean(|result| result.annealed) / fer;
        let of_chains = self.mean(|result| match result.effective_share {
            0.0 => 0.0,
            effective_share => (1.0 / effective_share - 1.0) / result.chains as f64,
        });
        let of_samples = self.mean(|result| result.sampled_squares) / (fer * fer);
        History {
            poorly_mixed: annealed * if mixes_poorly { 1.0 } else { below.poorly_mixed },
            variance: annealed * annealed * (below.variance + of_chains / replicas)
                + of_samples / replicas,
        }
    }

    /// The estimate without its causes and its decodes. `counted` is the number of counted bits.
    pub(crate) fn estimate(&self, level: &Level, history: History, counted: usize) -> Estimate {
        let fer = self.mean(LevelResult::fer).min(1.0);
        let mut estimate = Estimate {
            ebn0_db: level.ebn0_db,
            fer,
            fer_low: 0.0,
            fer_high: 1.0,
            ber: (self.mean(|result| result.bit_errors) / counted as f64).min(fer),
            decodes: 0,
            drawn: if fer > 0.0 {
                self.mean(|result| result.sampled) / self.mean(LevelResult::fer)
            } else {
                1.0
            },
            doubts: Vec::new(),
            causes: Vec::new(),
        };
        if level.transition.is_none() {
            let errors = self.0.iter().map(|result| result.failed_samples).sum();
            let frames = (level.draws * self.0.len()) as u64;
            (estimate.fer_low, estimate.fer_high) = clopper_pearson(errors, frames);
        } else if fer > 0.0 && self.0.len() > 1 {
            self.add_interval(&mut estimate, history);
        }
        if estimate.fer_high > WIDEST * estimate.fer_low {
            estimate.doubts.push(Doubt::Wide);
        }
        estimate
    }

    /// Sets the interval: Student's t on ln FER, widened by [`ANNEALING_ERROR`], and on one side by
    /// any disagreement of the two estimators. It also adds the doubts.
    fn add_interval(&self, estimate: &mut Estimate, history: History) {
        let (fer, replicas) = (estimate.fer, self.0.len() as f64);
        let (annealed, quantile) = (self.mean(|result| result.annealed), student(self.0.len() - 1));
        let error = (self.error(LevelResult::fer) / fer).max(history.variance.sqrt());
        let (sampling, unseen) = (quantile * error, ANNEALING_ERROR * annealed / fer);
        let factor = libm::exp((sampling * sampling + unseen * unseen).sqrt());

        // Both estimate the sampled part. Chains that are wrong there are wrong on the rest too.
        let gap = |result: &LevelResult| result.sampled - result.sampled_by_chains;
        let (mean_gap, checked) = (self.mean(gap), self.mean(|result| result.sampled_by_chains));
        let beyond_chance = |errors: f64| (mean_gap.abs() - errors * self.error(gap)).max(0.0);
        let off = |errors| {
            beyond_chance(errors)
                * (annealed / checked.max(f64::MIN_POSITIVE)).min(MAX_EXTRAPOLATION)
        };
        let (down, up) = if mean_gap < 0.0 { (off(1.0), 0.0) } else { (0.0, off(1.0)) };
        estimate.fer_low = fer / (factor + down / (fer - down).max(0.1 * fer));
        estimate.fer_high = (fer * factor + up).min(1.0);

        let heaviest =
            self.0.iter().map(|result| result.fer()).fold(0.0, f64::max) / (fer * replicas);
        let weights = replicas * fer * fer / self.mean(|result| result.squares);
        let checks = [
            (Doubt::MethodsDisagree, off(quantile) > fer / 2.0),
            (Doubt::FewMoves, history.poorly_mixed > MAX_DOUBTFUL_SHARE),
            (Doubt::FewWeights, weights < MIN_EFFECTIVE_SIZE || heaviest > 0.5),
            (
                Doubt::StillFinding,
                self.mean(|result| result.newly_found) > MAX_DOUBTFUL_SHARE * fer,
            ),
        ];
        estimate.doubts.extend(checks.iter().filter(|check| check.1).map(|check| check.0));
    }
}

/// The 97.5% quantile of Student's t, to 1%.
fn student(freedom: usize) -> f64 {
    let x = 1.0 / freedom as f64;
    match freedom {
        1 => 12.706,
        2 => 4.303,
        _ => 1.96 + x * (2.372 + x * (2.823 + x * (2.556 + x * 1.59))),
    }
}
