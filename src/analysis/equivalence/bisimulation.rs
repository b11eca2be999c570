//! Proofs of equivalence by bisimulation up to congruence, in the manner of Korenjak and Hopcroft.
//!
//! Both grammars lose their left recursion, ε-rules and unit rules. Nonterminals with the same first
//! few words are conjectured equal, and each conjecture is then shown by inlining and factoring both
//! sides until they meet or an earlier goal comes round again.
//!
//! That is sound by induction on the length of words. No symbol derives ε, so a conjecture is only
//! used for a proper part of a body, and an earlier goal only after a symbol has been taken off.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::renaming::renamed;
use super::words::Words;
use crate::analysis::transform::{Body, Rules, leading, shortest_length};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol};

/// A conjecture rests on this many words of each of this many lengths.
const SAMPLE_WORDS: usize = 12;
const SAMPLE_LENGTHS: usize = 8;
/// So that one hopeless conjecture leaves steps for the others.
const STEPS_PER_CONJECTURE: usize = 12_000;
const MAX_DEPTH: usize = 80;

/// The union of the languages of some strings of symbols.
type Sum = BTreeSet<Body>;
type Goal = (Sum, Sum);

/// False means only that no proof was found.
pub(super) fn holds(
    one: &Rules,
    other: &Rules,
    terminal_count: usize,
    budget: &Budget,
) -> Result<bool, TooLarge> {
    let ((one, has_epsilon), (other, other_has_epsilon)) =
        (normalised(one, budget)?, normalised(other, budget)?);
    let (rules, other_start) = one.beside(&other, budget)?;
    let Some(heights) = rules.heights(leading).filter(|_| has_epsilon == other_has_epsilon) else {
        return Ok(false);
    };
    let shortest = rules.shortest_lengths(budget)?;
    // The lowest of a class stands for it, so that renaming brings no left recursion back.
    let mut order: Vec<_> = rules.ids().collect();
    order.sort_by_key(|id| heights[id.index()]);
    let mut classes = conjectures(&rules, &order, terminal_count, budget)?;
    while classes[rules.start.index()] == classes[other_start.index()] {
        budget.spend(rules.size())?;
        let bodies: Vec<_> = rules.ids().map(|id| renamed(rules.bodies(id), &classes)).collect();
        let mut prover =
            Prover { bodies: &bodies, heights: &heights, shortest: &shortest, ..Prover::default() };
        let mut split_off = FxHashMap::default();
        for &id in &order {
            let class = classes[id.index()];
            if !prover.shows(&bodies[id.index()], &bodies[class.index()], budget)? {
                classes[id.index()] = *split_off.entry(class).or_insert(id);
            }
        }
        if split_off.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The rules, and whether their language had ε.
fn normalised(rules: &Rules, budget: &Budget) -> Result<(Rules, bool), TooLarge> {
    let mut rules = rules.clone();
    rules.remove_left_recursion(budget)?;
    let had_epsilon = rules.make_proper(budget)?;
    rules.remove_useless(budget)?;
    Ok((rules, had_epsilon))
}

/// For each nonterminal, the first in `order` that has the same first words.
fn conjectures(
    rules: &Rules,
    order: &[NonterminalId],
    terminal_count: usize,
    budget: &Budget,
) -> Result<Vec<NonterminalId>, TooLarge> {
    let mut words = Words::new(rules, terminal_count, SAMPLE_WORDS, budget)?;
    let mut classes: Vec<_> = rules.ids().collect();
    let mut first_with = FxHashMap::default();
    for &id in order {
        let (shortest, longest) = (words.shortest(id), words.max_length());
        let lengths = shortest.into_iter().flat_map(|least| (least..=longest).take(SAMPLE_LENGTHS));
        let sample: Vec<_> =
            lengths.map(|length| words.of(id.into(), length, budget)).collect::<Result<_, _>>()?;
        classes[id.index()] = *first_with.entry((shortest, sample)).or_insert(id);
    }
    Ok(classes)
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

#[derive(Default)]
struct Prover<'a> {
    /// By nonterminal, renamed by the conjectures.
    bodies: &'a [Sum],
    heights: &'a [usize],
    shortest: &'a [Option<usize>],
    /// Goals that are shown or being shown, and the order in which they came.
    assumed: FxHashSet<Goal>,
    trail: Vec<Goal>,
    failed: FxHashSet<Goal>,
    /// A goal with a longer string is given up, since its strings are likely to grow for ever.
    longest: usize,
    steps_left: usize,
}

impl Prover<'_> {
    fn shows(&mut self, left: &Sum, right: &Sum, budget: &Budget) -> Result<bool, TooLarge> {
        let longest = left.iter().chain(right).map(Vec::len).max().unwrap_or(0);
        for slack in [1, 4, 12] {
            (self.longest, self.steps_left) = (longest + slack, STEPS_PER_CONJECTURE);
            self.failed.clear();
            let is_shown = self.prove(left.clone(), right.clone(), 0);
            budget.spend(STEPS_PER_CONJECTURE - self.steps_left)?;
            if is_shown {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn prove(&mut self, left: Sum, right: Sum, depth: usize) -> bool {
        let least = |sum: &Sum| sum.iter().filter_map(|body| shortest_length(body, self.shortest)).min();
        if left == right || least(&left) != least(&right) {
            return left == right;
        }
        let goal = if left < right { (left, right) } else { (right, left) };
        if self.assumed.contains(&goal) {
            return true;
        }
        let is_long = goal.0.iter().chain(&goal.1).any(|body| body.len() > self.longest);
        if is_long || depth > MAX_DEPTH || self.failed.contains(&goal) {
            return false;
        }
        let mark = self.trail.len();
        self.assumed.insert(goal.clone());
        self.trail.push(goal.clone());
        let is_shown = self.unfold(goal.clone(), depth);
        if !is_shown {
            // What was shown since may rest on this goal.
            for later in self.trail.drain(mark..) {
                self.assumed.remove(&later);
            }
            self.failed.insert(goal);
        }
        is_shown
    }

    /// Inlines leading nonterminals, one at a time, until both sides factor alike.
    fn unfold(&mut self, (mut left, mut right): Goal, depth: usize) -> bool {
        loop {
            self.steps_left = self.steps_left.saturating_sub(left.len() + right.len());
            if self.steps_left == 0 {
                return false;
            }
            let (only_left, only_right) = (&left - &right, &right - &left);
            if self.factor(&only_left, &only_right, End::Front, depth)
                || self.factor(&only_left, &only_right, End::Back, depth)
                || only_left.len() < left.len() && self.factor(&left, &right, End::Front, depth)
            {
                return true;
            }
            let leaders = |sum: &Sum| sum.iter().filter_map(leading).collect::<BTreeSet<_>>();
            let highest =
                |ids: BTreeSet<NonterminalId>| ids.into_iter().max_by_key(|id| self.heights[id.index()]);
            let unmatched = highest(&leaders(&only_left) ^ &leaders(&only_right));
            let Some(id) = unmatched.or_else(|| highest(&leaders(&left) | &leaders(&right))) else {
                return false;
            };
            let growth = (left.len() + right.len()) * self.bodies[id.index()].len();
            if growth > 10 * STEPS_PER_CONJECTURE {
                return false;
            }
            (left, right) = (self.inlined(left, id), self.inlined(right, id));
        }
    }

    /// Whether both sides have the same symbols at one end, with equal remainders for each.
    fn factor(&mut self, left: &Sum, right: &Sum, end: End, depth: usize) -> bool {
        let (left, right) = (remainders(left, end), remainders(right, end));
        left.keys().eq(right.keys())
            && left
                .into_values()
                .zip(right.into_values())
                .all(|(left, right)| self.prove(left, right, depth + 1))
    }

    fn inlined(&self, sum: Sum, id: NonterminalId) -> Sum {
        let (opened, mut kept): (Sum, Sum) = sum.into_iter().partition(|body| leading(body) == Some(id));
        for body in opened {
            kept.extend(self.bodies[id.index()].iter().map(|inner| [inner, &body[1..]].concat()));
        }
        kept
    }
}

/// What is left of the strings, by the symbol at one end. ε has none.
fn remainders(sum: &Sum, end: End) -> BTreeMap<Option<Symbol>, Sum> {
    let mut groups: BTreeMap<_, Sum> = BTreeMap::new();
    for body in sum {
        let (symbol, rest) = match end {
            End::Front => body.split_first().unzip(),
            End::Back => body.split_last().unzip(),
        };
        groups.entry(symbol.copied()).or_default().insert(rest.unwrap_or_default().to_vec());
    }
    groups
}
