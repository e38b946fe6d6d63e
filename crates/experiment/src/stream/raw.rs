//! Binary numbers that follow one another with no header, as receivers write them.

use ldpc_splice_base::text::counted;

use super::StreamFormat;
use super::layout::Layout;
use super::read_ahead::ReadAhead;
use super::values::Values;
use crate::Result;

/// Bounds the memory of a batch, in which a byte of the input can grow to four.
const MAX_BATCH_NUMBERS: usize = 1 << 26;

pub(super) struct Raw {
    /// The bytes of a number.
    size: usize,
    number: fn(&[u8]) -> f64,
}

impl Raw {
    /// There is none unless the options name a binary format.
    pub(super) fn new<V: Values>(layout: &Layout<V>) -> Result<Option<Self>> {
        let (size, number): (usize, fn(&[u8]) -> f64) = match layout.options.stream {
            None | Some(StreamFormat::Text) => return Ok(None),
            Some(StreamFormat::F32) => (4, |bytes| f32::from_le_bytes(array(bytes)).into()),
            Some(StreamFormat::F64) => (8, |bytes| f64::from_le_bytes(array(bytes))),
            Some(StreamFormat::I8) => (1, |bytes| i8::from_le_bytes(array(bytes)).into()),
            Some(StreamFormat::U8) => (1, |bytes| bytes[0].into()),
            Some(StreamFormat::I16) => (2, |bytes| i16::from_le_bytes(array(bytes)).into()),
        };
        layout.admit_type(layout.options.stream == Some(StreamFormat::U8))?;
        Ok(Some(Self { size, number }))
    }

    /// Adds the numbers that are ready. Returns false at the end of the input.
    pub(super) fn read<V: Values>(
        &self,
        stream: &mut ReadAhead,
        layout: &Layout<V>,
        values: &mut Vec<V::Value>,
    ) -> Result<bool> {
        while stream.ready().len() < self.size {
            if !stream.fill().map_err(|error| layout.unread(error))? {
                let (left, size) = (stream.ready().len(), self.size);
                let cause = format!(
                    "the input ends with {}, but a value has {size}",
                    counted(left, "byte")
                );
                return if left == 0 { Ok(false) } else { Err(layout.refusal(None, cause)) };
            }
        }
        let count = (stream.ready().len() / self.size).min(MAX_BATCH_NUMBERS);
        let numbers = stream.ready().chunks_exact(self.size).take(count).map(self.number);
        layout.push_numbers(numbers, "frame", values)?;
        stream.consume(count * self.size);
        Ok(true)
    }
}

fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| bytes[index])
}
