//! Encoding and decoding a stream of the user's own frames.
//!
//! The frames that are ready are worked on together and answered at once. So a file fills every
//! core and every SIMD lane, and a program that waits for each answer gets it.

mod arrays;
mod doubts;
mod input;
mod layout;
mod line;
mod options;
mod raw;
mod read_ahead;
mod shape;
mod text;
mod values;

use std::io::{Read, Write};

use ldpc_splice_base::text::counted;
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_construct::standards::ccsds_c2;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{BatchDecoder, BatchError, DecodedBatch, Interleaver, encode_batch};

use crate::{Entry, Error, Experiment, Result};
use doubts::Doubts;
pub use doubts::doubt_llrs;
use layout::Layout;
pub use options::{StreamFormat, StreamOptions};
use values::{Bits, Llrs};

impl Experiment {
    /// Reads messages of the only code, as lines of k digits or as an array, and writes a line
    /// of the bits sent for each, after any interleaver of the code's link. The frames before a faulty
    /// one are written.
    ///
    /// A thread reads ahead. After a fault it ends only once the input gives more or is closed.
    pub fn encode(
        &self,
        input: impl Read + Send + 'static,
        output: &mut dyn Write,
        options: &StreamOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let (code, sources) = (&self.only_code()?.code, self.interleaving()?);
        let expected =
            |found| format!("expected the k = {} bits of a message, but found {found}", code.k());
        if options.stream.is_some() || options.llr_zero.or(options.llr_scale).is_some() {
            return Err(Error::usage("`stream`, `llr_zero` and `llr_scale` are only for decoding"));
        }
        doubt_c2_encoder(code, observer);
        let (width, wrong_length) = (code.k(), &expected);
        let layout = Layout { values: Bits, width, wrong_length, options, observer, answered: 0 };
        input::answer(input, layout, output, |messages| {
            let mut sent =
                encode_batch(code, &messages, options.threads, observer).map_err(failure)?;
            sources.iter().for_each(|sources| permute(&mut sent, sources));
            let mut text = Vec::with_capacity(sent.len() + sent.len() / code.sent());
            for frame in sent.chunks(code.sent()) {
                text.extend(digits(frame).chain(*b"\n"));
            }
            Ok(text)
        })
    }

    /// Reads the LLRs of the only code's frames, ln(P(0) / P(1)) in the order sent, as lines, as an
    /// array or as [`StreamOptions::stream`] says, and writes a line with the message of each.
    /// Otherwise it is like [`Self::encode`].
    pub fn decode(
        &self,
        input: impl Read + Send + 'static,
        output: &mut dyn Write,
        options: &StreamOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let entry = self.only_code()?;
        let (code, sent) = (&entry.code, entry.code.sent());
        let decoder = BatchDecoder::new(code, &entry.decoder)?;
        decoder.warnings().iter().for_each(|text| observer.note(Level::Warning, text));
        let places = self.interleaving()?.map(|sources| inverse(&sources));
        let expected = |found| {
            let advice =
                if found == code.n() { "; punctured and shortened bits get none" } else { "" };
            format!("expected an LLR for each of the {sent} bits sent, but found {found}{advice}")
        };
        let (values, wrong_length) = (Llrs::new(options)?, &expected);
        let layout = Layout { values, width: sent, wrong_length, options, observer, answered: 0 };
        let name = options.name.display();
        let cure = "give the one that means no knowledge with `--llr-zero`";
        let mut doubts = Doubts::new(&name, cure, &entry.decoder, observer);
        let (mut frames, mut failed) = (0, 0);
        input::answer(input, layout, output, |mut llrs| {
            llrs.chunks(sent).for_each(|frame| doubts.look_at(frame));
            places.iter().for_each(|places| permute(&mut llrs, places));
            let batch = decoder.decode(&llrs, options.threads, observer).map_err(failure)?;
            frames += batch.is_codeword.len();
            failed += batch.is_codeword.iter().filter(|&&is_codeword| !is_codeword).count();
            Ok(lines(&batch, code.k(), options.json))
        })?;
        doubts.finish();
        if failed > 0 {
            let advice =
                "; check the order of the values, and their sign and scale (`--llr-scale`)";
            let text = format!(
                "{failed} of {} did not end on a codeword, and may be wrong{}",
                counted(frames, "frame"),
                if failed == frames { advice } else { "" }
            );
            observer.note(Level::Note, &text);
        }
        Ok(())
    }

    /// The permutation of the only code's interleaver, if its modulation has one.
    fn interleaving(&self) -> Result<Option<Vec<u32>>> {
        let Entry { code, link, .. } = self.only_code()?;
        let interleaver = link.for_code(code).interleaver.filter(|&i| i != Interleaver::None);
        let (sent, bits) = (code.sent(), link.modulation.bits());
        if interleaver.is_some() && !sent.is_multiple_of(bits) {
            return Err(self.fault(format_args!(
                "the {sent} bits sent do not fill symbols of {bits} bits, so they cannot be \
                 interleaved; choose `--interleaver none`"
            )));
        }
        Ok(interleaver.map(|interleaver| interleaver.sources(sent, bits)))
    }
}

/// Gives each place of each frame the value that stood at its source.
fn permute<T: Copy>(frames: &mut [T], sources: &[u32]) {
    for frame in frames.chunks_mut(sources.len()) {
        let before = frame.to_vec();
        frame.iter_mut().zip(sources).for_each(|(value, &source)| *value = before[source as usize]);
    }
}

fn inverse(sources: &[u32]) -> Vec<u32> {
    let mut places = vec![0; sources.len()];
    (0..).zip(sources).for_each(|(place, &source)| places[source as usize] = place);
    places
}

/// Warns of the H of CCSDS C2 without the standard's rule for its parity.
fn doubt_c2_encoder(code: &Code, observer: &dyn Observer) {
    let is_c2 = ccsds_c2().is_ok_and(|c2| c2.matrix() == code.matrix());
    if is_c2 && code.blueprint().encoder_checks().is_empty() {
        let warning = "this is not the encoder of the CCSDS standard, and three of four words \
            differ from its words in a parity block; use `ccsds-c2:k=7154`, or `ccsds-c2:k=7136` \
            for the shortened (8160, 7136) code";
        observer.note(Level::Warning, warning);
    }
}

fn digits(bits: &[u8]) -> impl Iterator<Item = u8> {
    bits.iter().map(|bit| b'0' + bit)
}

fn lines(batch: &DecodedBatch, k: usize, json: bool) -> Vec<u8> {
    let mut text = Vec::new();
    for (frame, message) in batch.messages.chunks(k).enumerate() {
        if json {
            let (iterations, is_codeword) = (batch.iterations[frame], batch.is_codeword[frame]);
            text.extend(b"{\"message\":\"".iter().copied().chain(digits(message)));
            text.extend(
                format!("\",\"iterations\":{iterations},\"is_codeword\":{is_codeword}}}").bytes(),
            );
        } else {
            text.extend(digits(message));
        }
        text.push(b'\n');
    }
    text
}

fn failure(error: BatchError) -> Error {
    match error {
        BatchError::Cancelled(_) => Error::Cancelled,
        _ => Error::usage(error),
    }
}
