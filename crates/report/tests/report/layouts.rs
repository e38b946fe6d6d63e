//! Tables as other programs print them, and the lines in them that are no rows.

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Comparison, Curve, Measure, State, Table, labels, read_rows};

use crate::support::{read, read_with_notes};

const STARRED: &str = include_str!("../fixtures/others/starred.txt");
const TWO_RUNS: &str = include_str!("../fixtures/others/two-runs.txt");
const OURS: &str = include_str!("../fixtures/results-v2.csv");

/// The table of `compare`, with single spaces.
fn compared(text: &str, fer: f64) -> String {
    let table = Comparison::new(&read(text).unwrap(), Measure::Fer, fer, &Silent).to_string();
    table.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn states(curve: &Curve) -> Vec<State> {
    curve.points(Measure::Fer).iter().map(|point| point.state).collect()
}

#[test]
fn the_tables_of_other_programs_give_their_known_answers() {
    for (text, answer) in [
        (include_str!("../fixtures/others/counts.txt"), "theirs 1.785 (1.712 to 1.920) best"),
        (include_str!("../fixtures/others/pasted.txt"), "theirs 1.617 (1.595 to 1.671) best"),
        (include_str!("../fixtures/others/comment.csv"), "theirs 1.500 best"),
        (include_str!("../fixtures/others/spelling.csv"), "theirs 1.500 best"),
        (TWO_RUNS, "\nshort 2.234 ("),
        (TWO_RUNS, "\nlong 1.548 ("),
    ] {
        let table = compared(text, 2e-2);
        assert!(table.contains(answer), "{table}");
    }
}

#[test]
fn a_figure_for_pgfplots_is_refused_by_that_name() {
    let refusal = read(include_str!("../fixtures/others/figure.tex")).unwrap_err();
    assert!(refusal.starts_with(":3: this is a figure for pgfplots"), "{refusal}");
}

#[test]
fn the_last_line_of_progress_is_an_unfinished_point() {
    let table = compared(STARRED, 1e-2);
    assert!(
        table.contains(" 1.706 (") && table.contains("rests on an unfinished point"),
        "{table}"
    );
    let done = STARRED.lines().last().unwrap().trim_end_matches('*');
    assert_eq!(states(&read(&format!("{STARRED}{done}")).unwrap()[0]), [State::Finished; 3]);

    let row = |x, blocks, status| format!("{x} | 10 | {blocks} |{status}\r");
    let rows = [row(1, 50, "iter: 0/9"), row(1, 100, "reached max iter"), row(2, 900, "iter: 3/9")];
    let log = format!("EbNo [dB] | block errors | num blocks | status\n{}", rows.concat());
    let curve = &read(&log).unwrap()[0];
    assert_eq!(states(curve), [State::Finished, State::Unfinished]);
    assert_eq!(curve.points(Measure::Fer)[0].rate, 0.1);
}

#[test]
fn a_run_of_sionna_keeps_its_name_among_other_messages() {
    let between = "Simulation stopped as no error occurred @ EbNo = 3.0 dB.\n\n\
                   Running: long\nNote: this takes a while, and much memory.";
    let (curves, notes) = read_with_notes(&TWO_RUNS.replace("Running: long", between)).unwrap();
    assert_eq!(curves, read(TWO_RUNS).unwrap());
    assert!(notes.contains("`Note: this takes") && !notes.contains("stopped"), "{notes}");
}

#[test]
fn colours_fences_and_a_last_bar_change_nothing() {
    let coloured = TWO_RUNS.replace("Running: long", "\u{1b}[1;32mRunning: long\u{1b}[0m");
    assert_eq!(read(&coloured), Ok(read(TWO_RUNS).unwrap()));
    assert_eq!(read(&format!("```\n{OURS}```\n")), Ok(read(OURS).unwrap()));
    assert_eq!(read(&STARRED.replace("07  *", "07  * |")), Ok(read(STARRED).unwrap()));
}

#[test]
fn names_and_units_are_read_in_other_spellings() {
    let plain = read("ebn0_db,fer\n1,0.1\n2,0.01\n").unwrap();
    for name in ["Eb over No (in dB)", "SNR (Eb/N0)", "$E_\\mathrm{b}/N_0$ [dB]", "EbN0_dB"] {
        assert_eq!(read(&format!("{name},FER\n1,0.1\n2,0.01\n")).as_ref(), Ok(&plain), "{name}");
    }
    assert_eq!(read("Eb/N0;FER\n[dB];[%]\n1;10\n2;1\n").as_ref(), Ok(&plain));
    // Errors without their frames leave the rates as they are.
    assert_eq!(read("Eb/N0,FER,block errors\n1,0.1,50\n2,0.01,50\n"), Ok(plain));
    assert!(read("Eb/N0 (linear),FER\n1,0.1\n").is_err());
}

#[test]
fn a_large_count_of_three_digits_may_have_been_rounded() {
    let table = |frames| format!("ebn0_db,frames,frame_errors,fer\n1,{frames},100,8.16e-7\n");
    assert!(read(&table(123_000_000)).is_ok());
    assert!(read(&table(123_000_001)).is_err() && read(&table(124_000_000)).is_err());
}

#[test]
fn no_row_is_left_out_without_a_note() {
    let (plain, named) = ("ebn0_db,fer\n1,0.1\n2,0.01\n", "code,ebn0_db,fer\nA,1,0.1\nA,2,0.01\n");
    let first = "-2.51 | 0.50 || 100 | 900 | 90 | 2.25e-02 | 9.00e-01 || 3.1 | 00h00'01\n";
    for (table, above, below, note) in [
        (named, "", "Total,3,0.11\n", "Note:4: this line sums up other rows"),
        (named, "", "A Total,,0.11\nGrand Total,,0.11\n", "Note:5: this line sums up"),
        (plain, "", "Average,0.055\n", "Note:4: this line sums up"),
        (plain, "", "#3,0.001\n", "Note:4: this line is a comment"),
        (plain, "", "n/a,n/a\n", "Note:4: this line has no point"),
        (named, "", "\nSource: Fig. 3\n", "Note:5: this line has no point"),
        (plain, "0,0.5\n", "", "Warning:1: this line stands above the header"),
        (STARRED, first, "", "Warning:1: this line stands above the header"),
        (STARRED, "", "2.5 1e-4\n", "Warning:13: this line is no row"),
        (plain, "", &"#3,0.001\n".repeat(7), "7 lines in all are left out"),
    ] {
        let (curves, notes) = read_with_notes(&format!("{above}{table}{below}")).unwrap();
        assert_eq!(curves, read(table).unwrap(), "{above}{below}");
        assert!(notes.contains(note), "{notes}");
    }
    let (_, notes) = read_with_notes(&format!("{plain}3,\n")).unwrap();
    assert!(notes.starts_with("Note:4: this line has no error rate"), "{notes}");
}

#[test]
fn a_damaged_row_is_refused_and_not_taken_for_text() {
    for (text, message) in [
        ("ebn0_db,fer\n1,0.1\n2 0.01\n", ":3: the header has 2 cells"),
        ("ebn0_db,fer\n1,0.1\ntwo,0.01\n", ":3: ebn0_db is `two`"),
        ("ebn0_db,fer\n1,0.1\n\"a,0.01\n3,0.001\n", ":3: the header has 2 cells"),
        ("ebn0_db,fer\n1,0.1\n#DIV/0!,0.01\n", ":3: ebn0_db is `#DIV/0!`"),
        ("code,ebn0_db,fer\nAB,1,0.1\nA", ":3: the header has 3 cells"),
        ("ebn0_db,fer\n1,0.1\nSNR,FER\n2,0.01\n", ":3: an SNR can mean"),
    ] {
        let refusal = read(text).unwrap_err();
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_code_may_be_named_like_a_total_or_a_comment() {
    let text = "code,ebn0_db,fer\n#1,1,0.1\nsum,1,0.2\n#1,2,0.01\nsum,2,0.02\n";
    let (curves, notes) = read_with_notes(text).unwrap();
    assert_eq!((labels(&curves), notes), (vec!["#1".into(), "sum".into()], String::new()));
    assert!(curves.iter().all(|curve| states(curve).len() == 2));
}

#[test]
fn a_second_column_of_rates_gets_a_warning_unless_it_repeats_the_first() {
    let notes = |text: &str| read_with_notes(text).unwrap().1;
    for name in ["BLER", "FER (min-sum)", "uncoded BER"] {
        let notes = notes(&format!("ebn0_db,FER,{name}\n1,0.1,0.2\n"));
        assert!(
            notes.starts_with(&format!("Warning:1: the column `{name}` is left out")),
            "{notes}"
        );
    }
    assert_eq!(notes("ebn0_db,FER,BLER,FER std\n1,0.1,1e-1,0.01\n"), "");
}

#[test]
fn rows_that_are_to_be_written_again_may_have_nothing_between_them() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = format!("{OURS}# mine\n");
    std::fs::write(&file, &text).unwrap();
    assert_eq!(read(&text), read(OURS));
    assert!(read_rows(file.path(), &Silent).unwrap_err().to_string().contains(":8: "));
}

#[test]
fn the_listed_points_are_those_of_the_file() {
    let csv = String::from_utf8(Table::of_curves(&read(STARRED).unwrap()).to_csv()).unwrap();
    let last = csv.lines().last().unwrap();
    assert!(
        last.starts_with("theirs,\"theirs (800, 400)\",800,800,400,,2,,,60000,60,1.000000e-03,")
    );
    assert!(last.ends_with(",unfinished") && csv.lines().count() == 4, "{csv}");
}
