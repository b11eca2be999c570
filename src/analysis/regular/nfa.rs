//! Nondeterministic finite automata with ε-moves.

use std::collections::BTreeSet;

use super::Expression;
use crate::analysis::{Budget, TooLarge};

/// Some states of an NFA.
pub(crate) type Subset = BTreeSet<usize>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Nfa {
    /// The size of the alphabet.
    pub letters: usize,
    pub starts: Subset,
    pub accepting: Subset,
    /// By state: each move's letter, or `None` for ε, and its target.
    pub moves: Vec<BTreeSet<(Option<usize>, usize)>>,
}

/// A place where an automaton is not deterministic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Starts,
    /// A state has an ε-move, or several moves on one letter.
    Move(usize, Option<usize>),
}

impl Nfa {
    /// Thompson's construction, but that each part starts in the state where the last one ended.
    pub fn of(expression: &Expression, alphabet: &[char], budget: &Budget) -> Result<Self, TooLarge> {
        let mut nfa = Self { letters: alphabet.len(), ..Self::default() };
        let start = nfa.add_state(budget)?;
        let end = nfa.append(expression, start, alphabet, budget)?;
        Ok(Self { starts: [start].into(), accepting: [end].into(), ..nfa })
    }

    fn add_state(&mut self, budget: &Budget) -> Result<usize, TooLarge> {
        self.moves.push(BTreeSet::new());
        budget.allow_states(self.moves.len())?;
        Ok(self.moves.len() - 1)
    }

    /// Returns the state in which the expression ends. No move leads back into `from`, so parts may share it.
    fn append(
        &mut self,
        expression: &Expression,
        from: usize,
        alphabet: &[char],
        budget: &Budget,
    ) -> Result<usize, TooLarge> {
        budget.spend(1)?;
        if let Expression::Sequence(parts) = expression {
            return parts.iter().try_fold(from, |at, part| self.append(part, at, alphabet, budget));
        }
        let end = self.add_state(budget)?;
        match expression {
            Expression::Letters(letters) => {
                budget.spend(alphabet.len() * letters.ranges.len())?;
                let members = (0..alphabet.len()).filter(|&letter| letters.contains(alphabet[letter]));
                self.moves[from].extend(members.map(|letter| (Some(letter), end)));
            }
            Expression::Union(parts) | Expression::Sequence(parts) => {
                for part in parts {
                    let last = self.append(part, from, alphabet, budget)?;
                    self.moves[last].insert((None, end));
                }
            }
            Expression::Repeat { body, least, most } => {
                let mut at = (0..*least).try_fold(from, |at, _| self.append(body, at, alphabet, budget))?;
                self.moves[at].insert((None, end));
                // With no upper bound, one further copy leads from the end back to it.
                at = if most.is_some() { at } else { end };
                for _ in *least..most.unwrap_or(least + 1) {
                    at = self.append(body, at, alphabet, budget)?;
                    self.moves[at].insert((None, end));
                }
            }
        }
        Ok(end)
    }

    pub fn targets(&self, state: usize, letter: Option<usize>) -> impl Iterator<Item = usize> + '_ {
        self.moves[state].range((letter, 0)..=(letter, usize::MAX)).map(|&(_, target)| target)
    }

    /// The ε-closure.
    pub fn closure(&self, mut subset: Subset, budget: &Budget) -> Result<Subset, TooLarge> {
        let mut pending: Vec<_> = subset.iter().copied().collect();
        while let Some(state) = pending.pop() {
            let mut steps = 1;
            let targets = self.targets(state, None).inspect(|_| steps += 1);
            pending.extend(targets.filter(|&target| subset.insert(target)));
            budget.spend(steps)?;
        }
        Ok(subset)
    }

    /// The targets on one letter, without their closure.
    pub fn moved(&self, subset: &Subset, letter: usize, budget: &Budget) -> Result<Subset, TooLarge> {
        let targets: Vec<_> = subset.iter().flat_map(|&state| self.targets(state, Some(letter))).collect();
        budget.spend(1 + subset.len() + targets.len())?;
        Ok(targets.into_iter().collect())
    }

    pub fn start(&self, budget: &Budget) -> Result<Subset, TooLarge> {
        self.closure(self.starts.clone(), budget)
    }

    pub fn step(&self, subset: &Subset, letter: usize, budget: &Budget) -> Result<Subset, TooLarge> {
        self.closure(self.moved(subset, letter, budget)?, budget)
    }

    pub fn is_accepting(&self, subset: &Subset) -> bool {
        !self.accepting.is_disjoint(subset)
    }

    /// The states that it can be in after a word.
    pub fn after(&self, word: &[usize], budget: &Budget) -> Result<Subset, TooLarge> {
        word.iter().try_fold(self.start(budget)?, |subset, &letter| self.step(&subset, letter, budget))
    }

    pub fn choices(&self) -> Vec<Choice> {
        let mut choices = Vec::from_iter((self.starts.len() > 1).then_some(Choice::Starts));
        for (state, moves) in self.moves.iter().enumerate() {
            let is_choice =
                |letter: &Option<usize>| letter.is_none() || self.targets(state, *letter).nth(1).is_some();
            let letters = moves.iter().map(|&(letter, _)| letter).filter(is_choice);
            choices.extend(letters.map(|letter| Choice::Move(state, letter)));
        }
        choices.dedup();
        choices
    }

    /// The states from which an accepting one can be reached.
    pub fn live(&self) -> Subset {
        let mut sources = vec![Vec::new(); self.moves.len()];
        for (state, moves) in self.moves.iter().enumerate() {
            moves.iter().for_each(|&(_, target)| sources[target].push(state));
        }
        let mut live = self.accepting.clone();
        let mut pending: Vec<_> = live.iter().copied().collect();
        while let Some(state) = pending.pop() {
            pending.extend(sources[state].iter().filter(|&&source| live.insert(source)));
        }
        live
    }
}
