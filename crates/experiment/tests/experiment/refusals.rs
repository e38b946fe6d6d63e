//! Bad experiment files and named codes: each is refused with its line and its cause.

use ldpc_splice_base::Silent;
use ldpc_splice_experiment::{Error, Source};

use crate::support::load;

/// The mark that a test puts on the line that the message must name.
const HERE: &str = "# here";
const GCD: &str = "[[code]]\nfamily = 'gcd'\nrows = 2\ncolumns = 3\nlift = 5\n";
const BASE: &str = "{ family = 'gcd', rows = 2, columns = 3, lift = 5 }";

#[track_caller]
fn refused(text: &str, cause: &str) {
    let folder = tempfile::tempdir().unwrap();
    let error = load(folder.path(), text, &Silent).unwrap_err();
    let Error::Input { path, line, cause: given, .. } = &error else { panic!("{error}") };
    let marked = text.lines().position(|line| line.ends_with(HERE)).map(|index| index + 1);
    assert_eq!((path, *line), (&Some(folder.path().join("a.toml")), marked), "{error}");
    let first =
        given.lines().next().unwrap().replace(&folder.path().join("").display().to_string(), "");
    assert!(first.contains(cause), "{error}");
}

/// A table with these keys, the last of them wrong, above a sound code.
#[track_caller]
fn table(name: &str, keys: &str, cause: &str) {
    refused(&format!("[{name}]\n{keys} {HERE}\n{GCD}"), cause);
}

/// A code with these keys, the last of them wrong.
#[track_caller]
fn code(family: &str, keys: &str, cause: &str) {
    refused(&format!("[[code]]\nfamily = '{family}'\n{keys} {HERE}\n"), cause);
}

#[track_caller]
fn splice(keys: &str, cause: &str) {
    code("splice", &format!("base = {BASE}\norder = 2\n{keys}"), cause);
}

#[test]
fn a_bad_square_or_partition_is_refused_at_its_row() {
    let square = |rows: &str| format!("partition = 'diagonal'\nlatin = {rows}");
    splice(&square("[[0, 0], [1, 1]]"), "not Latin: row 0 has 0 twice");
    splice(&square("[\n[0, 1],\n[0, 1]]"), "not Latin: column 0 has 0 twice");
    splice(&square("[[0]]"), "has 1 rows, but `order` is 2");
    splice(&format!("terminated = true\n{}", square("'random'")), "only the cyclic square");
    splice("partition = 'diagonal'\nseed = 2", "`seed` has no effect");
    splice("partition = { mask = ['10', '01'] }", "mask has 2 columns, but the base code has 3");
    splice("partition = { mask = ['101'] }", "the mask has 1 rows, but the base code has 2");
    splice("partition.mask = [\n'101',\n'01']", "row 1 of the mask has 2 columns");
    splice("partition.mask = [\n'101',\n'021']", "only 0 and 1");
    splice("partition.labels = [\n[0, 1, 0],\n[1, 2, 0]]", "the label 2, but labels must be below");
    splice("partition = {}", "either `mask` or `labels`");
}

#[test]
fn a_broken_condition_of_a_family_is_named() {
    let shape = "rows = 3\ncolumns = 5\nlift =";
    code("quadratic-congruence", &format!("{shape} 256"), "must be prime");
    code("tanner", &format!("{shape} 91"), "must be prime");
    code("tanner", &format!("{shape} 37"), "no element has multiplicative order 5");
    code("multiplication-table", "size = 3\nlift = 8", "must be prime");
    code("gcd", "columns = 8\nlift = 64\nsequence = [0, 1,\n2]", "break the GCD condition");
    code("gcd", &format!("{shape} 64\nsequence = [0, 1]"), "has 2 terms, but `rows` is 3");
    code("sidon", "lift = 31\nsequence = [0, 1, 2]", "not Sidon");
    code("sidon", "lift = 13\nsequence = [0, 1, 3]\nmultipliers = [0, 2, 3]", "too close");
    code("crt", &format!("first = {BASE}\nsecond = {BASE}"), "the common factor 5");
    code("masked", &format!("base = {BASE}\nkeep = ['11', '11']"), "`keep` has 2 columns");
    code("column-split", &format!("base = {BASE}\nparts = 3"), "heaviest has 2");
    code("exponents", "lift = 5\nshifts = [[0, -2]]", "-1 alone for a zero block");
    code("qc-peg", &format!("{shape} 4\ncolumn_weight = 3\nmin_girth = 8"), "no code of girth 8");
}

#[test]
fn a_misspelt_key_or_word_gets_the_nearest_valid_one() {
    refused(&format!("titel = 'x' {HERE}\n{GCD}"), "unknown key `titel`; did you mean `title`?");
    refused(&format!("[[code]]\nfamly = 'gcd' {HERE}"), "did you mean `family`?");
    refused(&format!("[[code]]\nfamily = 'gdc' {HERE}"), "`gcd`");
    table("channel", "ebno_db = 1", "did you mean `ebn0_db`?");
    table("decoder", "iteration = 5", "did you mean `iterations`?");
    table("decoder", "rule = 'minsum'", "did you mean `min-sum`?");
    table("stop", "max_frame = 5", "did you mean `max_frames`?");
    table("plot", "floor = true", "did you mean `floors`?");
    code("gcd", "colums = 3", "did you mean `columns`?");
    code("column-split", "parts = 2\n[code.base]\nfamily = 'gcd'\nlifts = 5", "mean `lift`?");
    code("file", "path = 'h'\nformat = 'alst'", "did you mean `alist`?");
}

#[test]
fn a_key_in_the_wrong_table_is_sent_to_the_right_one() {
    refused(&format!("ebn0_db = [1] {HERE}\n{GCD}"), "it belongs under [channel]");
    table("channel", "max_frames = 5", "it belongs under [stop]");
    table("stop", "seed = 5", "it belongs at the top of the file");
    code("gcd", "iterations = 5", "it belongs under [decoder]");
}

#[test]
fn no_number_may_be_nan_or_infinite() {
    for bad in ["nan", "inf", "-inf"] {
        let cause = format!("not {bad}");
        table("channel", &format!("ebn0_db = [1,\n{bad}]"), &cause);
        table("channel", &format!("ebn0_db = {{ from = 1, to = 2, step = {bad} }}"), &cause);
        for key in ["clip", "scale", "offset", "step", "iterations", "saturation"] {
            table("decoder", &format!("{key} = {bad}"), &cause);
        }
        for key in ["frame_errors", "max_frames", "max_seconds", "min_ber", "min_fer"] {
            table("stop", &format!("{key} = {bad}"), &cause);
        }
        code("gcd", &format!("columns = {bad}"), &cause);
    }
}

#[test]
fn a_value_of_the_wrong_kind_or_range_is_refused() {
    table("stop", "max_frames = 2.5", "a whole number");
    table("stop", "max_frames = '100'", "not the text \"100\"");
    table("stop", "max_frames = 1e30", "at most");
    table("stop", "frame_errors = 0", "1 or more");
    table("stop", "min_fer = 2", "at most 1");
    table("stop", "max_seconds = 0", "above 0");
    table("plot", "shannon = 'yes'", "true or false");
    table("channel", "ebn0_db = []", "1 to 1000");
    table("channel", "ebn0_db = [1, 1.0000001]", "occurs twice");
    table("channel", "ebn0_db = { from = 2, to = 1, step = 1 }", "must rise");
    table("channel", "ebn0_db = { from = 1, to = 2, step = 0 }", "above 0");
    table("channel", "ebn0_db = 1e300", "dB");
}

#[test]
fn a_decoder_is_refused_at_the_key_that_is_wrong() {
    table("decoder", "iterations = 5\nclip = 50", "the most that f32 holds");
    table("decoder", "scale = 0.75", "belongs to rule = \"min-sum\"");
    table("decoder", "arithmetic = 'i8'", "for sum-product");
    refused(&format!("[decoder]\nclip = 20\n{GCD}decoder = {{ clip = 0 }} {HERE}"), "`clip` is 0");
    let shared = format!("[decoder]\narithmetic = 'f64'\nclip = 50 {HERE}\n");
    refused(&format!("{shared}{GCD}decoder.arithmetic = 'f32'"), "for the `decoder` at line 9");
}

#[test]
fn a_design_rate_needs_more_columns_than_rows() {
    // Two equal rows: k = 1, though n - m = 0.
    let square = "[[code]]\nfamily = 'exponents'\nlift = 1\nshifts = [[0, 0], [0, 0]]";
    refused(&format!("[channel]\nrate = 'design' {HERE}\n{square}"), "the code `exponents`");
}

#[test]
fn the_codes_need_their_keys_and_distinct_names() {
    refused("", "at least one `[[code]]`");
    refused(&format!("[code] {HERE}\nfamily = 'gcd'"), "double brackets");
    refused(&format!("{GCD}[[code]] {HERE}\nfamily = 'tanner'"), "the key `rows` is missing");
    refused(&format!("{GCD}name = 'A'\n{GCD}name = 'A' {HERE}"), "line 1 is also named `A`");
    refused(&format!("{GCD}name = \"a\\nb\" {HERE}"), "no control characters");
    code("column-split", "parts = 1\nbase = 'GCD'", "`base` needs a code such as");
    code("file", "path = 'absent.alist'", "cannot read absent.alist");
}

#[test]
fn a_slip_in_the_syntax_is_named() {
    refused(&format!("{GCD}lift = 7 {HERE}"), "duplicate key");
    table("decoder", "scale = 0,75", "use a decimal point");
    table("channel", "ebn0_db = [0, .5]", "a digit before its point");
    table("channel", "ebn0_db = [\u{2212}1]", "a plain `-`");
    table("decoder", "clip\u{a0}= 20", "no-break");
    refused(&format!("{GCD}name = PS-H {HERE}"), "not valid TOML");
    refused(&format!("{GCD}name = \u{201c}A\u{201d} {HERE}"), "straight quotes");
    code("file", r#"path = "C:\codes\h.alist""#, "single quotes");
}

#[test]
fn puncturing_and_shortening_must_leave_a_code() {
    let with = |keys: &str, cause| refused(&format!("{GCD}{keys} {HERE}"), cause);
    with("puncture = [1,\n15]", "there is no column 15");
    with("shorten = [{ from = 10, count = 1e18 }]", "there is no column 15");
    with("puncture = [{ from = 0, count = 3 },\n2]", "column 2 is listed twice");
    with("puncture = [4]\nshorten = [4]", "both punctured and shortened");
    with("puncture = [{ from = 0, count = 15 }]", "no bit is sent");
    with("shorten = [{ from = 0, count = 10 }]", "k = 0");
    let identity = format!("[[code]]\nfamily = 'exponents' {HERE}\nlift = 3\nshifts = [[0]]");
    refused(&identity, "k = 0");
}

#[test]
fn input_past_a_limit_is_refused() {
    let family = |name: &str, keys: &str| format!("[[code]]\nfamily = '{name}' {HERE}\n{keys}");
    refused(&family("gcd", "rows = 4\ncolumns = 8\nlift = 1e9"), "but the limit is");
    let splice = format!("base = {BASE}\npartition = 'triangle'\norder = 1e6");
    refused(&family("splice", &splice), "but the limit is");
    table("channel", "ebn0_db = { from = 0, to = 1, step = 1e-300 }", "1 to 1000");
    refused(&format!("{}[[code]] {HERE}", GCD.repeat(256)), "at most 256 codes");
    refused(&format!("{GCD}{}", "#\n".repeat(1 << 21)), "4 MiB");
    let large =
        |name| format!("name = '{name}'\nfamily = 'gcd'\nrows = 8\ncolumns = 16\nlift = 262144\n");
    let four = ["a", "b", "c", "d"].map(|name| format!("[[code]]\n{}", large(name))).concat();
    refused(&format!("{four}[[code]] {HERE}\n{}", large("e")), "the limit for one experiment");
}

#[test]
fn codes_nest_16_deep_and_no_deeper() {
    let nested = |depth: usize| {
        let split = "{ family = 'column-split', parts = 1, base = ".repeat(depth);
        format!("code = [{split}{BASE}{}] {HERE}", " }".repeat(depth))
    };
    load(tempfile::tempdir().unwrap().path(), &nested(16), &Silent).unwrap();
    refused(&nested(17), "at most 16 deep");
    refused(&nested(50_000), "recurs");
}

#[test]
fn a_wrong_named_source_is_refused_with_what_would_be_right() {
    for (source, cause) in [
        ("wifi:n=2000,rate=1/2", "Wi-Fi has no n = 2000; the nearest is 1944"),
        ("wifi:n=648,rate=0.75", "no rate `0.75`; the nearest is 3/4"),
        ("wimax:n=576,rate=2/3", "the nearest are 2/3A and 2/3B"),
        ("wifi:n=648", "the key `rate` is missing"),
        ("nr:k=100,n=200", "`nr` has no key `n`; it takes k ="),
        ("nr:k=100,sent=200,lift=16", "the lift follows from `k`"),
        ("nr:base_graph=1,lift=17", "the nearest are 16 and 18"),
        ("nr:k=100,k=200", "`k` is given twice"),
        ("nr:100,200", "expected `key=value`"),
        ("nr:k=100,snet=200", "did you mean `sent`?"),
        ("nr:k=many,sent=200", "`k` needs a whole number"),
        ("nr:k=1\nrv=2,sent=200", "`k` needs a whole number"),
        ("nr:k=100,sent=200,repeat=[100]", "column 100 is shortened, so it cannot be sent"),
        ("dvbs2:n=16200,rate=1/2", "did you mean `dvb-s2`?"),
        ("ccsds-c2:k=7155", "the nearest are 7154 and 7156"),
        ("ccsds-c2", "write `ccsds-c2:`"),
        ("protograph:edges=[[3,3]],lift=8,punctured_columns=2", "there is no column 2"),
        ("nr:k=[1,sent=200", "not valid TOML"),
    ] {
        let error = Source::new(source).load(&Silent).unwrap_err();
        let Error::Input { path, line, cause: given, .. } = &error else { panic!("{error}") };
        assert_eq!((path, line), (&Some(source.into()), &None));
        assert!(given.contains(cause), "{error}");
    }
}

#[test]
fn what_a_channel_does_not_have_is_refused_at_its_key() {
    for (keys, cause) in [
        ("p = 0.1", "`p` belongs to the channels \"bsc\" and \"bec\""),
        ("model = 'bec'\nesn0_db = 1", "the channel \"bec\" takes its points as `p`"),
        ("ebn0_db = 1\nesn0_db = 1", "the points are already given as `ebn0_db`"),
        ("model = 'bsc'\np = 0.6", "p is 0.6, but on the BSC it must be at most"),
        ("model = 'bec'\np = 1.5", "p is 1.5"),
        ("model = 'bsc'\nmodulation = 'qpsk'", "the channel \"bsc\" carries bits"),
        ("modulation = '16apsk'", "16apsk needs a `ring_ratio`"),
        ("modulation = 'qpsk'\nring_ratio = 2", "`ring_ratio` belongs to"),
        ("modulation.points = [[1, 0], [-1, 0]]\nring_ratio = 2", "`ring_ratio` belongs to"),
        ("modulation.points = [[1, 0],\n[1]]", "a point is two numbers"),
        ("modulation = { point = [[1, 0], [-1, 0]] }", "`{ points = [...] }`"),
        ("demapper = 'guess'", "the demapper \"guess\" belongs to the channel"),
    ] {
        table("channel", keys, cause);
    }
}
