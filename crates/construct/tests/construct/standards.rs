//! The standards' codes, against fingerprints and test vectors that other programs made.

use std::collections::HashMap;
use std::fmt::Write;

use ldpc_splice_base::Silent;
use ldpc_splice_construct::standards::*;
use ldpc_splice_matrix::{Blueprint, Code};
use ldpc_splice_simulate::{Interleaver, Link, Modulation, Scheme};
use sha2::{Digest, Sha256};

use crate::refusals::blames;

fn code(blueprint: Blueprint) -> Code {
    Code::from_blueprint(blueprint, &Silent).unwrap()
}

/// The cells of each line below the header.
fn shared(name: &str) -> Vec<Vec<String>> {
    let path = format!("{}/../../../shared/standards/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).expect(&path);
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// The SHA-256 of the lines `row column`, sorted.
fn fingerprint(code: &Code) -> String {
    let mut text = String::new();
    for row in 0..code.matrix().m() {
        let mut columns: Vec<usize> = code.matrix().row(row).collect();
        columns.sort_unstable();
        columns.iter().for_each(|column| writeln!(text, "{row} {column}").unwrap());
    }
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[ignore = "reads ../shared"]
fn all_fingerprints_match() {
    let lines = shared("fingerprints.tsv");
    assert_eq!(lines.len(), 282);
    for cells in lines {
        let keys: HashMap<_, _> =
            cells[1].split(' ').filter_map(|key| key.split_once('=')).collect();
        let size = |key: &str| keys[key].parse().unwrap();
        let blueprint = match cells[0].as_str() {
            "nr" => nr_whole(size("bg"), size("z")),
            "wifi" => wifi(size("n"), keys["rate"]),
            "wimax" => wimax(size("n"), keys["rate"]),
            "dvbs2" => dvb_s2(cells[2].parse().unwrap(), keys["rate"]),
            "ccsds-ar4ja" => ar4ja(size("k"), keys["rate"]),
            "ccsds-c2" => ccsds_c2(),
            "ccsds-tc" => ccsds_tc(size("n")),
            "10gbaset" => ten_gbase_t(),
            other => panic!("no family {other}"),
        };
        let code = code(blueprint.unwrap());
        let h = code.matrix();
        let sizes = [h.n(), h.m(), h.edges(), code.k(), code.punctured().len()];
        assert_eq!(sizes.map(|size| size.to_string()), cells[2..7], "{cells:?}");
        assert_eq!(fingerprint(&code), cells[7], "{cells:?}");
        let leading = if cells[0] == "ccsds-c2" { 7154 } else { code.k() };
        assert_eq!(code.encoder().information_set()[leading - 1], leading - 1, "{cells:?}");
    }
}

fn bits(hex: &str, count: usize) -> Vec<u8> {
    let digits = hex.chars().map(|digit| digit.to_digit(16).unwrap() as u8);
    digits.flat_map(|digit| [3, 2, 1, 0].map(|bit| digit >> bit & 1)).take(count).collect()
}

fn sent_bits(nr: &Nr, message: &str) -> Vec<u8> {
    let code = code(nr.blueprint().unwrap());
    let (mut codeword, mut sent) = (vec![0; code.n()], vec![0; code.sent()]);
    code.encoder().encode(&bits(message, code.k()), &mut codeword);
    code.select(&codeword, &mut sent);
    sent
}

#[test]
#[ignore = "reads ../shared"]
fn rate_matching_gives_the_bits_of_srsran() {
    let lines = shared("nr-vectors.tsv");
    assert_eq!(lines.len(), 24);
    for cells in lines {
        let [k, sent, graph, lift, fillers, qm, rv, start] =
            [0, 1, 2, 4, 5, 6, 7, 8].map(|at| cells[at].parse::<usize>().unwrap());
        let nr = Nr::new(k, sent, (cells[3] == "forced").then_some(graph), rv).unwrap();
        let chosen = (nr.base_graph(), nr.lift(), nr.fillers(), nr.start());
        assert_eq!(chosen, (graph, lift, fillers, start), "{}", cells[9]);
        let mut link = Link::default();
        let schemes = [Scheme::Bpsk, Scheme::Qpsk, Scheme::Qam16, Scheme::Qam64, Scheme::Qam256];
        link.modulation = Modulation::new(schemes[qm / 2], None).unwrap();
        let own = link.for_code(&code(nr.blueprint().unwrap())).interleaver;
        let (sources, selected) =
            (own.unwrap_or(Interleaver::None).sources(sent, qm), sent_bits(&nr, &cells[10]));
        let interleaved = sources.iter().map(|&source| selected[source as usize]);
        assert!(interleaved.eq(bits(&cells[11], sent)), "{}", cells[9]);
    }
}

/// srsRAN 4G gives these bits.
#[test]
fn the_smallest_block_of_nr_is_encoded_as_by_srsran() {
    assert_eq!(sent_bits(&Nr::new(12, 20, None, 0).unwrap(), "09f"), bits("9f6f6", 20));
}

#[test]
fn the_base_graph_changes_where_the_standard_says() {
    let graph = |(k, sent)| Nr::new(k, sent, None, 0).unwrap().base_graph();
    assert_eq!([(308, 309), (670, 1000), (3840, 5732), (3840, 15360)].map(graph), [2; 4]);
    assert_eq!([(309, 310), (671, 1000), (3841, 5733), (3841, 15363)].map(graph), [1; 4]);
}

#[test]
fn one_code_of_each_standard_has_its_fingerprint() {
    let codes = [
        (nr_whole(1, 104), "9d82fde9a6670af9"),
        (nr_whole(2, 28), "e55e774df69c4501"),
        (wifi(1296, "2/3"), "42536586383ce5b6"),
        (wimax(672, "2/3A"), "21ff415808f686d8"),
        (wimax(1248, "3/4B"), "0764c3d5a3bd6007"),
        (dvb_s2(16200, "3/4"), "f834895f548b75bd"),
        (ar4ja(1024, "4/5"), "6f4456ae63e702ef"),
        (ccsds_c2(), "173cdfceec0f9857"),
        (ccsds_tc(128), "5299f5cf8796146e"),
        (ten_gbase_t(), "ee58d6894869ff37"),
    ];
    for (blueprint, start) in codes {
        assert_eq!(&fingerprint(&code(blueprint.unwrap()))[..16], start);
    }
}

#[test]
fn the_message_of_c2_fills_its_first_fourteen_blocks() {
    let code = code(ccsds_c2().unwrap());
    assert_eq!((code.k(), code.encoder().information_set()[7153]), (7156, 7153));
    let mut codeword = vec![0; code.n()];
    code.encoder()
        .encode(&Vec::from_iter((0..7156).map(|bit| u8::from(bit % 3 == 0))), &mut codeword);
    assert!(code.matrix().is_codeword(&codeword));
}

fn encoded(code: &Code, message: &[u8]) -> Vec<u8> {
    let (mut codeword, mut sent) = (vec![0; code.n()], vec![0; code.sent()]);
    code.encoder().encode(message, &mut codeword);
    assert!(code.matrix().is_codeword(&codeword));
    code.select(&codeword, &mut sent);
    sent
}

/// The digest is that of the first rows of the 28 circulants in the standard's table, as digits.
#[test]
fn c2_with_7154_bits_has_the_standards_generator() {
    let code = code(ccsds_c2_with_k(7154).unwrap());
    let parity_of = |bit| {
        let message = Vec::from_iter((0..7154).map(|at| u8::from(at == bit)));
        let sent = encoded(&code, &message);
        assert_eq!(sent[..7154], message);
        String::from_iter(sent[7154..].iter().map(|&bit| char::from(b'0' + bit)))
    };
    let table: String = (0..14).map(|block| parity_of(511 * block)).collect();
    assert!(table.starts_with("1010101101111110"));
    let digest: String = Sha256::digest(&table)[..8].iter().map(|b| format!("{b:02x}")).collect();
    assert_eq!(digest, "06a2f29c093b7933");
    // Each further row of a circulant is the one before, turned to the right.
    assert_eq!(parity_of(1)[1..511], table[..510]);
}

#[test]
fn shortened_c2_encodes_18_unsent_zeros_first_and_sends_two_zeros_last() {
    let [short, whole] = [7136, 7154].map(|k| code(ccsds_c2_with_k(k).unwrap()));
    assert_eq!((short.k(), short.sent(), short.rate()), (7136, 8160, 7136.0 / 8160.0));
    let message = Vec::from_iter((0..7136).map(|bit| u8::from(bit * bit % 7 < 2)));
    let unshortened = encoded(&whole, &[&[0; 18], &message[..]].concat());
    assert_eq!(encoded(&short, &message), [&unshortened[18..], &[0, 0]].concat());

    // What is received of the fill has no effect.
    let [mut plain, mut disturbed] = [vec![0.0; 8176], vec![0.0; 8176]];
    short.combine(&[1.0; 8160], &mut plain);
    short.combine(&[&[1.0; 8158][..], &[f32::NEG_INFINITY; 2]].concat(), &mut disturbed);
    assert_eq!(plain, disturbed);
}

#[test]
fn a_size_or_rate_that_a_standard_lacks_is_refused_with_the_nearest() {
    blames(wifi(2000, "1/2"), "n", "the nearest is 1944, among 648, 1296 and 1944");
    blames(wifi(648, "7/8"), "rate", "the nearest is 5/6");
    blames(wifi(648, "half"), "rate", "it has 1/2, 2/3, 3/4 and 5/6");
    blames(wimax(1000, "1/2"), "n", "the nearest are 960 and 1056, among 19 from 576 to 2304");
    blames(wimax(960, "2/3"), "rate", "the nearest are 2/3A and 2/3B");
    blames(dvb_s2(16200, "9/10"), "rate", "the nearest is 8/9");
    blames(ar4ja(1024, "0.8"), "rate", "the nearest is 4/5");
    blames(ccsds_tc(0), "n", "the nearest is 128");
    blames(nr_whole(1, 100), "lift", "the nearest are 96 and 104");
    blames(nr_whole(3, 2), "base_graph", "among 1 and 2");
    blames(Nr::new(8449, 9000, None, 0), "k", "at most k = 8448");
    blames(Nr::new(3841, 15364, None, 0), "k", "`base_graph = 1`");
    blames(Nr::new(2048, 1024, None, 0), "sent", "at least `k`");
    blames(Nr::new(100, usize::MAX, None, 0), "sent", "at most");
    blames(Nr::new(100, 200, None, 4), "rv", "0, 1, 2 and 3");
}
