//! A channel of your own, with stop rules, resuming, shards, the CSV and the picture.
//!
//! Run it with a folder for the results, and a shard such as `1/4` if you want one.

use ldpc_splice_base::Silent;
use ldpc_splice_experiment::{Points, RunOptions, Source};
use ldpc_splice_simulate::Axis;
use ldpc_splice_simulate::traits::{Channel, Conditions, Transmit};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The Z channel, which turns a 1 into a 0 with probability p, and never a 0 into a 1.
#[derive(Debug)]
struct Z;

impl Channel for Z {
    fn name(&self) -> String {
        "Z".into()
    }

    fn takes_probabilities(&self) -> bool {
        true
    }

    fn at<'a>(&'a self, conditions: Conditions<'a>) -> Transmit<'a> {
        let p = conditions.point.value();
        Box::new(move |batch| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(batch.seed());
            batch.transmit(|bits, llrs| {
                for (&bit, llr) in bits.iter().zip(llrs) {
                    let is_one = bit == 1 && !random.random_bool(p);
                    *llr = if is_one { f32::NEG_INFINITY } else { -p.ln() as f32 };
                }
            })
        })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut experiment = Source::new("wimax:n=576,rate=1/2").load(&Silent)?;
    experiment.codes[0].set_channel(Z);
    experiment.set_points(Points::parse(Axis::P, "0.28:0.19:0.03")?, &Silent);

    let (mut options, mut arguments) = (RunOptions::default(), std::env::args().skip(1));
    options.out = Some(arguments.next().unwrap_or("results".into()).into());
    options.shard = arguments.next().as_deref().unwrap_or("1/1").parse()?;
    print!("{}", ldpc_splice_report::summary(&experiment.run(&options, &Silent)?.rows));
    Ok(())
}
