//! Soft values as receivers write them. Every fixture holds the same three noisy frames of
//! `ccsds-tc:n=128`; NumPy and SciPy wrote the binary ones.

use std::io::{Cursor, Read};
use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer, Silent};
use ldpc_splice_decode::{Arithmetic, Rule};
use ldpc_splice_experiment::{Experiment, Source, StreamFormat, StreamOptions};

const WIDTH: usize = 128;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/soft-values/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

fn llrs() -> Vec<f64> {
    text("one-per-line.txt").lines().map(|line| line.parse().unwrap()).collect()
}

fn lines(llrs: &[f64], separator: &str) -> String {
    let line = |frame: &[f64]| Vec::from_iter(frame.iter().map(f64::to_string)).join(separator);
    llrs.chunks(WIDTH).map(|frame| line(frame) + "\n").collect()
}

/// An array as `numpy.save` writes it, with the values in the file's order.
fn npy(is_fortran: bool, shape: &str, values: &[f64]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '<f8', 'fortran_order': {order}, 'shape': ({shape}), }}");
    let mut bytes = [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes()].concat();
    bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    bytes
}

#[derive(Default)]
struct Notes(Mutex<String>);

impl Observer for Notes {
    fn note(&self, level: Level, text: &str) {
        *self.0.lock().unwrap() += &format!("{level:?}: {text}\n");
    }
}

#[derive(Debug)]
struct Outcome {
    output: String,
    notes: String,
    /// Empty if there was none.
    refusal: String,
}

/// A call of `decode` or `encode`, with its options.
#[derive(Clone)]
struct Call(Experiment, StreamOptions);

impl Call {
    fn on(source: &str) -> Self {
        let mut options = StreamOptions::default();
        options.name = "in".into();
        Self(Source::new(source).load(&Silent).unwrap(), options)
    }

    fn new() -> Self {
        Self::on("ccsds-tc:n=128")
    }

    fn stream(mut self, format: StreamFormat) -> Self {
        self.1.stream = Some(format);
        self
    }

    fn zero(mut self, zero: f64) -> Self {
        self.1.llr_zero = Some(zero);
        self
    }

    fn scale(mut self, scale: f64) -> Self {
        self.1.llr_scale = Some(scale);
        self
    }

    fn variable(mut self, name: &str) -> Self {
        self.1.variable = Some(name.to_owned());
        self
    }

    fn outcome(&self, encodes: bool, input: impl Read + Send + 'static) -> Outcome {
        let (mut output, notes) = (Vec::new(), Notes::default());
        let result = match encodes {
            true => self.0.encode(input, &mut output, &self.1, &notes),
            false => self.0.decode(input, &mut output, &self.1, &notes),
        };
        assert!(result.as_ref().err().is_none_or(|error| error.is_bad_input()), "{result:?}");
        Outcome {
            output: String::from_utf8(output).unwrap(),
            notes: notes.0.into_inner().unwrap(),
            refusal: result.err().map_or(String::new(), |error| error.to_string()),
        }
    }

    fn encode(&self, input: impl Into<Vec<u8>>) -> Outcome {
        self.outcome(true, Cursor::new(input.into()))
    }

    fn decode(&self, input: impl Into<Vec<u8>>) -> Outcome {
        self.outcome(false, Cursor::new(input.into()))
    }

    /// Requires the three messages and no warning, and returns the notes.
    #[track_caller]
    fn gives_the_messages(&self, input: impl Into<Vec<u8>>) -> String {
        let outcome = self.decode(input);
        let is_right = outcome.output == text("messages.txt") && outcome.refusal.is_empty();
        assert!(is_right && !outcome.notes.contains("Warning"), "{outcome:?}");
        outcome.notes
    }

    #[track_caller]
    fn refuses(&self, input: impl Into<Vec<u8>>, cause: &str) {
        let outcome = self.decode(input);
        assert!(outcome.output.is_empty() && outcome.refusal.contains(cause), "{outcome:?}");
    }
}

#[test]
fn unsigned_values_need_their_zero_in_every_container() {
    let array = fixture("unsigned.npy");
    for (call, input) in [
        (Call::new(), array.clone()),
        (Call::new().stream(StreamFormat::U8), array[128..].to_vec()),
        (Call::new().variable("bytes"), fixture("workspace.mat")),
    ] {
        call.refuses(input.clone(), "`--llr-zero 128`");
        call.clone().zero(128.0).gives_the_messages(input.clone());
        call.zero(128.0).scale(0.2).gives_the_messages(input);
    }
}

#[test]
fn an_input_of_one_sign_draws_one_warning() {
    let unsigned = lines(&Vec::from_iter(llrs().iter().map(|llr| llr + 128.0)), " ");
    for (call, input, warning) in [
        (Call::new(), unsigned.clone(), "Warning: in: no LLR in 3 frames is negative"),
        (Call::new().scale(-1.0), unsigned.clone(), "no LLR in 3 frames is positive"),
        (Call::new(), unsigned.repeat(50), "no LLR in the first 100 frames is negative"),
        (Call::new(), "0 1 ".repeat(64), "looks like bits"),
    ] {
        let notes = call.decode(input).notes;
        assert!(notes.contains(warning) && notes.matches("Warning").count() == 1, "{notes}");
    }
    Call::new().zero(128.0).gives_the_messages(unsigned);
    let after_the_zero_word = lines(&[&[4.0; WIDTH], &llrs()[..]].concat(), " ");
    assert_eq!(Call::new().decode(after_the_zero_word).notes, "");
}

#[test]
fn the_llr_is_the_scale_times_the_value_less_the_zero() {
    Call::new().scale(-1.0).gives_the_messages(fixture("other-sign.txt"));

    // Frames this weak take more iterations or fail, so a wrong scale would show.
    let weak = Vec::from_iter(llrs().iter().map(|llr| (llr * 2.0).round() / 16.0));
    let written = Vec::from_iter(weak.iter().map(|llr| 100.0 - 16.0 * llr));
    let mut call = Call::new();
    call.1.json = true;
    let expected = call.decode(lines(&weak, " ")).output;
    let with_scale = |scale| call.clone().zero(100.0).scale(scale).decode(lines(&written, " "));
    assert_eq!(with_scale(-1.0 / 16.0).output, expected);
    assert_ne!(with_scale(-1.0).output, expected);

    Call::new().scale(0.0).refuses("", "must be finite and not 0");
    Call::new().zero(f64::NAN).refuses("", "must be finite");
}

#[test]
fn values_without_frame_boundaries_are_read_with_the_flag_that_their_refusal_names() {
    let llrs = llrs();
    let tenths = || llrs.iter().map(|llr| (llr * 10.0).round() as i16);
    for (format, scale, input) in [
        (StreamFormat::F32, 1.0, fixture("stream.f32")),
        (StreamFormat::F64, 1.0, llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()),
        (StreamFormat::I16, 0.1, tenths().flat_map(i16::to_le_bytes).collect()),
        (StreamFormat::I8, 0.2, tenths().map(|tenths| (tenths / 2) as u8).collect()),
    ] {
        Call::new().refuses(input.clone(), "`--stream f32`");
        Call::new().stream(format).scale(scale).gives_the_messages(input);
    }
    Call::new().refuses(&fixture("unsigned.npy")[128..], "`--stream f32`, or with f64, i8, u8");
    for input in [
        fixture("one-per-line.txt"),
        text("one-per-line.txt").replace('\n', ",").into(),
        format!("# a comment\r\nllr\r\n{}", text("one-per-line.txt").replace('\n', "\r\n")).into(),
        npy(false, "384,", &llrs),
        [npy(false, "1, 200", &llrs[..200]), npy(true, "184, 1", &llrs[200..])].concat(),
    ] {
        Call::new().refuses(input.clone(), "`--stream text`");
        Call::new().stream(StreamFormat::Text).gives_the_messages(input);
    }
}

#[test]
fn a_stream_may_be_one_long_line_and_may_arrive_in_any_pieces() {
    struct ByThrees(Cursor<Vec<u8>>);
    impl Read for ByThrees {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            std::thread::sleep(std::time::Duration::from_micros(20));
            self.0.read(&mut buffer[..3])
        }
    }
    let (line, messages) = (text("one-per-line.txt").replace('\n', " "), text("messages.txt"));
    let long = Call::new().stream(StreamFormat::Text).decode(line.repeat(1500));
    assert!(long.output == messages.repeat(1500), "{}", long.refusal);
    for (format, input) in [
        (StreamFormat::Text, format!("# 1 2 3\n{line}").into()),
        (StreamFormat::F32, fixture("stream.f32")),
    ] {
        let outcome = Call::new().stream(format).outcome(false, ByThrees(Cursor::new(input)));
        assert_eq!(outcome.output, messages, "{outcome:?}");
    }
}

#[test]
fn a_faulty_stream_is_refused_after_its_whole_frames() {
    let (floats, words) = (fixture("stream.f32"), text("one-per-line.txt"));
    for (format, input, cause) in [
        (StreamFormat::F32, [&floats, &floats[..20]].concat(), "5 values, but a frame has 128"),
        (StreamFormat::F32, [&floats, &floats[..2]].concat(), "2 bytes, but a value has 4"),
        (StreamFormat::F32, [&floats, &[0xff; 4][..]].concat(), "in: frame 4: value 1 is `NaN`"),
        (StreamFormat::Text, format!("{words}1 2 x\n").into(), "in:385: value 3 is `x`"),
        (StreamFormat::Text, format!("{words}1").into(), "ends with 1 value,"),
    ] {
        let outcome = Call::new().stream(format).decode(input);
        assert!(outcome.refusal.contains(cause), "{outcome:?}");
        assert_eq!(outcome.output, text("messages.txt"));
    }
    // This header has just the length of a frame of bytes.
    let as_bytes = Call::new().stream(StreamFormat::U8).zero(128.0);
    as_bytes.refuses(fixture("unsigned.npy"), "leave out `--stream`");
}

#[test]
fn the_frames_of_an_array_lie_along_the_axis_that_fits() {
    let llrs = llrs();
    let transposed = Vec::from_iter((0..3 * WIDTH).map(|at| llrs[at % 3 * WIDTH + at / 3]));
    for input in
        [npy(false, "128, 3", &transposed), npy(true, "128, 3", &llrs), fixture("soft.mat")]
    {
        assert!(Call::new().gives_the_messages(input).contains("each column is a frame"));
    }
    for input in [npy(true, "3, 128", &transposed), npy(false, "3, 1, 128", &llrs)] {
        assert_eq!(Call::new().gives_the_messages(input), "");
    }
    let (twice, messages) = (llrs.repeat(2), text("messages.txt"));
    assert_eq!(Call::new().decode(npy(false, "2, 3, 128", &twice)).output, messages.repeat(2));
    Call::new().refuses(npy(true, "2, 3, 128", &twice), "reshape it to two axes");
    Call::new().refuses(npy(false, "6, 64", &llrs), "the shape [6, 64]");

    // Where both axes fit, NumPy's frames are rows, and MATLAB's columns.
    let expected = messages[..2 * 65].repeat(64);
    let square = Call::new().decode(npy(false, "128, 128", &llrs[..2 * WIDTH].repeat(64)));
    assert_eq!((&square.output, &*square.notes), (&expected, ""));
    let square = Call::new().decode(fixture("square.mat"));
    assert!(square.output == expected && square.notes.contains("Warning: in: the array is square"));
}

#[test]
fn of_several_arrays_the_only_one_that_fits_or_the_one_named_is_read() {
    let notes = Call::new().gives_the_messages(fixture("named.npz"));
    assert!(notes.contains("read `llrs` [128, 3], and not `sigma`"), "{notes}");

    let (file, named) = (fixture("workspace.mat"), |name| Call::new().variable(name));
    let choice = "`rows` [3, 128], `bytes` [128, 3], `symbols` [128, 3]; pick one with `--frames";
    Call::new().refuses(file.clone(), choice);
    named("rows").gives_the_messages(file.clone());
    named("flat").refuses(file.clone(), "`--stream text`");
    named("flat").stream(StreamFormat::Text).gives_the_messages(file.clone());
    named("symbols").refuses(file.clone(), "`symbols` is not a full array of real numbers");
    named("llr").refuses(file.clone(), "no array `llr`, only `rows`");
    named("llr").refuses(fixture("other-sign.txt"), "the file has no named arrays");
    Call::on("ccsds-tc:n=512").refuses(file.clone(), "no array has rows or columns of 512 values");

    let sent = Call::new().encode(file).output;
    assert_eq!(
        Vec::from_iter(sent.lines().map(|line| format!("{}\n", &line[..64]))).concat(),
        text("messages.txt")
    );
}

#[test]
fn a_cut_file_of_arrays_is_refused_wherever_it_ends() {
    for whole in [fixture("soft.mat"), fixture("named.npz")] {
        for length in (14..whole.len()).step_by(53) {
            Call::new().refuses(&whole[..length], "in: ");
        }
    }
    Call::new().refuses(*b"MATLAB 7.3 MAT-file\0", "'-v7'");
    Call::new().refuses(*b"\x1f\x8b\x08\0", "a gzip archive");
}

#[test]
fn only_a_text_can_have_a_header() {
    let numbering = Vec::from_iter((1..=128).map(f64::from));
    let all = [numbering, llrs()].concat();
    let expected = "0".repeat(64) + "\n" + &text("messages.txt");
    assert_eq!(Call::new().decode(npy(false, "4, 128", &all)).output, expected);
    let raw = Vec::from_iter(all.iter().flat_map(|llr| llr.to_le_bytes()));
    assert_eq!(Call::new().stream(StreamFormat::F64).decode(raw).output, expected);

    let names = Vec::from_iter((1..=128).map(|column| format!("\"V{column}\""))).join(",");
    let rows = lines(&llrs(), ",");
    let indexed: String =
        (0..).zip(rows.lines()).map(|(at, row)| format!("{at},{row}\n")).collect();
    for input in [lines(&all, ","), format!("{names}\n{rows}"), format!("\"\",{names}\n{indexed}")]
    {
        assert!(Call::new().gives_the_messages(input).contains("skipped a line"));
    }
    Call::new().refuses("NA ".repeat(128), "in:1: value 1 is `NA`");
}

#[test]
fn an_input_without_frames_draws_a_warning() {
    for input in ["", "# nothing\n", "export failed\n"] {
        let outcome = Call::new().decode(input);
        assert!(outcome.notes.ends_with("Warning: in: the input holds no frames\n"), "{outcome:?}");
    }
}

#[test]
fn decimal_commas_are_read_where_the_length_of_a_line_proves_them() {
    for separator in [";", "\t", " "] {
        Call::new().gives_the_messages(lines(&llrs(), separator).replace('.', ","));
    }
    Call::new().gives_the_messages(lines(&llrs(), " ").replace('-', "\u{2212}"));
    Call::new().refuses("1,200;-950;".repeat(64), "but found 192");
    let column = text("one-per-line.txt").replace('.', ",");
    Call::new().stream(StreamFormat::Text).refuses(column, "in:1: the commas could be decimal");
}

#[test]
fn an_infinite_llr_is_cut_to_the_largest_channel_value_with_a_warning() {
    let mut fixed = Call::new();
    let decoder = &mut fixed.0.codes[0].decoder;
    (decoder.rule, decoder.arithmetic) = (Rule::MinSum, Arithmetic::I8);
    (decoder.step, decoder.channel_saturation) = (Some(0.25), Some(7));
    for (mut call, limit, key) in [(fixed, 1.75, "`channel_saturation`"), (Call::new(), 51.0, "")] {
        call.1.json = true;
        // The ones are a codeword, and all but the first bit say so.
        let frame = |first: f64| lines(&[&[first], &[-1000.0; 127][..]].concat(), " ");
        let (infinite, cut) =
            (call.decode(frame(f64::INFINITY).repeat(2)), call.decode(frame(limit)));
        assert!(infinite.output.starts_with("{\"message\":\"1111"), "{infinite:?}");
        assert_eq!((infinite.output, &*cut.notes), (cut.output.repeat(2), ""));
        let warning = "Warning: in: frame 1 is the first with an infinite LLR";
        assert!(infinite.notes.starts_with(warning) && infinite.notes.contains(key));
        assert_eq!(infinite.notes.lines().count(), 1);
    }
}

#[test]
fn c2_without_the_standards_encoder_names_the_key() {
    let plain = Call::on("ccsds-c2:").encode("1".repeat(7156));
    assert!(plain.output.len() == 8177 && plain.notes.contains("`ccsds-c2:k=7154`"), "{plain:?}");
    assert_eq!(Call::on("ccsds-c2:k=7154").encode("1".repeat(7154)).notes, "");
}
