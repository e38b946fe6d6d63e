//! Other people's curves: AFF3CT's output, and tables of rates alone.

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Comparison, Curve, Figure, Measure, State, labels};
use ldpc_splice_simulate::clopper_pearson;

use crate::support::read;

const AFF3CT: &str = include_str!("../fixtures/aff3ct-table.txt");

fn rates(curve: &Curve, measure: Measure) -> Vec<(f64, f64)> {
    curve.points(measure).iter().map(|point| (point.x, point.rate)).collect()
}

fn svg(curves: Vec<Curve>) -> String {
    String::from_utf8(Figure::new("", curves).svg().unwrap()).unwrap()
}

#[test]
fn aff3cts_table_is_a_curve_with_the_limits_of_its_counts() {
    let curves = read(AFF3CT).unwrap();
    assert_eq!(labels(&curves), ["theirs (200, 100)"]);
    assert_eq!(rates(&curves[0], Measure::Ber), [(2.0, 8e-3), (3.0, 6e-5)]);
    let limits = curves[0].points(Measure::Fer)[0].limits.unwrap();
    assert_eq!((limits.low, limits.high), clopper_pearson(100, 1000));
    assert_eq!(Comparison::new(&curves, Measure::Fer, 1e-2, &Silent).to_json()[0]["ebn0_db"], 2.5);
}

#[test]
fn aff3cts_title_colours_progress_and_interrupted_points_are_understood() {
    let more = "  0.99 | 4.00 ||   500 | 0 | 0 | 2.00e-05 | 2.00e-03 || 1.000 | 00h00'01 *\r\
                  0.99 | 4.00 || 2.16e+08 | 0 | 0 | 4.63e-11 | 4.63e-09 || 1.000 | 00h09'09 x\n\
                (WW) a warning\n# End of the simulation.\n";
    let coloured = AFF3CT.replace(" FRA ", " \u{1b}[1mFRA\u{1b}[0m ");
    let text =
        format!("[metadata]\ntitle=Mine\n#  ** Codeword size (N_cw) = 220\n{coloured}{more}");
    let curves = read(&(text + AFF3CT)).unwrap();
    assert_eq!(labels(&curves), ["Mine (200, 100)", "theirs, run 2 (200, 100)"]);
    for measure in [Measure::Fer, Measure::Ber] {
        let [_, _, last] = curves[0].points(measure)[..] else { panic!("not three points") };
        assert_eq!((last.x, last.rate, last.state), (4.0, 0.0, State::Unfinished));
    }
}

#[test]
fn a_row_of_aff3ct_may_lack_a_cell_after_its_rates() {
    assert_eq!(read(&AFF3CT.replacen("    1.000 |", "", 1)), Ok(read(AFF3CT).unwrap()));
    assert!(read(&AFF3CT.replacen("-1.01 |", "", 1)).is_err());
}

#[test]
fn a_table_of_rates_is_read_in_every_usual_form() {
    for text in [
        "ebn0_db,fer\n1,0.1\n2.5,1e-3\n",
        "BER and FER over Eb/N0\nEb/N0 (dB);BLER\n2,5;0,1%\n1;10%\n",
        "Eb/N0,FER [%]\n1,10\n2.5,0.1\n",
        "Frame error rate\tE_b/N_0 [dB]\n0.1\t1\n0.001\t2.5\n",
        "# FER over Eb/N0, from Fig. 3\n# EbNo (dB)  FER\n  1.0   1.0E-01\n# floor\n  2.5   1.0E-03\n",
        "| Eb/N0 | WER |\n|---|--:|\n| 1 | 0.1 |\n| 2.5 | 0.001 |\n",
    ] {
        let curves = read(text).unwrap_or_else(|refusal| panic!("{text}{refusal}"));
        assert_eq!(labels(&curves), ["theirs"]);
        assert_eq!(rates(&curves[0], Measure::Fer), [(1.0, 0.1), (2.5, 1e-3)], "{text}");
        assert_eq!(rates(&curves[0], Measure::Ber), []);
    }
}

#[test]
fn rates_alone_get_no_interval_in_a_figure_or_a_comparison() {
    let mut curves = read("ebn0_db,fer\n1,0.1\n2,1e-3\n").unwrap();
    let alone = svg(curves.clone());
    assert!(!alone.contains("interval") && !alone.contains("Bit error rate"));
    curves.extend(read(AFF3CT).unwrap());
    let answers = Comparison::new(&curves, Measure::Fer, 1e-2, &Silent).to_json();
    assert_eq!((&answers[0]["ebn0_db"], &answers[1]["gap_db"]), (&1.5.into(), &1.0.into()));
    for key in ["ebn0_db_low", "ebn0_db_high", "advice", "n"] {
        assert!(answers[0][key].is_null() && !answers[1][key].is_null(), "{key}");
    }
    assert!(answers[1]["gap_db_low"].is_null());
    let by_ber = Comparison::new(&curves, Measure::Ber, 1e-3, &Silent).to_json();
    assert_eq!(by_ber[0]["reason"], "the file gives no BER");
    let both = svg(curves);
    assert!(both.contains("no intervals are known for theirs\n") && both.contains("no BER for"));
}

#[test]
fn limits_and_counts_are_used_where_a_table_has_them() {
    let text = "curve,ebn0_db,fer,fer_low,fer_high\nA,1,1e-9,5e-10,3e-9\nB,1,1e-9,,\n";
    let limits = |curve: &Curve| curve.points(Measure::Fer)[0].limits.map(|l| (l.low, l.high));
    assert_eq!(
        read(text).unwrap().iter().map(limits).collect::<Vec<_>>(),
        [Some((5e-10, 3e-9)), None]
    );
    let counted =
        read("ebn0_db,frames,bit_errors,frame_errors,ber\n1,1000,800,100,8e-3\n").unwrap();
    assert_eq!(limits(&counted[0]), Some(clopper_pearson(100, 1000)));
    assert_eq!(rates(&counted[0], Measure::Ber), [(1.0, 8e-3)]);
}

#[test]
fn a_doubtful_table_is_refused_with_its_line_and_the_cause() {
    for (text, message) in [
        ("1,0.1\n2,0.01\n", ": not a result CSV: no line names the columns"),
        ("SNR,FER\n1,0.1\n", ":1: an SNR can mean Eb/N0 or Es/N0"),
        ("ebn0_db,rate\n1,0.1\n", ":1: the header lacks these columns: fer or ber"),
        ("ebn0_db,fer\n1,-2\n", ":2: fer is `-2`, which is no error rate"),
        ("ebn0_db,fer\n1,\n", ": no row has an error rate"),
        ("ebn0_db,fer\n1,0.1\n1,0.2\n", ":3: line 2 already has this code at 1 dB"),
        ("ebn0_db,ber,fer\n1,0.1,0.01\n", ":2: the BER is above the FER"),
        ("ebn0_db,fer,bler\n1,0,1,0,1\n", ":2: the header has 3 cells, but this row has 5"),
        (&AFF3CT[..AFF3CT.len() - 30], ":6: the header has 9 cells, but this row has 7"),
        (&AFF3CT.replace("1.00e-03", "2.00e-03"), ":6: fer is 2.000e-3, but frame_errors / frames"),
    ] {
        let refusal = read(text).unwrap_err();
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

/// Each of these would take gigabytes if every row kept the memory of the file's longest line.
#[test]
fn one_long_line_is_not_paid_for_in_every_row() {
    let rows = |row: fn(u32) -> String| (0..10_000).map(row).collect::<String>();
    let plain = rows(|x| format!("{x}e-2,0.1\n"));
    let wide = read(&format!("ebn0_db,fer\n-1,0.1{}\n{plain}", ",".repeat(1 << 20))).unwrap();
    assert_eq!(wide[0].points(Measure::Fer).len(), 10_001);
    let barred = rows(|x| format!("{x}e-2|10|1\n"));
    let titled = read(&format!("title={}\n# Eb/N0|FRA|FE\n{barred}", "a".repeat(1 << 20))).unwrap();
    assert_eq!(titled[0].code().len(), 200);
}

#[test]
fn rows_columns_and_runs_are_bounded() {
    for (text, message) in [
        (format!("ebn0_db,fer\n{}", "1,1\n".repeat(200_001)), ":200002: a file may hold 200000"),
        (format!("ebn0_db,fer{}\n1,1\n", ",a".repeat(999)), ":1: a table may have 1000 columns"),
        ("# Eb/N0|FRA|FE\n".repeat(1001), ":1001: a file may hold 1000 runs"),
    ] {
        let refusal = read(&text).unwrap_err();
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_channel_is_named_as_its_file_tells_it_and_is_never_made_up() {
    let sections = "# * Modem ----\n#    ** Type = QAM\n#    ** Bits per symbol = 4\n\
                    # * Channel ----\n#    ** Type = RAYLEIGH\n";
    let mut curves = read(&format!("{sections}{AFF3CT}")).unwrap();
    curves.extend(read("code,ebn0_db,fer\nbare,1,0.1\n").unwrap());
    curves.extend(read("ebn0_db,fer,modulation\n1,0.1,32APSK\n2,0.01,128QAM\n").unwrap());
    let names =
        ["theirs (200, 100), 16QAM, Rayleigh", "bare, AWGN", "theirs, 32APSK", "theirs, 128QAM"];
    assert_eq!(labels(&curves), names);
}
