//! Runs of binary numbers of any width and byte order.

use std::io::Read;

use super::Result;
use crate::{MAX_EDGES, MAX_FILE_BYTES, ReadError};

/// A named array of real numbers in a MAT-file or an `.npz` file, such as the LLRs of a receiver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DenseArray {
    /// The values in the file's order.
    pub values: Vec<f64>,
    /// Whether the first index runs fastest, rather than the last.
    pub fortran_order: bool,
    /// Whether its type is boolean or an unsigned integer.
    pub is_unsigned: bool,
}

impl DenseArray {
    /// The most values of an array, so that they take no more memory than the largest file.
    pub const MAX_VALUES: usize = MAX_FILE_BYTES / size_of::<f64>();
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// A run of numbers that a stream is about to give.
#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub(super) kind: Kind,
    /// The bytes of each: 1, 2, 4 or 8.
    pub(super) width: usize,
    pub(super) big_endian: bool,
    pub(super) count: usize,
}

impl Numbers {
    /// Passes each number to `take`, with its position.
    pub(super) fn each(
        self,
        stream: &mut dyn Read,
        mut take: impl FnMut(usize, f64) -> Result<()>,
    ) -> Result<()> {
        if self.count > MAX_FILE_BYTES / self.width {
            refuse!(
                None,
                "the array takes over {MAX_FILE_BYTES} bytes, which is the limit; save it as a \
                 sparse matrix"
            );
        }
        let (mut buffer, mut done) = ([0; 8192], 0);
        while done < self.count {
            let bytes = &mut buffer[..((self.count - done) * self.width).min(8192)];
            stream.read_exact(bytes).map_err(damaged)?;
            for number in bytes.chunks_exact(self.width) {
                take(done, self.value(number))?;
                done += 1;
            }
        }
        Ok(())
    }

    /// All the numbers. Memory is taken as they arrive.
    pub(super) fn values(self, stream: &mut dyn Read) -> Result<Vec<f64>> {
        let (count, most) = (self.count, DenseArray::MAX_VALUES);
        if count > most {
            refuse!(
                None,
                "the array has {count} values, but the limit is {most}; save it in parts"
            );
        }
        let mut values = Vec::new();
        self.each(stream, |_, value| {
            values.push(value);
            Ok(())
        })?;
        Ok(values)
    }

    /// The numbers as sizes or indices.
    pub(super) fn indices(self, stream: &mut dyn Read) -> Result<Vec<u32>> {
        if self.count > MAX_EDGES {
            refuse!(None, "the matrix has {} entries, but the limit is {MAX_EDGES}", self.count);
        }
        let mut indices = Vec::new();
        self.each(stream, |_, value| {
            if f64::from(value as u32) != value {
                return Err(damaged(format_args!("{value:e} is no size or index")));
            }
            indices.push(value as u32);
            Ok(())
        })?;
        Ok(indices)
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match self.big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        };
        let unused = 64 - 8 * self.width;
        match (self.kind, self.width) {
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Kind::Float, 2) => half(bits),
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => f64::from_bits(bits),
        }
    }
}

/// IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u64) -> f64 {
    let (exponent, fraction) = (bits >> 10 & 31, bits & 1023);
    let size = match exponent {
        0 => fraction as f64 / (1 << 24) as f64,
        31 if fraction == 0 => f64::INFINITY,
        31 => f64::NAN,
        _ => ((1024 + fraction) << exponent) as f64 / (1 << 25) as f64,
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The next `count` bytes. Memory is taken as they arrive.
pub(super) fn bytes(stream: &mut dyn Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(count as u64).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() < count { Err(damaged("it ends early")) } else { Ok(bytes) }
}

/// Reads to the end, where a compressed stream has its checksum, and refuses more than padding.
pub(super) fn finish(stream: &mut dyn Read, padding: u64) -> Result<()> {
    let rest = std::io::copy(&mut stream.take(padding + 1), &mut std::io::sink());
    if rest.map_err(damaged)? > padding {
        refuse!(None, "the file goes on after its array; save one array alone");
    }
    Ok(())
}

/// A failure to read bytes that are in memory: they end early, or do not decompress.
pub(super) fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(None, format!("the file is cut or damaged: {cause}"))
}
