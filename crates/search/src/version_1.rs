//! Finds steps under the keys of version 1 of the journal.
//!
//! Such a key hashed the `Debug` text that the types had in that release, which is written out here.
//! The records stay in the file when it becomes one of version 2, since a hash cannot be converted.

use ldpc_splice_base::Named;
use ldpc_splice_decode::Settings;
use ldpc_splice_simulate::{EbN0, Measurement};
use sha2::{Digest, Sha256};

use crate::journal::{METHOD, Step, key_of};
use crate::{Design, Search, Vary};

/// The word of each variant that the release had, and the variant's name then.
const VARIANTS: [(&str, &str); 18] = [
    ("sum-product", "SumProduct"),
    ("min-sum", "MinSum"),
    ("gallager-b", "GallagerB"),
    ("flooding", "Flooding"),
    ("layered", "Layered"),
    ("layered-circulant", "LayeredCirculant"),
    ("f64", "F64"),
    ("f32", "F32"),
    ("i16", "I16"),
    ("i8", "I8"),
    ("true", "True"),
    ("design", "Design"),
    ("zero", "Zero"),
    ("random", "Random"),
    ("information", "Information"),
    ("codeword", "Codeword"),
    ("box-muller", "BoxMuller"),
    ("ziggurat", "Ziggurat"),
];

/// The hash of one search's settings.
pub(crate) struct Keys(Sha256);

impl Keys {
    /// There are none for a search with a setting that the release did not have.
    pub(crate) fn of(search: &Search) -> Option<Self> {
        #[rustfmt::skip]
        let Search {
            start, ebn0, vary: Vary { labels, latin, shifts, zeros, edges }, min_k, max_k, min_girth,
            min_distance, max_column_weight, max_weight_2, seed, channel, decoder, order, floor,
            candidates: _, entrants: _, frames: _, moves: _, steps: _, stop: _, rival: _,
        } = search;
        let floor = floor.map_or("None".into(), |floor| {
            let (ebn0, fer, effort) = (point(floor.ebn0), floor.fer, floor.effort.factor());
            format!(
                "Some(FloorDemand {{ ebn0: {ebn0}, fer: {fer:?}, effort: Effort({effort:?}) }})"
            )
        });
        let (start, ebn0) = (design_text(start), point(*ebn0));
        let (channel, decoder) = (channel_text(channel)?, decoder_text(decoder)?);
        Some(Self(Sha256::new_with_prefix(format!(
            "{METHOD} {} Search {{ start: {start}, ebn0: {ebn0}, vary: Vary {{ labels: {labels}, \
             latin: {latin}, shifts: {shifts}, zeros: {zeros}, edges: {edges} }}, min_k: {min_k}, \
             min_girth: {min_girth}, min_distance: {min_distance}, \
             max_column_weight: {max_column_weight}, max_weight_2: {max_weight_2}, seed: {seed}, \
             candidates: 0, entrants: 0, frames: 0, channel: {channel}, decoder: {decoder}, \
             stop: Stop {{ frame_errors: 100, max_frames: 10000000, max_seconds: None, \
             min_ber: None, min_fer: None }}, max_k: {max_k}, order: {order}, steps: 0, \
             floor: {floor}, moves: 0, rival: None }}",
            ldpc_splice_deep::METHOD
        ))))
    }

    /// A step's result in today's form, if `stored` has it under its old key.
    pub(crate) fn find(
        &self,
        step: &Step,
        stored: impl Fn(u128) -> Option<String>,
    ) -> Option<String> {
        let inputs = match step {
            Step::Zeros { run } => format!("\"zeros\", {run}"),
            Step::Protograph { run, steps } => format!("\"protograph\", {run}, {steps}"),
            Step::Candidate { index, origin } => {
                format!("\"draft\", {index}, {}", design_text(origin))
            }
            Step::Codewords { design, budget } => {
                format!("\"codewords\", {}, {budget:?}", design_text(design))
            }
            Step::FloorProxy { design, known, worst, numerics } => {
                let (design, worst) = (design_text(design), worst.to_bits());
                format!("\"look\", {design}, {known:?}, {worst}, {numerics}")
            }
            Step::Counts { design, ebn0, frames, numerics } => {
                let (design, ebn0) = (design_text(design), point(*ebn0));
                format!("\"race\", {design}, {ebn0}, {}..{}, {numerics}", frames.start, frames.end)
            }
        };
        let result = stored(key_of(&self.0, &format!("({inputs})")))?;
        if !matches!(step, Step::Counts { .. }) {
            return Some(result);
        }
        // The counters were in two lists, and had null in place of 0 for no wrong codeword.
        Some(format!("[{}]", result.replace(['[', ']'], "").replace("null", "0")))
    }
}

fn variant(value: impl Named) -> Option<&'static str> {
    VARIANTS.iter().find(|(word, _)| *word == value.name()).map(|&(_, name)| name)
}

/// An Eb/N0 was held in millionths of a dB.
fn point(ebn0: EbN0) -> String {
    format!("EbN0({})", (ebn0.db() * 1e6).round() as i64)
}

fn design_text(Design { lift, shifts, labels, square, rate_matching }: &Design) -> String {
    format!(
        "Design {{ lift: {lift}, shifts: {shifts:?}, labels: {labels:?}, square: {square:?}, \
         sending: Sending({:?}) }}",
        rate_matching.0
    )
}

/// Returns from the function unless all but these fields of a value have their defaults.
macro_rules! only_fields {
    ($value:ident: $type:ident { $($field:ident),+ }) => {
        let mut released = $type::default();
        $(released.$field.clone_from(&$value.$field);)+
        (released == *$value).then_some(())?;
    };
}

fn channel_text(channel: &Measurement) -> Option<String> {
    only_fields!(channel: Measurement { rate, codewords, errors_on, noise });
    Some(format!(
        "Channel {{ rate: {}, codewords: {}, errors_on: {}, noise: {} }}",
        variant(channel.rate)?,
        variant(channel.codewords)?,
        variant(channel.errors_on)?,
        variant(channel.noise)?,
    ))
}

fn decoder_text(decoder: &Settings) -> Option<String> {
    only_fields!(decoder: Settings {
        rule, schedule, arithmetic, iterations, early_stop, clip, scale, offset, step, saturation,
        channel_saturation, scale_by_iteration, offset_by_iteration, self_corrected
    });
    let Settings { iterations, early_stop, clip, scale, offset, step, saturation, .. } = decoder;
    Some(format!(
        "Settings {{ rule: {}, schedule: {}, arithmetic: {}, iterations: {iterations}, \
         early_stop: {early_stop}, clip: {clip:?}, scale: {scale:?}, offset: {offset:?}, \
         step: {step:?}, saturation: {saturation:?}, channel_saturation: {:?}, \
         scale_by_iteration: {:?}, offset_by_iteration: {:?}, self_corrected: {} }}",
        variant(decoder.rule)?,
        variant(decoder.schedule)?,
        variant(decoder.arithmetic)?,
        decoder.channel_saturation,
        decoder.scale_by_iteration,
        decoder.offset_by_iteration,
        decoder.self_corrected,
    ))
}
