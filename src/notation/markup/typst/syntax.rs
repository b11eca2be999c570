//! Finds the ends of Typst's brackets, strings and formulas, and so the arguments of a call.

use crate::notation::markup::math::find_unescaped;

/// The inside of the bracket, string or formula at the start of `text`, and the text after it.
pub(super) fn enclosed(text: &str) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    let mut open = Vec::new();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let in_markup = open.last() == Some(&b'[');
        match byte {
            b'\\' => at += 1,
            b'$' | b'`' | b'"' if byte != b'"' || !in_markup => {
                let rest = &text[at + 1..];
                at += 1 + if byte == b'`' { rest.find('`')? } else { find_unescaped(rest, &text[at..=at])? };
            }
            b'/' if bytes.get(at + 1) == Some(&b'/') && !in_markup => at += text[at..].find('\n')?,
            b'[' => open.push(byte),
            b'(' | b'{' if !in_markup => open.push(byte),
            b']' if in_markup => drop(open.pop()),
            b')' | b'}' if !in_markup => drop(open.pop()),
            _ => {}
        }
        if open.is_empty() {
            return Some((text.get(1..at)?, text.get(at + 1..)?));
        }
        at += 1;
    }
    None
}

/// `text` up to the first `separator` outside any bracket, and what follows that.
pub(super) fn until(text: &str, separator: char) -> (&str, &str) {
    let mut rest = text;
    while let Some(at) = rest.find([separator, '(', '[', '{', '"', '$', '`']) {
        if let Some(after) = rest[at..].strip_prefix(separator) {
            return (&text[..text.len() - rest.len() + at], after);
        }
        rest = enclosed(&rest[at..]).map_or("", |(_, after)| after);
    }
    (text, &text[text.len()..])
}

/// A name such as `table.cell`, and the text after it.
pub(super) fn name(text: &str) -> (&str, &str) {
    let end = text
        .find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '.' | '-' | '_'))
        .unwrap_or(text.len());
    text.split_at(text[..end].trim_end_matches(['.', '-', '_']).len())
}

/// The arguments of a call, as they were written.
#[derive(Default)]
pub(super) struct Arguments<'t> {
    pub positional: Vec<&'t str>,
    named: Vec<(&'t str, &'t str)>,
}

impl<'t> Arguments<'t> {
    /// Reads `(…)` and any `[…]` after it. `None` if a bracket is never closed.
    pub fn parse(mut text: &'t str) -> Option<(Self, &'t str)> {
        let mut arguments = Self::default();
        if text.starts_with('(') {
            let mut inside;
            (inside, text) = enclosed(text)?;
            loop {
                inside = inside.trim_start();
                while inside.starts_with("//") {
                    inside = inside.trim_start_matches(|c| c != '\n').trim_start();
                }
                if inside.is_empty() {
                    break;
                }
                let argument;
                (argument, inside) = until(inside, ',');
                match name(argument) {
                    (key, rest) if !key.is_empty() && rest.starts_with(':') => {
                        arguments.named.push((key, rest[1..].trim()))
                    }
                    _ => arguments.positional.push(argument.trim_end()),
                }
            }
        }
        while text.starts_with('[') {
            let rest = enclosed(text)?.1;
            arguments.positional.push(&text[..text.len() - rest.len()]);
            text = rest;
        }
        Some((arguments, text))
    }

    pub fn get(&self, key: &str) -> Option<&'t str> {
        self.named.iter().find(|(own, _)| *own == key).map(|(_, value)| *value)
    }
}

/// The number of columns that `3`, `(auto, 1fr)` or `(2em,) * 8` asks for.
pub(super) fn column_count(text: &str) -> Option<usize> {
    let factor = |text: &str| match Arguments::parse(text.trim()) {
        Some((sizes, "")) => Some(sizes.positional.len()),
        _ => text.trim().parse::<usize>().ok(),
    };
    let term =
        |text: &str| text.split('*').try_fold(1usize, |product, text| product.checked_mul(factor(text)?));
    factor(text)
        .or_else(|| text.split('+').try_fold(0usize, |sum, text| sum.checked_add(term(text)?)))
        .filter(|&count| count > 0)
}
