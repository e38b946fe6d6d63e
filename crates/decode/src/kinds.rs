//! The three choices that make a decoder: its check rule, its schedule and its arithmetic.

use ldpc_splice_base::named;

/// The default clip, and the largest at which f32 holds the products of sum-product.
pub(crate) const CLIP: f64 = 34.0;

/// How a check combines its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// `"sum-product"`: exact belief propagation.
    #[default]
    SumProduct,
    /// `"min-sum"`: the least magnitude, times `scale`, less `offset`.
    MinSum,
    /// `"gallager-b"`: hard decisions, and a majority vote at each variable.
    GallagerB,
}

named!(Rule { SumProduct = "sum-product", MinSum = "min-sum", GallagerB = "gallager-b" });

/// The settings that a rule goes with.
#[derive(Clone, Copy)]
pub(crate) struct Capabilities {
    /// Whether it takes `scale`, `offset` and `self_corrected`.
    pub(crate) is_corrected: bool,
    /// Whether the plain twin rounds as the kernels do, and so equals them bit for bit. Otherwise
    /// it computes in f64.
    pub(crate) has_exact_twin: bool,
    pub(crate) messages: Messages,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Messages {
    /// Log-likelihood ratios. Each clip comes with the words that explain it in a refusal.
    Soft {
        has_fixed_point: bool,
        largest_clip_in_f32: (f64, &'static str),
        largest_clip_in_f64: (f64, &'static str),
    },
    /// Hard bits, whose small whole sums are exact in every arithmetic.
    Votes,
}

impl Rule {
    pub(crate) fn capabilities(self) -> Capabilities {
        match self {
            Self::SumProduct => Capabilities {
                is_corrected: false,
                has_exact_twin: false,
                messages: Messages::Soft {
                    has_fixed_point: false,
                    largest_clip_in_f32: (
                        CLIP,
                        ", the most that f32 holds; \"f64\" goes up to 700",
                    ),
                    largest_clip_in_f64: (700.0, ", the most that f64 holds"),
                },
            },
            Self::MinSum => Capabilities {
                is_corrected: true,
                has_exact_twin: true,
                messages: Messages::Soft {
                    has_fixed_point: true,
                    largest_clip_in_f32: (1e9, ""),
                    largest_clip_in_f64: (1e9, ""),
                },
            },
            Self::GallagerB => Capabilities {
                is_corrected: false,
                has_exact_twin: false,
                messages: Messages::Votes,
            },
        }
    }
}

/// The order of the updates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// `"flooding"`: all checks, then all variables.
    #[default]
    Flooding,
    /// `"layered"`: one check at a time in H's row order, each updating its variables at once.
    Layered,
    /// `"layered-circulant"`: one block row of circulants at a time. That is the fast order for
    /// DVB-S2, whose circulants show only once its rows are reordered, and for sums of circulants.
    /// On any other H it is the same as `Layered`.
    LayeredCirculant,
}

named!(Schedule {
    Flooding = "flooding",
    Layered = "layered",
    LayeredCirculant = "layered-circulant"
});

/// The number format of the messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arithmetic {
    /// `"f64"`: the plain scalar reference.
    F64,
    /// `"f32"`.
    #[default]
    F32,
    /// `"i16"`: fixed point, for min-sum.
    I16,
    /// `"i8"`: fixed point, for min-sum.
    I8,
}

named!(Arithmetic { F32 = "f32", F64 = "f64", I16 = "i16", I8 = "i8" });

impl Arithmetic {
    /// Whether the messages are whole numbers of steps.
    pub fn is_fixed_point(self) -> bool {
        match self {
            Self::F64 | Self::F32 => false,
            Self::I16 | Self::I8 => true,
        }
    }

    /// The size of one message.
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::F64 => 8,
            Self::F32 => 4,
            Self::I16 => 2,
            Self::I8 => 1,
        }
    }
}
