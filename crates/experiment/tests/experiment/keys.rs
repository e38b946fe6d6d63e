//! Keys that a caller gives as values.

use ldpc_splice_base::Silent;
use ldpc_splice_base::keys::{Data, Spelling, Value};
use ldpc_splice_decode::Rule;
use ldpc_splice_experiment::{Entry, Source, keys};
use ldpc_splice_simulate::{Model, Scheme};

const WIFI: &str = "wifi:n=648,rate=1/2";

/// An experiment of Tanner's code under each of these names.
fn named(names: &[&str]) -> Source {
    let tanner =
        Source::new("tanner:rows=3,columns=5,lift=31").load(&Silent).unwrap().codes.remove(0);
    let code = |name: &&str| {
        let mut table = Value::default();
        table.insert("family", Data::Built(std::sync::Arc::new(tanner.clone())).into());
        table.set("name", name.to_string());
        table
    };
    let (mut source, mut values) = (Source::default(), Value::default());
    values.insert("code", Data::List(names.iter().map(code).collect()).into());
    source.values = Some(values);
    source
}

#[test]
fn a_code_is_built_from_values() {
    let mut table = Value::default();
    table.set("family", "nr".to_owned());
    table.set("k", 100u32);
    table.set("sent", 2e2);
    table.set("decoder.iterations", 7u32);
    let entry = Entry::build(table, &Silent).unwrap();
    assert_eq!((entry.code.k(), entry.code.sent(), entry.decoder.iterations), (100, 200, 7));
}

#[test]
fn a_pattern_selects_codes_in_their_order_and_a_name_only_itself() {
    let selected = |patterns: &[&str]| {
        let mut source = named(&["A1", "A*", "B1", "B2"]);
        source.codes = patterns.iter().map(ToString::to_string).collect();
        Vec::from_iter(source.load(&Silent).unwrap().codes.into_iter().map(|entry| entry.name))
    };
    assert_eq!(selected(&["B*", "*1"]), ["A1", "B1", "B2"]);
    assert_eq!(selected(&["A*"]), ["A*"]);
}

#[test]
fn every_key_is_reached_by_its_path_and_refused_in_the_callers_spelling() {
    for (key, _) in keys() {
        let flag = format!("--{}", key.keyword.replace('_', "-"));
        let keyword = format!("{}=", key.keyword);
        for (spelling, spelt) in
            [(Spelling::Key, key.name), (Spelling::Flag, &flag), (Spelling::Keyword, &keyword)]
        {
            let mut source = Source::new(WIFI);
            source.overrides.spelling = spelling;
            source.overrides.values.set(&key.path(), "?".to_owned());
            let message = source.load(&Silent).unwrap_err().to_string();
            assert!(message.starts_with(&format!("`{spelt}` ")), "{message}");
        }
    }
}

/// Outside its table, a key is found by its name or its keyword alone.
#[test]
fn no_two_keys_share_a_name_or_a_keyword() {
    let keys = keys();
    for (index, (a, _)) in keys.iter().enumerate() {
        assert!(
            keys[..index].iter().all(|(b, _)| a.name != b.name && a.keyword != b.keyword),
            "{a:?}"
        );
    }
}

#[test]
#[allow(deprecated)]
fn the_released_overrides_still_apply() {
    let mut source = Source::new(format!("{WIFI},decoder={{rule='min-sum',scale=0.5}}"));
    (source.decoder.iterations, source.decoder.scale) = (Some(9), Some(Vec::new()));
    source.decoder.offset = Some(vec![0.25, 0.5]);
    (source.link.model, source.link.modulation) = (Some(Model::Rayleigh), Some(Scheme::Apsk16));
    source.link.ring_ratio = Some(3.0);
    let Entry { decoder, link, .. } = source.load(&Silent).unwrap().codes.remove(0);
    assert_eq!(decoder.to_string(), "flooding min-sum f32 iterations=9 offset=0.25,0.5");
    assert_eq!((link.model, link.modulation.ring_ratio()), (Model::Rayleigh, Some(3.0)));
    source.decoder.rule = Some(Rule::SumProduct);
    assert!(source.load(&Silent).unwrap_err().is_bad_input());
}
