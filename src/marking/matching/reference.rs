//! The right states, indexed once so that any number of answers can be matched against them.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::problem::{Cost, Holder, Problem};
use super::shape::{Shape, Slot, UNKNOWN};
use super::{Effort, Entry, Matching, Outcome, Role, State, canonical, greedy, search};

/// The most pairs of states, and the most entries, that a wrong answer may bring to the search.
const MAX_PAIRS: usize = 1_000_000;
const MAX_ENTRIES: usize = 200_000;

/// State 0 is the start state, and every target is one of the states.
#[derive(Clone, Debug)]
pub(crate) struct Reference<K, V> {
    states: Vec<State<K, V>>,
    keys: FxHashMap<K, u32>,
    /// A value's number also tells its key.
    values: Vec<FxHashMap<V, u32>>,
    /// By value: the number of states that require it.
    demand: Vec<usize>,
    /// By key: the states that have it.
    holders: Vec<Vec<Holder>>,
    shapes: Vec<Shape>,
}

impl<K: Clone + Eq + Hash, V: Clone + Eq + Hash> Reference<K, V> {
    /// A target past the last state becomes a state without entries.
    pub fn new(mut states: Vec<State<K, V>>) -> Self {
        states.resize(named_count(&states), Vec::new());
        let (mut keys, mut values) = (FxHashMap::default(), Vec::<FxHashMap<V, u32>>::new());
        let (mut demand, mut holders, mut shapes) = (Vec::new(), Vec::new(), Vec::new());
        for (state, entries) in states.iter().enumerate() {
            let slots = entries.iter().map(|entry| {
                let key = *keys.entry(entry.key.clone()).or_insert_with(|| {
                    values.push(FxHashMap::default());
                    holders.push(Vec::new());
                    holders.len() as u32 - 1
                });
                let value = *values[key as usize].entry(entry.value.clone()).or_insert_with(|| {
                    demand.push(0);
                    demand.len() as u32 - 1
                });
                demand[value as usize] += usize::from(entry.role != Role::Optional);
                holders[key as usize].push(Holder { state, value, role: entry.role });
                Slot { key, value, target: entry.target, role: entry.role }
            });
            shapes.push(Shape::new(slots.collect()));
        }
        Self { states, keys, values, demand, holders, shapes }
    }

    pub fn states(&self) -> &[State<K, V>] {
        &self.states
    }

    pub fn entry(&self, state: usize, key: &K) -> Option<&Entry<K, V>> {
        self.states[state].iter().find(|entry| entry.key == *key)
    }

    /// What it costs to leave a state out.
    pub fn weight(&self, state: usize) -> usize {
        self.shapes[state].weight
    }

    /// The number of required entries.
    pub fn size(&self) -> usize {
        self.demand.iter().sum()
    }

    /// The matching of least cost, or the best that the effort allows.
    pub fn match_states(&self, answer: &[State<K, V>], effort: Effort) -> Outcome {
        let mut rows: Vec<_> = answer.iter().map(|state| self.shape_of(state)).collect();
        rows.resize(named_count(answer), Shape::default());
        let floor = self.floor_by_counting(&rows);
        let ceiling = effort.beat.unwrap_or(Cost::UNBOUNDED);
        if Cost::floor(floor) >= ceiling {
            return Outcome { best: None, floor };
        }
        if floor == 0
            && let Some(images) = greedy::isomorphism(&rows, &self.shapes, effort.hint)
        {
            return Outcome { best: Some(Matching { images, cost: Cost::ZERO }), floor };
        }
        let entries: usize = rows.iter().map(|row| row.weight).sum();
        if rows.len().saturating_mul(self.shapes.len()) > MAX_PAIRS || entries > MAX_ENTRIES {
            return Outcome { best: None, floor };
        }

        let order = canonical::order(&rows);
        let problem = Problem::new(canonical::reordered(rows, &order), &self.shapes, &self.holders);
        let hint: Option<Vec<_>> = effort.hint.map(|hint| order.iter().map(|&row| *hint.get(row)?).collect());
        let mut outcome = search::run(&problem, Effort { hint: hint.as_deref(), ..effort });
        outcome.floor = outcome.floor.max(floor);
        if let Some(Matching { images, .. }) = &mut outcome.best {
            for (&row, image) in order.iter().zip(images.clone()) {
                images[row] = image;
            }
        }
        outcome
    }

    fn shape_of(&self, state: &State<K, V>) -> Shape {
        let slots = state.iter().map(|entry| {
            let key = self.keys.get(&entry.key).copied();
            let value = key.and_then(|key| self.values[key as usize].get(&entry.value)).copied();
            let (key, value) = (key.unwrap_or(UNKNOWN), value.unwrap_or(UNKNOWN));
            Slot { key, value, target: entry.target, role: entry.role }
        });
        Shape::new(slots.collect())
    }

    /// Any matching pays for each entry that the answer has too seldom, or for each that is right nowhere.
    fn floor_by_counting(&self, rows: &[Shape]) -> usize {
        let mut unmet = self.demand.clone();
        let mut unknown = 0;
        for slot in rows.iter().flat_map(|row| &row.slots) {
            match unmet.get_mut(slot.value as usize) {
                Some(count) => *count = count.saturating_sub(1),
                None => unknown += 1,
            }
        }
        unmet.iter().sum::<usize>().max(unknown)
    }
}

/// The number of states, counting those that are only named as a target.
fn named_count<K, V>(states: &[State<K, V>]) -> usize {
    let targets = states.iter().flatten().filter_map(|entry| entry.target);
    targets.map(|target| target + 1).fold(states.len(), usize::max)
}
