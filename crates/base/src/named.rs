//! Enums whose variants users type as words.

/// An enum with one word for each variant. Parsing, help, hashes and tests all use this one list.
pub trait Named: Copy + 'static {
    /// Every variant. Stored counts are found by positions in this list, so it only grows at its end.
    const ALL: &[Self];
    /// The word of each variant of [`Self::ALL`].
    const NAMES: &[&str];

    /// The word that users type.
    fn name(self) -> &'static str;

    /// The variant with this word.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|variant| variant.name() == name)
    }

    /// The position in [`Self::ALL`].
    fn position(self) -> usize {
        Self::NAMES.iter().take_while(|&&name| name != self.name()).count()
    }
}

/// Implements [`Named`]. The list is also a `match`, so a variant cannot be left without a word.
#[macro_export]
macro_rules! named {
    ($type:ty { $($variant:ident = $name:literal),+ $(,)? }) => {
        impl $crate::Named for $type {
            const ALL: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[&str] = &[$($name),+];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}
