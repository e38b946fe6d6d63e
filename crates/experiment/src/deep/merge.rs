//! The estimates that the stored replicas of shards give together.

use std::path::PathBuf;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_deep::{Curve, Effort, Store};
use ldpc_splice_simulate::Shard;

use super::files::{Files, STATE};
use super::{DeepResults, Job, convert, rows};
use crate::sweep::stored_files;
use crate::{Error, Experiment, Result, RunOptions};

impl Experiment {
    /// Joins what the shards of [`Self::deep`] stored in these folders or files, and decodes nothing.
    /// With all shards, the rows are those of a single run. The options' `shard` and `fresh` do not
    /// apply.
    pub fn merge_deep(
        &self,
        folders: &[PathBuf],
        effort: Effort,
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<DeepResults> {
        let jobs = self.jobs(effort, Shard::WHOLE, observer)?;
        let stores = read(folders, observer)?;
        let stores: Vec<&Store> = stores.iter().collect();
        let curve = |job: &Job| Ok(job.deep()?.curve(&stores));
        let curves = jobs.iter().map(curve).collect::<Result<Vec<Curve>>>()?;
        if curves.iter().all(|curve| curve.replicas == 0) {
            return Err(self.fault(
                "no stored state belongs to it; the codes, the channel, the decoder, the seed, the \
                 effort and the Eb/N0 points must be those of the runs",
            ));
        }
        let files = Files::new(self, &jobs, options, Shard::WHOLE, observer)?;
        for (job, curve) in jobs.iter().zip(&curves) {
            let (name, all) = (printable(&job.entry.name), effort.replicas());
            let warn = |text: String| observer.note(Level::Warning, &format!("{name}: {text}"));
            if !curve.missing.is_empty() {
                let numbers: Vec<String> = curve.missing.iter().map(usize::to_string).collect();
                warn(format!(
                    "shards are missing, with the replicas {} of {all}; replica R is in shard R, \
                     or with fewer shards in the one that R reaches by counting round",
                    numbers.join(",")
                ));
            }
            if curve.is_finished {
                job.tell_left_out(curve, observer);
            } else if let Some(next) = job.points().get(curve.estimates.len()) {
                warn(format!("unfinished: not every shard has reached {next} dB"));
            }
        }
        files.finish(rows(&jobs, &curves))
    }
}

fn read(folders: &[PathBuf], observer: &dyn Observer) -> Result<Vec<Store>> {
    let (stage, mut stores) = (Stage::begin(observer, "reading the stored states"), Vec::new());
    for folder in folders {
        let paths =
            stored_files(folder, STATE).map_err(|error| Error::cannot_read(folder, error))?;
        if paths.is_empty() {
            observer.note(Level::Warning, &format!("{} has no .{STATE} file", folder.display()));
        }
        for (index, path) in paths.iter().enumerate() {
            stage.advance(index, paths.len())?;
            stores.push(Store::read(path).map_err(convert)?);
        }
    }
    Ok(stores)
}
