//! How two regular languages differ, by the product of their automata.

use rustc_hash::FxHashMap;

use super::{Dfa, Word};
use crate::analysis::{Budget, TooLarge};

/// The lengths up to which words are weighed lie between these, and grow with the automaton.
const HORIZON: (usize, usize) = (8, 40);

/// The pairs of states that some word leads to, in the order of their first words.
pub(crate) struct Product {
    next: Vec<Vec<usize>>,
    /// Whether each of the two automata accepts.
    verdicts: Vec<(bool, bool)>,
    /// The pair and the letter by which each was first reached.
    parents: Vec<(usize, usize)>,
    horizon: usize,
}

impl Dfa {
    pub fn product(&self, other: &Self, budget: &Budget) -> Result<Product, TooLarge> {
        let (mut pairs, mut parents, mut next) = (vec![(0, 0)], vec![(0, 0)], Vec::new());
        let mut numbers = FxHashMap::from_iter([((0, 0), 0)]);
        while let Some(&(left, right)) = pairs.get(next.len()) {
            budget.spend(1 + self.next[left].len())?;
            let targets = self.next[left].iter().zip(&other.next[right]).enumerate();
            let row = targets.map(|(letter, (&left, &right))| {
                *numbers.entry((left, right)).or_insert_with(|| {
                    pairs.push((left, right));
                    parents.push((next.len(), letter));
                    pairs.len() - 1
                })
            });
            let row: Vec<_> = row.collect();
            next.push(row);
        }
        let verdicts = pairs.iter().map(|&(left, right)| (self.accepting[left], other.accepting[right]));
        let horizon = (2 * self.next.len()).clamp(HORIZON.0, HORIZON.1);
        Ok(Product { next, verdicts: verdicts.collect(), parents, horizon })
    }
}

impl Product {
    /// Of the shortest words on which the two automata give these verdicts, the first in the alphabet.
    pub fn shortest(&self, verdicts: (bool, bool)) -> Option<Word> {
        let mut pair = self.verdicts.iter().position(|&own| own == verdicts)?;
        let mut word = Word::new();
        while pair != 0 {
            word.push(self.parents[pair].1);
            pair = self.parents[pair].0;
        }
        word.reverse();
        Some(word)
    }

    /// The correlation (φ) of the two verdicts on short words, where each length has the same weight.
    /// It is 0 where one language has all of these words or none.
    pub fn correlation(&self, budget: &Budget) -> Result<f64, TooLarge> {
        let mut weights = vec![0.0; self.next.len()];
        weights[0] = 1.0;
        let mut cells = [[0.0_f64; 2]; 2];
        for _ in 0..=self.horizon {
            let mut later = vec![0.0; weights.len()];
            for ((row, &(left, right)), weight) in self.next.iter().zip(&self.verdicts).zip(weights) {
                budget.spend(1 + row.len())?;
                cells[usize::from(left)][usize::from(right)] += weight;
                row.iter().for_each(|&target| later[target] += weight / row.len() as f64);
            }
            weights = later;
        }
        let [[neither, second], [first, both]] = cells;
        let margins = [both + first, both + second, neither + first, neither + second];
        let scale: f64 = margins.into_iter().map(f64::sqrt).product();
        Ok(if scale > 0.0 { (both * neither - first * second) / scale } else { 0.0 })
    }
}
