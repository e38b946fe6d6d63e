//! A source of the form `FAMILY:key=value,...`, which stands for one `[[code]]` table.

use std::path::{Path, PathBuf};

use ldpc_splice_base::Observer;
use ldpc_splice_base::keys::{Data, Value};
use ldpc_splice_base::random::split_mix;
use ldpc_splice_base::text::excerpt;

use super::code::entry_of;
use super::entry::Entry;
use super::{family, file};
use crate::document::{Document, parse_value};
use crate::{Error, Result};

/// A longer stem is cut, so that it fits a file's name and a code's.
const MAX_STEM: usize = 80;

/// A family and its keys, as they were typed.
pub(crate) struct NamedCode<'a> {
    source: &'a Path,
    family: &'a str,
    keys: Vec<(&'a str, &'a str)>,
}

impl<'a> NamedCode<'a> {
    /// The code that a source names, unless it is a file or does not have the form.
    pub(crate) fn parse(source: &'a Path) -> Result<Option<Self>> {
        let Some(text) = source.to_str().filter(|_| !source.exists()) else { return Ok(None) };
        let refusal = |cause| Err(Error::in_file(source, None, cause));
        let is_family = |word| family::families().any(|(name, _)| name == word);
        let Some((family, list)) = text.split_once(':') else {
            if is_family(text) {
                return refusal(format!(
                    "there is no such file; for the family, write `{text}:` and then its keys, \
                     as `ldpc-splice codes` shows"
                ));
            }
            return Ok(None);
        };
        // A misspelt family is refused as one, but a single letter is a drive of Windows.
        let is_word =
            family.len() > 1 && family.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
        if !(is_family(family) || is_word && (list.is_empty() || list.contains('='))) {
            return Ok(None);
        }
        let mut keys: Vec<(&str, &str)> = Vec::new();
        for item in items(list).into_iter().map(str::trim).filter(|item| !item.is_empty()) {
            let Some((key, value)) = item.split_once('=') else {
                return refusal(format!("expected `key=value`, but found `{}`", excerpt(item)));
            };
            let key = key.trim();
            if key == "family" || keys.iter().any(|&(other, _)| other == key) {
                return refusal(format!("`{}` is given twice", excerpt(key)));
            }
            keys.push((key, value.trim()));
        }
        Ok(Some(Self { source, family, keys }))
    }

    /// The family and the values joined by `-`, with `_` for any other punctuation.
    pub(crate) fn stem(&self) -> String {
        let words = [self.family].into_iter().chain(self.keys.iter().map(|&(_, value)| value));
        let stem = Vec::from_iter(words).join("-");
        let stem = stem.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
        if stem.len() <= MAX_STEM {
            return stem;
        }
        let hash = stem.bytes().fold(0, |hash, byte| split_mix(hash, byte.into()));
        format!("{}-{:08x}", &stem[..stem.floor_char_boundary(MAX_STEM - 9)], hash as u32)
    }

    /// The value of the key `name`, or else the stem. There a redundancy version would look like a
    /// base graph, and two codes would share a curve.
    pub(crate) fn name(&self) -> String {
        let name = self.keys.iter().find(|&&(key, _)| key == "name");
        let marked =
            |&(key, value): &(&str, &str)| format!("{}{value}", if key == "rv" { key } else { "" });
        let values: Vec<String> = self.keys.iter().map(marked).collect();
        let keys = values.iter().map(|value| ("", value.as_str())).collect();
        let stem = NamedCode { keys, ..*self }.stem();
        name.map_or(stem, |(_, name)| name.trim_matches(['"', '\'']).to_owned())
    }

    /// Builds the code under this name, and tells the files that it reads.
    pub(crate) fn build(
        &self,
        name: &str,
        observer: &dyn Observer,
    ) -> Result<(Entry, Vec<PathBuf>)> {
        let text = |text: &str| Value::from(Data::Text(text.to_owned()));
        let mut entries = vec![("family".to_owned(), text(self.family))];
        for &(key, typed) in &self.keys {
            let is_text = key == "name" || typed.contains(char::is_control);
            let value = match parse_value(typed) {
                Ok(value) if !is_text => value,
                Err(cause) if !is_text && typed.starts_with(['[', '{']) => {
                    return Err(Error::in_file(self.source, None, cause));
                }
                // What is no TOML, such as 1/2, is a text without its quotes.
                _ => text(typed),
            };
            entries.push((key.to_owned(), value));
        }
        let document = Document::named(Data::Table(entries).into(), self.source, observer);
        let table = document.root();
        Ok((Entry { name: name.to_owned(), ..entry_of(table)? }, file::paths(table)))
    }
}

/// Splits a list at the commas that are neither in brackets nor in quotes.
fn items(list: &str) -> Vec<&str> {
    let (mut depth, mut quote, mut previous) = (0usize, None, '=');
    let is_separator = |c: char| {
        match (quote, c) {
            (Some(open), _) => quote = Some(open).filter(|&open| open != c),
            // Elsewhere it is an apostrophe.
            (None, '"' | '\'') if depth > 0 || previous == '=' => quote = Some(c),
            (None, '[' | '{') => depth += 1,
            (None, ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = c;
        c == ',' && depth == 0 && quote.is_none()
    };
    list.split(is_separator).collect()
}
