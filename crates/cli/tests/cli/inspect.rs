//! `inspect`, against published values and against the matrices that it was given.

use serde_json::{Value, json};

use crate::support::Folder;

/// Tanner's (155, 64) code.
const SHIFTS: [[usize; 5]; 3] = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]];
/// The paper's Example 1, whose girth rises from 4 to 8, and a code without cycles.
const TWO_CODES: &str = r#"
[[code]]
name = "spliced"
family = "splice"
base = { family = "exponents", lift = 7, shifts = [[0, 0, 0, 0], [0, 1, 3, 4], [0, 2, 6, 5]] }
order = 2
partition = { mask = ["1111", "1111", "1001"] }

[[code]]
name = "tree"
family = "exponents"
lift = 1
shifts = [[0, 0, -1], [-1, 0, 0]]
"#;

fn folder() -> Folder {
    let folder = Folder::new();
    let rows = SHIFTS.map(|row| row.map(|shift| shift.to_string()).join(" "));
    folder.write("tanner.qc", format!("5 3 31\n{}\n", rows.join("\n")));
    folder.write("two.toml", TWO_CODES);
    folder
}

fn words(command: &str) -> Vec<&str> {
    ["inspect"].into_iter().chain(command.split(' ')).collect()
}

fn inspect(folder: &Folder, command: &str) -> Value {
    serde_json::from_str(&folder.succeed(&words(&format!("{command} --json")))).unwrap()
}

fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < tolerance, "{value} for {expected}");
}

#[test]
fn the_json_has_the_facts_also_of_a_matrix_that_does_not_state_its_lift() {
    let folder = folder();
    folder.succeed(&["export", "tanner.qc", "-o", "tanner.alist"]);
    for source in ["tanner.qc", "tanner.alist"] {
        let facts = json!([{
            "name": "tanner", "n": 155, "m": 93, "edges": 465, "rank": 91, "k": 64, "sent": 155,
            "rate": 64.0 / 155.0, "lift": 31, "girth": 8, "components": 1,
            "column_weights": { "3": 155 }, "row_weights": { "5": 93 },
        }]);
        assert_eq!(inspect(&folder, source), facts);
    }
}

#[test]
fn an_experiment_gives_its_codes_in_order_and_a_tree_has_no_girth() {
    let codes = inspect(&folder(), "two.toml --cycles 8");
    assert_eq!([&codes[0]["n"], &codes[0]["k"], &codes[0]["girth"]], [56, 17, 8]);
    assert_eq!((&codes[1]["name"], &codes[1]["girth"]), (&json!("tree"), &Value::Null));
    assert_eq!(codes[1]["cycles"], json!({}));
    assert_eq!(inspect(&folder(), "two.toml --code tree --cycles 8"), json!([codes[1]]));
}

#[test]
fn cycles_are_the_published_counts_or_are_left_out_with_a_note() {
    let folder = folder();
    let code = &inspect(&folder, "tanner.qc --cycles 15")[0];
    assert_eq!(code["cycles"], json!({ "8": 465, "10": 3720, "12": 22630, "14": 156240 }));
    assert_eq!(code["cycles_left_out_from"], Value::Null);

    let command = "tanner.qc --cycles 1000 --budget 0.001";
    let code = &inspect(&folder, command)[0];
    let missing = 8 + 2 * code["cycles"].as_object().unwrap().len();
    assert_eq!(code["cycles_left_out_from"], missing);
    let text = folder.succeed(&words(command));
    assert!(text.contains(&format!("cycles of length {missing} and more are left out")), "{text}");
}

#[test]
fn the_lightest_word_satisfies_every_check_and_does_not_depend_on_the_threads() {
    let folder = folder();
    let search = |flags| inspect(&folder, &format!("tanner.qc --distance --budget 0.002 {flags}"));
    let found = search("--threads 1");
    let word = &found[0]["lightest_codeword"];
    let support: Vec<usize> = serde_json::from_value(word["support"].clone()).unwrap();
    assert_eq!((word["weight"].as_u64(), support.len()), (Some(20), 20));
    for (shifts, row) in SHIFTS.iter().flat_map(|shifts| (0..31).map(move |row| (shifts, row))) {
        let ones = support.iter().filter(|&&j| j % 31 == (row + shifts[j / 31]) % 31);
        assert_eq!(ones.count() % 2, 0);
    }
    assert_eq!(word["count"], found[0]["codewords_found"]["20"]);
    assert_eq!(search("--threads 3"), found);
    assert_ne!(search("--seed 2"), found);
}

#[test]
fn a_shortened_code_keeps_the_rank_of_h_and_has_the_threshold_of_what_is_left() {
    let folder = Folder::new();
    let code = "[[code]]\nfamily = 'gcd'\nrows = 3\ncolumns = 9\nlift = 101\n";
    folder.write("whole.toml", code);
    folder.write("short.toml", format!("{code}shorten = [{{ from = 0, count = 303 }}]\n"));
    let [whole, short] =
        ["whole", "short"].map(|name| inspect(&folder, &format!("{name}.toml --threshold")));
    assert_near(&whole[0]["threshold_sigma"], 0.7082, 0.002);
    let short = &short[0];
    assert_eq!([&short["rank"], &short["sent"], &short["k"]], [301, 606, 305]);
    assert_near(&short["threshold_sigma"], 0.8809, 0.002);
    assert_near(&short["threshold_bec"], 0.4294, 5e-5);
    assert_near(&short["threshold_bsc"], 0.084, 5e-4);
    assert_near(&short["shannon_limit_bec"], 1.0 - 305.0 / 606.0, 1e-6);
    // At rate 1/2 these are 1.101 dB and 0.187 dB; two redundant rows raise the rate a little.
    assert_near(&short["threshold_ebn0_db"], 1.101 - 10.0 * (305.0f64 / 303.0).log10(), 0.005);
    assert_near(&short["shannon_limit_ebn0_db"], 0.2, 0.005);
}

#[test]
fn a_code_that_cannot_be_decoded_has_no_threshold_and_rate_1_has_no_limit() {
    let folder = Folder::new();
    let code = "family = 'exponents'\nlift = 1\nshifts = [[0, 0, 0, 0]]\npuncture = [0, 1]";
    folder.write("a.toml", format!("[[code]]\n{code}\n"));
    let code = &inspect(&folder, "a.toml --threshold")[0];
    for key in [
        "threshold_sigma",
        "threshold_ebn0_db",
        "shannon_limit_ebn0_db",
        "threshold_bec",
        "threshold_bsc",
    ] {
        assert_eq!(code.get(key), Some(&Value::Null), "{key}");
    }
}

#[test]
fn the_text_tells_each_analysis_and_calls_the_distance_an_upper_bound() {
    let text = folder().succeed(&words("tanner.qc --cycles 8 --distance --budget 0.1 --threshold"));
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for fact in [
        "tanner (n, k) (155, 64)",
        "girth 8 8-cycles 465",
        "weight 20, an upper bound on the minimum distance",
        "1023 of weight 20",
        "threshold Eb/N0",
        "Shannon limit Eb/N0",
    ] {
        assert!(text.contains(fact), "no `{fact}` in {text}");
    }
}

/// The rows of pixels of a picture.
fn picture(folder: &Folder, source: &str) -> Vec<Vec<[u8; 3]>> {
    folder.succeed(&words(&format!("{source} --picture h.png")));
    let file = std::io::Cursor::new(std::fs::read(folder.path().join("h.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    bytes.as_chunks().0.chunks(width).map(<[_]>::to_vec).collect()
}

#[test]
fn the_picture_shows_every_one_of_a_splice_in_the_colour_of_its_part() {
    let pixels = picture(&folder(), "two.toml --code spliced");
    // The frame, 3 pixels wide, has the only rows that are mostly dark.
    let is_dark = |pixel: &[u8; 3]| pixel.iter().all(|&channel| channel < 40);
    let is_ruled = |row: &Vec<_>| 2 * row.iter().filter(|pixel| is_dark(pixel)).count() > row.len();
    let top = pixels.iter().position(is_ruled).unwrap();
    let left = pixels[top].iter().position(is_dark).unwrap() + 3;
    let dot = (pixels[top].iter().rposition(is_dark).unwrap() - 2 - left) / 56;

    let shifts = [[0, 0, 0, 0], [0, 1, 3, 4], [0, 2, 6, 5]];
    let mut colours = std::collections::BTreeSet::new();
    for (i, j) in (0..42).flat_map(|i| (0..56).map(move |j| (i, j))) {
        let (row, column) = (i / 7 % 3, j / 7 % 4);
        let label = usize::from(row == 2 && (column == 1 || column == 2));
        let is_one = (i / 21 + j / 28) % 2 == label && (i + shifts[row][column]) % 7 == j % 7;
        let pixel = pixels[top + 3 + i * dot + dot / 2][left + j * dot + dot / 2];
        assert_eq!(pixel.iter().any(|&channel| channel < 128), is_one, "row {i}, column {j}");
        colours.extend(is_one.then_some((pixel, label)));
    }
    let colours = Vec::from_iter(colours);
    assert!(colours.len() == 2 && colours[0].0 != colours[1].0, "{colours:?}");
}

#[test]
fn a_picture_stays_of_a_usable_size_for_any_shape_of_h() {
    let folder = folder();
    folder.write("long.qc", "2 1 500000\n0 7\n");
    folder.write("flat.txt", format!("{}\n", "1 ".repeat(3001)));
    for source in ["long.qc", "flat.txt --format dense", "two.toml --code tree"] {
        let pixels = picture(&folder, source);
        assert!(pixels.len() < 2600 && pixels[0].len() < 2200, "{source}");
        let inked = pixels.iter().filter(|row| row.contains(&[20; 3]));
        assert!(inked.count() >= 64, "{source}");
    }
}

#[test]
fn bad_flags_are_refused_and_nothing_is_written_over() {
    let folder = folder();
    let matrix = std::fs::read(folder.path().join("tanner.qc")).unwrap();
    folder.write("matrix.png", &matrix);
    for (command, cause) in [
        ("tanner.qc --cycles 3", "4 or more"),
        ("tanner.qc --distance --budget nan", "a positive number"),
        ("tanner.qc --distance --budget -1", "a positive number"),
        ("tanner.qc --budget 2", "--distance"),
        ("tanner.qc --seed 2", "--distance"),
        ("tanner.qc --threads 0", "--threads"),
        ("tanner.qc --picture h.svg", "h.svg: the name must end in .png"),
        ("tanner.qc --picture absent/h.png", "absent/h.png: cannot write"),
        ("two.toml --picture h.png", "--code"),
        ("matrix.png --picture ./matrix.png", "matrix.png"),
    ] {
        let message = folder.refuse(&words(command));
        assert!(message.contains(cause), "{command}: {message}");
    }
    assert_eq!(std::fs::read(folder.path().join("matrix.png")).unwrap(), matrix);
    assert!(!folder.path().join("h.png").exists());
}
