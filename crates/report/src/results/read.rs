//! Reading result files into curves. The counts are the data; the rates beside them are a check.

use std::io::Read;
use std::path::{Path, PathBuf};

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Error, Level, Named, Observer, Result};

use super::layout::{self, Content};
use super::{Curve, Measure, aff3ct, gather};

const MAX_BYTES: u64 = 16 << 20;

/// The curves of these files, in their order. A file that is named twice is read once.
///
/// Each is a result CSV, the text output of AFF3CT, Sionna or ldpc-toolbox, or a table of points with
/// the FER or the BER. The observer hears of each row that is left out, and of each choice between one
/// curve and several.
pub fn read_curves(paths: &[PathBuf], observer: &dyn Observer) -> Result<Vec<Curve>> {
    let (mut curves, mut seen) = (Vec::new(), Vec::new());
    for path in paths {
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if seen.contains(&identity) {
            let text = format!("{} is given twice, and read once", path.display());
            observer.note(Level::Note, &text);
            continue;
        }
        seen.push(identity);
        curves.extend(parse_curves(path, &read_content(path)?, observer)?);
    }
    Ok(curves)
}

/// The content of a result file, for [`parse_curves`] and its like. Of a file that is too long for
/// those, it reads only enough for them to refuse it.
pub fn read_content(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::cannot_read(path, error))?;
    Ok(bytes)
}

pub(super) fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    if bytes.len() as u64 > MAX_BYTES {
        let cause = format!("a result CSV may have {} MiB at most", MAX_BYTES >> 20);
        return Err(Error::in_file(path, None, cause));
    }
    ldpc_splice_base::decode_text(bytes).map_err(|error| Error::in_file(path, None, error))
}

/// The curves in the content of one file, as [`read_curves`] reads it.
///
/// `path` is not opened. It stands in messages, and its stem names a curve that has no name.
pub fn parse_curves(path: &Path, bytes: &[u8], observer: &dyn Observer) -> Result<Vec<Curve>> {
    let text = without_colours(&decode(path, bytes)?);
    if let Some(at) = text.lines().position(|line| line.trim_start().starts_with("\\addplot")) {
        let cause = "this is a figure for pgfplots, which is not read; copy the numbers of each \
                     \\addplot into a table with a header such as `code,ebn0_db,fer`";
        return Err(Error::in_file(path, Some(at + 1), cause));
    }
    let mut tables = aff3ct::tables(path, &text)?;
    if tables.all.is_empty() {
        tables = layout::tables(path, &text, Content::Any)?;
    }
    let curves = gather::curves(&mut tables, observer)?;
    if !curves.iter().any(|curve| Measure::ALL.iter().any(|&measure| curve.has(measure))) {
        return Err(Error::in_file(path, None, "no row has an error rate"));
    }
    tables.tell_left_out(path, observer);
    // In UTF-16 and UTF-32, the ASCII of the header has zero bytes.
    if str::from_utf8(bytes).is_err()
        && !bytes.contains(&0)
        && let Some(curve) = curves.iter().find(|curve| !curve.setup.code.is_ascii())
    {
        observer.note(
            Level::Note,
            &format!(
                "{} is not UTF-8; if Windows-1252 gives the wrong name `{}`, save it as UTF-8",
                path.display(),
                printable(&curve.setup.code)
            ),
        );
    }
    Ok(curves)
}

/// The text without the escape sequences that colour a terminal, such as `ESC[1;32m`.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        text + rest.strip_prefix('m').unwrap_or(part)
    })
}
