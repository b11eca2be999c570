//! Matches a student's states to the reference's so that the cost is least.
//!
//! A state is a list of entries: cells, items or transitions. Nothing here knows which.
//!
//! | fault | cost | mistakes |
//! | --- | --- | --- |
//! | an entry that is wrong, missing or extra | 1 | 1 |
//! | a missing and an extra [`Role::Item`] in one state | 1 for both | 1 |
//! | a state written twice | 1, and the wrong entries of each copy | 1, and those |
//! | a state left out, or one too many | all its entries | 1 |
//! | an entry that is right but for its target, where that target was left out | 0 | 0 |
//!
//! Among matchings of least cost, one with the fewest mistakes wins.

mod assignment;
mod canonical;
mod diagnosis;
mod faults;
mod greedy;
mod labels;
mod prices;
mod problem;
mod reference;
mod relaxation;
mod search;
mod shape;
#[cfg(test)]
mod tests;
pub(crate) mod wording;

pub(crate) use diagnosis::Suspect;
pub(crate) use faults::Fault;
pub(crate) use labels::Labels;
pub(crate) use problem::Cost;
pub(crate) use reference::Reference;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It has a fixed place, like a cell or a transition.
    Cell,
    /// It is a member of a set, so an extra one may be a missing one miswritten.
    Item,
    /// An item of the reference that is checked where it is given, but not required.
    Optional,
}

/// No two entries of one state have the same key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry<K, V> {
    pub key: K,
    pub value: V,
    /// An index past the last state stands for one that was named but not given.
    /// Targets are compared only where both sides have one.
    pub target: Option<usize>,
    pub role: Role,
}

pub(crate) type State<K, V> = Vec<Entry<K, V>>;

/// How hard to look, and for what.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort<'a> {
    pub steps: usize,
    /// How many of those go to the short search, which also seeks the fewest mistakes.
    pub short_steps: usize,
    /// Only a matching cheaper than this is of interest.
    pub beat: Option<Cost>,
    /// A matching to try first. It wins a tie.
    pub hint: Option<&'a [Option<usize>]>,
}

impl Effort<'_> {
    /// For a matching that decides a mark.
    pub const FULL: Self = Self { steps: 8_000_000, short_steps: 150_000, beat: None, hint: None };

    /// For a matching that only decides what is said about a mark.
    pub const LIGHT: Self = Self { steps: 300_000, ..Self::FULL };

    pub fn beating(self, beat: Option<Cost>) -> Self {
        Self { beat, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matching {
    /// For each of the student's states, named ones included, the reference's state that it stands for.
    pub images: Vec<Option<usize>>,
    pub cost: Cost,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    /// Absent if nothing beat [`Effort::beat`], or if the answer is too large to match.
    pub best: Option<Matching>,
    /// No matching costs fewer entries than this, unless it fails to beat [`Effort::beat`].
    pub floor: usize,
}

/// The cheapest of several readings of one answer. A later one wins only if it is strictly cheaper.
#[derive(Debug)]
pub(crate) struct Cheapest<T> {
    pub best: Option<(T, Matching)>,
    /// No reading costs fewer entries than this.
    pub floor: usize,
}

impl<T> Cheapest<T> {
    pub fn new() -> Self {
        Self { best: None, floor: usize::MAX }
    }

    pub fn is_faultless(&self) -> bool {
        self.cost() == Some(Cost::ZERO)
    }

    pub fn cost(&self) -> Option<Cost> {
        self.best.as_ref().map(|(_, matching)| matching.cost)
    }

    /// Takes the outcome of a search that had to beat [`Self::cost`].
    pub fn offer(&mut self, reading: T, outcome: Outcome) {
        self.floor = self.floor.min(outcome.floor);
        if let Some(matching) = outcome.best {
            self.best = Some((reading, matching));
        }
    }
}
