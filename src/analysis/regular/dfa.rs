//! Complete deterministic automata: the subset construction and minimisation.

use rustc_hash::FxHashMap;

use super::{Nfa, Subset};
use crate::analysis::{Budget, TooLarge};

/// State 0 is the start, and every state can be reached from it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dfa {
    /// By state and letter.
    pub next: Vec<Vec<usize>>,
    pub accepting: Vec<bool>,
}

impl Dfa {
    /// The subset construction, breadth first, with each state's subset. The empty subset is a state too.
    pub fn with_subsets(nfa: &Nfa, budget: &Budget) -> Result<(Self, Vec<Subset>), TooLarge> {
        let mut subsets = vec![nfa.start(budget)?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut dfa = Self::default();
        while let Some(subset) = subsets.get(dfa.next.len()).cloned() {
            let mut row = Vec::with_capacity(nfa.letters);
            for letter in 0..nfa.letters {
                row.push(*numbers.entry(nfa.step(&subset, letter, budget)?).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                }));
            }
            budget.allow_states(subsets.len())?;
            dfa.next.push(row);
            dfa.accepting.push(nfa.is_accepting(&subset));
        }
        Ok((dfa, subsets))
    }

    /// The minimal DFA for an NFA's language. Two are equal if and only if their languages are.
    pub fn minimal(nfa: &Nfa, budget: &Budget) -> Result<Self, TooLarge> {
        let (dfa, _) = Self::with_subsets(nfa, budget)?;
        let classes = dfa.classes(budget)?;
        let mut minimal = Self::default();
        for (state, &class) in classes.iter().enumerate() {
            if class == minimal.next.len() {
                minimal.next.push(dfa.next[state].iter().map(|&target| classes[target]).collect());
                minimal.accepting.push(dfa.accepting[state]);
            }
        }
        Ok(minimal)
    }

    /// By state: its class of equivalent states, numbered as they first appear. Moore's refinement.
    pub fn classes(&self, budget: &Budget) -> Result<Vec<usize>, TooLarge> {
        let mut classes: Vec<_> = self.accepting.iter().map(|&accepts| usize::from(accepts)).collect();
        loop {
            let mut numbers = FxHashMap::default();
            let mut refined = Vec::with_capacity(classes.len());
            for (row, &class) in self.next.iter().zip(&classes) {
                budget.spend(1 + row.len())?;
                let targets: Vec<_> = row.iter().map(|&target| classes[target]).collect();
                let fresh = numbers.len();
                refined.push(*numbers.entry((class, targets)).or_insert(fresh));
            }
            if refined == classes {
                return Ok(classes);
            }
            classes = refined;
        }
    }

    /// The same automaton without its dead states, and the states that were kept. The start always is.
    pub fn trimmed(&self) -> (Nfa, Vec<usize>) {
        let all: Vec<_> = (0..self.next.len()).collect();
        let live = self.restricted(&all, &all.iter().copied().collect()).live();
        let kept: Vec<_> = all.into_iter().filter(|state| *state == 0 || live.contains(state)).collect();
        (self.restricted(&kept, &live), kept)
    }

    fn restricted(&self, kept: &[usize], targets: &Subset) -> Nfa {
        let number = |target: &usize| kept.binary_search(target).ok().filter(|_| targets.contains(target));
        let moves = |&state: &usize| {
            let row = self.next[state].iter().enumerate();
            row.filter_map(|(letter, target)| Some((Some(letter), number(target)?))).collect()
        };
        Nfa {
            letters: self.next[0].len(),
            starts: [0].into(),
            accepting: (0..kept.len()).filter(|&index| self.accepting[kept[index]]).collect(),
            moves: kept.iter().map(moves).collect(),
        }
    }

    pub fn accepts(&self, word: &[usize]) -> bool {
        self.accepting[word.iter().fold(0, |state, &letter| self.next[state][letter])]
    }

    /// Whether it accepts every word or none.
    pub fn is_trivial(&self) -> bool {
        self.accepting.iter().all(|&accepts| accepts == self.accepting[0])
    }
}
