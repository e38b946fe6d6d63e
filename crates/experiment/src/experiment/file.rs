//! Matrix files, as a SOURCE or as `family = "file"`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_construct::{self as construct, Protograph};
use ldpc_splice_matrix::{
    Blueprint, Format, MAX_FILE_BYTES, ReadError, ReadOptions, read_protograph, read_variable,
};

use super::description::{Description, Made};
use crate::document::{Field, Table};
use crate::{Error, Result};

pub(super) const KEYS: &[&str] =
    &["path", "lift", "format", "order", "empty", "shifts_from", "scale_from", "variable"];
/// The default seed of every construction, so that a file gives the code of the family `protograph`.
const PROTOGRAPH_SEED: u64 = 1;

/// The content of a file or a pipe, which is refused past the size of the largest matrix file.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("a file may have {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_FILE_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Reads the content of a matrix file as H and the columns that it marks as not sent, and tells the
/// person of each choice made and each doubt.
pub(super) fn parse(
    path: &Path,
    bytes: &[u8],
    (options, variable): (&ReadOptions, Option<&str>),
    observer: &dyn Observer,
) -> Result<Blueprint> {
    let _stage = Stage::begin(observer, "reading the matrix");
    let refusal = |error: ReadError| Error::in_file(path, error.line(), error);
    if options.format != Some(Format::Protograph) {
        let file = read_variable(bytes, options, variable).map_err(refusal)?;
        tell(path, &file.notes, &file.warnings, observer);
        let sent = Blueprint::new(file.matrix).puncture(&file.punctured);
        return sent.map_err(|error| Error::in_file(path, None, error));
    }
    let mut file = read_protograph(bytes, options, variable).map_err(refusal)?;
    let no_lift = "a protograph has yet to be lifted; give `--lift Z` (key `lift`)";
    let lift = options.lift.ok_or_else(|| Error::in_file(path, None, no_lift))?;
    let matrix = Protograph::new(&file.edges, lift).build(PROTOGRAPH_SEED);
    let matrix = matrix.map_err(|error| match error {
        construct::Error::Cancelled(_) => Error::Cancelled,
        _ => Error::in_file(path, None, error),
    })?;
    file.notes.push(format!(
        "lifted the protograph with seed {PROTOGRAPH_SEED}, and punctured nothing; the family \
         `protograph` takes a seed, a girth and punctured columns"
    ));
    tell(path, &file.notes, &file.warnings, observer);
    Ok(Blueprint::new(matrix))
}

/// Passes on what was found in reading or writing a matrix file.
pub(crate) fn tell(path: &Path, notes: &[String], warnings: &[String], observer: &dyn Observer) {
    for (level, texts) in [(Level::Note, notes), (Level::Warning, warnings)] {
        texts.iter().for_each(|text| observer.note(level, &format!("{}: {text}", path.display())));
    }
}

/// The content of the file that a code's table gives as its `path`.
pub(super) fn read_named(table: Table, path: &Path) -> Result<Vec<u8>> {
    read_bytes(path).map_err(|error| match table.has_place() {
        true => table.error_at("path", format_args!("cannot read {}: {error}", path.display())),
        false => Error::cannot_read(path, error),
    })
}

/// Reads the matrix file that a code's table names.
pub(super) fn build(&Description { table, .. }: &Description) -> Result<Made> {
    let mut options = ReadOptions::default();
    options.lift = table.get("lift")?;
    options.format = table.get("format")?;
    options.order = table.get("order")?;
    options.empty = table.value("empty").map(signed).transpose()?;
    options.shifts_from = table.get("shifts_from")?;
    options.scale_from = table.get("scale_from")?;
    let path: PathBuf = table.require("path")?;
    let bytes = read_named(table, &path)?;
    let read = parse(&path, &bytes, (&options, table.get("variable")?), table.observer());
    read.map(Made::from).map_err(|error| {
        if matches!(error, Error::Cancelled) { error } else { table.error_at("path", error) }
    })
}

fn signed(value: Field) -> Result<i64> {
    let number = value.integer().and_then(|number| number.try_into().ok());
    number.ok_or_else(|| value.expected("a whole number"))
}

/// The files that a code's table names, at any depth. Faults are left for the build to report.
pub(crate) fn paths(code: Table) -> Vec<PathBuf> {
    let (mut paths, mut pending) = (Vec::new(), vec![code]);
    while let Some(table) = pending.pop() {
        paths.extend(table.get::<PathBuf>("path").ok().flatten());
        for key in ["base", "first", "second"] {
            pending.extend(table.value(key).and_then(|inner| inner.read::<Table>().ok()));
        }
    }
    paths
}
