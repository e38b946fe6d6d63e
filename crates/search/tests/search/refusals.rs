//! Demands that cannot be met, and settings out of range.

use ldpc_splice_construct::{LatinSquare, Partition, exponents, gcd, tanner};
use ldpc_splice_search::{Design, Error, Search, Stores};
use ldpc_splice_simulate::EbN0;

use crate::support::{ALL, cancel_if, run, small};

#[track_caller]
fn assert_blames<T>(result: Result<T, Error>, blamed: &str, words: &str) {
    let Err(Error::Demand { key, cause, .. }) = result else { panic!("{blamed} is not refused") };
    assert!(key == blamed && cause.contains(words), "{key}: {cause}");
}

#[test]
fn what_a_bound_rules_out_is_refused_before_any_work() {
    type Change = fn(&mut Search);
    let cases: [(&str, Change, &str, &str); 11] = [
        (ALL, |s| s.min_k = 384, "min_k", "below the length, 384"),
        (ALL, |s| s.min_k = 0, "min_k", "at least 1"),
        (ALL, |s| s.ebn0 = EbN0::from_db(0.1).unwrap(), "ebn0_db", "Shannon limit is 0.19 dB"),
        (ALL, |s| s.min_distance = 194, "min_distance", "above 193 (Singleton"),
        // 1 + 7 + 21 + 147 columns fit in 384, and 441 more do not.
        ("shifts", |s| s.min_girth = 10, "min_girth", "above 8 (Moore"),
        ("", |_| (), "vary", "nothing can vary"),
        (ALL, |s| s.min_girth = usize::MAX, "min_girth", "from 4 to 24"),
        (ALL, |s| s.max_column_weight = 2, "max_column_weight", "from 3"),
        (ALL, |s| s.candidates = 0, "candidates", "from 1"),
        (ALL, |s| s.entrants = usize::MAX, "entrants", "to 1024"),
        (ALL, |s| s.frames = 399, "frames", "from 400"),
    ];
    for (vary, change, key, words) in cases {
        let mut search = small(vary);
        change(&mut search);
        assert_blames(search.check(), key, words);
        assert_blames(
            search.find(&mut Stores::in_memory(), &cancel_if(|_| panic!("work began"))),
            key,
            words,
        );
    }
}

#[test]
fn a_girth_that_a_known_code_has_is_allowed_and_one_above_12_is_not() {
    let partition = Partition::from_labels(&vec![vec![0; 5]; 3]).unwrap();
    let of_tanner = |lift| {
        let (base, square) = (tanner(3, 5, lift).unwrap(), LatinSquare::cyclic(1).unwrap());
        let mut search = small("shifts");
        (search.start, search.min_k) = (Design::new(&base, &partition, &square).unwrap(), 1);
        search
    };
    for (lift, girth) in [(31, 8), (61, 10), (181, 12)] {
        let mut search = of_tanner(lift);
        search.min_girth = girth;
        assert_eq!(search.check(), Ok(()));
    }
    let mut search = of_tanner(1021);
    search.min_girth = 14;
    assert_blames(search.check(), "min_girth", "cycle of length 12");
}

#[test]
fn a_demand_that_no_candidate_meets_is_told_with_the_best_reached() {
    let mut search = small("shifts labels");
    (search.min_girth, search.candidates) = (8, 2);
    assert_blames(run(&search), "min_girth", "none of the 2 candidates has a girth of 8: the best");
    (search.min_girth, search.min_distance) = (6, 100);
    assert_blames(run(&search), "min_distance", "the best has one of weight");
    (search.min_distance, search.min_k) = (0, 260);
    assert_blames(run(&search), "min_k", "the best has k = ");
}

#[test]
fn a_shape_or_a_start_beyond_the_limits_is_refused() {
    assert_blames(Design::of_size(2053, 1000), "length", "more small factors");
    assert_blames(Design::of_size(usize::MAX, 1), "length", "from 1 to 131072");
    assert_blames(Design::of_size(0, 0), "length", "from 1");
    let square = LatinSquare::cyclic(2).unwrap();
    let long = Design::new(&gcd(4, 8, 10_000).unwrap(), &Partition::triangle(4, 8), &square);
    assert_blames(long, "start", "160000 columns");

    let tall = exponents(&vec![vec![vec![0]; 26]; 13], 8).unwrap();
    let mut search = small(ALL);
    search.start = Design::new(&tall, &Partition::triangle(13, 26), &square).unwrap();
    assert_blames(search.check(), "vary", "up to 12 rows");
}
