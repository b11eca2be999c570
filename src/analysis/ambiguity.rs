//! Whether a grammar is ambiguous. That is undecidable, so the answer may be neither yes nor no.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::class::{Class, Construction, LrMethod};
use super::general::{Chart, ParseTree};
use super::sets::Reading;
use super::symbols::ShortestWords;
use super::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

/// The steps for one search or one proof. More would rarely decide more.
const STAGE: usize = 600_000;

const MAX_LENGTH: usize = 30;

/// A word with two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TwoTrees {
    pub word: Vec<TerminalId>,
    pub trees: [ParseTree; 2],
}

impl TwoTrees {
    /// `None` if the word has fewer.
    pub fn of(grammar: &Grammar, word: &[TerminalId], budget: &Budget) -> Result<Option<Self>, TooLarge> {
        let mut chart = Chart::new(grammar, 2, budget)?;
        if chart.accepts(word, budget)? { Self::in_chart(&chart, budget) } else { Ok(None) }
    }

    /// Of the string that a chart has read, if it has two.
    fn in_chart(chart: &Chart, budget: &Budget) -> Result<Option<Self>, TooLarge> {
        if chart.tree_count() < 2 {
            return Ok(None);
        }
        let trees = chart.trees(budget)?.try_into().ok();
        Ok(trees.map(|trees| Self { word: chart.word().to_vec(), trees }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    Ambiguous(TwoTrees),
    /// Proved: the grammar is in this LR class.
    Unambiguous(Class),
    /// No word of at most `length` terminals has two trees.
    Undecided {
        length: usize,
    },
}

/// Cheap stages come first. Each has a share of the budget, so that none can starve the others.
pub(crate) fn decide(grammar: &Grammar, budget: &Budget) -> Ambiguity {
    let proof = |method, k| {
        let class = Class::lr(method, k);
        let built = budget.part(STAGE, |part| Construction::new(grammar, class, Reading::Definition, part));
        built.ok()?.is_member().then_some(Ambiguity::Unambiguous(class))
    };
    let mut length = 0;
    let found = |search: Result<Option<TwoTrees>, TooLarge>| search.ok()?.map(Ambiguity::Ambiguous);
    proof(LrMethod::Lalr, 1)
        .or_else(|| found(budget.part(STAGE, |part| shortest_first(grammar, &mut length, part))))
        .or_else(|| proof(LrMethod::Canonical, 1))
        .or_else(|| found(budget.part(STAGE, |part| fewest_steps_first(grammar, part))))
        .or_else(|| (2..=3).find_map(|k| proof(LrMethod::Canonical, k)))
        .unwrap_or(Ambiguity::Undecided { length })
}

/// Tries every word, by length. `cleared` is the last length that was tried in full.
fn shortest_first(
    grammar: &Grammar,
    cleared: &mut usize,
    budget: &Budget,
) -> Result<Option<TwoTrees>, TooLarge> {
    let mut chart = Chart::new(grammar, 2, budget)?;
    for length in 0..=MAX_LENGTH {
        if let Some(found) = extend(grammar, &mut chart, length, budget)? {
            return Ok(Some(found));
        }
        *cleared = length;
    }
    Ok(None)
}

fn extend(
    grammar: &Grammar,
    chart: &mut Chart,
    more: usize,
    budget: &Budget,
) -> Result<Option<TwoTrees>, TooLarge> {
    if more == 0 {
        return TwoTrees::in_chart(chart, budget);
    }
    let length = chart.word().len();
    for terminal in grammar.terminals() {
        if chart.push(terminal, budget)? {
            if let Some(found) = extend(grammar, chart, more - 1, budget)? {
                return Ok(Some(found));
            }
            chart.truncate(length);
        }
    }
    Ok(None)
}

/// Tries what each nonterminal derives in a few steps, with shortest words for all the rest.
/// A dangling `else` takes two steps, however many terminals a statement needs.
fn fewest_steps_first(grammar: &Grammar, budget: &Budget) -> Result<Option<TwoTrees>, TooLarge> {
    let shortest = ShortestWords::new(grammar);
    let mut chart = Chart::new(grammar, 2, budget)?;
    let mut queue: VecDeque<_> = contexts(grammar, &shortest, budget)?.into();
    let mut seen: FxHashSet<_> = queue.iter().cloned().collect();
    let mut tried = FxHashSet::default();
    while let Some(form) = queue.pop_front() {
        for (place, head) in nonterminals_in(&form) {
            for &rule in grammar.rules_of(head) {
                let derived = [&form[..place], &grammar.rule(rule).body, &form[place + 1..]].concat();
                let Some(word) = shortest.of(&derived) else { continue };
                budget.spend(derived.len() + word.len() + 1)?;
                if tried.insert(word.clone())
                    && chart.accepts(&word, budget)?
                    && let Some(found) = TwoTrees::in_chart(&chart, budget)?
                {
                    return Ok(Some(found));
                }
                if seen.insert(derived.clone()) {
                    queue.push_back(derived);
                }
            }
        }
    }
    Ok(None)
}

fn nonterminals_in(form: &[Symbol]) -> impl Iterator<Item = (usize, NonterminalId)> {
    form.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
}

/// For each useful nonterminal, a sentential form with no other nonterminal in it.
fn contexts(
    grammar: &Grammar,
    shortest: &ShortestWords,
    budget: &Budget,
) -> Result<Vec<Vec<Symbol>>, TooLarge> {
    let mut forms = vec![vec![Symbol::from(grammar.start())]];
    let mut reached = FxHashSet::from_iter([grammar.start()]);
    let spelt = |symbols: &[Symbol]| -> Option<Vec<Symbol>> {
        Some(shortest.of(symbols)?.into_iter().map(Symbol::from).collect())
    };
    let mut next = 0;
    while let Some(form) = forms.get(next).cloned() {
        next += 1;
        let Some((place, head)) = nonterminals_in(&form).next() else { continue };
        for &rule in grammar.rules_of(head) {
            let body = &grammar.rule(rule).body;
            for (inner, id) in nonterminals_in(body) {
                if !reached.contains(&id)
                    && let (Some(left), Some(right)) = (spelt(&body[..inner]), spelt(&body[inner + 1..]))
                {
                    reached.insert(id);
                    budget.spend(form.len() + left.len() + right.len())?;
                    forms.push([&form[..place], &left, &[id.into()], &right, &form[place + 1..]].concat());
                }
            }
        }
    }
    Ok(forms)
}
