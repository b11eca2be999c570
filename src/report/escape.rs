//! Text inside HTML and SVG.

use std::fmt::{self, Display, Formatter};

use askama::filters::HtmlSafe;

use super::inert;

/// A cell or a label is cut to this many characters.
const MAX_BRIEF: usize = 160;

/// One line, which can open no tag and reorder no text.
pub(crate) struct Text<T>(pub T);

/// A [`Text`] that is cut short where it would crowd out the page.
pub(crate) struct Brief<T>(pub T);

/// Sentences, in which backticks set off the grammar's notation. Line breaks are kept.
pub(crate) struct Prose<T>(pub T);

impl<T: AsRef<str>> Display for Text<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let line = inert::line(self.0.as_ref());
        let mut rest = line.as_ref();
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'<' | b'>' | b'&' | b'"')) {
            f.write_str(&rest[..at])?;
            f.write_str(match rest.as_bytes()[at] {
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'&' => "&amp;",
                _ => "&quot;",
            })?;
            rest = &rest[at + 1..];
        }
        f.write_str(rest)
    }
}

impl<T: AsRef<str>> Display for Brief<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.0.as_ref();
        match text.char_indices().nth(MAX_BRIEF) {
            Some((end, _)) => write!(f, "{}…", Text(&text[..end])),
            None => Text(text).fmt(f),
        }
    }
}

impl<T: AsRef<str>> Display for Prose<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, line) in self.0.as_ref().trim().lines().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            for (is_code, part) in spans(line) {
                if is_code { write!(f, "<code>{}</code>", Text(part))? } else { Text(part).fmt(f)? }
            }
        }
        Ok(())
    }
}

impl<T: AsRef<str>> HtmlSafe for Text<T> {}
impl<T: AsRef<str>> HtmlSafe for Brief<T> {}
impl<T: AsRef<str>> HtmlSafe for Prose<T> {}

/// The parts of a line, and whether each stood in backticks. Backticks that do not pair up are text.
pub(crate) fn spans(line: &str) -> impl Iterator<Item = (bool, &str)> {
    let is_paired = line.bytes().filter(|&byte| byte == b'`').count() % 2 == 0;
    let parts = line.splitn(if is_paired { usize::MAX } else { 1 }, '`');
    parts.enumerate().map(|(index, part)| (index % 2 == 1, part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(Text("<a b=\"&\">\u{202E}").to_string(), "&lt;a b=&quot;&amp;&quot;&gt;\\u{202e}");
        assert_eq!(Prose("on `<`,\nnot ` alone").to_string(), "on <code>&lt;</code>,\nnot ` alone");
        assert_eq!(Brief("é".repeat(200)).to_string(), "é".repeat(MAX_BRIEF) + "…");
    }
}
