//! A rule with a dot in its body.

use super::lookahead::LookaheadSet;
use crate::grammar::{Grammar, RuleId, Symbol};

/// An item's core. Its lookaheads are kept beside it, so one type serves every method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub rule: RuleId,
    dot: u16,
}

impl Item {
    pub fn new(rule: RuleId, dot: usize) -> Self {
        Self { rule, dot: dot as u16 }
    }

    /// `S' → · S`.
    pub fn start(grammar: &Grammar) -> Self {
        Self::new(grammar.start_rule(), 0)
    }

    /// The number of symbols before the dot.
    pub fn dot(self) -> usize {
        usize::from(self.dot)
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rule(self.rule).body[self.dot()..]
    }

    /// The symbol after the dot, unless the item is complete.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    pub fn advanced(self) -> Self {
        Self { rule: self.rule, dot: self.dot + 1 }
    }

    /// Whether a closure can never add it.
    pub fn is_kernel(self, grammar: &Grammar) -> bool {
        self.dot > 0 || self.rule == grammar.start_rule()
    }

    /// `E → E · + T`.
    pub fn show(self, grammar: &Grammar) -> String {
        let rule = grammar.rule(self.rule);
        let mut words: Vec<_> = rule.body.iter().map(|&symbol| grammar.show(symbol)).collect();
        words.insert(self.dot(), "·".into());
        if self.rule == grammar.start_rule() && grammar.conventions().spells_end {
            words.push("$".into());
        }
        format!("{} → {}", grammar.name(rule.head), words.join(" "))
    }

    /// `[E → E · + T, +/$]`, or the core alone where there is no lookahead.
    pub fn show_with(self, lookaheads: &LookaheadSet, grammar: &Grammar) -> String {
        if lookaheads.iter().all(|lookahead| lookahead.first().is_none()) {
            return self.show(grammar);
        }
        format!("[{}, {}]", self.show(grammar), lookaheads.join(grammar, "/"))
    }
}
