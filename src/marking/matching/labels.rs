//! The student's names for states, both those that they give and those that they only point at.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Reference, State};
use crate::notation::answers::Target;

/// The labels of the given states, and then of the absent ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels<'a> {
    labels: Vec<&'a str>,
    absent: FxHashMap<&'a str, usize>,
}

impl<'a> Labels<'a> {
    pub fn new(given: impl Iterator<Item = &'a str>) -> Self {
        Self { labels: given.collect(), absent: FxHashMap::default() }
    }

    /// The index that stands for a target in an [`super::Entry`].
    pub fn index(&mut self, target: &'a Target) -> usize {
        match target {
            Target::Given(index) => *index,
            Target::Absent(label) => *self.absent.entry(label).or_insert_with(|| {
                self.labels.push(label);
                self.labels.len() - 1
            }),
        }
    }

    pub fn get(&self, index: usize) -> &'a str {
        self.labels.get(index).copied().unwrap_or("?")
    }
}

impl<K: Clone + Eq + Hash, V: Clone + Eq + Hash> Reference<K, V> {
    /// For each state, the student's state that goes by its name: the one that stands for it, or else a
    /// blank or absent one that they point at in its place.
    pub fn namesakes(&self, answer: &[State<K, V>], images: &[Option<usize>]) -> Vec<Option<usize>> {
        let mut namesakes = self.owners(images);
        let mut is_taken: Vec<bool> = images.iter().map(Option::is_some).collect();
        for (entries, image) in answer.iter().zip(images) {
            for given in entries {
                let right = image.and_then(|image| self.entry(image, &given.key)?.target);
                if let Some((target, right)) = given.target.zip(right)
                    && namesakes[right].is_none()
                    && !is_taken[target]
                    && answer.get(target).is_none_or(Vec::is_empty)
                {
                    (namesakes[right], is_taken[target]) = (Some(target), true);
                }
            }
        }
        namesakes
    }
}
