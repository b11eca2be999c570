//! An automaton written out as on a blackboard, in a form that reads back.

use super::entries::{Key, State, Value};
use crate::analysis::item::Item;
use crate::grammar::Grammar;
use crate::marking::matching::Role;
use crate::notation::answers::{AutomatonAnswer, ItemCore, StatedItem, Target};

pub(super) fn solution(states: &[State], grammar: &Grammar) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, state) in states.iter().enumerate() {
        lines.push(format!("I{index}:"));
        let required = state.iter().filter(|entry| entry.role != Role::Optional);
        lines.extend(required.filter_map(|entry| match (entry.key, &entry.value) {
            (Key::Item(item), Value::Lookaheads(set)) => Some(format!("  {}", item.show_with(set, grammar))),
            (Key::On(symbol), _) => Some(format!("  on {} goto I{}", grammar.show(symbol), entry.target?)),
            _ => None,
        }));
    }
    lines
}

/// An answer as it was read.
pub(crate) fn as_lines(answer: &AutomatonAnswer, grammar: &Grammar) -> Vec<String> {
    let mut lines = Vec::new();
    for state in &answer.states {
        lines.push(format!("{}:", state.label));
        lines.extend(state.items.iter().map(|item| format!("  {}", show_item(item, grammar))));
        lines.extend(state.transitions.iter().map(|transition| {
            let target = match &transition.target {
                Target::Given(index) => answer.states.get(*index).map_or("?", |state| &state.label),
                Target::Absent(label) => label,
            };
            format!("  on {} goto {target}", grammar.show(transition.symbol))
        }));
    }
    lines
}

fn show_item(item: &StatedItem, grammar: &Grammar) -> String {
    match (item.core, &item.lookaheads) {
        (ItemCore::Known(core), Some(lookaheads)) => Item::show_with(core, lookaheads, grammar),
        (ItemCore::Known(core), None) => core.show(grammar),
        (ItemCore::PastEnd | ItemCore::Impossible, _) => item.text.clone(),
    }
}
