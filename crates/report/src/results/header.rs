//! The names of a table's columns, as this program and as other people write them.

use super::Abscissa;

/// Other names of a column, by their letters and digits alone. A plain `SNR` is none of them, since
/// it means Eb/N0 in one paper and Es/N0 in the next.
const ALIASES: [(&str, &str); 9] = [
    ("ebn0_db", "ebn0 ebno"),
    ("esn0_db", "esn0 esno"),
    ("p", "ep crossoverprobability erasureprobability"),
    ("fer", "fer bler wer cer frameerrorrate blockerrorrate worderrorrate codeworderrorrate"),
    ("ber", "ber biterrorrate"),
    ("code", "code curve name label"),
    ("frames", "frames fra blocks"),
    (
        "frame_errors",
        "frameerrors frameerrs frameerr frameer fe blockerrors blockerrs blockerr worderrors",
    ),
    ("bit_errors", "biterrors biterrs biterr be"),
];
/// What people write in and round Eb/N0 and Es/N0, as in `SNR (Eb over N0) in dB`.
const ROUND_A_RATIO: [&str; 9] = ["indb", "db", "over", "per", "to", "snr", "mathrm", "text", "rm"];
/// What they write before a count, as in `num blocks`.
const BEFORE_A_COUNT: [&str; 7] = ["", "numberof", "noof", "num", "nb", "n", "total"];
const COUNTS: [&str; 3] = ["frames", "frame_errors", "bit_errors"];

/// The column that a name stands for, if it is one of those with other names.
pub(super) fn meaning(name: &str) -> Option<&'static str> {
    let key: String = name.replace('₀', "0").chars().filter(|c| c.is_alphanumeric()).collect();
    let ratio = ROUND_A_RATIO.iter().fold(key.clone(), |key, word| key.replace(word, ""));
    let fits = |&(proper, aliases): &(&str, &str)| {
        aliases.split(' ').any(|alias| match key.strip_suffix(alias) {
            _ if proper.ends_with("_db") => ratio == alias,
            Some(before) if COUNTS.contains(&proper) => BEFORE_A_COUNT.contains(&before),
            before => before == Some(""),
        })
    };
    ALIASES.into_iter().find(fits).map(|(proper, _)| proper)
}

/// The columns that these cells name. An alias counts only where the proper name is absent, and that
/// of a count only if the table can be read with it.
pub(super) fn columns<'a>(cells: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let name = |cell: &str| {
        let bare = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '"'));
        bare.to_lowercase().replace([' ', '-'], "_")
    };
    let names: Vec<String> = cells.into_iter().map(name).collect();
    let meanings: Vec<_> =
        names.iter().map(|name| meaning(name).filter(|proper| !has(&names, proper))).collect();
    let without = |counts: &[&str]| -> Vec<String> {
        let column = |(name, meaning): (&String, &Option<&str>)| {
            meaning.filter(|proper| !counts.contains(proper)).unwrap_or(name).to_owned()
        };
        names.iter().zip(&meanings).map(column).collect()
    };
    let choices = [&[], &COUNTS[2..], &COUNTS[1..]].into_iter().map(without);
    let mut readable = choices.filter(|columns| missing(columns).is_empty());
    readable.next().unwrap_or_else(|| without(&[]))
}

pub(super) fn has(columns: &[String], name: &str) -> bool {
    columns.iter().any(|column| column == name)
}

pub(super) fn abscissa(columns: &[String]) -> Option<Abscissa> {
    Abscissa::all().find(|abscissa| has(columns, abscissa.column()))
}

/// How many of the columns tell of error rates. Among a file's first lines, the header has most.
pub(super) fn known(columns: &[String]) -> usize {
    let names = ALIASES.iter().map(|&(proper, _)| proper).chain(["n", "k"]);
    names.filter(|name| has(columns, name)).count()
}

/// The columns that a table with these would need as well.
pub(super) fn missing(columns: &[String]) -> Vec<&'static str> {
    let has = |name: &str| has(columns, name);
    let has_ber = has("ber") || has("bit_errors") && has("frame_errors");
    let needs = [
        ("n", has("k") && !has("n")),
        ("k", has("n") && !has("k") && has("bit_errors")),
        (Abscissa::default().column(), abscissa(columns).is_none()),
        ("frames", has("frame_errors") && !has("frames")),
        ("frame_errors", has("bit_errors") && !has("fer") && !has_ber),
        ("fer or ber", !["fer", "ber", "frame_errors", "bit_errors"].into_iter().any(has)),
    ];
    needs.into_iter().filter_map(|(name, is_missing)| is_missing.then_some(name)).collect()
}
