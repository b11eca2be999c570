//! The ways to write one transition.

use smallvec::SmallVec;

use super::labels::{after_word, is_action, label};
use crate::grammar::Symbol;
use crate::notation::items::closer_of;
use crate::notation::lexicon::Lexicon;

const BEFORE_SYMBOL: &str = "on with via by under upon over reading read input symbol seeing con com mit \
    transition";
const BEFORE_TARGET: &str = "goto goes go to shift and then we move moves leads gives transition is into";
const DASHES: [char; 4] = ['-', '—', '─', '='];
/// The most words and signs between a symbol and its target.
const MOST_GLUE: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<'t> {
    /// Where it is left out, the state being listed.
    pub from: Option<&'t str>,
    /// Where it is left out, the symbol after the dot of the item beside it.
    pub symbol: Option<Symbol>,
    pub target: &'t str,
}

type Found<'t> = Option<(Edge<'t>, &'t str)>;

/// The transition that `text` starts with, and the text after it.
pub(super) fn edge<'t>(text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    let sourced = || {
        let (from, rest) = label(text)?;
        let rest = rest.trim_start();
        let after_comma = || unsourced(rest.strip_prefix(',')?.trim_start(), lexicon);
        let (edge, rest) = unsourced(rest, lexicon).or_else(after_comma)?;
        edge.symbol.map(|_| (Edge { from: Some(from), ..edge }, rest))
    };
    // A label that is also a symbol is the symbol, unless another stands on the arrow.
    let is_symbol = |(name, rest): (&str, &str)| {
        lexicon.symbol(name).is_some() && on_the_arrow(rest.trim_start(), lexicon).is_none()
    };
    if label(text).is_none_or(is_symbol) {
        unsourced(text, lexicon).or_else(sourced)
    } else {
        sourced().or_else(|| unsourced(text, lexicon))
    }
}

fn unsourced<'t>(text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    on_the_arrow(text, lexicon)
        .or_else(|| symbol_first(text, lexicon))
        .or_else(|| target_first(text, lexicon))
}

/// The first reading of a symbol at the start of `text`, bare or in brackets, that `then` can go on from.
fn with_symbol<'t, T>(
    text: &'t str,
    lexicon: &Lexicon,
    then: impl Fn(Symbol, &'t str) -> Option<T>,
) -> Option<T> {
    let longest = |text: &'t str, closer: Option<char>| {
        let readings = lexicon.prefixes(text).filter_map(|(symbol, rest)| match closer {
            Some(closer) => then(symbol?, rest.trim_start().strip_prefix(closer)?),
            None if rest.starts_with(char::is_alphanumeric)
                && text[..text.len() - rest.len()].ends_with(char::is_alphanumeric) =>
            {
                None
            }
            None => then(symbol?, rest),
        });
        readings.last()
    };
    let opener = text.chars().next()?;
    let closer = if opener == '|' { Some('|') } else { closer_of(opener) };
    longest(text, None).or_else(|| longest(text[opener.len_utf8()..].trim_start(), Some(closer?)))
}

/// The label that ends a transition, unless it is the head of an item or part of a rule's body.
fn ending<'t>(symbol: Option<Symbol>, text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    let (target, rest) = label(text.trim_start()).filter(|_| !is_action(text.trim_start(), lexicon))?;
    let next = rest.trim_start();
    let ends = if lexicon.try_symbols(target).is_some() {
        next.is_empty() || next.starts_with([',', ';', '}']) || rest.starts_with('\t')
    } else {
        lexicon.vocabulary().arrow.strip(next).is_none() && !next.starts_with('=') || next.starts_with("= {")
    };
    ends.then_some((Edge { from: None, symbol, target }, rest))
}

/// `--E--> I1`, `→ E → I1` and `-->|E| I1`.
fn on_the_arrow<'t>(text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    let arrowhead = |rest: &'t str| {
        let tip = rest.trim_start().trim_start_matches(DASHES);
        tip.strip_prefix(['→', '⇒'])
            .or_else(|| tip.strip_prefix('>').filter(|_| tip.len() < rest.trim_start().len()))
    };
    let through = |inside: &'t str| {
        with_symbol(inside.trim_start(), lexicon, |symbol, rest| {
            ending(Some(symbol), arrowhead(rest)?, lexicon)
        })
    };
    let shaft = text.char_indices().take(MOST_GLUE).take_while(|(_, c)| DASHES[..3].contains(c));
    shaft.filter_map(|(at, c)| through(&text[at + c.len_utf8()..])).last().or_else(|| {
        let after = arrowhead(text)?;
        let labelled = |symbol, rest: &'t str| {
            ending(Some(symbol), rest.strip_prefix(' ')?, lexicon)
                .filter(|(edge, _)| lexicon.try_symbols(edge.target).is_none())
        };
        through(after)
            .or_else(|| with_symbol(after.trim_start().trim_start_matches(['^', '_']), lexicon, labelled))
    })
}

/// The text after the words and signs that lead to a target, and whether there were any.
fn after_glue<'t>(text: &'t str, signs: &[char], lexicon: &Lexicon) -> (&'t str, bool) {
    let step = |text: &&'t str| {
        let words = lexicon.vocabulary();
        let own_word = || words.goto.strip_word(text).filter(|rest| text.len() - rest.len() > 1);
        let rest = words.arrow.strip(text).or_else(|| text.strip_prefix(signs));
        rest.or_else(|| after_word(text, BEFORE_TARGET)).or_else(own_word).map(str::trim_start)
    };
    let start = text.trim_start();
    let rest = std::iter::successors(Some(start), step).take(MOST_GLUE + 1).last().unwrap_or(start);
    (rest, rest.len() < start.len())
}

/// `on E goto I1`, `E → I1`, `E: 1`, `goto(E) = I1` and Bison's `E  go to state 1`.
fn symbol_first<'t>(text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    let lead = |text: &&'t str| after_word(text, BEFORE_SYMBOL).or_else(|| after_word(text, "shift goto go"));
    let starts: SmallVec<[_; MOST_GLUE]> = std::iter::successors(Some(text), lead).take(MOST_GLUE).collect();
    let read = |start: &'t str, must_be_glued: bool| {
        with_symbol(start, lexicon, |symbol, rest| {
            // In `{…} = I3` the bracket closes a set.
            let signs: &[char] =
                if start.starts_with([')', ']', '}']) { &[':', ','] } else { &[':', ',', '='] };
            let (target, glued) = after_glue(rest, signs, lexicon);
            let is_edge = if must_be_glued { glued } else { !glued && is_spaced(start, rest) };
            is_edge.then(|| ending(Some(symbol), target, lexicon))?
        })
    };
    // The innermost reading comes first, since `on` and `to` may be terminals too.
    [true, false].into_iter().find_map(|glued| starts.iter().rev().find_map(|start| read(start, glued)))
}

/// Whether space alone joins the symbol at `start` to the target in `rest`. A sign may be a link or a bullet.
fn is_spaced(start: &str, rest: &str) -> bool {
    let in_columns = rest.starts_with('\t') || rest.starts_with("  ");
    in_columns && !start.starts_with(['=', ':', '|', '-', '*'])
        || rest.starts_with(' ') && start.starts_with(char::is_alphabetic)
}

/// `goto I1 on E`, `→ I1 [label="E"]`, and beside an item `→ I1` alone.
fn target_first<'t>(text: &'t str, lexicon: &Lexicon) -> Found<'t> {
    let (start, glued) = after_glue(text, &[], lexicon);
    let (target, rest) = label(start)?;
    let rest = rest.trim_start();
    let signed = || {
        ["[label=", "[label =", ":"]
            .iter()
            .find_map(|sign| rest.strip_prefix(sign))
            .or(rest.starts_with('(').then_some(rest))
    };
    let named = after_word(rest, BEFORE_SYMBOL).or_else(|| signed().filter(|_| glued)).and_then(|symbol| {
        with_symbol(symbol.trim_start(), lexicon, |symbol, rest| {
            let ends = rest.is_empty()
                || rest.starts_with([',', ';', ']', ')', '.', '\t'])
                || rest.starts_with("  ");
            ends.then_some((Edge { from: None, symbol: Some(symbol), target }, rest))
        })
    });
    named.or_else(|| ending(None, start, lexicon).filter(|_| glued))
}

/// `from I2 and I3 on d`, where nothing follows: the states, the symbol and the text after it.
pub(super) fn sources<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(Vec<&'t str>, Symbol, &'t str)> {
    let (mut states, mut rest) = (Vec::new(), after_word(text, "from")?);
    while let Some((state, after)) = label(rest) {
        states.push(state);
        let after = after.trim_start_matches([',', ' ']);
        rest = after_word(after, "and or").unwrap_or(after);
    }
    let symbol = after_word(rest, BEFORE_SYMBOL).filter(|_| !states.is_empty())?;
    let ends = |symbol, rest: &'t str| matches!(rest.trim(), "" | ")" | "):" | ":").then_some((symbol, rest));
    with_symbol(symbol, lexicon, ends).map(|(symbol, rest)| (states, symbol, rest))
}

/// `GOTO(I0, a)` under any name or none: its state, its symbol and the text after it.
pub(super) fn goto<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(&'t str, Symbol, &'t str)> {
    let rest = text.trim_start_matches(|c: char| c.is_alphabetic() || c == '_');
    let rest = rest.strip_prefix(' ').filter(|_| rest.len() < text.len()).unwrap_or(rest);
    let opener = rest.chars().next().filter(|c| "([".contains(*c) && after_word(text, "action").is_none())?;
    let (from, rest) = label(rest[1..].trim_start())?;
    let rest = rest.trim_start().strip_prefix([',', ';', '.', ':'])?.trim_start();
    with_symbol(rest, lexicon, |symbol, rest| {
        Some((from, symbol, rest.trim_start().strip_prefix(closer_of(opener)?)?))
    })
}

/// The text after a sign that joins a state's label, its goto and its items.
pub(super) fn link<'t>(text: &'t str, lexicon: &Lexicon) -> Option<&'t str> {
    let text = text.trim_start();
    let rest = lexicon.vocabulary().arrow.strip(text).or_else(|| text.strip_prefix(['=', ':', '≡']));
    rest.map(|rest| rest.trim_start_matches('=').trim_start())
}
