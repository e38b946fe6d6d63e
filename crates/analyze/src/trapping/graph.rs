//! Sets of bits in the Tanner graph: their unsatisfied checks, cyclic shifts and neighbours.

use ldpc_splice_matrix::{Code, TannerGraph};

use crate::columns::Role;
use crate::sets;
use crate::subgraph::Subgraph;

/// A code's Tanner graph with its rate matching, for questions about sets of bits. Parity bits that
/// are never sent are left out with their checks, where these constrain nothing else. A column
/// beyond H counts as a shortened bit that is in no check.
#[derive(Clone, Debug)]
pub struct SetGraph {
    pub(super) tanner: TannerGraph,
    lift: u32,
    roles: Vec<Role>,
    /// Whether all bits of a block are sent equally often, so that all shifts of a set are.
    is_uniform: bool,
}

/// One cyclic shift of a set that reaches no shortened bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CyclicShift {
    /// The shift.
    pub by: u32,
    /// How many times its bits are sent, summed over the bits.
    pub copies: u32,
}

impl SetGraph {
    /// Finds the circulants of H, however it was written.
    pub fn new(code: &Code) -> Self {
        let Subgraph { matrix, roles } = Subgraph::sent(code);
        let is_alike = |block: &[Role]| block.iter().all(|&role| role == block[0]);
        let is_uniform = roles.chunks(matrix.lift()).all(is_alike);
        Self { tanner: TannerGraph::new(&matrix), lift: matrix.lift() as u32, roles, is_uniform }
    }

    /// The size of H's circulants, or 1.
    pub fn lift(&self) -> u32 {
        self.lift
    }

    pub(super) fn role(&self, bit: u32) -> Role {
        self.roles.get(bit as usize).copied().unwrap_or(Role::Shortened)
    }

    pub(super) fn checks_of(&self, bit: u32) -> &[u32] {
        sets::checks_of(&self.tanner, bit)
    }

    /// Whether an (a, b) set is a codeword, or has a and b of at most sqrt(n), clamped to 12..=100.
    pub fn is_small(&self, bits: usize, checks: usize) -> bool {
        bits > 0 && (checks == 0 || bits.max(checks) <= self.roles.len().isqrt().clamp(12, 100))
    }

    /// Whether a set is small and explains a failure: b <= a, or its [core](Self::core) is not
    /// empty. That rules out scattered errors which the decoder was about to correct.
    pub fn explains(&self, set: &[u32], checks: usize) -> bool {
        self.is_small(set.len(), checks) && (checks <= set.len() || !self.core(set).is_empty())
    }

    /// How many times the bits of a set are sent after a cyclic shift, summed over the bits.
    pub fn copies(&self, set: &[u32], by: u32) -> u32 {
        let shift = |bit: u32| if self.is_uniform { bit } else { self.shift(bit, by) };
        set.iter().map(|&bit| self.role(shift(bit)).copies()).sum()
    }

    /// The bits outside a set that share a check with it: those of its unsatisfied checks, and the
    /// rest.
    pub fn neighbourhood(&self, set: &[u32]) -> [Vec<u32>; 2] {
        let checks = set.iter().flat_map(|&bit| self.checks_of(bit));
        let mut near = self.bits_of(&self.unsatisfied(set));
        let mut rest = self.bits_of(&checks.copied().collect::<Vec<_>>());
        rest.retain(|bit| set.binary_search(bit).is_err() && near.binary_search(bit).is_err());
        near.retain(|bit| set.binary_search(bit).is_err());
        [near, rest]
    }

    /// A column after a shift of at most the lift.
    #[inline]
    pub fn shift(&self, bit: u32, by: u32) -> u32 {
        sets::shift(bit, by, self.lift)
    }

    /// The lexicographically least cyclic shift of a set, which stands for all of them.
    pub fn least_shift(&self, set: &[u32]) -> Vec<u32> {
        sets::least_shift(set, self.lift)
    }

    /// The distinct cyclic shifts of a set that contain no shortened bit, rising.
    pub fn shifts(&self, set: &[u32]) -> Vec<CyclicShift> {
        let copies = |by| {
            let mut roles = set.iter().map(|&bit| self.role(self.shift(bit, by)));
            roles.try_fold(0, |sum, role| (role != Role::Shortened).then(|| sum + role.copies()))
        };
        let (shifts, first) = (0..sets::period(set, self.lift, self.lift), copies(0));
        let copies = |by| if self.is_uniform { first } else { copies(by) };
        shifts.filter_map(|by| Some(CyclicShift { by, copies: copies(by)? })).collect()
    }

    /// The columns of the shift of a set that is sent least.
    pub fn weakest_shift(&self, set: &[u32]) -> Vec<usize> {
        let weakest = self.shifts(set).into_iter().min_by_key(|shift| shift.copies);
        let shifted = sets::shifted(set, weakest.map_or(0, |shift| shift.by), self.lift);
        shifted.into_iter().map(|bit| bit as usize).collect()
    }

    /// The set that these wrong bits make in the graph, and its unsatisfied checks.
    pub fn set_of(&self, wrong_bits: impl Iterator<Item = usize>) -> (Vec<u32>, usize) {
        let bits = wrong_bits.filter_map(|bit| u32::try_from(bit).ok());
        let set: Vec<u32> = bits.filter(|&bit| self.role(bit) != Role::Shortened).collect();
        let checks = self.unsatisfied(&set).len();
        (set, checks)
    }

    /// The checks that meet a set an odd number of times, rising.
    pub(super) fn unsatisfied(&self, set: &[u32]) -> Vec<u32> {
        sets::unsatisfied(&self.tanner, set)
    }

    /// How many more checks are unsatisfied once this bit is flipped.
    pub(super) fn cost_of_flip(&self, bit: u32, unsatisfied: &[u32]) -> i32 {
        let checks = self.checks_of(bit).iter();
        checks.map(|check| if unsatisfied.binary_search(check).is_ok() { -1 } else { 1 }).sum()
    }

    /// Whether a set is absorbing in the weak sense: no bit has more unsatisfied checks than
    /// satisfied.
    pub(super) fn is_absorbing(&self, set: &[u32]) -> bool {
        let unsatisfied = self.unsatisfied(set);
        set.iter().all(|&bit| self.cost_of_flip(bit, &unsatisfied) >= 0)
    }

    /// The bits of these checks, rising, without those whose whole block is shortened.
    fn bits_of(&self, checks: &[u32]) -> Vec<u32> {
        let bits = checks.iter().flat_map(|&check| self.tanner.variables_of(check as usize));
        let mut bits: Vec<u32> = bits.copied().filter(|&bit| self.may_join(bit)).collect();
        bits.sort_unstable();
        bits.dedup();
        bits
    }

    /// The first bit of each block that may be in error. It stands for all bits of its block.
    pub(super) fn roots(&self) -> impl Iterator<Item = u32> {
        (0..self.tanner.n() as u32).step_by(self.lift as usize).filter(|&bit| self.may_join(bit))
    }

    /// Whether some shift of this bit may be in error, as far as the ends of its block tell.
    pub(super) fn may_join(&self, bit: u32) -> bool {
        let first = bit - bit % self.lift;
        [bit, first, first + self.lift - 1].iter().any(|&bit| self.role(bit) != Role::Shortened)
    }

    /// What is left of a set after greedy bit flipping, which ends when no flip satisfies more
    /// checks.
    pub fn core(&self, set: &[u32]) -> Vec<u32> {
        let mut set = set.to_vec();
        loop {
            let unsatisfied = self.unsatisfied(&set);
            let flips = self.bits_of(&unsatisfied).into_iter();
            match flips.map(|bit| (self.cost_of_flip(bit, &unsatisfied), bit)).min() {
                Some((cost, bit)) if cost < 0 => set = flipped(&set, bit),
                _ => return set,
            }
        }
    }

    /// The absorbing sets that differ from this one in one or two bits, and have at most two more
    /// unsatisfied checks. Those with the fewest come first.
    pub(super) fn near(&self, set: &[u32]) -> Vec<Vec<u32>> {
        let own = self.unsatisfied(set);
        let mut firsts = self.bits_of(&own);
        firsts.retain(|&bit| set.binary_search(&bit).is_err() && self.cost_of_flip(bit, &own) <= 2);
        firsts.extend(set);
        let mut near = Vec::new();
        for first in firsts {
            let once = flipped(set, first);
            let unsatisfied = self.unsatisfied(&once);
            // The second flip satisfies a check that the first made unsatisfied.
            let broken = self.checks_of(first).iter().copied();
            let broken: Vec<u32> = broken.filter(|check| !own.contains(check)).collect();
            for second in self.bits_of(&broken).into_iter().filter(|&bit| bit != first) {
                let checks = unsatisfied.len() as i32 + self.cost_of_flip(second, &unsatisfied);
                if checks <= own.len() as i32 + 2 {
                    near.push((checks, flipped(&once, second)));
                }
            }
            if unsatisfied.len() <= own.len() + 2 {
                near.push((unsatisfied.len() as i32, once));
            }
        }
        near.retain(|(_, set)| !set.is_empty() && self.is_absorbing(set));
        near.sort_unstable();
        near.into_iter().map(|(_, set)| set).collect()
    }
}

/// A set with one bit added or taken out.
pub(super) fn flipped(set: &[u32], bit: u32) -> Vec<u32> {
    let mut set = set.to_vec();
    match set.binary_search(&bit) {
        Ok(place) => drop(set.remove(place)),
        Err(place) => set.insert(place, bit),
    }
    set
}

/// A 64-bit hash of a set.
pub fn fingerprint(set: &[u32]) -> u64 {
    set.iter().fold(0, |hash: u64, &bit| {
        let hash = (hash ^ (u64::from(bit) + 1)).wrapping_mul(0xff51_afd7_ed55_8ccd);
        hash ^ (hash >> 29)
    })
}
