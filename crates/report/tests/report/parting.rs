//! Rows that belong to several curves, though no column `code` says so.

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Comparison, Measure, labels};

use crate::support::{read, read_with_notes};

/// Each label with the x of its curve's points, and the notes.
fn parted(text: &str) -> (String, String) {
    let (curves, notes) = read_with_notes(text).unwrap_or_else(|refusal| panic!("{text}{refusal}"));
    let described = curves.iter().zip(labels(&curves)).map(|(curve, label)| {
        let xs: Vec<_> = curve.points(Measure::Fer).iter().map(|point| point.x).collect();
        format!("{} {xs:?}", label.trim_start_matches("theirs").trim_start_matches(", "))
    });
    (described.collect::<Vec<_>>().join("; ").replace(".0", "").trim().to_owned(), notes)
}

#[test]
fn two_rates_are_two_curves() {
    let curves = read(include_str!("../fixtures/others/two-rates.csv")).unwrap();
    assert_eq!(labels(&curves), ["theirs, rate = 0.5", "theirs, rate = 0.75"]);
    let answers = Comparison::new(&curves, Measure::Fer, 1e-2, &Silent).to_json();
    for (at, due) in [2.691, 3.146].into_iter().enumerate() {
        assert!((answers[at]["ebn0_db"].as_f64().unwrap() - due).abs() < 5e-4);
    }
}

#[test]
fn a_further_column_whose_values_fall_into_groups_parts_the_curves() {
    for (text, curves) in [
        ("n,ebn0,fer\n8,1,.5\n8,2,.2\n9,3,.1\n9,4,.01\n", "n = 8 [1, 2]; n = 9 [3, 4]"),
        ("ebn0,fer,Rule\n1,.5,a\n1,.4,b\n2,.1,a\n2,.2,b\n", "Rule = a [1, 2]; Rule = b [1, 2]"),
        // A merged cell, and a curve of one point.
        ("Z,ebn0,fer\n8,1,.5\n,2,.1\n9,1,.4\n,3,.01\n", "Z = 8 [1, 2]; Z = 9 [1, 3]"),
        ("Z,ebn0,fer\n8,1,.5\n8,2,.1\n9,3,.4\n", "Z = 8 [1, 2]; Z = 9 [3]"),
        // The column N0 follows from the point.
        (
            "N0,Z,ebn0,fer\n.8,8,1,.5\n.6,8,2,.1\n.8,9,1,.4\n.6,9,2,.2\n",
            "Z = 8 [1, 2]; Z = 9 [1, 2]",
        ),
        (
            "channel,esn0,fer\nawgn,1,.5\nawgn,2,.1\nrayleigh,3,.1\nrayleigh,4,.05\n",
            "channel = awgn [1, 2]; channel = rayleigh [3, 4]",
        ),
        (
            "a,b,ebn0,fer\n1,1,1,.5\n1,1,2,.1\n1,2,1,.5\n1,2,2,.1\n2,2,1,.5\n2,2,2,.1\n",
            "a = 1, b = 1 [1, 2]; a = 1, b = 2 [1, 2]; a = 2 [1, 2]",
        ),
    ] {
        let (found, notes) = parted(text);
        assert_eq!(found, curves);
        assert!(notes.starts_with("Note:1: each value of "), "{notes}");
    }
}

#[test]
fn measurements_part_no_curve() {
    let text = "ebn0,fer,iterations,runtime [s],status,False de,rate\n\
                1,.5,40.1,0.1,errors,0,0.5\n2,.1,20.5,0.2,errors,0,0.50\n\
                3,.01,9.3,0.1,frames,1,0.5\n4,.001,4.2,0.2,frames,1,0.50\n";
    assert_eq!(parted(text), ("[1, 2, 3, 4]".into(), String::new()));
}

#[test]
fn a_remark_parts_curves_and_a_measurement_does_where_the_rows_conflict() {
    let remarks = "ebn0,fer,note\n1,.5,a\n2,.05,a\n3,.02,b\n4,.0005,b\n";
    assert_eq!(parted(remarks).0, "note = a [1, 2]; note = b [3, 4]");
    let slots = "ebn0,fer,time slots\n1,.5,2\n2,.05,2\n1.5,.9,4\n2.5,.5,4\n";
    assert_eq!(parted(slots).0, "time slots = 2 [1, 2]; time slots = 4 [1.5, 2.5]");
    let trials = "ebn0,fer,trials\n1,.5,1000\n2,.05,1000\n3,.005,100000\n4,.0005,100000\n";
    assert_eq!(parted(trials).0, "[1, 2, 3, 4]");
    assert!(parted("ebn0,fer,fer2\n1,.5,.4\n2,.05,.01\n").1.contains("`fer2` is left out"));
}

#[test]
fn rows_that_begin_anew_after_a_gap_are_another_curve() {
    for (text, curves) in [
        ("ebn0,fer\n1,.5\n2,.1\n\n1,.4\n2,.2\n", "[1, 2]; run 2 [1, 2]"),
        ("ebn0,fer\n1,.5\n3,.1\nebn0,fer\n2,.2\n4,.01\n", "[1, 3]; run 2 [2, 4]"),
        ("ebn0,fer\n1,.5\n2,.1\nebn0,fer\n5,.5\n6,.1\n", "[1, 2]; run 2 [5, 6]"),
        ("ebn0 fer\n# A\n1 .5\n3 .1\n# B\n2 .2\n4 .01\n", "A [1, 3]; B [2, 4]"),
        ("A\nebn0,fer\n1,.5\n2,.1\nB\nebn0,fer\n3,.01\n", "A [1, 2]; B [3]"),
        ("ebn0,fer\n1,.5\n2,.1\nebn0,ber,fer\n3,.001,.01\n", "[1, 2]; run 2 [3]"),
        ("# x\ncode,ebn0,fer\nA,1,.5\n# y\nA,1,.4\n", "A, x [1]; A, y [1]"),
    ] {
        let (found, notes) = parted(text);
        assert_eq!(found, curves);
        assert!(notes.contains("a new curve begins here"), "{notes}");
    }
}

#[test]
fn rows_that_may_be_two_curves_are_not_joined_without_a_note() {
    for (text, note) in [
        (
            "ebn0,fer\n1,.5\n2,.1\n3,.5\n4,.1\n",
            "Warning:4: the error rate is higher than on line 3",
        ),
        ("ebn0,fer\n1,.5\n3,.1\n2,.2\n4,.01\n", "Note:4: the points turn back"),
        ("ebn0,fer\n1,.5\n2,.1\nebn0,fer\n3,.01\n4,.001\n", "Note:5: these rows go on"),
        ("Z,ebn0,fer\n8,1,.5\n8,2,.1\n8,3,.01\n9,4,.001\n", "Note:5: Z changes here"),
    ] {
        let (found, notes) = parted(text);
        assert_eq!(found, "[1, 2, 3, 4]");
        assert!(notes.starts_with(note), "{notes}");
    }
}

#[test]
fn a_rise_within_sampling_error_and_a_named_curve_in_two_tables_raise_no_doubt() {
    for text in [
        "ebn0,frames,frame_errors\n1,1000,1\n\n2,1000,3\n",
        "code,ebn0,fer\nA,2,.1\ncode,ebn0,fer\nA,1,.5\n",
    ] {
        let (found, notes) = parted(text);
        assert!(found.ends_with("[1, 2]") && notes.is_empty(), "{found} {notes}");
    }
}
