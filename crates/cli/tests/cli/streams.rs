//! `encode` and `decode`, on files and on pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use ldpc_splice_base::random::split_mix;
use serde_json::Value;

use crate::support::*;

const SHORT: &str = "nr:k=40,sent=100";

fn messages(frames: usize, k: usize) -> String {
    let bit = |frame, at| if split_mix(frame as u64, at as u64 + 1) >> 63 == 1 { '1' } else { '0' };
    (0..frames).flat_map(|frame| (0..k).map(move |at| bit(frame, at)).chain(['\n'])).collect()
}

fn encode(folder: &Folder, source: &str, messages: &str) -> String {
    folder.write("messages.txt", messages);
    folder.succeed(&["encode", source, "messages.txt"])
}

/// The LLRs of these lines of bits, of which one in `flips` is weak and wrong.
fn noisy(sent: &str, flips: u64) -> Vec<Vec<f32>> {
    let llr = |frame: usize, (at, digit): (usize, u8)| {
        let draw = split_mix(!(frame as u64), at as u64 + 1);
        let size =
            if (draw >> 8).is_multiple_of(flips) { -1.0 } else { 4.0 + (draw % 16) as f32 / 8.0 };
        if digit == b'0' { size } else { -size }
    };
    let frame = |(frame, line): (usize, &str)| {
        line.bytes().enumerate().map(|bit| llr(frame, bit)).collect()
    };
    sent.lines().enumerate().map(frame).collect()
}

fn text(frames: &[Vec<f32>]) -> String {
    let line = |frame: &Vec<f32>| Vec::from_iter(frame.iter().map(f32::to_string)).join(" ") + "\n";
    frames.iter().map(line).collect()
}

/// An array as `numpy.save` writes it.
fn npy(descr: &str, is_fortran: bool, shape: &str, data: impl Iterator<Item = u8>) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({shape}), }}");
    b"\x93NUMPY\x01\x00\x76\x00"
        .iter()
        .copied()
        .chain(format!("{header:117}\n").bytes())
        .chain(data)
        .collect()
}

fn float_array(frames: &[Vec<f32>]) -> Vec<u8> {
    let shape = format!("{}, {}", frames.len(), frames[0].len());
    npy("<f4", false, &shape, frames.iter().flatten().flat_map(|llr| llr.to_le_bytes()))
}

#[test]
fn every_family_gives_the_message_back_through_light_noise() {
    let folder = Folder::new();
    for (source, k, sent) in [
        ("nr:k=500,sent=1000", 500, 1000),
        ("nr:k=40,sent=900,rv=2", 40, 900),
        ("nr:base_graph=1,lift=8", 176, 528),
        ("wifi:n=648,rate=3/4", 486, 648),
        ("wimax:n=576,rate=2/3B", 384, 576),
        ("dvb-s2:n=16200,rate=3/5", 9720, 16200),
        ("ar4ja:k=1024,rate=2/3", 1024, 1536),
        ("ccsds-c2:", 7156, 8176),
        ("ccsds-c2:k=7154", 7154, 8176),
        ("ccsds-c2:k=7136", 7136, 8160),
        ("ccsds-tc:n=256,shorten=[3,9],puncture=200,repeat=[0,0]", 126, 255),
        ("10gbase-t:", 1723, 2048),
        ("protograph:edges=[[1,2,0],[2,1,3]],lift=64,punctured_columns=0", 64, 128),
        ("accumulator:addresses=[[0,31,77],[5,52,99]],checks=120,group=40", 80, 200),
    ] {
        let messages = messages(5, k);
        let bits = encode(&folder, source, &messages);
        assert_eq!(bits.len(), 5 * (sent + 1), "{source}");
        folder.write("llrs.txt", text(&noisy(&bits, 50)));
        assert!(folder.succeed(&["decode", source, "llrs.txt"]) == messages, "{source}");
    }
}

#[test]
fn every_form_of_the_same_frames_decodes_alike_on_any_threads() {
    let folder = Folder::new();
    let llrs = noisy(&encode(&folder, SHORT, &messages(700, 40)), 3);
    let decode = |content: &[u8], flags: &str| {
        folder.write("in", content);
        folder.succeed(&words(&format!("decode {SHORT} in --json --iterations 8 {flags}")))
    };
    let plain = text(&llrs);
    let expected = decode(plain.as_bytes(), "--threads 1");
    let frames: Vec<Value> =
        expected.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let (good, bad): (Vec<_>, Vec<_>) = frames
        .iter()
        .zip(messages(700, 40).lines().map(Value::from))
        .partition(|f| f.0["is_codeword"] == true);
    assert!(good.len() > 20 && good.iter().all(|(frame, message)| frame["message"] == *message));
    assert!(bad.len() > 20 && bad.iter().all(|(frame, _)| frame["iterations"] == 8));
    let note = folder.notes(&words(&format!("decode {SHORT} in --iterations 8")));
    assert!(
        note.contains(&format!("{} of 700 frames did not end on a codeword", bad.len())),
        "{note}"
    );

    let by_columns = (0..100).flat_map(|at| llrs.iter().map(move |frame| f64::from(frame[at])));
    for content in [
        format!("\u{feff}# LLRs\r\n\r\n{}", plain.replace(' ', ",").replace('\n', "\r\n"))
            .into_bytes(),
        plain.trim().replace(' ', "\t").replace('\n', "\r").into_bytes(),
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        float_array(&llrs),
        [float_array(&llrs[..3]), float_array(&llrs[3..])].concat(),
        npy(">f8", true, "700, 100", by_columns.flat_map(f64::to_be_bytes)),
    ] {
        assert!(decode(&content, "--threads 3") == expected, "{:?}", &content[..40]);
    }
}

#[test]
fn messages_may_be_digits_numbers_or_an_array() {
    let (folder, digits) = (Folder::new(), messages(3, 40));
    let expected = encode(&folder, SHORT, &digits);
    // Lift 7 keeps back 14 bits, and the rest of the message is sent first.
    assert_eq!(expected[..26], digits[14..40]);
    assert_eq!(
        encode(&folder, SHORT, &digits.replace('0', "0.0, ").replace('1', "1.0e+00 ")),
        expected
    );
    let bits = digits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
    folder.write("in.npy", npy("|b1", false, "3, 40", bits));
    assert_eq!(folder.succeed(&["encode", SHORT, "in.npy"]), expected);
    assert_eq!(encode(&folder, SHORT, ""), "");
}

#[test]
fn a_faulty_frame_is_refused_with_its_place_after_those_before_it() {
    let (folder, messages) = (Folder::new(), messages(2, 40));
    let llrs = noisy(&encode(&folder, SHORT, &messages), 1000);
    let after_two =
        |line: &str| format!("# two good frames\r\n{}{line}\n", text(&llrs)).into_bytes();
    let with_nan = [&llrs[..], &[vec![f32::NAN; 100]]].concat();
    let whole = float_array(&[&llrs[..], &llrs[..1]].concat());
    for (content, cause) in [
        (after_two("1 2 3"), "in:4: expected an LLR for each of the 100 bits sent, but found 3"),
        (after_two(&"1 ".repeat(364)), "found 364; punctured and shortened bits get none"),
        (after_two(&"1 nan ".repeat(50)), "in:4: value 2 is `nan`, but must be a number"),
        (after_two(",,,\n#N/A,1"), "in:5: value 1 is `#N/A`"),
        (after_two(&"1".repeat(2 << 20)), "in:4: "),
        (float_array(&with_nan), "in: row 3: value 1 is `NaN`"),
        (whole[..whole.len() - 1].to_vec(), "in: row 3: "),
        ([float_array(&llrs), b"more".to_vec()].concat(), "other data follows the array"),
        ([float_array(&llrs), float_array(&[vec![1.0; 7]])].concat(), "the shape [1, 7]"),
    ] {
        folder.write("in", content);
        let output = folder.command(&format!("decode {SHORT} in")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains(cause), "{message}");
        assert_eq!(output.stdout, messages.as_bytes(), "{cause}");
    }
    for (line, cause) in [("0110", "in:1: expected the k = 40 bits"), ("0 1 2", "value 3 is `2`")] {
        folder.write("in", line);
        assert!(folder.refuse(&["encode", SHORT, "in"]).contains(cause), "{cause}");
    }
    folder.write("in", "0 1 ".repeat(50));
    assert!(folder.notes(&["decode", SHORT, "in"]).contains("looks like bits"));
}

#[test]
fn each_line_of_a_pipe_is_answered_before_the_next_is_written() {
    let (folder, messages) = (Folder::new(), messages(3, 40));
    let llrs = text(&noisy(&encode(&folder, SHORT, &messages), 1000));
    let mut command = folder.command(&format!("decode {SHORT} - --rule min-sum --arithmetic i8"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut pipe = child.stdin.take().unwrap();
    for (line, message) in llrs.lines().zip(messages.lines()) {
        writeln!(pipe, "{line}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), message);
    }
    // A fault ends the command although the pipe stays open.
    writeln!(pipe, "1 2").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn under_a_modulation_frames_pass_the_standards_interleaver_both_ways() {
    let (folder, messages) = (Folder::new(), messages(3, 40));
    let plain = encode(&folder, SHORT, &messages);
    let under = |command: &str, modulation| format!("{command} --modulation {modulation}");
    let encode = format!("encode {SHORT} messages.txt");
    let sent = folder.succeed(&words(&under(&encode, "16qam")));
    for (sent, plain) in sent.lines().zip(plain.lines()) {
        assert!(sent.bytes().eq((0..100).map(|at| plain.as_bytes()[at % 4 * 25 + at / 4])));
    }
    folder.write("llrs.txt", text(&noisy(&sent, 20)));
    let decode = under(&format!("decode {SHORT} llrs.txt"), "16qam");
    assert_eq!(folder.succeed(&words(&decode)), messages);
    assert!(folder.refuse(&words(&under(&encode, "64qam"))).contains("do not fill symbols"));
}

#[test]
fn the_header_of_a_data_frame_is_no_frame() {
    let folder = Folder::new();
    let header: Vec<String> = (0..100).map(|column| column.to_string()).collect();
    folder.write("llrs.csv", format!("{}\n{}\n", header.join(","), ["2.5"; 100].join(",")));
    assert_eq!(folder.succeed(&["decode", SHORT, "llrs.csv"]), "0".repeat(40) + "\n");
}

#[test]
fn the_flags_on_soft_values_reach_the_decoder() {
    let (folder, files) =
        (Folder::new(), format!("{ROOT}/crates/experiment/tests/fixtures/soft-values"));
    let messages = std::fs::read_to_string(format!("{files}/messages.txt")).unwrap();
    for (file, flags) in [
        ("unsigned.npy", "--llr-zero 128"),
        ("other-sign.txt", "--llr-scale -5e-1"),
        ("one-per-line.txt", "--stream text"),
        ("stream.f32", "--stream f32"),
        ("workspace.mat", "--frames-variable rows"),
    ] {
        let file = format!("{files}/{file}");
        let args = [vec!["decode", "ccsds-tc:n=128", &file], words(flags)].concat();
        assert_eq!(folder.succeed(&args), messages, "{flags}");
    }
}
