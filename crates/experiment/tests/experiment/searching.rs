//! Search files whose demands are easy to meet.

use ldpc_splice_analyze::components;
use ldpc_splice_base::Silent;
use ldpc_splice_experiment::{Found, SearchOptions, search};

use crate::support::load;

const FAR_BELOW: &str = include_str!("../fixtures/floor-far-below-demand.toml");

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
