//! A keyed, checksummed log that is only appended to. It holds all work that can be resumed.
//!
//! After a line with the format and its version, each line is a record: a key of 128 bits, a value,
//! and a CRC-32 of both. No record needs another, so a damaged byte costs one record. When most
//! records have been replaced by later ones, the file is written anew, atomically.

mod error;
mod file;
mod format;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::disk::Disk;
use crate::{Level, Observer};
pub use error::{LogError, StoreWarning};
use file::LockedFile;
pub use format::{Contents, Format, Record};
use format::{Parsed, lines, parse};

/// A file may be this many bytes longer than twice what its contents need, before it is rewritten.
const SLACK: u64 = 1 << 16;

/// Contents in memory, and the file that keeps them, if any. The default has no file.
#[derive(Debug, Default)]
pub struct Log<T> {
    /// Whoever changes them [appends](Self::append) the records that say so.
    pub contents: T,
    path: PathBuf,
    file: Option<LockedFile>,
    set_aside: Option<PathBuf>,
    damaged: Vec<usize>,
    /// Whether [`Self::tell`] has told of the two above.
    has_told: bool,
    /// The length of the file at which its contents are next measured.
    limit: u64,
}

impl<T: Contents> Log<T> {
    /// Opens or creates a file, and keeps other runs from it until dropped. With `fresh`, an
    /// existing file is first renamed to `NAME.old-N`. So is a damaged one of a version without
    /// records.
    pub fn open(path: &Path, fresh: bool) -> Result<Self, LogError> {
        Self::open_on(path, fresh, Disk::REAL)
    }

    fn open_on(path: &Path, fresh: bool, disk: Disk) -> Result<Self, LogError> {
        let mut file = LockedFile::lock(path, disk)?;
        let parsed = if fresh { Parsed::default() } else { parse_if_there::<T>(path)? };
        let set_aside = if fresh || parsed.is_lost { file.set_aside()? } else { None };
        if !parsed.is_whole {
            file.replace(&text_of(&parsed.contents)).map_err(LogError::writing(path))?;
        }
        Ok(Self { file: Some(file), set_aside, limit: SLACK, ..Self::of(path, parsed) })
    }

    /// A copy in memory of a file that a run may still be writing.
    pub fn read(path: &Path) -> Result<Self, LogError> {
        let bytes = std::fs::read(path).map_err(LogError::reading(path))?;
        Ok(Self::of(path, parse(path, &bytes)?))
    }

    fn of(path: &Path, Parsed { contents, damaged, .. }: Parsed<T>) -> Self {
        Self { contents, path: path.to_owned(), damaged, ..Self::default() }
    }

    /// Tries all that [`Self::open`] would do, in a folder that exists, and returns the warnings
    /// that it would get. The file, and any run that is using it, are left alone.
    pub fn check(path: &Path, fresh: bool) -> Result<Vec<StoreWarning>, LogError> {
        let warnings = LockedFile::rehearse(path, fresh, Disk::REAL)?;
        if !fresh {
            parse_if_there::<T>(path)?;
        }
        Ok(warnings)
    }

    /// Whether it has a file to append to.
    pub fn is_stored(&self) -> bool {
        self.file.is_some()
    }

    /// Adds records to the file, if there is one. The contents must already have taken them in.
    pub fn append(&mut self, records: impl IntoIterator<Item = Record>) -> Result<(), LogError> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let text = lines(records);
        if text.is_empty() {
            return Ok(());
        }
        let length = file.append(&text).map_err(LogError::writing(&self.path))?;
        if length > self.limit {
            let needed = text_of(&self.contents);
            self.limit = 2 * needed.len() as u64 + SLACK;
            if length > self.limit {
                file.replace(&needed).map_err(LogError::writing(&self.path))?;
            }
        }
        Ok(())
    }

    /// The new name of a file that [`Self::open`] has set aside.
    pub fn set_aside(&self) -> Option<&Path> {
        self.set_aside.as_deref()
    }

    /// The lines, from 1, that were damaged and dropped when the file was read.
    pub fn damaged_lines(&self) -> &[usize] {
        &self.damaged
    }

    /// What the file system has turned out to lack since the last call. Each warning comes only
    /// once, on opening or at a later write.
    pub fn take_warnings(&mut self) -> Vec<StoreWarning> {
        self.file.as_mut().map(|file| std::mem::take(&mut file.warnings)).unwrap_or_default()
    }

    /// Tells what the observer has not yet heard: of a file set aside, of damaged records, and of
    /// what the file system lacks.
    pub fn tell(&mut self, observer: &dyn Observer) {
        if !std::mem::replace(&mut self.has_told, true) {
            tell_damage(&self.path, &self.damaged, observer);
            let path = self.path.display();
            if let Some(old) = &self.set_aside {
                observer.note(Level::Note, &format!("the old {path} is now {}", old.display()));
            }
        }
        for warning in self.take_warnings() {
            observer.note(Level::Warning, &warning.to_string());
        }
    }
}

/// Warns of the damaged lines of a log's file, if it has any.
pub fn tell_damage(path: &Path, lines: &[usize], observer: &dyn Observer) {
    if let Some(first) = lines.first() {
        let (path, count) = (path.display(), lines.len());
        let text = format!(
            "{path}:{first}: this record is damaged ({count} in all); the whole ones are used"
        );
        observer.note(Level::Warning, &text);
    }
}

fn text_of<T: Contents>(contents: &T) -> String {
    T::FORMAT.header() + &lines(contents.records())
}

/// No file counts as an empty one.
fn parse_if_there<T: Contents>(path: &Path) -> Result<Parsed<T>, LogError> {
    match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Parsed::default()),
        bytes => parse(path, &bytes.map_err(LogError::reading(path))?),
    }
}
