//! The winner as a plain experiment, whose run repeats the measurement on the fresh seed.

use ldpc_splice_base::keys::{Data, Keyed};
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::Code;
use ldpc_splice_search::{Design, Outcome};
use ldpc_splice_simulate::Stop;

use super::file::SearchFile;
use super::report::{measurement, winners_floor};
use crate::Result;
use crate::document::{Field, Table};
use crate::experiment::channel;

pub(super) const INTERRUPTED: &str =
    "# The search was interrupted. This was its best so far, and is not measured.\n";

pub(super) fn experiment(file: &SearchFile, outcome: &Outcome) -> Result<String> {
    let (root, search) = (file.root, &file.search);
    let mut text = format!("# Found by a search: {}\n", outcome.winner);
    text += &match outcome.measured {
        Some(counts) => format!("# {}\n", measurement(search.ebn0, counts)),
        None => INTERRUPTED.into(),
    };
    if let Some(floor) = winners_floor(search, outcome) {
        text += &format!("# {floor}\n");
    }
    if let Some(title) = root.value("title") {
        text += &format!("title = {}\n", literal(title)?);
    }
    text += &format!("seed = {}\n", search.fresh_seed());
    text += &format!("\n[channel]\nebn0_db = [{}]\n", search.ebn0);
    text += &lines(root.get("channel")?, &channel::keys(), "ebn0_db")?;
    if let Some(decoder) = root.get("decoder")? {
        text += &format!("\n[decoder]\n{}", lines(Some(decoder), &Settings::names(), "")?);
    }
    // An experiment has another default for this key.
    text += &format!("\n[stop]\nmax_frames = {}\n", search.stop.max_frames);
    text += &lines(root.get("stop")?, &Stop::names(), "max_frames")?;
    Ok(text
        + &code(&outcome.winner)
        + &rate_matching(&outcome.winner.code().map_err(|error| file.locate(error))?))
}

/// Those of these keys that a table has, but for one.
fn lines(table: Option<Table>, keys: &[&str], but: &str) -> Result<String> {
    let others = keys.iter().filter(|&&key| key != but);
    let given = others.filter_map(|key| Some((key, table?.value(key)?)));
    given.map(|(key, value)| Ok(format!("{key} = {}\n", literal(value)?))).collect()
}

/// A text, a truth value, a number or a list of them, as TOML.
fn literal(value: Field) -> Result<String> {
    Ok(match (&value.data, value.integer()) {
        (Data::Text(text), _) => toml::Value::from(text.as_str()).to_string(),
        (Data::Bool(truth), _) => truth.to_string(),
        (Data::List(_), _) => {
            let items = value.read::<Vec<Field>>()?.into_iter().map(literal);
            format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(", "))
        }
        (_, Some(whole)) => whole.to_string(),
        _ => format!("{:?}", value.read::<f64>()?),
    })
}

fn code(design: &Design) -> String {
    let block = |shifts: &Vec<usize>| match shifts[..] {
        [] => "-1".to_owned(),
        [shift] => shift.to_string(),
        _ => format!("{shifts:?}"),
    };
    format!(
        "\n[[code]]\nname = \"Searched\"\nfamily = \"splice\"\norder = {}\nlatin = {}\n\
         partition.labels = {}\nbase.family = \"exponents\"\nbase.lift = {}\nbase.shifts = {}\n",
        design.square().len(),
        grid(design.square(), usize::to_string),
        grid(design.labels(), usize::to_string),
        design.lift(),
        grid(design.shifts(), block),
    )
}

/// The keys that say which bits are sent.
fn rate_matching(code: &Code) -> String {
    let again = |&column: &usize| (1..code.copies()[column]).map(move |time| (time, column));
    let mut repeated: Vec<_> = code.repeated().iter().flat_map(again).collect();
    repeated.sort_unstable();
    let repeated: Vec<usize> = repeated.into_iter().map(|(_, column)| column).collect();
    let line = |(key, columns): (&str, &[usize])| {
        let run = |run: &[usize]| format!("{{ from = {}, count = {} }}", run[0], run.len());
        let runs: Vec<String> = columns.chunk_by(|a, b| a + 1 == *b).map(run).collect();
        format!("{key} = [{}]\n", runs.join(", "))
    };
    let lists =
        [("puncture", code.punctured()), ("shorten", code.shortened()), ("repeat", &repeated)];
    lists.into_iter().filter(|(_, columns)| !columns.is_empty()).map(line).collect()
}

/// A list of rows, one to a line, with its columns aligned.
fn grid<T>(rows: &[Vec<T>], cell: impl Fn(&T) -> String) -> String {
    let width = rows.iter().flatten().map(|item| cell(item).len()).max().unwrap_or(0);
    let line = |row: &Vec<T>| {
        let cells: Vec<String> = row.iter().map(|item| format!("{:>width$}", cell(item))).collect();
        format!("    [{}],\n", cells.join(", "))
    };
    format!("[\n{}]", rows.iter().map(line).collect::<String>())
}
