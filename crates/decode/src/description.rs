//! A decoder in words: its name in a result, and its text in a task's hash.

use std::fmt;

use ldpc_splice_base::Named;
use ldpc_splice_base::keys::Keyed;

use crate::kinds::{Arithmetic, CLIP, Messages};
use crate::parameters::Parameters;
use crate::{Error, Settings};

/// The keys that every name starts with.
const LEADING: [&str; 4] = ["schedule", "rule", "arithmetic", "iterations"];
/// The other keys that [`Parameters`] brings into a hash, in their order in a name. A new key does
/// not go here: it follows them in both by itself, wherever it differs from its default.
const RESOLVED: [&str; 8] = [
    "scale",
    "offset",
    "self_corrected",
    "clip",
    "step",
    "saturation",
    "channel_saturation",
    "early_stop",
];

/// ` key=value` for each key beyond those lists that differs from its default. They are sorted, so
/// that the order of their declarations cannot change a hash.
fn further_keys(settings: &impl Keyed) -> String {
    let mut changes = settings.changes();
    changes.retain(|(key, _)| !LEADING.contains(key) && !RESOLVED.contains(key));
    changes.sort();
    changes.iter().map(|(key, value)| format!(" {key}={value}")).collect()
}

/// The numbers with commas between them.
fn list(numbers: impl IntoIterator<Item = f64>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(",")
}

impl Settings {
    /// Tests every field against its range and against the others.
    pub fn validate(&self) -> Result<(), Error> {
        self.parameters().map(drop)
    }

    /// A text that two settings share exactly when they describe the same decoder.
    pub fn fingerprint(&self) -> Result<String, Error> {
        let Parameters {
            step, clip, saturation, channel_limit, corrections, self_corrected, ..
        } = self.parameters()?;
        let scale = list(corrections.iter().map(|correction| correction.scale));
        let offset = list(corrections.iter().map(|correction| correction.offset));
        let (names, iterations, stop) = (self.names(), self.iterations, self.early_stop);
        let more = if self_corrected { " self-corrected" } else { "" };
        Ok(format!(
            "{names} {iterations} {stop} {step} {clip} {scale} {offset} {saturation} \
             {channel_limit}{more}{}",
            further_keys(self)
        ))
    }

    /// Whether the clip is the usual one, and is also this decoder's default on every code. A low saturation
    /// lowers the default, and in `i8` that is the rule.
    fn clip_goes_without_saying(&self) -> bool {
        self.clip == Some(CLIP)
            && self.arithmetic != Arithmetic::I8
            && self.parameters().is_ok_and(|of| 3.0 * of.clip <= of.saturation)
            && self.parameters() == Self { clip: None, ..self.clone() }.parameters()
    }

    /// Votes are the same in every arithmetic, so there only the plain reference is named.
    fn names(&self) -> String {
        let names = format!("{} {}", self.schedule.name(), self.rule.name());
        let votes = self.rule.capabilities().messages == Messages::Votes;
        if votes && self.arithmetic != Arithmetic::F64 {
            return names;
        }
        format!("{names} {}", self.arithmetic.name())
    }
}

/// The decoder's name in a result, such as `layered min-sum i8 iterations=50 scale=0.75`.
/// Two different decoders never have the same name.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} iterations={}", self.names(), self.iterations)?;
        let mut changes = self.changes();
        changes.retain(|&(key, _)| key != "clip" || !self.clip_goes_without_saying());
        for name in RESOLVED {
            if let Some((key, value)) = changes.iter().find(|&&(key, _)| key == name) {
                write!(f, " {key}={value}")?;
            }
        }
        f.write_str(&further_keys(self))
    }
}

#[cfg(test)]
mod tests;
