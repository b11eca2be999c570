//! Whether two grammars have the same language. That is undecidable, so this both refutes and proves.
//!
//! The two grammars must number their terminals alike.

mod bisimulation;
mod inclusion;
mod renaming;
mod trial;
mod words;

use fastrand::Rng;

use super::samples::{Sampler, Sentence};
use super::transform::Rules;
use super::transform::search::Transformation;
use super::{Budget, TooLarge, general};
use crate::grammar::{Grammar, TerminalId};
use words::Words;

/// Most wrong grammars fall to a short search, so that comes before any attempt at a proof.
const QUICK_SEARCH_STEPS: usize = 10_000;
const SEARCH_STEPS: usize = 600_000;
const PROOF_STEPS: usize = 400_000;
const INCLUSION_STEPS: usize = 100_000;
const SAMPLING_STEPS: usize = 3_000_000;
const RANDOM_WORDS: usize = 300;
const MAX_NONTERMINALS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Proved(Proof),
    Refuted(Difference),
    Tested(Extent),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Renaming,
    Bisimulation,
    Induction,
}

/// Words in one language alone. There is at least one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Difference {
    /// In the reference's language.
    pub missing: Option<Sentence>,
    /// In the answer's language.
    pub extra: Option<Sentence>,
    /// The languages agree on all shorter words.
    pub is_shortest: bool,
}

/// How far two languages were found to agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// On every word up to this length, unless the grammars were too large to search at all.
    pub length: Option<usize>,
    /// On this many longer words.
    pub samples: usize,
    pub longest_sample: usize,
}

fn steps(count: usize) -> Budget {
    Budget::new(count, MAX_NONTERMINALS)
}

pub(crate) fn compare(reference: &Grammar, answer: &Grammar) -> Comparison {
    let rules = [Rules::of(reference), Rules::of(answer)];
    if renaming::holds(&rules[0], &rules[1], &steps(PROOF_STEPS)) == Ok(true) {
        return Comparison::Proved(Proof::Renaming);
    }
    let terminal_count = reference.terminal_count().max(answer.terminal_count());
    let mut extent = Extent::default();
    let mut search = |limit| search(&rules, terminal_count, &mut extent.length, &steps(limit)).ok().flatten();
    if let Some(difference) = search(QUICK_SEARCH_STEPS) {
        return Comparison::Refuted(difference);
    }
    if is_bisimilar(&rules, terminal_count) {
        return Comparison::Proved(Proof::Bisimulation);
    }
    if is_included(reference, answer) && is_included(answer, reference) {
        return Comparison::Proved(Proof::Induction);
    }
    let difference = search(SEARCH_STEPS).or_else(|| {
        let mut longer = |from, to| sample(from, to, &mut extent).ok().flatten();
        let (missing, extra) = (longer(reference, answer), longer(answer, reference));
        (missing.is_some() || extra.is_some()).then_some(Difference { missing, extra, is_shortest: false })
    });
    difference.map_or(Comparison::Tested(extent), Comparison::Refuted)
}

/// Whether `outer` is proved to have every word of `inner`.
///
/// A proof is found most easily where both recurse on the same side, so several forms of the rules are tried.
pub(super) fn is_included(inner: &Grammar, outer: &Grammar) -> bool {
    let terminal_count = inner.terminal_count().max(outer.terminal_count());
    let preparations: [Transformation; 4] = [
        Rules::remove_direct_left_recursions,
        |_, _| Ok(()),
        Rules::flatten_operators,
        Rules::remove_left_recursion,
    ];
    let mut tried = Vec::new();
    preparations.into_iter().any(|prepare| {
        let (mut pair, budget) = ([Rules::of(inner), Rules::of(outer)], steps(INCLUSION_STEPS));
        if pair.iter_mut().any(|rules| prepare(rules, &budget).is_err()) || tried.contains(&pair) {
            return false;
        }
        let holds = inclusion::holds(&pair[0], &pair[1], terminal_count, &budget) == Ok(true);
        tried.push(pair);
        holds
    })
}

/// Flattening helps where only one grammar has ambiguous operators, and hinders where both keep them.
fn is_bisimilar(rules: &[Rules; 2], terminal_count: usize) -> bool {
    let holds = |[one, other]: &[Rules; 2]| {
        bisimulation::holds(one, other, terminal_count, &steps(PROOF_STEPS)) == Ok(true)
    };
    let mut flat = rules.clone();
    let is_flattened = flat.iter_mut().all(|rules| rules.flatten_operators(&steps(PROOF_STEPS)).is_ok());
    holds(rules) || is_flattened && flat != *rules && holds(&flat)
}

/// Compares all the words of each length in turn, and keeps in `agreed` the last length that had no difference.
fn search(
    [reference, answer]: &[Rules; 2],
    terminal_count: usize,
    agreed: &mut Option<usize>,
    budget: &Budget,
) -> Result<Option<Difference>, TooLarge> {
    let words = |rules| Words::new(rules, terminal_count, usize::MAX, budget);
    let (mut right, mut own) = (words(reference)?, words(answer)?);
    if right.has_epsilon != own.has_epsilon {
        let (missing, extra) = (right.has_epsilon.then(Vec::new), own.has_epsilon.then(Vec::new));
        return Ok(Some(Difference { missing, extra, is_shortest: true }));
    }
    for length in 1..=right.max_length() {
        let (due, given) = (right.of_start(length, budget)?, own.of_start(length, budget)?);
        if due != given {
            let only = |these: &[_], those: &[_]| {
                let word = these.iter().find(|word| those.binary_search(*word).is_err())?;
                Some(right.unpacked(*word, length))
            };
            return Ok(Some(Difference {
                missing: only(&due, &given),
                extra: only(&given, &due),
                is_shortest: true,
            }));
        }
        *agreed = Some(length);
    }
    Ok(None)
}

/// A word of `from`, longer than those searched, that `to` lacks.
fn sample(from: &Grammar, to: &Grammar, extent: &mut Extent) -> Result<Option<Sentence>, TooLarge> {
    let (sampler, budget) = (Sampler::new(from), steps(SAMPLING_STEPS));
    let covering = sampler.covering();
    let random = sampler.random(RANDOM_WORDS).into_iter().filter(|word| !covering.contains(word));
    for word in covering.iter().cloned().chain(random).filter(|word| Some(word.len()) > extent.length) {
        if !general::accepts(to, &word, &budget)? {
            return Ok(Some(word));
        }
        extent.samples += 1;
        extent.longest_sample = extent.longest_sample.max(word.len());
    }
    Ok(None)
}

/// Whether two different languages are close: each has at least half of the words that cover the other's rules.
///
/// A finite language is never close to an infinite one, nor is that of all strings to one that leaves some out.
pub(crate) fn is_near_miss(reference: &Grammar, answer: &Grammar) -> Result<bool, TooLarge> {
    let budget = steps(SAMPLING_STEPS);
    let accepted = |grammar, words: &[Sentence]| {
        words
            .iter()
            .try_fold(0, |count, word| Ok(count + usize::from(general::accepts(grammar, word, &budget)?)))
    };
    for (from, to) in [(reference, answer), (answer, reference)] {
        let words = Sampler::new(from).covering();
        if words.is_empty() || 2 * accepted(to, &words)? < words.len() {
            return Ok(false);
        }
    }
    let mut random = Rng::with_seed(0);
    let terminals: Vec<TerminalId> = reference.terminals().collect();
    let noise =
        (0..24).map(|index| (0..4 + index % 6).filter_map(|_| random.choice(&terminals).copied()).collect());
    let noise: Vec<Sentence> = noise.collect();
    let takes_anything =
        accepted(answer, &noise)? == noise.len() && accepted(reference, &noise)? < noise.len();
    let is_a_list = Rules::of(answer).is_finite(&budget)? && !Rules::of(reference).is_finite(&budget)?;
    Ok(!takes_anything && !is_a_list)
}
