//! Symbols and rules as they are written on a blackboard, in a form that reads back.

use std::borrow::Cow;

use super::{Grammar, RuleId, Symbol};

/// Terminals that the notation would take for its own punctuation.
const NEEDS_QUOTES: &[&str] =
    &[",", "|", "/", ".", "·", "•", "ε", "$", "{", "}", "->", "→", "::=", "//", "\\", "%prec"];

impl Grammar {
    /// A symbol's name, without quotes.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(id) => &self.terminal_names[id.index()],
            Symbol::Nonterminal(id) => &self.nonterminal_names[id.index()],
        }
    }

    /// A symbol's name, quoted where it could be misread.
    pub fn show(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let awkward = || {
            NEEDS_QUOTES.contains(&name)
                || name.starts_with(['\'', '"'])
                || name.contains([' ', ',', '|'])
                || self.nonterminal_names.iter().any(|other| other == name)
        };
        match symbol {
            Symbol::Terminal(_) if symbol != Symbol::END && awkward() => {
                let quote = if name.contains('\'') { '"' } else { '\'' };
                Cow::Owned(format!("{quote}{name}{quote}"))
            }
            _ => Cow::Borrowed(name),
        }
    }

    /// A string of symbols with spaces between, or `ε`.
    pub fn show_string<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        let names: Vec<_> = symbols.iter().map(|&symbol| self.show(symbol)).collect();
        names.join(" ")
    }

    /// `E → E + T`.
    pub fn show_rule(&self, id: RuleId) -> String {
        let rule = self.rule(id);
        let mut body = rule.body.clone();
        if id == self.start_rule && self.conventions.spells_end {
            body.push(Symbol::END);
        }
        format!("{} → {}", self.name(rule.head), self.show_string(&body))
    }
}
