//! LALR lookaheads on the LR(0) states, without building the canonical automaton.
//!
//! For k = 1 this is DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//! Their `lookback` is widened from complete items to all, since students write lookaheads on every item.
//! For larger k, lookaheads are pushed along the transitions until nothing changes.

use std::collections::VecDeque;

use super::automaton::{Automaton, SetPool, StateId};
use super::closure::Closure;
use super::item::Item;
use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use super::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol};

/// By state, the lookaheads of its kernel items and of its predicted nonterminals, in their order.
struct Lookaheads {
    kernel: Vec<Vec<LookaheadSet>>,
    predicted: Vec<Vec<LookaheadSet>>,
}

impl Lookaheads {
    fn at_start(lr0: &Automaton) -> Self {
        let none = |count| vec![LookaheadSet::default(); count];
        let mut kernel: Vec<_> = lr0.states.iter().map(|state| none(state.kernel.len())).collect();
        kernel[0][0].insert(Lookahead::END);
        Self { kernel, predicted: lr0.states.iter().map(|state| none(state.predicted.len())).collect() }
    }

    /// Gives `lookaheads` to the item that `item` becomes after its next symbol.
    /// Returns that item's state, if it has a next symbol, and whether its set grew.
    fn pass_on(
        &mut self,
        grammar: &Grammar,
        lr0: &Automaton,
        from: StateId,
        item: Item,
        lookaheads: &LookaheadSet,
    ) -> Option<(StateId, bool)> {
        let target = lr0.goto(from, item.next(grammar)?)?;
        let kernel = &lr0.states[target.index()].kernel;
        let place = kernel.binary_search_by_key(&item.advanced(), |&(item, _)| item).ok()?;
        Some((target, self.kernel[target.index()][place].union_with(lookaheads)))
    }
}

pub(super) fn add_lookaheads(
    grammar: &Grammar,
    mut lr0: Automaton,
    sets: &Sets,
    budget: &Budget,
) -> Result<Automaton, TooLarge> {
    // The relations assume that every symbol derives a word.
    let found = if sets.k == 1 && symbols::useless(grammar).is_empty() {
        by_relations(grammar, &lr0, budget)?
    } else {
        by_propagation(grammar, &lr0, sets, budget)?
    };
    let mut pool = SetPool::default();
    for (state, (kernel, predicted)) in lr0.states.iter_mut().zip(found.kernel.iter().zip(&found.predicted)) {
        for ((_, id), set) in state.kernel.iter_mut().zip(kernel) {
            *id = pool.intern(set);
        }
        for ((_, id), set) in state.predicted.iter_mut().zip(predicted) {
            *id = pool.intern(set);
        }
    }
    Ok(Automaton { k: sets.k, states: lr0.states, pool })
}

/// The transitions on nonterminals, numbered. A state has one for each nonterminal that it predicts.
struct Gotos {
    all: Vec<(StateId, NonterminalId)>,
    /// By state: where its transitions start.
    starts: Vec<usize>,
}

impl Gotos {
    fn new(lr0: &Automaton) -> Self {
        let of_state = |state| {
            let transitions = lr0.transitions(state).iter();
            transitions.filter_map(move |(symbol, _)| Some((state, symbol.nonterminal()?)))
        };
        let mut gotos = Self { all: Vec::new(), starts: vec![0] };
        for state in lr0.state_ids() {
            gotos.all.extend(of_state(state));
            gotos.starts.push(gotos.all.len());
        }
        gotos
    }

    fn index(&self, state: StateId, nonterminal: NonterminalId) -> usize {
        let (start, end) = (self.starts[state.index()], self.starts[state.index() + 1]);
        start + self.all[start..end].partition_point(|&(_, other)| other < nonterminal)
    }
}

fn by_relations(grammar: &Grammar, lr0: &Automaton, budget: &Budget) -> Result<Lookaheads, TooLarge> {
    let nullable = symbols::nullable(grammar);
    let gotos = Gotos::new(lr0);
    let mut sets = vec![LookaheadSet::default(); gotos.all.len()];
    let mut reads = vec![Vec::new(); gotos.all.len()];
    for (index, &(state, nonterminal)) in gotos.all.iter().enumerate() {
        let Some(target) = lr0.goto(state, nonterminal.into()) else { continue };
        budget.spend(lr0.transitions(target).len())?;
        for &(symbol, _) in lr0.transitions(target) {
            match symbol {
                Symbol::Terminal(id) => sets[index].insert(Lookahead::single(id)),
                Symbol::Nonterminal(id) if nullable.contains(id) => {
                    reads[index].push(gotos.index(target, id))
                }
                Symbol::Nonterminal(_) => {}
            }
        }
    }
    digraph(&reads, &mut sets);

    // By rule: the place from which all that follows a symbol can vanish, if a nonterminal stands there or later.
    let tail_of = |(_, rule): (_, &Rule)| {
        let start =
            (0..rule.body.len()).rfind(|&place| !nullable.covers(&rule.body[place..=place])).unwrap_or(0);
        rule.body[start..].iter().any(|symbol| symbol.nonterminal().is_some()).then_some(start)
    };
    let tail_starts: Vec<_> = grammar.all_rules().map(tail_of).collect();
    let tails = |from: StateId, rule: RuleId, visit: &mut dyn FnMut(usize)| {
        let Some(start) = tail_starts[rule.index()] else { return };
        let body = &grammar.rule(rule).body;
        let mut state = Some(from);
        for (place, &symbol) in body.iter().enumerate() {
            let Some(here) = state else { break };
            if let Some(id) = symbol.nonterminal().filter(|_| place >= start) {
                visit(gotos.index(here, id));
            }
            state = if place + 1 < body.len() { lr0.goto(here, symbol) } else { None };
        }
    };
    tails(StateId::START, grammar.start_rule(), &mut |inner| sets[inner].insert(Lookahead::END));
    let mut includes = vec![Vec::new(); gotos.all.len()];
    for (index, &(state, head)) in gotos.all.iter().enumerate() {
        for &rule in grammar.rules_of(head) {
            budget.spend(grammar.rule(rule).body.len() * 4)?;
            tails(state, rule, &mut |inner| {
                if includes[inner].last() != Some(&index) {
                    includes[inner].push(index);
                }
            });
        }
    }
    digraph(&includes, &mut sets);
    Ok(look_back(grammar, lr0, |state, head| &sets[gotos.index(state, head)]))
}

/// Gives each item the FOLLOW sets of the transitions that it looks back to.
///
/// The paper walks each rule from each state. Here a set moves one symbol at a time, in the order of
/// the dots, so that the paths that meet in an item go on as one.
fn look_back<'a>(
    grammar: &Grammar,
    lr0: &Automaton,
    follow: impl Fn(StateId, NonterminalId) -> &'a LookaheadSet,
) -> Lookaheads {
    let mut found = Lookaheads::at_start(lr0);
    let mut by_head = vec![None; grammar.nonterminal_count()];
    let mut kernel_items = Vec::new();
    for (id, state) in lr0.state_ids().zip(&lr0.states) {
        kernel_items.extend(state.kernel.iter().enumerate().map(|(place, &(item, _))| (item, id, place)));
        for (set, &(head, _)) in found.predicted[id.index()].iter_mut().zip(&state.predicted) {
            set.clone_from(by_head[head.index()].insert(follow(id, head)));
        }
        for &(_, target) in state.transitions.iter().filter(|_| !state.predicted.is_empty()) {
            for (set, (item, _)) in
                found.kernel[target.index()].iter_mut().zip(&lr0.states[target.index()].kernel)
            {
                // An item one symbol in was predicted in every state that leads here, the start item aside.
                if let Some(follow) =
                    by_head[grammar.rule(item.rule).head.index()].filter(|_| item.dot() == 1)
                {
                    set.union_with(follow);
                }
            }
        }
    }
    kernel_items.sort_by_key(|&(item, ..)| item.dot());
    for (item, state, place) in kernel_items {
        let lookaheads = found.kernel[state.index()][place].clone();
        found.pass_on(grammar, lr0, state, item, &lookaheads);
    }
    found
}

/// The paper's `Digraph`: each set takes in all that it is related to, one strongly connected
/// component at a time. It keeps its own stack, since chains can be as long as the automaton.
fn digraph(related: &[Vec<usize>], sets: &mut [LookaheadSet]) {
    const DONE: usize = usize::MAX;
    let mut depths = vec![0; sets.len()];
    let mut component = Vec::new();
    let mut calls: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..sets.len() {
        if depths[root] == 0 {
            component.push(root);
            depths[root] = component.len();
            calls.push((root, 0, component.len()));
        }
        while let Some((node, next, depth)) = calls.pop() {
            match related[node].get(next) {
                Some(&other) if depths[other] == 0 => {
                    component.push(other);
                    depths[other] = component.len();
                    calls.extend([(node, next, depth), (other, 0, component.len())]);
                }
                Some(&other) => {
                    depths[node] = depths[node].min(depths[other]);
                    if let Ok([mine, theirs]) = sets.get_disjoint_mut([node, other]) {
                        mine.union_with(theirs);
                    }
                    calls.push((node, next + 1, depth));
                }
                None if depths[node] == depth => {
                    for member in component.drain(depth - 1..) {
                        depths[member] = DONE;
                        if member != node {
                            sets[member] = sets[node].clone();
                        }
                    }
                }
                None => {}
            }
        }
    }
}

fn by_propagation(
    grammar: &Grammar,
    lr0: &Automaton,
    sets: &Sets,
    budget: &Budget,
) -> Result<Lookaheads, TooLarge> {
    let mut closure = Closure::new(grammar, sets, budget)?;
    let mut found = Lookaheads::at_start(lr0);
    let mut pending = VecDeque::from([StateId::START]);
    let mut is_pending = vec![false; lr0.state_count()];
    while let Some(id) = pending.pop_front() {
        is_pending[id.index()] = false;
        let state = &lr0.states[id.index()];
        let kernel_sets = found.kernel[id.index()].clone();
        let mut items: Vec<_> = state.kernel.iter().map(|&(item, _)| item).zip(&kernel_sets).collect();
        items.retain(|(_, set)| !set.is_empty());
        let predicted = closure.of(&items)?;
        for (head, set) in &predicted {
            if let Some(place) = state.predicted.iter().position(|(known, _)| known == head) {
                found.predicted[id.index()][place] = set.clone();
            }
            items.extend(grammar.rules_of(*head).iter().map(|&rule| (Item::new(rule, 0), set)));
        }
        for (item, set) in items {
            budget.spend(set.len())?;
            if let Some((target, true)) = found.pass_on(grammar, lr0, id, item, set)
                && !std::mem::replace(&mut is_pending[target.index()], true)
            {
                pending.push_back(target);
            }
        }
    }
    Ok(found)
}
