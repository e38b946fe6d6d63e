//! A beam search for sets with few unsatisfied checks, from the graph alone, one bit at a time.
//!
//! Of each size only the sets with the fewest unsatisfied checks are kept, one for all its shifts.
//! Short cycles enter the beam at their own size, since the paths that lead to a cycle look no
//! better than any others.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use ldpc_splice_base::{Cancelled, Observer, Stage};
use rayon::prelude::*;

use super::graph::{SetGraph, fingerprint, flipped};
use crate::Budget;

/// The bits of the largest set that is grown.
const LARGEST: usize = 30;
/// The default number of sets kept of each size, times the edges within two steps of a bit.
const BREADTH: u64 = 800_000;
/// The most sets kept of a size, whatever the budget.
const WIDEST: usize = 1 << 19;
/// The decoder tries one in this many of the sets that are kept.
const TRIED: usize = 80;

/// A set of the next size: its unsatisfied checks, a random tie-break, its parent and its new bit.
type Child = (u32, u32, u32, u32);

/// The absorbing sets that have the fewest unsatisfied checks for their size.
pub(super) fn grow(
    graph: &SetGraph,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<Vec<Vec<u32>>, Cancelled> {
    let stage = Stage::begin(observer, "growing sets");
    let tanner = &graph.tanner;
    let weights = (0..tanner.m()).map(|check| tanner.variables_of(check).len() as u64);
    let (edges, pairs) =
        weights.fold((0, 0), |sum, weight| (sum.0 + weight, sum.1 + weight.pow(2)));
    let width = (BREADTH / (pairs / tanner.n() as u64).max(16)).min(8 * edges + 64);
    let width = (budget.of(width) as usize).clamp(64, WIDEST);

    let roots: Vec<u32> = graph.roots().collect();
    let each = width.div_ceil(roots.len().max(1));
    let cycles = roots.par_iter().map(|&root| match observer.is_cancelled() {
        true => Vec::new(),
        false => short_cycles(graph, root, each),
    });
    let mut seeds = BTreeMap::<usize, Vec<Vec<u32>>>::new();
    for cycle in cycles.collect::<Vec<_>>().into_iter().flatten() {
        seeds.entry(cycle.len()).or_default().push(cycle);
    }
    seeds.insert(1, roots.iter().map(|&root| vec![root]).collect());

    let (mut level, mut found) = (Vec::new(), Vec::new());
    for size in 1..=LARGEST {
        stage.advance(size - 1, LARGEST)?;
        level = next_level(graph, &level, seeds.remove(&size).unwrap_or_default(), width);
        let absorbing = level.iter().filter(|set| graph.is_absorbing(set));
        found.extend(absorbing.take((width / TRIED).max(each.min(8) * roots.len() / 8)).cloned());
    }
    Ok(found)
}

/// The best children of these sets, and the seeds, by rising number of unsatisfied checks.
fn next_level(
    graph: &SetGraph,
    parents: &[Vec<u32>],
    seeds: Vec<Vec<u32>>,
    width: usize,
) -> Vec<Vec<u32>> {
    let most = (4 * width / parents.len().max(1)).max(16);
    let children = parents.par_iter().enumerate().map_init(
        || vec![0; graph.tanner.n()],
        |hits, (index, parent)| children(graph, index, parent, most, hits),
    );
    let mut children: Vec<Child> = children.flatten_iter().collect();
    children.par_sort_unstable();

    let mut seen = HashSet::new();
    let seeds = seeds.iter().map(|set| (graph.unsatisfied(set).len(), graph.least_shift(set)));
    let mut level: Vec<_> = seeds.filter(|(_, set)| seen.insert(fingerprint(set))).collect();
    let capacity = level.len() + width;
    for batch in children.chunks(width.div_ceil(4)) {
        let sets = batch.par_iter().map(|&(checks, _, parent, bit)| {
            (checks as usize, graph.least_shift(&flipped(&parents[parent as usize], bit)))
        });
        let sets = sets.collect::<Vec<_>>().into_iter();
        level.extend(sets.filter(|(_, set)| seen.insert(fingerprint(set))));
        if level.len() >= capacity {
            break;
        }
    }
    level.sort_by_key(|(checks, _)| *checks);
    level.into_iter().take(capacity).map(|(_, set)| set).collect()
}

/// The best ways to add a bit of an unsatisfied check. `hits` is zero before and after.
fn children(
    graph: &SetGraph,
    index: usize,
    parent: &[u32],
    most: usize,
    hits: &mut [u32],
) -> Vec<Child> {
    let (tanner, unsatisfied) = (&graph.tanner, graph.unsatisfied(parent));
    let bits = || unsatisfied.iter().flat_map(|&check| tanner.variables_of(check as usize));
    bits().for_each(|&bit| hits[bit as usize] += 1);
    parent.iter().for_each(|&bit| hits[bit as usize] = 0);
    let mut children = Vec::new();
    for &bit in bits() {
        let satisfied = std::mem::take(&mut hits[bit as usize]);
        if satisfied > 0 && graph.may_join(bit) {
            let checks = (unsatisfied.len() + tanner.checks_of(bit as usize).len()) as u32;
            let place = (fingerprint(&[index as u32, bit]) >> 32) as u32;
            children.push((checks - 2 * satisfied, place, index as u32, bit));
        }
    }
    if children.len() > most {
        children.select_nth_unstable(most);
        children.truncate(most);
    }
    children
}

/// The bits of the first `most` cycles through a bit that a breadth-first search closes.
fn short_cycles(graph: &SetGraph, root: u32, most: usize) -> Vec<Vec<u32>> {
    let (tanner, n) = (&graph.tanner, graph.tanner.n() as u32);
    // Checks are numbered after the bits. Each node has its parent, and the root's check above it.
    let mut tree = HashMap::from([(root, (root, root))]);
    let (mut queue, mut cycles) = (VecDeque::from([root]), Vec::new());
    while let Some(node) = queue.pop_front().filter(|_| tree.len() < 1000 + 20 * most) {
        let (parent, branch) = tree[&node];
        let (others, first) = match node.checked_sub(n) {
            None => (tanner.checks_of(node as usize), n),
            Some(check) => (tanner.variables_of(check as usize), 0),
        };
        for other in others.iter().map(|other| other + first).filter(|&other| other != parent) {
            match tree.get(&other) {
                None if other < n && !graph.may_join(other) => {}
                None => {
                    tree.insert(other, (node, if node == root { other } else { branch }));
                    queue.push_back(other);
                }
                Some(&(_, joined)) if joined != branch => {
                    let up = |from| {
                        std::iter::successors(Some(from), |at| (*at != root).then(|| tree[at].0))
                    };
                    let mut bits: Vec<u32> = up(node).chain(up(other)).filter(|&j| j < n).collect();
                    bits.sort_unstable();
                    bits.dedup();
                    cycles.push(bits);
                    if cycles.len() == most {
                        return cycles;
                    }
                }
                Some(_) => {}
            }
        }
    }
    cycles
}
