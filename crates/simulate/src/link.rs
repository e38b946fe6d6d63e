//! What lies between the bits that a code sends and the decoder.

use ldpc_splice_base::keys::{Binding, Refusal, Type, Value};
use ldpc_splice_base::{Named, keys, named};
use ldpc_splice_matrix::Code;

use crate::{Axis, Error, Modulation, Point, Scheme};

/// What the channel does to a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// `"awgn"`: it adds white Gaussian noise.
    #[default]
    Awgn,
    /// `"rayleigh"`: it first gives each symbol a new gain of unit power, which the receiver knows.
    Rayleigh,
    /// `"bsc"`: it flips each bit with probability p.
    Bsc,
    /// `"bec"`: it erases each bit with probability p.
    Bec,
}

/// How what is received becomes LLRs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demapper {
    /// `"exact"`: from the likelihoods of all points.
    #[default]
    Exact,
    /// `"max-log"`: from the nearest point with a 0 in that bit, and the nearest with a 1.
    MaxLog,
    /// `"guess"`, on the BEC alone: an erased bit gets a faint LLR of a random sign, and not 0.
    Guess,
}

/// Which of the bits sent becomes bit i of symbol j, for S symbols of Qm bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interleaver {
    /// `"none"`: bit j Qm + i.
    None,
    /// `"block"`: bit i S + j.
    Block,
    /// `"random"`: by one pseudorandom permutation, which depends on the number of bits alone.
    Random,
    /// `"block-reversed"`: bit (Qm - 1 - i) S + j, as in DVB-S2's 8PSK at rate 3/5.
    BlockReversed,
}

named!(Model { Awgn = "awgn", Rayleigh = "rayleigh", Bsc = "bsc", Bec = "bec" });
named!(Demapper { Exact = "exact", MaxLog = "max-log", Guess = "guess" });
named!(Interleaver {
    None = "none",
    Block = "block",
    Random = "random",
    BlockReversed = "block-reversed",
});

impl Model {
    /// Whether it carries symbols, at a point in dB, and not bits, at a probability.
    pub fn is_modulated(self) -> bool {
        match self {
            Self::Awgn | Self::Rayleigh => true,
            Self::Bsc | Self::Bec => false,
        }
    }

    /// The name in prose and pictures.
    pub fn title(self) -> &'static str {
        match self {
            Self::Awgn => "AWGN",
            Self::Rayleigh => "Rayleigh",
            Self::Bsc => "BSC",
            Self::Bec => "BEC",
        }
    }

    /// Refuses a point that this channel does not have.
    pub fn admit(self, point: Point) -> Result<(), Error> {
        let name = self.name();
        let cause = match (self.is_modulated(), point.axis()) {
            (true, Axis::P) => format!(
                "`p` belongs to the channels \"bsc\" and \"bec\", but this one is \"{name}\""
            ),
            (false, Axis::EbN0 | Axis::EsN0) => {
                format!("the channel \"{name}\" takes its points as `p`, not as {}", point.axis())
            }
            (false, Axis::P) if self == Self::Bsc && point.value() > 0.5 => {
                format!("p is {}, but on the BSC it must be at most 0.5", point.value())
            }
            (true, Axis::EbN0 | Axis::EsN0) | (false, Axis::P) => return Ok(()),
        };
        Err(Error::Link { key: point.axis().key(), cause })
    }
}

keys! {
    /// The channel's model, and how bits are put on it; by default BPSK over AWGN. Its keys share an
    /// experiment's `[channel]` table with those of [`Measurement`](crate::Measurement).
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Link in "channel" {
        /// What the channel does.
        model: Model = Model::Awgn, keyword("channel"), usual(), set_by(Self::put_model);
        /// The constellation. The BSC and the BEC have none, and take only the default.
        modulation: Modulation = Modulation::default(), usual(), set_by(Self::put_modulation);
        /// How symbols become LLRs; `guess` is for the BEC.
        demapper: Demapper = Demapper::Exact;
        /// Which bits share a symbol; by default as in the code's standard, or in their order.
        interleaver: Option<Interleaver> = None;
        /// The name of a [channel](crate::traits::Channel) of the caller's own. Of the other fields,
        /// `model` then tells only whether its points are decibels, and the rest nothing.
        custom: Option<String> = None, no_key();
    }
    keys {
        Binding::<Self>::new::<f64>(
            "channel",
            "ring_ratio",
            "For 16apsk, the outer radius over the inner one.",
            |this| this.modulation.ring_ratio().to_value(),
            Self::put_modulation,
        );
    }
}

impl Link {
    /// A new model drops the keys that went only with the old one.
    fn put_model(&mut self, table: &Value) -> Result<(), Refusal> {
        let old = self.model;
        table.read_into("model", &mut self.model)?;
        if !self.model.is_modulated() {
            self.modulation = Modulation::default();
        }
        if self.model != old && self.demapper == Demapper::Guess {
            self.demapper = Demapper::default();
        }
        Ok(())
    }

    /// A scheme keeps its ring ratio unless a new one is given.
    fn put_modulation(&mut self, table: &Value) -> Result<(), Refusal> {
        let (kept, ratio) = (self.modulation.scheme(), table.read("ring_ratio")?);
        if table.get("modulation").is_some_and(Value::is_table) {
            // This refuses a ratio, which the caller's own points cannot have.
            Modulation::new(Scheme::default(), ratio)?;
            return table.read_into("modulation", &mut self.modulation);
        }
        let scheme = table.read("modulation")?.or(kept);
        if ratio.is_some() || scheme != kept {
            // A ratio that is missing is the fault of the scheme that needs it.
            let key = if ratio.is_some() { "ring_ratio" } else { "modulation" };
            let modulation = Modulation::new(scheme.unwrap_or_default(), ratio);
            self.modulation = modulation.map_err(|error| Refusal::sentence(key, error))?;
        }
        Ok(())
    }

    /// What stands in results for a channel of the caller's own.
    pub fn of_custom(name: &str, takes_probabilities: bool) -> Self {
        // The BEC admits every probability.
        let model = if takes_probabilities { Model::Bec } else { Model::Awgn };
        Self { model, custom: Some(name.to_owned()), ..Self::default() }
    }

    /// Whether this is BPSK over AWGN, on which neither demapper nor interleaver has any effect.
    pub fn is_bpsk_over_awgn(&self) -> bool {
        self.custom.is_none()
            && self.model == Model::Awgn
            && self.modulation.scheme() == Some(Scheme::Bpsk)
    }

    /// Whether a bit that is neither erased nor certain gets one of two opposite LLRs.
    pub(crate) fn has_two_levels(&self) -> bool {
        match self.model {
            Model::Awgn | Model::Rayleigh => false,
            Model::Bsc => true,
            Model::Bec => self.demapper == Demapper::Guess,
        }
    }

    /// Refuses a modulation on a channel that carries bits, and guesses where nothing is erased.
    pub fn validate(&self) -> Result<(), Error> {
        if self.demapper == Demapper::Guess && self.model != Model::Bec {
            let cause = "the demapper \"guess\" belongs to the channel \"bec\"".to_owned();
            return Err(Error::Link { key: "demapper", cause });
        }
        if self.model.is_modulated() || self.modulation == Modulation::default() {
            return Ok(());
        }
        let cause =
            format!("the channel \"{}\" carries bits, and has no modulation", self.model.name());
        Err(Error::Link { key: "modulation", cause })
    }

    /// The link as this code is sent over it: with the code's own interleaver if none was chosen, and
    /// with the default for each choice that has no effect. Equal links give equal counts.
    #[must_use]
    pub fn for_code(&self, code: &Code) -> Self {
        let bits = self.modulation.bits();
        let own = match code.interleaver().filter(|standard| standard.applies_to(bits)) {
            Some(standard) if standard.is_reversed(bits) => Interleaver::BlockReversed,
            Some(_) => Interleaver::Block,
            None => Interleaver::None,
        };
        let has_sums = self.modulation.parts().iter().any(|part| part.bits.len() > 1);
        Self {
            demapper: match self.demapper {
                Demapper::MaxLog if !has_sums => Demapper::Exact,
                Demapper::Exact | Demapper::MaxLog | Demapper::Guess => self.demapper,
            },
            interleaver: (bits > 1).then(|| self.interleaver.unwrap_or(own)),
            ..self.clone()
        }
    }

    /// What a link that [`Self::for_code`] gave adds to the hash of its tasks. Stored counts are
    /// found by it, so it can never change.
    pub(crate) fn fingerprint(&self, code: &Code) -> Vec<u8> {
        if self.is_bpsk_over_awgn() {
            return Vec::new();
        }
        let Self { model, modulation, demapper, interleaver, custom } = self;
        let interleaver = interleaver.map_or("", Named::name);
        let (model, demapper, bits) = (model.name(), demapper.name(), modulation.bits());
        let mut bytes = format!("link {model} {demapper} {interleaver} {bits};").into_bytes();
        bytes.extend(custom.iter().flat_map(|name| format!("custom {name};").into_bytes()));
        // The points as the simulation holds them, so that a last digit of a sine does not count.
        let points = modulation.points();
        bytes.extend(points.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend(code.order().iter().flat_map(|column| column.to_le_bytes()));
        bytes
    }
}

/// Such as `16QAM over AWGN`, or `the BSC`.
impl std::fmt::Display for Link {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(name) = &self.custom {
            return write!(f, "the channel `{name}`");
        }
        match self.model {
            Model::Awgn => write!(f, "{} over AWGN", self.modulation),
            Model::Rayleigh => write!(f, "{} over Rayleigh fading", self.modulation),
            Model::Bsc | Model::Bec => write!(f, "the {}", self.model.title()),
        }
    }
}
