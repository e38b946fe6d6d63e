//! Finding the files in which shards have stored their work.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ldpc_splice_base::{Level, Observer, Stage};

use super::plan::Estimator;
use crate::{Error, Result};

/// Gives `read` each of the estimator's files in these folders, once.
pub(super) fn read_each(
    folders: &[PathBuf],
    estimator: Estimator,
    observer: &dyn Observer,
    mut read: impl FnMut(&Path) -> Result<()>,
) -> Result<()> {
    let stage = Stage::begin(observer, "reading what is stored");
    let (extension, mut seen) = (estimator.extension(), BTreeSet::new());
    for folder in folders {
        let files =
            files_in(folder, extension).map_err(|error| Error::cannot_read(folder, error))?;
        let mut has_repeats = false;
        for (index, path) in files.iter().enumerate() {
            stage.advance(index, files.len())?;
            match seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                true => read(path)?,
                false => has_repeats = true,
            }
        }
        let folder = folder.display();
        if files.is_empty() {
            let text =
                format!("{folder} has no .{extension} file; only the shards of `deep` need --deep");
            observer.note(Level::Warning, &text);
        } else if has_repeats {
            observer.note(Level::Note, &format!("{folder} is given twice; the overlap is dropped"));
        }
    }
    Ok(())
}

/// The files of a folder that have this extension, or else the file that is named.
fn files_in(folder: &Path, extension: &str) -> std::io::Result<Vec<PathBuf>> {
    if folder.is_file() {
        return Ok(vec![folder.to_owned()]);
    }
    let mut paths =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    // Copies from macOS come with a `._` file beside each.
    let is_companion =
        |path: &Path| path.file_name().is_some_and(|n| n.as_encoded_bytes().starts_with(b"._"));
    paths.retain(|path| path.extension().is_some_and(|e| e == extension) && !is_companion(path));
    paths.sort();
    Ok(paths)
}
