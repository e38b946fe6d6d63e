//! The columns that hold one of a few words.

use ldpc_splice_simulate::{ErrorsOn, RateBasis};

/// An enum whose variants are the words of a column.
pub(crate) trait Word: Copy + 'static {
    const ALL: &[Self];

    fn word(self) -> &'static str;
}

/// Lists the variants once, in a match, so that a new one cannot be left without a word.
macro_rules! words {
    ($name:ident { $($variant:ident = $word:literal),+ }) => {
        impl Word for $name {
            const ALL: &[Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }
    };
}

/// What ended a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StoppedBy {
    FrameErrors,
    MaxFrames,
    MaxSeconds,
    /// A merge of complete shards that each ended on their share of the errors, or on mixed rules.
    Shards,
    Unfinished,
}

words!(StoppedBy {
    FrameErrors = "frame_errors",
    MaxFrames = "max_frames",
    MaxSeconds = "max_seconds",
    Shards = "shards",
    Unfinished = "unfinished"
});
words!(ErrorsOn { Information = "information", Codeword = "codeword" });
words!(RateBasis { True = "true", Design = "design" });
