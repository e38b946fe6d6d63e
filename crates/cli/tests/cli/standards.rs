//! The standards' codes and the general tables, as named sources and as families of an experiment.

use serde_json::{Value, json};

use crate::support::*;

const AR4JA: &str = "protograph:edges=[[0,0,1,0,2],[1,1,0,1,3],[1,2,0,2,1]],punctured_columns=[4]";

fn inspect(folder: &Folder, line: &str) -> Value {
    let text = folder.succeed(&words(&format!("inspect {line} --json")));
    serde_json::from_str::<Value>(&text).unwrap()[0].take()
}

fn sizes(code: &Value) -> [u64; 3] {
    ["n", "k", "sent"].map(|key| code[key].as_u64().unwrap())
}

#[test]
fn each_example_that_codes_lists_is_a_source_of_the_standards_size() {
    let folder = Folder::new();
    let list = folder.succeed(&["codes"]);
    let examples = list.lines().filter_map(|line| line.trim().strip_prefix("example: "));
    let found: Vec<_> = examples.map(|source| inspect(&folder, source)).collect();
    let expected = [
        ("nr-1024-2048", [52 * 104, 1024, 2048]),
        ("wifi-1944-1_2", [1944, 972, 1944]),
        ("wimax-2304-3_4A", [2304, 1728, 2304]),
        ("dvb-s2-16200-2_3", [16200, 10800, 16200]),
        ("ar4ja-1024-1_2", [2560, 1024, 2048]),
        ("ccsds-c2-7136", [8176, 7136, 8160]),
        ("ccsds-tc-128", [128, 64, 128]),
        ("10gbase-t", [2048, 1723, 2048]),
    ];
    let found = found.iter().map(|code| (code["name"].as_str().unwrap(), sizes(code)));
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
fn inspect_tells_what_5g_chose_and_which_columns_are_special() {
    let folder = Folder::new();
    let code = inspect(&folder, "nr:k=500,sent=1000");
    assert_eq!(
        code["chosen"],
        json!({"base_graph": 2, "lift": 64, "fillers": 140, "rv": 0, "k0": 0})
    );
    assert_eq!(code["shortened"], json!([{"from": 500, "count": 140}]));
    // 372 message bits are sent, and then 628 parity bits from column 640.
    assert_eq!(
        code["punctured"],
        json!([{"from": 0, "count": 128}, {"from": 1268, "count": 2060}])
    );

    // The buffer has 50 x 7 - 30 bits, so 80 are sent again: 26 of the message and 54 others.
    let text = folder.succeed(&words("inspect nr:k=40,sent=400"));
    for line in [
        "base_graph = 2, lift = 7, fillers = 30",
        "400 (14 punctured, 30 shortened, 80 sent twice)",
        "repeated columns   14 to 39, 70 to 123",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_named_source_gives_the_counts_of_the_same_keys_in_a_file() {
    let folder =
        Folder::with("[[code]]\nname = 'wifi-648-5_6'\nfamily = 'wifi'\nn = 648\nrate = '5/6'");
    let flags = "--ebn0 3 --frame-errors 10";
    folder.succeed(&words(&format!("run wifi:n=648,rate=5/6 {flags}")));
    let named = folder.read("results/wifi-648-5_6.csv");
    assert_eq!(named, folder.fresh_csv(&format!("run a.toml {flags}")));

    let both = "run nr:k=40,sent=80,rv=1 nr:k=40,sent=80,base_graph=1 ccsds-tc:n=128,name=TC";
    folder.succeed(&words(&format!("{both} {flags}")));
    let names = rows(&folder.read("results/nr-40-80-1.csv")).into_iter().map(|r| r["code"].clone());
    assert_eq!(Vec::from_iter(names), ["nr-40-80-rv1", "nr-40-80-1", "TC"]);
}

#[cfg(unix)]
#[test]
fn a_file_wins_over_a_named_code() {
    let folder = Folder::new();
    folder.write("ccsds-c2:", "1 1 0\n0 1 1\n");
    assert_eq!(sizes(&inspect(&folder, "ccsds-c2:")), [3, 1, 3]);
}

#[test]
fn a_named_code_takes_no_flags_of_a_file_and_tells_its_true_rate() {
    let folder = Folder::new();
    assert!(folder.refuse(&words("inspect 10gbase-t: --lift 8")).contains("this is a named code"));
    let note = folder.notes(&words("export dvb-s2:n=16200,rate=1/2 -o h.alist"));
    assert!(note.contains("it has k = 7200, and rate 0.4444"), "{note}");
}

#[test]
fn each_family_can_be_the_base_of_a_splice() {
    for (base, n) in [
        ("'nr', k = 40, sent = 80", 52 * 7),
        ("'wifi', n = 648, rate = '1/2'", 648),
        ("'wimax', n = 576, rate = '1/2'", 576),
        ("'dvb-s2', n = 16200, rate = '8/9'", 16200),
        ("'ar4ja', k = 1024, rate = '4/5'", 1408),
        ("'ccsds-c2'", 8176),
        ("'ccsds-tc', n = 128", 128),
        ("'10gbase-t'", 2048),
        ("'protograph', edges = [[3, 3]], lift = 20", 40),
        ("'accumulator', addresses = [[0, 5, 7]], checks = 12, group = 4", 16),
    ] {
        let keys = "family = 'splice'\norder = 2\npartition = 'hamming'";
        let folder = Folder::with(&format!("[[code]]\n{keys}\nbase = {{ family = {base} }}"));
        let notes = folder.notes(&words("export a.toml -o h.alist"));
        assert!(folder.read("h.alist").starts_with(&format!("{} ", 2 * n)), "{base}");
        let is_punctured = base.starts_with("'nr") || base.starts_with("'ar4ja");
        assert_eq!(notes.contains("does not keep the puncturing"), is_punctured, "{notes}");
    }
}

/// Divsalar, Dolinar, Jones and Andrews (2009), "Capacity-approaching protograph codes".
#[test]
fn the_ar4ja_protograph_has_the_published_threshold() {
    let code = inspect(&Folder::new(), &format!("{AR4JA},lift=64 --threshold"));
    assert_eq!(
        (sizes(&code), &code["threshold_ensemble"]),
        ([320, 128, 256], &json!("protograph"))
    );
    assert!((code["threshold_ebn0_db"].as_f64().unwrap() - 0.628).abs() < 0.03, "{code}");
}

#[test]
fn sending_every_bit_twice_changes_nothing_at_one_ebn0_and_the_csv_is_read_back() {
    let (folder, plain) = (Folder::new(), "tanner:rows=3,columns=5,lift=31");
    let twice = format!("{plain},repeat={{from=0,count=155}}");
    let [once, again] = [plain, &twice]
        .map(|source| inspect(&folder, &format!("{source} --threshold --distance --budget 0.01")));
    let db = |code: &Value| code["threshold_ebn0_db"].as_f64().unwrap();
    assert!((db(&once) - db(&again)).abs() < 0.01, "{once} {again}");
    assert_eq!((sizes(&again), &again["fewest_ones_sent"]), ([155, 64, 310], &json!(40)));

    let run = format!("run {plain} {twice} --name a --ebn0 2 --frame-errors 400");
    folder.succeed(&words(&run));
    let [once, again] = &rows(&folder.read("results/a.csv"))[..] else { panic!() };
    let deviation = (2.0 / 400f64).sqrt();
    assert!((number(once, "fer") / number(again, "fer")).ln().abs() < 4.0 * deviation);
    folder.succeed(&words(&format!("{run} --add")));
    folder.succeed(&words("plot results/a.csv -o a.svg"));
    assert!(folder.read("a.svg").contains("(310, 64)"));
}

#[test]
fn an_accumulator_reads_its_addresses_from_a_file() {
    let (folder, source) = (Folder::new(), "accumulator:path=t.txt,checks=1080");
    let table = "65 363 514 969 971\n87 1046 1052\n305 406 677\n188 729 941\n";
    let in_c = format!(
        "// rate 4/7\n{{ {} }}",
        table.trim().replace(' ', ", ").replace('\n', ", -1 },\n{ ")
    );
    for text in [table.to_owned(), table.replace(' ', ",").replace('\n', ",,\r\n"), in_c] {
        folder.write("t.txt", text);
        let code = inspect(&folder, source);
        assert_eq!((sizes(&code), &code["edges"]), ([2520, 1440, 2520], &json!(7199)));
    }
    for (text, cause) in [
        ("# a table\n1 2 3\n\n4 5 1080\n", "t.txt:4: there is no address 1080"),
        ("1 2 3\n#REF! 4 5\n", "t.txt:2: expected an address, but found `#REF!`"),
        ("1 2 3\n4 1,017\n", "t.txt:2: expected an address, but found `1,017`"),
    ] {
        folder.write("t.txt", text);
        assert!(folder.refuse(&["inspect", source]).contains(cause), "{cause}");
    }
    folder.write("t.alist", table);
    let export = "export accumulator:path=t.alist,checks=1080 -o t.alist";
    assert!(folder.refuse(&words(export)).contains("is an input"));
}

#[test]
fn the_forms_of_c2_share_one_h_and_no_counts() {
    let folder = Folder::new();
    for (keys, size) in [("", [8176, 7156, 8176]), ("k=7154", [8176, 7154, 8176])] {
        let code = inspect(&folder, &format!("ccsds-c2:{keys}"));
        assert_eq!((sizes(&code), code["rank"].as_u64()), (size, Some(1020)));
    }
    // The last two differ only in the two zeros of fill, which set the rate.
    for keys in ["", "k=7154", "k=7154,shorten={from=0,count=18}", "k=7136"] {
        let line = format!("run ccsds-c2:{keys} --ebn0 5 --max-frames 3 --out . --name a");
        folder.succeed(&words(&line));
        assert_eq!(number(&rows(&folder.read("a.csv"))[0], "frame_errors"), 0.0);
    }
    let counts = folder.read("a.counts");
    let tasks = std::collections::BTreeSet::from_iter(counts.lines().skip(2).map(|l| &l[..32]));
    assert!(tasks.len() == 4 && tasks.contains("e97be844b1b00eed14001603d063173b"), "{counts}");
}
