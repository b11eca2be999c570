//! Cuts YAML into entries by its keys and indentation alone, forgiving the slips that students make in both.

use super::scalar;
use crate::intake::limits::KEYS;
use crate::notation::markup::SourceLine;

/// A key or dash, the rest of its line, and the lines under it.
pub(super) struct RawEntry<'t, 'l> {
    pub key: String,
    pub first: SourceLine<'t>,
    pub body: &'l [SourceLine<'t>],
}

/// Blank, or a comment.
pub(super) fn is_void(text: &str) -> bool {
    let text = text.trim();
    text.is_empty() || text.starts_with('#')
}

pub(super) fn indent(text: &str) -> usize {
    let width = |c| if c == '\t' { 4 } else { 1 };
    text.chars().take_while(|c| c.is_whitespace()).map(width).sum()
}

pub(super) fn is_block_header(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['|', '>']) else { return false };
    is_void(rest.trim_start_matches(|c: char| matches!(c, '+' | '-' | '1'..='9'))) && !rest.contains('|')
}

/// Without the indentation that all the lines share.
pub(super) fn dedented<'t>(lines: &[SourceLine<'t>]) -> impl Iterator<Item = SourceLine<'t>> {
    let margins = lines.iter().filter(|(_, text)| !text.trim().is_empty());
    let margin = margins
        .map(|(_, text)| &text[..text.len() - text.trim_start().len()])
        .min_by_key(|margin| margin.len());
    lines.iter().map(move |&(line, text)| (line, text.strip_prefix(margin.unwrap_or("")).unwrap_or(text)))
}

/// The key and the rest of a line such as `prefix: a b`.
pub(super) fn key_and_rest(text: &str) -> Option<(String, &str)> {
    let text = text.trim();
    if let Some((key, rest)) = scalar::quoted(text)
        && let Some(rest) = rest.trim_start().strip_prefix([':', '：'])
    {
        return Some((key, rest.trim()));
    }
    let ends_key = |&(at, colon): &(usize, &str)| {
        let after = &text[at + colon.len()..];
        colon != ":" || after.is_empty() || after.starts_with(char::is_whitespace) || is_block_header(after)
    };
    let (at, colon) = text.match_indices([':', '：']).take(4).find(ends_key)?;
    let key = text[..at].trim_end();
    let is_text = key.is_empty()
        || (key.len() > 1 && (key.starts_with(['|', '[', '{']) || key.starts_with("- ")))
        || key.contains("//");
    (!is_text).then(|| (key.to_owned(), text[at + colon.len()..].trim()))
}

pub(super) fn after_dash(text: &str) -> Option<&str> {
    text.trim()
        .strip_prefix('-')
        .filter(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
        .map(str::trim)
}

/// Keys that belong inside an answer. At the margin, their author forgot to indent them.
fn is_inner(key: &str) -> bool {
    const INNER: &str = "answer prefix lookahead nonterminal state items rules left ambiguous table first follow \
                        nullable predict action goto transitions i on";
    let word = key.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    INNER.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// What the text of the entry being read is like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Structure,
    /// After `|`, before any text.
    Awaited,
    Indented,
    /// After `|`, but at the margin, so that its own lines may look like keys.
    Flush,
}

#[derive(Default)]
pub(super) struct TopLevel<'t, 'l> {
    /// The lines before the first key.
    pub stray: &'l [SourceLine<'t>],
    pub entries: Vec<RawEntry<'t, 'l>>,
    /// A line at the margin that was taken for part of the answer above it, though that is indented.
    pub absorbed: Option<usize>,
}

/// A key that `is_own` always starts an entry.
pub(super) fn top_level<'t, 'l>(
    lines: &'l [SourceLine<'t>],
    is_own: impl Fn(&str) -> bool,
) -> TopLevel<'t, 'l> {
    let margin = lines.iter().find(|(_, text)| !is_void(text)).map_or(0, |(_, text)| indent(text));
    let (mut starts, mut body, mut absorbed) = (Vec::new(), Body::Structure, None);
    for (index, &(line, text)) in lines.iter().enumerate().filter(|(_, (_, text))| !is_void(text)) {
        let is_indented = indent(text) > margin;
        let opens_block = |(key, rest): &(String, &str)| is_block_header(rest) && !is_inner(key);
        let start = if is_indented {
            let may_be_key = text.ends_with(": |") && (body != Body::Structure || indent(text) == margin + 1);
            may_be_key
                .then(|| key_and_rest(text))
                .flatten()
                .filter(|found| opens_block(found) && is_own(&found.0))
        } else {
            let expects_key = matches!(body, Body::Structure | Body::Indented);
            let is_key = |found: &(String, &str)| {
                is_own(&found.0)
                    || opens_block(found)
                    || (expects_key && (starts.is_empty() || !is_inner(&found.0)))
            };
            key_and_rest(text)
                .filter(is_key)
                .or_else(|| mistyped_key(text, body).filter(|(key, _)| is_own(key)))
        };
        if starts.len() > KEYS {
            break;
        }
        match start {
            Some((key, rest)) => {
                body = if is_block_header(rest) { Body::Awaited } else { Body::Structure };
                starts.push((index, key, rest));
            }
            None if body == Body::Awaited => body = if is_indented { Body::Indented } else { Body::Flush },
            None if is_indented || body == Body::Flush || after_dash(text).is_some() || starts.is_empty() => {
            }
            None => absorbed = absorbed.or(Some(line)),
        }
    }
    let stray = &lines[..starts.first().map_or(lines.len(), |start| start.0)];
    TopLevel { stray, entries: entries_at(lines, starts), absorbed }
}

/// `2:yes`, or `2 |` with no colon.
fn mistyped_key(text: &str, body: Body) -> Option<(String, &str)> {
    let without_colon =
        || (body == Body::Indented).then(|| (text.trim_end_matches(['|', ' ', ';', '=']), "|"));
    let (key, rest) = text.split_once(':').or_else(without_colon)?;
    (key.len() < 40 && !key.contains('|')).then(|| (key.trim().to_owned(), rest.trim()))
}

pub(super) fn entries_at<'t, 'l>(
    lines: &'l [SourceLine<'t>],
    starts: Vec<(usize, String, &'t str)>,
) -> Vec<RawEntry<'t, 'l>> {
    let ends: Vec<usize> = starts.iter().skip(1).map(|start| start.0).chain([lines.len()]).collect();
    let entry = |((index, key, rest), end): ((usize, String, &'t str), usize)| RawEntry {
        key,
        first: (lines[index].0, rest),
        body: &lines[index + 1..end],
    };
    starts.into_iter().zip(ends).map(entry).collect()
}
