//! What a comparison says.

use ldpc_splice_base::Silent;
use ldpc_splice_report::Comparison;
use ldpc_splice_report::Measure::Fer;

use crate::support::{CURVES, read};

/// The paper's PS-H, which has this FER at 1.75 dB.
#[test]
fn two_points_claim_no_precision_and_ask_for_a_third() {
    let header = "code,ebn0_db,frames,frame_errors\n";
    let mut curves = read(&format!("{header}PS-H,1.5,20000,9800\nPS-H,2,400000,9600\n")).unwrap();
    let answer = &Comparison::new(&curves, Fer, 0.153, &Silent).to_json()[0];
    let [low, value, high] =
        ["ebn0_db_low", "ebn0_db", "ebn0_db_high"].map(|key| answer[key].as_f64());
    assert!(low < value && value < Some(1.7) && high > Some(1.75), "{answer}");
    assert!(answer["reason"].is_null() && answer["next_ebn0_db"] == 1.7, "{answer}");
    curves[0].label = Some("Ours".into());
    let table = Comparison::new(&curves, Fer, 0.153, &Silent).to_string();
    assert!(table.contains("Ours: simulate 1.7 dB next"), "{table}");
}

#[test]
fn the_table_ranks_the_codes_and_says_why_one_has_no_answer() {
    let table = Comparison::new(&read(CURVES).unwrap(), Fer, 1e-3, &Silent).to_string();
    let lines: Vec<_> = table.lines().collect();
    assert!(lines[2].starts_with("Early (200, 100)  2.000 (") && lines[2].ends_with("best"));
    assert!(lines[3].starts_with("Late (200, 100)   2.500 (") && lines[3].contains("to ?)"));
    assert!(lines[4].starts_with("Short (200, 100)  not reached"), "{table}");
}
