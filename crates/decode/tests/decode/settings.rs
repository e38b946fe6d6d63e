use ldpc_splice_decode::{Arithmetic, Error, Rule, Schedule, Settings};

use crate::support::settings;

#[test]
fn a_value_that_the_decoder_cannot_honour_is_refused_by_its_key() {
    let paper = Settings::default();
    let bytes = settings(Rule::MinSum, Schedule::Layered, Arithmetic::I8);
    let refused = |base: &Settings, change: fn(&mut Settings)| {
        let mut settings = base.clone();
        change(&mut settings);
        match settings.validate() {
            Err(Error::Setting { key, .. }) => key,
            other => panic!("{settings} gave {other:?}"),
        }
    };
    assert_eq!(refused(&paper, |s| s.clip = Some(35.0)), "clip");
    assert_eq!(refused(&paper, |s| s.clip = Some(f64::NAN)), "clip");
    assert_eq!(refused(&paper, |s| s.scale = Some(0.75)), "scale");
    assert_eq!(refused(&paper, |s| s.step = Some(0.25)), "step");
    assert_eq!(refused(&paper, |s| s.arithmetic = Arithmetic::I8), "arithmetic");
    assert_eq!(refused(&bytes, |s| s.clip = Some(32.0)), "clip");
    assert_eq!(refused(&bytes, |s| s.saturation = Some(128)), "saturation");
    assert_eq!(refused(&bytes, |s| s.offset = Some(0.1)), "offset");
    assert_eq!(refused(&bytes, |s| s.scale = Some(1.5)), "scale");
}

#[test]
fn a_default_that_is_spelt_out_is_the_same_decoder() {
    let mut spelt = Settings::default();
    spelt.clip = Some(34.0);
    assert_eq!(spelt.fingerprint(), Settings::default().fingerprint());
    spelt.clip = Some(20.0);
    assert_ne!(spelt.fingerprint(), Settings::default().fingerprint());
}
