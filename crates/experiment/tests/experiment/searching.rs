//! Search files: demands that are easy to meet, and those that are refused.

use ldpc_splice_analyze::components;
use ldpc_splice_base::{Error, Silent};
use ldpc_splice_experiment::{Found, SearchOptions, search};

use crate::support::load;

const FAR_BELOW: &str = include_str!("../fixtures/floor-far-below-demand.toml");

const SMALL: &str = r#"length = 384
min_k = 192
min_girth = 6
vary = ["labels", "shifts"]

[channel]
ebn0_db = 2.5

[budget]
candidates = 6
entrants = 4
frames = 4000

[stop]
frame_errors = 20

[start]
family = "splice"
base = { family = "gcd", rows = 4, columns = 8, lift = 24 }
order = 2
partition = "triangle"
"#;

fn find(text: &str) -> Found {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.toml"), text).unwrap();
    search(&folder.path().join("s.toml"), &SearchOptions::default(), &Silent).unwrap()
}

#[test]
fn a_floor_below_the_range_of_deep_meets_its_demand() {
    let found = find(FAR_BELOW);
    assert_eq!(found.shortfall, None);
    for text in [found.summary, found.experiment] {
        assert!(text.contains("FER below 1e-30 at 20 dB"), "{text}");
    }
}

#[test]
fn an_estimate_that_is_not_settled_meets_only_a_demand_far_above_it() {
    for (fer, is_met) in [("1e-6", true), ("1e-25", false)] {
        let found = find(&FAR_BELOW.replace("= 20", "= 10").replace("1e-6", fer));
        assert!(found.summary.contains("not settled"), "{}", found.summary);
        assert_eq!(found.shortfall.is_none(), is_met, "{}", found.summary);
    }
}

#[test]
fn a_search_without_a_start_gives_a_connected_code_though_its_labels_are_not_to_vary() {
    let (by_length, by_rate) = ("length = 256\nmin_k = 128", "k = 128\nsent = 256");
    let annealed = format!("{by_rate}\nbudget.steps = 300");
    for (size, vary, order) in [
        (by_length, "'shifts'", 1),
        (by_length, "'shifts', 'zeros'", 1),
        (by_length, "'shifts', 'latin'", 4),
        (by_rate, "'shifts'", 1),
        (&annealed, "'shifts', 'edges'", 1),
        (&format!("{annealed}\norder = 2"), "'shifts', 'edges'", 2),
    ] {
        let found = find(&format!(
            "{size}\nvary = [{vary}]\nchannel.ebn0_db = 3\nstop.max_frames = 100\n\
             budget.candidates = 6\nbudget.entrants = 1"
        ));
        assert!(found.experiment.contains(&format!("order = {order}\n")), "{size} {vary}");
        let folder = tempfile::tempdir().unwrap();
        let code = &load(folder.path(), &found.experiment, &Silent).unwrap().codes[0].code;
        assert!(code.sent() == 256 && code.k() >= 128 && code.matrix().girth() >= Some(6));
        assert_eq!(components(code.matrix()), 1, "{size} {vary}");
    }
}

#[test]
fn a_mistake_or_an_impossible_demand_is_told_at_its_line_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (file, best) = (folder.path().join("s.toml"), folder.path().join("s-best.toml"));
    let mut options = SearchOptions::default();
    options.out = Some(folder.path().to_owned());
    std::fs::write(&best, "kept").unwrap();
    for (old, new, place, words) in [
        ("min_girth", "min_grith", Some(3), "did you mean `min_girth`?"),
        ("min_girth = 6", "frames = 6", Some(3), "it belongs under [budget]"),
        ("[start]", "[[code]]", Some(17), "which `run` takes"),
        ("min_k = 192", "", None, "`min_k` is missing"),
        ("384", "400", Some(1), "the start at line 17 has 384 columns"),
        ("192", "384", Some(2), "below the length"),
        ("192", "-1", Some(2), "a whole number"),
        ("192", "250", Some(2), "the best has k = "),
        ("min_girth = 6", "min_girth = 12", Some(3), "Moore bound"),
        ("min_girth = 6", "min_distance = 150", Some(3), "the best has one of weight"),
        ("min_girth = 6", "max_weight_2 = 1", Some(3), "no effect unless \"zeros\" vary"),
        ("\"shifts\"", "\"shift\"", Some(4), "did you mean `shifts`?"),
        ("\"labels\", \"shifts\"", "", Some(4), "nothing can vary"),
        ("2.5", "[2, 3]", Some(7), "one Eb/N0"),
        ("2.5", "-1", Some(7), "Shannon limit"),
        ("entrants = 4", "entrants = 0", Some(11), "from 1 to 1024"),
        ("4000", "40", Some(12), "from 400"),
        ("min_girth = 6", "k = 192", Some(1), "either `k` and `sent`, or"),
        ("\"shifts\"", "\"edges\"", Some(4), "need `k` and `sent`"),
        ("min_girth = 6", "order = 2", Some(3), "no effect unless \"edges\" vary"),
        ("4000", "4000\nmoves = 9", Some(13), "no effect unless there is a [floor]"),
        ("[stop]", "[floor]\nebn0_db = 2\nfer = 1e-6\n[stop]", Some(14), "above the 2.5 dB"),
        ("[stop]", "[floor]\nebn0_db = 4\nfer = 0\n[stop]", Some(16), "to below 1"),
        ("order = 2", "order = 2\npuncture = [0]", Some(1), "sends 383 bits"),
        ("\"triangle\"", "{ mask = [\"10\"] }", Some(21), "but the base"),
    ] {
        std::fs::write(&file, SMALL.replacen(old, new, 1)).unwrap();
        let Err(Error::Input { path, line, cause, .. }) = search(&file, &options, &Silent) else {
            panic!("{new} is not refused as bad input");
        };
        assert_eq!((path.as_ref(), line), (Some(&file), place), "{new}: {cause}");
        assert!(cause.contains(words), "{new}: {cause}");
    }
    assert_eq!(std::fs::read_to_string(best).unwrap(), "kept");
}
