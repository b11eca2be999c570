//! Parsing with any context-free grammar, ambiguous or not, with ε-rules and cycles.

mod chart;
mod tree;

pub(crate) use chart::Chart;
pub(crate) use tree::ParseTree;

use super::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol, TerminalId};

/// Whether the grammar derives the word. For many words, keep a [`Chart`] and ask that.
pub(crate) fn accepts(grammar: &Grammar, word: &[TerminalId], budget: &Budget) -> Result<bool, TooLarge> {
    Chart::new(grammar, 1, budget)?.accepts(word, budget)
}

/// Whether a sentential form, other than the head of the start rule, derives the word.
pub(crate) fn derives(
    grammar: &Grammar,
    form: &[Symbol],
    word: &[TerminalId],
    budget: &Budget,
) -> Result<bool, TooLarge> {
    Chart::starting_from(grammar, form, 1, budget)?.accepts(word, budget)
}

/// Different parse trees of the word: all of them, or `most` if it has more.
pub(crate) fn trees(
    grammar: &Grammar,
    word: &[TerminalId],
    most: usize,
    budget: &Budget,
) -> Result<Vec<ParseTree>, TooLarge> {
    let mut chart = Chart::new(grammar, most, budget)?;
    if chart.accepts(word, budget)? { chart.trees(budget) } else { Ok(Vec::new()) }
}
