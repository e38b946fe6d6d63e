//! Files in the shapes that people keep, each of which could pass for another matrix.

use std::path::Path;

use ldpc_splice_base::Silent;
use ldpc_splice_matrix::{
    Circulant, Format, Matrix, MatrixFile, ReadError, ReadOptions, read_protograph, read_variable,
};

pub(crate) fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// The matrix of a table of shifts, with -1 for a zero block.
pub(crate) fn lifted(table: &[impl AsRef<[i64]>], lift: usize) -> Matrix {
    let circulants = table.iter().enumerate().flat_map(|(row, shifts)| {
        let shifts = shifts.as_ref().iter().enumerate().filter(|(_, shift)| **shift >= 0);
        shifts.map(move |(column, &shift)| Circulant { row, column, shift: shift as usize })
    });
    Matrix::new(table.len(), table[0].as_ref().len(), lift, circulants).unwrap()
}

pub(crate) fn base_code() -> Matrix {
    lifted(&[[3, -1, 5, 1, 0, -1], [6, 2, -1, 0, 0, 0], [-1, 4, 7, 1, -1, 0]], 8)
}

/// The options and the variable that flags such as `--lift 8` stand for.
pub(crate) fn options(flags: &str) -> (ReadOptions, Option<&str>) {
    let (mut options, mut variable) = (ReadOptions::default(), None);
    for &[flag, value] in flags.split_whitespace().collect::<Vec<_>>().as_chunks().0 {
        match flag {
            "--lift" => options.lift = Some(value.parse().unwrap()),
            "--format" => options.format = Some(value.parse().unwrap()),
            "--order" => options.order = Some(value.parse().unwrap()),
            "--empty" => options.empty = Some(value.parse().unwrap()),
            "--shifts-from" => options.shifts_from = Some(value.parse().unwrap()),
            "--scale-from" => options.scale_from = Some(value.parse().unwrap()),
            "--variable" => variable = Some(value),
            _ => panic!("no flag {flag}"),
        }
    }
    (options, variable)
}

pub(crate) fn read_with(bytes: impl AsRef<[u8]>, flags: &str) -> Result<MatrixFile, ReadError> {
    let (options, variable) = options(flags);
    read_variable(bytes.as_ref(), &options, variable)
}

fn case(name: &str, flags: &str) -> Result<MatrixFile, ReadError> {
    read_with(fixture(&format!("cases/{name}")), flags)
}

#[test]
fn the_base_code_is_read_in_every_shape() {
    for (name, flags) in [
        ("65535-is-empty.txt", "--lift 8 --empty 65535"),
        ("index-lists.h", "--lift 8 --format lists"),
        ("numbered-lists.txt", "--format lists"),
        ("sizes-above-pairs.txt", ""),
        ("table.tex", "--lift 8"),
        ("h.mat", ""),
        ("h.npy", ""),
        ("h.npz", ""),
    ] {
        let file = case(name, flags).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((file.matrix, file.warnings), (base_code(), vec![]), "{name}");
    }
}

#[test]
fn a_doubtful_table_draws_a_warning_that_names_the_flag() {
    for (name, flags, cure) in [
        ("zero-is-empty.csv", "--lift 8", "--empty 0"),
        ("zero-is-empty.csv", "--lift 8", "--shifts-from 1"),
        ("65535-is-empty.txt", "--lift 8", "--empty 65535"),
        ("shifts-for-96.txt", "--lift 24", "--scale-from"),
        ("protograph.txt", "--lift 16", "--format protograph"),
    ] {
        let warnings = case(name, flags).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(cure), "{name}: {warnings:?}");
    }
}

#[test]
fn a_refusal_names_the_cure_and_never_just_the_lift() {
    for (name, cure) in [
        ("built-by-script.m", "built by an expression"),
        ("index-lists.h", "--format lists"),
        ("numbered-lists.txt", "--format lists"),
        ("addresses-even.txt", "`accumulator`"),
        ("addresses-uneven.txt", "`accumulator`"),
        ("two-tables.h", "two tables"),
        ("puncture-above.txt", "`puncture`"),
        ("compressed-columns.txt", "compressed columns"),
    ] {
        for flags in ["", "--lift 8"] {
            let message = case(name, flags).expect_err(name).to_string();
            assert!(message.contains(cure) && !message.contains("--lift"), "{name}: {message}");
        }
    }
    for (name, flags, cure) in [
        ("two-tables.txt", "--lift 8", "two tables"),
        ("protograph.txt", "", "--format protograph"),
        ("addresses-even.txt", "--lift 360", "`accumulator`"),
        ("addresses-uneven.txt", "--format lists", "`accumulator`"),
        ("zero-is-empty.csv", "--lift 8 --shifts-from 1", "--empty 0"),
        ("shifts-for-96.txt", "--lift 24 --scale-from 48", "too large"),
        ("sizes-above-pairs.txt", "--empty 0", "leave out `--empty`"),
        ("h.npy", "--variable H", "leave out `--variable`"),
    ] {
        let message = case(name, flags).expect_err(name).to_string();
        assert!(message.contains(cure), "{name}: {message}");
    }
}

#[test]
fn a_file_that_is_not_read_is_refused_for_what_it_is() {
    for (name, flags, line, cause) in [
        ("reduced-later.py", "--lift 67", Some(3), "`H = H % 24` may change"),
        ("row-removed-later.py", "", Some(2), "`last = H.pop()` may change"),
        ("octal.h", "--lift 67", Some(1), "`010` is octal"),
        ("global.mat", "", Some(17), "two tables (`H`, `P`)"),
        ("version-4.mat", "", None, "version 4; load it, and save H with `save("),
        ("csc.json", "", Some(1), "CSC"),
        ("sized-protograph.txt", "--lift 32", Some(2), "--format protograph"),
    ] {
        let error = case(name, flags).expect_err(name);
        assert!(error.line() == line && error.to_string().contains(cause), "{name}: {error:?}");
    }
}

#[test]
fn the_hamming_code_is_picked_from_among_other_arrays() {
    for name in ["global.mat", "with-indices.npz"] {
        let h = case(name, "--variable H").unwrap().matrix;
        assert_eq!(
            (h.n(), h.m(), h.edges(), h.find_rank(&Silent).unwrap()),
            (7, 3, 12, 3),
            "{name}"
        );
    }
}

#[test]
fn zero_is_the_first_guess_for_a_zero_block_where_it_is_commoner_than_the_lift() {
    let first_cure = |file: MatrixFile| file.warnings[0].split('`').nth(1).unwrap().to_owned();
    let cure = first_cure(case("zero-empty.txt", "--lift 20").unwrap());
    assert_eq!(cure, "--empty 0 --shifts-from 1");
    let file = case("zero-empty.txt", &format!("--lift 20 {cure}")).unwrap();
    let h = file.matrix;
    assert_eq!(
        (h.n(), h.find_rank(&Silent).unwrap(), h.edges(), file.warnings),
        (240, 120, 600, vec![])
    );
    let lift_is_empty = "3 8 5 8 0 8\n8 2 8 0 0 0\n6 8 7 1 8 0\n";
    assert_eq!(first_cure(read_with(lift_is_empty, "--lift 8").unwrap()), "--empty 8");
}

#[test]
fn shifts_are_scaled_as_in_802_16e() {
    let scaled = [[6, -1, 18, 12, 0, -1], [2, 14, -1, 0, 0, 0], [-1, 20, 8, 12, -1, 0]];
    let bare = fixture("cases/shifts-for-96.txt");
    for bytes in [&bare, &[b"6 3 96\n", &bare[..]].concat()] {
        let file = read_with(bytes, "--lift 24 --scale-from 96").unwrap();
        assert_eq!((file.matrix, file.warnings), (lifted(&scaled, 24), vec![]));
    }
    assert!(case("shifts-for-96.txt", "--lift 24").unwrap().notes[0].contains("--scale-from"));
}

#[test]
fn the_other_cases_have_their_sizes() {
    // One shift of this table is 6 where the base code has 7.
    let file = case("zero-is-empty.csv", "--lift 8 --empty 0 --shifts-from 1").unwrap();
    let h = lifted(&[[3, -1, 5, 1, 0, -1], [6, 2, -1, 0, 0, 0], [-1, 4, 6, 1, -1, 0]], 8);
    assert_eq!((&file.matrix, file.warnings), (&h, vec![]));
    assert_eq!((h.edges(), h.find_rank(&Silent).unwrap(), h.girth()), (104, 24, Some(6)));
    let h = case("infinity-is-empty.txt", "--lift 7").unwrap().matrix;
    assert_eq!((h.n(), h.m(), h.edges()), (35, 21, 84));
    let file = case("empty-last-column.csv", "").unwrap();
    assert!(file.matrix.n() == 7 && file.notes[0].contains("empty last column"));
    let bytes = fixture("cases/protograph.txt");
    let file = read_protograph(&bytes, &ReadOptions::default(), None).unwrap();
    assert_eq!(file.edges, [[2, 1, 1, 0, 1], [1, 2, 0, 1, 1], [0, 1, 2, 2, 1]]);
}

#[test]
fn tables_with_a_row_and_a_column_of_zeros_draw_no_warning() {
    for (columns, lift) in [(4, 5), (4, 16), (8, 64), (8, 256), (12, 144), (12, 432)] {
        let row = |step: i64| (0..columns).map(|j| format!("{} ", step * j)).collect::<String>();
        let steps = [0, 1, columns, columns + 1];
        for rows in 2..=4 {
            let text: String = steps[..rows].iter().map(|&step| row(step) + "\n").collect();
            let file = read_with(&text, &format!("--lift {lift}")).unwrap();
            assert_eq!((file.format, file.warnings), (Format::Exponents, vec![]), "{text}");
        }
    }
}

#[test]
fn aff3ct_s_information_bits_are_held_against_the_alist() {
    let alist = crate::formats::PLAIN[0];
    let comment = "# Positions of the information bits in the codewords:";
    let with = |trailer: &str| read_with(format!("{alist}\n{comment}\n{trailer}\n"), "");
    let file = with("2\n1 4 ").unwrap();
    assert_eq!(file.matrix, read_with(alist, "").unwrap().matrix);
    assert!(file.notes[0].contains("2 information bits"));
    for (trailer, cause) in [
        ("2\n1 1", "twice"),
        ("2\n1 5", "below 5"),
        ("3\n1 4", "announces 3"),
        ("1\n4", "2 or more"),
    ] {
        assert!(with(trailer).unwrap_err().to_string().contains(cause), "{trailer}");
    }
    let generator = format!("3 2\n2 2\n1 1 2\n2 2\n1 0\n2 0\n1 2\n1 3\n2 3\n{comment}\n2\n0 1\n");
    assert!(read_with(generator, "").unwrap_err().to_string().contains("generator matrix"));
}
