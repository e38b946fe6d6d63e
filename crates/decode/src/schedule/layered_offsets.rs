//! Where the sums of the layered schedule lie.
//!
//! Along the circulants a block of sums stays in the rotation of the check that last wrote it, so
//! that every store is aligned. The checks of a variable write to alternate copies of the block.
//!
//! Under a sum of circulants a layer meets a variable more than once. All its edges read the sum as
//! it was before the layer, but only the first writes it. The others are repeats, which follow.

use std::iter::StepBy;
use std::ops::Range;

use super::pins::Pins;
use crate::decisions::Block;
use crate::graph::{Graph, Run};
use crate::offsets::EdgeOffsets;
use crate::working::Edge;

/// The copies of each block of sums: the channel's, two in alternation, and one for the last check.
const COPIES: u32 = 4;

/// The phases of the first iteration, which starts from the channel's copy, and of the others.
#[derive(Debug)]
pub(crate) struct LayeredOffsets {
    phases: Vec<Phase>,
    /// The length of the array of sums.
    pub(super) length: usize,
    /// The places in a phase's list for one edge.
    pub(super) per_edge: usize,
    /// All checks, in their order.
    pub(super) batches: Vec<Batch>,
    /// The shortened bits in the channel's copy.
    pub(super) pinned_channel: Pins,
}

#[derive(Debug)]
pub(super) struct Phase {
    /// Where the sums lie when the iteration starts.
    pub(super) blocks: Vec<Block>,
    /// For each check: vector by vector the sums that it reads and those that it writes, and then
    /// the copies that repeat the heads.
    pub(super) offsets: EdgeOffsets,
}

/// Checks of one weight, of which only the last may meet pinned bits. One with repeats is alone.
#[derive(Debug)]
pub(super) struct Batch {
    pub(super) run: Run,
    pub(super) repeats: Vec<Repeat>,
    /// The sums of those bits, which become certain again.
    pub(super) pinned_sums: Pins,
    /// The messages to those bits, which are forgotten, or the next iteration would subtract them.
    pub(super) pinned_messages: Pins,
}

/// An edge to a variable that the edge before it has met too.
#[derive(Debug)]
pub(super) struct Repeat {
    /// The sums that the edge before has written, and the start of the copy to write.
    pub(super) from: Block,
    pub(super) to: u32,
    /// The place of each vector of its messages.
    pub(super) messages: StepBy<Range<u32>>,
}

fn is_repeat(edges: &[Edge], index: usize) -> bool {
    index > 0 && edges[index].to == edges[index - 1].to
}

impl LayeredOffsets {
    pub(crate) fn new(graph: &Graph) -> Self {
        let Graph { frame_in_lane, lift, stride, .. } = *graph;
        let columns = graph.variables.len() as u32;
        let targets = targets(graph);
        // What the checks write for a repeat goes to this block, and is never read.
        let discarded = if frame_in_lane { 1 } else { COPIES } * columns * stride;
        let mut now: Vec<Block> =
            (0..columns).map(|j| Block { start: j * stride, shift: 0 }).collect();
        let phase = |_| {
            let (blocks, mut offsets) = (now.clone(), Vec::new());
            for run in &graph.check_runs {
                let checks = graph.check_edges[run.edges.clone()].chunks(run.weight);
                for (edges, targets) in checks.zip(targets[run.edges.clone()].chunks(run.weight)) {
                    let source = |edge: &Edge| {
                        let sum = now[edge.to as usize];
                        Block { shift: (edge.shift + sum.shift) % lift, ..sum }
                    };
                    let (sources, mut targets) =
                        (Vec::from_iter(edges.iter().map(source)), targets.to_vec());
                    for (index, (edge, to)) in edges.iter().zip(&mut targets).enumerate() {
                        now[edge.to as usize] =
                            Block { start: *to, shift: (lift - edge.shift) % lift };
                        *to = if is_repeat(edges, index) { discarded } else { *to };
                    }
                    for at in graph.starts() {
                        offsets.extend(sources.iter().map(|from| from.place(at, lift)));
                        offsets.extend(targets.iter().map(|to| to + at));
                    }
                    let with_heads = targets.iter().filter(|_| !frame_in_lane);
                    offsets.extend(with_heads.flat_map(|&to| [to, to + lift]));
                }
            }
            Phase { blocks, offsets: EdgeOffsets::new(offsets) }
        };
        let mut pinned_channel = Pins::default();
        for column in 0..columns {
            pinned_channel.extend(graph.pinned(column, 0).map(|lane| column * stride + lane));
        }
        let along = usize::from(!frame_in_lane);
        Self {
            phases: (0..=along).map(phase).collect(),
            length: (discarded + stride) as usize,
            per_edge: 2 * (graph.chunks as usize + along),
            batches: batches(graph, &targets),
            pinned_channel,
        }
    }

    pub(super) fn phase(&self, new_lanes: u64) -> &Phase {
        &self.phases[if new_lanes == 0 { self.phases.len() - 1 } else { 0 }]
    }
}

/// For each edge, the start of the copy to which its check writes the variable's sums.
fn targets(graph: &Graph) -> Vec<u32> {
    let columns = graph.variables.len() as u32;
    let mut left: Vec<u32> = vec![0; columns as usize];
    graph.check_edges.iter().for_each(|edge| left[edge.to as usize] += 1);
    let targets = graph.check_edges.iter().map(|edge| {
        let left = &mut left[edge.to as usize];
        *left -= 1;
        let copy = if *left == 0 { COPIES - 1 } else { 1 + *left % 2 };
        (if graph.frame_in_lane { 0 } else { copy * columns } + edge.to) * graph.stride
    });
    targets.collect()
}

/// Cuts the runs of checks after each check that meets a pinned bit, and around each with repeats.
fn batches(graph: &Graph, targets: &[u32]) -> Vec<Batch> {
    let (&Graph { width, chunks, lift, .. }, mut batches) = (graph, Vec::<Batch>::new());
    for run in &graph.check_runs {
        let weight = run.weight;
        for (node, first) in run.nodes.clone().zip(run.edges.clone().step_by(weight)) {
            let (edges, targets) = (&graph.check_edges[first..][..weight], &targets[first..]);
            let (mut pinned_sums, mut pinned_messages) = (Pins::default(), Pins::default());
            let (mut repeats, pitch) = (Vec::new(), weight as u32 * width);
            for (index, edge) in edges.iter().enumerate() {
                let start = (first as u32 * chunks + index as u32) * width;
                let lanes = graph.pinned(edge.to, edge.shift);
                if edges.get(index + 1).is_none_or(|next| next.to != edge.to) {
                    pinned_sums.extend(lanes.clone().map(|lane| targets[index] + lane));
                }
                let lanes = lanes.filter(|lane| lane / width < chunks);
                pinned_messages
                    .extend(lanes.map(|lane| start + lane / width * pitch + lane % width));
                if is_repeat(edges, index) {
                    let shift = (edge.shift + lift - edges[index - 1].shift) % lift;
                    repeats.push(Repeat {
                        from: Block { start: targets[index - 1], shift },
                        to: targets[index],
                        messages: (start..start + chunks * pitch).step_by(pitch as usize),
                    });
                }
            }
            let mut own = Run { weight, nodes: node..node + 1, edges: first..first + weight };
            let goes_on = |last: &mut Batch| {
                let has_repeats = !last.repeats.is_empty() || !repeats.is_empty();
                node > run.nodes.start && last.pinned_sums.is_empty() && !has_repeats
            };
            if let Some(Batch { run: before, .. }) = batches.pop_if(goes_on) {
                (own.nodes.start, own.edges.start) = (before.nodes.start, before.edges.start);
            }
            batches.push(Batch { run: own, repeats, pinned_sums, pinned_messages });
        }
    }
    batches
}
