//! Finds where a state's label ends in running text.

use crate::notation::items::closer_of;
use crate::notation::label;
use crate::notation::lexicon::Lexicon;
use crate::notation::vocabulary::strip_ignoring_case;

/// The most bytes between the brackets in a label.
const LONGEST: usize = 40;

/// The label that `text` starts with, and the text after it.
pub(super) fn label(text: &str) -> Option<(&str, &str)> {
    let rest = bracketed(text, "(<[⟨\"'").or_else(|| {
        let mut rest = name(label::after_state_word(text).unwrap_or(text))?;
        while let Some(after) = joined(&text[..text.len() - rest.len()], rest) {
            rest = after;
        }
        Some(rest)
    })?;
    let found = &text[..text.len() - rest.len()];
    label::looks_like(found).then_some((found, rest))
}

pub(super) fn whole_label(text: &str) -> Option<&str> {
    label(text.trim()).filter(|(_, rest)| rest.is_empty() || *rest == ":").map(|(name, _)| name)
}

fn bracketed<'t>(text: &'t str, openers: &str) -> Option<&'t str> {
    let opener = text.chars().next().filter(|&c| openers.contains(c))?;
    let (inside, closer) = (&text[opener.len_utf8()..], closer_of(opener)?);
    let end = inside[..inside.floor_char_boundary(LONGEST)].find(closer)?;
    Some(&inside[end + closer.len_utf8()..])
}

/// The text after `I3`, `I_{3,6}` or `I(3)`.
fn name(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| {
        c.is_ascii_alphanumeric() || "_'#".contains(c) || !c.is_ascii() && c.is_numeric()
    });
    let stem = &text[..text.len() - rest.len()];
    let subscript = match stem {
        "" => return None,
        "I" => bracketed(rest, "([").or_else(|| {
            rest.strip_prefix(' ')
                .filter(|next| next.starts_with(|c: char| c.is_ascii_digit()))
                .and_then(name)
        }),
        _ => bracketed(rest, "{(").filter(|_| stem.ends_with('_')),
    };
    Some(subscript.unwrap_or(rest))
}

/// The text after the next part of a merged state's label: `3/6`, `I3 ∪ I6`.
fn joined<'t>(so_far: &str, text: &'t str) -> Option<&'t str> {
    let spaced = || {
        text.trim_start()
            .strip_prefix(['∪', '&', '+'])
            .filter(|_| label::is_explicit(so_far))
            .map(str::trim_start)
    };
    let next = text.strip_prefix(['/', '&', '+', '-']).or_else(spaced)?;
    let rest = name(next)?;
    let numbered = |part: &str| part.ends_with(|c: char| c.is_ascii_digit() || c == '}');
    let is_arrow = rest.starts_with("->") || rest.starts_with("--");
    (so_far.len() < LONGEST && numbered(so_far) && numbered(&next[..next.len() - rest.len()]) && !is_arrow)
        .then_some(rest)
}

/// Whether a label is more than a number or a capital, either of which could be something else.
pub(super) fn is_firm(label: &str) -> bool {
    label.contains(char::is_alphabetic) && label.contains(|c: char| c.is_ascii_digit())
        || label::is_explicit(label)
}

/// The text after one of the space-separated `words`, in either case, where it does not run on into more letters.
pub(super) fn after_word<'t>(text: &'t str, words: &str) -> Option<&'t str> {
    let mut rests = words.split(' ').filter_map(|word| strip_ignoring_case(text, word));
    rests.find(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic())).map(str::trim_start)
}

/// Whether `text` starts with a reduce or an accept, which is no part of an automaton.
pub(super) fn is_action(text: &str, lexicon: &Lexicon) -> bool {
    let words = lexicon.vocabulary();
    let is_word = |rest: &str| text.len() - rest.len() > 2;
    let is_symbol = |rest: &str| lexicon.symbol(&text[..text.len() - rest.len()]).is_some();
    let reduce = words.reduce.strip_word(text).filter(|rest| {
        is_word(rest)
            || rest.trim_start_matches('_').starts_with(|c: char| c.is_ascii_digit()) && text.starts_with('r')
    });
    reduce.or(words.accept.strip_word(text).filter(|rest| is_word(rest))).is_some_and(|rest| !is_symbol(rest))
}
