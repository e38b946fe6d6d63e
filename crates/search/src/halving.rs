//! Successive halving (Karnin, Koren and Somekh, 2013, "Almost optimal exploration in multi-armed
//! bandits"), with all entrants on the same noise.
//!
//! Each round has the same share of the frames and drops the worse half, so those that stay get
//! twice the frames. Good codes would make no error in the short early rounds. These therefore run
//! at a lower Eb/N0, which rises to the search's own in the last round.

use std::ops::Range;

use ldpc_splice_simulate::{Counts, EbN0, Simulation};
use rayon::prelude::*;

use crate::candidate::Candidate;
use crate::context::{Context, Meter};
use crate::error::{Error, Result};
use crate::journal::Step;
use crate::progress::{Phase, Round};
use crate::{Search, surrogate};

/// The errors that the leader of the screening should make in the first round.
const FIRST_ERRORS: u64 = 40;
/// The first round's Eb/N0 is found by at most PROBES probes, each PROBE_STEP dB below the last and
/// each with 1 / PROBE_PART of the frames.
const PROBES: u64 = 20;
const PROBE_STEP: f64 = 0.1;
const PROBE_PART: u64 = 400;
/// Added to each count of errors, so that one error against none decides little.
const PRIOR_ERRORS: f64 = 2.0;
/// An entrant ends a round early at these errors, which give its FER to 5%. That is checked after
/// FIRST_FRAMES, and then each time that its frames have grown by half.
const ENOUGH_ERRORS: u64 = 400;
const FIRST_FRAMES: u64 = 512;
/// The bits that a thread decodes between two reports.
const BITS_PER_JOB: usize = 1 << 19;

struct Entrant {
    candidate: Candidate,
    simulation: Simulation,
    /// FER x sqrt(the last score): the round before had half the frames, so half the exponent.
    score: f64,
    counts: Counts,
}

/// The entrants from the winner down. After a stop, the order is that of the last whole round.
pub(crate) fn rank(
    search: &Search,
    entrants: Vec<Candidate>,
    context: &Context,
) -> Result<Vec<Candidate>> {
    let rounds = entrants.len().next_power_of_two().ilog2() as usize;
    if rounds == 0 || context.is_stopped() {
        return Ok(entrants);
    }
    let all = entrants.into_par_iter().map(|candidate| {
        let simulation = search.simulation(&candidate.design)?;
        Ok(Entrant { candidate, simulation, score: 1.0, counts: Counts::default() })
    });
    let mut all = all.collect::<Result<Vec<_>>>()?;
    let runs = Rounds { search, meter: context.begin(Phase::Halving, search.frames) };
    let first_frames = search.frames / (rounds * all.len()) as u64;
    let (mut lowered, mut frame) = runs.probe(&all[0], first_frames)?;
    let frames_per_round = (search.frames - frame) / rounds as u64;

    let mut entrants = all.len();
    for round in 1..=rounds {
        let left = (rounds - round) as f64 / (rounds - 1).max(1) as f64;
        let ebn0 = EbN0::from_db(search.ebn0.db() - (100.0 * lowered * left).round() / 100.0)?;
        let frames = frame..frame + frames_per_round / entrants as u64;
        frame = frames.end;
        let remaining = &mut all[..entrants];
        remaining.par_iter_mut().try_for_each(|entrant| -> Result<()> {
            entrant.counts = runs.count_round(entrant, ebn0, frames.clone())?;
            let Counts { frames, frame_errors, .. } = entrant.counts;
            entrant.score =
                entrant.score.sqrt() * (frame_errors as f64 + PRIOR_ERRORS) / frames as f64;
            Ok(())
        })?;
        if context.is_stopped() {
            break;
        }
        remaining.sort_by(|a, b| a.score.total_cmp(&b.score));
        let (leader, counts) = (&remaining[0].candidate.design, remaining[0].counts);
        context.reporter.halved(Round { number: round, rounds, entrants, ebn0, leader, counts });
        // If round 1 found a far better code than the one probed, the next rounds go lower.
        if round == 1 && counts.frame_errors < FIRST_ERRORS / 4 {
            let shortfall = FIRST_ERRORS as f64 / (counts.frame_errors as f64 + PRIOR_ERRORS);
            lowered += libm::log(shortfall) / surrogate::slope(search);
        }
        entrants = entrants.div_ceil(2);
    }
    Ok(all.into_iter().map(|entrant| entrant.candidate).collect())
}

struct Rounds<'a, 'm> {
    search: &'a Search,
    meter: Meter<'a, 'm>,
}

impl Rounds<'_, '_> {
    /// By how many dB to lower a first round of these frames, and the frames spent to find out.
    fn probe(&self, leader: &Entrant, first_frames: u64) -> Result<(f64, u64)> {
        let (frames, mut steps) = (self.search.frames / PROBE_PART, 0);
        let wanted = FIRST_ERRORS as f64 * frames as f64 / first_frames as f64;
        loop {
            let lowered = PROBE_STEP * steps as f64;
            let ebn0 = EbN0::from_db(self.search.ebn0.db() - lowered)?;
            let errors = self.count(leader, ebn0, 0..frames)?.frame_errors;
            steps += 1;
            if errors as f64 >= wanted || steps == PROBES {
                return Ok((lowered, steps * frames));
            }
        }
    }

    /// An entrant's counts in a round of these frames.
    fn count_round(&self, entrant: &Entrant, ebn0: EbN0, frames: Range<u64>) -> Result<Counts> {
        let (mut counts, mut next) = (Counts::default(), frames.start);
        while next < frames.end && counts.frame_errors < ENOUGH_ERRORS && self.meter.goes_on() {
            let end = frames.end.min(next + FIRST_FRAMES.max(counts.frames / 2));
            counts += self.count(entrant, ebn0, next..end)?;
            next = end;
        }
        self.meter.advance(frames.end - next);
        Ok(counts)
    }

    /// The counts of these frames, or of fewer if the search is stopped.
    fn count(&self, entrant: &Entrant, ebn0: EbN0, frames: Range<u64>) -> Result<Counts> {
        let (Entrant { candidate, simulation, .. }, Range { start, end }) =
            (entrant, frames.clone());
        let task = simulation.task_at(self.search.selection_seed(), ebn0.into())?;
        let step =
            Step::Counts { design: &candidate.design, ebn0, frames, numerics: task.numerics() };
        let size = (BITS_PER_JOB / self.search.start.length()).max(1) as u64;
        let numbers = self.meter.recall(step, end - start, || {
            let jobs = (0..(end - start).div_ceil(size)).into_par_iter().map(|job| {
                let first = start + job * size;
                self.meter.goes_on().then(|| task.count(first..end.min(first + size)))
            });
            let jobs = jobs.while_some().inspect(|counts| self.meter.advance(counts.frames));
            jobs.sum::<Counts>().to_numbers()
        });
        Counts::from_numbers(&numbers).ok_or_else(|| {
            Error::stored("the journal holds impossible counts; `--fresh` sets it aside")
        })
    }
}
