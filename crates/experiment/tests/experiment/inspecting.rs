//! What `inspect` says of a graph that falls apart, and of a long coupled chain.

use ldpc_splice_analyze::Budget;
use ldpc_splice_base::Silent;
use ldpc_splice_deep::Effort;
use ldpc_splice_experiment::{Analyses, Estimator, RunOptions};

use crate::support::*;

const DISCONNECTED: &str = include_str!("../fixtures/disconnected.toml");
const LONG_CHAIN: &str = include_str!("../fixtures/long-chain.toml");

#[test]
fn inspect_run_and_deep_each_warn_once_of_a_graph_in_two_parts() {
    let folder = tempfile::tempdir().unwrap();
    for (code, parts) in
        [(DISCONNECTED.to_owned(), 2), (DISCONNECTED.replace("random\"\nseed = 3", "cyclic\""), 1)]
    {
        let text = format!("channel.ebn0_db = [1]\nstop.max_frames = 10\n{code}");
        let experiment = load(folder.path(), &text, &Silent).unwrap();
        // `deep` warns before it decodes.
        let listener = Listener::new(|open| open.contains("finding the waterfall"));
        let inspection = experiment.codes[0].inspect(&Analyses::default(), &listener).unwrap();
        assert_eq!(inspection.to_json(&listener)["components"], parts);
        experiment.run(&RunOptions::default(), &listener).unwrap();
        let mut deep = RunOptions::default();
        deep.estimator = Estimator::Deep(Effort::default());
        experiment.run(&deep, &listener).unwrap();
        let warnings = listener.warnings.lock().unwrap();
        assert_eq!(warnings.len(), 3 * (parts - 1), "{warnings:?}");
        assert!(warnings.iter().all(|text| text.contains("falls into 2 parts")), "{warnings:?}");
    }
}

/// The text, the JSON and the warnings of the chain's thresholds.
fn thresholds(order: &str, budget: f64) -> (String, serde_json::Value, String) {
    let folder = tempfile::tempdir().unwrap();
    let experiment = load(folder.path(), &LONG_CHAIN.replace("128", order), &Silent).unwrap();
    let (mut wanted, listener) = (Analyses::default(), Listener::new(|_| false));
    (wanted.threshold, wanted.budget) = (true, Budget::times(budget).unwrap());
    let inspection = experiment.codes[0].inspect(&wanted, &Silent).unwrap();
    let json = inspection.to_json(&listener);
    (inspection.to_string(), json, listener.warnings.lock().unwrap().concat())
}

#[test]
fn a_chain_of_128_positions_has_the_thresholds_of_coupling() {
    let (text, json, warnings) = thresholds("128", 1.0);
    assert!((json["threshold_sigma"].as_f64().unwrap() - 0.948).abs() < 0.002, "{json}");
    assert!((json["threshold_bec"].as_f64().unwrap() - 0.488).abs() < 5e-4, "{json}");
    assert!(json.get("threshold_cut_short").is_none() && !text.contains("cut short"));
    assert_eq!((json["threshold_ensemble"].as_str(), warnings.as_str()), (Some("protograph"), ""));
}

#[test]
fn a_threshold_that_is_cut_short_says_so_in_the_text_in_the_json_and_in_a_warning() {
    let (text, json, warnings) = thresholds("24", 1e-6);
    assert!(text.contains("cut short: sigma") && text.contains("cut short: p ="), "{text}");
    assert!(warnings.contains("cut short") && warnings.contains("--budget"), "{warnings}");
    for channel in ["sigma", "bec", "bsc"] {
        let (low, high) =
            (&json[format!("threshold_{channel}")], &json["threshold_cut_short"][channel]);
        assert!(low.as_f64().unwrap() < high.as_f64().unwrap(), "{json}");
    }
}
