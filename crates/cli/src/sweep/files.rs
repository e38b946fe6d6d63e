//! The files of a sweep in its output folder.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use ldpc_splice_simulate::Shard;

use super::{Sweep, SweepArgs};
use crate::experiment::{Experiment, PlotOptions};
use crate::failure::Result;
use crate::interrupt::Interrupt;
use crate::output::{self, cannot_write, replace_file};
use crate::plot::{Figure, Floor, floors};
use crate::results::{Row, to_csv};

/// The least times between two refreshes, which keep their cost small when points end quickly.
const CSV_EVERY: Duration = Duration::from_millis(250);
const PICTURE_EVERY: Duration = Duration::from_secs(5);

struct File {
    path: PathBuf,
    /// The number of finished points when it was last written, and the time.
    written: Option<(usize, Instant)>,
}

impl File {
    fn is_due(&self, finished: usize, interval: Duration) -> bool {
        self.written.map_or(finished > 0, |(then, at)| then != finished && at.elapsed() >= interval)
    }

    fn write(&mut self, finished: usize, content: &[u8]) -> Result<()> {
        self.written = Some((finished, Instant::now()));
        replace_file(&self.path, content)
    }
}

pub(crate) struct Files {
    pub(crate) counts: PathBuf,
    csv: File,
    /// A shard has none: its counts are only a part of a curve's.
    picture: Option<File>,
    title: String,
    options: PlotOptions,
    floors: Vec<Floor>,
    floor_search: Option<JoinHandle<Vec<Floor>>>,
}

impl Files {
    /// Makes the folder, and refuses names that cannot be written.
    pub(crate) fn new(args: &SweepArgs, sweep: &Sweep) -> Result<Self> {
        let (shard, experiment) = (sweep.shard, &sweep.experiment);
        let mut stem = args.source.path().file_stem().unwrap_or_default().to_owned();
        if shard != Shard::WHOLE {
            stem.push(format!(".shard-{}-of-{}", shard.index(), shard.count()));
        }
        let path = |extension: &str| {
            let path = args.out.join(&stem).with_added_extension(extension);
            experiment.protect_inputs(&path)?;
            match path.is_dir() {
                true => Err(cannot_write(&path, &ErrorKind::IsADirectory.into())),
                false => Ok(path),
            }
        };
        let file = |extension: &str| path(extension).map(|path| File { path, written: None });
        let files = Self {
            counts: path("counts")?,
            csv: file("csv")?,
            picture: (shard == Shard::WHOLE).then(|| file("png")).transpose()?,
            title: experiment.title.clone().unwrap_or_default(),
            options: experiment.plot,
            floors: Vec::new(),
            floor_search: None,
        };
        output::prepare_folder(&args.out)?;
        Ok(files)
    }

    /// Starts the search for light codewords, if the picture is to show their floors. It has a
    /// thread of its own, so that Ctrl-C need not wait for it.
    pub(crate) fn seek_floors(&mut self, experiment: &Experiment) {
        if self.picture.is_some() && self.options.floors {
            let experiment = experiment.clone();
            self.floor_search = Some(std::thread::spawn(move || floors(&experiment)));
        }
    }

    /// Writes the files that lack a finished point, unless they have just been written.
    pub(crate) fn refresh(&mut self, finished: usize, rows: impl Fn() -> Vec<Row>) -> Result<()> {
        if self.csv.is_due(finished, CSV_EVERY) {
            self.csv.write(finished, &to_csv(&rows()))?;
        }
        if self.picture.as_ref().is_some_and(|file| file.is_due(finished, PICTURE_EVERY)) {
            self.draw(finished, &rows())?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, rows: &[Row], interrupt: &Interrupt) -> Result<()> {
        self.csv.write(0, &to_csv(rows))?;
        while !interrupt.has_come() && self.floor_search.as_ref().is_some_and(|t| !t.is_finished())
        {
            std::thread::sleep(Duration::from_millis(20));
        }
        if let Some(character) = self.draw(0, rows)? {
            output::note(format_args!(
                "note: a PNG cannot show `{character}`; `plot` can draw an SVG"
            ));
        }
        let picture = self.picture.map(|file| format!(" and {}", file.path.display()));
        output::note(format_args!(
            "wrote {}{}",
            self.csv.path.display(),
            picture.unwrap_or_default()
        ));
        Ok(())
    }

    /// Returns a character that the picture could not show.
    fn draw(&mut self, finished: usize, rows: &[Row]) -> Result<Option<char>> {
        let Some(file) = &mut self.picture else { return Ok(None) };
        if let Some(search) = self.floor_search.take_if(|search| search.is_finished()) {
            self.floors = search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        let PlotOptions { shannon, uncoded, .. } = self.options;
        let floors = self.floors.clone();
        let figure = Figure { shannon, uncoded, floors, ..Figure::new(&self.title, rows) };
        file.write(finished, &figure.png()?)?;
        Ok(figure.beyond_the_font())
    }
}

pub(crate) fn note_damage(path: &Path, lines: &[usize]) {
    if let Some(first) = lines.first() {
        let (path, count) = (path.display(), lines.len());
        output::note(format_args!(
            "warning: {path}:{first}: this record is damaged ({count} in all); the whole ones are used"
        ));
    }
}
