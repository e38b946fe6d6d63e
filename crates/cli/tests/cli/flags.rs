//! Runs as people type them, and what they are told.

use ldpc_splice_base::keys::Spelling;

use crate::support::*;

#[test]
fn a_range_in_matlabs_order_is_questioned() {
    let folder = Folder::with(TWO_CODES);
    let line = |points: &str| format!("run a.toml --check --ebn0 {points}");
    for (typed, meant) in [("0:0.5:3", "0:3:0.5"), ("1:1:5", "1:5:1")] {
        let notes = folder.notes(&words(&line(typed)));
        assert!(
            notes.starts_with("warning") && notes.contains(&format!("mean {meant}?")),
            "{notes}"
        );
    }
    for (typed, meant) in [("1:0.25:3", "1:3:0.25"), ("-3:0.5:0", "-3:0:0.5")] {
        assert!(folder.refuse(&words(&line(typed))).contains(&format!("did you mean {meant}?")));
    }
    assert!(!folder.refuse(&words(&line("3:1:0.5"))).contains("did you mean"));
    assert_eq!(folder.notes(&words(&line("0:3:0.5"))), "");
    folder.write("a.toml", TWO_CODES.replace("[1.5, 2.5]", "{ from = 0, to = 0.5, step = 3 }"));
    assert!(folder.notes(&words("run a.toml --check")).contains("a.toml:3: the step 3 exceeds"));
}

#[test]
fn decoder_flags_do_what_the_keys_do() {
    let flags = "--rule min-sum --schedule layered --arithmetic i8 --iterations 9 \
                 --scale 0.75 --offset 0.25";
    let keys = "[decoder]\nrule = 'min-sum'\nschedule = 'layered'\narithmetic = 'i8'\n\
                iterations = 9\nscale = 0.75\noffset = 0.25\n";
    let (flagged, keyed) = (Folder::with(TWO_CODES), Folder::with(&format!("{TWO_CODES}{keys}")));
    flagged.succeed(&words(&format!("run a.toml {flags}")));
    assert_eq!(flagged.read("results/a.csv"), keyed.fresh_csv("run a.toml"));
    let merged = flagged.fresh_csv(&format!("merge a.toml results {flags}"));
    assert_eq!(merged, flagged.read("results/a.csv"));
    let replay = "replay a.toml --code Tanner --ebn0 2";
    assert_eq!(
        flagged.succeed(&words(&format!("{replay} {flags}"))),
        keyed.succeed(&words(replay))
    );

    let back = "run a.toml --rule sum-product --schedule flooding --arithmetic f32 --iterations 50";
    assert_eq!(keyed.fresh_csv(back), flagged.fresh_csv("run a.toml"));
    assert!(flagged.refuse(&words("run a.toml --scale 0.75")).contains("min-sum"));
}

#[test]
fn several_matrix_files_make_one_run() {
    let folder = Folder::with(TWO_CODES);
    for (code, file) in [("Tanner", "Tanner.alist"), ("Short", "Short.qc"), ("Short", "Short.mtx")]
    {
        folder.succeed(&["export", "a.toml", "--code", code, "-o", file]);
    }
    let both = folder.fresh_csv("run Tanner.alist Short.qc --name a --ebn0 1.5,2.5");
    assert_eq!(both, folder.fresh_csv("run a.toml"));
    folder.succeed(&words("run Short.qc Short.mtx --ebn0 1"));
    let rows = rows(&folder.read("results/Short.csv"));
    assert_eq!([&rows[0]["code"], &rows[1]["code"]], ["Short.qc", "Short.mtx"]);
    for (line, cause) in [
        ("Short.qc Tanner.alist --shard 1/2", "one source"),
        ("Short.qc a.toml", "a.toml: this is an experiment"),
        ("Short.qc Short.qc", "twice"),
        ("Short.qc --name ../a", "--name"),
    ] {
        assert!(folder.refuse(&words(&format!("run --ebn0 1 {line}"))).contains(cause), "{line}");
    }
}

#[test]
fn a_point_without_errors_shows_its_upper_limit() {
    let table = Folder::with(TWO_CODES).succeed(&words("run a.toml --ebn0 20 --max-frames 1000"));
    let limit = 1.0 - 0.025f64.powf(1e-3);
    assert_eq!(table.matches(&format!(" <{limit:.2e} ")).count(), 2, "{table}");
}

#[test]
fn one_of_a_thing_is_singular() {
    let folder = Folder::with(TWO_CODES);
    let point = "a.toml --code Tanner --ebn0 -5 --max-frames 1 --iterations 1";
    assert!(folder.notes(&words(&format!("run {point}"))).contains("1 error in 1 frame,"));
    assert!(folder.notes(&words(&format!("run {point}"))).contains("1 frame, 1 of 1 point f"));
    assert!(folder.succeed(&words(&format!("replay {point}"))).contains("after 1 iteration:"));
}

#[test]
fn replay_lists_the_wrong_bits_after_their_number() {
    let text = Folder::with(TWO_CODES).succeed(&words("replay a.toml --code Short --ebn0 2.5"));
    let lists: Vec<_> = text.lines().filter_map(|line| line.split_once(": [")).collect();
    assert!(lists.len() >= 10, "{text}");
    for (before, list) in lists {
        let count = format!(" {} wrong bit", list.split(',').count());
        assert!(before.trim_end_matches('s').ends_with(&count), "{before}");
    }
}

#[test]
fn sizes_alone_are_no_code() {
    let message = Folder::with("[[code]]\nn = 96\nk = 48\n").refuse(&words("inspect a.toml"));
    assert!(message.contains("a.toml:2: n and k do not define a code"), "{message}");
    assert!(message.contains("\"file\"") && message.contains("\"qc-peg\""));
}

#[test]
fn checks_of_weight_one_draw_a_warning() {
    let code = "[[code]]\nfamily = 'qc-peg'\nrows = 6\ncolumns = 8\nlift = 1\ncolumn_weight = 1\n";
    let folder = Folder::with(code);
    let warning = "4 checks of weight 1 fix their bits";
    assert!(
        folder.notes(&words("export a.toml -o h.mtx")).contains(&format!("a.toml:2: {warning}"))
    );
    assert!(folder.notes(&words("inspect h.mtx")).contains(&format!("warning: h.mtx: {warning}")));
}

#[test]
fn a_list_of_scales_and_self_correction_reach_the_decoder() {
    let keys = "[decoder]\nrule = 'min-sum'\nself_corrected = true\nclip = 9\n";
    let flagged = Folder::with(&format!("{TWO_CODES}{keys}scale = 0.5\n"));
    let keyed = Folder::with(&format!("{TWO_CODES}{keys}scale = [0.5, 1]\n"));
    let csv = keyed.fresh_csv("run a.toml");
    assert!(csv.contains("scale=0.5,1 self_corrected=true"), "{csv}");
    assert_eq!(flagged.fresh_csv("run a.toml --scale 0.5,1"), csv);
    let votes = keyed.fresh_csv("run a.toml --rule gallager-b");
    assert!(votes.contains(",flooding gallager-b iterations=50,"), "{votes}");
    assert!(keyed.refuse(&words("run a.toml --scale 0,75")).contains("`--scale` is 0,"));
    keyed.write("a.toml", format!("{TWO_CODES}{keys}offset = []\n"));
    assert!(keyed.refuse(&words("run a.toml")).contains("at least one number"));
}

#[test]
fn every_key_is_a_flag_and_the_short_help_has_the_usual_ones() {
    let folder = Folder::new();
    let [short, long] = ["-h", "--help"].map(|help| folder.succeed(&["run", help]));
    for (key, _) in ldpc_splice_experiment::keys() {
        let flag = format!("{} <", Spelling::Flag.of(key.name, key.keyword));
        assert_eq!((long.contains(&flag), short.contains(&flag)), (true, key.is_usual), "{flag}");
    }
    assert!(
        short.contains("--rule <") && !short.contains("--clip") && long.contains("--rate-basis <")
    );
}

#[test]
fn flags_of_every_type_do_what_their_keys_do() {
    let flags = "--clip 20 --early-stop false --iterations 5e0 --codewords random \
                 --rate-basis design --min-fer 0.999 --frame-errors 1_0";
    let keys = "codewords = 'random'\nrate = 'design'\n[stop]\nmin_fer = 0.999\nframe_errors = 10\n\
                [decoder]\nclip = 20\nearly_stop = false\niterations = 5\n";
    let flagged = Folder::with(TWO_CODES);
    let keyed = Folder::with(&TWO_CODES.replace("2.5]\n", &format!("2.5]\n{keys}")));
    let csv = keyed.fresh_csv("run a.toml");
    flagged.succeed(&words(&format!("run a.toml {flags}")));
    assert_eq!((flagged.read("results/a.csv"), rows(&csv).len()), (csv.clone(), 2));
    assert_eq!(flagged.fresh_csv(&format!("merge a.toml results --plain {flags}")), csv);
    assert!(flagged.refuse(&words(&format!("merge a.toml results {flags}"))).contains(".deep"));
}

#[test]
fn a_bad_flag_or_key_is_named_as_it_was_typed_and_nothing_is_written() {
    let folder = Folder::with(TWO_CODES);
    for (flags, cause) in [
        ("--clip high", "`--clip` needs a finite number, not the text \"high\""),
        ("--clip 50", "for the code `Tanner`, `--clip` is 50"),
        ("--max-frames 0", "`--max-frames` is 0, but must be 1 or more"),
        ("--early-stop no", "--early-stop"),
        ("--modulation 16apsk", "`--modulation`: 16apsk needs"),
        ("--code X*", "no code is named `X*`"),
    ] {
        let message = folder.refuse(&words(&format!("run a.toml {flags}")));
        assert!(message.contains(cause), "{message}");
    }
    folder.write("b.toml", "[decoder]\nearly_stop = 1\n[[code]]\nfamily = 'ccsds-c2'");
    let message = folder.refuse(&words("run b.toml"));
    assert!(message.starts_with("error: b.toml:2: `early_stop` needs true or false"), "{message}");
    assert!(!folder.path().join("results").exists());
}

#[test]
fn code_can_be_repeated() {
    let folder = Folder::with(TWO_CODES);
    assert_eq!(
        folder.fresh_csv("run a.toml --code Short --code T*"),
        folder.fresh_csv("run a.toml")
    );
}

#[test]
fn the_short_help_has_every_key_that_a_command_picks_singly() {
    let folder = Folder::new();
    assert!(folder.succeed(&["encode", "-h"]).contains("--interleaver <"));
    assert!(folder.succeed(&["deep", "-h"]).contains("--min-ber <"));
}
