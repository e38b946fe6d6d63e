//! A report for scripts. They depend on the keys, so none may change.

use ldpc_splice_analyze::{Thresholds, TrappingClass};
use serde_json::{Value, json};

use super::{Inspection, special_columns};

pub(super) fn object(report: &Inspection) -> Value {
    let (code, matrix) = (&report.entry.code, report.entry.code.matrix());
    let mut object = json!({
        "name": report.entry.name,
        "n": code.n(),
        "m": matrix.m(),
        "edges": matrix.edges(),
        "rank": report.rank,
        "k": code.k(),
        "sent": code.sent(),
        "rate": code.rate(),
        "lift": report.lift,
        "girth": report.girth,
        "column_weights": matrix.column_weights(),
        "row_weights": matrix.row_weights(),
        "components": report.components,
    });
    if !report.entry.chosen.is_empty() {
        object["chosen"] = report.entry.chosen.iter().cloned().collect();
    }
    if !code.blueprint().is_plain() {
        for (kind, runs) in special_columns(code) {
            let runs = runs.iter().map(|run| json!({ "from": run.start, "count": run.len() }));
            object[kind] = runs.collect();
        }
    }
    if let Some(cycles) = &report.cycles {
        object["cycles"] = json!(cycles.counts);
        object["cycles_left_out_from"] = json!(cycles.left_out_from);
    }
    if let Some(words) = &report.codewords {
        let count = words.spectrum()[0].count;
        object["lightest_codeword"] =
            json!({ "weight": words.weight(), "count": count, "support": words.support() });
        if !code.blueprint().is_plain() {
            object["fewest_ones_sent"] = json!(words.sent_weight());
        }
        let classes = words.spectrum().iter();
        object["codewords_found"] = classes.map(|c| (c.weight.to_string(), c.count)).collect();
    }
    if let Some(classes) = &report.traps {
        let class =
            |TrappingClass { bits, checks, count, distance, supports, .. }: &TrappingClass| {
                let (support, distance) = (supports.first(), (distance * 100.0).round() / 100.0);
                json!({
                    "bits": bits, "checks": checks, "count": count, "support": support, "distance": distance,
                })
            };
        object["trapping_sets"] = classes.iter().map(class).collect();
    }
    if let Some(limits) = &report.limits {
        let ensemble = if limits.is_protograph { "protograph" } else { "degree-distribution" };
        let Thresholds { awgn, bec, bsc, .. } = limits.thresholds;
        let ebn0_db = awgn.map(|threshold| threshold.ebn0_db(code.rate()));
        object["threshold_sigma"] = rounded(awgn.map(|threshold| threshold.sigma));
        object["threshold_ebn0_db"] = rounded(ebn0_db);
        object["threshold_ensemble"] = json!(ensemble);
        object["shannon_limit_ebn0_db"] = rounded(limits.shannon_db);
        let six_decimals = |p: Option<f64>| json!(p.map(|p| (p * 1e6).round() / 1e6));
        for (channel, found, shannon) in
            [("bec", bec, limits.shannon_bec), ("bsc", bsc, limits.shannon_bsc)]
        {
            object[format!("threshold_{channel}")] = six_decimals(found.map(|found| found.p));
            object[format!("shannon_limit_{channel}")] = six_decimals(shannon);
        }
        for (channel, bound) in limits.cut_short() {
            object["threshold_cut_short"][channel] = six_decimals(Some(bound));
        }
        if limits.ignores_coupling {
            object["threshold_ignores_coupling"] = json!(true);
        }
    }
    object
}

/// To four decimals: further digits would only tell where the bisection stopped.
fn rounded(value: Option<f64>) -> Value {
    json!(value.map(|value| (value * 1e4).round() / 1e4))
}
