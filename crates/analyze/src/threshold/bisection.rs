//! The bisection for the threshold.
//!
//! A failure shows soon, where the decoding stalls. A success shows only when the last column is
//! decoded, which takes long in a coupled chain. So a trial that is still moving after a while is
//! taken for a success, and only the one on which the bisection ends is followed to its end. If that
//! one stalls after all, the bisection goes back and takes the other branch.

use ldpc_splice_base::{Cancelled, Observer, Stage};

use super::Threshold;
use super::accelerated::Accelerated;
use super::evolution::{Afterwards, Evolution, Extrapolate, Limits, Verdict};
use super::structure::Structure;
use crate::columns::Role;

/// The range of sigma that is searched, where no bit is repeated.
const SIGMAS: (f64, f64) = (0.05, 50.0);
/// The accelerated iterations after which a trial is taken for a success. They move the decoding
/// wave of a chain by a position or two. Any other number gives the same threshold, more slowly.
const TRIAL_ITERATIONS: u64 = 400;

pub(super) fn threshold<M: Extrapolate>(
    structure: &Structure,
    model: &M,
    limits: Limits,
    observer: &dyn Observer,
) -> Result<Option<Threshold>, Cancelled> {
    let stage = Stage::begin(observer, "threshold");
    let evolution = Evolution::new(structure, limits.precision, observer);
    let copies = structure.variables.iter().filter_map(|kind| kind.role).map(Role::copies);
    let most = SIGMAS.1 * f64::from(copies.fold(1, u32::max)).sqrt();
    // The highest sigma that has succeeded, those above it that are taken to, and the lowest that failed.
    let (mut shown, mut assumed, mut high) = (SIGMAS.0, Vec::new(), most);
    // Messages only improve with the channel and with the iterations, so where a noisier channel
    // got stuck is a valid start, and most of the way.
    let mut stuck = vec![model.channel(Role::Punctured, high); structure.edge_types];
    let halvings = |low: f64, high: f64| libm::log2(libm::log(high / low) / limits.precision);
    let mut spent = 0;
    loop {
        let low = assumed.last().copied().unwrap_or(shown);
        let is_last = high <= low * (1.0 + limits.precision);
        if is_last && assumed.is_empty() {
            let threshold = Threshold { sigma: libm::sqrt(low * high), at_most: None };
            return Ok((low > SIGMAS.0 && high < most).then_some(threshold));
        }
        stage.report(Some(1.0 - halvings(low, high) / halvings(SIGMAS.0, most)), &"")?;
        let sigma = if is_last { low } else { libm::sqrt(low * high) };
        let mut to_variables = stuck.clone();
        let mut verdict = Verdict::Fails;
        if is_last || evolution.is_stable(sigma, limits)? {
            verdict = evolution.decode(model, sigma, &mut to_variables, limits.plain)?;
        }
        match (verdict, limits.then) {
            (Verdict::Open, Afterwards::Fail) => verdict = Verdict::Fails,
            (Verdict::Open, Afterwards::Accelerate { messages }) => {
                let mut run = Accelerated::new(&evolution, model, sigma, &mut to_variables);
                if is_last {
                    verdict = run.finish(messages.saturating_sub(spent), &stage)?;
                    spent += run.messages;
                } else {
                    verdict = run.iterate(TRIAL_ITERATIONS)?;
                }
            }
            (Verdict::Succeeds | Verdict::Fails, _) => {}
        }
        match verdict {
            Verdict::Succeeds => (shown, assumed) = (sigma, Vec::new()),
            Verdict::Fails => {
                (high, stuck) = (sigma, to_variables);
                assumed.retain(|&lower| lower < sigma);
            }
            Verdict::Open if is_last => {
                let sigma = if shown > SIGMAS.0 { shown } else { 0.0 };
                return Ok(Some(Threshold { sigma, at_most: Some(high) }));
            }
            Verdict::Open => assumed.push(sigma),
        }
    }
}
