//! H as the kernels see it: nodes and links between blocks of lanes.
//!
//! Along the circulants, a node is a block row or block column and its lanes are its checks or
//! variables. A block holds `lift` values and then its first vector again, so the lanes past the
//! end of a block repeat its first ones and need no mask. With one frame in each lane, a node is
//! one check or variable, and a block is one vector.

use std::ops::Range;

use ldpc_splice_matrix::Matrix;

/// A circulant: lane `i` of its check meets lane `(i + shift) % lift` of the variable node `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) to: u32,
    pub(crate) shift: u32,
}

/// Consecutive nodes of one weight, whose links are consecutive too.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) weight: usize,
    pub(crate) nodes: Range<usize>,
    pub(crate) links: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// The bits of a frame.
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
    pub(crate) check_links: Vec<Link>,
    pub(crate) check_runs: Vec<Run>,
    /// The variable nodes by weight; `variable_runs` counts in this order.
    pub(crate) variables: Vec<u32>,
    /// Indices of `check_links`; within a variable, in the order of the circulants.
    pub(crate) variable_links: Vec<u32>,
    pub(crate) variable_runs: Vec<Run>,
}

/// Each check's variables, with each edge's rank among its variable's edges. This order of the
/// edges is the one that every decoder follows.
pub(crate) fn ranked_rows(matrix: &Matrix) -> impl Iterator<Item = Vec<(usize, usize)>> {
    let mut seen: Vec<usize> = vec![0; matrix.block_columns()];
    (0..matrix.block_rows()).flat_map(move |row| {
        let next_rank = |column: usize| {
            seen[column] += 1;
            seen[column] - 1
        };
        let ranks: Vec<usize> =
            matrix.block_row(row).iter().map(|c| c.column).map(next_rank).collect();
        let checks = row * matrix.lift()..(row + 1) * matrix.lift();
        checks.map(move |check| matrix.row(check).zip(ranks.iter().copied()).collect())
    })
}

impl Graph {
    pub(crate) fn along_circulants(matrix: &Matrix, width: usize) -> Self {
        let circulants = matrix.circulants().iter();
        let links =
            circulants.map(|c| Link { to: c.column as u32, shift: c.shift as u32 }).collect();
        let weights = (0..matrix.block_rows()).map(|row| matrix.block_row(row).len()).collect();
        let ranks = vec![0; matrix.circulants().len()];
        Self::new(matrix, false, width, links, weights, &ranks)
    }

    pub(crate) fn frame_in_each_lane(matrix: &Matrix, width: usize) -> Self {
        let (mut links, mut weights, mut ranks) = (Vec::new(), Vec::new(), Vec::new());
        for row in ranked_rows(matrix) {
            weights.push(row.len());
            links.extend(row.iter().map(|&(variable, _)| Link { to: variable as u32, shift: 0 }));
            ranks.extend(row.iter().map(|&(_, rank)| rank as u32));
        }
        Self::new(matrix, true, width, links, weights, &ranks)
    }

    fn new(
        matrix: &Matrix,
        frame_in_lane: bool,
        width: usize,
        check_links: Vec<Link>,
        check_weights: Vec<usize>,
        ranks: &[u32],
    ) -> Self {
        let (columns, lift) = match frame_in_lane {
            true => (matrix.n(), width as u32),
            false => (matrix.block_columns(), matrix.lift() as u32),
        };
        let mut weights: Vec<usize> = vec![0; columns];
        for link in &check_links {
            weights[link.to as usize] += 1;
        }
        let mut variables: Vec<u32> = (0..columns as u32).collect();
        variables.sort_by_key(|&variable| weights[variable as usize]);
        let mut edges: Vec<u32> = (0..check_links.len() as u32).collect();
        edges.sort_by_key(|&edge| {
            let variable = check_links[edge as usize].to;
            (weights[variable as usize], variable, ranks[edge as usize])
        });
        let chunks = lift.div_ceil(width as u32);
        Self {
            n: matrix.n(),
            frame_in_lane,
            width: width as u32,
            lift,
            chunks,
            stride: (chunks + u32::from(!frame_in_lane)) * width as u32,
            check_runs: runs(check_weights.into_iter().filter(|&weight| weight > 0)),
            variable_runs: runs(variables.iter().map(|&variable| weights[variable as usize])),
            variable_links: edges,
            variables,
            check_links,
        }
    }

    /// The frames that are decoded at once.
    pub(crate) fn slots(&self) -> usize {
        if self.frame_in_lane { self.width as usize } else { 1 }
    }

    /// The first lane of each vector of a block.
    pub(crate) fn starts(&self) -> impl Iterator<Item = u32> + Clone + use<> {
        let width = self.width;
        (0..self.chunks).map(move |chunk| chunk * width)
    }

    /// The largest weight of any node.
    pub(crate) fn heaviest(&self) -> usize {
        self.check_runs.iter().chain(&self.variable_runs).map(|run| run.weight).max().unwrap_or(0)
    }
}

fn runs(weights: impl Iterator<Item = usize>) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut link = 0;
    for (node, weight) in weights.enumerate() {
        match runs.last_mut() {
            Some(run) if run.weight == weight => {
                run.nodes.end += 1;
                run.links.end += weight;
            }
            _ => runs.push(Run { weight, nodes: node..node + 1, links: link..link + weight }),
        }
        link += weight;
    }
    runs
}
