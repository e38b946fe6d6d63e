//! `run`: simulates the points that the stored counts do not yet answer.

use std::ops::ControlFlow;

use ldpc_splice_simulate::{NUMERICS, Runner, Shard, Stop, Store};

use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::output;
use crate::sweep::{Files, Point, Progress, Sweep, SweepArgs, note_damage, rows, table, wanted};

#[derive(clap::Args)]
#[command(after_help = "Counts are stored as the run goes. The same command goes on from them, \
    also with more points, codes or errors.\n\n\
    Examples:\n  ldpc-splice run fig1.toml\n  ldpc-splice run my-code.alist --ebn0 1:3:0.25")]
pub(crate) struct Args {
    #[command(flatten)]
    sweep: SweepArgs,
    /// Simulate only shard I of N, from 1; `merge` sums the shards
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Set the stored counts aside and start again
    #[arg(long)]
    fresh: bool,
    /// Check the source, the flags and the folder, and stop there
    #[arg(long, conflicts_with = "fresh")]
    check: bool,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let sweep = Sweep::load(&args.sweep, shard)?;
    let mut files = Files::new(&args.sweep, &sweep)?;
    if args.check {
        return Ok(());
    }
    let (runner, interrupt) = (args.sweep.threads.runner()?, Interrupt::catch()?);
    let mut store = open(&files, shard, args.fresh)?;
    let (mut points, stop) = (sweep.points(), &sweep.experiment.stop);
    points.iter_mut().for_each(|point| point.tally = store.recall(&point.task(), stop));
    tell_what_is_stored(&points, &store, &files);
    files.seek_floors(&sweep.experiment);

    simulate(&mut points, stop, &runner, &mut store, &mut files, &interrupt)?;
    let rows = rows(&points);
    files.finish(&rows, &interrupt)?;
    output::print(&table(&rows))?;
    if interrupt.has_come() {
        output::note("the counts are stored, and the same command goes on from them");
        return Err(Failure::Interrupted);
    }
    Ok(())
}

fn open(files: &Files, shard: Shard, fresh: bool) -> Result<Store> {
    if !fresh {
        return Ok(Store::open(&files.counts, shard)?);
    }
    let (store, old) = Store::open_fresh(&files.counts, shard)?;
    if let Some(old) = old {
        output::note(format_args!("note: the old counts are now in {}", old.display()));
    }
    Ok(store)
}

fn tell_what_is_stored(points: &[Point], store: &Store, files: &Files) {
    let path = files.counts.display();
    note_damage(&files.counts, store.damaged_lines());
    if points.iter().any(|point| store.has_other_numerics(&point.task())) {
        output::note(format_args!(
            "note: {path} has counts of another numerics version than {NUMERICS}; \
             they are kept, but not added to"
        ));
    }
    let frames: u128 = wanted(points).map(|(_, point)| u128::from(point.tally.counts.frames)).sum();
    if frames > 0 {
        let (finished, all) = finished_of(points);
        output::note(format_args!(
            "resuming from {path}: {frames} frames, {finished} of {all} points finished"
        ));
    }
}

fn finished_of(points: &[Point]) -> (usize, usize) {
    (
        wanted(points).filter(|(_, point)| point.tally.ended.is_some()).count(),
        wanted(points).count(),
    )
}

/// Goes by rising Eb/N0 across the codes, so that the picture compares them from the start.
fn simulate(
    points: &mut [Point],
    stop: &Stop,
    runner: &Runner,
    store: &mut Store,
    files: &mut Files,
    interrupt: &Interrupt,
) -> Result<()> {
    while !interrupt.has_come() {
        let open = wanted(points).filter(|(_, point)| point.tally.ended.is_none());
        let Some((index, &point)) = open.min_by_key(|(_, point)| point.ebn0) else { break };
        let (finished, all) = finished_of(points);
        let (mut progress, mut refreshed) = (Progress::new(point, finished, all), Ok(()));
        let tally = runner.run(&point.task(), stop, store, |tally| {
            points[index].tally = *tally;
            progress.show(tally);
            if !interrupt.has_come() {
                refreshed = files.refresh(finished, || rows(points));
            }
            match interrupt.has_come() || refreshed.is_err() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })?;
        points[index].tally = tally;
        progress.finish(&tally);
        refreshed?;
    }
    Ok(())
}
