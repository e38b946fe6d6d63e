//! The built-in channels: interleave, modulate, add fading and noise, demap, and deinterleave.
//!
//! The BSC and the BEC carry the selected bits as they are. BPSK over AWGN takes a short cut, in
//! which each column's LLR is drawn at once.

mod bpsk;
mod demap;
mod interleave;
mod media;
mod modulate;

use ldpc_splice_decode::SimdPath;
use ldpc_splice_matrix::Code;

use crate::channel::{Batch, Channel, Conditions, Transmit};
use crate::modulation::Part;
use crate::noise::Draws;
use crate::{Interleaver, Link, Model};
use bpsk::Bpsk;
use demap::Received;
use interleave::Interleaving;
use media::{Binary, Gaussian};

/// The tables with which a code is sent as symbols, prepared once for all points.
#[derive(Clone, Debug)]
struct Modem {
    interleaving: Interleaving,
    points: Vec<[f32; 2]>,
    parts: Vec<Part>,
}

impl Modem {
    /// There is none where no symbols are formed.
    fn new(code: &Code, link: &Link) -> Option<Self> {
        let interleaver = link.interleaver.unwrap_or(Interleaver::None);
        let modulation = &link.modulation;
        (link.model.is_modulated() && !link.is_bpsk_over_awgn()).then(|| Self {
            interleaving: Interleaving::new(interleaver, code.sent(), modulation.bits()),
            points: modulation.points().iter().map(|point| point.map(|x| x as f32)).collect(),
            parts: modulation.parts(),
        })
    }
}

/// A link, prepared for one code.
#[derive(Debug)]
pub(crate) struct BuiltIn {
    link: Link,
    modem: Option<Modem>,
    path: SimdPath,
}

impl BuiltIn {
    pub(crate) fn new(code: &Code, link: &Link, path: SimdPath) -> Self {
        Self { link: link.clone(), modem: Modem::new(code, link), path }
    }

    fn modulated(&self, at: Conditions, gaussian: fn(f64, usize) -> Gaussian) -> Transmit<'_> {
        let Some(modem) = &self.modem else {
            let bpsk = Bpsk::new(at.code, at.noise_variance(), self.path);
            return Box::new(move |Batch { frames, code, draws, codewords, llrs, .. }| {
                bpsk.transmit(code, draws, frames.start, codewords, llrs);
                Ok(())
            });
        };
        let (n0, row) = (2.0 * at.noise_variance(), modem.interleaving.row);
        let mut symbols = Symbols {
            modem,
            channel: gaussian(n0, row),
            precision: (1.0 / n0) as f32,
            labels: vec![0; row],
            symbols: vec![0.0; 2 * row],
            rows: vec![0.0; self.link.modulation.bits() * row],
        };
        in_the_order_sent(move |draws, frame, sent, received| {
            symbols.transmit(self, draws, frame, sent, received);
        })
    }
}

impl Channel for BuiltIn {
    fn name(&self) -> String {
        self.link.to_string()
    }

    fn at<'a>(&'a self, conditions: Conditions<'a>) -> Transmit<'a> {
        let binary = match self.link.model {
            Model::Awgn => return self.modulated(conditions, Gaussian::awgn),
            Model::Rayleigh => return self.modulated(conditions, Gaussian::rayleigh),
            Model::Bsc => Binary::symmetric(conditions.point.steps),
            Model::Bec => Binary::erasure(conditions.point.steps, self.link.demapper),
        };
        in_the_order_sent(move |draws, frame, sent, received| {
            binary.transmit(draws, frame, sent, received);
        })
    }

    fn takes_probabilities(&self) -> bool {
        !self.link.model.is_modulated()
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}

/// Sends batches of one frame. `transmit` takes its number, and its bits unless they are zeros.
fn in_the_order_sent<'a>(
    mut transmit: impl FnMut(&Draws, u64, Option<&[u8]>, &mut [f32]) + 'a,
) -> Transmit<'a> {
    Box::new(move |batch| {
        let (draws, frame) = (batch.draws, batch.frames.start);
        batch.transmit_unless_zero(|sent, received| transmit(draws, frame, sent, received));
        Ok(())
    })
}

/// The stages from the interleaver to the demapper, with what passes between them.
struct Symbols<'a> {
    modem: &'a Modem,
    channel: Gaussian,
    /// 1 / N0.
    precision: f32,
    labels: Vec<u32>,
    /// A row of in-phase coordinates, and then a row of quadrature ones.
    symbols: Vec<f32>,
    /// A row of LLRs for each bit of a symbol.
    rows: Vec<f32>,
}

impl Symbols<'_> {
    /// Writes the LLRs of these bits, or of scrambled zeros if there are none.
    fn transmit(
        &mut self,
        BuiltIn { link, path, .. }: &BuiltIn,
        draws: &Draws,
        frame: u64,
        sent: Option<&[u8]>,
        received: &mut [f32],
    ) {
        let Modem { interleaving, points, parts } = self.modem;
        // These are the scrambled zeros, or else the spare bits.
        draws.labels(frame, link.modulation.bits(), &mut self.labels);
        if let Some(sent) = sent {
            interleaving.interleave(sent, &mut self.labels);
        }
        modulate::modulate(points, &self.labels, &mut self.symbols);
        self.channel.disturb(draws, frame, &mut self.symbols);
        let (symbols, gains, precision) = (&self.symbols, &self.channel.gains, self.precision);
        let frame = Received { symbols, gains, precision };
        demap::demap(*path, link.demapper, parts, frame, &mut self.rows);
        if sent.is_none() {
            modulate::descramble(&self.labels, &mut self.rows);
        }
        interleaving.deinterleave(&self.rows, received);
    }
}
