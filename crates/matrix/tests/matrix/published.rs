//! The matrices of `../shared/matrices`, as people publish them.

use std::path::PathBuf;

use ldpc_splice_base::Silent;
use ldpc_splice_matrix::{Code, MatrixFile, ReadError, ReadOptions, read};

use crate::algebra::assert_encodes;

fn shared(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/matrices");
    std::fs::read(folder.join(name))
        .unwrap_or_else(|error| panic!("../shared/matrices/{name}: {error}"))
}

pub(crate) fn read_at(bytes: &[u8], lift: Option<usize>) -> Result<MatrixFile, ReadError> {
    let mut options = ReadOptions::default();
    options.lift = lift;
    read(bytes, &options)
}

fn manifest() -> Vec<Vec<String>> {
    let text = String::from_utf8(shared("MANIFEST.tsv")).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

#[test]
#[ignore = "reads ../shared"]
fn every_file_gives_its_facts_or_its_refusal() {
    for row in manifest() {
        let (name, bytes) = (&row[0], shared(&row[0]));
        let result = read_at(&bytes, row[2].parse().ok());
        if row[3] == "refuse" {
            let error = result.unwrap_err();
            let cause = if row[10].contains("non-binary") { "non-binary" } else { "is cut" };
            assert!(error.to_string().contains(cause) && error.line().is_some(), "{name}: {error}");
            continue;
        }
        let file = result.unwrap_or_else(|error| panic!("{name}: {error:?}"));
        assert_eq!(
            (file.format.to_string(), &file.warnings[..]),
            (row[1].clone(), &[][..]),
            "{name}"
        );
        let code = Code::new(file.matrix, &file.punctured, &[]).unwrap();
        let h = code.matrix();
        let facts = [h.n(), h.m(), h.edges(), h.find_rank(&Silent).unwrap(), code.k()]
            .map(|x| x.to_string());
        assert_eq!(facts, row[4..9], "{name}");
        assert_eq!(h.girth(), row[9].parse().ok(), "{name}");
        assert_encodes(h, code.encoder(), &[]);
        if !row[2].is_empty() {
            assert!(read_at(&bytes, None).unwrap_err().to_string().contains("--lift"), "{name}");
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn standard_codes_show_their_lift_and_carry_the_message_first() {
    for (name, lift, sent) in [
        ("WIMAX_288_576.alist", 24, 576),
        ("WIFI_540_648.alist", 27, 648),
        ("CCSDS_64_128.alist", 16, 128),
        ("AR4JA_4096_8192.qc", 512, 8192),
    ] {
        let bytes = shared(name);
        let file = read_at(&bytes, None).unwrap();
        let code = Code::new(file.matrix, &file.punctured, &[]).unwrap();
        assert_eq!((code.matrix().lift(), code.sent()), (lift, sent), "{name}");
        assert!(code.encoder().information_set().iter().copied().eq(0..code.k()), "{name}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_nr_table_gives_the_published_shifts() {
    let (csv, table) = (shared("5G_bg2.csv"), shared("NR_2_6_52.txt"));
    assert_eq!(read_at(&csv, Some(52)).unwrap().matrix, read_at(&table, Some(52)).unwrap().matrix);
}

#[test]
#[ignore = "reads ../shared"]
fn a_file_that_states_its_size_is_refused_wherever_it_is_cut() {
    for row in manifest().iter().filter(|row| row[3] == "read") {
        let bytes = shared(&row[0]);
        if ["dense", "triplets"].contains(&&*row[1]) || row[10].contains("no header") {
            continue;
        }
        // The last line is left out: a puncture line is optional, and a number may lose digits.
        let end = bytes.trim_ascii_end().iter().rposition(|&byte| byte == b'\n').unwrap();
        let end = if row[10].contains("; puncturing line") { end - 8 } else { end };
        for cut in (2..120).chain((120..end).step_by(end / 40)).chain([end]) {
            let result = read_at(&bytes[..cut], row[2].parse().ok());
            assert!(result.is_err(), "{} cut at {cut}: {:?}", row[0], result.unwrap().format);
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_nr_example_of_the_docs_sends_500_bits_in_1000() {
    let csv = shared("5G_bg2.csv");
    let punctured: Vec<usize> = (0..128).chain(1268..1268 + 2060).collect();
    let shortened: Vec<usize> = (500..500 + 140).collect();
    let code = Code::new(read_at(&csv, Some(64)).unwrap().matrix, &punctured, &shortened).unwrap();
    assert_eq!((code.n(), code.k(), code.sent()), (3328, 500, 1000));
    assert!(code.encoder().information_set().iter().copied().eq(0..500));
    assert_encodes(code.matrix(), code.encoder(), &shortened);
}
