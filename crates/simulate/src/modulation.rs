//! Constellations. The point at index l has the label l, whose top bit is the symbol's first.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use ldpc_splice_base::keys::{Kind, Refusal, Type, Value};
use ldpc_splice_base::{Named, named};

use crate::Error;

/// The most points that are demapped together: all of a constellation, or those of one axis.
pub(crate) const MOST_POINTS_TOGETHER: usize = 256;
const MOST_POINTS: usize = 4096;

/// The angles, in degrees, of DVB-S2's 8PSK and 16APSK (ETSI EN 302 307-1, 5.4).
const PSK8: [u16; 8] = [45, 0, 180, 225, 90, 315, 135, 270];
const APSK16_OUTER: [u16; 12] = [45, 315, 135, 225, 15, 345, 165, 195, 75, 285, 105, 255];
const APSK16_INNER: [u16; 4] = [45, 315, 135, 225];

/// The modulations that have a name. QAM is labelled as in 3GPP TS 38.211, 5.1, and 8PSK and 16APSK
/// as in DVB-S2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Scheme {
    #[default]
    Bpsk,
    Qpsk,
    Psk8,
    Qam16,
    Qam64,
    Qam256,
    Apsk16,
}

named!(Scheme {
    Bpsk = "bpsk",
    Qpsk = "qpsk",
    Psk8 = "8psk",
    Qam16 = "16qam",
    Qam64 = "64qam",
    Qam256 = "256qam",
    Apsk16 = "16apsk",
});

/// A constellation with its labels; BPSK by default.
#[derive(Clone, Debug, PartialEq)]
pub struct Modulation {
    scheme: Option<Scheme>,
    ring_ratio: Option<f64>,
    /// As they were given, at any scale.
    points: Arc<[[f64; 2]]>,
}

/// Some bits of a symbol, and the coordinates that depend on them alone.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The places of these bits in the symbol, from its first.
    pub(crate) bits: Vec<usize>,
    /// 0 is the in-phase axis, and 1 the quadrature axis.
    pub(crate) axes: Range<usize>,
    /// The point for each value of these bits, with 0 on any other axis.
    pub(crate) points: Vec<[f64; 2]>,
}

impl Default for Modulation {
    fn default() -> Self {
        Self { scheme: Some(Scheme::Bpsk), ring_ratio: None, points: [[1., 0.], [-1., 0.]].into() }
    }
}

/// A scheme's word, or `{ points = [[re, im], ...] }`.
impl Type for Modulation {
    const KIND: Kind = Scheme::KIND;

    fn from_value(value: &Value) -> Result<Self, Refusal> {
        if !value.is_table() {
            return Ok(Self::new(Scheme::from_value(value)?, None)?);
        }
        let list = value.get("points").filter(|_| value.entries().len() == 1);
        let wrong = || Refusal::new("", "needs a name, or `{ points = [...] }` alone").at(value);
        let (list, items) = list.and_then(|list| Some((list, list.items()?))).ok_or_else(wrong)?;
        let point = |item: &Value| match item.items() {
            Some([re, im]) => Ok([f64::from_value(re)?, f64::from_value(im)?]),
            _ => Err(Refusal::sentence("", "a point is two numbers, as in `[0.7, -0.7]`").at(item)),
        };
        let points = items.iter().map(point).collect::<Result<Vec<_>, _>>()?;
        Self::from_points(&points).map_err(|error| Refusal::from(error).at(list))
    }

    fn to_value(&self) -> Option<Value> {
        self.name().to_owned().to_value()
    }
}

fn refuse<T>(key: &'static str, cause: impl Into<String>) -> Result<T, Error> {
    Err(Error::Link { key, cause: cause.into() })
}

impl Modulation {
    /// The name of a constellation that [`Self::from_points`] made.
    pub const CUSTOM: &str = "custom";

    /// A named modulation. 16APSK, and no other, needs its outer radius over its inner one.
    pub fn new(scheme: Scheme, ring_ratio: Option<f64>) -> Result<Self, Error> {
        if ring_ratio.is_some() && scheme != Scheme::Apsk16 {
            return refuse("ring_ratio", "`ring_ratio` belongs to modulation = \"16apsk\"");
        }
        let points = match scheme {
            Scheme::Bpsk => return Ok(Self::default()),
            Scheme::Qpsk => square(1),
            Scheme::Qam16 => square(2),
            Scheme::Qam64 => square(3),
            Scheme::Qam256 => square(4),
            Scheme::Psk8 => ring(1.0, &PSK8),
            Scheme::Apsk16 => {
                [ring(checked_ratio(ring_ratio)?, &APSK16_OUTER), ring(1.0, &APSK16_INNER)].concat()
            }
        };
        Ok(Self { scheme: Some(scheme), ring_ratio, points: points.into() })
    }

    /// A constellation of distinct points `[re, im]`, in the order of their labels and at any scale.
    ///
    /// It may have 2, 4, ... 256 points, or up to 4096 if each bit moves a point along one axis only.
    pub fn from_points(points: &[[f64; 2]]) -> Result<Self, Error> {
        let count = points.len();
        if !(2..=MOST_POINTS).contains(&count) || !count.is_power_of_two() {
            let cause =
                format!("a constellation needs 2, 4, 8, ... {MOST_POINTS} points, not {count}");
            return refuse("points", cause);
        }
        let sizes = || points.as_flattened().iter().map(|x| x.abs());
        if !sizes().all(|size| size <= 1e100) || sizes().all(|size| size < 1e-100) {
            return refuse("points", "the largest coordinate must be from 1e-100 to 1e100 in size");
        }
        // Adding zero turns -0 into 0.
        let points = points.iter().map(|point| point.map(|x| x + 0.0)).collect();
        let this = Self { scheme: None, ring_ratio: None, points };
        let scaled = this.points();
        for (second, b) in scaled.iter().enumerate() {
            let is_near = |a: &[f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < 1e-5;
            if let Some(first) = scaled[..second].iter().position(is_near) {
                let cause = format!("the points of the labels {first} and {second} coincide");
                return refuse("points", cause);
            }
        }
        if this.parts().iter().any(|part| part.points.len() > MOST_POINTS_TOGETHER) {
            let cause = format!(
                "more than {MOST_POINTS_TOGETHER} points must form a grid, in which each bit moves \
                 a point along one axis only, with at most {MOST_POINTS_TOGETHER} levels on each"
            );
            return refuse("points", cause);
        }
        Ok(this)
    }

    /// The scheme, unless the points are the caller's own.
    pub fn scheme(&self) -> Option<Scheme> {
        self.scheme
    }

    /// The scheme's word, or [`Self::CUSTOM`].
    pub fn name(&self) -> &'static str {
        self.scheme.map_or(Self::CUSTOM, Named::name)
    }

    /// The outer radius of 16APSK over its inner one.
    pub fn ring_ratio(&self) -> Option<f64> {
        self.ring_ratio
    }

    /// The caller's own points, as they were given.
    pub fn custom_points(&self) -> Option<&[[f64; 2]]> {
        self.scheme.is_none().then_some(&self.points)
    }

    /// Qm, the bits in a symbol.
    pub fn bits(&self) -> usize {
        self.points.len().ilog2() as usize
    }

    /// The points, scaled to a mean energy of 1.
    pub fn points(&self) -> Vec<[f64; 2]> {
        let energy: f64 = self.points.as_flattened().iter().map(|x| x * x).sum();
        let size = (energy / self.points.len() as f64).sqrt();
        self.points.iter().map(|point| point.map(|x| x / size)).collect()
    }

    /// The independent constellations whose sum this one is: the two axes of a grid such as QAM, or
    /// else the whole. Each is in the order of its own labels.
    pub fn factors(&self) -> Vec<Vec<[f64; 2]>> {
        self.parts().into_iter().map(|part| part.points).collect()
    }

    pub(crate) fn parts(&self) -> Vec<Part> {
        let (points, count) = (self.points(), self.bits());
        let mask = |bit: usize| 1 << (count - 1 - bit);
        let along = |axis: usize| {
            let moves = |&bit: &usize| {
                (0..points.len()).any(|l| points[l][axis] != points[l ^ mask(bit)][axis])
            };
            let bits: Vec<usize> = (0..count).filter(moves).collect();
            let point = |value: usize| {
                let set = bits.iter().rev().enumerate().filter(|(at, _)| value >> at & 1 == 1);
                let label: usize = set.map(|(_, &bit)| mask(bit)).sum();
                std::array::from_fn(|of| if of == axis { points[label][axis] } else { 0.0 })
            };
            Part { points: (0..1 << bits.len()).map(point).collect(), bits, axes: axis..axis + 1 }
        };
        let axes = [along(0), along(1)];
        if axes[0].bits.iter().any(|bit| axes[1].bits.contains(bit)) {
            return vec![Part { bits: (0..count).collect(), axes: 0..2, points }];
        }
        axes.into_iter().filter(|part| !part.bits.is_empty()).collect()
    }
}

/// Such as `16QAM`, `16APSK 2.6` with its ring ratio, or `32 points`.
impl fmt::Display for Modulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.scheme {
            Some(scheme) => f.write_str(&scheme.name().to_uppercase())?,
            None => write!(f, "{}-point modulation", self.points.len())?,
        }
        self.ring_ratio.map_or(Ok(()), |ratio| write!(f, " {ratio}"))
    }
}

fn checked_ratio(ring_ratio: Option<f64>) -> Result<f64, Error> {
    match ring_ratio {
        Some(ratio) if ratio > 1.0 && ratio <= 100.0 => Ok(ratio),
        Some(ratio) => refuse(
            "ring_ratio",
            format!("`ring_ratio` is {ratio}, but must be above 1 and at most 100"),
        ),
        None => refuse(
            "modulation",
            "16apsk needs a `ring_ratio`, its outer radius over its inner one; \
             DVB-S2 has 2.6 at rate 8/9",
        ),
    }
}

fn ring(radius: f64, degrees: &[u16]) -> Vec<[f64; 2]> {
    let point = |&degrees: &u16| {
        let (sine, cosine) = libm::sincos(f64::from(degrees).to_radians());
        [radius * cosine, radius * sine]
    };
    degrees.iter().map(point).collect()
}

/// Even bits give I and odd bits Q. With s = 1 - 2b, an axis is s0 (4 - s1 (2 - s2)) for three bits.
fn square(bits_per_axis: usize) -> Vec<[f64; 2]> {
    let level = |label: usize| {
        let sign = |from_last: usize| 1.0 - 2.0 * (label >> (2 * from_last) & 1) as f64;
        (1..bits_per_axis).fold(sign(0), |inner, at| sign(at) * (f64::from(1 << at) - inner))
    };
    (0..1 << (2 * bits_per_axis)).map(|label| [level(label >> 1), level(label)]).collect()
}
