//! LALR by way of SLR (Bermudez and Logothetis, "Simple computation of LALR(1) lookahead sets", 1989).
//!
//! Each nonterminal is split by the LR(0) states that it spans. FOLLOW in the grammar that results
//! gives the LALR lookaheads.

use std::collections::BTreeMap;

use super::automaton::StateId;
use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use super::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};

/// A transition on a nonterminal: `Y_{from-to}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub from: StateId,
    pub nonterminal: NonterminalId,
    pub to: StateId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SplitRule {
    pub head: Span,
    pub rule: RuleId,
    /// The states along its body, one more than it has symbols.
    pub path: Vec<StateId>,
}

impl SplitRule {
    /// The span of the symbol at a place of the body, if that is a nonterminal.
    pub fn span_at(&self, grammar: &Grammar, place: usize) -> Option<Span> {
        let nonterminal = grammar.rule(self.rule).body[place].nonterminal()?;
        Some(Span { from: self.path[place], nonterminal, to: self.path[place + 1] })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SplitGrammar {
    /// Without the start rule, whose head spans nothing.
    pub rules: Vec<SplitRule>,
    pub follow: BTreeMap<Span, LookaheadSet>,
}

impl SplitGrammar {
    /// The transitions may be a student's. A rule that they cannot spell is left out.
    pub fn new(
        grammar: &Grammar,
        sets: &Sets,
        (start, state_count): (StateId, usize),
        goto: impl Fn(StateId, Symbol) -> Option<StateId>,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let spelt = |head: Span, rule: RuleId| {
            let mut path = vec![head.from];
            for &symbol in &grammar.rule(rule).body {
                path.push(goto(*path.last()?, symbol)?);
            }
            Some(SplitRule { head, rule, path })
        };
        let mut split = Self::default();
        for from in (0..state_count).map(StateId::new) {
            budget.spend(grammar.rule_count())?;
            for nonterminal in grammar.nonterminals() {
                let Some(to) = goto(from, nonterminal.into()) else { continue };
                let head = Span { from, nonterminal, to };
                split.follow.insert(head, LookaheadSet::default());
                split
                    .rules
                    .extend(grammar.rules_of(nonterminal).iter().filter_map(|&rule| spelt(head, rule)));
            }
        }
        let goal = spelt(Span { from: start, nonterminal: grammar.goal(), to: start }, grammar.start_rule());
        split.find_follow(grammar, sets, goal, budget)?;
        Ok(split)
    }

    fn find_follow(
        &mut self,
        grammar: &Grammar,
        sets: &Sets,
        goal: Option<SplitRule>,
        budget: &Budget,
    ) -> Result<(), TooLarge> {
        let end = LookaheadSet::of(Lookahead::end(sets.k));
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for rule in goal.iter().chain(&self.rules) {
                let body = &grammar.rule(rule.rule).body;
                budget.spend(body.len() + 1)?;
                let after_head = self.follow.get(&rule.head).unwrap_or(&end).clone();
                for place in 0..body.len() {
                    let Some(span) = rule.span_at(grammar, place) else { continue };
                    let after =
                        sets.concat(&sets.first_of(&body[place + 1..], budget)?, &after_head, budget)?;
                    grew |= self.follow.entry(span).or_default().union_with(&after);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::class::{LrConstruction, LrMethod};
    use crate::analysis::sets::Reading;
    use crate::analysis::tests::random;

    #[test]
    fn follow_of_the_split_grammar_gives_the_lalr_lookaheads() {
        for (seed, k) in (0..200).zip([1, 1, 2].into_iter().cycle()) {
            let (grammar, budget) = (random::reduced_grammar(seed), Budget::for_author());
            let LrConstruction { sets, automaton, .. } =
                LrConstruction::new(&grammar, LrMethod::Lalr, k, Reading::AllRules, &budget).unwrap();
            let states = (StateId::START, automaton.state_count());
            let split =
                SplitGrammar::new(&grammar, &sets, states, |from, on| automaton.goto(from, on), &budget)
                    .unwrap();
            for state in automaton.state_ids() {
                for (item, lookaheads) in automaton.items(&grammar, state) {
                    if item.next(&grammar).is_none() && item.rule != grammar.start_rule() {
                        let ending = split
                            .rules
                            .iter()
                            .filter(|rule| rule.rule == item.rule && rule.path.last() == Some(&state));
                        let union: LookaheadSet =
                            ending.flat_map(|rule| split.follow[&rule.head].iter()).collect();
                        assert_eq!(&union, lookaheads, "seed {seed}");
                    }
                }
            }
        }
    }
}
