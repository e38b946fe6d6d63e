//! Encoding and decoding many frames of the caller's own, for a channel that is not simulated here.
//!
//! A batch is its frames one after another. The threads live for one call, and a frame's result
//! depends neither on them nor on the frames around it.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};

use ldpc_splice_base::bits::bit;
use ldpc_splice_base::{Cancelled, Observer, Stage};
use ldpc_splice_decode::{Decoded, Plan, Settings, Trial, run_trials};
use ldpc_splice_matrix::Code;
use rayon::prelude::*;

use crate::Runner;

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
    #[error("{0}")]
    Threads(String),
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
    let frames = messages.par_chunks(k).zip(sent.par_chunks_mut(code.sent()));
    let progress = Progress::begin(observer, "encoding", count);
    pool(count_threads(threads, count))?.install(|| {
        frames.try_for_each_init(
            || vec![0; code.n()],
            |codeword, (message, sent)| {
                code.encoder().encode(message, codeword);
                code.select(codeword, sent);
                progress.advance()
            },
        )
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
        let progress = &Progress::begin(observer, "decoding", count);
        let ends = batch.iterations.iter_mut().zip(&mut batch.is_codeword);
        let frames = llrs.chunks(sent).zip(batch.messages.chunks_mut(code.k())).zip(ends);
        let frames = frames.map(|((received, message), (iterations, is_codeword))| Frame {
            code,
            received: Some(received),
            message,
            iterations,
            is_codeword,
            progress,
        });
        let mut frames: Vec<Frame> = frames.collect();
        pool(threads)?.install(|| run_trials(&self.plan, &mut frames, observer))?;
        Ok(batch)
    }

    /// The posterior LLR of each of the n columns, for each frame. They are those after all
    /// iterations, with no early stop, as [`BeliefPropagation::posteriors`] gives them.
    ///
    /// [`BeliefPropagation::posteriors`]: ldpc_splice_decode::BeliefPropagation::posteriors
    pub fn posteriors(
        &self,
        llrs: &[f32],
        threads: Option<NonZeroUsize>,
        observer: &dyn Observer,
    ) -> Result<Vec<f32>, BatchError> {
        let (code, count) = (&self.code, self.count_frames(llrs)?);
        let mut posteriors = vec![0.0; count * code.n()];
        let frames = llrs.par_chunks(code.sent()).zip(posteriors.par_chunks_mut(code.n()));
        let threads = self.plan.decoders_that_fit(count_threads(threads, count))?;
        let progress = Progress::begin(observer, "decoding", count);
        pool(threads)?.install(|| {
            frames.try_for_each_init(
                || self.plan.decoder(),
                |decoder, (received, frame)| {
                    code.combine(received, frame);
                    let found = decoder.posteriors(frame)?;
                    frame.iter_mut().zip(found).for_each(|(to, llr)| *to = llr as f32);
                    progress.advance()
                },
            )
        })?;
        Ok(posteriors)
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

/// A frame, and where its result goes.
struct Frame<'a> {
    code: &'a Code,
    /// Until it is sent.
    received: Option<&'a [f32]>,
    message: &'a mut [u8],
    iterations: &'a mut u32,
    is_codeword: &'a mut bool,
    progress: &'a Progress<'a>,
}

impl Trial for Frame<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let received = self.received.take()?;
        self.progress.advance().ok()?;
        self.code.combine(received, llrs);
        Some(0)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        let columns = self.code.encoder().information_set();
        self.message.iter_mut().zip(columns).for_each(|(to, &at)| *to = bit(decoded.bits(), at));
        (*self.iterations, *self.is_codeword) = (decoded.iterations(), decoded.is_codeword());
    }
}

/// A stage whose steps are done on many threads.
struct Progress<'a> {
    stage: Stage<'a>,
    done: AtomicUsize,
    total: usize,
}

impl<'a> Progress<'a> {
    fn begin(observer: &'a dyn Observer, name: &str, total: usize) -> Self {
        Self { stage: Stage::begin(observer, name), done: AtomicUsize::new(0), total }
    }

    fn advance(&self) -> Result<(), BatchError> {
        Ok(self.stage.advance(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total)?)
    }
}

fn count_frames(given: usize, frame: usize) -> Result<usize, BatchError> {
    given.is_multiple_of(frame).then_some(given / frame).ok_or(BatchError::Length { given, frame })
}

fn count_threads(wanted: Option<NonZeroUsize>, frames: usize) -> usize {
    let threads = wanted.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, NonZeroUsize::get).min(frames)
}

fn pool(threads: usize) -> Result<Runner, BatchError> {
    Runner::new(NonZeroUsize::new(threads.max(1)))
        .map_err(|error| BatchError::Threads(error.to_string()))
}
