//! Traces each item that differs from the right automaton back to the slip that caused it.
//!
//! A difference is excused only if it follows from the student's own items *and* rests on a difference
//! that is already settled. So items that only support each other, round a cycle, are charged once.

use rustc_hash::FxHashSet;

use super::entries::{Key, Reference, Value};
use super::own::OwnItems;
use crate::analysis::Budget;
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::sets::Sets;
use crate::grammar::{Grammar, Symbol};

/// An item that differs, or with no item a whole state that matches none.
pub(super) type Difference = (usize, Option<Item>);

pub(super) struct Taint<'a> {
    pub grammar: &'a Grammar,
    pub own: &'a OwnItems<'a>,
    pub sets: &'a Sets,
    pub budget: Budget,
    predecessors: Vec<Vec<(usize, Symbol)>>,
    /// The states and symbols for which a settled difference changes GOTO. No symbol stands for all.
    tainted: FxHashSet<(usize, Option<Symbol>)>,
    pub excused: FxHashSet<Difference>,
    /// Whether anything was excused by the student's own FIRST sets.
    pub uses_own_sets: bool,
}

impl<'a> Taint<'a> {
    pub fn new(grammar: &'a Grammar, own: &'a OwnItems<'a>, sets: &'a Sets) -> Self {
        let mut predecessors = vec![Vec::new(); own.states.len()];
        for (state, successors) in own.successors.iter().enumerate() {
            for (&symbol, &target) in successors {
                predecessors.get_mut(target).into_iter().for_each(|list| list.push((state, symbol)));
            }
        }
        let (tainted, excused) = Default::default();
        Self {
            grammar,
            own,
            sets,
            budget: Budget::for_student(),
            predecessors,
            tainted,
            excused,
            uses_own_sets: false,
        }
    }

    /// Settles every difference as a slip or as excused. Past the budget, all that is left is a slip.
    pub fn trace(&mut self, reference: &Reference, images: &[Option<usize>], own_sets: Option<&Sets>) {
        let mut pending = self.differences(reference, images);
        pending.retain(|&(state, item)| {
            let Some(item) = item else { return true };
            if self.could_follow(state, item) {
                return true;
            }
            if own_sets.is_some_and(|sets| self.follows_by_closure(state, item, sets)) {
                self.excused.insert((state, Some(item)));
                self.uses_own_sets = true;
            }
            self.settle((state, Some(item)));
            false
        });
        while !pending.is_empty() && self.budget.spend(16 * pending.len()).is_ok() {
            let before = pending.len();
            pending.retain(|&difference| {
                let follows = self.rests_on_settled(difference);
                if follows {
                    self.excused.insert(difference);
                    self.settle(difference);
                }
                !follows
            });
            if pending.len() == before {
                self.settle(pending.remove(0));
            }
        }
    }

    /// In the order of the right automaton, so that a cycle is charged where it is entered.
    fn differences(&self, reference: &Reference, images: &[Option<usize>]) -> Vec<Difference> {
        let mut differences = Vec::new();
        for (state, items) in self.own.states.iter().enumerate() {
            let Some(image) = images[state] else {
                differences.extend((!items.is_empty()).then_some((state, None)));
                continue;
            };
            let extra = items.keys().filter(|&&item| reference.entry(image, &Key::Item(item)).is_none());
            let others =
                reference.states()[image].iter().filter_map(|entry| match (entry.key, &entry.value) {
                    (Key::Item(item), Value::Lookaheads(right)) if items.get(&item) != Some(right) => {
                        Some(item)
                    }
                    _ => None,
                });
            differences.extend(others.chain(extra.copied()).map(|item| (state, Some(item))));
        }
        differences.sort_by_cached_key(|&(state, item)| {
            let is_added = item.map(|item| !item.is_kernel(self.grammar));
            (images[state].unwrap_or(usize::MAX), is_added, item, self.own.kernel(state))
        });
        differences
    }

    fn settle(&mut self, (state, item): Difference) {
        match item.map(|item| item.next(self.grammar)) {
            None => self.tainted.insert((state, None)),
            Some(next) => next.is_some() && self.tainted.insert((state, next)),
        };
    }

    pub fn is_tainted(&self, state: usize, symbol: Symbol) -> bool {
        self.tainted.contains(&(state, Some(symbol))) || self.tainted.contains(&(state, None))
    }

    pub fn tainted_predecessors(&self, state: usize) -> impl Iterator<Item = (usize, Symbol)> {
        self.predecessors[state].iter().copied().filter(|&(from, symbol)| self.is_tainted(from, symbol))
    }

    /// Whether a state's kernel is GOTO of items among which a slip lies.
    pub fn is_offspring(&self, state: usize) -> bool {
        self.tainted_predecessors(state).any(|(from, symbol)| {
            let kernel = self.own.goto(from, symbol);
            !kernel.is_empty() && self.own.has_kernel(state, &kernel)
        })
    }

    fn could_follow(&self, state: usize, item: Item) -> bool {
        if item.is_kernel(self.grammar) {
            self.predecessors[state]
                .iter()
                .any(|&(from, symbol)| self.follows_by_goto(state, item, from, symbol))
        } else {
            self.follows_by_closure(state, item, self.sets)
        }
    }

    fn rests_on_settled(&self, (state, item): Difference) -> bool {
        match item {
            None => self.is_offspring(state),
            Some(item) if item.is_kernel(self.grammar) => self
                .tainted_predecessors(state)
                .any(|(from, symbol)| self.follows_by_goto(state, item, from, symbol)),
            Some(item) => self.is_tainted(state, self.grammar.rule(item.rule).head.into()),
        }
    }

    pub fn follows_by_closure(&self, state: usize, item: Item, sets: &Sets) -> bool {
        let step = || self.own.closure_step(state, item, sets, &self.budget);
        !item.is_kernel(self.grammar)
            && step().is_ok_and(|implied| self.is_written(state, item, implied.as_ref()))
    }

    fn follows_by_goto(&self, state: usize, item: Item, from: usize, symbol: Symbol) -> bool {
        let Some(dot) = item.dot().checked_sub(1) else { return false };
        let source = Item::new(item.rule, dot);
        let passed = |from: usize, symbol| {
            self.own.states[from].get(&source).filter(|_| source.next(self.grammar) == Some(symbol))
        };
        if self.budget.spend(self.predecessors[state].len()).is_err() {
            return false;
        }
        let merged = || {
            let mut all = LookaheadSet::default();
            self.predecessors[state]
                .iter()
                .filter_map(|&(from, symbol)| passed(from, symbol))
                .for_each(|set| _ = all.union_with(set));
            all
        };
        self.is_written(state, item, passed(from, symbol))
            || self.own.merges && self.is_written(state, item, Some(&merged()))
    }

    /// An item without its lookaheads follows from nothing, or leaving them all out would be one slip.
    fn is_written(&self, state: usize, item: Item, implied: Option<&LookaheadSet>) -> bool {
        self.own.states[state].get(&item) == implied && implied.is_none_or(|set| !set.is_empty())
    }
}
