//! Level 5 MAT-files, which MATLAB and Octave write with `-v6` and `-v7`.
//!
//! After a header of 128 bytes, each variable is an element: a tag of its type and size, then its
//! content, which may be one zlib stream. Its flags, shape, name and values are elements too.

use std::io::Read;

use flate2::bufread::ZlibDecoder;

use super::numbers::{self, DenseArray, Kind, Numbers, damaged};
use super::sparse::{self, SparseArray};
use super::{Remarks, Result};
use crate::read::cells::quote;
use crate::read::variable::{self, MAX_VARIABLES, Variable};

const HEADER_BYTES: usize = 128;
// The types of elements.
const BYTE: u32 = 2;
const DOUBLE: u32 = 9;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
// The classes of variables, and the flags beside them.
const TEXT: u32 = 4;
const SPARSE: u32 = 5;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
const UNSIGNED: [u32; 4] = [9, 11, 13, 15];
const OPAQUE: u32 = 17;
const LOGICAL: u32 = 0x200;
const COMPLEX: u32 = 0x800;

pub(super) fn matches(bytes: &[u8]) -> bool {
    matches!(bytes.get(124..HEADER_BYTES), Some(b"\0\x01IM" | b"\x01\0MI"))
}

/// Refuses the MAT-files that are not of level 5, whatever their title says.
pub(super) fn refuse_other_versions(bytes: &[u8]) -> Result<()> {
    // Version 4 starts with five words: a type below 2000, two sizes, a flag and a name's length.
    let is_version_4 = |order: fn([u8; 4]) -> u32| match *bytes.as_chunks().0 {
        [kind, _, _, is_complex, name, ..] => {
            order(kind) < 2000 && order(is_complex) < 2 && (2..4096).contains(&order(name))
        }
        _ => false,
    };
    // HDF5 starts after a block of 512 bytes, or of that times a power of two.
    let is_hdf5 =
        |power: u32| bytes.get(512usize << power..).is_some_and(|b| b.starts_with(b"\x89HDF"));
    let kind = if (0..8).any(is_hdf5) {
        "an HDF5 file, as MAT-files of version 7.3 are"
    } else if is_version_4(u32::from_le_bytes) || is_version_4(u32::from_be_bytes) {
        "a MAT-file of version 4"
    } else {
        return Ok(());
    };
    refuse!(None, "this is {kind}; load it, and save H with `save('h.mat', 'H', '-v7')`")
}

pub(super) fn matrix(
    bytes: &[u8],
    wanted: Option<&str>,
    remarks: &mut Remarks,
) -> Result<SparseArray> {
    let all = heads(bytes)?;
    let variables: Vec<Variable> = all.iter().map(Head::variable).collect();
    let head = &all[variable::choose(&variables, wanted, remarks)?];
    if !head.holds_numbers() || head.is_complex {
        refuse!(
            None,
            "{} is not an array of real numbers; take the matrix out of a struct, cell or object, \
             and save it with `save('h.mat', 'H', '-v7')`",
            quote(&head.name)
        );
    }
    let (mut array, mut elements) =
        (SparseArray::new(&head.shape)?, Head::read(bytes, head.start)?.1);
    let ([m, _], first) = (array.size, elements.numbers()?);
    // Octave gives a logical sparse matrix the class of bytes; its row indices betray it.
    if head.class == SPARSE || head.is_logical && first.width == 4 {
        elements.sparse(head, first, &mut array)?;
    } else {
        head.check_count(first)?;
        array.fill(first, &mut elements.stream, |at| Some([at % m, at / m]))?;
    }
    numbers::finish(&mut elements.stream, elements.padding as u64).map(|()| array)
}

pub(super) fn dense(bytes: &[u8], name: &str) -> Result<DenseArray> {
    let Some(head) = heads(bytes)?.into_iter().find(|head| head.name == name) else {
        refuse!(None, "the file has no array {}", quote(name));
    };
    if !NUMERIC.contains(&head.class) || head.is_complex {
        refuse!(
            None,
            "{} is not a full array of real numbers: it is complex or sparse, or a text, struct, \
             cell or object",
            quote(name)
        );
    }
    let (_, mut elements) = Head::read(bytes, head.start)?;
    let numbers = elements.numbers()?;
    head.check_count(numbers)?;
    let values = numbers.values(&mut elements.stream)?;
    numbers::finish(&mut elements.stream, elements.padding as u64)?;
    // MATLAB stores doubles in the narrowest type that holds them, so only the class tells.
    Ok(DenseArray { values, fortran_order: true, is_unsigned: UNSIGNED.contains(&head.class) })
}

/// The head of each variable.
pub(super) fn heads(bytes: &[u8]) -> Result<Vec<Head>> {
    let (mut start, mut heads) = (HEADER_BYTES, Vec::new());
    while start < bytes.len() {
        if heads.len() == MAX_VARIABLES {
            refuse!(None, "the file holds over {MAX_VARIABLES} variables; save one array alone");
        }
        let (head, _) = Head::read(bytes, start)?;
        start = head.end;
        heads.push(head);
    }
    // MATLAB keeps the insides of objects in a variable without a name.
    heads.retain(|head| !head.name.is_empty());
    Ok(heads)
}

pub(super) struct Head {
    pub(super) name: String,
    pub(super) shape: Vec<usize>,
    class: u32,
    is_logical: bool,
    is_complex: bool,
    /// Where the variable starts in the file, and where the next one does.
    start: usize,
    end: usize,
}

impl Head {
    /// The head of the variable at `start`, and the elements that follow the head.
    fn read(bytes: &[u8], start: usize) -> Result<(Self, Elements<'_>)> {
        let open = |stream| Elements { stream, big_endian: bytes[126] == b'M', padding: 0 };
        let (kind, size) = open(Box::new(&bytes[start..])).tag()?;
        let content = bytes[start..].get(8..8 + size);
        let content = content.ok_or_else(|| damaged("it ends within a variable"))?;
        let (mut elements, size) = match kind {
            MATRIX => (open(Box::new(content)), size.next_multiple_of(8)),
            _ => (open(Box::new(ZlibDecoder::new(content))), size),
        };
        if kind != MATRIX && (kind != COMPRESSED || elements.tag()?.0 != MATRIX) {
            return Err(damaged("it holds something other than variables"));
        }
        let flags = elements.short_list()?.first().copied().unwrap_or(0);
        let (class, is_logical, is_complex) =
            (flags & 0xff, flags & LOGICAL != 0, flags & COMPLEX != 0);
        let shape = if class == OPAQUE { Vec::new() } else { elements.short_list()? };
        let shape = shape.into_iter().map(|length| length as usize).collect();
        let name = elements.short_list()?.into_iter().filter_map(char::from_u32).collect();
        let end = start + 8 + size;
        Ok((Self { name, shape, class, is_logical, is_complex, start, end }, elements))
    }

    fn holds_numbers(&self) -> bool {
        self.class == SPARSE || NUMERIC.contains(&self.class)
    }

    fn variable(&self) -> Variable {
        let is_small =
            self.class == TEXT || self.holds_numbers() && !variable::is_table(&self.shape);
        Variable::new(&self.name, None, !is_small)
    }

    fn check_count(&self, values: Numbers) -> Result<()> {
        let (found, shape) = (values.count, &self.shape);
        if found != shape.iter().fold(1, |count, &length| length.saturating_mul(count)) {
            return Err(damaged(format_args!("it has {found} values for the shape {shape:?}")));
        }
        Ok(())
    }
}

/// A stream of elements.
struct Elements<'a> {
    stream: Box<dyn Read + 'a>,
    big_endian: bool,
    /// The bytes between the content of the last element and the next tag.
    padding: usize,
}

impl Elements<'_> {
    fn word(&mut self) -> Result<u32> {
        let mut bytes = [0; 4];
        self.stream.read_exact(&mut bytes).map_err(damaged)?;
        Ok(if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The type and the size of the next element. Up to 4 bytes of content may share a tag's 8.
    fn tag(&mut self) -> Result<(u32, usize)> {
        numbers::bytes(&mut self.stream, self.padding)?;
        let first = self.word()?;
        let (kind, size, unit) = match first >> 16 {
            0 => (first, self.word()? as usize, 8),
            size @ 1..=4 => (first & 0xffff, size as usize, 4),
            _ => return Err(damaged("an element has no valid tag")),
        };
        self.padding = size.next_multiple_of(unit) - size;
        Ok((kind, size))
    }

    /// Reads the tag of an element of numbers.
    fn numbers(&mut self) -> Result<Numbers> {
        let (kind, size) = self.tag()?;
        self.numbers_of(kind, size)
    }

    fn numbers_of(&self, kind: u32, size: usize) -> Result<Numbers> {
        let (kind, width) = match kind {
            1 => (Kind::Signed, 1),
            BYTE | 16 => (Kind::Unsigned, 1),
            3 => (Kind::Signed, 2),
            4 => (Kind::Unsigned, 2),
            5 => (Kind::Signed, 4),
            6 => (Kind::Unsigned, 4),
            7 => (Kind::Float, 4),
            DOUBLE => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged(format_args!("an element has the unknown type {kind}"))),
        };
        if !size.is_multiple_of(width) {
            return Err(damaged("an element ends within a number"));
        }
        Ok(Numbers { kind, width, big_endian: self.big_endian, count: size / width })
    }

    /// The flags, the shape or the name of a variable.
    fn short_list(&mut self) -> Result<Vec<u32>> {
        let numbers = Numbers { kind: Kind::Unsigned, ..self.numbers()? };
        if numbers.count > 4096 {
            return Err(damaged("the head of a variable is too long"));
        }
        numbers.indices(&mut self.stream)
    }

    fn sparse(&mut self, head: &Head, rows: Numbers, array: &mut SparseArray) -> Result<()> {
        let rows = rows.indices(&mut self.stream)?;
        let starts = self.numbers()?.indices(&mut self.stream)?;
        let places = sparse::expand(&starts, &rows, array.size[1])?;
        let (kind, size) = self.tag()?;
        // MATLAB writes the bytes of a logical matrix under the type of doubles.
        let is_bytes = head.is_logical && kind == DOUBLE && size < 8 * places.len();
        let values = self.numbers_of(if is_bytes { BYTE } else { kind }, size)?;
        if values.count < places.len() {
            return Err(damaged("its sparse matrix has fewer values than indices"));
        }
        let place = |at: usize| places.get(at).map(|&[j, i]| [i as usize, j as usize]);
        array.fill(values, &mut self.stream, place)
    }
}
