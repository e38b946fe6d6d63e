//! The readers of result tables, ours and other people's, and `compare` on whatever they accept.
#![no_main]

use std::path::Path;

use ldpc_splice_matrix::Silent;
use ldpc_splice_report::{Comparison, Measure, parse_curves};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(curves) = parse_curves(Path::new("fuzz.csv"), input, &Silent) else { return };
    let measure = if input.len().is_multiple_of(2) { Measure::Fer } else { Measure::Ber };
    for curve in &curves {
        drop(curve.points(measure));
    }
    // Comparing is far slower than reading.
    if input.len().is_multiple_of(7) {
        drop(Comparison::new(&curves, measure, 1e-2, &Silent));
    }
});
