//! Puts a statement that runs over several lines back on one.

use std::borrow::Cow;

use super::calls;
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Line;

/// The text after any list bullets and quotation marks.
pub(super) fn without_bullet(text: &str) -> &str {
    let mut text = text.trim_start_matches(['>', ' ', '\t']);
    while let Some(rest) =
        text.strip_prefix(['-', '*', '+', '·']).filter(|rest| rest.starts_with([' ', '\t']))
    {
        text = rest.trim_start();
    }
    text
}

/// Each statement with the number of its first line, without remarks.
pub(super) fn statements<'t>(
    lines: impl Iterator<Item = &'t Line>,
    lexicon: &Lexicon,
) -> Vec<(usize, Cow<'t, str>)> {
    let mut joined: Vec<(usize, Cow<str>)> = Vec::new();
    let (mut unclosed, mut in_list) = (false, false);
    for line in lines {
        let text = without_remark(&line.text).trim();
        if text.is_empty() {
            continue;
        }
        let plain = without_bullet(text);
        let last = joined.last().map_or("", |(_, last)| last);
        let is_new = || calls::word_starts(plain).any(|at| calls::starts_statement(&plain[at..], lexicon));
        let awaits_value = last.ends_with(['=', ':']) && !is_underline(last);
        let entry =
            text.strip_prefix("- ").filter(|entry| (in_list || awaits_value) && is_member(entry, lexicon));
        let addition = if let Some(entry) = entry {
            Some((if in_list { ", " } else { " " }, entry))
        } else if plain.starts_with(['=', '∪']) && !is_underline(plain) || last.ends_with('∪') {
            Some((" ", plain))
        } else if unclosed || last.ends_with(',') && plain.split(',').all(|part| is_member(part, lexicon)) {
            (!is_new()).then_some((" ", text))
        } else {
            (awaits_value && plain.starts_with(['{', '[']) && !is_new()).then_some((" ", plain))
        };
        in_list = entry.is_some();
        let opens = text.rfind(['{', '}']).map(|at| {
            text[at..].starts_with('{') && (!lexicon.is_terminal("{") || text[..at].trim_end().ends_with('='))
        });
        unclosed = opens.unwrap_or(unclosed && addition.is_some());
        match (addition, joined.last_mut()) {
            (Some((joint, text)), Some((_, last))) => last.to_mut().extend([joint, text]),
            _ => joined.push((line.number, Cow::Borrowed(text))),
        }
    }
    joined
}

fn is_underline(text: &str) -> bool {
    text.starts_with("===")
}

fn is_member(text: &str, lexicon: &Lexicon) -> bool {
    lexicon.symbol(text).is_some() || lexicon.terminals(text).is_ok()
}
