//! A bounded search for a combination of transformations that gives a wanted grammar.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Rules;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;

pub(crate) type Transformation = fn(&mut Rules, &Budget) -> Result<(), TooLarge>;

/// Those that a student would try first come first.
pub(crate) const TRANSFORMATIONS: [Transformation; 9] = [
    Rules::remove_useless,
    Rules::remove_left_recursion,
    Rules::left_factor,
    Rules::factor_deeply,
    Rules::remove_epsilon_rules,
    Rules::remove_unit_rules,
    Rules::flatten_operators,
    Rules::inline,
    Rules::make_chomsky,
];

const MAX_CANDIDATES: usize = 400;

/// The wanted grammar that the fewest transformations make of one of `starts`, with the terminals of `like`.
pub(crate) fn find(
    starts: Vec<Rules>,
    like: &Grammar,
    is_wanted: impl Fn(&Grammar) -> bool,
) -> Option<Grammar> {
    let largest = 200 + 12 * starts.iter().map(Rules::size).max()?;
    let mut seen: FxHashSet<_> = starts.iter().cloned().collect();
    let mut queue = VecDeque::from(starts);
    while let Some(rules) = queue.pop_front() {
        if let Some(grammar) = rules.to_grammar(like).filter(&is_wanted) {
            return Some(grammar);
        }
        for transform in TRANSFORMATIONS {
            let mut next = rules.clone();
            if seen.len() < MAX_CANDIDATES
                && transform(&mut next, &Budget::new(100 * largest, 10_000)).is_ok()
                && next.size() <= largest
                && seen.insert(next.clone())
            {
                queue.push_back(next);
            }
        }
    }
    None
}
