//! Each long computation, from building a code to its threshold, names its stage and can be cancelled.

use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use ldpc_splice_analyze::{Budget, Ensemble, cycle_spectrum, low_weight_codewords};
use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_construct::{Error, QcPeg, gcd, greedy_gcd};
use ldpc_splice_matrix::{Code, CodeError};

/// Cancels when it is asked for the tenth time.
#[derive(Default)]
struct Impatient {
    asked: AtomicUsize,
    reports: AtomicUsize,
    /// The stages that began, and how many have not ended.
    stages: Mutex<(Vec<String>, usize)>,
}

impl Observer for Impatient {
    fn stage_began(&self, name: &str) {
        let mut stages = self.stages.lock().unwrap();
        stages.0.push(name.to_owned());
        stages.1 += 1;
    }

    fn progress(&self, _: Option<f64>, _: &dyn std::fmt::Display) {
        self.reports.fetch_add(1, Relaxed);
    }

    fn stage_ended(&self) {
        self.stages.lock().unwrap().1 -= 1;
    }

    fn is_cancelled(&self) -> bool {
        self.asked.fetch_add(1, Relaxed) >= 9
    }
}

fn assert_cancels<T, E: From<Cancelled> + PartialEq>(
    stage: &str,
    work: impl FnOnce(&dyn Observer) -> Result<T, E>,
) {
    let observer = Impatient::default();
    assert!(work(&observer).err() == Some(Cancelled.into()), "{stage}");
    let (names, open) = observer.stages.into_inner().unwrap();
    assert_eq!((names[0].as_str(), open), (stage, 0));
    assert!(observer.reports.into_inner() > 0 && observer.asked.into_inner() < 100, "{stage}");
}

#[test]
fn long_work_names_its_stage_and_ends_when_it_is_cancelled() {
    let slow = QcPeg::new(10_000, 20_000, 1, 3);
    assert_cancels::<_, Error>("edge growth", |observer| slow.grow(1, observer));
    assert_cancels::<_, Error>("GCD sequence", |observer| greedy_gcd(128, 4096, 1, observer));
    let long = gcd(6, 12, 10_007).unwrap();
    assert_cancels::<_, CodeError>("rank", |observer| long.find_rank(observer));
    assert_cancels::<_, CodeError>("rank", |observer| Code::from_blueprint(long.into(), observer));
    let plain = QcPeg::new(50, 100, 1, 3).build(1).unwrap();
    assert_cancels("girth", |observer| plain.find_girth(observer));

    let code = Code::new(gcd(4, 8, 64).unwrap(), &[], &[]).unwrap();
    let endless = Budget::times(1e6).unwrap();
    assert_cancels("cycles", |observer| cycle_spectrum(code.matrix(), 30, endless, observer));
    assert_cancels("low-weight codewords", |observer| {
        low_weight_codewords(&code, 1, endless, observer)
    });
    let ensemble = Ensemble::new(code.matrix(), &[], &[]).unwrap();
    assert_cancels("threshold", |observer| ensemble.awgn_threshold(Budget::default(), observer));
}
