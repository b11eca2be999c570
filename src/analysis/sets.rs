//! FIRST_k, FOLLOW_k and predict sets.

use super::lookahead::{Lookahead, LookaheadSet};
use super::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};

/// The two ways to read FIRST and FOLLOW, which differ only where a grammar has useless symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// The usual fixpoint over all rules.
    AllRules,
    /// Only derivations that reach a word count for FIRST, and only those from the start for FOLLOW.
    Definition,
}

impl Reading {
    /// The readings that could differ for this grammar, the usual one first.
    pub fn all_for(grammar: &Grammar) -> &'static [Self] {
        if symbols::useless(grammar).is_empty() {
            &[Self::AllRules]
        } else {
            &[Self::AllRules, Self::Definition]
        }
    }
}

/// FIRST_k and FOLLOW_k of every nonterminal, by its index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sets {
    pub k: usize,
    pub reading: Reading,
    pub first: Vec<LookaheadSet>,
    pub follow: Vec<LookaheadSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar, k: usize, reading: Reading, budget: &Budget) -> Result<Self, TooLarge> {
        let mut sets = Self::empty(grammar, k, reading);
        while sets.grow_first(grammar, budget)? {}
        sets.with_follow_from_first(grammar, budget)
    }

    /// Where the fixpoint starts.
    pub fn empty(grammar: &Grammar, k: usize, reading: Reading) -> Self {
        let none = vec![LookaheadSet::default(); grammar.nonterminal_count()];
        Self { k, reading, first: none.clone(), follow: none }
    }

    /// Replaces FOLLOW by what these FIRST sets give, whether or not they are right.
    pub fn with_follow_from_first(mut self, grammar: &Grammar, budget: &Budget) -> Result<Self, TooLarge> {
        self.follow.fill(LookaheadSet::default());
        self.follow[grammar.goal().index()].insert(Lookahead::end(self.k));
        while self.grow_follow(grammar, budget)? {}
        Ok(self)
    }

    /// One pass over the rules. Says whether any FIRST set grew.
    pub fn grow_first(&mut self, grammar: &Grammar, budget: &Budget) -> Result<bool, TooLarge> {
        budget.spend(grammar.rule_count())?;
        let mut grew = false;
        for (_, rule) in grammar.all_rules() {
            let first = self.first_of(&rule.body, budget)?;
            grew |= self.first[rule.head.index()].union_with(&first);
        }
        Ok(grew)
    }

    /// One pass over the rules, the start rule first. Says whether any FOLLOW set grew.
    pub fn grow_follow(&mut self, grammar: &Grammar, budget: &Budget) -> Result<bool, TooLarge> {
        budget.spend(grammar.rule_count())?;
        let mut grew = false;
        for id in [grammar.start_rule()].into_iter().chain(grammar.listed_rules()) {
            let rule = grammar.rule(id);
            for (place, symbol) in rule.body.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol {
                    let rest = self.first_of(&rule.body[place + 1..], budget)?;
                    let follow = self.concat(&rest, self.follow(rule.head), budget)?;
                    grew |= self.follow[inner.index()].union_with(&follow);
                }
            }
        }
        Ok(grew)
    }

    pub fn first(&self, id: NonterminalId) -> &LookaheadSet {
        &self.first[id.index()]
    }

    pub fn follow(&self, id: NonterminalId) -> &LookaheadSet {
        &self.follow[id.index()]
    }

    /// FIRST_k of a string of symbols.
    pub fn first_of(&self, symbols: &[Symbol], budget: &Budget) -> Result<LookaheadSet, TooLarge> {
        let mut result = LookaheadSet::of(Lookahead::EMPTY);
        for &symbol in symbols {
            if self.reading == Reading::AllRules && !result.is_open(self.k) {
                break;
            }
            result = match symbol {
                Symbol::Terminal(id) => {
                    self.concat(&result, &LookaheadSet::of(Lookahead::single(id)), budget)?
                }
                Symbol::Nonterminal(id) => self.concat(&result, self.first(id), budget)?,
            };
        }
        Ok(result)
    }

    /// FIRST_k(α FOLLOW_k(A)) for the rule `A → α`.
    pub fn predict(&self, grammar: &Grammar, id: RuleId, budget: &Budget) -> Result<LookaheadSet, TooLarge> {
        let rule = grammar.rule(id);
        self.concat(&self.first_of(&rule.body, budget)?, self.follow(rule.head), budget)
    }

    pub fn concat(
        &self,
        head: &LookaheadSet,
        tail: &LookaheadSet,
        budget: &Budget,
    ) -> Result<LookaheadSet, TooLarge> {
        if self.reading == Reading::Definition && tail.is_empty() {
            return Ok(LookaheadSet::default());
        }
        head.concat(tail, self.k, budget)
    }
}
