//! Users' text, kept as text on a terminal and in a picture, and numbers in words.

/// The text on one line, without the characters that steer a terminal or that XML forbids.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    text.chars().map(shown).collect()
}

/// A number with its noun, as in `1 frame` and `12,000 frames`.
pub fn counted(count: impl TryInto<u128>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number with a comma before each group of three digits.
pub fn grouped(count: u128) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// A number with its noun for a line that scripts may read, as in `1 frame` and `12000 frames`.
pub fn counted_plainly(count: impl TryInto<u128>, noun: &str) -> String {
    counted(count, noun).replace(',', "")
}

/// The start of a user's text, safe to print.
pub fn excerpt(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(60)];
    format!("{}{}", start.escape_debug(), if start.len() < text.len() { "..." } else { "" })
}

/// The end of a message about an unknown word: the nearest valid one, if any is near, and all.
pub fn suggestion(word: &str, valid: &[&str]) -> String {
    let word: String = word.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&word, &other.to_lowercase());
    let nearest = valid.iter().max_by(|x, y| likeness(x).total_cmp(&likeness(y)));
    let all = valid.iter().map(|other| format!("`{other}`")).collect::<Vec<_>>().join(", ");
    match nearest {
        Some(nearest) if likeness(nearest) > 0.8 => format!("did you mean `{nearest}`?"),
        Some(nearest) if valid.len() > 2 => format!("the nearest is `{nearest}`, among {all}"),
        _ => format!("expected one of {all}"),
    }
}

/// Whether a pattern with `*`, which stands for any text, matches. One without `*` never does.
pub fn fits_pattern(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split('*');
    let (first, Some(last)) = (parts.next().unwrap_or_default(), parts.next_back()) else {
        return false;
    };
    let middle = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after = |rest: &'_ str, part| rest.find(part).map(|at| at + str::len(part));
    middle.and_then(|m| parts.try_fold(0, |at, part| Some(at + after(&m[at..], part)?))).is_some()
}

/// The number, if it is a whole one.
pub fn whole(number: f64) -> Option<i128> {
    (number.fract() == 0.0).then_some(number as i128)
}

/// Parses a count on the command line as an experiment file would: `200000`, `200_000` or `2e5`.
pub fn parse_count(text: &str) -> Result<u64, String> {
    let digits = text.trim().replace('_', "");
    let number = digits.parse().ok().or_else(|| whole(digits.parse().ok()?));
    let count = number.and_then(|number: i128| u64::try_from(number).ok());
    count.ok_or_else(|| "expected a whole number from 0 to 1.8e19, such as 100 or 2e5".to_owned())
}
