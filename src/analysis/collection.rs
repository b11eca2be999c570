//! The canonical collection of item sets, and the automaton of each LR method.

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, SetId, SetPool, State, StateId};
use super::class::LrMethod;
use super::closure::{Closure, Predicted};
use super::item::Item;
use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::{Reading, Sets};
use super::{Budget, TooLarge, lalr};
use crate::grammar::{Grammar, Symbol};

/// The automaton of a method, for the k of `sets`.
pub(crate) fn automaton(
    grammar: &Grammar,
    method: LrMethod,
    sets: &Sets,
    budget: &Budget,
) -> Result<Automaton, TooLarge> {
    match method {
        _ if sets.k == 0 => lr0(grammar, budget),
        LrMethod::Canonical => canonical(grammar, sets, budget),
        LrMethod::Slr => Ok(lr0(grammar, budget)?.with_follow(grammar, sets)),
        LrMethod::Lalr => lalr::add_lookaheads(grammar, lr0(grammar, budget)?, sets, budget),
    }
}

pub(crate) fn lr0(grammar: &Grammar, budget: &Budget) -> Result<Automaton, TooLarge> {
    canonical(grammar, &Sets::empty(grammar, 0, Reading::AllRules), budget)
}

fn canonical(grammar: &Grammar, sets: &Sets, budget: &Budget) -> Result<Automaton, TooLarge> {
    let mut closure = Closure::new(grammar, sets, budget)?;
    collect_states(grammar, sets.k, budget, |kernel| closure.of(kernel))
}

/// Knuth's construction with any closure. States are numbered breadth first, as in the Dragon book.
pub(crate) fn collect_states(
    grammar: &Grammar,
    k: usize,
    budget: &Budget,
    mut close: impl FnMut(&[(Item, &LookaheadSet)]) -> Result<Predicted, TooLarge>,
) -> Result<Automaton, TooLarge> {
    let mut pool = SetPool::default();
    let start = vec![(Item::start(grammar), pool.intern(&LookaheadSet::of(Lookahead::end(k))))];
    let mut known = FxHashMap::from_iter([(start.clone(), StateId::START)]);
    let mut states = vec![State { kernel: start, ..State::default() }];
    let slot = |symbol| match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminal_count() + id.index(),
    };
    let mut kernels: Vec<Vec<(Item, SetId)>> =
        vec![Vec::new(); grammar.terminal_count() + grammar.nonterminal_count()];
    let mut symbols = Vec::new();

    let mut current = 0;
    while let Some(state) = states.get_mut(current) {
        let kernel: Vec<_> = state.kernel.iter().map(|&(item, set)| (item, pool.get(set))).collect();
        state.predicted = close(&kernel)?.iter().map(|(head, set)| (*head, pool.intern(set))).collect();
        for (item, set) in state.items(grammar) {
            if let Some(symbol) = item.next(grammar) {
                let kernel = &mut kernels[slot(symbol)];
                if kernel.is_empty() {
                    symbols.push(symbol);
                }
                kernel.push((item.advanced(), set));
            }
        }
        let mut transitions = Vec::with_capacity(symbols.len());
        for symbol in symbols.drain(..) {
            let kernel = &mut kernels[slot(symbol)];
            budget.spend(kernel.len() + 2)?;
            kernel.sort_unstable();
            let target = known.get(kernel).copied().unwrap_or_else(|| {
                let id = StateId::new(states.len());
                known.insert(kernel.clone(), id);
                states.push(State { kernel: kernel.clone(), ..State::default() });
                id
            });
            kernel.clear();
            transitions.push((symbol, target));
        }
        budget.allow_states(states.len())?;
        transitions.sort_unstable();
        states[current].transitions = transitions;
        current += 1;
    }
    Ok(Automaton { k, states, pool })
}
