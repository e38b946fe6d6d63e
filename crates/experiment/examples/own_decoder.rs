//! A decoder of your own, with stop rules, resuming, shards, the CSV and the picture.
//!
//! Run it with a folder for the results, and a shard such as `1/4` if you want one.

use ldpc_splice_base::Silent;
use ldpc_splice_decode::traits::Decoder;
use ldpc_splice_decode::{Decoded, Error, Frames};
use ldpc_splice_experiment::{Points, RunOptions, Source};
use ldpc_splice_matrix::Matrix;
use ldpc_splice_simulate::Axis;

/// Flips the bit with the most unsatisfied checks, the least reliable one first.
#[derive(Debug)]
struct FlipWorst(Matrix);

impl Decoder for FlipWorst {
    fn name(&self) -> String {
        "flip the worst bit, 30 times".into()
    }

    fn decode(&self, frames: &mut dyn Frames) -> Result<(), Error> {
        let (h, mut llrs) = (&self.0, vec![0.0f32; self.0.n()]);
        while let Some(ticket) = frames.next(&mut llrs) {
            let mut word = vec![0u64; h.n().div_ceil(64)];
            (0..h.n()).for_each(|j| word[j / 64] |= u64::from(llrs[j] < 0.0) << (j % 64));
            for flips in 0..=30 {
                let parity = |c| h.row(c).fold(0, |sum, j| sum ^ word[j / 64] >> (j % 64) & 1);
                let failing: Vec<usize> = (0..h.m()).filter(|&c| parity(c) == 1).collect();
                if failing.is_empty() || flips == 30 {
                    frames.finished(ticket.frame, Decoded::new(&word, flips, failing.is_empty()));
                    break;
                }
                let mut blame: Vec<f32> = llrs.iter().map(|llr| -0.2 * llr.abs()).collect();
                failing.iter().flat_map(|&c| h.row(c)).for_each(|j| blame[j] += 1.0);
                let worst = (0..h.n()).max_by(|&a, &b| blame[a].total_cmp(&blame[b])).unwrap_or(0);
                word[worst / 64] ^= 1 << (worst % 64);
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut experiment = Source::new("tanner:rows=3,columns=5,lift=31").load(&Silent)?;
    let entry = &mut experiment.codes[0];
    entry.set_decoder(FlipWorst(entry.code.matrix().clone()));
    experiment.set_points(Points::parse(Axis::EbN0, "4:7:1")?, &Silent);

    let (mut options, mut arguments) = (RunOptions::default(), std::env::args().skip(1));
    options.out = Some(arguments.next().unwrap_or("results".into()).into());
    options.shard = arguments.next().as_deref().unwrap_or("1/1").parse()?;
    print!("{}", ldpc_splice_report::summary(&experiment.run(&options, &Silent)?.rows));
    Ok(())
}
