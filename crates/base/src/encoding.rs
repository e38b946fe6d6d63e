//! Bytes to text, for every encoding in which editors and spreadsheets save.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why a file is not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TextError {
    #[error("this is {kind}, not a text file; {advice}")]
    Container { kind: &'static str, advice: &'static str },
    #[error("the file is {encoding} text that is cut or damaged")]
    Damaged { encoding: &'static str },
    #[error("this is not a text file, or it is damaged: line {line} holds a zero byte")]
    Binary { line: usize },
}

const SAVE_AS_V7: &str = "save a matrix with `save('h.mat', 'H', '-v7')`";

const CONTAINERS: [(&[u8], &str, &str); 9] = [
    (b"\x1f\x8b", "a gzip archive", "unpack it first"),
    (b"\xfd7zXZ", "an xz archive", "unpack it first"),
    (b"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document", "save the sheet as CSV"),
    (b"MATLAB 5.0 MAT", "a MAT-file", "only a matrix is read from one, and only if it is whole"),
    (b"MATLAB 7.3 MAT", "a MAT-file of version 7.3", SAVE_AS_V7),
    (b"\x89HDF", "an HDF5 file", SAVE_AS_V7),
    (b"Octave-1-", "Octave's own binary file", SAVE_AS_V7),
    (b"\x93NUMPY", "a NumPy array", "save it with `numpy.savetxt`"),
];

/// Decodes UTF-8, UTF-16 (with or without a byte-order mark) or UTF-32 (with one).
///
/// A line that is none of these is taken as Windows-1252, which keeps the ASCII characters of any
/// legacy code page. The result has no byte-order mark, and its lines end in `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    if let Some(&(_, kind, advice)) = CONTAINERS.iter().find(|entry| bytes.starts_with(entry.0)) {
        return Err(TextError::Container { kind, advice });
    }
    let text = match (bytes, Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes))) {
        ([0xff, 0xfe, 0, 0, ..], _) => utf32(bytes, u32::from_le_bytes)?.into(),
        ([0, 0, 0xfe, 0xff, ..], _) => utf32(bytes, u32::from_be_bytes)?.into(),
        (_, Some((encoding, _))) if encoding != UTF_8 => encoding
            .decode_without_bom_handling_and_without_replacement(bytes)
            .ok_or(TextError::Damaged { encoding: "UTF-16" })?,
        (_, mark) => eight_bit(&bytes[mark.map_or(0, |(_, length)| length)..]),
    };
    // DOS ends a file with Ctrl-Z, and CRLF written in Windows' text mode becomes CR CR LF.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    match text.find('\0') {
        Some(at) => Err(TextError::Binary { line: text[..at].matches('\n').count() + 1 }),
        None => Ok(text),
    }
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let mostly_zero = |high: usize| {
        pairs.iter().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() * 2 > pairs.len()
    };
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find(|e| mostly_zero(e.1)).map(|e| (e.0, 0))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, TextError> {
    let (units, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or(TextError::Damaged { encoding: "UTF-32" })
}

fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let decode = |line| match str::from_utf8(line) {
        Ok(text) => Cow::from(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    lines.map(decode).collect::<String>().into()
}
