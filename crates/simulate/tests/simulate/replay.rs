//! The second look at failed frames.

use ldpc_splice_base::Silent;
use ldpc_splice_decode::Settings;
use ldpc_splice_simulate::{Codewords, ErrorsOn, Measurement, Simulation};

use crate::support::*;

#[test]
fn a_diagnosis_has_the_first_iteration_with_the_fewest_unsatisfied_checks() {
    let (code, mut channel) = (tanner_code(), Measurement::default());
    (channel.codewords, channel.errors_on) = (Codewords::Random, ErrorsOn::Codeword);
    let after = |iterations: u32| {
        let mut settings = Settings::default();
        settings.iterations = iterations;
        Simulation::new(&code, &channel, &settings).unwrap()
    };
    let simulation = after(12);
    let task = simulation.task_at(1, db(2.0)).unwrap();
    let diagnoses = task.diagnose(0..100, &Silent).unwrap();
    assert!(diagnoses.iter().map(|found| &found.failure).eq(&task.replay(0..100)));
    assert!(diagnoses.iter().any(|found| found.best_iteration < 12));
    for found in diagnoses {
        let states = (0..=12).map(|iteration| {
            let frames = found.failure.frame..found.failure.frame + 1;
            let wrong =
                after(iteration).task_at(1, db(2.0)).unwrap().replay(frames).remove(0).wrong_bits;
            let wrong_in = |check| code.matrix().row(check).filter(|j| wrong.contains(j)).count();
            (
                (0..code.matrix().m()).filter(|&check| wrong_in(check) % 2 == 1).count(),
                iteration,
                wrong,
            )
        });
        assert_eq!(
            states.min(),
            Some((found.unsatisfied_checks, found.best_iteration, found.wrong_bits))
        );
    }
}
