//! What is simulated, and the hash that names it.

use std::sync::Arc;

use ldpc_splice_base::Named;
use ldpc_splice_decode::traits::Decoder;
use ldpc_splice_decode::{Plan, Rule, Settings, SimdPath};
use ldpc_splice_matrix::Code;
use sha2::{Digest, Sha256};

use crate::channel::Channel;
use crate::path::BuiltIn;
use crate::shard::BLOCK;
use crate::{Codewords, Error, ErrorsOn, Link, Measurement, Model, NUMERICS};

/// In version 1, fixed point cut a shortened bit down to `channel_saturation`.
const NUMERICS_SHORTENED_IN_FIXED_POINT: u32 = 2;

/// A channel and a decoder of the caller's own, each of which takes the built-in one's place.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Custom {
    pub channel: Option<Arc<dyn Channel>>,
    pub decoder: Option<Arc<dyn Decoder>>,
}

/// A code, a channel and a decoder, prepared once for all seeds and points.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(crate) code: Code,
    pub(crate) measurement: Measurement,
    pub(crate) link: Link,
    pub(crate) channel: Arc<dyn Channel>,
    pub(crate) decoder: Arc<dyn Decoder>,
    /// The decoder again, unless it is the caller's own.
    plan: Option<Arc<Plan>>,
    pub(crate) path: SimdPath,
    rate: f64,
    /// A mask of the bits on which errors are counted.
    counted: Vec<u64>,
    hash: Sha256,
    /// The hash of these settings in a release whose defaults made another decoder of them.
    former_hash: Option<Sha256>,
    numerics: u32,
    warnings: Vec<String>,
}

impl Simulation {
    /// Plans the fastest decoder on [`SimdPath::selected`], for BPSK over AWGN.
    pub fn new(code: &Code, measurement: &Measurement, decoder: &Settings) -> Result<Self, Error> {
        Self::over(&Link::default(), code, measurement, decoder)
    }

    /// Like [`Self::new`], for any built-in channel and modulation.
    pub fn over(
        link: &Link,
        code: &Code,
        measurement: &Measurement,
        decoder: &Settings,
    ) -> Result<Self, Error> {
        Self::with(&Custom::default(), link, code, measurement, decoder)
    }

    /// Like [`Self::over`], where a custom channel replaces the link, and a custom decoder the
    /// settings.
    pub fn with(
        custom: &Custom,
        link: &Link,
        code: &Code,
        measurement: &Measurement,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let path = SimdPath::selected()?;
        let (link, channel) = channel_of(custom, link, code, path)?;
        let (plan, decoder, fingerprint): (_, Arc<dyn Decoder>, _) = match &custom.decoder {
            Some(own) => (None, own.clone(), format!("custom {}", own.name())),
            None => {
                let plan = Arc::new(Plan::for_code(code, settings)?);
                (Some(plan.clone()), plan, settings.fingerprint()?)
            }
        };
        let mut measurement = *measurement;
        if !channel.is_symmetric() || !decoder.is_symmetric() {
            measurement.codewords = Codewords::Random;
        }
        let (mut numerics, mut warnings) = (NUMERICS, Vec::new());
        if let Some(plan) = &plan {
            numerics = numerics_of(plan, code, &link, settings);
            warnings.extend_from_slice(plan.warnings());
            warnings.extend(rounded_ties(code, &measurement, &link, settings));
        }
        let hash_of =
            |decoder: &str| hash(code, &measurement, decoder).chain_update(link.fingerprint(code));
        let (hash, former_hash) = match plan.as_ref().filter(|plan| plan.has_lower_clip()) {
            Some(plan) => (
                hash_of(&format!("{fingerprint} clip {}", plan.clip())),
                Some(hash_of(&fingerprint)),
            ),
            None => (hash_of(&fingerprint), None),
        };
        Ok(Self {
            code: code.clone(),
            hash,
            former_hash,
            rate: measurement.code_rate(code)?,
            counted: counted_mask(code, measurement.errors_on),
            measurement,
            link,
            channel,
            decoder,
            plan,
            path,
            numerics,
            warnings,
        })
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// What is sent and counted.
    pub fn measurement(&self) -> &Measurement {
        &self.measurement
    }

    /// The decoder.
    pub fn decoder(&self) -> &dyn Decoder {
        &*self.decoder
    }

    /// The decoder, unless it is the caller's own.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_deref()
    }

    /// The instruction set.
    pub fn simd_path(&self) -> SimdPath {
        self.path
    }

    /// A mask of the bits on which errors are counted, packed.
    pub fn counted_mask(&self) -> &[u64] {
        &self.counted
    }

    /// How many of these wrong bits, packed, are counted as errors.
    pub fn bit_errors(&self, wrong: &[u64]) -> u32 {
        wrong.iter().zip(&self.counted).map(|(word, mask)| (word & mask).count_ones()).sum()
    }

    /// The first 128 bits of a SHA-256 of all that affects the counts but the numerics version, and
    /// then of these bytes. A task's hash adds its seed and its point.
    pub fn hash_with(&self, bytes: &[u8]) -> u128 {
        finish(&self.hash, bytes)
    }

    pub(crate) fn former_hash_with(&self, bytes: &[u8]) -> Option<u128> {
        self.former_hash.as_ref().map(|hash| finish(hash, bytes))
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
        match self.measurement.errors_on {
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
        Ok(self.decoder.threads_that_fit(wanted)?)
    }
}

/// The link as results name it, and the channel that it stands for.
fn channel_of(
    custom: &Custom,
    link: &Link,
    code: &Code,
    path: SimdPath,
) -> Result<(Link, Arc<dyn Channel>), Error> {
    let Some(own) = &custom.channel else {
        link.validate()?;
        if let Some(name) = &link.custom {
            return Err(Error::Custom(format!(
                "the custom channel `{name}` is named, but not given"
            )));
        }
        let link = link.for_code(code);
        let channel = Arc::new(BuiltIn::new(code, &link, path));
        return Ok((link, channel));
    };
    if !BLOCK.is_multiple_of(own.batch_size() as u64) {
        let (name, size) = (own.name(), own.batch_size());
        let cause =
            format!("the channel `{name}` has batches of {size}, which must divide {BLOCK}");
        return Err(Error::Custom(cause));
    }
    Ok((Link::of_custom(&own.name(), own.takes_probabilities()), own.clone()))
}

fn numerics_of(plan: &Plan, code: &Code, link: &Link, settings: &Settings) -> u32 {
    let of_decoder = match link.has_two_levels() {
        true => plan.numerics_on_few_levels(code.copies().iter().copied().max().unwrap_or(0)),
        false => plan.numerics(),
    };
    match settings.arithmetic.is_fixed_point() && !code.shortened().is_empty() {
        true => of_decoder.max(NUMERICS_SHORTENED_IN_FIXED_POINT),
        false => of_decoder,
    }
}

fn counted_mask(code: &Code, errors_on: ErrorsOn) -> Vec<u64> {
    let mut mask = vec![0; code.n().div_ceil(64)];
    let count = |bit: usize| mask[bit / 64] |= 1 << (bit % 64);
    match errors_on {
        ErrorsOn::Codeword => (0..code.n()).for_each(count),
        ErrorsOn::Information => code.encoder().information_set().iter().copied().for_each(count),
    }
    mask
}

/// A check of weight 2 passes the BSC's LLR on unchanged, so that it can cancel a bit's own. Sum-product
/// breaks that tie by its rounding, always to the same side, which only random words average out.
fn rounded_ties(
    code: &Code,
    measurement: &Measurement,
    link: &Link,
    decoder: &Settings,
) -> Option<String> {
    let matrix = code.matrix();
    let is_kept = |column: &usize| code.shortened().binary_search(column).is_err();
    let has_ties = link.model == Model::Bsc
        && measurement.codewords == Codewords::Zero
        && decoder.rule == Rule::SumProduct
        && (0..matrix.m()).any(|check| matrix.row(check).filter(is_kept).count() == 2);
    let warning = "checks of weight 2 give exact ties on the BSC, which sum-product breaks by its \
        rounding, so the all-zero word may not stand for the others; set `codewords = \"random\"`";
    has_ties.then(|| warning.to_owned())
}

/// Stored counts are found by this hash, so what goes into it can never change.
fn hash(code: &Code, measurement: &Measurement, decoder: &str) -> Sha256 {
    let mut hash = Sha256::new();
    let mut list = |numbers: &[usize]| hash_list(&mut hash, "", numbers);
    // One H has one such form, however it was written.
    let matrix = code.matrix().with_largest_lift();
    list(&[matrix.block_rows(), matrix.block_columns(), matrix.lift(), matrix.circulants().len()]);
    matrix.circulants().iter().for_each(|c| list(&[c.row, c.column, c.shift]));
    list(code.punctured());
    list(code.shortened());
    let Measurement { rate, codewords, errors_on, noise } = *measurement;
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

fn finish(hash: &Sha256, bytes: &[u8]) -> u128 {
    let digest = hash.clone().chain_update(bytes).finalize();
    digest[..16].iter().fold(0, |hash, &byte| hash << 8 | u128::from(byte))
}

fn hash_list(hash: &mut Sha256, name: &str, numbers: &[usize]) {
    hash.update(name);
    let numbers = std::iter::once(numbers.len()).chain(numbers.iter().copied());
    numbers.for_each(|number| hash.update((number as u64).to_le_bytes()));
}
