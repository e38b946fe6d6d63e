//! The results of stored counts, summed over shards.

use std::path::PathBuf;

use ldpc_splice_base::log::tell_damage;
use ldpc_splice_base::text::counted_plainly;
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_simulate::{Archive, Merged, Runner, Shard};

use super::files::{Files, Results};
use super::plan::{Job, Sweep};
use super::{plain, stored};
use crate::Result;
use crate::remarks::Remarks;

pub(super) fn counts(
    sweep: &Sweep,
    folders: &[PathBuf],
    observer: &dyn Observer,
) -> Result<Results> {
    let Sweep { experiment, options, jobs } = sweep;
    let mut archive = Archive::default();
    stored::read_each(folders, options.estimator, observer, |path| {
        tell_damage(path, &archive.add(path)?, observer);
        Ok(())
    })?;
    let sums_of = |job: &Job| -> Result<Vec<Option<Merged>>> {
        (0..job.points.len())
            .map(|at| Ok(archive.merge(&job.task(at)?, &experiment.stop)))
            .collect()
    };
    let sums = jobs.iter().map(sums_of).collect::<Result<Vec<_>>>()?;
    if sums.iter().flatten().all(Option::is_none) {
        return Err(experiment.fault(
            "no stored counts belong to it; the codes, the channel, the decoder, the seed \
             and the points must be those of the runs",
        ));
    }
    let mut files = Files::new(sweep, observer)?;
    let mut store = plain::open_store(sweep, &files)?;
    sums.iter().flatten().flatten().try_for_each(|sum| store.adopt(sum))?;
    store.tell(observer);

    let (mut curves, mut warnings) = (Vec::new(), Remarks::default());
    let (mut dropped, mut overlapping) = (0u128, Vec::new());
    for (job, sums) in jobs.iter().zip(&sums) {
        let tally = |sum: &Option<Merged>| sum.as_ref().map(|sum| sum.tally).unwrap_or_default();
        let mut tallies = sums.iter().map(tally).collect();
        plain::end_curve(sweep, job, &mut tallies);
        let mut rows = plain::rows(job, &tallies);
        for (index, (row, sum)) in rows.iter_mut().zip(sums).enumerate() {
            let label = job.label(index);
            let Some(sum) = sum else {
                warnings.add("no counts are stored", &label);
                continue;
            };
            faults(sum, row.numerics).iter().for_each(|text| warnings.add(text, &label));
            row.numerics = sum.numerics;
            dropped += u128::from(sum.dropped_frames);
            overlapping.extend((sum.dropped_frames > 0).then_some(label));
        }
        curves.push(rows);
    }
    let text = format!("dropped {} of runs that overlap others", counted_plainly(dropped, "frame"));
    overlapping.iter().for_each(|label| warnings.add(&text, label));
    for (text, points) in warnings.with_subjects("points") {
        observer.note(Level::Warning, &format!("{text}, for {points}"));
    }
    files.begin(curves, |task| plain::has_counts(&store, task), &Runner::new(options.threads)?)?;
    files.finish()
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
