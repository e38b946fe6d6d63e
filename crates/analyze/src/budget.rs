//! Limits on work, counted in steps so that a result never depends on the machine's speed.

use ldpc_splice_base::Stage;

/// The steps between two reports of progress: about a millisecond.
const REPORT_EVERY: usize = 1 << 18;

/// How much work a count or a search may do, as a multiple of its default of a few CPU seconds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Budget(f64);

impl Budget {
    /// The default budget times `factor`, which must be positive and finite.
    pub fn times(factor: f64) -> Option<Self> {
        (factor > 0.0 && factor.is_finite()).then_some(Self(factor))
    }

    /// A share of this budget.
    pub(crate) fn part(self, share: f64) -> Self {
        Self(self.0 * share)
    }

    /// The steps allowed to a method whose default is `steps`.
    pub(crate) fn of(self, steps: u64) -> u64 {
        (steps as f64 * self.0) as u64
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self(1.0)
    }
}

/// The steps that are left to a stage. Its progress is the share of them that is spent.
pub(crate) struct Allowance<'a> {
    granted: u64,
    pub(crate) left: u64,
    unreported: usize,
    stage: &'a Stage<'a>,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(steps: u64, stage: &'a Stage<'a>) -> Self {
        Self { granted: steps, left: steps, unreported: 0, stage }
    }

    /// Takes the steps, or gives `None` if too few are left or the work is cancelled.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        self.left = self.left.checked_sub(steps as u64)?;
        self.work_off(steps)
    }

    /// Notes steps that were paid for beforehand, and gives `None` if the work is cancelled.
    #[inline]
    pub(crate) fn work_off(&mut self, steps: usize) -> Option<()> {
        self.unreported = self.unreported.saturating_add(steps);
        if self.unreported < REPORT_EVERY {
            return Some(());
        }
        self.unreported = 0;
        let spent = 1.0 - self.left as f64 / self.granted as f64;
        self.stage.report(Some(spent), &"of the budget").ok()
    }
}
