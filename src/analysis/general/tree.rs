//! Parse trees, and the derivations that they stand for.

use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};

/// A tree from the start symbol to a word, kept flat so that no depth can overflow the stack.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ParseTree {
    /// In preorder.
    rules: Vec<RuleId>,
}

impl ParseTree {
    /// The rules must be those of a complete leftmost derivation.
    pub fn from_leftmost(rules: Vec<RuleId>) -> Self {
        Self { rules }
    }

    /// The rules of its leftmost derivation.
    pub fn leftmost(&self) -> &[RuleId] {
        &self.rules
    }

    /// The rules of its rightmost derivation.
    pub fn rightmost(&self, grammar: &Grammar) -> Vec<RuleId> {
        let joined = |rule, children: Vec<Vec<RuleId>>| {
            std::iter::once(rule).chain(children.into_iter().rev().flatten()).collect()
        };
        self.fold(grammar, |_| Vec::new(), joined)
    }

    /// Its leaves.
    #[cfg(test)]
    pub fn word(&self, grammar: &Grammar) -> Vec<TerminalId> {
        self.fold(grammar, |terminal| vec![terminal], |_, children| children.concat())
    }

    /// Builds a value from the leaves up. `node` gets one value for each symbol of the rule's body.
    pub fn fold<T: Default>(
        &self,
        grammar: &Grammar,
        mut leaf: impl FnMut(TerminalId) -> T,
        mut node: impl FnMut(RuleId, Vec<T>) -> T,
    ) -> T {
        let mut built: Vec<T> = Vec::new();
        for &rule in self.rules.iter().rev() {
            let child = |symbol: &Symbol| match *symbol {
                Symbol::Terminal(terminal) => leaf(terminal),
                Symbol::Nonterminal(_) => built.pop().unwrap_or_default(),
            };
            let children = grammar.rule(rule).body.iter().map(child).collect();
            built.push(node(rule, children));
        }
        built.pop().unwrap_or_default()
    }
}
