//! One line's cells, and the numbers in them.

/// Stands for an empty cell of a spreadsheet.
pub(super) const BLANK: &str = "_";

/// Whether the word is in a list that is parted by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// A whole number in any spelling: `7`, `+7`, `7.0`, `7.0000000e+00`, Fortran's `7.0D+00`.
pub(super) fn number(cell: &str) -> Option<i64> {
    cell.parse().ok().or_else(|| {
        let fortran = || cell.contains(['d', 'D']).then(|| cell.replace(['d', 'D'], "e"));
        let value: f64 = cell.parse().ok().or_else(|| fortran()?.parse().ok())?;
        (value.fract() == 0.0 && value.abs() < 1e18).then_some(value as i64)
    })
}

/// The decimal digits of a number of source code, such as `0x1F`, `0b11`, `7UL`, `1'000` or `1.0f`.
///
/// Leading zeros are kept, since their meaning depends on the language.
pub(super) fn integer(word: &str) -> Option<String> {
    let (sign, word) = word.split_at(usize::from(word.starts_with(['-', '+'])));
    let is_numeric = word.starts_with(|c: char| c.is_ascii_digit()) && !word.ends_with('\'');
    let word = is_numeric.then(|| word.to_ascii_lowercase().replace(['_', '\''], ""))?;
    let prefixed = |(prefix, radix)| Some((word.strip_prefix(prefix)?, radix));
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(prefixed);
    let (rest, radix) = prefixed.unwrap_or((&word, 10));
    let end = rest.find(|c: char| !c.is_digit(radix) && c != '.').unwrap_or(rest.len());
    let digits = match radix {
        10 => rest[..end].to_owned(),
        _ => i64::from_str_radix(&rest[..end], radix).ok()?.to_string(),
    };
    let suffixes = " u l ul lu ll ull llu z uz f u8 u16 u32 u64 usize i8 i16 i32 i64 isize";
    is_among(&rest[end..], suffixes).then(|| format!("{sign}{digits}"))
}

/// The value of an entry of H.
pub(super) fn bit(cell: &str) -> Option<bool> {
    match number(cell) {
        Some(value) => (0..=1).contains(&value).then_some(value == 1),
        None if [BLANK, "."].contains(&cell) => Some(false),
        None => cell.to_ascii_lowercase().parse().ok(),
    }
}

/// Whether the cell is a zero block in a table of shifts, whatever the options say.
pub(super) fn is_zero_block(cell: &str) -> bool {
    let infinities = ["\u{221e}", "inf", "infinity", "np.inf", "math.inf"];
    let is_infinite = |word: &&str| cell.trim_start_matches(['-', '+']).eq_ignore_ascii_case(word);
    match number(cell) {
        Some(value) => value == -1,
        None => [BLANK, "-", "--", "."].contains(&cell) || infinities.iter().any(is_infinite),
    }
}

/// Whether the cell could belong to a matrix, rightly or wrongly, rather than to a title.
pub(super) fn is_data(cell: &str) -> bool {
    let numeric = |c: char| c.is_ascii_digit() || "+-.&_()".contains(c);
    // Index lists may be numbered `0:`.
    cell.strip_suffix(':').unwrap_or(cell).chars().all(numeric) && cell != ":"
        || number(cell).is_some()
        || bit(cell).is_some()
        || is_zero_block(cell)
}

/// A cell as a message shows it: short, and without control characters.
pub(super) fn quote(cell: &str) -> String {
    let visible = |c: char| match c {
        '\'' | '"' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let shown: String = cell.chars().take(32).map(visible).collect();
    match cell {
        BLANK => "an empty cell".to_owned(),
        _ if cell.chars().count() > 32 => format!("`{shown}...`"),
        _ => format!("`{shown}`"),
    }
}

/// The cells of a line, joined by single spaces. Empty cells count between commas and semicolons,
/// and between tabs if `tab_grid`; those at the end of the line are dropped.
pub(super) fn split(line: &str, tab_grid: bool) -> String {
    // Parentheses hold a pair of indices or a row; around one number they may be a minus sign.
    let is_single = |rest: &str| rest.split_once(')').is_some_and(|cut| number(cut.0).is_some());
    let groups = !line.split('(').skip(1).any(is_single);
    let plain = |c| match c {
        '(' | ')' if groups => ' ',
        '"' | '\'' | '|' | '\u{feff}' | '\u{200b}' => ' ',
        '\u{2212}' | '\u{2010}'..='\u{2015}' => '-',
        _ => c,
    };
    let mut line: String = line.chars().map(plain).collect();
    if has_decimal_commas(&line) {
        line = line.replace(',', ".");
    }
    let mut cells = String::with_capacity(line.len());
    let mut blanks = 0;
    for field in line.split(|c| c == ',' || c == ';' || (c == '\t' && tab_grid)) {
        blanks += usize::from(field.trim().is_empty());
        for word in field.split_whitespace() {
            for cell in std::iter::repeat_n(BLANK, std::mem::take(&mut blanks)).chain([word]) {
                let joined = cells.is_empty() || cells.ends_with('&') || cell.starts_with('&');
                cells.push_str(if joined { "" } else { " " });
                cells.push_str(cell);
            }
        }
    }
    cells
}

/// Whether something else separates the cells, and every comma lies inside a whole number.
pub(super) fn has_decimal_commas(line: &str) -> bool {
    let words = || line.split([';', ' ', '\t']).filter(|word| !word.is_empty());
    let decimal = |word: &str| {
        !word.starts_with(',') && !word.ends_with(',') && number(&word.replace(',', ".")).is_some()
    };
    line.contains(',') && words().count() > 1 && words().filter(|w| w.contains(',')).all(decimal)
}
