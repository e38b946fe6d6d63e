//! One thread's decoder.

use std::sync::Arc;

use crate::Error;
use crate::frames::{Decoded, Frames, Stop, Ticket};
use crate::lanes::Lanes;
use crate::reference::{DroppedChecks, Reference};
use crate::schedule::LLR_PADDING;

/// The working memory for decoding by one [`Plan`](crate::Plan).
pub struct Decoder {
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
}

pub(crate) enum Engine {
    Plain(Box<Reference>),
    Vector(Box<Lanes>),
}

impl Decoder {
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
        }
    }

    /// Decodes frames until the supply ends. Only this keeps every lane busy in every layout.
    pub fn decode_all(&mut self, frames: &mut dyn Frames) {
        let Self { engine, n, certain, stop, llrs, bits, .. } = self;
        match engine {
            Engine::Plain(reference) => reference.decode_all(frames, &mut llrs[..*n], bits, *stop),
            Engine::Vector(lanes) => lanes.decode_all(frames, certain, (llrs, bits), *stop),
        }
    }

    /// Decodes one frame of log-likelihood ratios, ln(P(0) / P(1)), with the tie key 0.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<Decoded<'_>, Error> {
        self.check(llrs)?;
        let bits = std::mem::take(&mut self.kept);
        let mut one = One { llrs: Some(llrs), bits, iterations: 0, is_codeword: false };
        self.decode_all(&mut one);
        self.kept = one.bits;
        Ok(Decoded { bits: &self.kept, iterations: one.iterations, is_codeword: one.is_codeword })
    }

    /// The posterior log-likelihood ratios after all iterations, at least one, with no early stop.
    /// Flooding sum-product in f32 reports those beyond +-68 only as some value beyond that.
    /// In fixed point, that of a shortened bit is infinite.
    pub fn posteriors(&mut self, llrs: &[f32]) -> Result<Vec<f64>, Error> {
        self.check(llrs)?;
        let iterations = self.stop.iterations.max(1);
        let mut posteriors: Vec<f64> = match &mut self.engine {
            Engine::Plain(reference) => reference.posteriors(llrs, iterations),
            Engine::Vector(lanes) => {
                self.llrs[..self.n].copy_from_slice(llrs);
                lanes.posteriors(&mut self.llrs, iterations)
            }
        };
        self.certain.iter().for_each(|&bit| posteriors[bit] = f64::INFINITY);
        self.dropped.fill_posteriors(&mut posteriors, iterations);
        Ok(posteriors)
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
}
