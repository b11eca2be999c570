//! The student's names for the states. Any will do that give each state one name, and each name one state.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::analysis::automaton::StateId;

/// A name counts where its state is pushed. Copying it down the rows only breaks ties.
pub(super) const PUSHED: usize = 100;
pub(super) const COPIED: usize = 1;
/// What it adds that the student's table has the same name.
const IN_TABLE: usize = 250;

#[derive(Clone, Debug, Default)]
pub(super) struct Names<'a>(BTreeMap<StateId, &'a str>);

impl<'a> Names<'a> {
    /// The best supported pairs first. States that got no vote keep their names from the student's table.
    pub fn elect(mut votes: BTreeMap<(StateId, &'a str), usize>, in_table: &'a [(StateId, String)]) -> Self {
        for (state, name) in in_table {
            votes.entry((*state, name)).and_modify(|count| *count += IN_TABLE).or_insert(0);
        }
        let mut votes: Vec<_> = votes.into_iter().collect();
        votes.sort_by_key(|&(_, count)| Reverse(count));
        let mut names = Self::default();
        for ((state, name), _) in votes {
            if names.state(name).is_none() {
                names.suggest(state, name);
            }
        }
        names
    }

    /// Names a state that has no name yet.
    pub fn suggest(&mut self, state: StateId, name: &'a str) {
        self.0.entry(state).or_insert(name);
    }

    pub fn of(&self, state: StateId) -> Option<&'a str> {
        self.0.get(&state).copied()
    }

    pub fn state(&self, name: &str) -> Option<StateId> {
        self.0.iter().find(|(_, own)| **own == name).map(|(&state, _)| state)
    }

    /// Cuts states that are run together into as many names as there are `states`, if the digits suffice.
    pub fn split(&self, mut digits: &'a str, states: &[StateId]) -> Vec<&'a str> {
        let mut names = Vec::new();
        for (index, &state) in states.iter().enumerate() {
            let left = states.len() - index;
            let known = self.of(state).filter(|name| digits.len() > left && digits.starts_with(name));
            let length = if left == 1 { digits.len() } else { known.map_or(1, str::len) };
            let Some((name, rest)) = digits.split_at_checked(length).filter(|_| !digits.is_empty()) else {
                break;
            };
            names.push(name);
            digits = rest;
        }
        names.extend(Some(digits).filter(|rest| !rest.is_empty()));
        names
    }
}
