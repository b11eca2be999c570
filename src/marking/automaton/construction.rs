//! The LR construction for a class, done rightly or with one of the errors that students make.

use crate::analysis::automaton::{Automaton, ItemSet, ShortestPrefixes, StateId};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::closure::{Closure, Predicted};
use crate::analysis::collection::{self, collect_states};
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::lr_table::{LrTable, Parser};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};

#[derive(Clone, Debug)]
pub(crate) struct Construction {
    pub sets: Sets,
    pub automaton: Automaton,
}

/// Every method is the canonical one where k is 0.
pub(crate) fn method_of(class: Class) -> LrMethod {
    class.lr_method().filter(|_| class.k > 0).unwrap_or(LrMethod::Canonical)
}

impl Construction {
    pub fn new(grammar: &Grammar, class: Class, reading: Reading, budget: &Budget) -> Result<Self, TooLarge> {
        let reading = if class.k == 0 { Reading::AllRules } else { reading };
        let sets = Sets::new(grammar, class.k, reading, budget)?;
        Ok(Self { automaton: collection::automaton(grammar, method_of(class), &sets, budget)?, sets })
    }

    /// One construction for each reading of the sets, the usual one first.
    pub fn all(grammar: &Grammar, class: Class, budget: &Budget) -> Result<Vec<Self>, TooLarge> {
        let readings = if class.k == 0 { &[Reading::AllRules] } else { Reading::all_for(grammar) };
        readings.iter().map(|&reading| Self::new(grammar, class, reading, budget)).collect()
    }

    /// What a method makes of these sets, right or not.
    pub fn from_sets(grammar: &Grammar, method: LrMethod, sets: Sets) -> Result<Self, TooLarge> {
        let budget = Budget::for_student();
        let automaton = if method == LrMethod::Slr {
            collection::automaton(grammar, method, &sets, &budget)?
        } else {
            let mut closure = Closure::new(grammar, &sets, &budget)?;
            collect_states(grammar, sets.k, &budget, |kernel| closure.of(kernel))?
        };
        Ok(Self { automaton: merged_for(method, automaton, grammar), sets })
    }

    /// What a method makes of a faulty closure.
    pub(super) fn from_closure(
        grammar: &Grammar,
        method: LrMethod,
        sets: &Sets,
        fault: FaultyClosure,
    ) -> Result<Self, TooLarge> {
        let budget = Budget::for_student();
        let without_lookaheads = Sets::empty(grammar, 0, Reading::AllRules);
        let inner = if method == LrMethod::Slr { &without_lookaheads } else { sets };
        let automaton =
            collect_states(grammar, inner.k, &budget, |kernel| fault.of(kernel, grammar, inner, &budget))?;
        let automaton = match method {
            LrMethod::Slr => automaton.with_follow(grammar, sets),
            _ => merged_for(method, automaton, grammar),
        };
        Ok(Self { automaton, sets: sets.clone() })
    }

    /// The same states, each changed in place.
    pub(super) fn edited(&self, grammar: &Grammar, mut edit: impl FnMut(&mut ItemSet)) -> Self {
        let states = self.automaton.state_ids().map(|id| {
            let items = self.automaton.items(grammar, id).map(|(item, set)| (item, set.clone()));
            let mut state =
                ItemSet { items: items.collect(), transitions: self.automaton.transitions(id).to_vec() };
            edit(&mut state);
            state
        });
        Self {
            automaton: Automaton::from_item_sets(self.automaton.k, states.collect()),
            sets: self.sets.clone(),
        }
    }

    pub fn parser<'a>(&'a self, grammar: &'a Grammar) -> Parser<'a> {
        Parser { grammar, automaton: &self.automaton, sets: &self.sets }
    }

    pub fn table(&self, grammar: &Grammar, budget: &Budget) -> Result<LrTable, TooLarge> {
        self.parser(grammar).table(budget)
    }
}

fn merged_for(method: LrMethod, automaton: Automaton, grammar: &Grammar) -> Automaton {
    if method == LrMethod::Lalr { automaton.merged_by_core(grammar) } else { automaton }
}

/// "the start state", or "the state after `a B`".
pub(crate) fn describe_state(prefixes: &ShortestPrefixes, state: usize, grammar: &Grammar) -> String {
    match prefixes.of(StateId::new(state)).as_slice() {
        [] => "the start state".to_owned(),
        prefix => format!("the state after `{}`", grammar.show_string(prefix)),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaultyClosure {
    /// Only the kernel's items add items.
    OneLevel,
    /// `[A → α · B β, a]` gives B the lookahead a, whatever β is.
    Copying,
}

impl FaultyClosure {
    fn of(
        self,
        kernel: &[(Item, &LookaheadSet)],
        grammar: &Grammar,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Predicted, TooLarge> {
        let mut predicted = Predicted::new();
        let mut pending: Vec<_> = kernel.iter().map(|&(item, set)| (item, set.clone())).collect();
        while let Some((item, lookaheads)) = pending.pop() {
            budget.spend(predicted.len() + 1)?;
            let Some((&Symbol::Nonterminal(head), rest)) = item.rest(grammar).split_first() else { continue };
            let passed = match self {
                Self::OneLevel => sets.concat(&sets.first_of(rest, budget)?, &lookaheads, budget)?,
                Self::Copying => lookaheads,
            };
            let place = predicted.iter().position(|(known, _)| *known == head).unwrap_or_else(|| {
                predicted.push((head, LookaheadSet::default()));
                predicted.len() - 1
            });
            if predicted[place].1.union_with(&passed) && self == Self::Copying {
                pending
                    .extend(grammar.rules_of(head).iter().map(|&rule| (Item::new(rule, 0), passed.clone())));
            }
        }
        Ok(predicted)
    }
}
