//! An LR item automaton: states of items with lookaheads, joined by symbols.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::item::Item;
use super::lookahead::LookaheadSet;
use super::sets::Sets;
use crate::grammar::{Grammar, NonterminalId, Symbol, index_type};

index_type!(StateId(u32));
index_type!(
    /// A lookahead set in a [`SetPool`].
    SetId(u32)
);

impl StateId {
    pub const START: Self = Self::new(0);
}

/// Keeps each distinct lookahead set once, so that kernels hash and compare as small integers.
#[derive(Clone, Debug, Default)]
pub(super) struct SetPool {
    sets: Vec<LookaheadSet>,
    ids: FxHashMap<LookaheadSet, SetId>,
}

impl SetPool {
    pub fn intern(&mut self, set: &LookaheadSet) -> SetId {
        if let Some(&id) = self.ids.get(set) {
            return id;
        }
        let id = SetId::new(self.sets.len());
        self.sets.push(set.clone());
        self.ids.insert(set.clone(), id);
        id
    }

    pub fn get(&self, id: SetId) -> &LookaheadSet {
        &self.sets[id.index()]
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// Sorted by item. An automaton given item by item keeps all its items here.
    pub kernel: Vec<(Item, SetId)>,
    /// Stands for an item `B → · γ` for each rule of B, which all share their lookaheads.
    pub predicted: Vec<(NonterminalId, SetId)>,
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, StateId)>,
}

/// A state spelt out item by item.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ItemSet {
    pub items: Vec<(Item, LookaheadSet)>,
    pub transitions: Vec<(Symbol, StateId)>,
}

/// Where k is 0, every item has the one lookahead ε.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub k: usize,
    pub(super) states: Vec<State>,
    pub(super) pool: SetPool,
}

impl Automaton {
    /// An automaton exactly as given, right or not.
    pub fn from_item_sets(k: usize, item_sets: Vec<ItemSet>) -> Self {
        let mut pool = SetPool::default();
        let states = item_sets.into_iter().map(|ItemSet { items, mut transitions }| {
            let mut kernel: Vec<_> = items.iter().map(|(item, set)| (*item, pool.intern(set))).collect();
            kernel.sort_unstable();
            transitions.sort_unstable();
            State { kernel, predicted: Vec::new(), transitions }
        });
        Self { k, states: states.collect(), pool }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// A state's items, the kernel first.
    pub fn items<'a>(
        &'a self,
        grammar: &'a Grammar,
        id: StateId,
    ) -> impl Iterator<Item = (Item, &'a LookaheadSet)> {
        self.states[id.index()].items(grammar).map(|(item, set)| (item, self.pool.get(set)))
    }

    pub fn transitions(&self, id: StateId) -> &[(Symbol, StateId)] {
        &self.states[id.index()].transitions
    }

    pub fn goto(&self, from: StateId, symbol: Symbol) -> Option<StateId> {
        let transitions = self.transitions(from);
        let place = transitions.binary_search_by_key(&symbol, |&(on, _)| on).ok()?;
        Some(transitions[place].1)
    }

    /// The state that a viable prefix reaches, or the place of the first symbol that has no transition.
    pub fn run(&self, prefix: &[Symbol]) -> Result<StateId, usize> {
        let mut symbols = prefix.iter().enumerate();
        symbols.try_fold(StateId::START, |state, (place, &symbol)| self.goto(state, symbol).ok_or(place))
    }

    pub fn shortest_prefixes(&self) -> ShortestPrefixes {
        let mut reached_by = vec![None; self.states.len()];
        let mut queue = VecDeque::from([StateId::START]);
        while let Some(state) = queue.pop_front() {
            for &(symbol, target) in self.transitions(state) {
                if target != StateId::START && reached_by[target.index()].is_none() {
                    reached_by[target.index()] = Some((state, symbol));
                    queue.push_back(target);
                }
            }
        }
        ShortestPrefixes(reached_by)
    }

    /// SLR: the same states, with FOLLOW of its head as each item's lookaheads.
    pub fn with_follow(&self, grammar: &Grammar, sets: &Sets) -> Self {
        let mut pool = SetPool::default();
        let follow: Vec<_> = sets.follow.iter().map(|set| pool.intern(set)).collect();
        let mut states = self.states.clone();
        for state in &mut states {
            for (item, set) in &mut state.kernel {
                *set = follow[grammar.rule(item.rule).head.index()];
            }
            for (head, set) in &mut state.predicted {
                *set = follow[head.index()];
            }
        }
        Self { k: sets.k, states, pool }
    }

    /// Joins the states that have the same core, as a student makes LALR from LR.
    pub fn merged_by_core(&self, grammar: &Grammar) -> Self {
        let mut merged: Vec<ItemSet> = Vec::new();
        let mut by_core = FxHashMap::default();
        let mut merged_ids = Vec::new();
        for id in self.state_ids() {
            let mut items: Vec<_> = self.items(grammar, id).collect();
            items.sort_by_key(|&(item, _)| item);
            let core: Vec<_> = items.iter().map(|&(item, _)| item).collect();
            let index = *by_core.entry(core).or_insert_with(|| {
                let items = items.iter().map(|&(item, _)| (item, LookaheadSet::default()));
                merged.push(ItemSet { items: items.collect(), transitions: Vec::new() });
                merged.len() - 1
            });
            for ((_, all), (_, lookaheads)) in merged[index].items.iter_mut().zip(items) {
                all.union_with(lookaheads);
            }
            merged_ids.push(StateId::new(index));
        }
        for (state, id) in self.states.iter().zip(&merged_ids) {
            let transitions = &mut merged[id.index()].transitions;
            for &(symbol, target) in &state.transitions {
                if transitions.iter().all(|&(on, _)| on != symbol) {
                    transitions.push((symbol, merged_ids[target.index()]));
                }
            }
        }
        Self::from_item_sets(self.k, merged)
    }
}

impl State {
    pub fn items<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (Item, SetId)> + 'a {
        let predicted = self.predicted.iter().flat_map(|&(head, set)| {
            grammar.rules_of(head).iter().map(move |&rule| (Item::new(rule, 0), set))
        });
        self.kernel.iter().copied().chain(predicted)
    }
}

/// A shortest viable prefix of each state.
#[derive(Debug)]
pub(crate) struct ShortestPrefixes(Vec<Option<(StateId, Symbol)>>);

impl ShortestPrefixes {
    pub fn of(&self, state: StateId) -> Vec<Symbol> {
        let steps = std::iter::successors(self.0[state.index()], |(from, _)| self.0[from.index()]);
        let mut prefix: Vec<_> = steps.map(|(_, symbol)| symbol).collect();
        prefix.reverse();
        prefix
    }
}
