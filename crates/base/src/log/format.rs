//! The text of a log: a header, and then one record to a line.

use std::fmt::Write;
use std::path::Path;

use super::error::LogError;
use crate::decode_text;

/// What a log's header says.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// What the file holds, such as `counts`.
    pub name: &'static str,
    /// The version that is written. All from 1 up to it are read.
    pub version: u32,
    /// The names of a record's key and fields, for a comment under the first line.
    pub legend: fn() -> String,
}

/// One line of a log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// A hash of all that the value depends on.
    pub key: u128,
    /// Any text without a line break.
    pub value: String,
}

/// What a log's records add up to.
pub trait Contents: Default {
    /// The header of its file.
    const FORMAT: Format;

    /// Takes in the next record of a file. Returns false if that makes no sense, and so is damaged.
    fn insert(&mut self, key: u128, value: &str) -> bool;

    /// The fewest records that give these contents again.
    fn records(&self) -> impl Iterator<Item = Record>;

    /// Reads a whole file if its `version` is not made of records, and returns whether it was
    /// undamaged. By default every version is made of records.
    #[allow(unused_variables)]
    fn read_old(&mut self, version: u32, file: &[u8]) -> Option<bool> {
        None
    }
}

impl Format {
    pub(super) fn header(&self) -> String {
        format!("ldpc-splice {} {}\n# {} crc32\n", self.name, self.version, (self.legend)())
    }

    /// The version that a first line states.
    fn version_in(&self, path: &Path, line: &[u8]) -> Result<u32, LogError> {
        let path = path.to_owned();
        let Some(stated) = line.strip_prefix(format!("ldpc-splice {} ", self.name).as_bytes())
        else {
            return Err(LogError::Foreign { path, kind: self.name });
        };
        (1..=self.version).find(|version| version.to_string().as_bytes() == stated).ok_or_else(
            || {
                let version = stated[..stated.len().min(20)].escape_ascii().to_string();
                LogError::Version { path, version, newest: self.version }
            },
        )
    }
}

/// The lines of these records.
pub(super) fn lines(records: impl IntoIterator<Item = Record>) -> String {
    let mut text = String::new();
    for Record { key, value } in records {
        let start = text.len();
        let _ = write!(text, "{key:032x} {value}");
        let checksum = crc32fast::hash(&text.as_bytes()[start..]);
        let _ = writeln!(text, " {checksum:08x}");
    }
    text
}

fn record_of(line: &[u8]) -> Option<(u128, &str)> {
    let (fields, checksum) = str::from_utf8(line).ok()?.rsplit_once(' ')?;
    let (key, value) = fields.split_once(' ')?;
    let is_whole = u32::from_str_radix(checksum, 16) == Ok(crc32fast::hash(fields.as_bytes()));
    Some((u128::from_str_radix(key, 16).ok().filter(|_| is_whole)?, value))
}

/// What a file holds.
#[derive(Default)]
pub(super) struct Parsed<T> {
    pub(super) contents: T,
    /// The lines, from 1, that are no record. A torn last line is not among them.
    pub(super) damaged: Vec<usize>,
    /// Whether records can be appended to the file as it is.
    pub(super) is_whole: bool,
    /// Whether it is of an old version that has no records, and so was lost as a whole.
    pub(super) is_lost: bool,
}

pub(super) fn parse<T: Contents>(path: &Path, bytes: &[u8]) -> Result<Parsed<T>, LogError> {
    let (header, mut parsed) = (T::FORMAT.header(), Parsed::<T>::default());
    if header.as_bytes().starts_with(bytes) {
        return Ok(Parsed { is_whole: bytes.len() == header.len(), ..parsed });
    }
    // A file that an editor has saved may be in another encoding; a damaged one may be in none.
    let is_ours = bytes.starts_with(header.as_bytes());
    let decoded = if is_ours { None } else { decode_text(bytes).ok() };
    let text = decoded.as_ref().map_or(bytes, |text| text.as_bytes());
    let mut lines = (1..)
        .zip(text.split_inclusive(|&byte| byte == b'\n'))
        .map(|(number, line)| (number, line.trim_ascii(), line.ends_with(b"\n")))
        .filter(|(_, line, _)| !line.is_empty() && !line.starts_with(b"#"));
    let version = T::FORMAT.version_in(path, lines.next().map_or(b"", |(_, line, _)| line))?;
    if let Some(is_undamaged) = parsed.contents.read_old(version, bytes) {
        parsed.is_lost = !is_undamaged;
        parsed.damaged.extend(parsed.is_lost.then_some(2));
        return Ok(parsed);
    }
    for (number, line, is_ended) in lines {
        let is_taken =
            record_of(line).is_some_and(|(key, value)| parsed.contents.insert(key, value));
        if !is_taken && is_ended {
            parsed.damaged.push(number);
        }
    }
    parsed.is_whole = is_ours && text.ends_with(b"\n") && parsed.damaged.is_empty();
    Ok(parsed)
}
