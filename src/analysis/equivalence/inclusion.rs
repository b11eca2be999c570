//! Proofs that one language lies inside another, by induction. Unlike a bisimulation, they bear ambiguity.
//!
//! A goal says that one symbol of the outer grammar derives every word of a sentential form of the inner
//! one. It is shown by cutting the form in two to fit a body of that symbol, or by showing it for every
//! body of one nonterminal in the form. Any goal that comes round again is taken for granted.
//!
//! That is sound, since neither grammar has ε-rules or unit rules. Expanding a form adds a symbol or a
//! terminal, so a goal can only come round through a cut, and a cut leaves strictly shorter words.
//! Trial words steer the search, but no proof rests on them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trial::Trial;
use crate::analysis::transform::{Body, Rules};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol};

/// How many expansions may follow one another, in each round of the search.
const ROUNDS: [usize; 4] = [1, 2, 3, 5];
const MAX_DEPTH: usize = 200;

type Goal = (Body, NonterminalId);

/// Whether `outer` has every word of `inner`. False means only that no proof was found.
pub(super) fn holds(
    inner: &Rules,
    outer: &Rules,
    terminal_count: usize,
    budget: &Budget,
) -> Result<bool, TooLarge> {
    let (mut inner, mut outer) = (inner.clone(), outer.clone());
    outer.shorten_bodies(budget)?;
    let (needs_epsilon, has_epsilon) = (inner.make_proper(budget)?, outer.make_proper(budget)?);
    if needs_epsilon && !has_epsilon {
        return Ok(false);
    }
    inner.remove_useless(budget)?;
    outer.remove_useless(budget)?;
    let longest_body = inner.all().map(|(_, body)| body.len()).max().unwrap_or(0);
    let mut prover = Prover {
        inner: &inner,
        outer: &outer,
        trial: Trial::new(&inner, &outer, terminal_count, budget)?,
        budget,
        assumed: FxHashSet::default(),
        trail: Vec::new(),
        failed: FxHashMap::default(),
        expansions: 0,
        longest: 0,
    };
    for expansions in ROUNDS {
        (prover.expansions, prover.longest) = (expansions, longest_body + 2 * (expansions - 1));
        prover.failed.clear();
        if prover.prove(&[inner.start.into()], outer.start.into(), expansions, 0)? {
            return Ok(true);
        }
    }
    Ok(false)
}

struct Prover<'a> {
    inner: &'a Rules,
    /// Every body is one terminal or two symbols.
    outer: &'a Rules,
    trial: Trial<'a>,
    budget: &'a Budget,
    /// Goals that are shown or being shown, and the order in which they came.
    assumed: FxHashSet<Goal>,
    trail: Vec<Goal>,
    /// With the number of expansions that was not enough.
    failed: FxHashMap<Goal, usize>,
    /// How many expansions a goal is allowed after a cut.
    expansions: usize,
    /// A longer form is cut but not expanded.
    longest: usize,
}

impl Prover<'_> {
    fn prove(
        &mut self,
        form: &[Symbol],
        target: Symbol,
        expansions: usize,
        depth: usize,
    ) -> Result<bool, TooLarge> {
        self.budget.spend(form.len())?;
        let goal = match (form, target) {
            (_, Symbol::Nonterminal(id)) => (form.to_vec(), id),
            (&[Symbol::Nonterminal(id)], _) => {
                return Ok(self.inner.bodies(id).iter().all(|body| *body == [target]));
            }
            _ => return Ok(form == [target]),
        };
        if self.assumed.contains(&goal) {
            return Ok(true);
        }
        if depth > MAX_DEPTH || self.failed.get(&goal).is_some_and(|&tried| tried >= expansions) {
            return Ok(false);
        }
        let mark = self.trail.len();
        self.assumed.insert(goal.clone());
        self.trail.push(goal.clone());
        let is_shown = self.cut(form, goal.1, depth)? || self.expand(form, goal.1, expansions, depth)?;
        if !is_shown {
            // What was shown since may rest on this goal.
            for later in self.trail.drain(mark..) {
                self.assumed.remove(&later);
            }
            self.failed.insert(goal, expansions);
        }
        Ok(is_shown)
    }

    /// Whether the form fits one body of the target.
    fn cut(&mut self, form: &[Symbol], target: NonterminalId, depth: usize) -> Result<bool, TooLarge> {
        for body in self.outer.bodies(target) {
            let &[first, second] = &body[..] else {
                if self.prove(form, body[0], 0, depth + 1)? {
                    return Ok(true);
                }
                continue;
            };
            for place in 1..form.len() {
                let (front, back) = form.split_at(place);
                if self.trial.passes(front, first)?
                    && self.trial.passes(back, second)?
                    && self.prove(front, first, self.expansions, depth + 1)?
                    && self.prove(back, second, self.expansions, depth + 1)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether some nonterminal of the form has only bodies for which the goal holds.
    fn expand(
        &mut self,
        form: &[Symbol],
        target: NonterminalId,
        expansions: usize,
        depth: usize,
    ) -> Result<bool, TooLarge> {
        if expansions == 0 || form.len() > self.longest {
            return Ok(false);
        }
        'places: for (place, symbol) in form.iter().enumerate() {
            let Some(id) = symbol.nonterminal() else { continue };
            for body in self.inner.bodies(id) {
                let expanded = [&form[..place], body, &form[place + 1..]].concat();
                // A word that fails its trial refutes the goal, whichever nonterminal is expanded.
                if !self.trial.passes(&expanded, target.into())? {
                    return Ok(false);
                }
                if !self.prove(&expanded, target.into(), expansions - 1, depth + 1)? {
                    continue 'places;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}
