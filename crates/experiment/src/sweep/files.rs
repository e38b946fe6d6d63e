//! The rows of a sweep so far, and the files in its output folder that follow them.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use ldpc_splice_base::{Level, Observer, files};
use ldpc_splice_report::{Curve, Figure, Format, Row, Table, causes_picture};
use ldpc_splice_simulate::{Runner, Shard, Task};

use super::earlier::EarlierRows;
use super::plan::{Estimator, RunOptions, Sweep};
use crate::floors::floors;
use crate::{Error, Experiment, Result};

/// The least times between two refreshes, which keep their cost small when points end quickly.
const CSV_EVERY: Duration = Duration::from_millis(250);
const PICTURE_EVERY: Duration = Duration::from_secs(5);

/// What a run or a merge has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Results {
    /// The rows of the CSV: by code, and within a code from the worst channel to the best. A
    /// shard of `deep` has none.
    pub rows: Vec<Row>,
    /// The picture of those rows, with what the experiment's `[plot]` table asks for.
    pub figure: Figure,
    /// Whether the observer cancelled the work. The rows then hold what was done until then.
    pub is_cancelled: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Rows(Format),
    Causes,
    Picture,
    CausesPicture,
}

impl Content {
    /// What a run writes, each with the end of its file's name. A shard's counts are only a part of
    /// a curve's, so it has no picture; and its replicas only a part of an estimate, so it has no rows.
    fn of(options: &RunOptions) -> Vec<(Self, &'static str)> {
        let (rows, is_whole) =
            (Self::Rows(options.estimator.format()), options.shard == Shard::WHOLE);
        let mut all = match options.estimator {
            Estimator::Plain => vec![(rows, ".csv"), (Self::Picture, ".png")],
            Estimator::Deep(_) if !is_whole => Vec::new(),
            Estimator::Deep(_) => vec![
                (rows, "-deep.csv"),
                (Self::Causes, "-causes.csv"),
                (Self::Picture, "-deep.png"),
                (Self::CausesPicture, "-causes.png"),
            ],
        };
        all.retain(|(content, _)| !content.is_picture() || is_whole && !options.no_plot);
        all
    }

    fn is_picture(self) -> bool {
        matches!(self, Self::Picture | Self::CausesPicture)
    }

    fn bytes(self, rows: &[Row], figure: &Figure) -> Result<Vec<u8>> {
        match self {
            Self::Rows(format) => Ok(Table::of_rows(format, rows).to_csv()),
            Self::Causes => Ok(Table::of_causes(rows).to_csv()),
            Self::Picture => figure.png(),
            Self::CausesPicture => causes_picture(rows),
        }
    }
}

/// A file that is written again as points finish.
struct Output {
    path: PathBuf,
    content: Content,
    /// Whether a point has finished since it was last tried.
    is_stale: bool,
    next_refresh: Instant,
    has_warned: bool,
}

/// What changes as points finish.
struct Latest {
    /// The rows of each code.
    curves: Vec<Vec<Row>>,
    outputs: Vec<Output>,
    figure: Figure,
}

/// The files are all absent where the caller gives no folder.
///
/// As an observer, it passes everything on, and refreshes the files whenever the work makes
/// progress. So a finished point reaches them soon, even if the next one takes hours.
pub(super) struct Files<'a> {
    sweep: &'a Sweep<'a>,
    observer: &'a dyn Observer,
    store: Option<PathBuf>,
    earlier: EarlierRows,
    latest: Mutex<Latest>,
}

impl<'a> Files<'a> {
    /// Makes the folder, and refuses names that cannot be written and rows that cannot be kept.
    pub(super) fn new(sweep: &'a Sweep, observer: &'a dyn Observer) -> Result<Self> {
        let Sweep { experiment, options, .. } = sweep;
        let (mut stem, shard) = (experiment.stem(options)?, options.shard);
        if shard != Shard::WHOLE {
            stem.push(format!(".shard-{}-of-{}", shard.index(), shard.count()));
        }
        let (mut store, mut outputs, mut earlier) = (None, Vec::new(), EarlierRows::default());
        if let Some(folder) = &options.out {
            let path = |end: &str| {
                experiment.writable(folder.join(OsString::from_iter([&*stem, end.as_ref()])))
            };
            store = Some(path(&format!(".{}", options.estimator.extension()))?);
            for (content, end) in Content::of(options) {
                let (path, next_refresh) = (path(end)?, Instant::now());
                outputs.push(Output {
                    path,
                    content,
                    is_stale: false,
                    next_refresh,
                    has_warned: false,
                });
            }
            files::prepare_folder(folder)?;
        }
        let path_of = |content| outputs.iter().find(|o| o.content == content).map(|o| &*o.path);
        if let Some(csv) = path_of(Content::Rows(options.estimator.format())) {
            earlier = EarlierRows::read(sweep, csv, path_of(Content::Causes), observer)?;
        }
        let latest = Latest { outputs, figure: experiment.figure(Vec::new()), curves: Vec::new() };
        Ok(Self { sweep, observer, store, earlier, latest: Mutex::new(latest) })
    }

    /// The file that stores the work.
    pub(super) fn store(&self) -> Option<&Path> {
        self.store.as_deref()
    }

    /// Takes each code's rows as the stored work gives them, tells what becomes of the earlier
    /// rows, and finds the floors that the picture shows. `is_stored` says whether a task has counts.
    pub(super) fn begin(
        &mut self,
        curves: Vec<Vec<Row>>,
        is_stored: impl Fn(&Task) -> bool,
        runner: &Runner,
    ) -> Result<()> {
        let Sweep { experiment, options, .. } = self.sweep;
        self.earlier.begin(self.sweep, is_stored, self.observer)?;
        let latest = self.latest.get_mut().unwrap_or_else(PoisonError::into_inner);
        let is_finished = |row: &Row| row.stopped_by.is_some() || row.estimate.is_some();
        let has_news = curves.iter().flatten().any(is_finished);
        latest.outputs.iter_mut().for_each(|output| output.is_stale = has_news);
        latest.curves = curves;
        if experiment.plot.floors && options.shard == Shard::WHOLE && !options.no_plot {
            match floors(&experiment.codes, runner, self.observer) {
                Err(Error::Cancelled) => {}
                floors => latest.figure.floors = floors?,
            }
        }
        Ok(())
    }

    /// Changes the rows of the code with this index.
    pub(super) fn update(&self, code: usize, change: impl FnOnce(&mut Vec<Row>)) {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut latest.curves[code]);
        latest.outputs.iter_mut().for_each(|output| output.is_stale = true);
    }

    /// Writes the files that lack a finished point, unless they have just been written. That is a
    /// courtesy, and fails whenever a spreadsheet on Windows holds a file, so it never ends the run.
    pub(super) fn refresh(&self) {
        // Another thread that holds the lock is doing this already.
        let Ok(mut latest) = self.latest.try_lock() else { return };
        let Latest { curves, outputs, figure } = &mut *latest;
        for output in outputs.iter_mut().filter(|o| o.is_stale && Instant::now() >= o.next_refresh)
        {
            let rows = self.earlier.join(curves.concat());
            figure.curves = Curve::of_rows(&rows);
            let bytes = output.content.bytes(&rows, figure);
            if let Err(error) = bytes.and_then(|bytes| files::replace(&output.path, &bytes))
                && !std::mem::replace(&mut output.has_warned, true)
            {
                let text = format!("{error}; the run goes on, and tries again as points finish");
                self.observer.note(Level::Warning, &text);
            }
            let pause = if output.content.is_picture() { PICTURE_EVERY } else { CSV_EVERY };
            (output.is_stale, output.next_refresh) = (false, Instant::now() + pause);
        }
    }

    /// The last write, whose failure is an error.
    pub(super) fn finish(self) -> Result<Results> {
        let Self { observer, mut earlier, latest, .. } = self;
        let Latest { curves, outputs, mut figure } =
            latest.into_inner().unwrap_or_else(PoisonError::into_inner);
        let rows = earlier.join(curves.concat());
        figure.curves = Curve::of_rows(&rows);
        // A `deep` that ends before its first point leaves an earlier run's files as they are.
        if !rows.is_empty() && !outputs.is_empty() {
            for Output { path, content, .. } in &outputs {
                match content {
                    // This also tells what the picture cannot show.
                    Content::Picture => figure.save(path, observer)?,
                    _ => files::replace(path, &content.bytes(&rows, &figure)?)?,
                }
            }
            earlier.tell_dropped(&rows, observer);
            let names: Vec<_> = outputs.iter().map(|o| o.path.display().to_string()).collect();
            let names = match names.split_last() {
                Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
                _ => names.concat(),
            };
            observer.note(Level::Status, &format!("wrote {names}"));
        }
        Ok(Results { rows, figure, is_cancelled: observer.is_cancelled() })
    }
}

impl Observer for Files<'_> {
    fn stage_began(&self, name: &str) {
        self.observer.stage_began(name);
    }

    fn progress(&self, share: Option<f64>, detail: &dyn Display) {
        self.observer.progress(share, detail);
        // After a cancel, the last write is about to come.
        if !self.is_cancelled() {
            self.refresh();
        }
    }

    fn stage_ended(&self) {
        self.observer.stage_ended();
    }

    fn note(&self, level: Level, text: &str) {
        self.observer.note(level, text);
    }

    fn is_cancelled(&self) -> bool {
        self.observer.is_cancelled()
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
