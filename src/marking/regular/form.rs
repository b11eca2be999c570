//! Whether an automaton is deterministic and minimal, with a witness where it is not.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::diagram::Place;
use crate::analysis::regular::{Choice, Dfa, Nfa};
use crate::analysis::{Budget, TooLarge};
use crate::marking::Mistake;
use crate::notation::regular::Automaton;

/// The form in which a language is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, schemars::JsonSchema)]
pub(crate) enum Form {
    #[serde(rename = "expression", alias = "regex")]
    Expression,
    #[serde(rename = "NFA", alias = "nfa")]
    Nfa,
    #[serde(rename = "DFA", alias = "dfa")]
    Dfa,
    #[serde(rename = "minimal DFA", alias = "minimal dfa")]
    MinimalDfa,
    #[serde(rename = "any")]
    Any,
}

impl Form {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Expression => "a regular expression",
            Self::Nfa => "an NFA",
            Self::Dfa => "a DFA",
            Self::MinimalDfa => "a minimal DFA",
            Self::Any => "a regular expression, an NFA or a DFA",
        }
    }
}

pub(super) fn not_deterministic(own: &Automaton, choice: Choice) -> (Mistake, Place) {
    let (witness, place, line) = match choice {
        Choice::Starts => {
            (format!("it has the start states {}", own.set(&own.nfa.starts)), Place::Nowhere, 0)
        }
        Choice::Move(state, letter) => {
            let targets = own.set(&own.nfa.targets(state, letter).collect());
            let witness = format!("state {} goes to {targets} on {}", own.label(state), own.letter(letter));
            (witness, Place::Move(state, letter), own.states[state].line)
        }
    };
    let mistake = Mistake::new(
        "not-deterministic",
        format!("Your automaton is not deterministic: {witness}."),
        "A DFA has one start state, no ε-move, and at most one move for each state and letter.",
    );
    (mistake.at(line), place)
}

/// A state of a DFA that a minimal one would not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spare {
    Unreachable(usize),
    Equivalent { state: usize, first: usize },
}

/// `dfa` is deterministic, but may lack moves.
pub(super) fn spare_states(dfa: &Nfa, budget: &Budget) -> Result<Vec<Spare>, TooLarge> {
    let (complete, subsets) = Dfa::with_subsets(dfa, budget)?;
    let classes = subsets.iter().zip(complete.classes(budget)?);
    let classes: BTreeMap<_, _> =
        classes.filter_map(|(subset, class)| Some((*subset.first()?, class))).collect();
    let mut firsts = BTreeMap::new();
    let spare = |state: usize| {
        let Some(class) = classes.get(&state) else { return Some(Spare::Unreachable(state)) };
        let first = *firsts.entry(class).or_insert(state);
        (first != state).then_some(Spare::Equivalent { state, first })
    };
    Ok((0..dfa.moves.len()).filter_map(spare).collect())
}

pub(super) fn not_minimal(own: &Automaton, spare: Spare) -> (Mistake, Place) {
    let (state, witness, reason) = match spare {
        Spare::Unreachable(state) => (state, format!("no word reaches state {}", own.label(state)), None),
        Spare::Equivalent { state, first } => (
            state,
            format!("states {} and {} are equivalent", own.label(first), own.label(state)),
            Some("The same words lead from each to an accepting state, so they can be merged.".to_owned()),
        ),
    };
    let mistake = Mistake::new(
        "not-minimal",
        format!("Your DFA is not minimal: {witness}."),
        "Your DFA is not minimal. Check that each state is reached, and that some word tells any two apart.",
    );
    (mistake.at(own.states[state].line).because(reason), Place::State(state))
}
