//! The grammar whose nonterminals are split by the states that they span, and its FOLLOW sets.

use crate::analysis::lookahead::LookaheadSet;
use crate::grammar::Symbol;
use crate::notation::answers::{Doubt, Read};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::Passage;
use crate::notation::{items, label};

/// A symbol, with the [`label::key`] of the states before and after it where they are given.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spanning {
    pub symbol: Symbol,
    pub states: Option<[String; 2]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SplitAnswer {
    /// Each with its head first, and its line.
    pub rules: Vec<(Vec<Spanning>, usize)>,
    pub follow: Vec<(Spanning, LookaheadSet, usize)>,
}

/// The states of `_{1-5}`, `_1-5`, `1-5`, `[1,5]` or `(1,5)` at the start of `text`, and the rest.
fn subscript(text: &str) -> Option<([String; 2], &str)> {
    let text = text.strip_prefix('_').unwrap_or(text);
    let (inside, rest) = match text.strip_prefix(['{', '[', '(']) {
        Some(open) => {
            let close = open.char_indices().take(40).find(|(_, c)| "}])".contains(*c))?.0;
            (&open[..close], &open[close + 1..])
        }
        None => {
            let is_digit = |c: char| c.is_ascii_digit();
            let rest = text
                .trim_start_matches(is_digit)
                .strip_prefix(['-', '_', ',', '₋'])?
                .trim_start_matches(is_digit);
            text.split_at(text.len() - rest.len())
        }
    };
    let (from, to) = inside.split_once(['-', ',', '_', ':', '→', '₋'])?;
    let labels = [from, to.trim_start_matches(['-', '>'])].map(str::trim);
    labels.iter().all(|label| label::looks_like(label)).then(|| (labels.map(label::key), rest))
}

/// The alternatives in `text`, each a string of symbols.
fn strings(mut text: &str, lexicon: &Lexicon) -> Option<Vec<Vec<Spanning>>> {
    let mut all = vec![Vec::new()];
    loop {
        text = text.trim_start();
        if text.is_empty() {
            return Some(all);
        }
        if let Some(rest) = text.strip_prefix('|') {
            all.push(Vec::new());
            text = rest;
            continue;
        }
        let spanned =
            lexicon.prefixes(text).filter_map(|(symbol, rest)| Some((symbol, subscript(rest)?))).last();
        let (symbol, states, rest) = match spanned {
            Some((symbol, (states, rest))) => (symbol, Some(states), rest),
            None => lexicon.prefixes(text).last().map(|(symbol, rest)| (symbol, None, rest))?,
        };
        // The states around a terminal follow from the rest.
        let spanning =
            |symbol: Symbol| Spanning { symbol, states: states.filter(|_| symbol.terminal().is_none()) };
        all.last_mut()?.extend(symbol.map(spanning));
        text = rest;
    }
}

fn head(text: &str, lexicon: &Lexicon) -> Option<Spanning> {
    let [string] = <[_; 1]>::try_from(strings(text, lexicon)?).ok()?;
    let [head] = <[_; 1]>::try_from(string).ok()?;
    head.symbol.nonterminal().map(|_| head)
}

/// The subject and the set of `FOLLOW(Y) = {…}`, or of `Y: {…}` under a title or in a row.
fn set_parts<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(Spanning, &'t str)> {
    let called = lexicon.vocabulary().follow.rests(text).find_map(|rest| {
        rest.trim_start_matches(|c: char| c.is_ascii_digit() || "_ ".contains(c)).strip_prefix('(')
    });
    let rest = called.unwrap_or(text);
    rest.match_indices(['=', ':', '\t']).take(4).find_map(|(at, _)| {
        let subject = if called.is_some() { rest[..at].trim_end().strip_suffix(')')? } else { &rest[..at] };
        Some((head(subject, lexicon)?, &rest[at + 1..])).filter(|_| !rest[at..].starts_with("::="))
    })
}

/// Rules and sets whose head spans no states are passed over: the start rule, and the grammar as given.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<SplitAnswer> {
    let mut read = Read::<SplitAnswer>::default();
    let mut last_head = None;
    for line in passage.flattened() {
        let text = super::plain(&line);
        let unclear = || {
            let advice = "write a rule as `A_{0-2} → a B_{3-5}`, and a set as `FOLLOW(A_{0-2}) = { … }`";
            Doubt::new(line.number, format!("`{}` could not be read; {advice}", excerpt(text)))
        };
        let parts = lexicon.vocabulary().arrow.split_once(text);
        let rule = parts.and_then(|(name, body)| Some((head(name, lexicon)?, body)));
        if let Some((head, body)) = rule.or_else(|| last_head.clone().zip(text.strip_prefix('|'))) {
            last_head = Some(head.clone());
            match strings(body, lexicon) {
                _ if head.states.is_none() => {}
                Some(bodies) => {
                    let whole = |body| ([vec![head.clone()], body].concat(), line.number);
                    read.answer.rules.extend(bodies.into_iter().map(whole));
                }
                None => read.unread.push(unclear()),
            }
        } else if let Some((subject, set)) = set_parts(text, lexicon) {
            match items::lookaheads(set, lexicon, k) {
                _ if subject.states.is_none() => {}
                Ok(set) => read.answer.follow.push((subject, set.unwrap_or_default(), line.number)),
                Err(why) => read.unread.push(Doubt::new(line.number, why)),
            }
        } else if !text.is_empty() && !text.ends_with(':') {
            read.skipped.push(unclear());
        }
    }
    if read.answer.rules.is_empty() && read.answer.follow.is_empty() {
        read.unread.push(Doubt::new(
            passage.first_line(),
            "no symbol here has its states; write them as in `A_{0-2}`",
        ));
    }
    read
}
