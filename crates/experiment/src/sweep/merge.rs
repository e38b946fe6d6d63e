//! The results of stored counts, summed over shards.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_simulate::{Archive, Merged, Runner, Shard};

use super::files::{Files, note_damage, tell_warnings};
use super::point::{Point, Sweep, rows, wanted};
use super::{Results, RunOptions};
use crate::remarks::Remarks;
use crate::{Error, Experiment, Result};

impl Experiment {
    /// Sums the counts that shards stored in these folders or files, and simulates nothing.
    /// The options' `shard` and `fresh` do not apply.
    pub fn merge(
        &self,
        folders: &[PathBuf],
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<Results> {
        let sweep = Sweep::plan(self, Shard::WHOLE, observer)?;
        let archive = read(folders, observer)?;
        let mut points = sweep.points()?;
        let merge = |point: &Point| archive.merge(&point.task(), &self.stop);
        let sums: Vec<Option<Merged>> = points.iter().map(merge).collect();
        if sums.iter().all(Option::is_none) {
            return Err(self.fault(
                "no stored counts belong to it; the codes, the channel, the decoder, the seed \
                 and the points must be those of the runs",
            ));
        }
        let mut files = Files::new(&sweep, options, observer)?;
        let mut store = files.open_store(false)?;
        for (point, sum) in points.iter_mut().zip(&sums) {
            if let Some(sum) = sum {
                (point.tally, point.numerics) = (sum.tally, sum.numerics);
                store.adopt(sum)?;
            }
        }
        tell_warnings(store.take_warnings(), observer);
        warn(wanted(&points).map(|(index, point)| (point, sums[index].as_ref())), observer);
        files.begin(&points, &store, &Runner::new(options.threads)?)?;
        files.finish(rows(&points))
    }
}

fn read(folders: &[PathBuf], observer: &dyn Observer) -> Result<Archive> {
    let stage = Stage::begin(observer, "reading the stored counts");
    let (mut archive, mut seen) = (Archive::default(), BTreeSet::new());
    for folder in folders {
        let files =
            stored_files(folder, "counts").map_err(|error| Error::cannot_read(folder, error))?;
        let mut repeats = 0;
        for (index, path) in files.iter().enumerate() {
            stage.advance(index, files.len())?;
            if seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                note_damage(path, &archive.add(path)?, observer);
            } else {
                repeats += 1;
            }
        }
        let folder = folder.display();
        if files.is_empty() {
            let text = format!("{folder} has no .counts file; the shards of `deep` need --deep");
            observer.note(Level::Warning, &text);
        } else if repeats > 0 {
            observer.note(Level::Note, &format!("{folder} is given twice; the overlap is dropped"));
        }
    }
    Ok(archive)
}

/// The files of a folder that have this extension, or else the file that is named.
pub(crate) fn stored_files(folder: &Path, extension: &str) -> std::io::Result<Vec<PathBuf>> {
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

/// Says each thing once, with the points that it holds for.
fn warn<'a>(
    points: impl Iterator<Item = (&'a Point<'a>, Option<&'a Merged>)>,
    observer: &dyn Observer,
) {
    let mut warnings = Remarks::default();
    let (mut dropped, mut overlapping) = (0u128, Vec::new());
    for (point, sum) in points {
        for text in sum.map_or_else(
            || vec!["no counts are stored".to_owned()],
            |sum| faults(sum, point.task().numerics()),
        ) {
            warnings.add(&text, &point.label());
        }
        if let Some(sum) = sum.filter(|sum| sum.dropped_frames > 0) {
            dropped += u128::from(sum.dropped_frames);
            overlapping.push(point.label());
        }
    }
    if dropped > 0 {
        let dropped = counted_plainly(dropped, "frame");
        let text = format!("dropped {dropped} of runs that overlap others");
        overlapping.iter().for_each(|label| warnings.add(&text, label));
    }
    for (text, points) in warnings.with_subjects("points") {
        observer.note(Level::Warning, &format!("{text}, for {points}"));
    }
}

fn faults(sum: &Merged, numerics: u32) -> Vec<String> {
    let other_version =
        format!("the counts are of numerics version {}, not {numerics}", sum.numerics);
    let past = "no record lies on the stop rule, so more frames are counted than it asks for";
    let faults = [
        (!sum.missing.is_empty()).then(|| format!("missing: {}", list(&sum.missing))),
        (!sum.unfinished.is_empty()).then(|| format!("unfinished: {}", list(&sum.unfinished))),
        sum.past_the_rules.then(|| past.to_owned()),
        (sum.numerics != numerics).then_some(other_version),
        sum.other_numerics.then(|| "counts of another numerics version are left out".to_owned()),
    ];
    faults.into_iter().flatten().collect()
}

/// Such as `shard 3/4`, or `shards 1,5-9 of 16`, which is the form of Slurm's `--array`.
fn list(shards: &[Shard]) -> String {
    if let [shard] = shards {
        return format!("shard {shard}");
    }
    let range = |run: &[Shard]| match run {
        [first, .., last] => format!("{}-{}", first.index(), last.index()),
        _ => run[0].index().to_string(),
    };
    let ranges: Vec<String> =
        shards.chunk_by(|a, b| a.index() + 1 == b.index()).map(range).collect();
    format!("shards {} of {}", ranges.join(","), shards[0].count())
}
