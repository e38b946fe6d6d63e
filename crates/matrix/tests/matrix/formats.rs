//! One matrix in every format and spelling, and written files read back.

use ldpc_splice_base::decode_text;
use ldpc_splice_matrix::{Circulant, Format, Matrix, Order, ReadOptions, WriteError, read, write};
use rand::RngExt;

use crate::published::read_at;
use crate::random::{self, plain, seeded};

const ALIST: &str = "5 3\n2 3\n2 1 2 1 2\n3 2 3\n1 3\n1 0\n2 3\n1 0\n2 3\n1 2 4\n3 5 0\n1 3 5\n";

/// Spellings of the rows 11010, 00101 and 10101.
pub(crate) const PLAIN: &[&str] = &[
    ALIST,
    "5 3\n2 3\n2 1 2\n1 2\n3 2 3\n3 1\n1\n2 3\n1\n2\n3\n1 2\n4\n3 5\n1 3 5",
    "5 3 2 3 2 1 2 1 2 3 2 3 1 3 1 2 3 1 2 3 1 2 4 3 5 1 3 5",
    "3 5\n3 2\n3 2 3\n2 1 2 1 2\n1 2 4\n3 5\n1 3 5\n1 3\n1\n2 3\n1\n2 3\n",
    "5 3\n2 3\n2 1 2 1 2\n3 2 3\n0 2\n0\n1 2\n0\n1 2\n0 1 3\n2 4\n0 2 4\n",
    "5 3\n2 3\n1 3\n1\n2 3\n1\n2 3\n",
    "5 3 2\n2 3\n2 1 2 1 2\n3 2 3\n1 3\n1\n2 3\n1\n2 3\n1 2 4\n3 5\n1 3 5\n",
    "5 3\n2 3\n1 3\n1\n2 3\n1\n2 3\n1 2 4\n3 5\n1 3 5\n",
    "5,3,,,\n2,3,,,\n2,1,2,1,2\n3,2,3,,\n1,3,,,\n1,,,,\n2,3,,,\n1,,,,\n2,3,,,\n1,2,4,,\n3,5,,,\n1,3,5,,",
    "1 1 0 1 0 # one\n% two\n\n0 0 1 0 1 // three\n1\t0  1 0 1",
    "11010\n00101\n10101\n",
    "```text\n1101 0\n0010 1\n1010 1\n```\n",
    "3 5\n11010\n00101\n10101\n",
    "5 3\n1 1 0 1 0\n0 0 1 0 1\n1 0 1 0 1\n",
    "1.0000000e+00 1.0e0 0.0000000e+00 1 0\n0 0 1. 0 1\n1 0 1 0 1\n",
    "1,00;1,00;0,00;1,00;0,00\n0,0;0,0;1,0;0,0;1,0\n1;0;1;0;1\n",
    "sep=;\nMy code;;;;;\n\"1\";\"1\";\"0\";\"1\";\"0\";\n;;;;;\n0;0;1;0;1;\n1;0;1;0;1;\n",
    ",1,1,,1,\n,,,1,,1\n,1,,1,,1\n",
    "1\t1\t\t1\t\n\t\t1\t\t1\n1\t\t1\t\t1\n",
    ",0,1,2,3,4\n0,1,1,0,1,0\n1,0,0,1,0,1\n2,1,0,1,0,1\n",
    "\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"\n\"1\",1,1,0,1,0\n\"2\",0,0,1,0,1\n\"3\",1,0,1,0,1\n",
    ",v1,v2,v3,v4,v5\nc1,1,1,0,1,0\nc2,0,0,1,0,1\nc3,1,0,1,0,1\n",
    ",col,row\n0,0,0\n1,1,0\n2,3,0\n3,2,1\n4,4,1\n5,0,2\n6,2,2\n7,4,2\n",
    "5 3\n2 3\n2 1 2 1 2\n3 2 3\n1 3\n1 -1\n2 3\n1 -1\n2 3\n1 2 4\n3 5 -1\n1 3 5\n",
    "# name: H\n# type: matrix\n# rows: 3\n# columns: 5\n 1 1 0 1 0\n 0 0 1 0 1\n 1 0 1 0 1\n",
    "H =\n\n  3\u{d7}5 logical array\n\n  1  1  0  1  0\n  0  0  1  0  1\n  1  0  1  0  1\n",
    "TRUE,TRUE,FALSE,TRUE,FALSE\nFALSE,FALSE,TRUE,FALSE,TRUE\nTRUE,FALSE,TRUE,FALSE,TRUE\n",
    "H = [1 1 0 1 0; 0 0 1 0 1; 1 0 1 0 1];",
    "1 1 0 1 0; 0 0 1 0 1; 1 0 1 0 1",
    "n = 5;\nH = sparse([ ...\n 1, 1, 0, ...\n 1, 0;\n 0 0 1 0 1\n 1 0 1 0 1 ]);\nspy(H)\n",
    "H = np.array([[1, 1, 0,\n 1, 0],\n [0, 0, 1, 0, 1], [1, 0, 1, 0, 1]], dtype=int)\n",
    "int H[3][5] = {\n {1,1,0,1,0},\n {0,0,1,0,1},\n {1,0,1,0,1},\n};\n",
    "[1 1 0 1 0]\n[0 0 1 0 1]\n[1 0 1 0 1]\n",
    "1 1 1\n1 2 1\n1 4 1\n2 3 1\n2 5 1\n3 1 1\n3 3 1\n3 5 1\n",
    "3 5 8\n1 1 1\n1 2 1\n1 4 1\n2 3 1\n2 5 1\n3 1 1\n3 3 1\n3 5 1\n",
    "1 1 1\n1 2 1\n1 4 1\n2 3 1\n2 5 1\n3 1 1\n3 3 1\n3 5 1\n3 5 0\n",
    "row,col\n0,0\n0,1\n0,3\n1,2\n1,4\n2,0\n2,2\n2,4\n",
    "col,row\n0,0\n1,0\n3,0\n2,1\n4,1\n0,2\n2,2\n4,2\n",
    "(1,1) 1\n(3,1) 1\n(1,2) 1\n(2,3) 1\n(3,3) 1\n(1,4) 1\n(2,5) 1\n(3,5) 1\n",
    "%%MatrixMarket matrix coordinate pattern general\n3 5 8\n1 1\n1 2\n1 4\n2 3\n2 5\n3 1\n3 3\n3 5",
    "%%MatrixMarket matrix array real general\n3 5\n1.0\n0\n1\n1\n0\n0\n0\n1\n1\n1\n0\n0\n0\n1\n1\n",
];

/// Spellings of one table of shifts at lift 7.
pub(crate) const SHIFTS: &[&str] = &[
    "4 2 7\n\n0 -1 3 1&5\n6 2 -1 0\n",
    "2 4 7\n0 - 3 1 & 5\n6 2 \u{2212}1 0\n",
    "7 2 4\n0 -1 3 1+5\n6 2 -1 0\n",
    "7 4 2\n0 -1 3 5&1\n6 2 -1 0\n",
    "4 2\n7 -1 10 1&5\n6 2 -1 0\n",
    "Base matrix (28, 14)\n0,,3,1&5\n6,2,,0\n",
    "Shifts of set index 3\n4 2\n0 -1 3 1&5\n6 2 -1 0\n",
    ",0,1,2,3\n0,0,-1,3,1&5\n1,6,2,-1,0\n",
    "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,-1,3,1&5\n\"2\",6,2,-1,0\n",
    "B = [0 -1.0000000e+00 3 1&5; 6 2 -1 0];",
];

fn from_rows(rows: &[&str]) -> Matrix {
    let ones =
        (0..).zip(rows).flat_map(|(i, row)| row.match_indices('1').map(move |(j, _)| (i, j)));
    Matrix::from_ones(rows.len(), rows[0].len(), ones).unwrap()
}

fn matrix_of(text: &str, lift: Option<usize>) -> Matrix {
    read_at(text.as_bytes(), lift).unwrap_or_else(|error| panic!("{text:?}: {error:?}")).matrix
}

#[test]
fn every_spelling_gives_the_same_matrix() {
    for text in PLAIN {
        assert_eq!(matrix_of(text, None), from_rows(&["11010", "00101", "10101"]), "{text}");
    }
    let blocks = [(0, 0, 0), (0, 2, 3), (0, 3, 1), (0, 3, 5), (1, 0, 6), (1, 1, 2), (1, 3, 0)];
    let circulants = blocks.map(|(row, column, shift)| Circulant { row, column, shift });
    for text in SHIFTS {
        assert_eq!(matrix_of(text, Some(7)), Matrix::new(2, 4, 7, circulants).unwrap(), "{text}");
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    let text = format!("# Z\u{fc}rich\n{ALIST}");
    for (end, mark) in [("\n", ""), ("\r", "\u{feff}"), ("\r\n", ""), ("\r\n", "\u{feff}")] {
        let saved = format!("{mark}{}", text.replace('\n', end));
        for bytes in [
            saved.bytes().collect::<Vec<u8>>(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            format!("\u{feff}{saved}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.replace('\n', end).chars().map(|latin_1| latin_1 as u8).collect(),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), text);
        }
    }
}

#[test]
fn a_symmetric_matrix_market_file_is_mirrored() {
    for text in [
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 1.0\n3 1 1.0\n3 2 0.0\n",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n1\n0\n1\n0\n0\n0\n",
    ] {
        assert_eq!(matrix_of(text, None), from_rows(&["101", "000", "100"]));
    }
}

#[test]
fn a_last_line_of_zero_value_gives_the_size() {
    assert_eq!(matrix_of("1 1 1\n1 2 1\n2 2 1\n2 4 0\n", None), from_rows(&["1100", "0100"]));
}

#[test]
fn a_puncture_line_counts_blocks_or_bits() {
    for (line, punctured) in
        [("1 0 1", vec![2, 3]), ("1 1 0 1 1 0", vec![2, 5]), ("011", vec![0, 1])]
    {
        let file = read_at(format!("3 1 2\n0 1 0\n\n{line}\n").as_bytes(), None).unwrap();
        assert_eq!(file.punctured, punctured);
    }
}

#[test]
fn a_last_block_column_of_empty_cells_is_kept_under_a_header() {
    assert_eq!(matrix_of("4,2,7\n0,,1,\n2,3,4,\n1,1,1,1\n", None).n(), 28);
}

#[test]
fn each_choice_is_noted_and_can_be_overruled() {
    let notes = |text: &str, lift| read_at(text.as_bytes(), lift).unwrap().notes.join("\n");
    assert_eq!(notes(ALIST, None) + &notes(SHIFTS[0], None), "");
    assert!(notes(PLAIN[3], None).contains("rows first"));
    assert!(notes(SHIFTS[2], None).contains("lift, rows, columns"));
    assert!(notes(SHIFTS[4], Some(7)).contains("mod 7"));
    assert!(notes(SHIFTS[5], Some(7)).contains("empty cells"));
    assert!(notes(",0,1,2\n0,4,5,-1\n1,3,-1,2\n", Some(7)).contains("labels"));
    assert!(notes("0,1,2,3\n4,5,-1,0\n", Some(7)).contains("first row as shifts"));
    let mut options = ReadOptions::default();
    options.order = Some(Order::ColumnsFirst);
    assert_eq!(read(PLAIN[3].as_bytes(), &options).unwrap().matrix.m(), 5);
    (options.order, options.format, options.lift) = (None, "exponents".parse().ok(), Some(5));
    assert_eq!(read(b"0 0 0\n0 1 1\n", &options).unwrap().matrix.edges(), 30);
}

#[test]
fn each_nr_lift_takes_its_own_set() {
    // The shape of base graph 1, with each set's number as its shifts.
    let mut text = "Row index,Column index,Set index\n,,0,1,2,3,4,5,6,7\n".to_owned();
    for row in 0..46 {
        for (at, column) in (0..if row < 40 { 6 } else { 5 }).chain([row + 22]).enumerate() {
            let row = if at == 0 { row.to_string() } else { String::new() };
            text += &format!("{row},{column},0,1,2,3,4,5,6,7\n");
        }
    }
    let shift =
        |lift| Some(read_at(text.as_bytes(), Some(lift)).ok()?.matrix.circulants()[0].shift);
    assert_eq!((1..800).filter_map(shift).count(), 51);
    let largest = [256, 384, 320, 224, 288, 352, 208, 240];
    assert!(largest.into_iter().map(shift).eq((0..8).map(Some)));
}

#[test]
fn written_files_read_back_equal() {
    let mut rng = seeded(6);
    for case in 0..3000 {
        let matrix = random::matrix(&mut rng, if case % 2 == 0 { 3 } else { 11 }, 5);
        let sent: Vec<bool> = (0..matrix.block_columns()).map(|_| rng.random_bool(0.8)).collect();
        let punctured: Vec<_> = (0..matrix.n()).filter(|j| !sent[j / matrix.lift()]).collect();
        for format in [Format::Alist, Format::Qc, Format::MatrixMarket] {
            let written = write(&matrix, &punctured, format).unwrap();
            let text = &written.text;
            let file = read_at(text.as_bytes(), None).unwrap_or_else(|e| panic!("{text}{e:?}"));
            assert_eq!((file.format, plain(&file.matrix)), (format, plain(&matrix)), "{text}");
            assert_eq!(file.punctured == punctured, written.notes.is_empty(), "{text}");
            assert!(format != Format::Qc || (file.matrix == matrix && written.notes.is_empty()));
        }
    }
}

#[test]
fn files_are_written_as_other_simulators_read_them() {
    assert_eq!(write(&matrix_of(ALIST, None), &[], Format::Alist).unwrap().text, ALIST);
    let qc = write(&matrix_of(SHIFTS[0], None), &[3], Format::Qc).unwrap();
    assert_eq!((&*qc.text, qc.notes.len()), ("4 2 7\n\n 0 -1  3 1&5\n 6  2 -1  0\n", 1));
    let heavy_row = Matrix::from_ones(50000, 50000, (0..50000).map(|j| (0, j))).unwrap();
    for format in [Format::Alist, Format::Qc] {
        assert_eq!(write(&heavy_row, &[], format), Err(WriteError::TooLarge(format)));
    }
}
