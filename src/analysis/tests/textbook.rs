//! FIRST and FOLLOW by the usual fixpoint on plain sets, and straight from their definitions.

use std::collections::BTreeSet;

use crate::analysis::sets::Reading;
use crate::grammar::{Grammar, Symbol, TerminalId};

pub(super) type Word = Vec<TerminalId>;
pub(super) type Words = BTreeSet<Word>;

pub(super) struct Textbook<'a> {
    pub grammar: &'a Grammar,
    pub k: usize,
    reading: Reading,
    pub first: Vec<Words>,
    pub follow: Vec<Words>,
}

impl<'a> Textbook<'a> {
    pub fn new(grammar: &'a Grammar, k: usize, reading: Reading) -> Self {
        let none = vec![Words::new(); grammar.nonterminal_count()];
        let mut sets = Self { grammar, k, reading, first: none.clone(), follow: none };
        match reading {
            Reading::AllRules => sets.iterate(),
            Reading::Definition => sets.try_every_string(),
        }
        sets
    }

    fn iterate(&mut self) {
        let end = self.end();
        self.follow[self.grammar.goal().index()].insert(end);
        loop {
            let before = (self.first.clone(), self.follow.clone());
            for (_, rule) in self.grammar.all_rules() {
                let first = self.first_of(&rule.body, &Words::from([Word::new()]));
                self.first[rule.head.index()].extend(first);
                for (place, symbol) in rule.body.iter().enumerate() {
                    let Symbol::Nonterminal(id) = symbol else { continue };
                    let follow = self.first_of(&rule.body[place + 1..], &self.follow[rule.head.index()]);
                    self.follow[id.index()].extend(follow);
                }
            }
            if (&self.first, &self.follow) == (&before.0, &before.1) {
                return;
            }
        }
    }

    fn try_every_string(&mut self) {
        let Self { grammar, k, .. } = *self;
        let mut candidates = vec![Word::new()];
        while let Some(word) = candidates.pop() {
            let matcher = Matcher::new(grammar, &word, k);
            for (index, followed) in matcher.followed().into_iter().enumerate() {
                if matcher.ends[index][0] & 1 << word.len() != 0 {
                    self.first[index].insert(word.clone());
                }
                if followed & 1 != 0 {
                    let end = (word.len() < k).then_some(TerminalId::END);
                    self.follow[index].insert(word.iter().copied().chain(end).collect());
                }
            }
            if word.len() < k {
                candidates.extend(grammar.terminals().map(|next| [word.as_slice(), &[next]].concat()));
            }
        }
    }

    /// What follows the whole input.
    pub fn end(&self) -> Word {
        vec![TerminalId::END; self.k.min(1)]
    }

    /// FIRST_k of `symbols` followed by any word of `tail`.
    pub fn first_of(&self, symbols: &[Symbol], tail: &Words) -> Words {
        let heads = symbols.iter().fold(Words::from([Word::new()]), |heads, symbol| match symbol {
            Symbol::Terminal(id) => self.concat(heads, &Words::from([vec![*id]])),
            Symbol::Nonterminal(id) => self.concat(heads, &self.first[id.index()]),
        });
        self.concat(heads, tail)
    }

    /// The usual fixpoint never looks past k symbols, so it keeps them even where nothing can follow.
    fn concat(&self, heads: Words, tail: &Words) -> Words {
        let mut words = Words::new();
        for head in heads {
            if head.len() < self.k {
                words.extend(tail.iter().map(|rest| head.iter().chain(rest).copied().take(self.k).collect()));
            } else if self.reading == Reading::AllRules || !tail.is_empty() {
                words.insert(head);
            }
        }
        words
    }
}

/// Positions in a candidate string, as bits.
type Positions = u8;

/// Which stretches of one candidate each nonterminal derives. Anything may follow k symbols.
struct Matcher<'a> {
    grammar: &'a Grammar,
    word: &'a [TerminalId],
    k: usize,
    /// By nonterminal and start.
    ends: Vec<[Positions; 4]>,
}

impl<'a> Matcher<'a> {
    fn new(grammar: &'a Grammar, word: &'a [TerminalId], k: usize) -> Self {
        let mut matcher = Self { grammar, word, k, ends: vec![[0; 4]; grammar.nonterminal_count()] };
        loop {
            let before = matcher.ends.clone();
            for (_, rule) in grammar.all_rules() {
                for start in 0..=word.len() {
                    matcher.ends[rule.head.index()][start] |= matcher.run(start, &rule.body);
                }
            }
            if matcher.ends == before {
                return matcher;
            }
        }
    }

    fn run(&self, start: usize, symbols: &[Symbol]) -> Positions {
        let mut positions: Positions = 1 << start;
        for symbol in symbols {
            let mut next = 0;
            for at in (0..=self.word.len()).filter(|at| positions & 1 << at != 0) {
                next |= match symbol {
                    Symbol::Terminal(_) if at == self.k => 1 << at,
                    Symbol::Terminal(id) => u8::from(self.word.get(at) == Some(id)) << (at + 1),
                    Symbol::Nonterminal(id) => self.ends[id.index()][at],
                };
            }
            positions = next;
        }
        positions
    }

    /// By nonterminal: the positions from which the rest of the candidate can follow it.
    fn followed(&self) -> Vec<Positions> {
        let mut followed = vec![0; self.grammar.nonterminal_count()];
        followed[self.grammar.goal().index()] = 1 << self.word.len();
        loop {
            let before = followed.clone();
            for (_, rule) in self.grammar.all_rules() {
                let outer = followed[rule.head.index()];
                for (place, symbol) in rule.body.iter().enumerate() {
                    let Symbol::Nonterminal(id) = symbol else { continue };
                    for at in 0..=self.word.len() {
                        followed[id.index()] |=
                            u8::from(self.run(at, &rule.body[place + 1..]) & outer != 0) << at;
                    }
                }
            }
            if followed == before {
                return followed;
            }
        }
    }
}
