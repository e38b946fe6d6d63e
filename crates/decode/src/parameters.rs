//! The numbers of a decoder, as its kernel and its plain twin take them, and their ranges.

use ldpc_splice_base::Named;
use ldpc_splice_base::keys::Keyed;

use crate::kinds::{CLIP, Capabilities, Messages};
use crate::{Arithmetic, Error, Rule, Settings};

/// A fixed-point `scale` is a whole number of 256ths.
pub(crate) const SCALE_UNIT: f64 = 256.0;

/// The settings' numbers with the defaults filled in. In fixed point all but `step` and the scales
/// are whole numbers of steps; in floating point `step` is 1 and `saturation` infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameters {
    pub(crate) step: f64,
    /// The factor that turns the channel's LLR into steps, before it is rounded.
    pub(crate) per_step: f32,
    pub(crate) clip: f64,
    pub(crate) saturation: f64,
    pub(crate) channel_limit: f64,
    /// One for each iteration, and the last for the rest. The last differs from the one before.
    pub(crate) corrections: Vec<Correction>,
    pub(crate) self_corrected: bool,
    /// Whether, and how finely, a frame of few levels is put on a [grid](crate::levels).
    pub(crate) grid: Option<Precision>,
}

/// What a check of min-sum does to the least magnitude: max(scale x it - offset, 0).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Correction {
    pub(crate) scale: f64,
    pub(crate) offset: f64,
    /// That of the frame's [`Grid`](crate::levels::Grid), or 0 if it has none.
    pub(crate) rounder: f64,
}

impl Correction {
    fn new(scale: f64, offset: f64) -> Self {
        Self { scale, offset, rounder: 0.0 }
    }
}

/// How a floating-point format divides its mantissa between the grid and the growth of sums.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Precision {
    /// The bits below the leading one of the least magnitude that the grid keeps.
    pub(crate) kept_bits: i32,
    pub(crate) mantissa_bits: i32,
}

impl Precision {
    /// In f32, sums are exact up to 8192 times the least magnitude. In f64 that magnitude, which
    /// comes as an f32, is kept whole.
    fn of(arithmetic: Arithmetic) -> Option<Self> {
        match arithmetic {
            Arithmetic::F32 => Some(Self { kept_bits: 10, mantissa_bits: 23 }),
            Arithmetic::F64 => Some(Self { kept_bits: 23, mantissa_bits: 52 }),
            Arithmetic::I16 | Arithmetic::I8 => None,
        }
    }
}

/// The item of the iteration that follows `done` others, in a list whose last stands for the rest.
pub(crate) fn after<T: Copy>(done: usize, list: &[T]) -> T {
    list[done.min(list.len() - 1)]
}

fn refuse<T>(key: &'static str, cause: impl Into<String>) -> Result<T, Error> {
    Err(Error::Setting { key, cause: cause.into() })
}

fn within(key: &'static str, value: f64, low: f64, high: f64, why: &str) -> Result<f64, Error> {
    if (low..=high).contains(&value) {
        return Ok(value + 0.0);
    }
    refuse(key, format!("is {value}, but must be from {low} to {high}{why}"))
}

/// Refuses the first of these keys that is given.
fn forbid(keys: &[(&'static str, bool)], cause: &str) -> Result<(), Error> {
    keys.iter().find(|(_, given)| *given).map_or(Ok(()), |(key, _)| refuse(key, cause))
}

impl Settings {
    pub(crate) fn parameters(&self) -> Result<Parameters, Error> {
        self.check_ranges().or_else(|refusal| refuse(refusal.key, refusal.cause))?;
        let Capabilities { is_corrected, messages, .. } = self.rule.capabilities();
        let (scales, offsets) = (self.scales(), self.offsets());
        if !is_corrected {
            let owners = Rule::ALL.iter().filter(|rule| rule.capabilities().is_corrected);
            let owners: Vec<_> = owners.map(|rule| format!("{:?}", rule.name())).collect();
            let keys = [
                ("scale", !scales.is_empty()),
                ("offset", !offsets.is_empty()),
                ("self_corrected", self.self_corrected),
            ];
            forbid(&keys, &format!("belongs to rule = {}", owners.join(" or ")))?;
        }
        let both = [
            ("scale", self.scale.is_some() && !self.scale_by_iteration.is_empty()),
            ("offset", self.offset.is_some() && !self.offset_by_iteration.is_empty()),
        ];
        forbid(&both, "is given both as one number and as a list")?;
        let (has_fixed_point, in_f32, in_f64) = match messages {
            Messages::Votes => return self.votes(),
            Messages::Soft { has_fixed_point, largest_clip_in_f32, largest_clip_in_f64 } => {
                (has_fixed_point, largest_clip_in_f32, largest_clip_in_f64)
            }
        };
        match self.arithmetic {
            Arithmetic::F64 => self.floating(in_f64),
            Arithmetic::F32 => self.floating(in_f32),
            Arithmetic::I16 | Arithmetic::I8 if !has_fixed_point => {
                refuse("arithmetic", format!("must be \"f32\" or \"f64\" for {}", self.rule.name()))
            }
            Arithmetic::I16 => self.fixed(1.0 / 64.0, i16::MAX.into()),
            Arithmetic::I8 => self.fixed(0.25, i8::MAX.into()),
        }
    }

    fn quantiser_keys(&self) -> [(&'static str, bool); 3] {
        [
            ("step", self.step.is_some()),
            ("saturation", self.saturation.is_some()),
            ("channel_saturation", self.channel_saturation.is_some()),
        ]
    }

    /// The channel's vote is 1 however small its LLR, and a check's 2.
    fn votes(&self) -> Result<Parameters, Error> {
        let cause = format!("has no meaning for {}, whose messages are bits", self.rule.name());
        forbid(&[("clip", self.clip.is_some())], &cause)?;
        forbid(&self.quantiser_keys(), &cause)?;
        Ok(Parameters {
            step: 1.0,
            per_step: f32::MAX,
            clip: 1.0,
            saturation: f64::INFINITY,
            channel_limit: 1.0,
            corrections: vec![Correction::new(2.0, 0.0)],
            self_corrected: false,
            grid: None,
        })
    }

    fn floating(&self, (most, why): (f64, &str)) -> Result<Parameters, Error> {
        forbid(&self.quantiser_keys(), "belongs to arithmetic = \"i8\" or \"i16\"")?;
        let clip = within("clip", self.clip.unwrap_or(CLIP), 0.1, most, why)?;
        Ok(Parameters {
            step: 1.0,
            per_step: 1.0,
            clip,
            saturation: f64::INFINITY,
            channel_limit: 1.5 * clip.max(CLIP),
            corrections: self.corrections(clip, Ok)?,
            self_corrected: self.self_corrected,
            grid: Precision::of(self.arithmetic).filter(|_| self.rule.capabilities().is_corrected),
        })
    }

    fn fixed(&self, step: f64, most: f64) -> Result<Parameters, Error> {
        let step = self.step.unwrap_or(step);
        let saturation = self.saturation.map_or(most, f64::from);
        within("saturation", saturation, 2.0, most, ", the most that the arithmetic holds")?;
        let channel_limit = self.channel_saturation.map_or(saturation, f64::from);
        within("channel_saturation", channel_limit, 1.0, saturation, ", the saturation")?;
        let clip = match self.clip {
            Some(clip) => within("clip", clip, step, saturation * step, " (saturation x step)")?,
            None => CLIP.min((saturation / 2.0).floor() * step),
        };
        let round = |Correction { scale, offset, .. }| {
            let steps = (offset / step).round();
            if offset > 0.0 && steps == 0.0 {
                return refuse("offset", format!("is {offset}, which rounds to 0 steps of {step}"));
            }
            Ok(Correction::new((scale * SCALE_UNIT).round() / SCALE_UNIT, steps))
        };
        Ok(Parameters {
            step,
            per_step: (1.0 / step) as f32,
            clip: (clip / step).round(),
            saturation,
            channel_limit,
            corrections: self.corrections(clip, round)?,
            self_corrected: self.self_corrected,
            grid: None,
        })
    }

    /// The shortest list that gives each iteration its scale and offset.
    fn corrections(
        &self,
        clip: f64,
        round: impl Fn(Correction) -> Result<Correction, Error>,
    ) -> Result<Vec<Correction>, Error> {
        let [scales, offsets] = [(self.scales(), &[1.0]), (self.offsets(), &[0.0])]
            .map(|(given, default)| if given.is_empty() { default } else { given });
        let mut corrections = Vec::new();
        for done in 0..scales.len().max(offsets.len()) {
            let offset = within("offset", after(done, offsets), 0.0, clip, ", the clip")?;
            corrections.push(round(Correction::new(after(done, scales), offset))?);
        }
        corrections.truncate(self.iterations.max(1) as usize);
        while matches!(corrections[..], [.., before, last] if before == last) {
            corrections.pop();
        }
        Ok(corrections)
    }
}
