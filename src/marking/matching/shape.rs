//! States with their keys and values as numbers, which is all that the search needs.

use std::cmp::Ordering;

use super::Role;

/// A key or value that the reference does not have. It equals nothing there.
pub(super) const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub key: u32,
    pub value: u32,
    pub target: Option<usize>,
    pub role: Role,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    /// Sorted by key.
    pub slots: Vec<Slot>,
    /// The number of entries that are not optional.
    pub weight: usize,
    /// How many of those are items.
    pub items: usize,
}

impl Shape {
    pub fn new(mut slots: Vec<Slot>) -> Self {
        slots.sort_unstable_by_key(|slot| slot.key);
        let weight = slots.iter().filter(|slot| slot.role != Role::Optional).count();
        let items = slots.iter().filter(|slot| slot.role == Role::Item).count();
        Self { slots, weight, items }
    }

    pub fn targets(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().filter_map(|slot| slot.target)
    }

    /// The entries that both states have with the same key and value.
    fn agreements<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Slot, &'a Slot)> {
        let (mut left, mut right) = (0, 0);
        std::iter::from_fn(move || {
            loop {
                let (mine, theirs) = (self.slots.get(left)?, other.slots.get(right)?);
                let order = mine.key.cmp(&theirs.key);
                left += usize::from(order != Ordering::Greater);
                right += usize::from(order != Ordering::Less);
                if order == Ordering::Equal && mine.value == theirs.value {
                    return Some((mine, theirs));
                }
            }
        })
    }

    /// The pairs of targets that must be matched for the agreeing entries to be right.
    pub fn links<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, usize)> {
        self.agreements(other).filter_map(|(mine, theirs)| mine.target.zip(theirs.target))
    }

    /// The same links, each with the value of its entry.
    pub fn valued_links<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (u32, usize, usize)> {
        self.agreements(other).filter_map(|(mine, theirs)| Some((mine.value, mine.target?, theirs.target?)))
    }

    /// Whether this state of a student's has no fault against `right`, targets aside.
    pub fn fits(&self, right: &Self) -> bool {
        if !(right.weight..=right.slots.len()).contains(&self.slots.len()) {
            return false;
        }
        let (all, required) = self.agreements(right).fold((0, 0), |(all, required), (_, theirs)| {
            (all + 1, required + usize::from(theirs.role != Role::Optional))
        });
        all == self.slots.len() && required == right.weight
    }
}
