//! Writing files and standard output without ever leaving half of one.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};

/// Replaces a file atomically: a reader, or a crash, finds the old content or the new.
pub(crate) fn replace_file(path: &Path, content: &[u8]) -> Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let write = || -> std::io::Result<()> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(".ldpc-splice-");
        // A temporary file is private by default; a result should follow the umask.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder.unwrap_or(Path::new(".")))?;
        file.as_file_mut().write_all(content)?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|refused| refused.error)
    };
    write().map_err(|error| cannot_write(path, &error))
}

/// Makes an output folder, and refuses one in which no file can be written.
pub(crate) fn prepare_folder(folder: &Path) -> Result<()> {
    let probe = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    probe.map(drop).map_err(|error| cannot_write(folder, &error))
}

/// Whether writing `output` would replace one of these files, under any of its names.
pub(crate) fn would_replace<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> bool {
    let Ok(target) = output.canonicalize() else { return false };
    inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target))
}

/// A place that can never be written is bad input; a full or failing disk is not.
pub(crate) fn cannot_write(path: &Path, error: &std::io::Error) -> Failure {
    let text = format!("{}: cannot write: {error}", path.display());
    match error.kind() {
        ErrorKind::NotFound
        | ErrorKind::PermissionDenied
        | ErrorKind::AlreadyExists
        | ErrorKind::NotADirectory
        | ErrorKind::IsADirectory
        | ErrorKind::InvalidFilename
        | ErrorKind::ReadOnlyFilesystem => Failure::Input(text),
        _ => Failure::Other(text),
    }
}

/// Prints data. A reader that has gone, as `head` does, is no failure.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line for the person, on standard error, which may be closed or full.
pub(crate) fn note(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
