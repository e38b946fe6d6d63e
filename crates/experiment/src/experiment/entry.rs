//! One code of an experiment, once it is built.

use std::sync::Arc;

use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::Code;
use ldpc_splice_report::Style;
use ldpc_splice_simulate::traits::{Channel, Decoder};
use ldpc_splice_simulate::{Custom, Link, Measurement, Point};

use super::points::Points;

/// One code of an experiment, with its channel and its decoder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name in results and pictures.
    pub name: String,
    /// H, and the bits that are sent.
    pub code: Code,
    /// The experiment's decoder, with the code's own keys put over it.
    pub decoder: Settings,
    /// What is sent and counted: `[channel]`, with the code's own keys put over it.
    pub channel: Measurement,
    /// The model and the modulation, from the same keys.
    pub link: Link,
    /// The code's own points, or else those of `[channel]`.
    pub points: Option<Points>,
    /// The colour, marker and line of its curves, where the experiment fixes them.
    pub style: Option<Style>,
    /// The caller's own channel and decoder, which [`Self::set_channel`] and [`Self::set_decoder`] give.
    pub(crate) custom: Custom,
    /// What the code's family worked out from its keys, such as the base graph, for `inspect`.
    pub chosen: Vec<(String, usize)>,
}

impl Entry {
    /// A code of the caller's own making, with the default decoder and channel, and no points.
    pub fn new(name: &str, code: Code) -> Self {
        let (decoder, channel, link) = Default::default();
        Self {
            name: name.to_owned(),
            code,
            decoder,
            channel,
            link,
            points: None,
            style: None,
            custom: Custom::default(),
            chosen: Vec::new(),
        }
    }

    /// Sends the code over a channel of the caller's own, in place of its `link`.
    pub fn set_channel(&mut self, channel: impl Channel + 'static) {
        self.link = Link::of_custom(&channel.name(), channel.takes_probabilities());
        self.custom.channel = Some(Arc::new(channel));
    }

    /// Decodes the code with a decoder of the caller's own, in place of its `decoder`.
    pub fn set_decoder(&mut self, decoder: impl Decoder + 'static) {
        self.custom.decoder = Some(Arc::new(decoder));
    }

    /// The points at which to simulate the code, from the worst channel to the best.
    pub fn points(&self) -> &[Point] {
        self.points.as_ref().map_or(&[], |points| &points.list)
    }

    /// Refuses any other link, for something whose results hold on this one alone.
    pub(crate) fn require_bpsk_over_awgn(&self, what: &str) -> Result<(), String> {
        let Self { name, link, .. } = self;
        let refusal = || format!("{what} only BPSK over AWGN, but the code `{name}` is on {link}");
        link.is_bpsk_over_awgn().then_some(()).ok_or_else(refusal)
    }
}
