//! The files of a sweep in its output folder.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ldpc_splice_base::{Level, Observer, files};
use ldpc_splice_report::{Curve, Figure, Row, to_csv};
use ldpc_splice_simulate::{Runner, Shard, Store, StoreWarning};

use super::earlier::EarlierRows;
use super::point::{Point, Sweep, rows};
use super::{Results, RunOptions};
use crate::floors::floors;
use crate::{Error, Experiment, Result};

/// The least times between two refreshes, which keep their cost small when points end quickly.
const CSV_EVERY: Duration = Duration::from_millis(250);
const PICTURE_EVERY: Duration = Duration::from_secs(5);

/// A file that is written again as points finish.
struct Refreshed {
    path: PathBuf,
    interval: Duration,
    /// The number of finished points when it was last tried, and the time.
    tried: Option<(usize, Instant)>,
    has_warned: bool,
}

impl Refreshed {
    /// A refresh is a courtesy, and fails whenever a spreadsheet on Windows holds the file. So it
    /// never ends the run.
    fn refresh(
        &mut self,
        finished: usize,
        content: impl FnOnce() -> Result<Vec<u8>>,
        observer: &dyn Observer,
    ) {
        let is_due =
            |(then, at): (usize, Instant)| then != finished && at.elapsed() >= self.interval;
        if !self.tried.map_or(finished > 0, is_due) {
            return;
        }
        self.tried = Some((finished, Instant::now()));
        if let Err(error) = content().and_then(|content| files::replace(&self.path, &content))
            && !std::mem::replace(&mut self.has_warned, true)
        {
            let text = format!("{error}; the run goes on, and tries again as points finish");
            observer.note(Level::Warning, &text);
        }
    }
}

/// The files are all absent where the caller gives no folder.
pub(super) struct Files<'a> {
    sweep: &'a Sweep<'a>,
    observer: &'a dyn Observer,
    counts: Option<PathBuf>,
    csv: Option<Refreshed>,
    /// A shard has none: its counts are only a part of a curve's.
    picture: Option<Refreshed>,
    earlier: EarlierRows,
    /// The picture, but for its curves.
    figure: Figure,
}

impl<'a> Files<'a> {
    /// Makes the folder, and refuses names that cannot be written.
    pub(super) fn new(
        sweep: &'a Sweep,
        options: &RunOptions,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let experiment = sweep.experiment;
        let mut stem = experiment.stem(options)?;
        if sweep.shard != Shard::WHOLE {
            stem.push(format!(".shard-{}-of-{}", sweep.shard.index(), sweep.shard.count()));
        }
        let path = |extension: &str| {
            let path = options.out.as_ref()?.join(&stem).with_added_extension(extension);
            Some(experiment.writable(path))
        };
        let refreshed = |extension, interval| {
            let file = |path| Refreshed { path, interval, tried: None, has_warned: false };
            path(extension).transpose().map(|path| path.map(file))
        };
        let (counts, csv) = (path("counts").transpose()?, refreshed("csv", CSV_EVERY)?);
        let picture = match sweep.shard {
            Shard::WHOLE => refreshed("png", PICTURE_EVERY)?,
            _ => None,
        };
        options.out.as_deref().map(files::prepare_folder).transpose()?;
        let earlier = csv.as_ref().map(|csv| EarlierRows::read(&csv.path, options.add, observer));
        let earlier = earlier.transpose()?.unwrap_or_default();
        if let Some((csv, entry)) = csv.as_ref().zip(experiment.codes.first()) {
            earlier.require_axis_of(&entry.link, &csv.path)?;
        }
        let figure = experiment.figure(Vec::new());
        Ok(Self { sweep, observer, counts, csv, picture, earlier, figure })
    }

    pub(super) fn counts(&self) -> Option<&Path> {
        self.counts.as_deref()
    }

    pub(super) fn open_store(&self, fresh: bool) -> Result<Store> {
        let shard = self.sweep.shard;
        let Some(path) = self.counts() else { return Ok(Store::in_memory(shard)) };
        if !fresh {
            return Ok(Store::open(path, shard)?);
        }
        let (store, old) = Store::open_fresh(path, shard)?;
        if let Some(old) = old {
            let text = format!("the old counts are now in {}", old.display());
            self.observer.note(Level::Note, &text);
        }
        Ok(store)
    }

    /// Tries the place of the counts as a run would use it, and leaves them as they are.
    pub(super) fn try_store(&self, fresh: bool) -> Result<()> {
        if let Some(path) = self.counts() {
            tell_warnings(Store::check(path, fresh)?, self.observer);
        }
        Ok(())
    }

    /// Tells what becomes of the CSV's earlier rows, and finds the floors that the picture shows.
    pub(super) fn begin(&mut self, points: &[Point], store: &Store, runner: &Runner) -> Result<()> {
        self.earlier.warn_of_strangers(points, store, self.observer);
        if let Some(csv) = &self.csv {
            self.earlier.rescue(&csv.path, self.observer)?;
            self.earlier.tell_dropped(&self.earlier.join(rows(points)), &csv.path, self.observer);
        }
        let Sweep { experiment, shard, .. } = *self.sweep;
        if experiment.plot.floors && shard == Shard::WHOLE {
            match floors(&experiment.codes, runner, self.observer) {
                Err(Error::Cancelled) => {}
                floors => self.figure.floors = floors?,
            }
        }
        Ok(())
    }

    /// Writes the files that lack a finished point, unless they have just been written.
    pub(super) fn refresh(&mut self, finished: usize, rows: impl Fn() -> Vec<Row>) {
        let rows = || self.earlier.join(rows());
        if let Some(csv) = &mut self.csv {
            csv.refresh(finished, || Ok(to_csv(&rows())), self.observer);
        }
        if let Some(picture) = &mut self.picture {
            let draw = || {
                self.figure.curves = Curve::of_rows(&rows());
                self.figure.png()
            };
            picture.refresh(finished, draw, self.observer);
        }
    }

    /// The last write, whose failure is an error.
    pub(super) fn finish(mut self, rows: Vec<Row>) -> Result<Results> {
        let rows = self.earlier.join(rows);
        self.figure.curves = Curve::of_rows(&rows);
        if let Some(Refreshed { path, .. }) = &self.csv {
            files::replace(path, &to_csv(&rows))?;
            self.earlier.tell_dropped(&rows, path, self.observer);
            let mut text = format!("wrote {}", path.display());
            if let Some(Refreshed { path, .. }) = &self.picture {
                self.figure.save(path, self.observer)?;
                text += &format!(" and {}", path.display());
            }
            self.observer.note(Level::Status, &text);
        }
        Ok(Results { rows, figure: self.figure, is_cancelled: self.observer.is_cancelled() })
    }
}

impl Experiment {
    /// The start of the names of the output files.
    pub(crate) fn stem(&self, options: &RunOptions) -> Result<OsString> {
        match &options.name {
            None => Ok(self.stem.clone()),
            Some(name) if Path::new(name).file_name() == Some(name) => Ok(name.clone()),
            Some(name) => Err(Error::usage(format_args!(
                "--name is `{}`, but must be a file's name, such as `fig1`; --out gives the folder",
                name.to_string_lossy().escape_debug()
            ))),
        }
    }

    /// Refuses an output that is a folder, or an input of the experiment.
    pub(crate) fn writable(&self, path: PathBuf) -> Result<PathBuf> {
        self.protect_inputs(&path)?;
        match path.is_dir() {
            true => Err(Error::cannot_write(&path, ErrorKind::IsADirectory.into())),
            false => Ok(path),
        }
    }
}

pub(super) fn note_damage(path: &Path, lines: &[usize], observer: &dyn Observer) {
    if let Some(first) = lines.first() {
        let (path, count) = (path.display(), lines.len());
        let text = format!(
            "{path}:{first}: this record is damaged ({count} in all); the whole ones are used"
        );
        observer.note(Level::Warning, &text);
    }
}

pub(crate) fn tell_warnings(warnings: Vec<StoreWarning>, observer: &dyn Observer) {
    warnings.iter().for_each(|warning| observer.note(Level::Warning, &warning.to_string()));
}
