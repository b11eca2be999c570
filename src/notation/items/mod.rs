//! LR items in running text: finds where each one starts, and takes off its brackets.

mod body;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use super::answers::{Doubt, ItemCore, StatedItem};
use super::lexicon::{Lexicon, excerpt};
pub(crate) use body::{has_dot, lookaheads};

const BRACKETS: [(char, char); 8] =
    [('[', ']'), ('{', '}'), ('(', ')'), ('⟨', '⟩'), ('<', '>'), ('"', '"'), ('\'', '\''), ('`', '`')];
/// The deepest that brackets nest around an item.
const DEEPEST: usize = 6;
/// How far into a text the arrow of its first item may stand.
const HEAD_WINDOW: usize = 120;

/// The closing brackets that are still owed, outermost first. A list may run over several lines.
pub(crate) type Owed = SmallVec<[char; DEEPEST]>;

/// Where the head of an item starts, where its arrow does, and where its body does.
#[derive(Clone, Copy)]
struct Start {
    head: usize,
    arrow: usize,
    body: usize,
}

/// All the items in `text`, which holds nothing else. `k` is 0 where items have no lookaheads.
pub(crate) fn read(text: &str, line: usize, lexicon: &Lexicon, k: usize) -> Result<Vec<StatedItem>, Doubt> {
    read_within(text, line, lexicon, k, &mut Owed::new())
}

/// Like [`read`], inside brackets that were opened earlier.
pub(crate) fn read_within(
    text: &str,
    line: usize,
    lexicon: &Lexicon,
    k: usize,
    owed: &mut Owed,
) -> Result<Vec<StatedItem>, Doubt> {
    let starts = starts(text, lexicon);
    let Some(mut openers) = starts.first().and_then(|first| opening(&text[..first.head])) else {
        let message = format!("`{}` is not an item; write one as `A → α · β`", excerpt(text));
        return Err(Doubt::new(line, message));
    };
    let mut items = Vec::with_capacity(starts.len());
    for (index, start) in starts.iter().enumerate() {
        owed.extend(openers.chars().filter_map(closer_of));
        owed.truncate(DEEPEST);
        let next = starts.get(index + 1);
        let mut tail = &text[start.body..next.map_or(text.len(), |next| next.head)];
        if next.is_some() {
            (tail, openers) = split_off_openers(tail, owed, lexicon);
        }
        let item = body::Written { head: text[start.head..start.arrow].trim(), line, lexicon, k };
        items.extend(unbracketed(&item, tail, next.is_some(), owed).map_err(|why| Doubt::new(line, why))?);
    }
    Ok(items)
}

/// Whether `text` opens with a head and an arrow, perhaps in brackets.
pub(crate) fn starts_with_rule(text: &str, lexicon: &Lexicon) -> bool {
    let text = &text[..text.floor_char_boundary(HEAD_WINDOW)];
    starts(text, lexicon).first().is_some_and(|first| opening(&text[..first.head]).is_some())
}

pub(crate) fn all_known(items: &[StatedItem]) -> bool {
    items.iter().all(|item| item.core != ItemCore::Impossible)
}

pub(crate) fn closer_of(opener: char) -> Option<char> {
    BRACKETS.iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
}

/// What stands before the first head, if it is only brackets and bullets.
fn opening(prefix: &str) -> Option<&str> {
    prefix
        .chars()
        .all(|c| c.is_whitespace() || "-*+·,;".contains(c) || closer_of(c).is_some())
        .then_some(prefix)
}

fn starts(text: &str, lexicon: &Lexicon) -> SmallVec<[Start; 4]> {
    let arrows = &lexicon.vocabulary().arrow;
    let found = starts_by(text, lexicon, |rest| arrows.strip(rest));
    if !found.is_empty() {
        return found;
    }
    // Bison's colon and the equals sign of EBNF are arrows only where there is no other.
    let sign = text.chars().find(|&c| c == ':' || c == '=');
    sign.map_or(found, |sign| starts_by(text, lexicon, |rest| rest.strip_prefix(sign)))
}

fn starts_by<'t>(
    text: &'t str,
    lexicon: &Lexicon,
    after_arrow: impl Fn(&'t str) -> Option<&'t str>,
) -> SmallVec<[Start; 4]> {
    let mut starts: SmallVec<[Start; 4]> = SmallVec::new();
    let (mut previous, mut floor) = (0, 0);
    for (at, piece) in lexicon.pieces(text) {
        let before = std::mem::replace(&mut previous, at);
        let Some(rest) = after_arrow(&text[at..]).filter(|_| at >= floor) else { continue };
        let body = text.len() - rest.len();
        let word = floor + head_start(&text[floor..at]);
        let after_nonterminal = before >= floor && lexicon.nonterminal(&text[before..at]).is_some();
        // Items may run together, with the next head hard against the last symbol.
        let head = if after_nonterminal && (before < word || !starts.is_empty()) { before } else { word };
        let is_arrow = if !lexicon.is_terminal(&text[at..body]) && piece.len() <= body - at {
            true
        } else if starts.is_empty() {
            !lexicon.is_terminal(&text[head..at])
        } else {
            after_nonterminal && text[..head].trim_end_matches(' ').ends_with([',', '[', '\t', '\n'])
        };
        if is_arrow && head < at {
            starts.push(Start { head, arrow: at, body });
            floor = body;
        }
    }
    starts
}

/// Where the name at the end of `text` starts.
fn head_start(text: &str) -> usize {
    let text = text.trim_end();
    let in_name = |c: char| c.is_alphanumeric() || "_'^$".contains(c);
    let skipped = text.ceil_char_boundary(text.len().saturating_sub(HEAD_WINDOW));
    let name = &text[skipped..];
    let angled = name.ends_with(['>', '⟩']).then(|| name.rfind(['<', '⟨'])).flatten();
    let start = angled.unwrap_or_else(|| name.trim_end_matches(in_name).len());
    text.len() - name[start..].trim_start_matches('\'').len()
}

/// Parts an item's tail from the brackets that open the next item.
fn split_off_openers<'t>(tail: &'t str, owed: &Owed, lexicon: &Lexicon) -> (&'t str, &'t str) {
    let mut rest = tail.trim_end();
    while let Some(opener) = rest.chars().next_back() {
        let (before, sign) = rest.split_at(rest.len() - opener.len_utf8());
        let Some(closer) = closer_of(opener) else { break };
        let apart = rest.len() == tail.len() && before.ends_with([' ', ',', '\t', '\n']);
        let opens =
            if closer == opener { apart } else { !lexicon.is_terminal(sign) || owed.last() == Some(&closer) };
        if !opens || tail.len() - before.len() > 2 * DEEPEST {
            break;
        }
        rest = before.trim_end();
        if closer == opener || lexicon.is_terminal(sign) {
            break;
        }
    }
    tail.split_at(rest.len())
}

/// Reads a tail with as many closing brackets and separators taken off as leave a real item.
fn unbracketed(
    item: &body::Written,
    tail: &str,
    more_follow: bool,
    owed: &mut Owed,
) -> Result<Vec<StatedItem>, String> {
    let tail = tail.trim();
    let separated = tail.strip_suffix([',', ';']).map(str::trim_end);
    let unseparated = separated.filter(|_| more_follow || !item.lexicon.is_terminal(&tail[tail.len() - 1..]));
    let tails = [
        unseparated,
        Some(tail),
        separated,
        tail.strip_suffix('.').filter(|rest| rest.ends_with([']', '}'])),
    ];
    let mut fallback = None;
    for closed in (0..=owed.len()).rev() {
        let still_owed = owed.len() - closed;
        for inside in tails.iter().flatten().filter_map(|tail| strip_closers(tail, &owed[still_owed..])) {
            match item.read(inside) {
                Ok(items) if all_known(&items) => {
                    owed.truncate(still_owed);
                    return Ok(items);
                }
                Ok(items) if !matches!(fallback, Some((Ok(_), _))) => {
                    fallback = Some((Ok(items), still_owed))
                }
                reading => _ = fallback.get_or_insert((reading, still_owed)),
            }
        }
    }
    let (reading, still_owed) = fallback.unwrap_or((Ok(Vec::new()), 0));
    owed.truncate(still_owed);
    reading
}

fn strip_closers<'t>(tail: &'t str, closers: &[char]) -> Option<&'t str> {
    closers.iter().enumerate().try_fold(tail, |rest, (depth, &closer)| {
        let rest = rest.strip_suffix(closer)?.trim_end();
        // A list may end with a comma: `{[A → a ·], }`.
        Some(if depth + 1 < closers.len() { rest.trim_end_matches([',', ' ']) } else { rest })
    })
}
