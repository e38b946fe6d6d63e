//! What is simulated, and the hash that names it.

use std::ops::Range;

use ldpc_splice_decode::{Decoded, Frames, Plan, Rule, Settings, SimdPath, Ticket};
use ldpc_splice_matrix::{Code, Named};
use sha2::{Digest, Sha256};

use crate::path::Modem;
use crate::point::STEPS_TO_CERTAINTY;
use crate::transceiver::Transceiver;
use crate::{
    Axis, Channel, Codewords, Counts, EbN0, Error, ErrorsOn, Link, Model, NUMERICS, Point,
};

/// In version 1, fixed point cut a shortened bit down to `channel_saturation`.
const NUMERICS_SHORTENED_IN_FIXED_POINT: u32 = 2;

/// A code, a channel and a decoder, prepared once for all seeds and points.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(crate) code: Code,
    pub(crate) channel: Channel,
    pub(crate) link: Link,
    pub(crate) modem: Option<Modem>,
    pub(crate) plan: Plan,
    pub(crate) path: SimdPath,
    pub(crate) rate: f64,
    /// A mask of the bits on which errors are counted.
    pub(crate) counted: Vec<u64>,
    pub(crate) hash: Sha256,
    numerics: u32,
    warnings: Vec<String>,
}

impl Simulation {
    /// Plans the fastest decoder on [`SimdPath::selected`], for BPSK over AWGN.
    pub fn new(code: &Code, channel: &Channel, decoder: &Settings) -> Result<Self, Error> {
        Self::over(&Link::default(), code, channel, decoder)
    }

    /// Like [`Self::new`], for any channel and modulation.
    pub fn over(
        link: &Link,
        code: &Code,
        channel: &Channel,
        decoder: &Settings,
    ) -> Result<Self, Error> {
        link.validate()?;
        let link = link.for_code(code);
        let mut counted = vec![0; code.n().div_ceil(64)];
        match channel.errors_on {
            ErrorsOn::Codeword => counted.fill(u64::MAX),
            ErrorsOn::Information => {
                let bits = code.encoder().information_set().iter();
                bits.for_each(|bit| counted[bit / 64] |= 1 << (bit % 64));
            }
        }
        let plan = Plan::for_code(code, decoder)?;
        let numerics = match decoder.arithmetic.is_fixed_point() && !code.shortened().is_empty() {
            true => NUMERICS_SHORTENED_IN_FIXED_POINT,
            false => NUMERICS,
        };
        let of_decoder = match link.has_two_levels() {
            true => plan.numerics_on_few_levels(code.copies().iter().copied().max().unwrap_or(0)),
            false => plan.numerics(),
        };
        let mut warnings = plan.warnings().to_vec();
        warnings.extend(rounded_ties(code, channel, &link, decoder));
        Ok(Self {
            code: code.clone(),
            channel: *channel,
            hash: hash(code, channel, &decoder.fingerprint()?).chain_update(link.fingerprint(code)),
            modem: Modem::new(code, &link),
            link,
            numerics: numerics.max(of_decoder),
            warnings,
            plan,
            path: SimdPath::selected()?,
            rate: channel.code_rate(code)?,
            counted,
        })
    }

    /// The rate that sets the noise.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The link, as [`Link::for_code`] gives it.
    pub fn link(&self) -> &Link {
        &self.link
    }

    /// The message bits that a symbol carries: R Qm, or Es/N0 over Eb/N0.
    pub fn bits_per_symbol(&self) -> f64 {
        self.rate * self.link.modulation.bits() as f64
    }

    /// How many bits of a frame errors are counted on.
    pub fn counted_bits(&self) -> usize {
        match self.channel.errors_on {
            ErrorsOn::Information => self.code.k(),
            ErrorsOn::Codeword => self.code.n(),
        }
    }

    /// The version of the rounding and of the random draws for this code and decoder: [`NUMERICS`],
    /// or more where a release has corrected their counts.
    pub fn numerics(&self) -> u32 {
        self.numerics
    }

    /// What the person should know of this decoder on this code and channel, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many of the `wanted` threads there is memory for now, each with a decoder of its own. It
    /// fails if there is room for none. A [`Runner`](crate::Runner) uses no more than these.
    pub fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        Ok(self.plan.decoders_that_fit(wanted)?)
    }

    /// One point of a curve, by its Eb/N0.
    ///
    /// The BSC is then that of hard decisions on BPSK, p = Q(sqrt(2 Es/N0)), and the BEC that with
    /// BPSK's Bhattacharyya parameter, p = exp(-Es/N0). [`Self::task_at`] takes p itself.
    pub fn task(&self, seed: u64, ebn0: EbN0) -> Task<'_> {
        let esn0 = 0.5 / ebn0.variance(self.rate);
        let at = |p: f64| Point { axis: Axis::P, steps: (p * STEPS_TO_CERTAINTY as f64) as i64 };
        let point = match self.link.model {
            Model::Awgn | Model::Rayleigh => ebn0.into(),
            Model::Bsc => at(libm::erfc(esn0.sqrt()) / 2.0),
            Model::Bec => at(libm::exp(-esn0)),
        };
        Task { simulation: self, seed, point }
    }

    /// One point of a curve, on any axis that the channel has. An Es/N0 gives the same task as the
    /// Eb/N0 that [`Point::on`] makes of it.
    pub fn task_at(&self, seed: u64, point: Point) -> Result<Task<'_>, Error> {
        self.link.model.admit(point)?;
        let point = point.on(Axis::EbN0, self.bits_per_symbol()).unwrap_or(point);
        Ok(Task { simulation: self, seed, point })
    }
}

/// A check of weight 2 passes the BSC's LLR on unchanged, so that it can cancel a bit's own. Sum-product
/// breaks that tie by its rounding, always to the same side, which only random words average out.
fn rounded_ties(code: &Code, channel: &Channel, link: &Link, decoder: &Settings) -> Option<String> {
    let matrix = code.matrix();
    let is_kept = |column: &usize| code.shortened().binary_search(column).is_err();
    let has_ties = link.model == Model::Bsc
        && channel.codewords == Codewords::Zero
        && decoder.rule == Rule::SumProduct
        && (0..matrix.m()).any(|check| matrix.row(check).filter(is_kept).count() == 2);
    let warning = "checks of weight 2 give exact ties on the BSC, which sum-product breaks by its \
        rounding, so the all-zero word may not stand for the others; set `codewords = \"random\"`";
    has_ties.then(|| warning.to_owned())
}

/// Stored counts are found by this hash, so what goes into it can never change.
fn hash(code: &Code, channel: &Channel, decoder: &str) -> Sha256 {
    let mut hash = Sha256::new();
    let mut list = |numbers: &[usize]| hash_list(&mut hash, "", numbers);
    // One H has one such form, however it was written.
    let matrix = code.matrix().with_largest_lift();
    list(&[matrix.block_rows(), matrix.block_columns(), matrix.lift(), matrix.circulants().len()]);
    matrix.circulants().iter().for_each(|c| list(&[c.row, c.column, c.shift]));
    list(code.punctured());
    list(code.shortened());
    let Channel { rate, codewords, errors_on, noise } = *channel;
    let words = [rate.position(), codewords.position(), errors_on.position(), noise.position()];
    list(&[&words[..], &[decoder.len()]].concat());
    hash.update(decoder);
    // What most codes lack enters under a name, and only where a code has it. The order of sending
    // enters with the link: BPSK over AWGN draws its noise by column.
    if !code.repeated().is_empty() {
        hash_list(&mut hash, "copies", &Vec::from_iter(code.copies().iter().map(|&c| c as usize)));
    }
    if code.has_own_information_set() {
        hash_list(&mut hash, "information set", code.encoder().information_set());
    }
    for check in code.blueprint().encoder_checks() {
        hash_list(&mut hash, "encoder check", check);
    }
    if !code.blueprint().fill().is_empty() {
        hash_list(&mut hash, "fill", code.blueprint().fill());
    }
    hash
}

fn hash_list(hash: &mut Sha256, name: &str, numbers: &[usize]) {
    hash.update(name);
    let numbers = std::iter::once(numbers.len()).chain(numbers.iter().copied());
    numbers.for_each(|number| hash.update((number as u64).to_le_bytes()));
}

/// A simulation at one seed and point: an endless row of frames, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) seed: u64,
    /// An Eb/N0, or on the BSC and the BEC a probability.
    pub(crate) point: Point,
}

/// What stored counts are found by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TaskKey {
    /// The first 128 bits of a SHA-256 of all that affects the counts, but the numerics version.
    pub(crate) name: u128,
    pub(crate) numerics: u32,
}

impl Task<'_> {
    /// The [numerics version](Simulation::numerics) of this task's counts.
    pub fn numerics(&self) -> u32 {
        self.simulation.numerics
    }

    pub(crate) fn key(&self) -> TaskKey {
        let hash = self.simulation.hash.clone().chain_update(self.seed.to_le_bytes());
        let digest = hash.chain_update(self.point.steps.to_le_bytes()).finalize();
        let name = digest[..16].iter().fold(0, |name, &byte| name << 8 | u128::from(byte));
        TaskKey { name, numerics: self.numerics() }
    }

    /// Simulates these frames on the calling thread.
    pub fn count(&self, frames: Range<u64>) -> Counts {
        let mut count =
            Count { transceiver: Transceiver::new(self), frames, counts: Counts::default() };
        self.simulation.plan.decoder().decode_all(&mut count);
        count.counts
    }

    /// The n log-likelihood ratios that the channel gives for a frame; a positive one favours 0.
    pub fn llrs(&self, frame: u64) -> Vec<f32> {
        let mut llrs = vec![0.0; self.simulation.code.n()];
        Transceiver::new(self).send(frame, frame, &mut llrs);
        llrs
    }
}

struct Count<'a> {
    transceiver: Transceiver<'a>,
    frames: Range<u64>,
    counts: Counts,
}

impl Frames for Count<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        self.frames.next().map(|frame| self.transceiver.send(frame, frame, llrs))
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        self.counts += self.transceiver.judge(frame, decoded).into();
    }
}
