//! Splits text into the symbols of one grammar, however they are spelt and spaced.

mod rules;
#[cfg(test)]
pub(crate) mod samples;
mod spellings;
#[cfg(test)]
pub(crate) mod tests;
mod unknown;

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::vocabulary::Vocabulary;
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use spellings::Spellings;
pub(crate) use unknown::{Cause, Unknown, excerpt};

/// A grammar with all the spellings of its symbols. It is built once for a question.
#[derive(Clone, Debug)]
pub(crate) struct Lexicon {
    grammar: Arc<Grammar>,
    vocabulary: Arc<Vocabulary>,
    spellings: Spellings,
}

/// The cheapest split of a text up to some byte, by its last token.
#[derive(Clone, Copy)]
struct Split {
    cost: u32,
    from: usize,
    symbol: Option<Symbol>,
    tied: bool,
}

impl Lexicon {
    pub fn new(grammar: Arc<Grammar>, vocabulary: Arc<Vocabulary>) -> Self {
        Self { spellings: Spellings::new(&grammar, &vocabulary), grammar, vocabulary }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The one symbol that `text` spells, which may be the end marker or an added start symbol.
    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        let text = text.trim();
        self.spellings.whole(text).or_else(|| self.spellings.whole(unquoted(text)?))?.symbol
    }

    pub fn nonterminal(&self, text: &str) -> Option<NonterminalId> {
        self.symbol(text)?.nonterminal()
    }

    /// Whether `text` spells one of the grammar's own terminals, and so may not be punctuation.
    pub fn is_terminal(&self, text: &str) -> bool {
        matches!(self.symbol(text), Some(Symbol::Terminal(id)) if id != TerminalId::END)
    }

    /// The string that `text` spells in the fewest tokens. Blank text and ε are the empty string.
    pub fn symbols(&self, text: &str) -> Result<Vec<Symbol>, Unknown> {
        self.split_unquoting(text.trim()).map_err(|stuck| self.explain(text.trim(), stuck))
    }

    /// Like [`Self::symbols`], for trying a reading: no message is prepared.
    pub fn try_symbols(&self, text: &str) -> Option<Vec<Symbol>> {
        self.split_unquoting(text.trim()).ok()
    }

    pub fn terminals(&self, text: &str) -> Result<Vec<TerminalId>, Unknown> {
        let as_terminal = |symbol: Symbol| {
            let name = self.grammar.name(symbol);
            let namesake = || self.grammar.terminals().find(|&id| self.grammar.name(id) == name);
            symbol.terminal().or_else(namesake).ok_or_else(|| Unknown::new(name, Cause::Nonterminal))
        };
        self.symbols(text)?.into_iter().map(as_terminal).collect()
    }

    /// A string longer than k is kept so, and ε is [`Lookahead::EMPTY`].
    /// With k above 1 it may be written as a tuple, `(a, b)`.
    pub fn lookahead(&self, text: &str, k: usize) -> Result<Lookahead, Unknown> {
        if let Some(Symbol::Terminal(terminal)) = self.symbol(text) {
            return Ok(Lookahead::single(terminal));
        }
        let tuple = || {
            let text = text.trim();
            let mut brackets = [('(', ')'), ('[', ']'), ('<', '>'), ('⟨', '⟩')].into_iter();
            let inside = brackets.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
            let parts = inside.unwrap_or(text).split([',', '·']).flat_map(str::split_whitespace);
            let terminals: Vec<_> = parts.map(|part| self.symbol(part)?.terminal()).collect::<Option<_>>()?;
            (k > 1 && (1..=k).contains(&terminals.len())).then_some(terminals)
        };
        let terminals = self.terminals(text).or_else(|unknown| tuple().ok_or(unknown))?;
        Ok(Lookahead::new(&terminals))
    }

    /// The longest token at each place, or else one character, with its offset. Spaces are left out.
    ///
    /// A sign that is a piece of its own is not quoted and not part of a longer name.
    pub fn pieces<'t>(&self, text: &'t str) -> impl Iterator<Item = (usize, &'t str)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            let one = start + rest.chars().next()?.len_utf8();
            // In `E ','` the quote opens a terminal and is no prime.
            let ends = self.prefixes(rest).map(|(_, after)| text.len() - after.len());
            at = ends
                .filter(|&end| !text[..end].ends_with(" '") || rest.starts_with('\''))
                .last()
                .unwrap_or(one);
            Some((start, &text[start..at]))
        })
    }

    /// Each symbol (or ε, as `None`) that `text` starts with, shortest first, and the text after it.
    pub fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = (Option<Symbol>, &'t str)> {
        let tokens = self.spellings.tokens_at(text, 0);
        tokens.filter_map(|(end, mut meanings)| Some((meanings.next()?.symbol, &text[end..])))
    }

    /// Whether `text` is one spelling of ε.
    pub fn is_epsilon(&self, text: &str) -> bool {
        self.spellings.whole(text.trim()).is_some_and(|meaning| meaning.symbol.is_none())
    }

    /// Whether some split of `text`, however unlikely, is `symbols`.
    pub fn spells(&self, text: &str, symbols: &[Symbol]) -> bool {
        let mut places: SmallVec<[usize; 4]> = smallvec![0];
        for &symbol in symbols {
            let mut next = SmallVec::new();
            for place in places {
                let start = text.len() - text[place..].trim_start().len();
                for (end, mut meanings) in self.spellings.tokens_at(text, start) {
                    if meanings.any(|meaning| meaning.symbol == Some(symbol)) && !next.contains(&end) {
                        next.push(end);
                    }
                }
            }
            places = next;
        }
        places.iter().any(|&place| text[place..].trim_start().is_empty())
    }

    fn split_unquoting(&self, text: &str) -> Result<Vec<Symbol>, Option<usize>> {
        if let Some(meaning) = self.spellings.whole(text).filter(|_| !text.contains(' ')) {
            return Ok(meaning.symbol.into_iter().collect());
        }
        self.split(text)
            .or_else(|stuck| unquoted(text).and_then(|inside| self.split(inside).ok()).ok_or(stuck))
    }

    /// Fails with the furthest byte that any split reaches, or with none where two splits tie.
    fn split(&self, text: &str) -> Result<Vec<Symbol>, Option<usize>> {
        let mut best: SmallVec<[Option<Split>; 24]> = smallvec![None; text.len() + 1];
        best[0] = Some(Split { cost: 0, from: 0, symbol: None, tied: false });
        let mut furthest = 0;
        for (from, c) in text.char_indices() {
            let Some(here) = best[from] else { continue };
            furthest = from;
            let mut offer = |end: usize, symbol, cost: u32| {
                let cost = here.cost.saturating_add(cost);
                match &mut best[end] {
                    Some(known) if known.cost < cost => {}
                    Some(known) if known.cost == cost => known.tied = true,
                    slot => *slot = Some(Split { cost, from, symbol, tied: here.tied }),
                }
            };
            if c.is_whitespace() {
                offer(from + c.len_utf8(), None, 0);
            }
            for (end, mut meanings) in self.spellings.tokens_at(text, from) {
                if let Some(meaning) = meanings.next() {
                    offer(end, meaning.symbol, meaning.cost);
                }
            }
        }
        let last = best[text.len()].ok_or(Some(furthest))?;
        if last.tied {
            return Err(None);
        }
        let path = std::iter::successors(Some(last), |step| best[step.from].filter(|_| step.from > 0));
        let mut symbols: Vec<_> = path.filter_map(|step| step.symbol).collect();
        symbols.reverse();
        Ok(symbols)
    }

    fn explain(&self, text: &str, stuck: Option<usize>) -> Unknown {
        let Some(at) = stuck else { return Unknown::new(text, Cause::TwoSplits) };
        let before = text[..at].trim_end_matches(|c: char| !c.is_whitespace());
        let word = text[before.len()..].split_whitespace().next().unwrap_or(text);
        Unknown::misspelt(word, &self.grammar)
    }
}

/// What stands between a pair of quotes around the whole text.
pub(crate) fn unquoted(text: &str) -> Option<&str> {
    ['\'', '"', '`'].into_iter().find_map(|quote| Some(text.strip_prefix(quote)?.strip_suffix(quote)?.trim()))
}
