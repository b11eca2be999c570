//! The strong LL(k) table, with every rule of a conflict kept.

use std::collections::BTreeMap;

use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use super::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LlTable {
    /// The non-blank cells, each with its rules in order.
    pub cells: BTreeMap<(NonterminalId, Lookahead), Vec<RuleId>>,
}

impl LlTable {
    pub fn new(grammar: &Grammar, sets: &Sets, budget: &Budget) -> Result<Self, TooLarge> {
        Self::from_predict(grammar, |rule| sets.predict(grammar, rule, budget))
    }

    /// Puts each listed rule in the columns that `predict` gives for it.
    pub fn from_predict(
        grammar: &Grammar,
        predict: impl Fn(RuleId) -> Result<LookaheadSet, TooLarge>,
    ) -> Result<Self, TooLarge> {
        let mut table = Self::default();
        for rule in grammar.listed_rules() {
            for column in predict(rule)?.iter() {
                table.cells.entry((grammar.rule(rule).head, column)).or_default().push(rule);
            }
        }
        Ok(table)
    }

    pub fn cell(&self, row: NonterminalId, column: Lookahead) -> &[RuleId] {
        self.cells.get(&(row, column)).map_or(&[], Vec::as_slice)
    }

    /// The cells with more than one rule.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, Lookahead, &[RuleId])> {
        let crowded = self.cells.iter().filter(|(_, rules)| rules.len() > 1);
        crowded.map(|(&(row, column), rules)| (row, column, rules.as_slice()))
    }
}
