//! `merge`: the results of stored counts, summed over shards.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ldpc_splice_simulate::{Archive, Merged, NUMERICS, Shard, Store};

use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::output;
use crate::sweep::{Files, Point, Sweep, SweepArgs, note_damage, rows, table, wanted};

#[derive(clap::Args)]
#[command(after_help = "Give the source and the flags that the shards were run with.\n\n\
    Example:  ldpc-splice merge fig1.toml laptop cluster --out results")]
pub(crate) struct Args {
    #[command(flatten)]
    sweep: SweepArgs,
    /// Folders whose .counts files are read, or such files
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let sweep = Sweep::load(&args.sweep, Shard::WHOLE)?;
    let archive = read(&args.folders)?;
    let mut points = sweep.points();
    let merge = |point: &Point| archive.merge(&point.task(), &sweep.experiment.stop);
    let sums: Vec<Option<Merged>> = points.iter().map(merge).collect();
    if sums.iter().all(Option::is_none) {
        let cause = "no stored counts belong to it; the codes, the channel, the decoder, the seed \
            and the Eb/N0 points must be those of the runs";
        return Err(Failure::in_file(args.sweep.source.path(), None, cause));
    }
    let mut files = Files::new(&args.sweep, &sweep)?;
    let (mut store, interrupt) = (Store::open(&files.counts, Shard::WHOLE)?, Interrupt::catch()?);
    files.seek_floors(&sweep.experiment);
    for (point, sum) in points.iter_mut().zip(&sums) {
        if let Some(sum) = sum {
            (point.tally, point.numerics) = (sum.tally, sum.numerics);
            store.adopt(sum)?;
        }
    }
    warn(wanted(&points).map(|(index, point)| (point, sums[index].as_ref())));
    let rows = rows(&points);
    files.finish(&rows, &interrupt)?;
    output::print(&table(&rows))?;
    if interrupt.has_come() { Err(Failure::Interrupted) } else { Ok(()) }
}

fn read(folders: &[PathBuf]) -> Result<Archive> {
    let (mut archive, mut seen) = (Archive::default(), BTreeSet::new());
    for folder in folders {
        let files = counts_files(folder).map_err(|error| {
            Failure::in_file(folder, None, format_args!("cannot read: {error}"))
        })?;
        let mut repeats = 0;
        for path in &files {
            if seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                note_damage(path, &archive.add(path)?);
            } else {
                repeats += 1;
            }
        }
        let folder = folder.display();
        if files.is_empty() {
            output::note(format_args!("warning: {folder} has no .counts file"));
        } else if repeats > 0 {
            output::note(format_args!("note: {folder} is given twice; the overlap is dropped"));
        }
    }
    Ok(archive)
}

fn counts_files(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    if folder.is_file() {
        return Ok(vec![folder.to_owned()]);
    }
    let mut paths =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    // Copies from macOS come with a `._` file beside each.
    let is_companion =
        |path: &Path| path.file_name().is_some_and(|n| n.as_encoded_bytes().starts_with(b"._"));
    paths.retain(|path| path.extension().is_some_and(|e| e == "counts") && !is_companion(path));
    paths.sort();
    Ok(paths)
}

/// Says each thing once, with the points that it holds for.
fn warn<'a>(points: impl Iterator<Item = (&'a Point<'a>, Option<&'a Merged>)>) {
    let mut warnings: Vec<(String, Vec<String>)> = Vec::new();
    let (mut dropped, mut overlapping) = (0u128, Vec::new());
    for (point, sum) in points {
        for text in sum.map_or_else(|| vec!["no counts are stored".to_owned()], faults) {
            match warnings.iter_mut().find(|(known, _)| *known == text) {
                Some((_, labels)) => labels.push(point.label()),
                None => warnings.push((text, vec![point.label()])),
            }
        }
        if let Some(sum) = sum.filter(|sum| sum.dropped_frames > 0) {
            dropped += u128::from(sum.dropped_frames);
            overlapping.push(point.label());
        }
    }
    if dropped > 0 {
        warnings
            .push((format!("dropped {dropped} frames of runs that overlap others"), overlapping));
    }
    for (text, labels) in warnings {
        let more = match labels.len() - 1 {
            0 => String::new(),
            1 => format!(" and {}", labels[1]),
            others => format!(" and {others} other points"),
        };
        output::note(format_args!("warning: {text}, for {}{more}", labels[0]));
    }
}

fn faults(sum: &Merged) -> Vec<String> {
    let other_version =
        format!("the counts are of numerics version {}, not {NUMERICS}", sum.numerics);
    let past = "no record lies on the stop rule, so more frames are counted than it asks for";
    let faults = [
        (!sum.missing.is_empty()).then(|| format!("missing: {}", list(&sum.missing))),
        (!sum.unfinished.is_empty()).then(|| format!("unfinished: {}", list(&sum.unfinished))),
        sum.past_the_rules.then(|| past.to_owned()),
        (sum.numerics != NUMERICS).then_some(other_version),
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
