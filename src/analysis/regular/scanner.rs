//! What an ordered list of token rules makes of one input: the longest match, and then the first rule.

use super::{Expression, Nfa};
use crate::analysis::{Budget, TooLarge};

/// Positions count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    /// `None` is a lexical error, which takes one character.
    pub rule: Option<usize>,
    pub start: usize,
    pub end: usize,
}

/// It knows the matches at every position, so that scanning can resume wherever a student did.
pub(crate) struct Scanner {
    /// By position and rule: where the rule's matches end, in order. No match is empty.
    ends: Vec<Vec<Vec<usize>>>,
}

impl Scanner {
    pub fn new(rules: &[Expression], input: &[char], budget: &Budget) -> Result<Self, TooLarge> {
        let mut alphabet = input.to_vec();
        alphabet.sort_unstable();
        alphabet.dedup();
        let word: Vec<_> = input.iter().filter_map(|letter| alphabet.binary_search(letter).ok()).collect();
        let mut ends = vec![vec![Vec::new(); rules.len()]; input.len()];
        for (rule, expression) in rules.iter().enumerate() {
            let nfa = Nfa::of(expression, &alphabet, budget)?;
            for (start, by_rule) in ends.iter_mut().enumerate() {
                let mut subset = nfa.start(budget)?;
                for (at, &letter) in word.iter().enumerate().skip(start) {
                    subset = nfa.step(&subset, letter, budget)?;
                    if subset.is_empty() {
                        break;
                    }
                    by_rule[rule].extend(nfa.is_accepting(&subset).then_some(at + 1));
                }
            }
        }
        Ok(Self { ends })
    }

    pub fn ends(&self, rule: usize, start: usize) -> &[usize] {
        self.ends.get(start).map_or(&[], |by_rule| &by_rule[rule])
    }

    /// `None` at the end of the input.
    pub fn token_at(&self, start: usize) -> Option<Token> {
        let longest = self.ends.get(start)?.iter().enumerate();
        let longest =
            longest.filter_map(|(rule, ends)| Some(Token { rule: Some(rule), start, end: *ends.last()? }));
        Some(longest.rev().max_by_key(|token| token.end).unwrap_or(Token {
            rule: None,
            start,
            end: start + 1,
        }))
    }

    pub fn tokens_from(&self, start: usize) -> impl Iterator<Item = Token> + '_ {
        std::iter::successors(self.token_at(start), |token| self.token_at(token.end))
    }
}
