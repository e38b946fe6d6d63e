//! The two ends of the channel: it sends numbered frames, and judges what the decoder makes of them.

use ldpc_splice_base::bits::ones;
use ldpc_splice_decode::{Decoded, Ticket};

use crate::channel::{Batch, Conditions, Transmit};
use crate::noise::Draws;
use crate::selection::Selection;
use crate::source::RandomWords;
use crate::{Codewords, Counts, Error, Point, Simulation};

pub(crate) struct Transceiver<'a> {
    simulation: &'a Simulation,
    draws: Draws,
    words: Option<RandomWords>,
    selection: Selection,
    transmit: Transmit<'a>,
    batch_size: u64,
    /// If a batch has several frames: the first frame of the last one sent, and its LLRs.
    batch: (Option<u64>, Vec<f32>),
    /// The random words in the decoder, packed, each with its frame. The others are spare.
    in_flight: Vec<(Option<u64>, Vec<u64>)>,
    /// The wrong bits of the frame last judged.
    difference: Vec<u64>,
    /// Why the channel has stopped giving frames.
    pub(crate) failure: Option<Error>,
}

impl<'a> Transceiver<'a> {
    pub(crate) fn new(simulation: &'a Simulation, seed: u64, point: Point) -> Self {
        let Simulation { code, measurement, channel, path, .. } = simulation;
        let bits_per_symbol = simulation.bits_per_symbol();
        Self {
            simulation,
            draws: Draws::new(seed, point, measurement.noise, *path),
            words: match measurement.codewords {
                Codewords::Zero => None,
                Codewords::Random => Some(RandomWords::new(code)),
            },
            selection: Selection::new(code),
            transmit: channel.at(Conditions { code, point, bits_per_symbol }),
            batch_size: channel.batch_size() as u64,
            batch: (None, Vec::new()),
            in_flight: Vec::new(),
            difference: vec![0; code.n().div_ceil(64)],
            failure: None,
        }
    }

    /// Writes the n LLRs of a frame, unless the channel fails.
    pub(crate) fn send(&mut self, frame: u64, llrs: &mut [f32]) -> Option<Ticket> {
        if let Err(error) = self.receive(frame, llrs) {
            self.failure = Some(error);
            return None;
        }
        if let Some(words) = &mut self.words {
            let spare = self.in_flight.iter().position(|(owner, _)| owner.is_none());
            let slot = spare.unwrap_or_else(|| {
                self.in_flight.push((None, vec![0; self.difference.len()]));
                self.in_flight.len() - 1
            });
            let (owner, packed) = &mut self.in_flight[slot];
            *owner = Some(frame);
            packed.copy_from_slice(words.encode(
                &self.simulation.code,
                &self.draws,
                frame..frame + 1,
            ));
        }
        Some(Ticket { frame, tie_key: self.draws.tie_key(frame) })
    }

    fn receive(&mut self, frame: u64, llrs: &mut [f32]) -> Result<(), Error> {
        let Self { simulation, draws, words, selection, transmit, batch_size, batch, .. } = self;
        let (code, first, n) = (&simulation.code, frame & !(*batch_size - 1), llrs.len());
        let mut send = |llrs: &mut [f32]| {
            let frames = first..first.saturating_add(*batch_size);
            let codewords = words.as_mut().map(|words| words.encode(code, draws, frames.clone()));
            transmit(Batch { frames, code, draws, codewords, llrs, selection })
        };
        if *batch_size == 1 {
            return send(llrs);
        }
        if batch.0 != Some(first) {
            batch.1.resize(*batch_size as usize * n, 0.0);
            send(&mut batch.1)?;
            batch.0 = Some(first);
        }
        llrs.copy_from_slice(&batch.1[(frame - first) as usize * n..][..n]);
        Ok(())
    }

    pub(crate) fn judge(&mut self, frame: u64, decoded: Decoded<'_>) -> Counts {
        self.difference.copy_from_slice(decoded.bits());
        if let Some((owner, sent)) = self.in_flight.iter_mut().find(|slot| slot.0 == Some(frame)) {
            self.difference.iter_mut().zip(sent).for_each(|(word, sent)| *word ^= *sent);
            *owner = None;
        }
        if self.difference.iter().fold(0, |any, word| any | word) == 0 {
            return Counts::of_frame(0, decoded.iterations());
        }
        let bit_errors = self.simulation.bit_errors(&self.difference);
        let mut counts = Counts::of_frame(bit_errors, decoded.iterations());
        if bit_errors > 0 && decoded.is_codeword() {
            let weight = self.difference.iter().map(|word| word.count_ones() as usize).sum();
            (counts.undetected, counts.lightest_codeword) = (1, Some(weight));
        }
        counts
    }

    /// The bits, among all n, in which a packed word differs from that of a frame not yet judged.
    pub(crate) fn wrong_bits(&self, frame: u64, word: &[u64]) -> Vec<usize> {
        let sent = self.in_flight.iter().find(|slot| slot.0 == Some(frame));
        let difference = |index: usize| word[index] ^ sent.map_or(0, |slot| slot.1[index]);
        ones((0..word.len()).map(difference)).collect()
    }
}
