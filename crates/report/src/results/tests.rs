use std::path::{Path, PathBuf};

use ldpc_splice_base::Silent;
use ldpc_splice_simulate::{Ended, ErrorsOn, RateBasis};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

/// The first version of the format, which must stay readable.
const FIXTURE: &str = include_str!("../../tests/fixtures/results-v1.csv");
const FIXTURE_2: &str = include_str!("../../tests/fixtures/results-v2.csv");

pub(crate) fn row(code: &str, ebn0_db: f64, frames: u64, frame_errors: u64) -> Row {
    Row {
        code: code.to_owned(),
        n: 2000,
        sent: 2000,
        k: 1000,
        rate: 0.5,
        decoder: "sum-product, 50".to_owned(),
        ebn0_db: Some(ebn0_db),
        frames,
        bit_errors: 25 * frame_errors,
        frame_errors,
        undetected: 0,
        mean_iterations: (frames > 0).then(|| (15 * frames / 2) as f64 / frames as f64),
        lightest_codeword: None,
        stopped_by: Some(if frame_errors < 100 { Ended::MaxFrames } else { Ended::FrameErrors }),
        seed: 1,
        errors_on: ErrorsOn::Information,
        rate_basis: RateBasis::True,
        numerics: 1,
        ber_limits: None,
        style: None,
        most_iterations: None,
        link: Default::default(),
        esn0_db: Some(Abscissa::default().rounded(ebn0_db - 3.0103)),
        p: None,
        codewords: None,
        axis: Default::default(),
        task: None,
        estimate: None,
    }
}

fn fixture_rows() -> Vec<Row> {
    let other = |row: Row| Row {
        esn0_db: row.ebn0_db.map(|db| Abscissa::default().rounded(db - 2.218487)),
        sent: 1600,
        rate: 0.6,
        errors_on: ErrorsOn::Codeword,
        rate_basis: RateBasis::Design,
        ..row
    };
    vec![
        row("Café", 1.0, 1000, 100),
        Row { undetected: 3, lightest_codeword: Some(14), ..row("Café", 1.5, 100_000, 100) },
        row("Café", 2.125, 2_000_000, 0),
        other(row("=1+1", -0.5, 100, 100)),
        other(row("=1+1", 2.0, 1_234_567, 100)),
        Row { stopped_by: None, ..other(row("=1+1", 2.5, 0, 0)) },
    ]
}

fn to_csv(rows: &[Row]) -> Vec<u8> {
    Table::of_rows(Format::Plain, rows).to_csv()
}

fn parse(path: &Path, bytes: &[u8]) -> crate::Result<Vec<Curve>> {
    parse_curves(path, bytes, &Silent)
}

fn read(text: &str) -> Result<Vec<Curve>, String> {
    parse(Path::new(""), text.as_bytes()).map_err(|failure| failure.to_string())
}

/// The same rows, of which the first three were counted under version 2.
fn fixture_2_rows() -> Vec<Row> {
    let mut rows = fixture_rows();
    for (row, limits) in rows.iter_mut().zip([(2e-3, 3.1e-3), (1.9e-5, 3.2e-5), (0.0, 1.844438e-6)])
    {
        (row.ber_limits, row.most_iterations) = (Some(limits), Some(50));
        row.style = "4 #00ff80 no-line".parse().ok();
    }
    rows
}

#[test]
fn whole_rows_of_each_version_are_read_back_as_they_were_written() {
    for (name, rows) in [("results-v1.csv", fixture_rows()), ("results-v2.csv", fixture_2_rows())] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
        assert_eq!(to_csv(&read_rows(&path, &Silent).unwrap()), to_csv(&rows));
    }
}

#[test]
fn the_format_is_that_of_the_fixtures_with_new_columns_at_the_end() {
    for (fixture, rows) in [(FIXTURE, fixture_rows()), (FIXTURE_2, fixture_2_rows())] {
        let written = String::from_utf8(to_csv(&rows)).unwrap();
        assert_eq!(written.lines().count(), fixture.lines().count());
        for (today, then) in written.lines().zip(fixture.lines()) {
            assert!(format!("{today},").starts_with(&format!("{then},")), "{today}");
        }
        assert_eq!(read(fixture), Ok(Curve::of_rows(&rows)));
    }
}

#[test]
fn limits_of_the_ber_are_approximate_unless_the_file_has_them() {
    let first = |text: &str| read(text).map(|curves| curves[0].points(Measure::Ber)[0].limits);
    assert_eq!(first(FIXTURE_2), Ok(Some(Limits::new((2e-3, 3.1e-3)))));
    let rounded = FIXTURE_2.replace("2.000000e-03,3.100000e-03", "0.00,0.00");
    for text in [FIXTURE, &rounded] {
        assert!(first(text).unwrap().unwrap().is_approximate);
    }
    let refusal = first(&FIXTURE_2.replace("3.100000e-03", "2.400000e-03")).unwrap_err();
    assert!(refusal.starts_with(":2: ber_low and ber_high do not hold 2.500e-3"), "{refusal}");
}

#[test]
fn any_name_reads_back_as_itself_and_starts_no_formula() {
    let formulas = ["=1+1", "+a", "-a", "@a", "\t=1", " =1", "'=1", "''=1", "＝1"];
    let others = ["../x", "<b>", "'tis", "a,b;=c", "\"q\"", "two\nlines", "end ", "码", "code"];
    for name in formulas.into_iter().chain(others) {
        let csv = to_csv(&[row(name, 1.0, 1000, 10)]);
        let record = csv::Reader::from_reader(&csv[..]).records().next().unwrap().unwrap();
        assert!(!record[0].trim().starts_with(['=', '+', '-', '@', '＝']), "{name}");
        assert_eq!(parse(Path::new(""), &csv).unwrap()[0].setup.code, name);
    }
}

#[test]
fn a_spreadsheets_copy_gives_the_same_curves() {
    for separator in [";", "\t"] {
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).from_reader(FIXTURE.as_bytes());
        let mut text = format!("Results, final{separator}\r\n\r\n");
        for record in reader.records() {
            let record = record.unwrap();
            let cells = record.iter().rev().map(|cell| match cell {
                "2000000" => "2,00E+06".to_owned(),
                "1234567" => "1.234.567".to_owned(),
                "true" => "WAHR".to_owned(),
                "frames" => " Frames".to_owned(),
                _ => cell.replace('.', ","),
            });
            let cells: Vec<_> = cells.chain(["remark".to_owned()]).collect();
            text += &format!("{}\r\n{}\r\n", cells.join(separator), separator.repeat(22));
        }
        let utf16 = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        let latin1 = text.chars().map(|character| character as u8);
        for bytes in [utf16.collect::<Vec<_>>(), latin1.collect()] {
            assert_eq!(parse(Path::new(""), &bytes).unwrap(), Curve::of_rows(&fixture_rows()));
        }
    }
}

#[test]
fn a_no_break_space_splits_no_curve() {
    assert_eq!(read(&FIXTURE.replacen(", 50", ",\u{a0}50", 1)).unwrap().len(), 2);
}

#[test]
fn a_faulty_file_is_refused_with_its_line_and_the_cause() {
    for (from, to, message) in [
        (",frames,", ",trials,", ":1: the header lacks these columns: frames"),
        (",seed,", ",frames,", ":1: two columns are named frames"),
        (",1.5,", ",nan,", ":3: ebn0_db is `nan`, which is no number"),
        (",1.5,", ",1,5,", ":3: the header has 22 cells, but this row has 23"),
        (",1.5,", ",1.0,", ":3: line 2 already has this code at 1 dB"),
        (",1.5,", ",,", ":3: ebn0_db is empty"),
        (",2.125,", ",2125,", ":4: ebn0_db is 2125, beyond 200 dB"),
        (",100000,", ",10,", ":3: there are more frame_errors than frames"),
        (",100000,", ",200000,", ":3: fer is 1.000e-3, but frame_errors / frames is 5.000e-4"),
        (",1234567,", ",1E+06,", ":6: fer is 8.100e-5"),
        (",2500,", ",25,", ":2: there are fewer bit_errors than frame_errors"),
        (",2500,", ",250000,", ":2: there are more bit_errors than the failed frames have bits"),
        ("information", "codeword", ":2: ber is 2.500e-3, but bit_errors / (frames n) is 1.250e-3"),
        ("0.500000", "0.400000", ":2: rate is 4.000e-1, but k / sent is 5.000e-1"),
        ("0.600000", "0.550000", ":6: rate is 0.6, but 0.55 in this code's first row"),
        (",1000,0.5", ",3000,0.5", ":2: k is 3000, not from 1 to n = 2000"),
        ("max_frames", "bored", ":4: stopped_by is `bored`, which is none of frame_errors"),
        ("\n'=1+1", "\n\n\ncut\n'=1+1", ":7: the header has 22 cells, but this row has 1"),
    ] {
        let refusal = read(&FIXTURE.replacen(from, to, 1)).unwrap_err();
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_ordered_limits() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let aff3ct = include_str!("../../tests/fixtures/aff3ct-table.txt");
    let stated = "Eb/N0 fer fer_low fer_high ber\n1 0.1 0.09 0.2 0.01\n2 0 0 1e-3 0\n";
    let modulated = include_str!("../../tests/fixtures/results-v2-modulations.csv");
    for sample in [FIXTURE, FIXTURE_2, aff3ct, stated, modulated].repeat(800) {
        let mut bytes = sample.as_bytes().to_vec();
        let (at, noise) = (rng.random_range(0..bytes.len()), b"09.,;e-\"\n\xe9\0|# ");
        bytes[at] = noise[rng.random_range(0..noise.len())];
        bytes.truncate(rng.random_range(0..3 * bytes.len()));
        for curve in parse(Path::new(""), &bytes).unwrap_or_default() {
            for Point { rate, limits, .. } in curve.points(Measure::Ber) {
                let (low, high) = limits.map_or((rate, rate), |limits| (limits.low, limits.high));
                assert!([0.0, low, rate, high, 1.0].is_sorted());
            }
        }
    }
}

#[test]
fn namesakes_are_told_apart_by_decoder_and_then_by_file() {
    let curve = |code: &str, decoder: &str, file: &str| {
        let rows = [Row { decoder: decoder.to_owned(), ..row(code, 1.0, 10, 1) }];
        parse(Path::new(file), &to_csv(&rows)).unwrap().remove(0)
    };
    let curves = [
        curve("A", "x", "a.csv"),
        curve("B", "x", "a.csv"),
        curve("B", "y", "b.csv"),
        curve("B", "y", "old/c.csv"),
        curve("B", "y", "new/c.csv"),
    ];
    let ends = ["", ", x", ", y, b", ", y, old/c.csv", ", y, new/c.csv"];
    for ((label, curve), end) in labels(&curves).iter().zip(&curves).zip(ends) {
        assert_eq!(*label, format!("{} (2000, 1000){end}", curve.setup.code));
    }
}

#[test]
fn rows_of_other_channels_are_written_again_as_they_were_read() {
    for (name, column) in [("modulations", "ebn0_db"), ("bec", "p")] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        let path = folder.join(format!("results-v2-{name}.csv"));
        let (bytes, rows) = (std::fs::read(&path).unwrap(), read_rows(&path, &Silent).unwrap());
        assert_eq!(to_csv(&rows), with_empty_tasks(str::from_utf8(&bytes).unwrap()).as_bytes());
        let curves = parse(Path::new(""), &bytes).unwrap();
        assert_eq!((curves[0].x_column(), &curves), (column, &Curve::of_rows(&rows)));
    }
}

fn fixture(name: &str) -> (PathBuf, String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
    (path.clone(), std::fs::read_to_string(path).unwrap())
}

/// A CSV from before the column `task`, as it is written again.
fn with_empty_tasks(csv: &str) -> String {
    csv.replace('\n', ",\n").replacen(",\n", ",task\n", 1)
}

#[test]
fn rows_with_their_tasks_are_written_again_as_they_were_read() {
    let (path, csv) = fixture("results-v3.csv");
    let rows = read_rows(&path, &Silent).unwrap();
    assert!(rows[0].task.is_some() && rows[0].task != rows[1].task);
    assert_eq!(to_csv(&rows), csv.as_bytes());
    assert_eq!(read(&csv), Ok(Curve::of_rows(&rows)));
    let cut = csv.replacen(&format!("{:032x}", rows[0].task.unwrap()), "1.2E+31", 1);
    let refusal = parse_rows(Format::Plain, Path::new(""), cut.as_bytes(), &Silent).unwrap_err();
    assert!(refusal.to_string().starts_with(":2: task is `1.2E+31`"), "{refusal}");
}

#[test]
fn estimates_and_causes_of_each_version_are_written_again_as_they_were_read() {
    for (version, today) in [(1, with_empty_tasks as fn(&str) -> String), (2, str::to_owned)] {
        let [(path, csv), (_, causes)] =
            ["deep", "causes"].map(|kind| fixture(&format!("v{version}-{kind}.csv")));
        let mut rows = parse_rows(Format::Deep, &path, csv.as_bytes(), &Silent).unwrap();
        parse_causes(&path, causes.as_bytes(), &mut rows).unwrap();
        assert_eq!(rows[0].causes()[0].class, Some((8, 2)));
        assert_eq!(Table::of_rows(Format::Deep, &rows).to_csv(), today(&csv).as_bytes());
        assert_eq!(Table::of_causes(&rows).to_csv(), today(&causes).as_bytes());
        assert_eq!(read(&csv), Ok(Curve::of_rows(&rows)));
        assert!(read_rows(&path, &Silent).is_err());
        assert_eq!(read(&causes), Err(":1: the header lacks these columns: fer or ber".into()));
    }
}

#[test]
fn every_column_of_a_format_has_a_cell() {
    for format in [Format::Plain, Format::Deep] {
        assert!(format.header().split(',').all(columns::is_column));
    }
}
