//! YAML's quotes and comments.

use crate::notation::markup;

/// The string that the quote at the start of `text` opens, and the text after it.
pub(super) fn quoted(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\'' | '“'))?;
    let close = if quote == '“' { '”' } else { quote };
    let mut rest = &text[quote.len_utf8()..];
    let mut string = String::new();
    loop {
        let at = rest.find(|c| c == close || (c == '\\' && quote == '"'))?;
        string.push_str(&rest[..at]);
        rest = &rest[at..];
        if let Some(escaped) = rest.strip_prefix('\\') {
            rest = escape(escaped, &mut string);
        } else if let Some(after) = rest.strip_prefix("''") {
            string.push('\'');
            rest = after;
        } else {
            return Some((string, &rest[close.len_utf8()..]));
        }
    }
}

/// `"\to"` and `"\epsilon"` are LaTeX, whatever YAML would make of them.
fn escape<'t>(text: &'t str, string: &mut String) -> &'t str {
    let word = &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let is_latex = !word.starts_with('n') && markup::is_command(word) && !matches!(word, "tt" | "rm");
    let code = |digits: usize| u32::from_str_radix(text.get(1..=digits)?, 16).ok();
    let (c, length) = match text.bytes().next().filter(|_| !is_latex) {
        Some(b'n') => (Some('\n'), 1),
        Some(b't') => (Some('\t'), 1),
        Some(b'r') => return &text[1..],
        Some(b'\n') => return text[1..].trim_start(),
        Some(byte @ (b'"' | b'\\' | b'/' | b' ')) => (Some(char::from(byte)), 1),
        Some(b'x') => (code(2).and_then(char::from_u32), 3),
        Some(b'U') => (code(8).and_then(char::from_u32), 9),
        Some(b'u') => match (code(4), text.get(5..).and_then(|rest| rest.strip_prefix("\\u")?.get(..4))) {
            (Some(high @ 0xD800..0xDC00), Some(low)) => {
                let units = [u16::try_from(high).unwrap_or(0), u16::from_str_radix(low, 16).unwrap_or(0)];
                (char::decode_utf16(units).next().and_then(Result::ok), 11)
            }
            (code, _) => (code.and_then(char::from_u32), 5),
        },
        _ => (None, 0),
    };
    string.push(c.unwrap_or('\\'));
    if c.is_some() { &text[length..] } else { text }
}

/// `text` without its comment. A `#` may as well be the end marker or a terminal.
pub(super) fn without_comment<'t>(text: &'t str, symbols: &[String]) -> &'t str {
    let mut depth = 0usize;
    let mut tries = 0;
    for (at, byte) in text.bytes().enumerate().filter(|_| !text.trim_start().starts_with('|')) {
        match byte {
            b'[' | b'{' if !text[..at].ends_with(['\'', '"']) => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'#' if tries < 8 && (at == 0 || text[..at].ends_with([' ', '\t'])) => {
                let (before, after) = (text[..at].trim_end(), &text[at + 1..]);
                let is_member = before.ends_with(',')
                    || (depth > 0 && (after.contains([']', '}']) || after.trim().is_empty()));
                if !is_member && is_comment(after, symbols) {
                    return before;
                }
                tries += 1;
            }
            _ => {}
        }
    }
    text.trim_end()
}

fn is_comment(after: &str, symbols: &[String]) -> bool {
    let text = after.trim();
    let is_symbol =
        |word: &str| symbols.iter().any(|symbol| symbol == word) || matches!(word, "ε" | "$" | "#");
    let is_columns = text.contains("  ") || text.contains('\t') || after.starts_with("  ");
    let first = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    let is_word = first.len() > 2 && first.chars().skip(1).all(char::is_lowercase) && !is_symbol(first);
    let is_content = text.starts_with([',', '#', '/'])
        || text.split([' ', ',']).all(|word| word.is_empty() || is_symbol(word));
    !is_content && (is_word || (after.starts_with(' ') && !is_columns))
}
