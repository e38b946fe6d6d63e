//! The decisions that a decoder shows at each iteration.

use ldpc_splice_decode::{Decoded, Frames, Plan, Posteriors, Ticket};
use rand::RngExt;

use crate::support::*;

struct Watch<'a> {
    frames: std::iter::Enumerate<std::slice::Iter<'a, Vec<f32>>>,
    /// For each frame, what each iteration showed.
    seen: Vec<Vec<(Ending, usize)>>,
}

fn ending(decoded: Decoded<'_>) -> Ending {
    let (iterations, is_codeword) = (decoded.iterations(), decoded.is_codeword());
    Ending { ones: decoded.ones().collect(), iterations, is_codeword }
}

impl Frames for Watch<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        let (frame, values) = self.frames.next()?;
        llrs.copy_from_slice(values);
        Some(Ticket { frame: frame as u64, tie_key: generator(frame as u64).random() })
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        assert_eq!(self.seen[frame as usize].last().unwrap().0, ending(decoded));
    }

    fn watches_iterations(&self) -> bool {
        true
    }

    fn iterated(&mut self, frame: u64, decided: Decoded<'_>, unsatisfied_checks: usize) {
        self.seen[frame as usize].push((ending(decided), unsatisfied_checks));
    }
}

fn watch(plan: &Plan, frames: &[Vec<f32>]) -> Vec<Vec<(Ending, usize)>> {
    let mut watch =
        Watch { frames: frames.iter().enumerate(), seen: vec![Vec::new(); frames.len()] };
    plan.decoder().decode_all(&mut watch);
    watch.seen
}

#[test]
fn each_iteration_shows_what_a_decoder_of_that_many_iterations_ends_on() {
    const ITERATIONS: u32 = 4;
    let matrix = random_matrix(3, &[3, 3, 2, 3, 2, 3], 70);
    let mut frames = noisy_frames(matrix.n(), 4.0, 70);
    // Erasures make ties.
    frames.iter_mut().step_by(3).for_each(|llrs| llrs[100..130].fill(0.0));
    let unsatisfied = |ones: &[usize]| {
        let is_odd =
            |&check: &usize| matrix.row(check).filter(|j| ones.contains(j)).count() % 2 == 1;
        (0..matrix.m()).filter(is_odd).count()
    };
    for (index, mut settings) in decoders(ITERATIONS).into_iter().enumerate() {
        settings.early_stop = index % 3 > 0;
        let plans = |iterations: u32| {
            let mut settings = settings.clone();
            settings.iterations = iterations;
            let twin = ("the twin".to_owned(), plain(&matrix, &settings));
            kernels(&matrix, &settings).into_iter().chain([twin])
        };
        let seen: Vec<_> = plans(ITERATIONS).map(|(_, plan)| watch(&plan, &frames)).collect();
        for iteration in 0..=ITERATIONS {
            for ((name, plan), seen) in plans(iteration).zip(&seen) {
                for (ending, seen) in decode(&plan, &frames).into_iter().zip(seen) {
                    let shown = seen.get(iteration as usize).or(seen.last()).unwrap();
                    assert_eq!(shown.0, ending, "{name}");
                    assert_eq!(shown.1, unsatisfied(&ending.ones), "{name}");
                }
            }
        }
    }
}

/// A supply that keeps each frame's iterations, and its posteriors if it is given them.
struct Soft<'a> {
    frames: std::iter::Enumerate<std::slice::Iter<'a, Vec<f32>>>,
    wanted: Posteriors,
    endings: Vec<(u32, bool, Option<Vec<f64>>)>,
}

impl Frames for Soft<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        let (frame, values) = self.frames.next()?;
        llrs.copy_from_slice(values);
        Some(Ticket { frame: frame as u64, tie_key: 0 })
    }

    fn wants_posteriors(&self) -> Posteriors {
        self.wanted
    }

    fn posteriors(&mut self, frame: u64, llrs: &[f64]) {
        self.endings[frame as usize].2 = Some(llrs.to_vec());
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        let ending = &mut self.endings[frame as usize];
        (ending.0, ending.1) = (decoded.iterations(), decoded.is_codeword());
    }
}

#[test]
fn the_posteriors_at_the_stop_are_those_of_the_plain_decoder_after_as_many_iterations() {
    let matrix = random_matrix(3, &[2, 3, 3, 3, 2, 3], 67);
    let mut frames = noisy_frames(matrix.n(), 3.0, 80);
    frames[5].fill(2.5);
    for settings in decoders(6) {
        let after = |iterations, llrs: &[f32]| {
            let mut settings = settings.clone();
            settings.iterations = iterations;
            match iterations {
                0 => vec![2.5; llrs.len()],
                _ => plain(&matrix, &settings).decoder().posteriors(llrs).unwrap(),
            }
        };
        for (name, plan) in kernels(&matrix, &settings) {
            let [all, failed] = [Posteriors::Always, Posteriors::OfFailures].map(|wanted| {
                let endings = vec![(0, false, None); frames.len()];
                let mut supply = Soft { frames: frames.iter().enumerate(), wanted, endings };
                plan.decoder().decode_all(&mut supply);
                supply.endings
            });
            assert!(all.iter().any(|ending| ending.1) && all.iter().any(|ending| !ending.1));
            for (index, (iterations, is_codeword, found)) in all.into_iter().enumerate() {
                assert_eq!(failed[index].2, found.clone().filter(|_| !is_codeword), "{name}");
                if index % 5 == 0 {
                    assert_close(&found.unwrap(), &after(iterations, &frames[index]), 0.02, &name);
                }
            }
        }
    }
}
