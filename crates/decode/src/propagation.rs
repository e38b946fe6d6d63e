//! One thread's belief propagation.

use std::sync::Arc;

use crate::Error;
use crate::frames::{Decoded, Frames, Posteriors, Ticket};
use crate::lanes::Lanes;
use crate::pass::{Pass, Stop};
use crate::reference::{DroppedChecks, Reference};
use crate::schedule::LLR_PADDING;

/// The working memory for decoding by one [`Plan`](crate::Plan).
pub struct BeliefPropagation {
    engine: Engine,
    dropped: DroppedChecks,
    n: usize,
    /// The shortened bits that the engine holds at certainty.
    certain: Arc<[usize]>,
    stop: Stop,
    llrs: Vec<f32>,
    bits: Vec<u64>,
    /// The word that `decode` lends out.
    kept: Vec<u64>,
    /// Empty until posteriors are first wanted.
    posteriors: Vec<f64>,
}

pub(crate) enum Engine {
    Plain(Box<Reference>),
    Vector(Box<Lanes>),
}

impl BeliefPropagation {
    pub(crate) fn new(
        engine: Engine,
        dropped: DroppedChecks,
        certain: Arc<[usize]>,
        stop: Stop,
    ) -> Self {
        let n = dropped.working.n();
        let bits = vec![0; n.div_ceil(64)];
        Self {
            engine,
            dropped,
            n,
            certain,
            stop,
            llrs: vec![0.0; n + LLR_PADDING],
            kept: bits.clone(),
            bits,
            posteriors: Vec::new(),
        }
    }

    /// Decodes frames until the supply ends. Only this keeps every lane busy in every layout.
    pub fn decode_all(&mut self, frames: &mut dyn Frames) {
        self.pass(frames, self.stop);
    }

    fn pass(&mut self, frames: &mut dyn Frames, stop: Stop) {
        let Self { engine, dropped, n, certain, llrs, bits, posteriors, .. } = self;
        let wanted = frames.wants_posteriors();
        if wanted != Posteriors::Never {
            posteriors.resize(*n, 0.0);
        }
        let fill_dropped =
            &|llrs: &mut [f64], iterations| dropped.fill_posteriors(llrs, iterations);
        let mut pass = Pass { frames, stop, llrs, bits, certain, wanted, posteriors, fill_dropped };
        match engine {
            Engine::Plain(reference) => reference.decode_all(&mut pass),
            Engine::Vector(lanes) => lanes.decode_all(&mut pass),
        }
    }

    /// Decodes one frame of log-likelihood ratios, ln(P(0) / P(1)), with the tie key 0.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<Decoded<'_>, Error> {
        self.one(llrs, self.stop, Posteriors::Never)
    }

    /// The posterior log-likelihood ratios after all iterations, at least one, with no early stop.
    /// [`Frames::posteriors`] has their limits, and gives those at the stop instead.
    pub fn posteriors(&mut self, llrs: &[f32]) -> Result<Vec<f64>, Error> {
        let stop = Stop { iterations: self.stop.iterations.max(1), early: false };
        self.one(llrs, stop, Posteriors::Always)?;
        Ok(self.posteriors.clone())
    }

    fn one(&mut self, llrs: &[f32], stop: Stop, wanted: Posteriors) -> Result<Decoded<'_>, Error> {
        self.check(llrs)?;
        let bits = std::mem::take(&mut self.kept);
        let mut one = One { llrs: Some(llrs), wanted, bits, iterations: 0, is_codeword: false };
        self.pass(&mut one, stop);
        self.kept = one.bits;
        Ok(Decoded::new(&self.kept, one.iterations, one.is_codeword))
    }

    fn check(&self, llrs: &[f32]) -> Result<(), Error> {
        if llrs.len() != self.n {
            return Err(Error::Length { given: llrs.len(), n: self.n });
        }
        llrs.iter()
            .position(|llr| llr.is_nan())
            .map_or(Ok(()), |bit| Err(Error::NotANumber { bit }))
    }
}

/// A supply of one frame, which keeps the result.
struct One<'a> {
    llrs: Option<&'a [f32]>,
    wanted: Posteriors,
    bits: Vec<u64>,
    iterations: u32,
    is_codeword: bool,
}

impl Frames for One<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        llrs.copy_from_slice(self.llrs.take()?);
        Some(Ticket::default())
    }

    fn finished(&mut self, _: u64, decoded: Decoded<'_>) {
        self.bits.copy_from_slice(decoded.bits);
        (self.iterations, self.is_codeword) = (decoded.iterations, decoded.is_codeword);
    }

    fn wants_posteriors(&self) -> Posteriors {
        self.wanted
    }
}
