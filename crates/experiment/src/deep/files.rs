//! The files of `deep` in its output folder.

use std::path::PathBuf;

use ldpc_splice_base::text::{counted_plainly, printable};
use ldpc_splice_base::{Level, Observer, files};
use ldpc_splice_deep::Store;
use ldpc_splice_report::{DeepRow, Figure, causes_png};
use ldpc_splice_simulate::{Runner, Shard};

use super::{DeepResults, Job, convert};
use crate::floors::floors;
use crate::{Error, Experiment, Result, RunOptions};

/// The extension of a state.
pub(super) const STATE: &str = "deep";
const OUTPUTS: [&str; 4] = ["-deep.csv", "-causes.csv", "-deep.png", "-causes.png"];

/// The files are all absent where the caller gives no folder.
pub(super) struct Files<'a> {
    experiment: &'a Experiment,
    observer: &'a dyn Observer,
    options: &'a RunOptions,
    shard: Shard,
    state: Option<PathBuf>,
    /// A shard has none: its replicas are only a part of an estimate.
    outputs: Option<[PathBuf; 4]>,
    /// The rows that the CSV had before.
    earlier: Vec<DeepRow>,
    has_warned: bool,
}

impl<'a> Files<'a> {
    /// Makes the folder, and refuses names that cannot be written.
    pub(super) fn new(
        experiment: &'a Experiment,
        jobs: &[Job],
        options: &'a RunOptions,
        shard: Shard,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let (stem, earlier) = (experiment.stem(options)?, Vec::new());
        let (state, outputs, has_warned) = (None, None, false);
        let mut own =
            Self { experiment, observer, options, shard, state, outputs, earlier, has_warned };
        let Some(folder) = &options.out else { return Ok(own) };
        let path = |end: &str| {
            let mut name = stem.clone();
            name.push(end);
            experiment.writable(folder.join(name))
        };
        if shard == Shard::WHOLE {
            let [a, b, c, d] = OUTPUTS.map(path);
            (own.state, own.outputs) = (Some(path(&format!(".{STATE}"))?), Some([a?, b?, c?, d?]));
        } else {
            own.state =
                Some(path(&format!(".shard-{}-of-{}.{STATE}", shard.index(), shard.count()))?);
        }
        files::prepare_folder(folder)?;
        own.read_earlier(jobs)?;
        Ok(own)
    }

    fn read_earlier(&mut self, jobs: &[Job]) -> Result<()> {
        let Some([csv, causes, ..]) = self.outputs.as_ref().filter(|paths| paths[0].exists())
        else {
            return Ok(());
        };
        let (read, add) = (DeepRow::read(csv, causes), self.options.add);
        self.earlier = match read {
            Err(error) if add => {
                return Err(Error::usage(format_args!(
                    "--add cannot keep the earlier rows: {error}"
                )));
            }
            read => read.unwrap_or_default(),
        };
        // The causes know a code by its name alone.
        let clashes = |new: &DeepRow| {
            self.earlier.iter().any(|old| old.code == new.code && !old.shares_curve(new))
        };
        match jobs.iter().map(Job::blank_row).find(clashes).filter(|_| add) {
            None => Ok(()),
            Some(row) => Err(Error::in_file(
                csv,
                None,
                format_args!(
                    "--add cannot keep the rows of `{}`, which have another size, decoder or way of \
                     counting; rename the code, or choose another --name",
                    printable(&row.code)
                ),
            )),
        }
    }

    pub(super) fn open_store(&self, fresh: bool) -> Result<Store> {
        let Some(path) = &self.state else { return Ok(Store::in_memory(self.shard)) };
        if !fresh {
            return Store::open(path, self.shard).map_err(advise);
        }
        let (store, old) = Store::fresh(path, self.shard).map_err(convert)?;
        if let Some(old) = old {
            self.observer.note(Level::Note, &format!("the old state is now in {}", old.display()));
        }
        Ok(store)
    }

    /// Reads the state, if there is one, and leaves it as it is.
    pub(super) fn try_store(&self) -> Result<()> {
        let path = self.state.as_ref().filter(|path| path.exists() && !self.options.fresh);
        path.map_or(Ok(()), |path| Store::read(path).map(drop).map_err(advise))
    }

    pub(super) fn tell_what_is_stored(&self, points: usize) {
        if let Some(path) = self.state.as_ref().filter(|_| points > 0) {
            let points = counted_plainly(points, "point");
            self.observer
                .note(Level::Status, &format!("resuming from {}: {points} done", path.display()));
        }
    }

    /// The rows to write: the new ones, and with `--add` each code's earlier ones among them.
    fn join(&self, new: Vec<DeepRow>) -> Vec<DeepRow> {
        let mut rows = if self.options.add { self.earlier.clone() } else { Vec::new() };
        for row in new {
            let own = || rows.iter().enumerate().filter(|(_, old)| old.shares_curve(&row));
            let after = own().next_back().map_or(rows.len(), |(index, _)| index + 1);
            let place =
                own().find(|(_, old)| old.ebn0_db > row.ebn0_db - 5e-7).map_or(after, |old| old.0);
            let replaces = rows.get(place).is_some_and(|old| old.shares_point(&row));
            rows.splice(place..place + usize::from(replaces), [row]);
        }
        rows
    }

    fn write(&self, rows: &[DeepRow], figure: &Figure) -> Result<()> {
        let Some([csv, causes, picture, causes_picture]) = &self.outputs else { return Ok(()) };
        files::replace(csv, &DeepRow::to_csv(rows))?;
        files::replace(causes, &DeepRow::causes_to_csv(rows))?;
        files::replace(picture, &figure.png()?)?;
        files::replace(causes_picture, &causes_png(rows)?)
    }

    /// Writes the files after a point. That is a courtesy, so a failure never ends the run.
    pub(super) fn refresh(&mut self, rows: Vec<DeepRow>) {
        let rows = self.join(rows);
        let figure = DeepRow::curves(&rows).map(|curves| self.experiment.figure(curves));
        if let Err(error) = figure.and_then(|figure| self.write(&rows, &figure))
            && !std::mem::replace(&mut self.has_warned, true)
        {
            let text = format!("{error}; the run goes on, and tries again as points finish");
            self.observer.note(Level::Warning, &text);
        }
    }

    /// The last write, whose failure is an error.
    pub(super) fn finish(self, rows: Vec<DeepRow>) -> Result<DeepResults> {
        let Self { experiment, observer, .. } = self;
        let rows = if self.shard == Shard::WHOLE { self.join(rows) } else { Vec::new() };
        let mut figure = experiment.figure(DeepRow::curves(&rows)?);
        if experiment.plot.floors && !rows.is_empty() {
            match floors(&experiment.codes, &Runner::new(self.options.threads)?, observer) {
                Err(Error::Cancelled) => {}
                floors => figure.floors = floors?,
            }
        }
        // A run that ends before its first point leaves an earlier run's files as they are.
        if let Some([csv, causes, ..]) = self.outputs.as_ref().filter(|_| !rows.is_empty()) {
            self.write(&rows, &figure)?;
            let is_dropped = |old: &&DeepRow| !rows.iter().any(|row| row.shares_point(old));
            if let count @ 1.. = self.earlier.iter().filter(is_dropped).count() {
                let text = format!(
                    "dropped {} of an earlier run from {}; `--add` keeps such rows. Their state \
                     stays stored, so the earlier command with `--add` brings them back",
                    counted_plainly(count, "row"),
                    csv.display()
                );
                observer.note(Level::Note, &text);
            }
            let text = format!("wrote {}, {} and their pictures", csv.display(), causes.display());
            observer.note(Level::Status, &text);
        }
        Ok(DeepResults { rows, figure, is_cancelled: observer.is_cancelled() })
    }
}

fn advise(error: ldpc_splice_deep::Error) -> Error {
    match error {
        ldpc_splice_deep::Error::Unreadable { .. } => {
            Error::usage(format_args!("{error}; --fresh sets it aside and starts again"))
        }
        _ => convert(error),
    }
}
