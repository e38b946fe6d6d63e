//! Limits on work, counted in steps so that a result never depends on the machine's speed.

/// How much work a count or a search may do, as a multiple of its default of a few CPU seconds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Budget(f64);

impl Budget {
    /// The default budget times `factor`, which must be positive and finite.
    pub fn times(factor: f64) -> Option<Self> {
        (factor > 0.0 && factor.is_finite()).then_some(Self(factor))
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

/// The steps that are left.
pub(crate) struct Allowance(pub(crate) u64);

impl Allowance {
    /// Takes the steps, or gives `None` if too few are left.
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps as u64)?;
        Some(())
    }
}
