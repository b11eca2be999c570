//! Fresh grammars that are in one class and outside another.
//!
//! A grammar starts as a few rules that separate the two classes, and grows by random edits in the idioms of real
//! languages. An edit is kept only if the constructions confirm both verdicts, so the starts need no proof.

mod sketch;
mod starts;

use fastrand::Rng;

use self::sketch::Sketch;
use super::class::{Class, Construction};
use super::sets::Reading;
use super::{Budget, symbols};
use crate::grammar::Grammar;

/// The most rules that can be asked for.
pub(crate) const MAX_SIZE: usize = 30;
/// How many grammars are grown before giving up, and how many edits each may try per rule.
const ATTEMPTS: usize = 12;
const EDITS_PER_RULE: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub inside: Class,
    pub outside: Option<Class>,
    /// The number of rules.
    pub size: Option<usize>,
    pub seed: u64,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("every {0} grammar without useless symbols is also {1}; choose a smaller class for `--not`")]
    Impossible(Class, Class),
    #[error("no such grammar of that size was found; try `--size {0}` or more, or another seed")]
    NotFound(usize),
}

pub(crate) fn grammar(request: Request) -> Result<Grammar, Refusal> {
    let Request { inside, outside, size, seed } = request;
    // With no lookahead an LL grammar has no choices, and so is in every class.
    let has_no_choices = inside.lr_method().is_none() && inside.k == 0;
    if let Some(outside) = outside.filter(|&outside| has_no_choices || inside.is_inside(outside)) {
        return Err(Refusal::Impossible(inside, outside));
    }
    let mut random = Rng::with_seed(seed);
    let mut starts = starts::all(outside.map_or(0, |class| class.k));
    starts.retain(|start| request.admits(start));
    let smallest = starts.iter().map(Sketch::size).min().unwrap_or(1);
    starts.retain(|start| size.is_none_or(|size| start.size() <= size));
    let mut best = None;
    for _ in 0..ATTEMPTS {
        let Some(start) = random.choice(&starts) else { break };
        let size = size.unwrap_or_else(|| random.usize(5..=7).max(start.size() + random.usize(1..=2)));
        let grown = request.grow(start.clone(), size, &mut random);
        if grown.size() == size {
            let is_natural = has_no_choices || grown.is_recursive();
            best = grown.tidied(&mut random).build();
            if is_natural {
                break;
            }
        }
    }
    best.ok_or(Refusal::NotFound(smallest.max(size.map_or(0, |size| size + 1).min(MAX_SIZE))))
}

impl Request {
    fn grow(&self, mut sketch: Sketch, size: usize, random: &mut Rng) -> Sketch {
        let mut reshapings = 3 + size / 2;
        for _ in 0..EDITS_PER_RULE * size {
            let grows = sketch.size() < size && (reshapings == 0 || random.bool());
            let edited = if grows { sketch.grown(random) } else { sketch.reshaped(random) };
            if edited != sketch && edited.size() <= size && self.admits(&edited) {
                sketch = edited;
                reshapings -= usize::from(!grows && reshapings > 0);
            }
            if sketch.size() == size && reshapings == 0 {
                break;
            }
        }
        sketch
    }

    fn admits(&self, sketch: &Sketch) -> bool {
        let Some(grammar) = sketch.build().filter(|_| sketch.is_tidy()) else { return false };
        symbols::useless(&grammar).is_empty()
            && verdict(&grammar, self.inside) == Some(true)
            && self.outside.is_none_or(|class| verdict(&grammar, class) == Some(false))
    }
}

/// `None` where the construction is too large for homework, or textbooks would differ on the verdict.
fn verdict(grammar: &Grammar, class: Class) -> Option<bool> {
    let budget =
        Budget::new(4_000 * grammar.rule_count() * class.k.max(1), 8 + (4 + class.k) * grammar.rule_count());
    let construction = Construction::new(grammar, class, Reading::AllRules, &budget).ok()?;
    match &construction {
        Construction::Lr(built) if class.k == 0 && construction.is_member() => {
            built.parser(grammar).conflicts(true, 1, &budget).ok()?.is_empty().then_some(true)
        }
        _ => Some(construction.is_member()),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::analysis::class::{Family, LrMethod};

    fn request(inside: &str, outside: &str, seed: u64) -> Request {
        Request { inside: inside.parse().unwrap(), outside: outside.parse().ok(), size: None, seed }
    }

    fn is_in(grammar: &Grammar, class: Class) -> bool {
        Construction::new(grammar, class, Reading::AllRules, &Budget::for_author()).unwrap().is_member()
    }

    #[test]
    fn every_pair_of_classes_is_met_or_refused_as_impossible() {
        let families = [LrMethod::Slr, LrMethod::Lalr, LrMethod::Canonical].map(Family::Lr);
        let families = [Family::StrongLl, Family::Ll].into_iter().chain(families);
        let classes: Vec<_> = families.flat_map(|family| (0..=2).map(move |k| Class { family, k })).collect();
        for (seed, (&inside, &outside)) in
            classes.iter().flat_map(|one| classes.iter().map(move |other| (one, other))).enumerate()
        {
            match grammar(Request { inside, outside: Some(outside), size: None, seed: seed as u64 }) {
                Ok(found) => assert!(
                    is_in(&found, inside) && !is_in(&found, outside) && symbols::useless(&found).is_empty()
                ),
                Err(refusal) => assert_eq!(refusal, Refusal::Impossible(inside, outside)),
            }
        }
    }

    #[test]
    fn seeds_differ_in_structure_also_for_the_rare_classes() {
        for (inside, outside) in [("LALR(1)", "SLR(1)"), ("LR(1)", "LALR(1)"), ("LL(2)", "LL(1)")] {
            // Neither names nor the order of rules change this shape.
            let shape = |seed| {
                let found = grammar(request(inside, outside, seed)).unwrap();
                let pattern = |(_, rule): (_, &crate::grammar::Rule)| {
                    rule.body.iter().map(|symbol| symbol.terminal().is_some()).collect()
                };
                let mut bodies: Vec<Vec<bool>> = found.all_rules().map(pattern).collect();
                bodies.sort();
                bodies
            };
            assert!((0..20).map(shape).collect::<BTreeSet<_>>().len() >= 18, "{inside}");
        }
    }

    #[test]
    fn a_size_is_met_or_refused() {
        let sized = |size| grammar(Request { size: Some(size), ..request("LR(1)", "LALR(1)", 1) });
        assert_eq!([6, 14].map(|size| sized(size).unwrap().listed_rules().count()), [6, 14]);
        assert_eq!(sized(3).unwrap_err(), Refusal::NotFound(6));
    }
}
