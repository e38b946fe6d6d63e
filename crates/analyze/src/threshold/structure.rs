//! An ensemble as kinds of nodes joined by types of edges (Richardson and Urbanke's multi-edge form).
//!
//! Nodes of a protograph that see the same tree around them always send the same densities, so they
//! are merged: any regular code, and so any splice of one, comes down to a single type of edge.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_matrix::Matrix;

use crate::columns::Role;
use crate::connectivity::diameter;

/// The most types of edges in a protograph. A larger one is about as good as its degree distribution,
/// unless it is a chain.
const MAX_TYPES: usize = 1024;
/// The most in a chain: 256 positions of 256 unlike edges, whose densities take about 200 MB.
const MAX_TYPES_OF_CHAIN: usize = 1 << 16;
/// The most visits to circulants while like nodes are sought. A chain takes a round of visits for
/// each check on the way from its end to its middle.
const MAX_VISITS: usize = 1 << 25;
const MAX_VISITS_OF_CHAIN: usize = 1 << 28;
/// The least diameter of a chain, in checks. The standards' protographs have at most 4.
const SHORTEST_CHAIN: usize = 6;
/// Columns of weight 0 or 1 are an accident of the length if at most one in so many is such.
const COLUMNS_PER_STRAY: usize = 100;

/// The edges of one type at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Socket {
    pub(super) edge_type: usize,
    pub(super) count: usize,
}

/// Nodes that are alike.
#[derive(Clone, Debug)]
pub(super) struct Kind {
    /// What the channel gives these nodes; checks have no role.
    pub(super) role: Option<Role>,
    pub(super) sockets: Vec<Socket>,
    pub(super) nodes: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Structure {
    pub(super) is_protograph: bool,
    /// Whether the matrix is long and thin, as a coupled chain is.
    pub(super) is_chain: bool,
    pub(super) edge_types: usize,
    pub(super) variables: Vec<Kind>,
    pub(super) checks: Vec<Kind>,
}

/// The roles in a block column, rising, each with its number of columns.
type Census = Vec<(Role, usize)>;

pub(super) fn census(block: &[Role]) -> Census {
    let mut roles = block.to_vec();
    roles.sort_unstable();
    roles.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
}

/// A class for each block column and for each block row, numbered from 0.
struct Classes {
    columns: Vec<usize>,
    rows: Vec<usize>,
}

impl Structure {
    pub(super) fn new(matrix: &Matrix, roles: &[Role]) -> Self {
        let n = matrix.n();
        // Merging gives one result at every lift, so a small protograph needs no larger lift.
        let small = matrix.lift() > 1 && matrix.circulants().len() <= MAX_TYPES;
        let folded = (!small).then(|| matrix.with_largest_lift());
        let matrix = folded.as_ref().unwrap_or(matrix);
        let blocks: Vec<Census> = roles.chunks(matrix.lift()).map(census).collect();

        let is_chain = is_chain(matrix);
        let (types, visits) = match is_chain {
            true => (MAX_TYPES_OF_CHAIN, MAX_VISITS_OF_CHAIN),
            false => (MAX_TYPES, MAX_VISITS),
        };
        let protograph = like_nodes(matrix, &blocks, types, visits)
            .map(|classes| Self::from_classes(matrix, &blocks, &classes))
            .filter(|merged| merged.edge_types <= types)
            // Without circulants, only many like nodes show that there is a protograph behind H.
            .filter(|merged| {
                matrix.lift() > 1 || (merged.edge_types > 1 && 4 * merged.variables.len() <= n)
            });
        Self { is_chain, ..protograph.unwrap_or_else(|| Self::from_degrees(matrix, &blocks)) }
    }

    /// The degree distribution. A few columns of weight 0 or 1, such as the end of an accumulator,
    /// are left out: as a share of an endless code they would keep the errors from ever vanishing.
    fn from_degrees(matrix: &Matrix, blocks: &[Census]) -> Self {
        let one = Classes { columns: vec![0; blocks.len()], rows: vec![0; matrix.block_rows()] };
        let mut this = Self { is_protograph: false, ..Self::from_classes(matrix, blocks, &one) };
        let is_stray = |kind: &Kind| kind.sockets.iter().all(|socket| socket.count < 2);
        let strays: usize = this.variables.iter().filter(|k| is_stray(k)).map(|k| k.nodes).sum();
        if strays * COLUMNS_PER_STRAY <= matrix.n() {
            this.variables.retain(|kind| !is_stray(kind));
        }
        this
    }

    /// Gives one type to all the edges between two classes.
    fn from_classes(matrix: &Matrix, blocks: &[Census], classes: &Classes) -> Self {
        let circulants = matrix.circulants();
        let (types, edge_types) =
            number(circulants.iter().map(|c| (classes.rows[c.row], classes.columns[c.column])));
        let of_columns = lists(blocks.len(), circulants.iter().map(|c| c.column).zip(&types));
        let of_rows = lists(matrix.block_rows(), circulants.iter().map(|c| c.row).zip(&types));
        let variables = of_columns.iter().zip(blocks).flat_map(|(types, census)| {
            census.iter().map(move |&(role, nodes)| (Some(role), types, nodes))
        });
        let checks = of_rows.iter().map(|types| (None, types, matrix.lift()));
        let (variables, checks) = (kinds(variables), kinds(checks));
        Self { is_protograph: true, is_chain: false, edge_types, variables, checks }
    }

    /// As many iterations on densities as take about a second.
    pub(super) fn density_iterations(&self) -> usize {
        (400_000 / self.size()).clamp(200, 10_000)
    }

    /// The same where a message is one number.
    pub(super) fn scalar_iterations(&self) -> usize {
        (40_000_000 / self.size()).clamp(10_000, 100_000)
    }

    /// A measure of the work in one iteration, at least 1.
    fn size(&self) -> usize {
        let sockets = self.variables.iter().chain(&self.checks).flat_map(|kind| &kind.sockets);
        sockets.map(|socket| 1 + socket.count.ilog2() as usize).sum::<usize>() / 2 + 1
    }
}

/// Whether the graph of the blocks has twice the diameter of a random one with its mean weights, in
/// which the columns within reach grow by a constant factor with each check on the way.
fn is_chain(matrix: &Matrix) -> bool {
    let (rows, columns) = (matrix.block_rows(), matrix.block_columns());
    let blocks: BTreeSet<_> = matrix.circulants().iter().map(|c| (c.row, c.column)).collect();
    let onward = |nodes: usize| (blocks.len() as f64 / nodes as f64 - 1.0).max(0.0);
    let growth = (onward(rows) * onward(columns)).max(2.0);
    let least = (2.0 * libm::log(columns as f64) / libm::log(growth)).max(SHORTEST_CHAIN as f64);
    Matrix::from_ones(rows, columns, blocks).is_ok_and(|graph| diameter(&graph) as f64 >= least)
}

/// Splits classes by their neighbours' classes until none splits, or gives up when there are too many.
fn like_nodes(matrix: &Matrix, blocks: &[Census], most: usize, visits: usize) -> Option<Classes> {
    let circulants = matrix.circulants();
    let (mut columns, mut rows) = (number(blocks.iter()), (vec![0; matrix.block_rows()], 1));
    for _ in 0..visits / circulants.len().max(1) {
        let before = columns.1 + rows.1;
        let seen = lists(rows.0.len(), circulants.iter().map(|c| (c.row, &columns.0[c.column])));
        rows = number(rows.0.iter().zip(&seen));
        let seen = lists(blocks.len(), circulants.iter().map(|c| (c.column, &rows.0[c.row])));
        columns = number(columns.0.iter().zip(&seen));
        if columns.1.max(rows.1) > most {
            return None;
        }
        if columns.1 + rows.1 == before {
            return Some(Classes { columns: columns.0, rows: rows.0 });
        }
    }
    None
}

/// Numbers the distinct keys from 0, and says how many there are.
fn number<K: Ord>(keys: impl Iterator<Item = K>) -> (Vec<usize>, usize) {
    let mut seen = BTreeMap::new();
    let number_of = |key| {
        let next = seen.len();
        *seen.entry(key).or_insert(next)
    };
    let numbers = keys.map(number_of).collect();
    (numbers, seen.len())
}

/// For each node, its values in rising order.
fn lists<'a>(nodes: usize, values: impl Iterator<Item = (usize, &'a usize)>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); nodes];
    values.for_each(|(node, &value)| lists[node].push(value));
    lists.iter_mut().for_each(|list| list.sort_unstable());
    lists
}

/// Gathers groups of nodes, each with its role and the types of its edges, into kinds.
fn kinds<'a>(groups: impl Iterator<Item = (Option<Role>, &'a Vec<usize>, usize)>) -> Vec<Kind> {
    let mut totals = BTreeMap::new();
    for (role, types, nodes) in groups {
        *totals.entry((role, types)).or_insert(0) += nodes;
    }
    let socket = |run: &[usize]| Socket { edge_type: run[0], count: run.len() };
    let sockets = |types: &[usize]| types.chunk_by(|a, b| a == b).map(socket).collect();
    let kinds = totals.into_iter();
    kinds.map(|((role, types), nodes)| Kind { role, sockets: sockets(types), nodes }).collect()
}
