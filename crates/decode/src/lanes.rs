//! Feeds frames to a kernel, and ends each at its own iteration.

use std::sync::Arc;

use ldpc_splice_base::bits::{low_bits, set_bits};

use crate::decisions::Words;
use crate::frames::{Decoded, Frames, Posteriors, Ticket};
use crate::graph::Graph;
use crate::levels::Grid;
use crate::parameters::{Correction, Parameters, after};
use crate::pass::Pass;
use crate::schedule::{Kernel, LLR_PADDING};

/// A kernel and the frames in its slots. Sets of slots are bit masks.
pub(crate) struct Lanes {
    kernel: Box<dyn Kernel>,
    graph: Arc<Graph>,
    parameters: Parameters,
    /// That of each slot's grid, or 0.
    rounders: [f64; 64],
    words: Words,
    tickets: [Ticket; 64],
    iterations: [u32; 64],
    /// A frame's values and its word in the order of the working matrix, if that is not H's.
    reordered: Option<(Vec<f32>, Vec<u64>)>,
}

impl Lanes {
    pub(crate) fn new(kernel: Box<dyn Kernel>, graph: Arc<Graph>, parameters: Parameters) -> Self {
        let reordered = (!graph.working.is_in_order())
            .then(|| (vec![0.0; graph.n + LLR_PADDING], vec![0; graph.working.n().div_ceil(64)]));
        let (tickets, iterations) = ([Ticket::default(); 64], [0; 64]);
        let words = Words::new(&graph);
        Self {
            kernel,
            graph,
            parameters,
            rounders: [0.0; 64],
            words,
            tickets,
            iterations,
            reordered,
        }
    }

    /// Gives a slot the scale and the offset of the iteration that follows `done` others.
    fn correct(&mut self, slot: usize, done: usize) {
        let correction = after(done, &self.parameters.corrections);
        self.kernel.correct(slot, Correction { rounder: self.rounders[slot], ..correction });
    }

    fn load(&mut self, slot: usize, llrs: &mut [f32]) {
        let of_columns = &mut llrs[..self.graph.working.n()];
        let grid = Grid::of(of_columns, &self.parameters);
        if let Some(grid) = grid {
            of_columns.iter_mut().for_each(|llr| *llr = grid.round(*llr) as f32);
        }
        let rounder = grid.map_or(0.0, |grid| grid.rounder);
        if std::mem::replace(&mut self.rounders[slot], rounder) != rounder {
            self.correct(slot, 0);
        }
        match &mut self.reordered {
            Some((values, _)) => {
                self.graph.working.gather(llrs, values);
                self.kernel.load(slot, values);
            }
            None => self.kernel.load(slot, llrs),
        }
    }

    fn read(&mut self, slot: usize, bits: &mut [u64]) {
        match &mut self.reordered {
            Some((_, word)) => {
                self.words.read(&self.graph, slot, word);
                self.graph.working.scatter(word, bits);
            }
            None => self.words.read(&self.graph, slot, bits),
        }
    }

    /// A slot is refilled as soon as its frame ends.
    pub(crate) fn decode_all(&mut self, pass: &mut Pass) {
        self.kernel.keep_posteriors(pass.wanted != Posteriors::Never);
        let stop = pass.stop;
        let (all, n) = (low_bits(self.graph.slots() as u32), self.graph.working.n());
        let (mut busy, mut exhausted, watched) = (0u64, false, pass.frames.watches_iterations());
        loop {
            let mut fresh = 0;
            for slot in set_bits(all & !busy) {
                let ticket = if exhausted { None } else { pass.frames.next(&mut pass.llrs[..n]) };
                let Some(ticket) = ticket else {
                    exhausted = true;
                    break;
                };
                // A certain bit without edges is decided by its channel value alone.
                pass.certain.iter().for_each(|&bit| pass.llrs[bit] = f32::INFINITY);
                self.load(slot, pass.llrs);
                (self.tickets[slot], self.iterations[slot]) = (ticket, 0);
                fresh |= 1 << slot;
            }
            busy |= fresh;
            if busy == 0 || pass.frames.cancelled() {
                return;
            }
            let iterated = self.kernel.advance(fresh) & busy;
            let mut last = 0;
            for slot in set_bits(iterated | fresh) {
                self.iterations[slot] += (iterated >> slot) as u32 & 1;
                last |= u64::from(self.iterations[slot] == stop.iterations) << slot;
                let (done, listed) = (self.iterations[slot], self.parameters.corrections.len());
                if listed > 1 && (done as usize) < listed {
                    self.correct(slot, done as usize);
                }
            }
            if watched {
                self.show(iterated | fresh, pass.bits, pass.frames);
            }
            let tested = if stop.early { iterated | fresh } else { last };
            if tested != 0 {
                busy ^= self.finish(tested, last, pass);
            }
        }
    }

    /// Hands in the `last` slots and the `tested` ones that hold a codeword, and returns them.
    fn finish(&mut self, tested: u64, last: u64, pass: &mut Pass) -> u64 {
        let (mut failing, mut packed) = (0, 0);
        self.kernel.decide(&mut |decisions| {
            let nonzero = decisions.nonzero(tested);
            failing = decisions.failing_early(nonzero, &self.tickets);
            packed = nonzero & (last | !failing);
            if packed != 0 {
                decisions.pack(packed, &self.tickets, &mut self.words);
            }
        });
        if packed & !failing != 0 {
            failing |= self.words.failing(&self.graph, packed & !failing);
        }
        let ended = tested & (last | !failing);
        if ended & packed != 0 {
            self.words.complete(&self.graph);
        }
        for slot in set_bits(ended) {
            match (packed >> slot) & 1 {
                0 => pass.bits.fill(0),
                _ => self.read(slot, pass.bits),
            }
            let is_codeword = (failing >> slot) & 1 == 0;
            pass.finish(self.tickets[slot].frame, self.iterations[slot], is_codeword, |llrs| {
                let working = &self.graph.working;
                self.kernel.posteriors(slot, &mut |bit, llr| llrs[working.column(bit)] = llr);
            });
        }
        ended
    }

    /// Shows the decisions of these slots to a caller that watches the iterations.
    fn show(&mut self, slots: u64, bits: &mut [u64], frames: &mut dyn Frames) {
        self.kernel.decide(&mut |decisions| decisions.pack(slots, &self.tickets, &mut self.words));
        let unsatisfied = self.words.unsatisfied(&self.graph);
        self.words.complete(&self.graph);
        for slot in set_bits(slots) {
            self.read(slot, bits);
            let (iterations, is_codeword) = (self.iterations[slot], unsatisfied[slot] == 0);
            let decided = Decoded { bits, iterations, is_codeword };
            frames.iterated(self.tickets[slot].frame, decided, unsatisfied[slot]);
        }
    }
}
