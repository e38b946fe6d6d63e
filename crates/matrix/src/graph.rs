//! The expanded Tanner graph, for algorithms that walk it from both sides.

use crate::Matrix;

/// The neighbours of every check and every variable, each list in rising order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TannerGraph {
    check_starts: Vec<u32>,
    check_lists: Vec<u32>,
    variable_starts: Vec<u32>,
    variable_lists: Vec<u32>,
}

impl TannerGraph {
    /// Expands every circulant.
    pub fn new(matrix: &Matrix) -> Self {
        let mut check_starts: Vec<u32> = vec![0];
        let mut check_lists: Vec<u32> = Vec::with_capacity(matrix.edges());
        for check in 0..matrix.m() {
            let start = check_lists.len();
            check_lists.extend(matrix.row(check).map(|variable| variable as u32));
            check_lists[start..].sort_unstable();
            check_starts.push(check_lists.len() as u32);
        }
        let mut variable_starts: Vec<u32> = vec![0; matrix.n() + 1];
        for &variable in &check_lists {
            variable_starts[variable as usize + 1] += 1;
        }
        for variable in 0..matrix.n() {
            variable_starts[variable + 1] += variable_starts[variable];
        }
        let mut next = variable_starts.clone();
        let mut variable_lists: Vec<u32> = vec![0; check_lists.len()];
        for (check, bounds) in check_starts.windows(2).enumerate() {
            for &variable in &check_lists[bounds[0] as usize..bounds[1] as usize] {
                variable_lists[next[variable as usize] as usize] = check as u32;
                next[variable as usize] += 1;
            }
        }
        Self { check_starts, check_lists, variable_starts, variable_lists }
    }

    /// The number of variables.
    pub fn n(&self) -> usize {
        self.variable_starts.len() - 1
    }

    /// The number of checks.
    pub fn m(&self) -> usize {
        self.check_starts.len() - 1
    }

    /// The variables of a check. Like a slice, this panics on an index of `m` or more.
    #[inline]
    pub fn variables_of(&self, check: usize) -> &[u32] {
        &self.check_lists[self.check_starts[check] as usize..self.check_starts[check + 1] as usize]
    }

    /// The checks of a variable. Like a slice, this panics on an index of `n` or more.
    #[inline]
    pub fn checks_of(&self, variable: usize) -> &[u32] {
        let starts = &self.variable_starts;
        &self.variable_lists[starts[variable] as usize..starts[variable + 1] as usize]
    }
}
