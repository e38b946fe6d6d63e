//! The text that AFF3CT prints: its parameters as comments, and then a table with bars.

use std::path::Path;

use ldpc_splice_base::{Error, Level, Result};

use super::header;
use super::record::{LONGEST_NAME, Record};
use super::text_table::{TextTable, TextTables};

/// What the comments above a table say of its code.
#[derive(Default)]
struct Parameters {
    title: Option<String>,
    k: Option<String>,
    n: Option<String>,
    sent: Option<String>,
    counts_codewords: bool,
    /// The part of the simulator that the lines are about, such as `Channel`.
    section: String,
    channel: Option<String>,
    modem: Option<String>,
    symbol_bits: Option<String>,
}

impl Parameters {
    /// The source is listed first, and its k is the one without a CRC, on which errors are counted.
    fn take(&mut self, line: &str) {
        let Some((key, value)) = line.split_once('=') else {
            if let Some(section) = line.trim_start_matches(['#', ' ']).strip_prefix("* ") {
                self.section = section.trim_matches([' ', '-']).to_owned();
            }
            return;
        };
        let key = key.trim_start_matches(['#', '*', ' ', '\t']).trim_end();
        let number = value.split_whitespace().next().filter(|word| word.parse::<u32>().is_ok());
        let (field, value) = match key {
            "title" => (&mut self.title, Some(value.trim())),
            "Type" if self.section == "Channel" => (&mut self.channel, Some(value.trim())),
            "Type" if self.section == "Modem" => (&mut self.modem, Some(value.trim())),
            "Bits per symbol" => (&mut self.symbol_bits, number),
            "Coded monitoring" => return self.counts_codewords = value.trim() == "yes",
            _ if key.starts_with("Info. bits") => (&mut self.k, number),
            _ if key.starts_with("Codeword size") => (&mut self.n, number),
            _ if key.starts_with("Frame size") => (&mut self.sent, number),
            _ => return,
        };
        let value = value.filter(|value| !value.is_empty());
        *field = field.take().or(value.map(|text| text.chars().take(LONGEST_NAME).collect()));
    }

    /// The columns that all rows of the table share, each with its cell.
    fn shared(self, path: &Path, run: usize) -> Vec<(&'static str, String)> {
        let name = self.title.unwrap_or_else(|| TextTable::stem(path));
        let name = if run > 1 { format!("{name}, run {run}") } else { name };
        let errors_on = if self.counts_codewords { "codeword" } else { "information" };
        let mut shared = vec![("code", name), ("errors_on", errors_on.to_owned())];
        let bits = self.symbol_bits.and_then(|bits| bits.parse::<u32>().ok()).filter(|&b| b < 16);
        let modulation = match (self.modem.as_deref(), bits) {
            // AFF3CT sends on-off keying over the BSC and the BEC.
            (None | Some("BPSK" | "OOK"), _) | (Some("PSK"), Some(1)) => None,
            (Some("PSK" | "QAM"), Some(2)) => Some("qpsk".to_owned()),
            (Some(kind @ ("PSK" | "QAM")), Some(bits)) => Some(format!("{}{kind}", 1 << bits)),
            (Some(other), _) => Some(other.to_owned()),
        };
        shared.extend(self.channel.map(|channel| ("channel", channel)));
        shared.extend(modulation.map(|modulation| ("modulation", modulation)));
        if let (Some(k), Some(n)) = (self.k, self.n.or(self.sent.clone())) {
            shared.extend([("sent", self.sent.unwrap_or(n.clone())), ("n", n), ("k", k)]);
        }
        shared
    }
}

/// A table for each run in the text; none if AFF3CT did not print it.
pub(super) fn tables<'a>(path: &'a Path, text: &str) -> Result<TextTables<'a>> {
    let (mut tables, mut parameters) = (TextTables::default(), Parameters::default());
    let mut shared = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        // A star after a row marks a line of progress.
        let is_progress = content.split('|').skip(1).any(|cell| cell.trim_end().ends_with('*'));
        let content = if is_progress { content.replace('*', "") } else { content.to_owned() };
        let content = content.trim();
        let cells = || content.split('|').map(str::trim).filter(|cell| !cell.is_empty());
        // A table that was pasted may have lost the signs of its comments.
        let is_comment = content.starts_with('#');
        let may_be_header = is_comment || content.contains("||");
        if may_be_header && ["FRA", "FE"].iter().all(|name| cells().any(|cell| cell == *name)) {
            shared = std::mem::take(&mut parameters).shared(path, tables.all.len() + 1);
            let names = shared.iter().map(|&(name, _)| name).chain(["stopped_by"]);
            // The BER is taken as printed, since a run need not say on how many bits it counts.
            let own = cells().map(|name| if name == "BE" { "" } else { name });
            let header = Record::new(line, own.chain(names));
            tables.begin(TextTable::new(path, header::columns(&header.cells), line)?)?;
            continue;
        }
        let record = Record::new(line, cells());
        let is_heading = record.numbers() == 0 && (content.contains("||") || record.is_rule());
        if is_comment && record.is_numeric() {
            tables.leave_out(&record, Level::Note, "is a comment");
        } else if is_comment || is_heading || !content.contains('|') {
            let words = content.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
            if !is_comment && Record::new(line, words).is_numeric() {
                tables.leave_out(&record, Level::Warning, "is no row of AFF3CT's table");
            }
            parameters.take(content);
        } else if let Some(table) = tables.all.last() {
            let (own, due) = (cells().count(), table.columns.len() - shared.len() - 1);
            // Where two runs were pasted together, the cells of speed after the FER can differ.
            let rates = table.columns.iter().position(|name| name == "fer").map(|at| at + 1);
            if own != due && !rates.is_some_and(|rates| rates < own && own < due) {
                let cause = format!("the header has {due} cells, but this row has {own}");
                return Err(Error::in_file(path, Some(line), cause));
            }
            // Without errors, AFF3CT prints the rates that one error would give.
            let named = || cells().zip(&table.columns);
            let is_clean = named().any(|(cell, name)| name == "frame_errors" && cell == "0");
            let is_made_up = |name: &str| is_clean && matches!(name, "fer" | "ber");
            let own = named().map(|(cell, name)| if is_made_up(name) { "0" } else { cell });
            let stopped_by = if content.ends_with(" x") { "unfinished" } else { "" };
            let own = own.map(|cell| cell.strip_suffix(" x").unwrap_or(cell));
            let own = own.chain(std::iter::repeat("")).take(due);
            let all = own.chain(shared.iter().map(|(_, cell)| cell.as_str())).chain([stopped_by]);
            let row = Record { is_progress, ..Record::new(line, all) };
            tables.push(row)?;
        } else if record.is_numeric() {
            tables.leave_out(&record, Level::Warning, "stands above the header");
        }
    }
    tables.require_rows()
}
