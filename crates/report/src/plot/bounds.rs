//! What holds for any code on a channel: the Shannon limit, and the error rate without a code.

use ldpc_splice_analyze::{Fading, ModulatedChannel, bec_limit, bsc_limit, shannon_limit};
use ldpc_splice_simulate::{Axis, Link, Model};
use libm::{erfc, exp10, log10};

use super::Figure;
use crate::results::{Curve, link_names};

/// The bounds that a figure asks for, each found once.
pub(super) struct Bounds {
    pub(super) shannon: Vec<ShannonLimit>,
    pub(super) uncoded: Vec<Uncoded>,
    /// The name of the channel, if all the curves that tell theirs have one.
    pub(super) common: Option<String>,
}

/// The worst channel over which a code of some rate can work.
pub(super) struct ShannonLimit {
    pub(super) x: f64,
    /// The true rate, k / sent.
    pub(super) rate: f64,
    /// What sets its channel apart from the figure's others, if anything does.
    pub(super) name: String,
}

/// The bit error rate of one channel without a code.
pub(super) struct Uncoded {
    pub(super) name: String,
    /// At a place on the x axis.
    pub(super) ber: Box<dyn Fn(f64) -> f64>,
}

fn is_same_channel(a: &Link, b: &Link) -> bool {
    a.model == b.model && a.modulation == b.modulation
}

fn modulated(link: &Link, fading: Fading) -> ModulatedChannel {
    ModulatedChannel::new(link.modulation.factors(), fading)
}

impl Bounds {
    pub(super) fn new(figure: &Figure) -> Self {
        let (axis, default) = (figure.abscissa().0, Link::default());
        let mut channels: Vec<(&Link, String)> = Vec::new();
        let mut limits: Vec<(&Curve, ShannonLimit)> = Vec::new();
        for (curve, name) in figure.curves.iter().zip(link_names(&figure.curves)) {
            let Some(link) = curve.link().filter(|link| link.custom.is_none()) else { continue };
            let is_known = |(other, _): &(&Curve, _)| {
                (other.setup.sizes, other.rate) == (curve.setup.sizes, curve.rate)
                    && other.link().is_some_and(|other| is_same_channel(other, link))
            };
            if figure.shannon && !limits.iter().any(is_known) {
                limits.extend(ShannonLimit::new(curve, link, &name).map(|limit| (curve, limit)));
            }
            if !channels.iter().any(|(other, _)| is_same_channel(other, link)) {
                channels.push((link, name));
            }
        }
        if figure.curves.is_empty() {
            channels.push((&default, String::new()));
        }
        let common = match &channels[..] {
            [(link, _)] if link.model.is_modulated() => Some(link.modulation.to_string()),
            [(link, _)] => Some(link.model.title().to_owned()),
            _ => None,
        };
        let uncoded = channels.into_iter().filter(|_| figure.uncoded);
        Self {
            shannon: limits.into_iter().map(|(_, limit)| limit).collect(),
            uncoded: uncoded.map(|(link, name)| Uncoded::new(link, axis, name)).collect(),
            common,
        }
    }
}

impl ShannonLimit {
    /// The limit of the code's true rate. As an Eb/N0, it is on the scale of the rate that set the noise.
    fn new(curve: &Curve, link: &Link, name: &str) -> Option<Self> {
        let rate = curve.setup.sizes.map(|sizes| sizes.k as f64 / sizes.sent as f64)?;
        let limit = match link.model {
            Model::Awgn if link.is_bpsk_over_awgn() => shannon_limit(rate),
            Model::Awgn => modulated(link, Fading::None).shannon_limit(rate),
            Model::Rayleigh => modulated(link, Fading::Rayleigh).shannon_limit(rate),
            Model::Bsc => bsc_limit(rate),
            Model::Bec => bec_limit(rate),
        }?;
        let x = match curve.setup.abscissa.0 {
            Axis::EbN0 => limit + 10.0 * log10(rate / curve.rate?),
            Axis::EsN0 => limit + 10.0 * log10(rate * link.modulation.bits() as f64),
            Axis::P => limit,
        };
        Some(Self { x, rate, name: name.to_owned() })
    }
}

impl Uncoded {
    fn new(link: &Link, axis: Axis, name: String) -> Self {
        let bits = if axis == Axis::EbN0 { link.modulation.bits() } else { 1 };
        let to_esn0_db = 10.0 * log10(bits as f64);
        let symbols = |fading| {
            let ber = modulated(link, fading).uncoded();
            Box::new(move |x| ber.at(x + to_esn0_db))
        };
        let ber: Box<dyn Fn(f64) -> f64> = match link.model {
            // Q(sqrt(2 Eb/N0)).
            Model::Awgn if link.is_bpsk_over_awgn() => Box::new(|x| 0.5 * erfc(exp10(x / 20.0))),
            Model::Awgn => symbols(Fading::None),
            Model::Rayleigh => symbols(Fading::Rayleigh),
            Model::Bsc => Box::new(|p| p.clamp(0.0, 1.0)),
            // An erased bit is guessed.
            Model::Bec => Box::new(|p| 0.5 * p.clamp(0.0, 1.0)),
        };
        Self { name, ber }
    }
}
