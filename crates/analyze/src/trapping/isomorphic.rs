//! Finds the sets that are isomorphic to a given one, by backtracking: their bits have the same
//! weights, and share checks in the same pattern. That pattern is the set's topology.
//!
//! An algebraic code has many more isomorphic sets than cyclic shifts, and they harm the decoder
//! about equally. The beam search meets only some of them.

use std::collections::{BTreeSet, VecDeque};

use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use super::graph::{SetGraph, fingerprint};

/// A mask of positions in a pattern.
type Places = u64;

impl SetGraph {
    /// For each bit of a set, the places in it of the others with which it shares a check.
    fn links(&self, set: &[u32]) -> Vec<Vec<usize>> {
        let edges = |(place, &bit): (usize, &u32)| {
            self.checks_of(bit).iter().map(move |&check| (check, place))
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

    /// A hash that isomorphic sets share, and others hardly ever: three rounds of colour
    /// refinement.
    pub(super) fn topology(&self, set: &[u32]) -> u64 {
        let links = self.links(set);
        let first = |(&bit, own): (&u32, &Vec<usize>)| {
            let reached: BTreeSet<&usize> = own.iter().flat_map(|&other| &links[other]).collect();
            fingerprint(&[self.checks_of(bit).len() as u32, reached.len() as u32])
        };
        let mut colours: Vec<u64> = set.iter().zip(&links).map(first).collect();
        for _ in 0..3 {
            let next = |(colour, own): (&u64, &Vec<usize>)| {
                let neighbourhood =
                    own.iter().fold(0, |sum: u64, &other| sum.wrapping_add(colours[other]));
                fingerprint(&[*colour as u32, neighbourhood as u32])
            };
            colours = colours.iter().zip(&links).map(next).collect();
        }
        colours.into_iter().fold(0, u64::wrapping_add)
    }

    /// Up to `most` sets isomorphic to this one, each as its least shift, in about `steps` steps.
    pub(super) fn isomorphic_sets(
        &self,
        set: &[u32],
        most: usize,
        steps: u64,
        observer: &dyn Observer,
    ) -> Result<Vec<Vec<u32>>, Cancelled> {
        let Some(pattern) = self.pattern(set) else { return Ok(Vec::new()) };
        let fits = |&bit: &u32| self.checks_of(bit).len() == pattern[0].weight;
        let roots: Vec<u32> = self.roots().filter(fits).collect();
        let found = roots.par_iter().map_init(
            || vec![0; self.tanner.m()],
            |owners, &root| {
                let (bits, found) = (Vec::new(), BTreeSet::new());
                let steps = if observer.is_cancelled() { 0 } else { steps / roots.len() as u64 };
                let capacity = 4 * most.div_ceil(roots.len());
                let mut embedding = Embedding {
                    graph: self,
                    pattern: &pattern,
                    owners,
                    bits,
                    found,
                    steps,
                    capacity,
                };
                embedding.place(root);
                embedding.found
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
            let weight = self.checks_of(set[own]).len();
            Place { weight, links: earlier.fold(0, |links, earlier| links | 1 << earlier) }
        };
        Some(order.iter().enumerate().map(place).collect())
    }
}

/// The length of the shortest path from a bit that closes a cycle with the placed bits, and a
/// tie-break that prefers more links to them.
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

/// A partial embedding of a pattern in the Tanner graph.
struct Embedding<'a> {
    graph: &'a SetGraph,
    pattern: &'a [Place],
    /// For each check, the placed bits that it meets.
    owners: &'a mut [Places],
    bits: Vec<u32>,
    found: BTreeSet<Vec<u32>>,
    steps: u64,
    capacity: usize,
}

impl Embedding<'_> {
    /// Places a bit, tries all ways to go on, and takes it away again.
    fn place(&mut self, bit: u32) {
        let (tanner, own) = (&self.graph.tanner, 1 << self.bits.len());
        let checks = tanner.checks_of(bit as usize);
        checks.iter().for_each(|&check| self.owners[check as usize] ^= own);
        self.bits.push(bit);
        if let Some(&Place { weight, links }) = self.pattern.get(self.bits.len()) {
            let anchor = self.bits[links.ilog2() as usize];
            for &check in tanner.checks_of(anchor as usize) {
                if self.owners[check as usize] & !links != 0 {
                    continue;
                }
                for &next in tanner.variables_of(check as usize) {
                    let Some(left) = self.steps.checked_sub(1) else { break };
                    self.steps = left;
                    let checks = tanner.checks_of(next as usize);
                    let met =
                        || checks.iter().fold(0, |met, &check| met | self.owners[check as usize]);
                    let fits = checks.len() == weight && met() == links;
                    if fits && !self.bits.contains(&next) && self.graph.may_join(next) {
                        self.place(next);
                    }
                }
            }
        } else {
            self.found.insert(self.graph.least_shift(&self.bits));
            let cost =
                if self.found.len() < self.capacity { 10 * self.bits.len() as u64 } else { !0 };
            self.steps = self.steps.saturating_sub(cost);
        }
        self.bits.pop();
        checks.iter().for_each(|&check| self.owners[check as usize] ^= own);
    }
}
