//! The plain decoders: one number at a time, written to be read. The kernels are held to them.

mod dropped;
mod nodes;
mod rules;

use std::ops::Range;
use std::sync::Arc;

use crate::frames::{Decoded, Ticket};
use crate::parameters::Parameters;
use crate::pass::Pass;
use crate::working::Working;
use crate::{Rule, Schedule, Settings};
pub(crate) use dropped::DroppedChecks;
use nodes::Nodes;

/// The edges of the working matrix, numbered check by check. A variable is a column of H.
#[derive(Debug)]
pub(crate) struct EdgeLists {
    working: Arc<Working>,
    of_check: Vec<Range<usize>>,
    of_variable: Vec<Vec<usize>>,
    variable: Vec<usize>,
    /// For each variable, whether it is held at a certain 0.
    certain: Vec<bool>,
}

impl EdgeLists {
    pub(crate) fn new(working: &Arc<Working>, certain: Vec<bool>) -> Self {
        let matrix = &working.matrix;
        let mut edges = Self {
            working: working.clone(),
            of_check: Vec::new(),
            of_variable: vec![Vec::new(); working.n()],
            variable: Vec::with_capacity(matrix.edges()),
            certain,
        };
        for row in working.ranked_rows() {
            edges.of_check.push(edges.variable.len()..edges.variable.len() + row.len());
            for (bit, rank) in row {
                let (variable, rank) = (working.column(bit), rank as usize);
                let list = &mut edges.of_variable[variable];
                list.resize(list.len().max(rank + 1), 0);
                list[rank] = edges.variable.len();
                edges.variable.push(variable);
            }
        }
        edges
    }

    fn n(&self) -> usize {
        self.of_variable.len()
    }
}

pub(crate) struct Reference {
    edges: Arc<EdgeLists>,
    nodes: Nodes,
    rule: Rule,
    schedule: Schedule,
    channel: Vec<f64>,
    posterior: Vec<f64>,
    /// What each variable sends, after any self-correction.
    to_check: Vec<f64>,
    /// The new messages of the checks, and those that are in the posteriors.
    replies: Vec<f64>,
    to_variable: Vec<f64>,
}

impl Reference {
    pub(crate) fn new(edges: Arc<EdgeLists>, settings: &Settings, parameters: Parameters) -> Self {
        Self {
            nodes: Nodes::new(settings, parameters),
            rule: settings.rule,
            schedule: settings.schedule,
            channel: vec![0.0; edges.n()],
            posterior: vec![0.0; edges.n()],
            replies: vec![0.0; edges.variable.len()],
            to_check: vec![0.0; edges.variable.len()],
            to_variable: vec![0.0; edges.variable.len()],
            edges,
        }
    }

    fn start(&mut self, llrs: &[f32]) {
        self.nodes.start(llrs, &mut self.channel);
        self.posterior.copy_from_slice(&self.channel);
        self.to_check.fill(0.0);
        self.to_variable.fill(0.0);
    }

    fn iterate(&mut self, done: u32) {
        let edges = self.edges.clone();
        match self.schedule {
            Schedule::Flooding => {
                edges.of_check.iter().for_each(|check| self.answer(check, done));
                self.to_variable.copy_from_slice(&self.replies);
                for (variable, list) in edges.of_variable.iter().enumerate() {
                    let messages = list.iter().map(|&edge| self.to_variable[edge]);
                    let add = |a, b| self.nodes.add(a, b);
                    self.posterior[variable] = messages.fold(self.channel[variable], add);
                }
            }
            Schedule::Layered => edges.of_check.chunks(1).for_each(|layer| self.layer(layer, done)),
            Schedule::LayeredCirculant => {
                let layers = edges.of_check.chunks(edges.working.matrix.lift());
                layers.for_each(|layer| self.layer(layer, done));
            }
        }
    }

    /// What a variable would send on an edge.
    fn extrinsic(&self, edge: usize) -> f64 {
        let variable = self.edges.variable[edge];
        match self.edges.certain[variable] {
            true => self.nodes.parameters.saturation,
            false => self.nodes.add(self.posterior[variable], -self.to_variable[edge]),
        }
    }

    /// Works out the replies of one check, and changes no posterior.
    fn answer(&mut self, check: &Range<usize>, done: u32) {
        for edge in check.clone() {
            let (new, last) = (self.extrinsic(edge), self.to_check[edge]);
            let flipped = new.min(last) < 0.0 && new.max(last) > 0.0;
            let is_erased = flipped && self.nodes.parameters.self_corrected;
            self.to_check[edge] = if is_erased { 0.0 } else { new };
        }
        let (inputs, outputs) = (&self.to_check[check.clone()], &mut self.replies[check.clone()]);
        rules::check(self.rule, &self.nodes, done as usize, inputs, outputs);
    }

    /// The sum of an edge's variable with the reply in place of the last message, and the part of
    /// the reply that the sum has absorbed.
    fn exchanged(&self, edge: usize) -> (f64, f64) {
        let (extrinsic, reply) = (self.extrinsic(edge), self.replies[edge]);
        let sum = self.nodes.add(extrinsic, reply);
        (sum, if self.nodes.saturates() { sum - extrinsic } else { reply })
    }

    /// All checks of a layer answer the sums as they were before it, which also cut the replies to
    /// what they could absorb. Then the replies go in, one circulant after the other.
    fn layer(&mut self, checks: &[Range<usize>], done: u32) {
        for check in checks {
            self.answer(check, done);
            check.clone().for_each(|edge| self.replies[edge] = self.exchanged(edge).1);
        }
        for position in 0..checks.iter().map(Range::len).max().unwrap_or(0) {
            for edge in checks.iter().filter_map(|check| check.clone().nth(position)) {
                (self.posterior[self.edges.variable[edge]], self.to_variable[edge]) =
                    self.exchanged(edge);
            }
        }
    }

    /// Writes the hard decisions.
    fn decide(&self, ticket: Ticket, bits: &mut [u64]) {
        bits.fill(0);
        for (bit, &llr) in self.posterior.iter().enumerate() {
            let one = if llr == 0.0 { ticket.tie(bit) } else { llr < 0.0 };
            bits[bit / 64] |= u64::from(one && !self.edges.certain[bit]) << (bit % 64);
        }
        for (filled, others) in self.edges.working.dropped_checks() {
            let sum = others.fold(0, |sum, bit| sum ^ (bits[bit / 64] >> (bit % 64)) & 1);
            bits[filled / 64] = bits[filled / 64] & !(1 << (filled % 64)) | sum << (filled % 64);
        }
    }

    fn unsatisfied(&self, bits: &[u64]) -> impl Iterator<Item = &Range<usize>> {
        self.edges.of_check.iter().filter(move |&check| {
            let is_one = |&&bit: &&usize| (bits[bit / 64] >> (bit % 64)) & 1 == 1;
            self.edges.variable[check.clone()].iter().filter(is_one).count() % 2 == 1
        })
    }

    pub(crate) fn decode_all(&mut self, pass: &mut Pass) {
        let (watched, stop, n) = (pass.frames.watches_iterations(), pass.stop, self.edges.n());
        while let Some(ticket) = pass.frames.next(&mut pass.llrs[..n]) {
            self.start(&pass.llrs[..n]);
            for iterations in 0..=stop.iterations {
                let is_last = iterations == stop.iterations;
                if watched || stop.early || is_last {
                    self.decide(ticket, pass.bits);
                    let is_codeword = self.unsatisfied(pass.bits).next().is_none();
                    if watched {
                        let decided = Decoded::new(pass.bits, iterations, is_codeword);
                        let unsatisfied = self.unsatisfied(pass.bits).count();
                        pass.frames.iterated(ticket.frame, decided, unsatisfied);
                    }
                    if is_last || (stop.early && is_codeword) {
                        pass.finish(ticket.frame, iterations, is_codeword, |llrs| {
                            let values = llrs.iter_mut().zip(&self.posterior);
                            values.for_each(|(llr, &value)| *llr = self.nodes.llr(value));
                        });
                        break;
                    }
                }
                if pass.frames.cancelled() {
                    return;
                }
                self.iterate(iterations);
            }
        }
    }
}
