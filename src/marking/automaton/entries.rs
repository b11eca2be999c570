//! Items and transitions as entries for the matcher, with the textbooks' conventions levelled out.

use super::Demands;
use crate::analysis::automaton::Automaton;
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::{Grammar, Symbol};
use crate::marking::matching::{self, Labels, Role};
use crate::notation::answers::{AutomatonAnswer, ItemCore, StatedState, StatedTransition, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Item(Item),
    /// An item of no rule, by its place among the state's stated items.
    Impossible(usize),
    On(Symbol),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    /// The one lookahead ε where none is asked for, and empty where one is asked for but not given.
    Lookaheads(LookaheadSet),
    Transition,
    /// Several transitions on one symbol.
    Fork,
}

pub(super) type Entry = matching::Entry<Key, Value>;
pub(super) type State = matching::State<Key, Value>;
pub(super) type Fault = matching::Fault<Key>;
pub(super) type Reference = matching::Reference<Key, Value>;

pub(super) fn item_entry(item: Item, lookaheads: LookaheadSet) -> Entry {
    Entry { key: Key::Item(item), value: Value::Lookaheads(lookaheads), target: None, role: Role::Item }
}

pub(super) fn transition_entry(symbol: Symbol, target: Option<usize>) -> Entry {
    Entry { key: Key::On(symbol), value: Value::Transition, target, role: Role::Cell }
}

/// The lookaheads that count. Those of the start rule's items never do.
fn counted(item: Item, given: Option<&LookaheadSet>, k: usize, grammar: &Grammar) -> LookaheadSet {
    if k == 0 || item.rule == grammar.start_rule() {
        return LookaheadSet::of(Lookahead::end(k));
    }
    given.cloned().unwrap_or_default()
}

pub(super) fn of_automaton(automaton: &Automaton, demands: Demands, grammar: &Grammar) -> Vec<State> {
    let state = |id| {
        let items = automaton.items(grammar, id).map(|(item, set)| {
            let entry =
                item_entry(item, counted(item, (automaton.k > 0).then_some(set), demands.k(), grammar));
            if demands.closure || item.is_kernel(grammar) {
                entry
            } else {
                Entry { role: Role::Optional, ..entry }
            }
        });
        let transitions = automaton.transitions(id).iter().filter(|_| demands.transitions);
        items
            .chain(transitions.map(|&(symbol, target)| transition_entry(symbol, Some(target.index()))))
            .collect()
    };
    automaton.state_ids().map(state).collect()
}

/// A student's automaton. The state after `$`, which some textbooks have, is blank here.
pub(super) struct Written<'a> {
    pub stated: &'a [StatedState],
    pub labels: Labels<'a>,
    /// What is marked.
    pub states: Vec<State>,
    /// By state, also where they are not marked.
    pub transitions: Vec<Vec<(Symbol, usize)>>,
}

impl<'a> Written<'a> {
    pub fn new(answer: &'a AutomatonAnswer, demands: Demands, grammar: &Grammar) -> Self {
        let stated = answer.states.as_slice();
        let labels = Labels::new(stated.iter().map(|state| state.label.as_str()));
        let mut written = Self { stated, labels, states: Vec::new(), transitions: Vec::new() };
        for state in stated {
            let mut entries =
                if is_past_end(state) { Vec::new() } else { items_of(state, demands.k(), grammar) };
            let real = state.transitions.iter().filter(|edge| !accepts(state, edge, stated, grammar));
            let transitions: Vec<_> =
                real.map(|edge| (edge.symbol, written.labels.index(&edge.target))).collect();
            for &(symbol, target) in transitions.iter().filter(|_| demands.transitions) {
                match entries.iter_mut().find(|entry| entry.key == Key::On(symbol)) {
                    Some(entry) => (entry.value, entry.target) = (Value::Fork, None),
                    None => entries.push(transition_entry(symbol, Some(target))),
                }
            }
            written.states.push(entries);
            written.transitions.push(transitions);
        }
        written
    }

    pub fn entry(&self, state: usize, key: Key) -> Option<&Entry> {
        self.states.get(state)?.iter().find(|entry| entry.key == key)
    }

    pub fn size(&self) -> usize {
        self.states.iter().map(Vec::len).sum()
    }
}

fn items_of(state: &StatedState, k: usize, grammar: &Grammar) -> State {
    let entries = state.items.iter().enumerate().map(|(place, stated)| match stated.core {
        ItemCore::Known(item) => item_entry(item, counted(item, stated.lookaheads.as_ref(), k, grammar)),
        ItemCore::PastEnd | ItemCore::Impossible => {
            let value = Value::Lookaheads(LookaheadSet::default());
            Entry { key: Key::Impossible(place), value, target: None, role: Role::Item }
        }
    });
    entries.collect()
}

fn is_past_end(state: &StatedState) -> bool {
    state.items.iter().all(|item| item.core == ItemCore::PastEnd)
}

/// Whether this is the transition on `$` from `S' → S · $`, to the state after it or to "accept".
fn accepts(from: &StatedState, edge: &StatedTransition, states: &[StatedState], grammar: &Grammar) -> bool {
    let completes_start = |core| matches!(core, ItemCore::Known(item) if item.rule == grammar.start_rule() && item.next(grammar).is_none());
    edge.symbol == Symbol::END
        && match edge.target {
            Target::Given(target) => states.get(target).is_some_and(is_past_end),
            Target::Absent(_) => true,
        }
        && from.items.iter().any(|item| completes_start(item.core))
}
