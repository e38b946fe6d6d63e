//! A flag for each key of `[decoder]`, `[channel]` and `[stop]`.
//!
//! A command lists its flags with `#[command(args = ...)]`, and [`KeyArgs`] collects those given.

use clap::builder::{PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command};
use ldpc_splice_base::keys::{Data, Key, Kind, Spelling, Value};
use ldpc_splice_experiment::{Overrides, keys};

/// The flags of these tables, such as `decoder`, and of these single keys, which `-h` always shows.
pub(crate) fn flags(wanted: &[&str]) -> Vec<Arg> {
    let keys = keys().into_iter().filter(|(key, _)| key.is_among(wanted));
    let is_rare = |key: &Key| !key.is_usual && !wanted.contains(&key.name);
    keys.map(|(key, default)| flag(key, default).hide_short_help(is_rare(key))).collect()
}

fn flag(key: &'static Key, default: Option<Value>) -> Arg {
    let default = default.map_or(String::new(), |value| format!(" [default: {value}]"));
    let heading =
        format!("Keys of [{}] (each overrides the experiment's, for every code)", key.table);
    // clap takes only text that lasts as long as the program.
    let arg = Arg::new(key.name)
        .long(&*key.keyword.replace('_', "-").leak())
        .help(key.help.trim_end_matches('.').to_owned() + &default)
        .help_heading(&*heading.leak())
        .allow_negative_numbers(true);
    let given = move |text: String| Given(key, value(key.kind, &text));
    let one_of = |words: &'static [&str]| PossibleValuesParser::new(words).map(given);
    let any = StringValueParser::new().map(given);
    match key.kind {
        Kind::Bool => arg.value_name("BOOL").value_parser(one_of(&["true", "false"])),
        Kind::Word(words) => arg.value_name("WORD").value_parser(one_of(words)),
        Kind::Integer => arg.value_name("N").value_parser(any),
        Kind::Float => arg.value_name("NUMBER").value_parser(any),
        Kind::Text => arg.value_name("TEXT").value_parser(any),
    }
}

/// What is no number stays a text, for the key to refuse as it would in a file.
fn value(kind: Kind, text: &str) -> Value {
    let digits = text.trim().replace('_', "");
    Value::from(match kind {
        Kind::Bool => Data::Bool(text == "true"),
        Kind::Word(_) | Kind::Text => Data::Text(text.to_owned()),
        Kind::Integer | Kind::Float if text.contains(',') => {
            Data::List(text.split(',').map(|item| value(kind, item)).collect())
        }
        Kind::Integer | Kind::Float => (digits.parse().map(Data::Integer))
            .or_else(|_| digits.parse().map(Data::Float))
            .unwrap_or_else(|_| Data::Text(text.to_owned())),
    })
}

#[derive(Clone)]
struct Given(&'static Key, Value);

/// The keys that a command's flags give.
pub(crate) struct KeyArgs(pub(crate) Overrides);

impl clap::FromArgMatches for KeyArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut overrides = Overrides::default();
        overrides.spelling = Spelling::Flag;
        for Given(key, value) in
            matches.ids().filter_map(|id| matches.try_get_one(id.as_str()).ok()?)
        {
            overrides.values.insert(&key.path(), value.clone());
        }
        Ok(Self(overrides))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl clap::Args for KeyArgs {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
