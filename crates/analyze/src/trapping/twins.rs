//! Finds the other sets of one set's shape: those whose bits have the same weights, and share
//! checks in the same pattern.
//!
//! An algebraic code has many more of them than its circulants explain, and they harm the decoder
//! about alike. Growth meets only some.

use std::collections::{BTreeSet, VecDeque};

use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use super::shapes::{Shapes, fingerprint};

/// The bits of a pattern are the bits of this number.
type Places = u64;

impl Shapes {
    /// For each bit of a set, the places in it of the others with which it shares a check.
    fn links(&self, set: &[u32]) -> Vec<Vec<usize>> {
        let edges = |(place, &bit): (usize, &u32)| {
            self.graph.checks_of(bit as usize).iter().map(move |&check| (check, place))
        };
        let mut edges: Vec<(u32, usize)> = set.iter().enumerate().flat_map(edges).collect();
        edges.sort_unstable();
        let mut links = vec![Vec::new(); set.len()];
        for check in edges.chunk_by(|a, b| a.0 == b.0) {
            for &(_, own) in check {
                links[own].extend(check.iter().map(|edge| edge.1).filter(|&other| other != own));
            }
        }
        links
    }

    /// A number that all sets of one shape share, and others hardly ever.
    pub(super) fn shape(&self, set: &[u32]) -> u64 {
        let links = self.links(set);
        let first = |(&bit, own): (&u32, &Vec<usize>)| {
            let reached: BTreeSet<&usize> = own.iter().flat_map(|&other| &links[other]).collect();
            fingerprint(&[self.graph.checks_of(bit as usize).len() as u32, reached.len() as u32])
        };
        let mut colours: Vec<u64> = set.iter().zip(&links).map(first).collect();
        for _ in 0..3 {
            let next = |(colour, own): (&u64, &Vec<usize>)| {
                let around =
                    own.iter().fold(0, |sum: u64, &other| sum.wrapping_add(colours[other]));
                fingerprint(&[*colour as u32, around as u32])
            };
            colours = colours.iter().zip(&links).map(next).collect();
        }
        colours.into_iter().fold(0, u64::wrapping_add)
    }

    /// Up to `most` sets of this one's shape, each as its least shift, in about `steps` steps.
    pub(super) fn twins(
        &self,
        set: &[u32],
        (most, steps): (usize, u64),
        observer: &dyn Observer,
    ) -> Result<Vec<Vec<u32>>, Cancelled> {
        let Some(pattern) = self.pattern(set) else { return Ok(Vec::new()) };
        let roots = (0..self.graph.n() as u32).step_by(self.lift() as usize);
        let fits = |&bit: &u32| self.graph.checks_of(bit as usize).len() == pattern[0].weight;
        let roots: Vec<u32> = roots.filter(fits).filter(|&bit| self.may_join(bit)).collect();
        let found = roots.par_iter().map_init(
            || vec![0; self.graph.m()],
            |owners, &root| {
                let (bits, found) = (Vec::new(), BTreeSet::new());
                let steps = if observer.is_cancelled() { 0 } else { steps / roots.len() as u64 };
                let room = 4 * most.div_ceil(roots.len());
                let mut twin =
                    Twin { shapes: self, pattern: &pattern, owners, bits, found, steps, room };
                twin.place(root);
                twin.found
            },
        );
        let found: BTreeSet<Vec<u32>> = found.flatten_iter().collect();
        if observer.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(found.into_iter().take(most).collect())
        }
    }

    /// A set's bits in an order that closes its cycles early, if it is connected and not too large.
    fn pattern(&self, set: &[u32]) -> Option<Vec<Place>> {
        if set.len() > Places::BITS as usize {
            return None;
        }
        let links = self.links(set);
        let mut order = vec![(0..set.len()).max_by_key(|&place| links[place].len())?];
        while order.len() < set.len() {
            let open = (0..set.len()).filter(|place| !order.contains(place));
            let reached =
                open.filter(|&place| links[place].iter().any(|other| order.contains(other)));
            order.push(reached.min_by_key(|&place| way_back(&links, &order, place))?);
        }
        let place = |(index, &own): (usize, &usize)| {
            let earlier = (0..index).filter(|&earlier| links[own].contains(&order[earlier]));
            let weight = self.graph.checks_of(set[own] as usize).len();
            Place { weight, links: earlier.fold(0, |links, earlier| links | 1 << earlier) }
        };
        Some(order.iter().enumerate().map(place).collect())
    }
}

/// The further bits that it takes from this one to meet the placed ones a second time. Among bits
/// that do so at once, those with more links come first.
fn way_back(links: &[Vec<usize>], placed: &[usize], from: usize) -> (usize, usize) {
    let (mut queue, mut seen) = (VecDeque::from([(from, 0)]), BTreeSet::from([from]));
    while let Some((place, length)) = queue.pop_front() {
        let meetings = links[place].iter().filter(|other| placed.contains(other)).count();
        if meetings > usize::from(length == 0) {
            return (length, links.len() - meetings.min(links.len()));
        }
        let open =
            links[place].iter().filter(|&other| !placed.contains(other) && seen.insert(*other));
        queue.extend(open.map(|&other| (other, length + 1)));
    }
    (usize::MAX, 0)
}

/// One bit of a pattern: its column weight, and the earlier ones with which it shares a check.
struct Place {
    weight: usize,
    links: Places,
}

/// A copy of a pattern, as far as it has been placed.
struct Twin<'a> {
    shapes: &'a Shapes,
    pattern: &'a [Place],
    /// For each check, the placed bits that it meets.
    owners: &'a mut [Places],
    bits: Vec<u32>,
    found: BTreeSet<Vec<u32>>,
    steps: u64,
    room: usize,
}

impl Twin<'_> {
    /// Places a bit, tries all ways to go on, and takes it away again.
    fn place(&mut self, bit: u32) {
        let (graph, own) = (&self.shapes.graph, 1 << self.bits.len());
        let checks = graph.checks_of(bit as usize);
        checks.iter().for_each(|&check| self.owners[check as usize] ^= own);
        self.bits.push(bit);
        if let Some(&Place { weight, links }) = self.pattern.get(self.bits.len()) {
            let anchor = self.bits[links.ilog2() as usize];
            for &check in graph.checks_of(anchor as usize) {
                if self.owners[check as usize] & !links != 0 {
                    continue;
                }
                for &next in graph.variables_of(check as usize) {
                    let Some(left) = self.steps.checked_sub(1) else { break };
                    self.steps = left;
                    let checks = graph.checks_of(next as usize);
                    let met =
                        || checks.iter().fold(0, |met, &check| met | self.owners[check as usize]);
                    let fits = checks.len() == weight && met() == links;
                    if fits && !self.bits.contains(&next) && self.shapes.may_join(next) {
                        self.place(next);
                    }
                }
            }
        } else {
            self.found.insert(self.shapes.least_shift(&self.bits));
            let cost = if self.found.len() < self.room { 10 * self.bits.len() as u64 } else { !0 };
            self.steps = self.steps.saturating_sub(cost);
        }
        self.bits.pop();
        checks.iter().for_each(|&check| self.owners[check as usize] ^= own);
    }
}
