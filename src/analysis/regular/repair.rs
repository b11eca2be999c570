//! One change that gives an automaton the right language, if there is one.

use super::{Dfa, Nfa};
use crate::analysis::{Budget, TooLarge};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    /// The state accepts and should not, or the other way round.
    Accepting(usize),
    Start(usize),
    /// A move is added, removed or led elsewhere.
    Move {
        state: usize,
        letter: Option<usize>,
        old: Option<usize>,
        new: Option<usize>,
    },
}

impl Nfa {
    /// `right` is minimal, and `witness` is a word on which the two differ. No change adds a choice to a DFA.
    pub fn repair(
        &self,
        right: &Dfa,
        witness: &[usize],
        budget: &Budget,
    ) -> Result<Option<Repair>, TooLarge> {
        let size = self.moves.iter().map(|moves| 1 + moves.len()).sum();
        for repair in self.changes() {
            budget.spend(size)?;
            let changed = self.changed(repair);
            if changed.is_accepting(&changed.after(witness, budget)?) == right.accepts(witness)
                && Dfa::minimal(&changed, budget)? == *right
            {
                return Ok(Some(repair));
            }
        }
        Ok(None)
    }

    fn changes(&self) -> impl Iterator<Item = Repair> + '_ {
        let (count, is_dfa) = (self.moves.len(), self.choices().is_empty());
        let redirected = (0..count).flat_map(move |state| {
            self.moves[state].iter().flat_map(move |&(letter, old)| {
                let targets = (0..count).map(Some).chain([None]);
                targets.map(move |new| Repair::Move { state, letter, old: Some(old), new })
            })
        });
        let added = (0..count).flat_map(move |state| {
            let is_free = move |&letter: &Option<usize>| {
                !is_dfa || (letter.is_some() && self.targets(state, letter).next().is_none())
            };
            (0..self.letters).map(Some).chain([None]).filter(is_free).flat_map(move |letter| {
                (0..count).map(move |new| Repair::Move { state, letter, old: None, new: Some(new) })
            })
        });
        (0..count).map(Repair::Accepting).chain((0..count).map(Repair::Start)).chain(redirected).chain(added)
    }

    pub(super) fn changed(&self, repair: Repair) -> Self {
        let mut changed = self.clone();
        match repair {
            Repair::Accepting(state) => changed.accepting = &self.accepting ^ &[state].into(),
            Repair::Start(state) => changed.starts = [state].into(),
            Repair::Move { state, letter, old, new } => {
                changed.moves[state].retain(|&(own, target)| (own, Some(target)) != (letter, old));
                changed.moves[state].extend(new.map(|new| (letter, new)));
            }
        }
        changed
    }
}
