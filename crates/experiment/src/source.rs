//! The SOURCE of a command: an experiment file, or matrix files and named codes that stand for one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ldpc_splice_base::{Observer, decode_text};
use ldpc_splice_matrix::ReadOptions;

use crate::document::{Document, MAX_BYTES};
use crate::experiment::{
    DecoderOverrides, Entry, Experiment, LinkOverrides, NamedCode, read_bytes, require_code,
};
use crate::{Error, Result};

/// Where an experiment comes from, and what the caller changes in it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Source {
    /// One experiment file, or any number of matrix files and named codes. A named code has the
    /// form `FAMILY:key=value,...`, as in `nr:k=1024,sent=2048`, and yields to a file of that name.
    pub paths: Vec<PathBuf>,
    /// Build and use only the code of this name.
    pub code: Option<String>,
    /// How to read the matrix files. An experiment file has keys for that instead.
    pub matrix: ReadOptions,
    /// The array to read from matrix files that hold several.
    pub variable: Option<String>,
    /// Keys to put over the decoder of every code.
    pub decoder: DecoderOverrides,
    /// Keys to put over the channel of every code.
    pub link: LinkOverrides,
}

impl Source {
    /// An experiment file, a matrix file or a named code, taken as it is.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { paths: vec![path.into()], ..Self::default() }
    }

    /// Reads the files and builds their codes.
    pub fn load(&self, observer: &dyn Observer) -> Result<Experiment> {
        let first = self.paths.first().ok_or_else(|| Error::usage("no source is given"))?;
        let named = self.paths.iter().map(|path| NamedCode::parse(path));
        let named = named.collect::<Result<Vec<_>>>()?;
        let names = code_names(&self.paths, &named)?;
        if named.iter().all(Option::is_some) {
            self.refuse_matrix_options(first, "a named code")?;
        }
        let (only, mut codes, mut inputs) = (self.code.as_deref(), Vec::new(), self.paths.clone());
        for ((path, name), named) in self.paths.iter().zip(&names).zip(&named) {
            let is_wanted = only.is_none_or(|only| only == name);
            if let Some(named) = named {
                if is_wanted {
                    let (entry, files) = named.build(name, observer)?;
                    codes.push(entry);
                    inputs.extend(files);
                }
                continue;
            }
            let bytes = read_bytes(path).map_err(|error| Error::cannot_read(path, error))?;
            if is_experiment(path, &bytes) {
                if self.paths.len() > 1 {
                    let cause = "this is an experiment, which must be the only source; \
                        list the other codes in it, as `[[code]]` tables";
                    return Err(Error::in_file(path, None, cause));
                }
                self.refuse_matrix_options(path, "an experiment")?;
                let document = Document::new(path, &bytes, observer)?;
                return self.overridden(Experiment::read(document, path, only)?);
            } else if is_wanted {
                let options = (&self.matrix, self.variable.as_deref());
                codes.push(Entry::of_matrix_file(name, path, &bytes, options, observer)?);
            }
        }
        if let Some(only) = only {
            require_code(first, only, &names.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        let mut experiment = Experiment::of_codes(codes, inputs);
        if let Some(named) = &named[0] {
            experiment.stem = named.stem().into();
        }
        self.overridden(experiment)
    }

    pub(crate) fn overridden(&self, mut experiment: Experiment) -> Result<Experiment> {
        for entry in &mut experiment.codes {
            entry.decoder = self.decoder.put_over(&entry.decoder).map_err(|error| {
                Error::usage(format_args!(
                    "with these decoder flags, for the code `{}`, {error}",
                    entry.name
                ))
            })?;
            entry.link = self.link.put_over(&entry.link).map_err(|error| {
                Error::usage(format_args!(
                    "with these channel flags, for the code `{}`, {error}",
                    entry.name
                ))
            })?;
        }
        Ok(experiment)
    }

    fn refuse_matrix_options(&self, path: &Path, what: &str) -> Result<()> {
        let ReadOptions { lift, format, order, empty, shifts_from, scale_from, .. } = self.matrix;
        let flags = [
            lift.map(|lift| format!("--lift={lift}")),
            format.map(|format| format!("--format={format}")),
            order.map(|order| format!("--order={order}")),
            empty.map(|value| format!("--empty={value}")),
            shifts_from.map(|shift| format!("--shifts-from={shift}")),
            scale_from.map(|lift| format!("--scale-from={lift}")),
            self.variable.as_ref().map(|_| "--variable".to_owned()),
        ];
        let Some(flag) = flags.into_iter().flatten().next() else { return Ok(()) };
        let cause = format!(
            "`{flag}` is for a matrix file, but this is {what}; give it as a key of the code instead"
        );
        Err(Error::in_file(path, None, cause))
    }
}

/// A code is named by the stem of its source or, if another has that too, by the whole source.
fn code_names(paths: &[PathBuf], named: &[Option<NamedCode>]) -> Result<Vec<String>> {
    let stem = |(path, named): (&PathBuf, &Option<NamedCode>)| match named {
        Some(named) => named.name().into(),
        None => path.file_stem().unwrap_or_default().to_owned(),
    };
    let stems: Vec<OsString> = paths.iter().zip(named).map(stem).collect();
    let name = |(index, path): (usize, &PathBuf)| {
        if paths[..index].contains(path) {
            return Err(Error::in_file(path, None, "this source is given twice"));
        }
        let is_shared = stems.iter().filter(|other| **other == stems[index]).count() > 1;
        let name = if is_shared { path.as_os_str() } else { &stems[index] };
        Ok(name.to_string_lossy().replace(char::is_control, " "))
    };
    paths.iter().enumerate().map(name).collect()
}

/// Content counts beside the name, since editors save `fig1.toml.txt` and a pipe has no extension.
fn is_experiment(path: &Path, bytes: &[u8]) -> bool {
    let is_telling = |line: &str| {
        let line = line.split('#').next().unwrap_or_default().replace([' ', '\t'], "");
        ["[[code]]", "[channel]"].contains(&line.as_str()) || line.contains("family=\"")
    };
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        || bytes.len() <= MAX_BYTES
            && decode_text(bytes).is_ok_and(|text| text.lines().any(is_telling))
}
