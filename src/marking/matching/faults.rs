//! What a matching finds wrong, one fault at a time.

use std::hash::Hash;

use super::{Entry, Reference, Role, State};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault<K> {
    /// An entry of a student's state is wrong, missing or extra. Items are not yet paired up.
    Entry { state: usize, key: K },
    /// A student's state stands for the same state as an earlier one.
    Twice { state: usize, first: usize },
    /// A student's state stands for none.
    Surplus(usize),
    /// None of the student's states stands for this state of the reference.
    Missing(usize),
}

impl<K> Fault<K> {
    /// The student's state that it lies in.
    pub fn state(&self) -> Option<usize> {
        match *self {
            Self::Entry { state, .. } | Self::Twice { state, .. } | Self::Surplus(state) => Some(state),
            Self::Missing(_) => None,
        }
    }
}

impl<K: Clone + Eq + Hash, V: Clone + Eq + Hash> Reference<K, V> {
    /// For each state, the first of the student's states that stands for it.
    pub fn owners(&self, images: &[Option<usize>]) -> Vec<Option<usize>> {
        let mut owners = vec![None; self.states().len()];
        for (state, image) in images.iter().enumerate().rev() {
            image.iter().for_each(|&image| owners[image] = Some(state));
        }
        owners
    }

    /// The faults in the order of the student's states, and then the states left out.
    pub fn faults(&self, answer: &[State<K, V>], images: &[Option<usize>]) -> Vec<Fault<K>> {
        let owners = self.owners(images);
        let is_left_out = |state: usize| owners[state].is_none() && self.weight(state) > 0;
        let agree = |given: &Entry<K, V>, right: &Entry<K, V>| {
            let targets = given.target.zip(right.target);
            given.value == right.value
                && targets.is_none_or(|(given, right)| images[given] == Some(right) || is_left_out(right))
        };
        let mut faults = Vec::new();
        for (state, &image) in images.iter().enumerate() {
            let entries = answer.get(state).map_or(&[][..], Vec::as_slice);
            let Some(image) = image else {
                faults.extend((!entries.is_empty()).then_some(Fault::Surplus(state)));
                continue;
            };
            faults.extend(
                owners[image].filter(|&first| first != state).map(|first| Fault::Twice { state, first }),
            );
            let wrong = entries
                .iter()
                .filter(|given| !self.entry(image, &given.key).is_some_and(|right| agree(given, right)));
            let missing = self.states()[image].iter().filter(|right| {
                right.role != Role::Optional && entries.iter().all(|given| given.key != right.key)
            });
            faults.extend(wrong.chain(missing).map(|entry| Fault::Entry { state, key: entry.key.clone() }));
        }
        faults.extend((0..owners.len()).filter(|&state| is_left_out(state)).map(Fault::Missing));
        faults
    }
}
