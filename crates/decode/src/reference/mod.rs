//! The plain decoders: one number at a time, written to be read. The kernels are held to them.

mod nodes;

use std::ops::Range;
use std::sync::Arc;

use ldpc_splice_matrix::Matrix;

use crate::decoder::Stop;
use crate::frames::{Decoded, Frames, Ticket};
use crate::graph::ranked_rows;
use crate::settings::Numbers;
use crate::{Schedule, Settings};
use nodes::Nodes;

/// The edges of H, numbered check by check.
#[derive(Debug)]
pub(crate) struct Edges {
    of_check: Vec<Range<usize>>,
    of_variable: Vec<Vec<usize>>,
    variable: Vec<usize>,
}

impl Edges {
    pub(crate) fn new(matrix: &Matrix) -> Self {
        let mut edges = Self {
            of_check: Vec::new(),
            of_variable: vec![Vec::new(); matrix.n()],
            variable: Vec::new(),
        };
        for row in ranked_rows(matrix) {
            edges.of_check.push(edges.variable.len()..edges.variable.len() + row.len());
            for (variable, rank) in row {
                let list = &mut edges.of_variable[variable];
                list.resize(list.len().max(rank + 1), 0);
                list[rank] = edges.variable.len();
                edges.variable.push(variable);
            }
        }
        edges
    }

    pub(crate) fn n(&self) -> usize {
        self.of_variable.len()
    }
}

pub(crate) struct Reference {
    edges: Arc<Edges>,
    nodes: Nodes,
    schedule: Schedule,
    channel: Vec<f64>,
    posterior: Vec<f64>,
    to_check: Vec<f64>,
    to_variable: Vec<f64>,
}

impl Reference {
    pub(crate) fn new(edges: Arc<Edges>, settings: &Settings, numbers: Numbers) -> Self {
        Self {
            nodes: Nodes::new(settings, numbers),
            schedule: settings.schedule,
            channel: vec![0.0; edges.n()],
            posterior: vec![0.0; edges.n()],
            to_check: vec![0.0; edges.variable.len()],
            to_variable: vec![0.0; edges.variable.len()],
            edges,
        }
    }

    fn start(&mut self, llrs: &[f32]) {
        for (value, &llr) in self.channel.iter_mut().zip(llrs) {
            *value = self.nodes.channel(llr);
        }
        self.posterior.copy_from_slice(&self.channel);
        self.to_variable.fill(0.0);
    }

    fn iterate(&mut self) {
        let Self { edges, nodes, channel, posterior, to_check, to_variable, schedule } = self;
        for check in &edges.of_check {
            for edge in check.clone() {
                to_check[edge] = nodes.add(posterior[edges.variable[edge]], -to_variable[edge]);
            }
            nodes.check(&to_check[check.clone()], &mut to_variable[check.clone()]);
            if *schedule == Schedule::Layered {
                for edge in check.clone() {
                    let sum = nodes.add(to_check[edge], to_variable[edge]);
                    posterior[edges.variable[edge]] = sum;
                    if nodes.saturates() {
                        to_variable[edge] = sum - to_check[edge];
                    }
                }
            }
        }
        if *schedule == Schedule::Flooding {
            for (variable, list) in edges.of_variable.iter().enumerate() {
                let messages = list.iter().map(|&edge| to_variable[edge]);
                posterior[variable] = messages.fold(channel[variable], |a, b| nodes.add(a, b));
            }
        }
    }

    /// Writes the hard decisions, and tells whether they are a codeword.
    fn decide(&self, ticket: Ticket, bits: &mut [u64]) -> bool {
        bits.fill(0);
        for (bit, &llr) in self.posterior.iter().enumerate() {
            let one = if llr == 0.0 { ticket.tie(bit) } else { llr < 0.0 };
            bits[bit / 64] |= u64::from(one) << (bit % 64);
        }
        let is_one = |&&bit: &&usize| (bits[bit / 64] >> (bit % 64)) & 1 == 1;
        let mut checks = self.edges.of_check.iter();
        checks
            .all(|check| self.edges.variable[check.clone()].iter().filter(is_one).count() % 2 == 0)
    }

    pub(crate) fn decode_all(
        &mut self,
        frames: &mut dyn Frames,
        llrs: &mut [f32],
        bits: &mut [u64],
        stop: Stop,
    ) {
        while let Some(ticket) = frames.next(llrs) {
            self.start(llrs);
            let mut iterations = 0;
            while iterations < stop.iterations && !(stop.early && self.decide(ticket, bits)) {
                if frames.cancelled() {
                    return;
                }
                self.iterate();
                iterations += 1;
            }
            let is_codeword = self.decide(ticket, bits);
            frames.finished(ticket.frame, Decoded { bits, iterations, is_codeword });
        }
    }

    pub(crate) fn posteriors(&mut self, llrs: &[f32], iterations: u32) -> Vec<f64> {
        self.start(llrs);
        (0..iterations).for_each(|_| self.iterate());
        self.posterior.iter().map(|&value| self.nodes.llr(value)).collect()
    }
}
