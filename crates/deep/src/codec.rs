//! The bytes of a stored state: the fields in the order listed here, numbers in little-endian
//! order, and a count before each list. Any change here needs a new version of the file, and
//! `version_1.rs` shares all but the list of `State`.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_analyze::trapping::{Catalogue, TrappingSet};

use crate::adaptation::{Adaptation, Statistics};
use crate::annealing::Transition;
use crate::channel::Frame;
use crate::pilot::Pilot;
use crate::population::Population;
use crate::replica::{FailureSet, LevelResult, Replica};
use crate::schedule::Level;
use crate::state::State;

pub(crate) trait Stored: Sized {
    fn write(&self, bytes: &mut Vec<u8>);

    /// Takes a value off the front, or gives `None` if none is there.
    fn read(bytes: &mut &[u8]) -> Option<Self>;
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Stored for $type {
            fn write(&self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_le_bytes());
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                let (own, rest) = bytes.split_first_chunk()?;
                *bytes = rest;
                Some(Self::from_le_bytes(*own))
            }
        }
    )*};
}
numbers!(u8, u32, u64, u128, f32, f64);

macro_rules! records {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Stored for $type {
            fn write(&self, bytes: &mut Vec<u8>) {
                $(self.$field.write(bytes);)*
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Stored::read(bytes)?),* })
            }
        }
    )*};
}
records! {
    State { points, start_db, levels, pilot, replicas, uncounted_decodes }
    Level { ebn0_db, is_point, transition, draws, cap, chains, decodes, classes }
    Transition { from_mean, to_mean, moves, step_sizes }
    Pilot { ebn0_db, population, step_sizes, slope, sampled, catalogue, adaptation, newest }
    Population { frames, fer }
    Frame { llrs, tie_key, bit_errors }
    Catalogue { sets, tried, matched, mean, decodes }
    TrappingSet { bits, checks, topology, mean_shift, distance, explored }
    Adaptation { sets, topologies, trapping_sets }
    Statistics { share, failures, mean_shifts }
    Replica { number, population, results }
    LevelResult {
        sampled, sampled_by_chains, annealed, newly_found, squares, sampled_squares, bit_errors,
        chains, effective_share, accepted, failed_samples, decodes, failure_sets
    }
    FailureSet { bits, checks, is_known }
}

impl Stored for usize {
    fn write(&self, bytes: &mut Vec<u8>) {
        (*self as u64).write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        u64::read(bytes)?.try_into().ok()
    }
}

impl Stored for bool {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        u8::read(bytes).map(|byte| byte != 0)
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.is_some().write(bytes);
        self.iter().for_each(|value| value.write(bytes));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(if bool::read(bytes)? { Some(T::read(bytes)?) } else { None })
    }
}

impl<T: Stored, const N: usize> Stored for [T; N] {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.iter().for_each(|value| value.write(bytes));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        (0..N).map(|_| T::read(bytes)).collect::<Option<Vec<T>>>()?.try_into().ok()
    }
}

macro_rules! lists {
    ($($list:ident: $($bound:ident)?),*) => {$(
        impl<T: Stored $(+ $bound)?> Stored for $list<T> {
            fn write(&self, bytes: &mut Vec<u8>) {
                self.len().write(bytes);
                self.iter().for_each(|value| value.write(bytes));
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                (0..usize::read(bytes)?).map(|_| T::read(bytes)).collect()
            }
        }
    )*};
}
lists!(Vec:, BTreeSet: Ord);

impl<T: Stored> Stored for BTreeMap<u64, T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.len().write(bytes);
        for (key, value) in self {
            key.write(bytes);
            value.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        (0..usize::read(bytes)?).map(|_| Some((u64::read(bytes)?, T::read(bytes)?))).collect()
    }
}
