//! The search for low-weight codewords.
//!
//! Most trials put the columns in an order, at random or by decoding an impulse, and read the
//! low-weight words off the information set of that order. The others expand minors of the array of
//! circulants. A trial depends on the seed and the earlier rounds alone, so the threads may take a
//! round's trials in any way.

mod cofactors;
mod elimination;
mod impulse;
mod orbits;
mod schedule;
mod spectrum;
mod subcode;

use ldpc_splice_base::{Cancelled, Observer, Stage};
use ldpc_splice_matrix::Code;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::columns::Role;
use crate::sets::unsatisfied;
use crate::subgraph::Subgraph;
use orbits::Orbits;
use schedule::Schedule;
pub use spectrum::{Floor, LightCodewords, WeightClass, pairwise_error_probability};
use subcode::{Method, Subcode};

/// The default steps of a search; a step is about a nanosecond.
const STEPS: u64 = 2_500_000_000;
/// The kinds of trials and their shares of the budget: how often a word repeats in each block, and
/// the method. A word that repeats 4 or 6 times also repeats twice.
const KINDS: [(usize, Method, u64); 8] = [
    (1, Method::ShortImpulse, 6),
    (1, Method::Impulse, 8),
    (1, Method::Random, 1),
    (1, Method::Cofactors, 1),
    (2, Method::Impulse, 2),
    (3, Method::Impulse, 2),
    (5, Method::Impulse, 1),
    (7, Method::Impulse, 1),
];

/// Searches for the codewords of least weight, on all of rayon's threads, as the stage `low-weight
/// codewords`.
///
/// The result depends on the code, the seed and the budget alone. A hundredth of the default
/// budget, some 30 ms, finds weights below about 25 in codes of a few thousand bits.
pub fn low_weight_codewords(
    code: &Code,
    seed: u64,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<LightCodewords, Cancelled> {
    let whole = Subgraph::whole(code);
    let words_of = |subgraph: &Subgraph| {
        let orbits = lightest_orbits(code, subgraph, seed, budget, observer)?;
        Ok(LightCodewords::new(code, &whole.roles, &orbits))
    };
    let mut words = words_of(&whole)?;
    if let Some(core) = whole.core(code) {
        words.absorb(words_of(&core)?);
    }
    Ok(words)
}

/// The lightest orbits of a code's words, without their ones outside the subgraph.
pub(crate) fn lightest_orbits(
    code: &Code,
    Subgraph { matrix, roles }: &Subgraph,
    seed: u64,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<Orbits, Cancelled> {
    let stage = Stage::begin(observer, "low-weight codewords");
    let subcodes: [Option<Subcode>; 8] = std::array::from_fn(|repeats| {
        let wanted = KINDS.iter().any(|kind| kind.0 == repeats);
        (wanted && !observer.is_cancelled()).then(|| Subcode::new(matrix, roles, repeats)).flatten()
    });
    stage.report(Some(0.0), &"")?;
    let kinds = KINDS.iter().filter_map(|&(repeats, method, share)| {
        Some(((subcodes[repeats].as_ref()?, method), share))
    });
    let (kinds, shares): (Vec<_>, _) = kinds.unzip();
    let mut schedule = Schedule::new(budget.of(STEPS), shares);
    let mut orbits = Orbits::new(matrix.lift());
    let is_codeword = |support: &[u32]| unsatisfied(&kinds[0].0.graph, support).is_empty();
    orbits.insert(any_codeword(code, roles), is_codeword);

    let mut seeds = Xoshiro256PlusPlus::seed_from_u64(seed);
    loop {
        stage.report(Some(schedule.spent()), &"")?;
        let round = schedule.next_round();
        if round.is_empty() {
            return Ok(orbits);
        }
        let bound = orbits.bound();
        let rngs: Vec<_> = round.iter().map(|_| Xoshiro256PlusPlus::from_rng(&mut seeds)).collect();
        let trials = round.par_iter().zip(rngs).map(|(&kind, mut rng)| {
            let (subcode, method) = &kinds[kind];
            Ok((kind, subcode.trial(*method, bound, &mut rng, observer)?))
        });
        for (kind, (words, steps)) in trials.collect::<Result<Vec<_>, Cancelled>>()? {
            let recording = words.into_iter().map(|word| orbits.insert(word, is_codeword));
            schedule.record(kind, steps + recording.sum::<usize>());
        }
    }
}

/// The word of the last message bit, so that even a search that meets nothing has an answer.
fn any_codeword(code: &Code, roles: &[Role]) -> Vec<u32> {
    let (mut message, mut word) = (vec![0; code.k()], vec![0; code.n()]);
    message[code.k() - 1] = 1;
    code.encoder().encode(&message, &mut word);
    let ones = (0..code.n()).filter(|&j| word[j] == 1 && roles[j] != Role::Shortened);
    ones.map(|j| j as u32).collect()
}
