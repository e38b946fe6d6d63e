//! The columns of a table from which no point is read.

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Level, Observer};

use super::columns::is_column;
use super::curve::Setup;
use super::record::is_among;
use super::text_table::TextTable;
use super::{header, number};

/// A column with one of these words in its name tells how a point went, and not how it was set up.
const MEASUREMENTS: &str = "ebn0 esn0 ebno esno snr sigma variance frames blocks errors errs err \
    fe be fra false undetected lightest decodes avg average mean most time runtime elapsed \
    seconds duration et throughput throughp thr status stopped settled doubts axis style low high \
    trials runs iters date";
const RATES: &str = "fer ber bler wer cer";
/// The words that make such a name one of a rate's precision.
const PRECISION: &str = "low high lo hi lower upper min max ci ci95 95 std err error";
/// The columns that a [`Setup`] always holds, those that it holds with its sizes, and with its link.
const HELD: [&str; 5] = ["code", "decoder", "errors_on", "rate_basis", "k"];
const SIZES: [&str; 3] = ["n", "sent", "rate"];
const LINK: [&str; 6] =
    ["channel", "modulation", "demapper", "interleaver", "ring_ratio", "constellation"];

fn words(column: &str) -> impl Iterator<Item = &str> {
    column.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Whether a name is one of an error rate, as `FER (min-sum)` and `FER2` are, and `fer_low` is not.
fn is_rate(column: &str) -> bool {
    let unnumbered = column.trim_end_matches(|c: char| c.is_ascii_digit());
    if unnumbered != column && is_among(unnumbered, RATES) {
        return true;
    }
    let others = || words(column).filter(|word| !is_among(word, RATES));
    others().count() < words(column).count() && others().any(|word| !is_among(word, PRECISION))
}

/// Whether a column may hold a setting that sets curves apart, beyond those of this setup.
pub(super) fn may_be_a_setting(table: &TextTable, column: &str, setup: &Setup) -> bool {
    let is_known = table.is_ours() && is_column(column)
        || HELD.contains(&column)
        || SIZES.contains(&column) && setup.sizes.is_some()
        || LINK.contains(&column) && setup.link.is_some()
        || column == table.abscissa.column()
        || column == "num_bits";
    !is_known && !words(column).any(|word| is_among(word, RATES))
}

/// Whether a column's name says how a point went. Such a column parts only rows that conflict.
pub(super) fn is_a_measurement(column: &str) -> bool {
    words(column).any(|word| is_among(word, MEASUREMENTS))
}

/// Warns of each column that is not read, though it holds error rates of its own or differs from the
/// column that is read in its place.
pub(super) fn tell_unread(table: &TextTable, observer: &dyn Observer) {
    for (at, (column, heading)) in table.columns.iter().zip(&table.headings).enumerate() {
        let meant = header::meaning(column).filter(|&meant| meant != "code");
        let is_rate = is_rate(column);
        if meant == Some(column.as_str()) || meant.is_none() && !is_rate {
            continue;
        }
        let read = table.columns.iter().position(|name| Some(name.as_str()) == meant);
        let differs = table.records.iter().any(|record| {
            let value = |at| number::real(record.at(at)).ok().map(|number| number.value);
            value(at).is_some() && value(at) != read.and_then(value)
        });
        let cure = match read {
            Some(read) => format!("`{}` is read, which differs from it", table.headings[read]),
            None if is_rate => "a curve needs rows of its own, with a name under `code`".to_owned(),
            None => continue,
        };
        if differs {
            let (path, line) = (table.path.display(), table.header_line);
            let text = format!("{path}:{line}: the column `{heading}` is left out; {cure}");
            observer.note(Level::Warning, &printable(&text));
        }
    }
}
