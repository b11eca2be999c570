//! Recognizes a rule that a student wrote out.

use super::{Cause, Lexicon, Unknown, unquoted};
use crate::grammar::{NonterminalId, RuleId, Symbol};
use crate::notation::answers::RuleRef;

impl Lexicon {
    /// `None` where there is no arrow, or where the arrow is a terminal in a right side: `id := E`.
    pub fn rule(&self, text: &str) -> Option<Result<RuleRef, Unknown>> {
        let text = text.trim();
        let text = unquoted(text).unwrap_or(text);
        let (head, body) = self.vocabulary.arrow.split_once(text)?;
        if let Some(rule) = self.find_rule(head, body) {
            return Some(Ok(RuleRef::Written(rule)));
        }
        if self.is_terminal(&text[head.len()..text.len() - body.len()]) {
            return None;
        }
        let impossible = |_| RuleRef::Impossible(text.to_owned());
        Some(self.head(head).and_then(|_| self.symbols(body)).map(impossible))
    }

    /// The nonterminal before an arrow.
    pub fn head(&self, text: &str) -> Result<NonterminalId, Unknown> {
        match self.symbols(text)?[..] {
            [Symbol::Nonterminal(head)] => Ok(head),
            _ => Err(Unknown::new(text, Cause::NotAHead)),
        }
    }

    /// Whether a student could have given this name to the head of the start rule.
    pub fn may_name_goal(&self, text: &str) -> bool {
        let (grammar, name) = (self.grammar(), text.trim());
        match self.symbol(name) {
            Some(symbol) if symbol == grammar.goal().into() => true,
            // `E' → E` is the habit even where the grammar has an E' of its own.
            Some(symbol) => grammar.name(symbol).strip_suffix('\'') == Some(grammar.name(grammar.start())),
            None => {
                let in_name = |c: char| !c.is_whitespace() && !",;:=|()[]".contains(c);
                name.starts_with(|c: char| c.is_alphabetic() || "$<⟨_".contains(c))
                    && name.chars().all(in_name)
            }
        }
    }

    fn find_rule(&self, head: &str, body: &str) -> Option<RuleId> {
        let grammar = self.grammar();
        let symbols = self.try_symbols(body);
        let listed = self.nonterminal(head).and_then(|head| {
            let likeliest = symbols.as_ref().and_then(|symbols| grammar.find_rule(head, symbols));
            let mut rules = grammar.rules_of(head).iter().copied();
            likeliest.or_else(|| rules.find(|&rule| self.spells(body, &grammar.rule(rule).body)))
        });
        listed.or_else(|| {
            let symbols = symbols?;
            let body = symbols.strip_suffix(&[Symbol::END]).unwrap_or(&symbols);
            let start = grammar.start_rule();
            (body == grammar.rule(start).body && self.may_name_goal(head)).then_some(start)
        })
    }
}
