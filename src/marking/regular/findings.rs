//! What is said about the mistakes in a subset construction.

use super::SubsetsReference;
use super::diagram::Place;
use super::followed::Own;
use crate::analysis::Budget;
use crate::analysis::regular::Subset;
use crate::marking::Mistake;

#[derive(Debug, Default)]
pub(super) struct Findings {
    /// In entries. Each mistake adds 1, or the weight of the state left out.
    pub cost: usize,
    pub mistakes: Vec<Mistake>,
    /// One for each mistake.
    pub places: Vec<Place>,
}

/// How the subset after a move is found, or without one, the first subset.
fn derivation(right: &SubsetsReference, origin: Option<(&Subset, usize)>) -> Option<String> {
    let (given, budget) = (&right.given, &Budget::for_student());
    let (lead, kernel) = match origin {
        None => ("The NFA starts in".to_owned(), given.nfa.starts.clone()),
        Some((subset, letter)) => (
            format!("On {}, the NFA goes from {} to", given.letter(Some(letter)), given.set(subset)),
            given.nfa.moved(subset, letter, budget).ok()?,
        ),
    };
    let closure = given.nfa.closure(kernel.clone(), budget).ok()?;
    Some(match closure == kernel {
        true => format!("{lead} {}.", given.set(&kernel)),
        false => format!("{lead} {}, whose ε-closure is {}.", given.set(&kernel), given.set(&closure)),
    })
}

impl Findings {
    pub fn add(&mut self, mistake: Mistake, own: &Own, place: Place) {
        let line = match place {
            Place::State(state) | Place::Subset(state) | Place::Move(state, _) => {
                own.automaton.states[state].line
            }
            Place::Nowhere => 0,
        };
        self.cost += 1;
        self.mistakes.push(mistake.at(line));
        self.places.push(place);
    }

    pub fn missing_state(&mut self, right: &SubsetsReference, subset: &Subset, weight: usize) {
        self.cost += weight;
        self.mistakes.push(Mistake::new(
            "missing-state",
            format!("You left out the state {}.", right.given.set(subset)),
            "A state is missing. Each subset that some move leads to needs a row of its own.",
        ));
        self.places.push(Place::Nowhere);
    }

    pub fn wrong_start(&mut self, own: &Own, state: usize, is_start: bool) {
        let not = if is_start { "" } else { " not" };
        let message = format!("State {} should{not} be the start state.", own.automaton.label(state));
        let hint = "Check your start state: it is the ε-closure of the NFA's.";
        self.add(Mistake::new("wrong-start", message, hint), own, Place::State(state));
    }

    /// `subset` is the one that the state stands for.
    pub fn wrong_accepting(&mut self, right: &SubsetsReference, own: &Own, state: usize, subset: &Subset) {
        let (label, given) = (own.automaton.label(state), &right.given);
        let (code, not, holds) = match given.nfa.is_accepting(subset) {
            true => ("missing-accepting", "", "an"),
            false => ("extra-accepting", " not", "no"),
        };
        let hint = "Check your accepting states: a subset accepts if one of its members does.";
        let mistake = Mistake::new(code, format!("State {label} should{not} be accepting."), hint);
        let reason = format!("{} holds {holds} accepting state of the NFA.", given.set(subset));
        self.add(mistake.because(reason), own, Place::State(state));
    }

    pub fn wrong_subset(
        &mut self,
        right: &SubsetsReference,
        own: &Own,
        state: usize,
        subset: &Subset,
        origin: Option<(&Subset, usize)>,
    ) {
        let label = own.automaton.label(state);
        let mistake = Mistake::new(
            "wrong-subset",
            format!("State {label} should be the subset {}.", right.given.set(subset)),
            format!("Work out the subset of state {label} again: first the moves, then their ε-closure."),
        );
        self.add(mistake.because(derivation(right, origin)), own, Place::Subset(state));
    }

    /// `target` names the state that the move should lead to.
    pub fn wrong_move(
        &mut self,
        right: &SubsetsReference,
        own: &Own,
        (state, letter): (usize, usize),
        subset: &Subset,
        target: Option<String>,
    ) {
        let place = format!("state {} on {}", own.automaton.label(state), right.given.letter(Some(letter)));
        let stated = own.target(state, letter).map(|stated| own.automaton.label(stated));
        let (code, message) = match (stated, target) {
            (Some(stated), Some(target)) => {
                ("wrong-transition", format!("should lead to {target}, not to {stated}"))
            }
            (Some(stated), None) => {
                ("extra-transition", format!("should lead to no state or a dead one, not to {stated}"))
            }
            (None, target) => {
                ("missing-transition", format!("should lead to {}", target.unwrap_or_default()))
            }
        };
        let mistake = Mistake::new(
            code,
            format!("The move from {place} {message}."),
            format!("Check the move from {place}."),
        );
        let place = if stated.is_some() { Place::Move(state, Some(letter)) } else { Place::State(state) };
        self.add(mistake.because(derivation(right, Some((subset, letter)))), own, place);
    }
}
