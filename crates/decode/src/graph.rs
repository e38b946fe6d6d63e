//! H as the kernels see it: nodes, which are blocks of lanes, and the edges between them.
//!
//! Along the circulants, a node is a block row or block column and its lanes are its checks or
//! variables. A block holds `lift` values and then its first vector again, so the lanes past the
//! end of a block repeat its first ones and need no mask. With one frame in each lane, a node is
//! one check or variable, and a block is one vector.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::working::{Edge, Working};

/// Consecutive nodes of one weight, whose edges are consecutive too.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) weight: usize,
    pub(crate) nodes: Range<usize>,
    pub(crate) edges: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) working: Arc<Working>,
    /// The columns of the working matrix.
    pub(crate) n: usize,
    /// Whether each lane holds a frame of its own.
    pub(crate) frame_in_lane: bool,
    /// The lanes of a vector.
    pub(crate) width: u32,
    /// The distinct lanes of a block.
    pub(crate) lift: u32,
    /// The vectors that cover a block.
    pub(crate) chunks: u32,
    /// The distance between blocks in memory.
    pub(crate) stride: u32,
    /// In H's row order, and within a check by column and shift. Empty checks are left out.
    pub(crate) check_edges: Vec<Edge>,
    pub(crate) check_runs: Vec<Run>,
    /// The variable nodes by weight; `variable_runs` counts in this order.
    pub(crate) variables: Vec<u32>,
    /// Indices of `check_edges`; within a variable, in the order of the circulants.
    pub(crate) variable_edges: Vec<u32>,
    pub(crate) variable_runs: Vec<Run>,
    /// Whether lane 0 of the first check lacks its last edge. That check is then a run of its own.
    has_gap: bool,
    /// The blocks that are certain in some lanes only, each with a flag for every lane. A node that
    /// is certain in all its lanes has no edges instead.
    partly_certain: BTreeMap<u32, Vec<bool>>,
}

impl Graph {
    /// `certain` has a flag for each bit, which is set where the bit is to be held at 0.
    pub(crate) fn along_circulants(working: &Arc<Working>, certain: &[bool], width: usize) -> Self {
        let matrix = &working.matrix;
        let blocks: Vec<&[bool]> = certain.chunks(matrix.lift()).collect();
        let is_open: Vec<bool> = blocks.iter().map(|block| block.contains(&false)).collect();
        let (mut edges, mut weights) = (Vec::new(), vec![0; matrix.block_rows()]);
        let (ranked, mut ranks) = (matrix.circulants().iter().zip(working.ranks()), Vec::new());
        for (c, rank) in ranked.filter(|(c, _)| is_open[c.column]) {
            ranks.push(rank);
            edges.push(Edge { to: c.column as u32, shift: c.shift as u32 });
            weights[c.row] += 1;
        }
        let partly_certain = (0..blocks.len())
            .filter(|&column| is_open[column] && blocks[column].contains(&true))
            .map(|column| (column as u32, blocks[column].to_vec()))
            .collect();
        let mut graph = Self::new(working, false, width, edges, weights, &ranks);
        graph.has_gap = working.has_gap && is_open[blocks.len() - 1];
        if graph.has_gap && graph.check_runs[0].nodes.len() > 1 {
            let rest = &mut graph.check_runs[0];
            let first = Run { weight: rest.weight, nodes: 0..1, edges: 0..rest.weight };
            (rest.nodes.start, rest.edges.start) = (first.nodes.end, first.edges.end);
            graph.check_runs.insert(0, first);
        }
        Self { partly_certain, ..graph }
    }

    pub(crate) fn frame_in_each_lane(
        working: &Arc<Working>,
        certain: &[bool],
        width: usize,
    ) -> Self {
        let matrix = &working.matrix;
        let mut edges = Vec::with_capacity(matrix.edges());
        let (mut weights, mut ranks) = (Vec::new(), Vec::with_capacity(matrix.edges()));
        for mut row in working.ranked_rows() {
            row.retain(|&(variable, _)| !certain[variable]);
            weights.push(row.len());
            edges.extend(row.iter().map(|&(variable, _)| Edge { to: variable as u32, shift: 0 }));
            ranks.extend(row.iter().map(|&(_, rank)| rank));
        }
        Self::new(working, true, width, edges, weights, &ranks)
    }

    fn new(
        working: &Arc<Working>,
        frame_in_lane: bool,
        width: usize,
        check_edges: Vec<Edge>,
        check_weights: Vec<usize>,
        ranks: &[u32],
    ) -> Self {
        let matrix = &working.matrix;
        let (columns, lift) = match frame_in_lane {
            true => (matrix.n(), width as u32),
            false => (matrix.block_columns(), matrix.lift() as u32),
        };
        let mut weights: Vec<usize> = vec![0; columns];
        for edge in &check_edges {
            weights[edge.to as usize] += 1;
        }
        let mut variables: Vec<u32> = (0..columns as u32).collect();
        variables.sort_by_key(|&variable| weights[variable as usize]);
        let mut edges: Vec<u32> = (0..check_edges.len() as u32).collect();
        edges.sort_by_key(|&edge| {
            let variable = check_edges[edge as usize].to;
            (weights[variable as usize], variable, ranks[edge as usize])
        });
        let chunks = lift.div_ceil(width as u32);
        Self {
            working: working.clone(),
            n: matrix.n(),
            frame_in_lane,
            width: width as u32,
            lift,
            chunks,
            stride: (chunks + u32::from(!frame_in_lane)) * width as u32,
            check_runs: runs(check_weights.into_iter().filter(|&weight| weight > 0)),
            variable_runs: runs(variables.iter().map(|&variable| weights[variable as usize])),
            variable_edges: edges,
            variables,
            check_edges,
            has_gap: false,
            partly_certain: BTreeMap::new(),
        }
    }

    /// The places of the certain bits within a block of this variable node that begins at its lane
    /// `shift`, the repeated head included.
    pub(crate) fn pinned(&self, variable: u32, shift: u32) -> impl Iterator<Item = u32> + Clone {
        self.partly_certain.get(&variable).into_iter().flat_map(move |certain| {
            (0..self.stride).filter(move |lane| certain[((lane + shift) % self.lift) as usize])
        })
    }

    /// Whether this run of checks is the one with the gap.
    #[inline]
    pub(crate) fn is_gapped(&self, run: &Run) -> bool {
        self.has_gap && run.nodes.start == 0
    }

    /// For each vector of the run with the gap, the lanes that lack the last edge. Others have none.
    #[inline]
    pub(crate) fn gap_lanes(&self, run: &Run) -> impl Iterator<Item = u64> + use<> {
        let (lift, width) = (self.lift, self.width);
        let starts = self.starts().take(if self.is_gapped(run) { usize::MAX } else { 0 });
        starts.map(move |at| (lift - at) % lift).map(move |lane| match lane < width {
            true => 1 << lane,
            false => 0,
        })
    }

    /// The frames that are decoded at once.
    pub(crate) fn slots(&self) -> usize {
        if self.frame_in_lane { self.width as usize } else { 1 }
    }

    /// The lanes of a vector that belong to these slots.
    #[inline]
    pub(crate) fn lanes_of(&self, slots: u64) -> u64 {
        if self.frame_in_lane { slots } else { slots.wrapping_neg() }
    }

    /// The slots that any of these lanes belongs to.
    #[inline]
    pub(crate) fn slots_of(&self, lanes: u64) -> u64 {
        if self.frame_in_lane { lanes } else { u64::from(lanes != 0) }
    }

    /// The first lane of each vector of a block.
    pub(crate) fn starts(&self) -> impl Iterator<Item = u32> + Clone + use<> {
        let width = self.width;
        (0..self.chunks).map(move |chunk| chunk * width)
    }

    /// The bits of the working matrix that a variable node holds for a slot, each with its lane.
    pub(crate) fn bits_of(&self, node: usize, slot: usize) -> impl Iterator<Item = (usize, u32)> {
        let (count, first_lane) =
            if self.frame_in_lane { (1, slot as u32) } else { (self.lift, 0) };
        (0..count).map(move |i| (node * count as usize + i as usize, first_lane + i))
    }

    pub(crate) fn heaviest_column(&self) -> usize {
        self.variable_runs.last().map_or(0, |run| run.weight)
    }

    /// The largest weight of any node.
    pub(crate) fn heaviest(&self) -> usize {
        self.check_runs.iter().chain(&self.variable_runs).map(|run| run.weight).max().unwrap_or(0)
    }
}

fn runs(weights: impl Iterator<Item = usize>) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut edge = 0;
    for (node, weight) in weights.enumerate() {
        match runs.last_mut() {
            Some(run) if run.weight == weight => {
                run.nodes.end += 1;
                run.edges.end += weight;
            }
            _ => runs.push(Run { weight, nodes: node..node + 1, edges: edge..edge + weight }),
        }
        edge += weight;
    }
    runs
}
