//! The failed frames of one point, as the trapping sets that the decoder ended on.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroUsize;
use std::ops::Range;

use ldpc_splice_analyze::trapping::SetGraph;
use ldpc_splice_base::text::{counted, counted_plainly};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_matrix::TannerGraph;
use ldpc_splice_simulate::{Diagnosis, FailedFrame, Point, Runner, Task};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::{Experiment, Result};

/// The wrong bits are listed for people only up to this many.
const LISTED: usize = 40;
/// The frames that one thread decodes at a time: enough for any kernel's lanes, and at most so
/// many that progress is still told often.
const STRETCH: (u64, u64) = (16, 4096);

/// Which frames [`Experiment::replay`] looks at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReplayOptions {
    /// This frame alone, counted from 0, with its channel LLRs. Otherwise frames are taken from
    /// the first, up to the experiment's `max_frames`.
    pub frame: Option<u64>,
    /// The most failed frames to show; 10 by default.
    pub frame_errors: u64,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
}

impl Default for ReplayOptions {
    fn default() -> Self {
        Self { frame: None, frame_errors: 10, threads: None }
    }
}

/// The frames that failed. It is displayed as two lines for each, and a count by class.
#[derive(Debug)]
pub struct Replay {
    failed: Vec<Diagnosis>,
    graph: TannerGraph,
    shapes: SetGraph,
    /// Those of a frame that was replayed alone.
    llrs: Option<Vec<f32>>,
}

impl Experiment {
    /// Decodes again the frames that a run of the only code simulates at this point.
    pub fn replay(
        &self,
        point: impl Into<Point>,
        options: &ReplayOptions,
        observer: &dyn Observer,
    ) -> Result<Replay> {
        let (entry, point) = (self.only_code()?, point.into());
        self.admit(entry, point)?;
        let simulation = self.simulations(observer)?.remove(0);
        let task = simulation.task_at(self.seed, point)?;
        let frames = match options.frame {
            Some(frame) => frame..frame.saturating_add(1),
            None => 0..self.stop.max_frames,
        };
        let most = usize::try_from(options.frame_errors).unwrap_or(usize::MAX);
        let threads = simulation.threads_that_fit(Runner::new(options.threads)?.threads())?;
        let runner = Runner::new(NonZeroUsize::new(threads))?;
        let failed = runner.install(|| first_failures(&task, frames.clone(), most, observer))?;
        if failed.is_empty() {
            let text = match options.frame {
                Some(frame) => format!("frame {frame} does not fail"),
                None => format!("no frame from 0 to {} fails", frames.end.saturating_sub(1)),
            };
            observer.note(Level::Status, &text);
        }
        let llrs = options.frame.map(|frame| task.llrs(frame));
        Ok(Replay {
            failed,
            graph: TannerGraph::new(entry.code.matrix()),
            shapes: SetGraph::new(&entry.code),
            llrs,
        })
    }
}

/// Maps the frames over the threads in rounds. A round adds a quarter to the frames seen, so that
/// little work is done beyond the last failure wanted.
fn first_failures(
    task: &Task,
    frames: Range<u64>,
    most: usize,
    observer: &dyn Observer,
) -> Result<Vec<Diagnosis>> {
    let stage = Stage::begin(observer, "replay");
    let (mut failed, mut start, threads) =
        (Vec::new(), frames.start, rayon::current_num_threads() as u64);
    while failed.len() < most && start < frames.end {
        let seen = start - frames.start;
        let share = seen as f64 / (frames.end - frames.start) as f64;
        let detail = format!("{} in {}", counted(failed.len(), "error"), counted(seen, "frame"));
        stage.report(Some(share.max(failed.len() as f64 / most as f64)), &detail)?;

        let stretch = (seen / 4 / threads).clamp(STRETCH.0, STRETCH.1);
        let bound = |part: u64| start.saturating_add(part * stretch).min(frames.end);
        let replay = |part: u64| task.diagnose(bound(part)..bound(part + 1), observer);
        failed.extend(
            (0..threads)
                .into_par_iter()
                .map(replay)
                .collect::<std::result::Result<Vec<_>, _>>()?
                .concat(),
        );
        start = bound(threads);
    }
    failed.truncate(most);
    Ok(failed)
}

impl Replay {
    /// A list with one object for each failed frame, as `replay --json` prints it.
    pub fn to_json(&self) -> Value {
        let object = |diagnosis: &Diagnosis| {
            let Diagnosis { failure: failed, best_iteration, wrong_bits, .. } = diagnosis;
            let mut object = json!({
                "frame": failed.frame,
                "iterations": failed.iterations,
                "wrong_bits": failed.wrong_bits,
                "unsatisfied_checks": self.unsatisfied(&failed.wrong_bits),
                "best_iteration": best_iteration,
                "best_wrong_bits": wrong_bits,
                "best_unsatisfied_checks": self.unsatisfied(wrong_bits),
                "class": self.class(diagnosis),
            });
            if let Some(llrs) = &self.llrs {
                object["llrs"] = json!(llrs);
            }
            object
        };
        self.failed.iter().map(object).collect()
    }

    /// The bits and the checks of the set that explains a failure, as `deep` tells its causes.
    fn class(&self, diagnosis: &Diagnosis) -> Option<(usize, usize)> {
        let (set, checks) = self.shapes.set_of(diagnosis.wrong_bits.iter().copied());
        self.shapes.explains(&set, checks).then_some((set.len(), checks))
    }

    fn unsatisfied(&self, wrong_bits: &[usize]) -> Vec<u32> {
        let mut checks: Vec<u32> =
            wrong_bits.iter().flat_map(|&bit| self.graph.checks_of(bit)).copied().collect();
        checks.sort_unstable();
        checks.chunk_by(u32::eq).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect()
    }

    /// Such as `3 unsatisfied checks, 5 wrong bits: [0, 2, 12, 77, 139]`.
    fn describe(&self, wrong_bits: &[usize]) -> String {
        let checks = match self.unsatisfied(wrong_bits).len() {
            0 => "a codeword".to_owned(),
            checks => counted_plainly(checks, "unsatisfied check"),
        };
        let bits = counted_plainly(wrong_bits.len(), "wrong bit");
        match wrong_bits.len() {
            ..=LISTED => format!("{checks}, {bits}: {wrong_bits:?}"),
            _ => format!("{checks}, {bits}"),
        }
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut counts = BTreeMap::<_, usize>::new();
        for diagnosis @ Diagnosis { failure, best_iteration, .. } in &self.failed {
            let FailedFrame { frame, iterations, wrong_bits, .. } = failure;
            let iterations = counted_plainly(*iterations, "iteration");
            writeln!(f, "frame {frame}, after {iterations}: {}", self.describe(wrong_bits))?;
            let best = match diagnosis.wrong_bits == *wrong_bits {
                true => "the same".to_owned(),
                false => self.describe(&diagnosis.wrong_bits),
            };
            writeln!(f, "  fewest unsatisfied checks at iteration {best_iteration}: {best}")?;
            *counts.entry(self.class(diagnosis)).or_default() += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(class, count)| (class.is_none(), std::cmp::Reverse(count)));
        if !counts.is_empty() {
            writeln!(f, "\nfailures by class (bits, unsatisfied checks), at those iterations:")?;
        }
        for (class, count) in counts {
            match class {
                Some((bits, 0)) => writeln!(f, "{count:>7}  ({bits}, 0), a codeword")?,
                Some((bits, checks)) => writeln!(f, "{count:>7}  ({bits}, {checks})")?,
                None => writeln!(f, "{count:>7}  no small set")?,
            }
        }
        Ok(())
    }
}
