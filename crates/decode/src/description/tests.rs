use ldpc_splice_base::keys;
use ldpc_splice_base::keys::{Data, Keyed, Kind, Range, Value};

use super::further_keys;
use crate::{Arithmetic, Rule, Settings};

keys! {
    struct Later in "decoder" {
        /// A released key.
        clip: Option<f64> = None;
        /// A new one.
        votes: Vec<u32> = Vec::new();
        /// Another.
        osd: u32 = 0, range(Range::Within(0.0, 6.0));
    }
}

#[test]
fn a_new_key_is_named_only_where_it_differs_from_its_default() {
    assert_eq!(further_keys(&Later { clip: Some(9.0), ..Later::default() }), "");
    assert_eq!(further_keys(&Later { clip: None, votes: vec![3, 2], osd: 2 }), " osd=2 votes=3,2");
}

/// This walks the table, and so covers each key that is added to it.
#[test]
fn every_key_changes_the_name_and_the_hash() {
    let fixed = Settings { rule: Rule::MinSum, arithmetic: Arithmetic::I8, ..Settings::default() };
    for (key, _) in Settings::defaults() {
        let with = |value: Value| {
            let (mut settings, mut table) = (fixed.clone(), Value::default());
            table.insert(key.name, value);
            settings.put(&table).ok().and(settings.validate().ok()).map(|()| settings)
        };
        let values = match key.kind {
            Kind::Bool => vec![Data::Bool(true), Data::Bool(false)],
            Kind::Word(words) => words.iter().map(|&word| Data::Text(word.into())).collect(),
            Kind::Integer | Kind::Float | Kind::Text => [0.5, 2.0, 5.0].map(Data::Float).into(),
        };
        let mut others = values.into_iter().filter_map(|data| with(data.into()));
        let other = others.find(|other| *other != fixed).expect(key.name);
        assert_ne!(other.to_string(), fixed.to_string(), "{}", key.name);
        assert_ne!(other.fingerprint(), fixed.fingerprint(), "{}", key.name);
    }
}
