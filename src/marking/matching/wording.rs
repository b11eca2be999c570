//! What is said about whole states, and about work that follows from an earlier slip.

use super::{Fault, Labels};
use crate::marking::credit::Credit;
use crate::marking::{Mistake, Note};
use crate::notation::answers::Doubt;

pub(crate) fn state_twice(label: &str, first: &str) -> Mistake {
    Mistake::new(
        "state-twice",
        format!("States {first} and {label} are one state, written twice."),
        format!("Compare state {label} with your other states: one of them may be the same state."),
    )
}

pub(crate) fn surplus_state(label: &str, entries: usize) -> Mistake {
    Mistake::new(
        "surplus-state",
        format!("State {label} is one too many: it matches no right state, and costs {}.", count(entries)),
        format!("Check how state {label} is reached, and whether it should exist."),
    )
}

/// `which` names the state, and `content` says what it holds.
pub(crate) fn missing_state(which: &str, content: &str, entries: usize) -> Mistake {
    Mistake::new(
        "missing-state",
        format!("You left out {which}, which costs {}. It has {content}.", count(entries)),
        "A state is missing. Check that each symbol after a dot leads to a state with just the right items.",
    )
}

fn count(entries: usize) -> String {
    if entries == 1 { "1 entry".to_owned() } else { format!("{entries} entries") }
}

/// "the parts of states 3, 4", to say where something was carried.
pub(crate) fn carried_places<K>(carried: &[Fault<K>], labels: &Labels) -> String {
    let mut states: Vec<_> = carried.iter().filter_map(Fault::state).map(|state| labels.get(state)).collect();
    states.dedup();
    match states.as_slice() {
        [] => "the states".to_owned(),
        [label] => format!("the parts of state {label}"),
        _ => format!("the parts of states {}", states.join(", ")),
    }
}

/// Says what was carried, and why it may not have been paid in full.
pub(crate) fn carried_notes(what: &str, credit: Credit, own_size: usize) -> Vec<Note> {
    let mut notes = vec![Note::new("carried", format!("Carried forward, and not charged again: {what}."))];
    if credit.withheld > 0.0 {
        let message = format!(
            "That left a task of {}, under half the real one, so the carried marks shrink in proportion.",
            count(own_size)
        );
        notes.push(Note::new("carried-in-part", message));
    }
    notes
}

/// Asks for a person where a matching that the search did not reach could raise the mark.
pub(crate) fn doubt(cost: usize, floor: usize, size: usize) -> Option<Doubt> {
    (floor < cost.min(size)).then(|| {
        let message = format!(
            "the states are too far from the right ones to be sure of the fairest matching: the best one \
             found costs {cost} of {size} entries, and none can cost under {floor}; check the mark by hand"
        );
        Doubt::new(0, message)
    })
}

/// What to tell a person about an answer that is too large to match.
pub(crate) fn too_large(states: usize) -> String {
    format!("the answer has {states} states and is too large to match against the right one; mark it by hand")
}
