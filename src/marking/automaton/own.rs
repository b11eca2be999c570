//! The student's automaton taken at its word: what follows from its items, right or not.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::construction::{Construction, method_of};
use super::entries::{Key, Value, Written};
use crate::analysis::automaton::{Automaton, ItemSet, StateId};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::closure::Closure;
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::marking::carry::OwnStates;

pub(super) type Items = BTreeMap<Item, LookaheadSet>;

pub(super) struct OwnItems<'a> {
    grammar: &'a Grammar,
    /// Whether a state is told by its core alone, as in LALR.
    pub merges: bool,
    pub states: Vec<Items>,
    /// By state: the transitions as stated, and else where its items lead.
    pub successors: Vec<BTreeMap<Symbol, usize>>,
}

impl<'a> OwnItems<'a> {
    /// `close_with` adds the closure items that a question did not ask to see.
    pub fn new(written: &Written, grammar: &'a Grammar, merges: bool, close_with: Option<&Sets>) -> Self {
        let states = written.states.iter().map(|entries| {
            let items = entries.iter().filter_map(|entry| match (entry.key, &entry.value) {
                (Key::Item(item), Value::Lookaheads(set)) => Some((item, set.clone())),
                _ => None,
            });
            items.collect()
        });
        let successors = written.transitions.iter().map(|edges| edges.iter().copied().collect()).collect();
        let mut own = Self { grammar, merges, states: states.collect(), successors };
        // Past the budget the remaining states stay as written, so less is carried.
        _ = close_with.map(|sets| own.close(sets));
        own
    }

    fn close(&mut self, sets: &Sets) -> Result<(), TooLarge> {
        let budget = Budget::for_student();
        let mut closure = Closure::new(self.grammar, sets, &budget)?;
        for items in &mut self.states {
            let given: Vec<_> = items.iter().map(|(&item, set)| (item, set)).collect();
            for (head, lookaheads) in closure.of(&given)? {
                for &rule in self.grammar.rules_of(head) {
                    items.entry(Item::new(rule, 0)).or_insert_with(|| lookaheads.clone());
                }
            }
        }
        Ok(())
    }

    /// Completes the transitions: to the state with the right kernel, or else to `usual(state, symbol)`.
    pub fn infer_successors(&mut self, usual: impl Fn(usize, Symbol) -> Option<usize>) {
        let mut by_kernel = None;
        for state in 0..self.states.len() {
            for symbol in self.symbols_after_dot(state) {
                if self.successors[state].contains_key(&symbol) {
                    continue;
                }
                let kernel = self.goto(state, symbol);
                let usual = usual(state, symbol);
                let target = usual.filter(|&target| self.has_kernel(target, &kernel)).or_else(|| {
                    let by_kernel: &mut FxHashMap<_, _> = by_kernel.get_or_insert_with(|| {
                        (0..self.states.len())
                            .map(|state| (self.identity(self.kernel(state)), state))
                            .collect()
                    });
                    by_kernel.get(&self.identity(kernel)).copied()
                });
                self.successors[state].extend(target.or(usual).map(|target| (symbol, target)));
            }
        }
    }

    pub fn symbols_after_dot(&self, state: usize) -> Vec<Symbol> {
        let mut symbols: Vec<_> =
            self.states[state].keys().filter_map(|item| item.next(self.grammar)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    pub fn kernel(&self, state: usize) -> Items {
        let items = self.states.get(state).into_iter().flatten();
        items
            .filter(|(item, _)| item.is_kernel(self.grammar))
            .map(|(&item, set)| (item, set.clone()))
            .collect()
    }

    /// The kernel of GOTO.
    pub fn goto(&self, state: usize, symbol: Symbol) -> Items {
        let moving = self.states[state].iter().filter(|(item, _)| item.next(self.grammar) == Some(symbol));
        moving.map(|(item, set)| (item.advanced(), set.clone())).collect()
    }

    pub fn has_kernel(&self, state: usize, kernel: &Items) -> bool {
        let own = self.kernel(state);
        if self.merges { own.keys().eq(kernel.keys()) } else { own == *kernel }
    }

    /// What tells a state from the others.
    pub fn identity(&self, mut kernel: Items) -> Items {
        if self.merges {
            kernel.values_mut().for_each(|set| *set = LookaheadSet::default());
        }
        kernel
    }

    /// The lookaheads that one step of closure gives `item`, unless nothing in the state calls for it.
    pub fn closure_step(
        &self,
        state: usize,
        item: Item,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Option<LookaheadSet>, TooLarge> {
        let head = Symbol::Nonterminal(self.grammar.rule(item.rule).head);
        let mut result: Option<LookaheadSet> = None;
        budget.spend(self.states[state].len())?;
        for (source, lookaheads) in
            self.states[state].iter().filter(|(source, _)| source.next(self.grammar) == Some(head))
        {
            let rest = sets.first_of(source.advanced().rest(self.grammar), budget)?;
            result.get_or_insert_default().union_with(&sets.concat(&rest, lookaheads, budget)?);
        }
        Ok(result)
    }

    /// A transition that is neither stated nor inferred leads to the state after the last, which is blank.
    pub fn item_sets(&self, stated_only: Option<&Written>) -> Vec<ItemSet> {
        let blank = self.states.len();
        let state = |(state, items): (usize, &Items)| {
            let targets: BTreeMap<_, _> = match stated_only {
                Some(written) => written.transitions[state].iter().copied().collect(),
                None => {
                    let target =
                        |symbol| (symbol, self.successors[state].get(&symbol).copied().unwrap_or(blank));
                    self.symbols_after_dot(state).into_iter().map(target).collect()
                }
            };
            ItemSet {
                items: items.iter().map(|(&item, set)| (item, set.clone())).collect(),
                transitions: targets
                    .into_iter()
                    .map(|(symbol, target)| (symbol, StateId::new(target)))
                    .collect(),
            }
        };
        self.states.iter().enumerate().map(state).collect()
    }
}

/// The student's automaton, for a table that builds on it. It is carried only if it is not right.
#[derive(Clone, Debug)]
pub(crate) struct OwnAutomaton {
    pub states: OwnStates,
    /// A target past the last state was not given.
    pub(super) item_sets: Vec<ItemSet>,
}

impl OwnAutomaton {
    /// What the method of `class` makes of these states, unless it needs lookaheads that they lack.
    ///
    /// `right` is the construction for `class`, and `sets` are the right ones or the student's.
    pub fn construction(
        &self,
        grammar: &Grammar,
        class: Class,
        right: &Construction,
        sets: &Sets,
    ) -> Option<Construction> {
        let (own, method) = (self.states.class, method_of(class));
        let own_k = if method_of(own) == LrMethod::Slr { 0 } else { own.k };
        let mut item_sets = self.item_sets.clone();
        let targets =
            item_sets.iter().flat_map(|state| &state.transitions).map(|(_, target)| target.index() + 1);
        item_sets.resize(targets.fold(item_sets.len(), usize::max), ItemSet::default());

        match method {
            _ if class.k == 0 || own_k == class.k && method_of(own) >= method => {}
            LrMethod::Slr => {}
            LrMethod::Lalr if own_k == 0 => self.lend_lookaheads(&mut item_sets, grammar, right),
            LrMethod::Lalr | LrMethod::Canonical => return None,
        }
        let mut automaton = Automaton::from_item_sets(class.k, item_sets);
        if has_split_states(own) && !has_split_states(class) {
            automaton = automaton.merged_by_core(grammar);
        }
        if method == LrMethod::Slr {
            automaton = automaton.with_follow(grammar, sets);
        }
        Some(Construction { sets: sets.clone(), automaton })
    }

    /// Gives LR(0) items the lookaheads of the right LALR state, or FOLLOW where that lacks the item.
    fn lend_lookaheads(&self, item_sets: &mut [ItemSet], grammar: &Grammar, right: &Construction) {
        for (state, matched) in item_sets.iter_mut().zip(&self.states.matched) {
            let matched = matched.filter(|id| id.index() < right.automaton.state_count());
            for (item, lookaheads) in &mut state.items {
                let lent = matched
                    .and_then(|id| right.automaton.items(grammar, id).find(|(right, _)| right == item));
                *lookaheads =
                    lent.map_or(right.sets.follow(grammar.rule(item.rule).head), |(_, set)| set).clone();
            }
        }
    }
}

/// Whether a class has states beyond the LR(0) ones.
pub(crate) fn has_split_states(class: Class) -> bool {
    class.k > 0 && method_of(class) == LrMethod::Canonical
}
