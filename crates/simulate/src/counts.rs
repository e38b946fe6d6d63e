//! What a simulation counts. A new counter is one more entry at the end of the list below.

/// How the values of one counter are joined, and how they are given as numbers.
trait Rule<T> {
    const OF_NO_FRAMES: T;

    fn join(a: T, b: T) -> T;

    /// Nothing stands for a value that is not known.
    fn to_number(value: T) -> Option<u128>;

    /// Gives nothing if the counter cannot have that value.
    fn from_number(number: Option<u128>) -> Option<T>;
}

/// A sum that every version of the stored counts has.
struct Sum;

impl Rule<u64> for Sum {
    const OF_NO_FRAMES: u64 = 0;

    fn join(a: u64, b: u64) -> u64 {
        a.saturating_add(b)
    }

    fn to_number(value: u64) -> Option<u128> {
        Some(value.into())
    }

    fn from_number(number: Option<u128>) -> Option<u64> {
        number?.try_into().ok()
    }
}

/// The least of some positive values. As a number, 0 says that there was none.
struct Least;

impl Rule<Option<usize>> for Least {
    const OF_NO_FRAMES: Option<usize> = None;

    fn join(a: Option<usize>, b: Option<usize>) -> Option<usize> {
        a.into_iter().chain(b).min()
    }

    fn to_number(value: Option<usize>) -> Option<u128> {
        Some(value.unwrap_or(0) as u128)
    }

    fn from_number(number: Option<u128>) -> Option<Option<usize>> {
        Some(Some(number?.try_into().ok()?).filter(|&least| least > 0))
    }
}

/// A sum, or the greatest value, that is unknown if some frames were stored without it. So is a sum
/// that overflows, which would otherwise give too narrow an interval.
struct IfKnown<const IS_SUM: bool>;
type SumIfKnown = IfKnown<true>;
type MostIfKnown = IfKnown<false>;

macro_rules! if_known {
    ($($type:ty),+) => {$(
        impl<const IS_SUM: bool> Rule<Option<$type>> for IfKnown<IS_SUM> {
            const OF_NO_FRAMES: Option<$type> = Some(0);

            fn join(a: Option<$type>, b: Option<$type>) -> Option<$type> {
                if IS_SUM { a?.checked_add(b?) } else { Some(a?.max(b?)) }
            }

            fn to_number(value: Option<$type>) -> Option<u128> {
                value.map(u128::from)
            }

            fn from_number(number: Option<u128>) -> Option<Option<$type>> {
                number.map(<$type>::try_from).transpose().ok()
            }
        }
    )+};
}
if_known!(u32, u128);

macro_rules! counters {
    ($($(#[$doc:meta])+ $name:ident: $type:ty = $rule:ty,)+) => {
        /// The named counters of some frames.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Counts {
            $($(#[$doc])+ pub $name: $type,)+
        }

        /// The counts of no frames, of which everything is known.
        impl Default for Counts {
            fn default() -> Self {
                Self { $($name: <$rule as Rule<$type>>::OF_NO_FRAMES),+ }
            }
        }

        impl std::ops::AddAssign for Counts {
            #[inline]
            fn add_assign(&mut self, other: Self) {
                $(self.$name = <$rule>::join(self.$name, other.$name);)+
            }
        }

        impl Counts {
            /// The names of the counters. The list grows only at its end.
            pub const NAMES: &[&str] = &[$(stringify!($name)),+];

            /// The counters in the order of their names, with nothing for one that is not known.
            pub fn to_numbers(&self) -> Vec<Option<u128>> {
                vec![$(<$rule>::to_number(self.$name)),+]
            }

            /// The inverse of [`Self::to_numbers`]. Counters beyond the list's end are not known.
            pub fn from_numbers(numbers: &[Option<u128>]) -> Option<Self> {
                let mut numbers = numbers.iter().copied();
                Some(Self { $($name: <$rule>::from_number(numbers.next().flatten())?),+ })
            }
        }
    };
}

counters! {
    /// The frames.
    frames: u64 = Sum,
    /// The wrong bits, among those that the measurement counts.
    bit_errors: u64 = Sum,
    /// The frames with such a bit.
    frame_errors: u64 = Sum,
    /// Those of them that ended on a codeword.
    undetected: u64 = Sum,
    /// The iterations of all frames.
    iterations: u64 = Sum,
    /// The least distance from the sent word to a wrong codeword that the decoder ended on.
    lightest_codeword: Option<usize> = Least,
    /// The sum of the squares of each frame's bit errors, which gives the BER its interval. It is
    /// not known if some of the frames come from a counts file of version 1.
    squared_bit_errors: Option<u128> = SumIfKnown,
    /// The most iterations that one frame took. Version 1 of the counts file lacks this too.
    most_iterations: Option<u32> = MostIfKnown,
}

impl Counts {
    /// The counts of one frame, which is not on a wrong codeword.
    #[inline]
    pub fn of_frame(bit_errors: u32, iterations: u32) -> Self {
        Self {
            frames: 1,
            bit_errors: bit_errors.into(),
            frame_errors: (bit_errors > 0).into(),
            iterations: iterations.into(),
            squared_bit_errors: Some(u128::from(bit_errors).pow(2)),
            most_iterations: Some(iterations),
            ..Self::default()
        }
    }

    /// How many of the counters are known.
    pub(crate) fn known(&self) -> usize {
        self.to_numbers().iter().flatten().count()
    }
}

impl std::iter::Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut sum = Self::default();
        parts.for_each(|part| sum += part);
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sum_of_squares_is_exact_or_unknown() {
        let worst = Counts::of_frame(u32::MAX, 0);
        let sum: Counts = [worst; 3].into_iter().sum();
        assert_eq!(sum.squared_bit_errors, Some(55_340_232_195_358_851_075));
        for squared_bit_errors in [None, Some(u128::MAX)] {
            let sum: Counts = [worst, Counts { squared_bit_errors, ..worst }].into_iter().sum();
            assert_eq!(sum.squared_bit_errors, None);
        }
    }
}
