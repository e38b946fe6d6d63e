//! Keys: the settings that a file, a flag or a keyword of Python can give.
//!
//! [`keys!`](crate::keys!) declares a struct and the [`Key`] of each of its fields at once. Readers,
//! flags, help, names and hashes then go through [`Keyed`], and name no key themselves.
//!
//! ```
//! use ldpc_splice_base::keys::{Keyed, Range, Value};
//!
//! ldpc_splice_base::keys! {
//!     pub struct Votes in "decoder" {
//!         /// The checks that must disagree.
//!         votes: u32 = 2, range(Range::AtLeast(1.0));
//!     }
//! }
//!
//! let (mut votes, mut table) = (Votes::default(), Value::default());
//! table.set("votes", 3u32);
//! assert!(votes.put(&table).is_ok() && votes.check_ranges().is_ok());
//! assert_eq!((votes.votes, votes.changes()[0].0), (3, "votes"));
//! ```

mod key;
mod types;
mod value;

pub use key::{Binding, Key, Keyed, Range, Spelling};
pub use types::{Kind, Type};
pub use value::{Data, Object, Refusal, Value};

/// Declares a struct, its default, and its keys in the table that `in` names.
///
/// A key is `name: Type = default`, and then any of [`Binding`]'s options. Its comment is also its
/// help. Keys that have no field of their own may follow under `keys`.
#[macro_export]
macro_rules! keys {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident in $table:literal {$(
            $(#[doc = $help:literal])+
            $key:ident: $type:ty = $default:expr $(, $option:ident($($argument:expr),*))*;
        )+}
        $(keys { $($binding:expr;)+ })?
    ) => {
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[doc = $help])+ pub $key: $type,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)+ }
            }
        }

        impl $crate::keys::Keyed for $name {
            const BINDINGS: &[$crate::keys::Binding<Self>] = &[
                $($crate::keys::Binding::<Self>::new::<$type>(
                    $table,
                    stringify!($key),
                    concat!($($help),+),
                    |this| $crate::keys::Type::to_value(&this.$key),
                    |this, table| table.read_into(stringify!($key), &mut this.$key),
                )$(.$option($($argument),*))*,)+
                $($($binding,)+)?
            ];
        }
    };
}
