//! Student text made harmless for the place where it is written.

use std::borrow::Cow;
use std::fmt::Write;

use crate::fingerprint::Fingerprint;

const MAX_FILE_STEM: usize = 80;

/// For a terminal or a text file: one line, with no character that moves the cursor or reorders text.
pub(crate) fn line(text: &str) -> Cow<'_, str> {
    let is_active =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_active) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\t' => shown.push(' '),
            _ if is_active(c) => shown.extend(c.escape_unicode()),
            _ => shown.push(c),
        }
    }
    Cow::Owned(shown)
}

/// For a spreadsheet, which would run a cell that starts like a formula.
pub(crate) fn cell(text: &str) -> Cow<'_, str> {
    let text = line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { Cow::Owned(format!("'{text}")) } else { text }
}

/// For a file name on any system. An id that had to change gets a hash, so two never become one.
pub(crate) fn file_stem(id: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.' | ' ' | '@');
    let mut stem: String = id.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    stem.truncate(stem.floor_char_boundary(MAX_FILE_STEM));
    stem = stem.trim_matches(['.', ' ', '-']).to_owned();
    if is_windows_device(&stem) {
        stem.insert(0, '_');
    }
    if stem != id || stem.is_empty() {
        _ = write!(stem, "-{}", Fingerprint::of(id));
    }
    stem
}

/// [`file_stem`] of each id, distinct also where the file system ignores case.
pub(crate) fn file_stems<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = rustc_hash::FxHashSet::default();
    let distinct = |id| {
        let mut stem = file_stem(id);
        while !taken.insert(stem.to_lowercase()) {
            stem = format!("{stem}-{}", Fingerprint::of(id));
        }
        stem
    };
    ids.map(distinct).collect()
}

fn is_windows_device(stem: &str) -> bool {
    let name = stem.split('.').next().unwrap_or(stem).to_ascii_uppercase();
    let port = name.strip_prefix("COM").or(name.strip_prefix("LPT"));
    matches!(name.as_str(), "CON" | "PRN" | "AUX" | "NUL")
        || port.is_some_and(|digit| matches!(digit.as_bytes(), [b'0'..=b'9']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terminal_escapes_are_shown_and_not_run() {
        assert_eq!(line("a\x1b[2J\u{202E}b\nc"), "a\\u{1b}[2J\\u{202e}b c");
    }

    #[test]
    fn a_formula_stays_text() {
        assert_eq!(cell(" =SUM(A1)"), "' =SUM(A1)");
        assert_eq!(cell("Sample-1"), "Sample-1");
    }

    #[test]
    fn file_names_stay_in_their_folder_and_apart() {
        let stems = file_stems(["1001", "../x", ".._x", "nul", "Ab", "aB", "样本"].into_iter());
        assert_eq!([&stems[0], &stems[4], &stems[6]], ["1001", "Ab", "样本"]);
        assert!(stems[1].starts_with("_x-") && stems[2].starts_with("_x-") && stems[1] != stems[2]);
        assert!(stems[3].starts_with("_nul-") && stems[5].starts_with("aB-"));
    }
}
