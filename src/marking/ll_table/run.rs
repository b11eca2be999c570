//! A shortest input on which a wrong LL table goes astray.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::Sets;
use crate::analysis::symbols::ShortestWords;
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};
use crate::marking::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use crate::marking::{Marked, Note};

/// How many sentential forms the search may look at, and how many steps one run may take.
const MAX_FORMS: usize = 3_000;
const MAX_STEPS: usize = 200;

/// A word of the language needs a rule in some cell. The table mishandles it if that cell holds anything else.
///
/// A rule in a cell that should be blank only delays an error, so no word shows it.
pub(super) fn add_mishandled_input(
    grammar: &Grammar,
    sets: &Sets,
    right: &LlTable,
    own: &LlTable,
    marked: &mut Marked,
) {
    let harms = |(&(row, column), rules): (_, &Vec<RuleId>)| own.cell(row, column) != rules;
    if own.cells.is_empty() || right.conflicts().next().is_some() || !right.cells.iter().any(harms) {
        return;
    }
    let parser = Parser { grammar, k: sets.k, right, own };
    let Some(word) = words(grammar).find(|word| parser.run(word, |_, _, _| {}).is_some()) else { return };
    let mut rows = Vec::new();
    let mut record = |stack: &[Symbol], rest: &[TerminalId], action: Piece| {
        let stack: Vec<_> = stack.iter().rev().copied().chain([Symbol::END]).collect();
        let input = [rest, &[TerminalId::END]].concat();
        rows.push(vec![
            Piece::plain(grammar.show_string(&stack)),
            Piece::plain(grammar.show_string(&input)),
            action,
        ]);
    };
    let fault = parser.run(&word, |stack, rest, action| record(stack, rest, action()));
    let shown = grammar.show_string(&word);
    let message = format!("`{shown}` is in the language, but your table {}.", fault.unwrap_or_default());
    marked.notes.push(Note::revealing("mishandled-input", message));
    let table = Table { header: ["Stack", "Input", "Action"].map(str::to_owned).into(), rows };
    marked.exhibits.push(Exhibit::revealing(format!("Your table on `{shown}`"), Figure::Table(table)));
}

struct Parser<'a> {
    grammar: &'a Grammar,
    k: usize,
    right: &'a LlTable,
    own: &'a LlTable,
}

impl Parser<'_> {
    /// Runs both tables side by side, and says what the student's does where they first part.
    fn run(
        &self,
        word: &[TerminalId],
        mut step: impl FnMut(&[Symbol], &[TerminalId], &dyn Fn() -> Piece),
    ) -> Option<&'static str> {
        let grammar = self.grammar;
        let (mut stack, mut rest) = (vec![Symbol::from(grammar.start())], word);
        for _ in 0..MAX_STEPS {
            let top = *stack.last()?;
            let Symbol::Nonterminal(row) = top else {
                step(&stack, rest, &|| Piece::plain(format!("match {}", grammar.show(top))));
                stack.pop();
                rest = rest.get(1..)?;
                continue;
            };
            let column = Lookahead::EMPTY.extended(rest, self.k).extended(&[TerminalId::END], self.k);
            let (&rule, own) = (self.right.cell(row, column).first()?, self.own.cell(row, column));
            if own != [rule] {
                let rules: Vec<_> = own.iter().map(|&rule| grammar.show_rule(rule)).collect();
                let text = if own.is_empty() { "error".to_owned() } else { rules.join(", ") };
                let expected = Some(grammar.show_rule(rule));
                step(&stack, rest, &|| Piece {
                    standing: Standing::Wrong,
                    expected: expected.clone(),
                    ..Piece::plain(&text)
                });
                return Some(match own {
                    [] => "rejects it",
                    [_] => "takes a wrong rule on it",
                    _ => "cannot choose a rule on it",
                });
            }
            step(&stack, rest, &|| Piece::plain(grammar.show_rule(rule)));
            stack.pop();
            stack.extend(grammar.rule(rule).body.iter().rev());
        }
        None
    }
}

/// The words of the language, shortest first, by a best-first search of leftmost derivations.
fn words(grammar: &Grammar) -> impl Iterator<Item = Vec<TerminalId>> {
    let shortest = ShortestWords::new(grammar);
    let mut seen = FxHashSet::default();
    let mut pending = BinaryHeap::from([Reverse((0, vec![Symbol::from(grammar.start())]))]);
    let step = move || {
        let Reverse((_, form)) = pending.pop()?;
        let terminals: Vec<_> = form.iter().map_while(|symbol| symbol.terminal()).collect();
        let place = terminals.len();
        let Some(&Symbol::Nonterminal(next)) = form.get(place) else { return Some(Some(terminals)) };
        for &rule in grammar.rules_of(next) {
            let derived = [&form[..place], &grammar.rule(rule).body, &form[place + 1..]].concat();
            if let Some(word) = shortest.of(&derived).filter(|_| seen.insert(derived.clone())) {
                pending.push(Reverse((word.len(), derived)));
            }
        }
        Some(None)
    };
    std::iter::from_fn(step).take(MAX_FORMS).flatten()
}
