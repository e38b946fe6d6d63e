//! How a curve looks: the key `style`, and the colour, marker and line that follow from it.

use std::fmt;
use std::str::FromStr;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Error, Named, named};

/// After Okabe and Ito's palette for colour-blind readers, with the pale ones darkened. The
/// numbered styles use the first `NUMBERED_COLOURS`.
const COLOURS: [(&str, [u8; 3]); 11] = [
    ("blue", [0, 98, 168]),
    ("orange", [213, 84, 0]),
    ("green", [0, 140, 100]),
    ("black", [20, 20, 20]),
    ("pink", [190, 90, 160]),
    ("gold", [200, 145, 0]),
    ("sky", [60, 160, 215]),
    ("violet", [95, 50, 145]),
    ("olive", [105, 115, 25]),
    ("red", [200, 20, 30]),
    ("grey", [125, 125, 125]),
];
const NUMBERED_COLOURS: usize = 9;
/// All but [`Line::None`].
pub(crate) const NUMBERED_LINES: usize = 6;
/// Nine colours, ten markers and six lines come round together after so many styles.
pub(crate) const NUMBERS: usize = 90;

/// The shape that marks a curve's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Star,
    TriangleDown,
    Cross,
    TriangleRight,
    Plus,
    TriangleLeft,
}

named!(Marker {
    Circle = "circle",
    Square = "square",
    Triangle = "triangle",
    Diamond = "diamond",
    Star = "star",
    TriangleDown = "triangle-down",
    Cross = "cross",
    TriangleRight = "triangle-right",
    Plus = "plus",
    TriangleLeft = "triangle-left",
});

/// The line that joins a curve's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Line {
    Solid,
    Dashed,
    DashDot,
    ShortDashed,
    LongDashed,
    DashDotDot,
    None,
}

named!(Line {
    Solid = "solid",
    Dashed = "dashed",
    DashDot = "dash-dot",
    ShortDashed = "short-dashed",
    LongDashed = "long-dashed",
    DashDotDot = "dash-dot-dot",
    None = "no-line",
});

impl Line {
    /// The lengths of dashes and gaps in turn, in points. None where no line is drawn, and empty
    /// for a solid one.
    pub fn dashes(self) -> Option<&'static [f64]> {
        match self {
            Self::Solid => Some(&[]),
            Self::Dashed => Some(&[4.5, 1.8]),
            Self::DashDot => Some(&[6.0, 1.5, 1.2, 1.5]),
            Self::ShortDashed => Some(&[2.2, 1.8]),
            Self::LongDashed => Some(&[9.0, 3.0]),
            Self::DashDotDot => Some(&[5.0, 1.4, 1.0, 1.4, 1.0, 1.4]),
            Self::None => None,
        }
    }
}

/// What a person has fixed of a curve's look, as in `4`, `red square` or `4 no-line`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    /// From 1: the look of the curve at that place in a figure without styles.
    pub(crate) number: Option<usize>,
    pub(crate) colour: Option<[u8; 3]>,
    pub(crate) marker: Option<Marker>,
    line: Option<Line>,
}

impl FromStr for Style {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut style = Self::default();
        for word in text.to_lowercase().split([' ', ',', '\u{a0}']).filter(|w| !w.is_empty()) {
            let number = word.parse().ok().filter(|number| (1..=NUMBERS).contains(number));
            let (part, is_repeated) = if let Some(number) = number {
                ("number", style.number.replace(number).is_some())
            } else if let Some(colour) = colour(word) {
                ("colour", style.colour.replace(colour).is_some())
            } else if let Some(marker) = Marker::from_name(word) {
                ("marker", style.marker.replace(marker).is_some())
            } else if let Some(line) = Line::from_name(word) {
                ("line", style.line.replace(line).is_some())
            } else {
                let word: String = printable(word).chars().take(40).collect();
                return Err(refusal(&format!("`{word}` is no part of a style")));
            };
            if is_repeated {
                return Err(Error::usage(format_args!("a style has only one {part}")));
            }
        }
        if style == Self::default() { Err(refusal("the style is empty")) } else { Ok(style) }
    }
}

fn colour(word: &str) -> Option<[u8; 3]> {
    let Some(digits) = word.strip_prefix('#') else {
        return COLOURS.iter().find(|(name, _)| *name == word).map(|&(_, colour)| colour);
    };
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let [_, colour @ ..] = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?.to_be_bytes();
    Some(colour)
}

fn refusal(cause: &str) -> Error {
    Error::usage(format_args!(
        "{cause}; give a number from 1 to {NUMBERS}, or any of a colour ({}, #rrggbb), a marker \
         ({}) and a line ({})",
        COLOURS.map(|(name, _)| name).join(", "),
        Marker::NAMES.join(", "),
        Line::NAMES.join(", "),
    ))
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colour = |rgb @ [red, green, blue]: [u8; 3]| {
            let known = COLOURS.iter().find(|(_, colour)| *colour == rgb);
            known.map_or(format!("#{red:02x}{green:02x}{blue:02x}"), |(name, _)| (*name).into())
        };
        let words = [
            self.number.map(|number| number.to_string()),
            self.colour.map(colour),
            self.marker.map(|marker| marker.name().into()),
            self.line.map(|line| line.name().into()),
        ];
        f.write_str(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

/// How one curve of a figure is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Look {
    /// Red, green and blue.
    pub colour: [u8; 3],
    pub marker: Marker,
    pub line: Line,
}

impl Look {
    /// Marker and line alone tell the first thirty apart, for grey print.
    pub(crate) fn at(index: usize) -> Self {
        Self {
            colour: COLOURS[index % NUMBERED_COLOURS].1,
            marker: Marker::ALL[index % Marker::ALL.len()],
            line: Line::ALL[index % NUMBERED_LINES],
        }
    }

    pub(crate) fn with(self, style: Style) -> Self {
        let base = style.number.map(|number| Self::at(number - 1));
        // A marker brings its line along, so that `red square` is the same in every figure.
        let by_marker = style.marker.map(|marker| Self::at(marker.position()));
        Self {
            colour: style.colour.unwrap_or(base.unwrap_or(self).colour),
            marker: style.marker.unwrap_or(base.unwrap_or(self).marker),
            line: style.line.unwrap_or(base.or(by_marker).unwrap_or(self).line),
        }
    }
}
