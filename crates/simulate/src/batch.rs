//! Encoding and decoding many frames of the caller's own, for a channel that is not simulated here.
//!
//! A batch is its frames one after another. The threads live for one call, and a frame's result
//! depends neither on them nor on the frames around it.

use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock, PoisonError};

use ldpc_splice_decode::{Decoded, Frames, Plan, Settings, Ticket};
use ldpc_splice_matrix::{Cancelled, Code, Observer, Stage};

/// Why a batch cannot be encoded or decoded. Frames and their values are counted from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum BatchError {
    #[error("{given} values are no whole number of frames of {frame}")]
    Length { given: usize, frame: usize },
    #[error("bit {position} of frame {frame} is neither 0 nor 1")]
    NotABit { frame: usize, position: usize },
    #[error("LLR {position} of frame {frame} is not a number")]
    NotANumber { frame: usize, position: usize },
    #[error(transparent)]
    Decoder(#[from] ldpc_splice_decode::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Encodes messages of k bytes, each 0 or 1, on these threads or one for each core. Returns the
/// bits that each frame sends, in the order sent.
pub fn encode_batch(
    code: &Code,
    messages: &[u8],
    threads: Option<NonZeroUsize>,
    observer: &dyn Observer,
) -> Result<Vec<u8>, BatchError> {
    let (k, count) = (code.k(), count_frames(messages.len(), code.k())?);
    if let Some(at) = messages.iter().position(|&bit| bit > 1) {
        return Err(BatchError::NotABit { frame: at / k, position: at % k });
    }
    let mut sent = vec![0; count * code.sent()];
    let frames = messages.chunks(k).zip(sent.chunks_mut(code.sent()));
    share(frames, count_threads(threads, count), Stage::begin(observer, "encoding"), |claim| {
        let mut codeword = vec![0; code.n()];
        while let Some((message, sent)) = claim() {
            code.encoder().encode(message, &mut codeword);
            code.select(&codeword, sent);
        }
    })?;
    Ok(sent)
}

/// A decoder that takes what was received of a code's frames, and gives their messages.
///
/// ```
/// use ldpc_splice_matrix::{Code, Silent};
/// use ldpc_splice_simulate::{BatchDecoder, encode_batch};
///
/// let code = Code::new(ldpc_splice_construct::tanner(3, 5, 31)?, &[0, 1], &[])?;
/// let messages = [[1; 64], [0; 64]].concat();
/// let sent = encode_batch(&code, &messages, None, &Silent)?;
/// let llrs: Vec<f32> = sent.iter().map(|&bit| if bit == 0 { 3.0 } else { -3.0 }).collect();
/// let decoder = BatchDecoder::new(&code, &Default::default())?;
/// assert_eq!(decoder.decode(&llrs, None, &Silent)?.messages, messages);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BatchDecoder {
    code: Code,
    plan: Plan,
}

/// What the frames of a batch ended on, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedBatch {
    /// k bytes for each frame, each 0 or 1.
    pub messages: Vec<u8>,
    /// The iterations done on each frame.
    pub iterations: Vec<u32>,
    /// Whether each frame ended on a codeword. If not, its message is only a guess.
    pub is_codeword: Vec<bool>,
}

impl BatchDecoder {
    /// Plans the fastest kernel.
    pub fn new(code: &Code, settings: &Settings) -> Result<Self, crate::Error> {
        Ok(Self { code: code.clone(), plan: Plan::for_code(code, settings)? })
    }

    /// What the person should know of this decoder on this code, a sentence each.
    pub fn warnings(&self) -> &[String] {
        self.plan.warnings()
    }

    /// Decodes frames of log-likelihood ratios, ln(P(0) / P(1)), in the order sent, on these
    /// threads or one for each core. An infinite one is cut to the decoder's largest channel value,
    /// so the checks can overrule it.
    pub fn decode(
        &self,
        llrs: &[f32],
        threads: Option<NonZeroUsize>,
        observer: &dyn Observer,
    ) -> Result<DecodedBatch, BatchError> {
        let (code, sent, count) = (&self.code, self.code.sent(), self.count_frames(llrs)?);
        let mut batch = DecodedBatch {
            messages: vec![0; count * code.k()],
            iterations: vec![0; count],
            is_codeword: vec![false; count],
        };
        let threads = self.plan.decoders_that_fit(count_threads(threads, count))?;
        let ends = batch.iterations.iter_mut().zip(&mut batch.is_codeword);
        let slots = batch.messages.chunks_mut(code.k()).zip(ends);
        let slots = slots.map(|(message, (iterations, is_codeword))| Slot {
            message,
            iterations,
            is_codeword,
        });
        share(
            llrs.chunks(sent).zip(slots),
            threads,
            Stage::begin(observer, "decoding"),
            |claim| {
                let mut supply = Supply { code, claim, observer, in_flight: Vec::new() };
                self.plan.decoder().decode_all(&mut supply);
            },
        )?;
        Ok(batch)
    }

    /// The posterior LLR of each of the n columns, for each frame. They are those after all
    /// iterations, with no early stop, as [`Decoder::posteriors`] gives them.
    ///
    /// [`Decoder::posteriors`]: ldpc_splice_decode::Decoder::posteriors
    pub fn posteriors(
        &self,
        llrs: &[f32],
        threads: Option<NonZeroUsize>,
        observer: &dyn Observer,
    ) -> Result<Vec<f32>, BatchError> {
        let (code, count) = (&self.code, self.count_frames(llrs)?);
        let (mut posteriors, fault) = (vec![0.0; count * code.n()], OnceLock::new());
        let frames = llrs.chunks(code.sent()).zip(posteriors.chunks_mut(code.n()));
        let threads = self.plan.decoders_that_fit(count_threads(threads, count))?;
        share(frames, threads, Stage::begin(observer, "decoding"), |claim| {
            let mut decoder = self.plan.decoder();
            while let Some((received, frame)) = claim() {
                code.combine(received, frame);
                match decoder.posteriors(frame) {
                    Ok(found) => frame.iter_mut().zip(found).for_each(|(to, llr)| *to = llr as f32),
                    Err(error) => drop(fault.set(error)),
                }
            }
        })?;
        fault.into_inner().map_or(Ok(posteriors), |error| Err(error.into()))
    }

    /// Refuses a wrong length or a NaN.
    fn count_frames(&self, llrs: &[f32]) -> Result<usize, BatchError> {
        let sent = self.code.sent();
        let count = count_frames(llrs.len(), sent)?;
        // A fold has no branch, and so runs on vectors.
        let has_nan = |frame: &[f32]| frame.iter().fold(false, |any, llr| any | llr.is_nan());
        if let Some((frame, llrs)) = llrs.chunks(sent).enumerate().find(|(_, llrs)| has_nan(llrs)) {
            let position = llrs.iter().take_while(|llr| !llr.is_nan()).count();
            return Err(BatchError::NotANumber { frame, position });
        }
        Ok(count)
    }
}

/// Where the result of a frame goes.
struct Slot<'a> {
    message: &'a mut [u8],
    iterations: &'a mut u32,
    is_codeword: &'a mut bool,
}

/// One thread's frames. A ticket names a place in `in_flight`.
struct Supply<'a, 'b> {
    code: &'a Code,
    claim: &'b dyn Fn() -> Option<(&'a [f32], Slot<'a>)>,
    observer: &'b dyn Observer,
    in_flight: Vec<Option<Slot<'a>>>,
}

impl Frames for Supply<'_, '_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        let (received, slot) = (self.claim)()?;
        self.code.combine(received, llrs);
        let place = self.in_flight.iter().take_while(|slot| slot.is_some()).count();
        if place == self.in_flight.len() {
            self.in_flight.push(None);
        }
        self.in_flight[place] = Some(slot);
        Some(Ticket { frame: place as u64, tie_key: 0 })
    }

    fn finished(&mut self, place: u64, decoded: Decoded<'_>) {
        let Some(slot) = self.in_flight[place as usize].take() else { return };
        let word = decoded.bits();
        for (bit, column) in slot.message.iter_mut().zip(self.code.encoder().information_set()) {
            *bit = (word[column / 64] >> (column % 64)) as u8 & 1;
        }
        (*slot.iterations, *slot.is_codeword) = (decoded.iterations(), decoded.is_codeword());
    }

    fn cancelled(&self) -> bool {
        self.observer.is_cancelled()
    }
}

fn count_frames(given: usize, frame: usize) -> Result<usize, BatchError> {
    given.is_multiple_of(frame).then_some(given / frame).ok_or(BatchError::Length { given, frame })
}

fn count_threads(wanted: Option<NonZeroUsize>, frames: usize) -> usize {
    let threads = wanted.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, NonZeroUsize::get).min(frames)
}

/// Runs `work` on each thread, the caller's among them, with a way to claim the next frame.
fn share<T>(
    frames: impl ExactSizeIterator<Item = T> + Send,
    threads: usize,
    stage: Stage,
    work: impl Fn(&dyn Fn() -> Option<T>) + Sync,
) -> Result<(), Cancelled> {
    let (count, frames) = (frames.len(), Mutex::new(frames.enumerate()));
    let claim = || {
        let (index, frame) = frames.lock().unwrap_or_else(PoisonError::into_inner).next()?;
        stage.advance(index, count).is_ok().then_some(frame)
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If a thread cannot start, the others do its share.
            drop(std::thread::Builder::new().spawn_scoped(scope, || work(&claim)));
        }
        work(&claim);
    });
    stage.advance(count, count)
}
