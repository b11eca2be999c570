//! One set that a question asks for.

use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// Marked as the set { ε } or the empty set.
    Nullable(Vec<Symbol>),
    First(Vec<Symbol>),
    Follow(NonterminalId),
    Predict(RuleId),
}

impl Slot {
    pub fn value(&self, grammar: &Grammar, sets: &Sets, budget: &Budget) -> Result<LookaheadSet, TooLarge> {
        match self {
            Self::Nullable(string) => Ok(as_set(sets.first_of(string, budget)?.contains(Lookahead::EMPTY))),
            Self::First(string) => sets.first_of(string, budget),
            Self::Follow(id) => Ok(sets.follow(*id).clone()),
            Self::Predict(rule) => sets.predict(grammar, *rule, budget),
        }
    }

    pub fn string(&self) -> Option<&[Symbol]> {
        match self {
            Self::Nullable(string) | Self::First(string) => Some(string),
            Self::Follow(_) | Self::Predict(_) => None,
        }
    }

    /// `FOLLOW(E)`, or `FIRST_2(a B)`.
    pub fn name(&self, grammar: &Grammar, k: usize) -> String {
        let k = if k == 1 { String::new() } else { format!("_{k}") };
        match self {
            Self::Nullable(string) => format!("NULLABLE({})", grammar.show_string(string)),
            Self::First(string) => format!("FIRST{k}({})", grammar.show_string(string)),
            Self::Follow(id) => format!("FOLLOW{k}({})", grammar.name(*id)),
            Self::Predict(rule) => format!("PREDICT{k}({})", grammar.show_rule(*rule)),
        }
    }

    pub fn show(&self, value: &LookaheadSet, grammar: &Grammar) -> String {
        match self {
            Self::Nullable(_) => if value.is_empty() { "no" } else { "yes" }.to_owned(),
            _ => value.show(grammar),
        }
    }
}

pub(super) fn as_set(nullable: bool) -> LookaheadSet {
    if nullable { LookaheadSet::of(Lookahead::EMPTY) } else { LookaheadSet::default() }
}

/// The nonterminal, if the string is one and nothing more.
pub(crate) fn alone(string: &[Symbol]) -> Option<NonterminalId> {
    match string {
        [symbol] => symbol.nonterminal(),
        _ => None,
    }
}
