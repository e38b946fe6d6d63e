//! The files of MATLAB, Octave, NumPy and SciPy. `fixtures/saved` has the scripts that wrote them.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use ldpc_splice_matrix::{DenseArray, Format, Matrix, NpyHeader, read_npy, write, write_bytes};
use rand::RngExt;

use crate::cases::{base_code, fixture, lifted, read_with};
use crate::random::{self, plain, seeded};

fn saved() -> Vec<(String, Vec<u8>)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/saved"));
    let names = folder.unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.contains('-')).collect();
    names.sort();
    assert_eq!(names.len(), 24);
    names.into_iter().map(|name| (name.clone(), fixture(&format!("saved/{name}")))).collect()
}

fn npy(descr: &str, shape: &str, values: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), values].concat()
}

/// A MAT-file with one compressed variable, made of these words.
fn mat(words: &[u32], big_endian: bool) -> Vec<u8> {
    let order = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
    let bytes = |words: &[u32]| words.iter().copied().flat_map(order).collect::<Vec<u8>>();
    let mut stream = ZlibEncoder::new(Vec::new(), Compression::fast());
    stream.write_all(&bytes(&[&[14, 4 * words.len() as u32], words].concat())).unwrap();
    let stream = stream.finish().unwrap();
    let version = if big_endian { b"\x01\0MI" } else { b"\0\x01IM" };
    [&[b' '; 124][..], version, &bytes(&[15, stream.len() as u32]), &stream].concat()
}

/// The flags, the shape and the name of a variable. Its one letter reads the same in either order.
fn head(flags: u32, rows: u32, columns: u32) -> [u32; 10] {
    [6, 8, flags, 0, 5, 8, rows, columns, 0x1_0001, 0x4800_0048]
}

#[test]
fn what_scipy_and_octave_saved_is_the_base_code() {
    for (name, bytes) in saved() {
        let file = read_with(bytes, "").unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((file.matrix, file.warnings), (base_code(), vec![]), "{name}");
    }
}

#[test]
fn one_of_several_arrays_is_read_only_by_its_name() {
    for name in ["several.npz", "several.mat", "several.txt"] {
        let read = |flags| read_with(fixture(&format!("saved/{name}")), flags);
        for flags in ["--variable H", "--variable shifts --lift 8"] {
            assert_eq!(read(flags).unwrap().matrix, base_code(), "{name}");
        }
        for (flags, cause) in
            [("", "--variable"), ("--variable h", "`shifts`"), ("--variable shifts", "--lift")]
        {
            let message = read(flags).unwrap_err().to_string();
            assert!(message.contains(cause), "{name}: {message}");
        }
    }
}

#[test]
fn a_sparse_matrix_and_a_table_beside_it_can_each_be_picked() {
    for flags in ["--variable data", "--variable shifts --lift 8"] {
        assert_eq!(read_with(fixture("saved/beside.npz"), flags).unwrap().matrix, base_code());
    }
}

#[test]
fn every_type_in_octave_s_text_counts_as_a_variable() {
    let table = "# name: P\n# type: matrix\n# rows: 2\n# columns: 3\n1 1 0\n0 1 1\n";
    for kind in ["global diagonal matrix", "global complex matrix", "object", "scalar struct"] {
        let text = format!("# name: H\n# type: {kind}\n# rows: 2\n# columns: 2\n1\n1\n{table}");
        for (flags, cause) in [("", "two tables"), ("--variable H", kind)] {
            assert!(read_with(&text, flags).unwrap_err().to_string().contains(cause), "{kind}");
        }
        assert_eq!(read_with(&text, "--variable P").unwrap().matrix.edges(), 4);
    }
}

#[test]
fn matlab_s_logical_sparse_matrix_has_bytes_under_the_type_of_doubles() {
    let (rows, starts) = ([5, 12, 0, 1, 0, 0], [5, 16, 0, 1, 2, 3]);
    let words = [&head(0x205, 2, 3)[..], &rows, &starts, &[9, 3, 0x0101_0101, 0]].concat();
    for big_endian in [false, true] {
        let h = read_with(mat(&words, big_endian), "").unwrap().matrix;
        assert_eq!(h, Matrix::from_ones(2, 3, [(0, 0), (1, 1), (0, 2)]).unwrap());
    }
}

#[test]
fn an_array_that_is_no_matrix_is_refused_and_its_header_takes_no_memory() {
    let several = fixture("saved/several.mat");
    let version_7_3 = [format!("{:124}", "MATLAB 7.3 MAT-file").as_bytes(), b"\0\x02IM"].concat();
    let title = format!("{:124}\0\x02IM{:384}", "MATLAB 7.0 MAT-file", "");
    let hdf5 = [title.as_bytes(), b"\x89HDF\r\n\x1a\n"].concat();
    let big_endian_4 = [1000, 1, 1, 0, 2, 0x4800_0000, 0, 0].map(u32::to_be_bytes).concat();
    let big = 4_000_000;
    for (bytes, flags, cause) in [
        (version_7_3, "", "save('h.mat', 'H', '-v7')"),
        (hdf5, "", "HDF5"),
        (fixture("saved/version4.mat"), "", "version 4"),
        (big_endian_4, "", "version 4"),
        (fixture("saved/parts.npz"), "", "save_npz"),
        (fixture("saved/beside.npz"), "", "two tables"),
        (several.clone(), "--variable stack", "[24, 48, 2]"),
        (several, "--variable code", "struct"),
        (mat(&head(0x806, 2, 3), false), "", "real numbers"),
        (mat(&head(6, 5_000_000, 2), false), "", "limit"),
        (mat(&[&head(6, 30_000, 30_000)[..], &[2, 900_000_000]].concat(), false), "", "cut"),
        (mat(&[&head(5, big, big)[..], &[5, 4_000_000_000]].concat(), false), "", "limit"),
        (mat(&[&head(5, big, big)[..], &[5, 120_000_000]].concat(), false), "", "cut"),
        (npy("<f8", "(4000000, 4000000)", &[]), "", "limit"),
        (npy("|u1", "(30000, 30000)", &[1; 9]), "", "cut"),
        (npy("|u1", "(4,)", &[1; 4]), "", "two dimensions"),
        (npy("|u1", "(2, 2)", &[1; 5]), "", "goes on"),
        (npy("|O", "()", &[]), "", "save_npz"),
        (npy("<c8", "(1, 1)", &[0; 8]), "", "real"),
    ] {
        let heap = allocation_counter::measure(|| {
            let message = read_with(&bytes, flags).expect_err(cause).to_string();
            assert!(message.contains(cause), "{cause}: {message}");
        });
        assert!(heap.bytes_max < 1 << 18, "{cause}: {} bytes", heap.bytes_max);
    }
}

#[test]
fn a_cut_file_is_refused_and_a_changed_compressed_one_is_never_another_matrix() {
    let mut rng = seeded(9);
    for (name, bytes) in saved().into_iter().filter(|(name, _)| name != "octave-text.mat") {
        let has_checksum = name.ends_with(".npz") || name == "octave-sparse-logical.mat";
        for _ in 0..200 {
            let (at, mut changed) = (rng.random_range(0..bytes.len()), bytes.clone());
            changed[at] ^= 1 << rng.random_range(0..8);
            let is_same = |bytes| read_with(bytes, "").ok().map(|file| file.matrix == base_code());
            assert_ne!(is_same(&bytes[..at]), Some(false), "{name} cut at {at}");
            assert!(is_same(&changed) != Some(false) || !has_checksum, "{name} changed at {at}");
        }
    }
}

#[test]
fn an_array_of_numbers_comes_in_c_s_order() {
    let bytes = fixture("saved/values.npy");
    let array = read_npy(&bytes).unwrap();
    assert_eq!(array.shape, [2, 3]);
    assert_eq!(array.values, [0.5, -2.0, f64::INFINITY, 1.0 / f64::from(1 << 24), 0.0, 65504.0]);
    let stream = &mut &npy(">i2", "(3,)", &[255, 254, 1, 0, 0, 7])[..];
    let header = NpyHeader::read(stream).unwrap();
    assert_eq!(header.values(stream, 2).unwrap(), [-2.0, 256.0]);
    assert!(header.values(stream, 2).is_err());
}

#[test]
fn a_named_array_is_listed_and_read_whole() {
    for name in ["several.npz", "several.mat"] {
        let bytes = fixture(&format!("saved/{name}"));
        let arrays = DenseArray::list(&bytes).unwrap().unwrap();
        assert!(arrays.contains(&("shifts".to_owned(), vec![3, 6])), "{name}");
        let array = DenseArray::read(&bytes, "shifts").unwrap();
        let second = if array.fortran_order { 6.0 } else { -1.0 };
        assert_eq!((array.values.len(), &array.values[..2]), (18, &[3.0, second][..]), "{name}");
        assert!(DenseArray::read(&bytes, "absent").is_err(), "{name}");
    }
}

#[test]
fn written_binary_files_read_back_equal() {
    let mut rng = seeded(10);
    for _ in 0..200 {
        let matrix = random::matrix(&mut rng, 6, 5);
        for format in [Format::Mat, Format::Npz] {
            let written = write_bytes(&matrix, &[0], format).unwrap();
            let file = read_with(&written.bytes, "").unwrap();
            assert_eq!((file.format, plain(&file.matrix)), (format, plain(&matrix)));
            assert!(written.notes[0].contains("punctured"));
        }
    }
}

#[test]
fn a_qc_file_that_aff3ct_would_misread_or_that_is_huge_draws_a_warning() {
    let warnings = |h: &Matrix| write(h, &[], Format::Qc).unwrap().warnings.join("\n");
    let sums = read_with(fixture("cases/sum-of-circulants.qc"), "").unwrap().matrix;
    assert!(warnings(&sums).contains("91 of the 117 ones"));
    assert!(warnings(&lifted(&[[0, 32768]], 40000)).contains("above 32767"));
    assert!(warnings(&plain(&lifted(&[[0, 1]], 500))).contains("1.5 MB"));
    assert_eq!(warnings(&lifted(&[[0, 32767]], 40000)) + &warnings(&plain(&base_code())), "");
}
