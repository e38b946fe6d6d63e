//! Writing files without ever leaving half of one.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::disk::Disk;
use crate::{Error, Result};

/// Replaces a file atomically: a reader, or a crash, finds the old content or the new.
pub fn replace(path: &Path, content: &[u8]) -> Result<()> {
    let written = write_whole(path, content, Temporary::Unique, Disk::REAL);
    written.map(drop).map_err(|error| Error::cannot_write(path, error))
}

/// Copies a file that is about to be replaced to `NAME.old-N`, and returns that path.
pub fn keep_copy(path: &Path) -> Result<PathBuf> {
    let old = free_old_name(path);
    std::fs::copy(path, &old).map_err(|error| Error::cannot_write(&old, error))?;
    Ok(old)
}

/// Makes an output folder, and refuses one in which no file can be written as [`replace`] does it.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    let probed = std::fs::create_dir_all(folder).and_then(|()| probe(folder, Disk::REAL));
    probed.map(drop).map_err(|error| Error::cannot_write(folder, error))
}

/// Whether writing `output` would replace one of these files, under any of its names.
pub fn would_replace<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> bool {
    let Ok(target) = output.canonicalize() else { return false };
    inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target))
}

/// The path with text before and after its file name.
pub(crate) fn sibling(path: &Path, prefix: &str, suffix: &str) -> PathBuf {
    let mut name = OsString::from(prefix);
    name.extend([path.file_name().unwrap_or_default(), suffix.as_ref()]);
    path.with_file_name(name)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The first `NAME.old-N` beside a file that is not taken.
pub(crate) fn free_old_name(path: &Path) -> PathBuf {
    let mut names = (1u64..).map(|number| sibling(path, "", &format!(".old-{number}")));
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

/// The name under which new content is written before it takes a file's place.
#[derive(Clone, Copy)]
pub(crate) enum Temporary {
    Unique,
    /// `.NAME.new`, for a caller that holds a lock, so that any number of crashes leave one such file.
    Fixed,
}

/// Replaces a file atomically, and returns whether its file system could flush it.
pub(crate) fn write_whole(
    path: &Path,
    content: &[u8],
    temporary: Temporary,
    disk: Disk,
) -> io::Result<bool> {
    let (mut builder, fixed) = (tempfile::Builder::new(), sibling(path, ".", ".new"));
    match temporary {
        Temporary::Unique => builder.prefix(".ldpc-splice-"),
        Temporary::Fixed => {
            drop(std::fs::remove_file(&fixed));
            builder.prefix(fixed.file_name().unwrap_or_default()).rand_bytes(0)
        }
    };
    // A temporary file is private by default; a result should follow the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder_of(path))?;
    file.as_file_mut().write_all(content)?;
    let is_flushed = disk.sync_if_possible(file.as_file())?;
    file.persist(path).map_err(|refused| refused.error)?;
    Ok(is_flushed)
}

/// Replaces a scratch file in a folder, and returns whether its file system could flush it.
pub(crate) fn probe(folder: &Path, disk: Disk) -> io::Result<bool> {
    let scratch = tempfile::Builder::new().prefix(".ldpc-splice-").tempfile_in(folder)?;
    write_whole(&scratch.into_temp_path(), b"\n", Temporary::Unique, disk)
}
