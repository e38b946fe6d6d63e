//! The SOURCE of a command: an experiment file, or matrix files and named codes that stand for one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ldpc_splice_base::keys::{Spelling, Value};
use ldpc_splice_base::{Observer, decode_text};
use ldpc_splice_matrix::ReadOptions;

use crate::document::{Document, MAX_BYTES};
use crate::experiment::{Entry, Experiment, NamedCode, read_bytes, select};
use crate::{Error, Overrides, Result, compat};

/// Where an experiment comes from, and what the caller changes in it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(deprecated)]
pub struct Source {
    /// One experiment file, or any number of matrix files and named codes. A named code has the
    /// form `FAMILY:key=value,...`, as in `nr:k=1024,sent=2048`, and yields to a file of that name.
    pub paths: Vec<PathBuf>,
    /// In place of any paths: an experiment as the values that its file would have.
    pub values: Option<Value>,
    /// Build and use only the code of this name.
    pub code: Option<String>,
    /// Likewise, for several. In a name, `*` stands for any text.
    pub codes: Vec<String>,
    /// How to read the matrix files. An experiment file has keys for that instead.
    pub matrix: ReadOptions,
    /// The array to read from matrix files that hold several.
    pub variable: Option<String>,
    /// Keys to put over those of the experiment and of every code.
    pub overrides: Overrides,
    /// Keys to put over the decoder of every code.
    #[deprecated(note = "use `overrides`, which takes every key")]
    pub decoder: compat::DecoderOverrides,
    /// Keys to put over the channel of every code.
    #[deprecated(note = "use `overrides`, which takes every key")]
    pub link: compat::LinkOverrides,
}

impl Source {
    /// An experiment file, a matrix file or a named code, taken as it is.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { paths: vec![path.into()], ..Self::default() }
    }

    /// Reads the files and builds their codes.
    pub fn load(&self, observer: &dyn Observer) -> Result<Experiment> {
        let mut experiment = self.read(observer)?;
        #[allow(deprecated)]
        compat::put_over(&self.decoder, &self.link, &mut experiment, observer)?;
        self.overrides.put_over(&mut experiment, observer).map(|()| experiment)
    }

    fn read(&self, observer: &dyn Observer) -> Result<Experiment> {
        let patterns: Vec<&str> = self.code.iter().chain(&self.codes).map(String::as_str).collect();
        if let Some(values) = &self.values {
            let document = Document::given(values.clone(), Spelling::Key, observer);
            return Experiment::read(document, Path::new("experiment"), &patterns);
        }
        let first = self.paths.first().ok_or_else(|| Error::usage("no source is given"))?;
        let named = self.paths.iter().map(|path| NamedCode::parse(path));
        let named = named.collect::<Result<Vec<_>>>()?;
        let names = code_names(&self.paths, &named)?;
        if named.iter().all(Option::is_some) {
            self.refuse_matrix_options(first, "a named code")?;
        }
        // The names are those of the codes only if no file turns out to be an experiment.
        let wanted = select(first, &patterns, &Vec::from_iter(names.iter().map(String::as_str)));
        let (mut codes, mut inputs) = (Vec::new(), self.paths.clone());
        for ((path, name), named) in self.paths.iter().zip(&names).zip(&named) {
            let is_wanted = wanted.as_ref().is_ok_and(|wanted| wanted.contains(&name.as_str()));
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
                return Experiment::read(document, path, &patterns);
            } else if is_wanted {
                let options = (&self.matrix, self.variable.as_deref());
                codes.push(Entry::of_matrix_file(name, path, &bytes, options, observer)?);
            }
        }
        wanted?;
        let mut experiment = Experiment::of_codes(codes, inputs);
        if let Some(named) = &named[0] {
            experiment.stem = named.stem().into();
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
