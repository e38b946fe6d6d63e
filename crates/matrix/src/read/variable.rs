//! Which of a file's named arrays is H.

use super::cells::quote;
use super::{Remarks, Result, ask};

/// The most arrays that a binary file may hold.
pub(super) const MAX_VARIABLES: usize = 4096;

pub(super) struct Variable {
    /// Empty if the file gives none.
    pub(super) name: String,
    pub(super) line: Option<usize>,
    /// Whether it is a matrix or could hold one, unlike a number, a vector or a text.
    pub(super) is_table: bool,
}

impl Variable {
    pub(super) fn new(name: &str, line: Option<usize>, is_table: bool) -> Self {
        Self { name: name.to_owned(), line, is_table }
    }
}

/// Whether an array of this shape is more than a vector.
pub(super) fn is_table(shape: &[usize]) -> bool {
    shape.iter().filter(|&&length| length > 1).count() > 1
}

/// Refuses `--variable` for a file without names.
pub(super) fn refuse_name(wanted: Option<&str>) -> Result<()> {
    if wanted.is_some() {
        refuse!(None, "the file has no named arrays; leave out {}", ask("variable", ""));
    }
    Ok(())
}

/// The position of the variable that is wanted, or else of the only table. It never guesses.
pub(super) fn choose(
    variables: &[Variable],
    wanted: Option<&str>,
    remarks: &mut Remarks,
) -> Result<usize> {
    let has_table = variables.iter().any(|variable| variable.is_table);
    let fits = |&at: &usize| match wanted {
        Some(name) => variables[at].name == name,
        None => variables[at].is_table || !has_table,
    };
    let fitting: Vec<usize> = (0..variables.len()).filter(fits).collect();
    let chosen = match (&fitting[..], wanted) {
        (&[only], _) => only,
        ([], None) => refuse!(None, "the file holds no array"),
        ([], Some(name)) => {
            refuse!(None, "the file has no array {}, only {}", quote(name), names(variables))
        }
        (&[first, second, ..], _) => {
            let count = if fitting.len() == 2 { "two" } else { "several" };
            let all = names(fitting.iter().map(|&at| &variables[at]));
            let mut cause = format!("the file holds {count} tables ({all}); keep one matrix");
            if variables[first].name != variables[second].name {
                cause += &format!(", or pick one with {}", ask("variable", "NAME"));
            }
            refuse!(variables[second].line, "{cause}")
        }
    };
    let name = &variables[chosen].name;
    let others = || variables.iter().filter(|other| other.name != *name);
    if others().next().is_some() {
        let chosen = names([&variables[chosen]]);
        remarks.notes.push(format!("read {chosen}, and not {}", names(others())));
    }
    if let Some(other) = others().find(|other| speaks_of_puncturing(&other.name)) {
        remarks.warnings.push(format!(
            "{} is not applied, and all bits are sent unless the keys `puncture` and `shorten` \
             say otherwise",
            quote(&other.name)
        ));
    }
    if wanted.is_none() && (name == "G" || name.to_lowercase().contains("generator")) {
        remarks.warnings.push(format!(
            "{} was read as H, but has the name of a generator matrix; if it is H, give {}",
            quote(name),
            ask("variable", name)
        ));
    }
    Ok(chosen)
}

pub(super) fn speaks_of_puncturing(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("punctur") || text.contains("shorten") || text.starts_with("punc")
}

fn names<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> String {
    let name = |variable: &Variable| match variable.line {
        Some(line) if variable.name.is_empty() => format!("the one on line {line}"),
        _ => quote(&variable.name),
    };
    let mut names: Vec<String> = variables.into_iter().take(13).map(name).collect();
    names.iter_mut().skip(12).for_each(|name| *name = "...".to_owned());
    names.join(", ")
}
