//! The table of Cocke, Younger and Kasami, for a grammar in Chomsky normal form.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};

/// A stretch of the word. Shorter ones come first, which is the order in which a table is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub length: usize,
    /// From 0.
    pub start: usize,
}

impl Span {
    pub fn all(word_length: usize) -> impl Iterator<Item = Self> {
        (1..=word_length)
            .flat_map(move |length| (0..=word_length - length).map(move |start| Self { length, start }))
    }

    pub fn of<T>(self, word: &[T]) -> &[T] {
        &word[self.start..self.start + self.length]
    }

    /// The two parts, where the first has `length` symbols.
    pub fn split(self, length: usize) -> [Self; 2] {
        [Self { length, ..self }, Self { length: self.length - length, start: self.start + length }]
    }
}

pub(crate) type Cell = BTreeSet<NonterminalId>;
/// An absent cell is empty.
pub(crate) type Cells = BTreeMap<Span, Cell>;

/// A rule that CYK cannot use, if there is one. `S → ε` does no harm where S stands in no body.
pub(crate) fn unfit_rule(grammar: &Grammar) -> Option<RuleId> {
    let is_unused =
        |head: NonterminalId| grammar.listed_rules().all(|id| !grammar.rule(id).body.contains(&head.into()));
    grammar.listed_rules().find(|&id| match grammar.rule(id).body.as_slice() {
        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => false,
        [] => !is_unused(grammar.rule(id).head),
        _ => true,
    })
}

/// Each rule that applies to a span if the shorter spans are as in `cells`, with the length of its first part.
pub(crate) fn applications(
    grammar: &Grammar,
    word: &[TerminalId],
    cells: &Cells,
    span: Span,
) -> Vec<(RuleId, usize)> {
    let holds = |part: Span, id| cells.get(&part).is_some_and(|cell| cell.contains(id));
    let applies = |id: RuleId| match grammar.rule(id).body.as_slice() {
        [Symbol::Terminal(terminal)] => (span.of(word) == [*terminal]).then_some((id, 1)),
        [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => (1..span.length)
            .find(|&length| holds(span.split(length)[0], left) && holds(span.split(length)[1], right))
            .map(|length| (id, length)),
        _ => None,
    };
    grammar.listed_rules().filter_map(applies).collect()
}

/// What a cell holds if the shorter spans are as in `cells`.
pub(crate) fn cell(grammar: &Grammar, word: &[TerminalId], cells: &Cells, span: Span) -> Cell {
    applications(grammar, word, cells, span).into_iter().map(|(id, _)| grammar.rule(id).head).collect()
}

pub(crate) fn table(grammar: &Grammar, word: &[TerminalId]) -> Cells {
    let mut cells = Cells::new();
    for span in Span::all(word.len()) {
        cells.insert(span, cell(grammar, word, &cells, span));
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::grammar::grammar_of;

    /// By trying every rule at every split, with no table.
    fn derives(grammar: &Grammar, symbol: Symbol, word: &[TerminalId]) -> bool {
        let Symbol::Nonterminal(head) = symbol else { return word.len() == 1 && symbol == word[0].into() };
        grammar.rules_of(head).iter().any(|&id| match grammar.rule(id).body[..] {
            [only] => derives(grammar, only, word),
            [left, right] => (1..word.len())
                .any(|cut| derives(grammar, left, &word[..cut]) && derives(grammar, right, &word[cut..])),
            _ => false,
        })
    }

    #[test]
    fn each_cell_holds_what_derives_its_stretch() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut name = || ["S", "A", "B"][random.usize(..3)];
            let pairs: String = (0..5).map(|_| format!("{} -> {} {}\n", name(), name(), name())).collect();
            let grammar = grammar_of(&format!("S -> A B\nA -> a\nB -> b\n{pairs}"));
            let word: Vec<_> = (0..6).map(|_| TerminalId::new(random.usize(1..=2))).collect();
            for (span, cell) in table(&grammar, &word) {
                let expected =
                    grammar.nonterminals().filter(|&id| derives(&grammar, id.into(), span.of(&word)));
                assert_eq!(cell, expected.collect());
            }
        }
    }
}
