//! A quasi-cyclic Tanner graph that grows and shrinks by whole circulants.

use ldpc_splice_matrix::Circulant;

/// The distance of a node that the last search did not reach.
pub(crate) const UNREACHED: u32 = u32::MAX;

/// Blocks are numbered rows first, then columns; node `offset` of a block is block P + offset.
pub(crate) struct Graph {
    rows: usize,
    lift: usize,
    circulants: Vec<Circulant>,
    /// For each block, the other block of each circulant, and what it adds to an offset.
    neighbours: Vec<Vec<(u32, u32)>>,
    distances: Vec<u32>,
    queue: Vec<(u32, u32)>,
    /// The edges that all searches have followed.
    pub(crate) work: u64,
}

impl Graph {
    pub(crate) fn new(rows: usize, columns: usize, lift: usize) -> Self {
        Self {
            rows,
            lift,
            circulants: Vec::new(),
            neighbours: vec![Vec::new(); rows + columns],
            distances: vec![UNREACHED; (rows + columns) * lift],
            queue: Vec::new(),
            work: 0,
        }
    }

    pub(crate) fn circulants(&self) -> &[Circulant] {
        &self.circulants
    }

    pub(crate) fn row_weight(&self, row: usize) -> usize {
        self.neighbours[row].len()
    }

    pub(crate) fn push(&mut self, circulant: Circulant) {
        let Circulant { row, column, shift } = circulant;
        self.neighbours[row].push(((self.rows + column) as u32, shift as u32));
        self.neighbours[self.rows + column].push((row as u32, (self.lift - shift) as u32));
        self.circulants.push(circulant);
    }

    /// Keeps only the first circulants.
    pub(crate) fn truncate(&mut self, count: usize) {
        for Circulant { row, column, .. } in self.circulants.drain(count..) {
            self.neighbours[row].pop();
            self.neighbours[self.rows + column].pop();
        }
    }

    /// The distance of each check from the first variable of a block column, up to `depth`,
    /// without the edge from that variable to the check `avoided`.
    pub(crate) fn search(&mut self, column: usize, depth: u32, avoided: Option<usize>) -> &[u32] {
        let (lift, distances, queue) = (self.lift as u32, &mut self.distances, &mut self.queue);
        for (block, offset) in queue.drain(..) {
            distances[(block * lift + offset) as usize] = UNREACHED;
        }
        queue.push(((self.rows + column) as u32, 0));
        distances[(self.rows + column) * self.lift] = 0;
        let mut head = 0;
        while let Some(&(block, offset)) = queue.get(head) {
            let distance = distances[(block * lift + offset) as usize] + 1;
            if distance > depth {
                break;
            }
            let neighbours = &self.neighbours[block as usize];
            self.work += neighbours.len() as u64;
            for &(block, step) in neighbours {
                let offset = (offset + step).min((offset + step).wrapping_sub(lift));
                let node = (block * lift + offset) as usize;
                if distances[node] == UNREACHED && (head > 0 || Some(node) != avoided) {
                    distances[node] = distance;
                    queue.push((block, offset));
                }
            }
            head += 1;
        }
        &distances[..self.rows * self.lift]
    }
}
