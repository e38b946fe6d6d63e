//! Which curve a comparison calls the best, and by what label.

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Comparison, Measure, Selection, labels, read_rows, summary};

use crate::support::read;

#[test]
fn no_curve_is_the_best_while_another_is_known_to_lie_ahead() {
    // A reaches 1e-2 at 2.5 dB.
    let rows = "code,ebn0_db,frames,frame_errors\nA,2,1000,100\nA,3,100000,100\n";
    for (other, is_best) in [
        ("B,2,100000,100\n", false),
        ("B,2.75,1000000,100\n", false),
        ("B,2,100000,0\n", false),
        ("B,1,1000,100\nB,2,100000,0\n", false),
        ("B,2,10,0\n", true),
        ("B,3,20000,100\n", true),
        ("B,5,100000,100\n", true),
        ("B,2,1000,50\n", true),
    ] {
        let curves = read(&format!("{rows}{other}")).unwrap();
        let comparison = Comparison::new(&curves, Measure::Fer, 1e-2, &Silent);
        let (json, table) = (comparison.to_json(), comparison.to_string());
        assert_eq!(
            (&json[0]["best"], &json[1]["best"]),
            (&is_best.into(), &false.into()),
            "{other}"
        );
        assert_eq!(table.contains("best"), is_best, "{table}");
        assert_eq!(table.contains("B: this lies ahead"), !is_best, "{table}");
    }
}

#[test]
fn over_p_the_curve_ahead_is_that_which_bears_more() {
    for (p, is_best) in [(0.09, false), (0.01, true)] {
        let curves = read(&format!("code,p,fer\nA,0.08,0.1\nA,0.04,1e-3\nB,{p},1e-3\n")).unwrap();
        let json = Comparison::new(&curves, Measure::Fer, 1e-2, &Silent).to_json();
        assert_eq!(json[0]["best"], is_best);
    }
}

#[test]
fn a_code_has_one_label_of_its_bits_sent_and_k() {
    let text = include_str!("../fixtures/results-v2.csv");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let curves = read(text).unwrap();
    assert_eq!(labels(&curves)[1], "=1+1 (1600, 1000)");
    assert!(summary(&read_rows(file.path(), &Silent).unwrap()).contains("=1+1 (1600, 1000),"));
    let mut selection = Selection::default();
    selection.curves = vec!["=1+1 (2000, 1000), 1600 sent".into()];
    assert_eq!(selection.apply(curves.clone()).unwrap(), curves[1..]);

    let twins =
        read("code,n,sent,k,ebn0_db,fer\nA,572,128,64,1,0.1\nA,600,128,64,1,0.1\n").unwrap();
    assert_eq!(labels(&twins), ["A (128, 64), n = 572", "A (128, 64), n = 600"]);
}
