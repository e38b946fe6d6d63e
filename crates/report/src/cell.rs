//! Users' text, kept as text in a cell of a CSV.

/// Whether a spreadsheet would take the text for a formula, or a reader would trim it.
///
/// Leading apostrophes are looked through, so that `guard` has an inverse.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || bare.trim() != bare
}

/// A text cell. It is quoted for any separator that a spreadsheet may assume, not only for commas.
pub(crate) fn to_cell(text: &str) -> String {
    let guarded = if needs_guard(text) { format!("'{text}") } else { text.to_owned() };
    if guarded.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

/// The text of a cell whose quotes are already gone.
pub(crate) fn from_cell(cell: &str) -> &str {
    cell.trim_start().strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell.trim())
}

/// A space that became a no-break space on its way through a spreadsheet makes no other name.
pub(crate) fn same_text(a: &str, b: &str) -> bool {
    a.split_whitespace().eq(b.split_whitespace())
}
