//! Tells a `$` that opens mathematics in Markdown from the end marker.

use super::limits;

/// Whether `text` has a LaTeX command such as `\to`.
pub(super) fn has_command(text: &str) -> bool {
    text.as_bytes()
        .windows(3)
        .any(|w| w[0] == b'\\' && w[1].is_ascii_alphabetic() && w[2].is_ascii_alphabetic())
}

/// Whether `text` has what only mathematics would.
pub(super) fn is_evident(text: &str) -> bool {
    has_command(text) || ["\\{", "_{", "^{"].iter().any(|sign| text.contains(sign)) || text.ends_with("\\$")
}

/// Whether a line shows that its author writes mathematics between dollars.
pub(super) fn is_used_in(text: &str) -> bool {
    let evident = |at| span(&text[at..], false, false).is_some();
    text.len() <= limits::LINE_LENGTH
        && text.match_indices('$').any(|(at, _)| !text[..at].ends_with('\\') && evident(at))
}

/// Where `mark` next stands without a backslash before it.
pub(super) fn find_unescaped(text: &str, mark: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at..].starts_with(mark.as_bytes()) {
            return Some(at);
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    None
}

/// The mathematics that the `$` at the start of `text` opens, and the text after it.
///
/// `at_start` says that nothing stands before it in its line or cell, and `customary` that the document has
/// evident mathematics elsewhere.
pub(super) fn span(text: &str, at_start: bool, customary: bool) -> Option<(&str, &str)> {
    let mark = if text.starts_with("$$") { "$$" } else { "$" };
    let inside = text.strip_prefix(mark)?;
    let end = find_unescaped(inside, mark)?;
    let (content, rest) = (&inside[..end], &inside[end + mark.len()..]);
    let trimmed = content.trim();
    if trimmed.is_empty() || !is_balanced(content) {
        return None;
    }
    let is_whole = at_start && rest.trim().is_empty();
    // As in `{$, a} … {$}` and `[A → a ·, $] … $]`.
    let continues_list = trimmed.starts_with([',', ']', '/']) || trimmed.starts_with("\\}");
    if continues_list && !is_whole && trimmed.trim_start_matches('\\').len() > 1 {
        return None;
    }
    // As in a row of a trace: `$E   id$`.
    let has_columns = trimmed.contains("  ") || trimmed.contains('\t');
    let is_one_word = !trimmed.contains(' ');
    let is_tight = trimmed.len() == content.len() || mark == "$$" || (is_whole && customary);
    let is_label = is_one_word && trimmed.contains('_') && trimmed.len() <= 5;
    let likely = customary || is_label || is_whole;
    let is_trace_row = has_columns && !has_command(content) && !content.contains("\\{");
    (!is_trace_row && (is_evident(trimmed) || (is_tight && likely))).then_some((content, rest))
}

fn is_balanced(content: &str) -> bool {
    let mut depth = 0usize;
    let mut bytes = content.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' if depth == 0 => return false,
            b'}' => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}
