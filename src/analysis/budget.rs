//! A bound on constructions that can blow up. It counts steps, so results never depend on the machine.

use std::cell::Cell;

/// A construction passed a stated limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the construction is past the limit of {limit} {unit}")]
pub(crate) struct TooLarge {
    pub limit: usize,
    pub unit: &'static str,
}

/// What all the constructions for one question may spend together.
#[derive(Debug)]
pub(crate) struct Budget {
    steps: usize,
    states: usize,
    spent: Cell<usize>,
}

impl Budget {
    /// For a grammar from an exercise or the command line.
    pub fn for_author() -> Self {
        Self::new(200_000_000, 200_000)
    }

    /// For a grammar that a student wrote, or a construction rerun with a student's error.
    pub fn for_student() -> Self {
        Self::new(3_000_000, 2_000)
    }

    pub fn new(steps: usize, states: usize) -> Self {
        Self { steps, states, spent: Cell::new(0) }
    }

    pub fn spend(&self, steps: usize) -> Result<(), TooLarge> {
        self.spent.set(self.spent.get().saturating_add(steps));
        if self.spent.get() > self.steps {
            return Err(TooLarge { limit: self.steps, unit: "steps" });
        }
        Ok(())
    }

    /// Runs work that may fail without failing the rest: it gets at most `steps`, and half of what is left.
    pub fn part<T>(&self, steps: usize, work: impl FnOnce(&Self) -> T) -> T {
        let part = Self::new(steps.min(self.steps.saturating_sub(self.spent.get()) / 2), self.states);
        let result = work(&part);
        self.spent.set(self.spent.get().saturating_add(part.spent.get().min(part.steps)));
        result
    }

    pub fn allow_states(&self, count: usize) -> Result<(), TooLarge> {
        if count > self.states {
            return Err(TooLarge { limit: self.states, unit: "states" });
        }
        Ok(())
    }
}
