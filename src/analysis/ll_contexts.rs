//! Full LL(k), which judges each nonterminal by its right context and not by all of FOLLOW.
//!
//! The contexts are the tables T(A, L) of Aho and Ullman, "The Theory of Parsing", section 5.1.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use super::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};

/// Rules of one nonterminal that a lookahead cannot choose between.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LlConflict {
    pub nonterminal: NonterminalId,
    pub lookahead: Lookahead,
    pub rules: Vec<RuleId>,
    /// What stands to the left of the nonterminal. Empty for a conflict of the strong table.
    pub prefix: Vec<Symbol>,
}

/// A nonterminal in a sentential form.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub nonterminal: NonterminalId,
    /// FIRST_k of all that stands to its right.
    pub right: LookaheadSet,
    /// One string that stands to its left.
    pub prefix: Vec<Symbol>,
}

impl Context {
    fn goal(grammar: &Grammar, k: usize) -> Self {
        Self { nonterminal: grammar.goal(), right: LookaheadSet::of(Lookahead::end(k)), prefix: Vec::new() }
    }

    /// The context of the symbol at `place` in one of this nonterminal's bodies, if it is a nonterminal.
    fn inside(
        &self,
        body: &[Symbol],
        place: usize,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Option<Self>, TooLarge> {
        let Symbol::Nonterminal(nonterminal) = body[place] else { return Ok(None) };
        let right = sets.concat(&sets.first_of(&body[place + 1..], budget)?, &self.right, budget)?;
        // Weighted, since a context is kept twice over.
        budget.spend(1 + right.len() * 16 + self.prefix.len())?;
        Ok(Some(Self { nonterminal, right, prefix: [&self.prefix, &body[..place]].concat() }))
    }

    /// The lookaheads on which each of the nonterminal's rules is chosen here.
    pub fn choices(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Vec<(RuleId, LookaheadSet)>, TooLarge> {
        let choice = |&rule: &RuleId| {
            let first = sets.first_of(&grammar.rule(rule).body, budget)?;
            Ok((rule, sets.concat(&first, &self.right, budget)?))
        };
        grammar.rules_of(self.nonterminal).iter().map(choice).collect()
    }

    pub fn conflicts(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Vec<LlConflict>, TooLarge> {
        let choices = self.choices(grammar, sets, budget)?;
        let lookaheads: LookaheadSet = choices.iter().flat_map(|(_, set)| set.iter()).collect();
        budget.spend(lookaheads.len() * choices.len())?;
        let conflict = |lookahead| {
            let chosen = choices.iter().filter(|(_, set)| set.contains(lookahead));
            let rules: Vec<_> = chosen.map(|&(rule, _)| rule).collect();
            (rules.len() > 1).then(|| LlConflict {
                nonterminal: self.nonterminal,
                lookahead,
                rules,
                prefix: self.prefix.clone(),
            })
        };
        Ok(lookaheads.sorted().into_iter().filter_map(conflict).collect())
    }
}

/// Every distinct context with a shortest prefix that reaches it, the shortest first.
pub(crate) fn all(grammar: &Grammar, sets: &Sets, budget: &Budget) -> Result<Vec<Context>, TooLarge> {
    let mut contexts = Vec::new();
    // By the length of the prefix, and then in the order found.
    let mut pending = BTreeMap::from([((0, 0), Context::goal(grammar, sets.k))]);
    let mut best = FxHashMap::default();
    let mut found = 0;
    while let Some((_, outer)) = pending.pop_first() {
        for &rule in grammar.rules_of(outer.nonterminal) {
            let body = &grammar.rule(rule).body;
            for place in 0..body.len() {
                let Some(inner) = outer.inside(body, place, sets, budget)? else { continue };
                found += 1;
                let rank = (inner.prefix.len(), found);
                let known = best.entry((inner.nonterminal, inner.right.clone())).or_insert(rank);
                if rank <= *known {
                    pending.remove(&std::mem::replace(known, rank));
                    pending.insert(rank, inner);
                }
            }
        }
        contexts.push(outer);
        budget.allow_states(contexts.len() + pending.len())?;
    }
    Ok(contexts)
}

/// The contexts of the nonterminals that can stand right after `prefix` in a sentential form.
pub(crate) fn after(
    grammar: &Grammar,
    sets: &Sets,
    prefix: &[Symbol],
    budget: &Budget,
) -> Result<Vec<Context>, TooLarge> {
    let spans = Spans::new(grammar, prefix, budget)?;
    let mut pending = vec![(0, Context::goal(grammar, sets.k))];
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    while let Some((start, outer)) = pending.pop() {
        for &rule in grammar.rules_of(outer.nonterminal) {
            let body = &grammar.rule(rule).body;
            let mut positions = BTreeSet::from([start]);
            for place in 0..body.len() {
                if let Some(inner) = outer.inside(body, place, sets, budget)? {
                    let fresh = positions
                        .iter()
                        .filter(|&&at| seen.insert((at, inner.nonterminal, inner.right.clone())));
                    pending.extend(fresh.map(|&at| (at, inner.clone())));
                }
                positions = spans.advance(&positions, body[place]);
            }
        }
        if start == prefix.len() {
            found.push(Context { prefix: prefix.to_vec(), ..outer });
        }
    }
    Ok(found)
}

/// Which stretches of a string of symbols each nonterminal derives.
struct Spans<'a> {
    string: &'a [Symbol],
    /// By nonterminal and start position: the end positions.
    ends: Vec<Vec<BTreeSet<usize>>>,
}

impl<'a> Spans<'a> {
    fn new(grammar: &Grammar, string: &'a [Symbol], budget: &Budget) -> Result<Self, TooLarge> {
        budget.spend(grammar.rule_count().saturating_mul(string.len().saturating_pow(3)))?;
        let ends = vec![vec![BTreeSet::new(); string.len() + 1]; grammar.nonterminal_count()];
        let mut spans = Self { string, ends };
        for start in (0..=string.len()).rev() {
            let mut grew = true;
            while grew {
                grew = false;
                for (_, rule) in grammar.all_rules() {
                    let from = BTreeSet::from([start]);
                    for end in rule.body.iter().fold(from, |at, &symbol| spans.advance(&at, symbol)) {
                        grew |= spans.ends[rule.head.index()][start].insert(end);
                    }
                }
            }
        }
        Ok(spans)
    }

    fn advance(&self, positions: &BTreeSet<usize>, symbol: Symbol) -> BTreeSet<usize> {
        let mut next = BTreeSet::new();
        for &at in positions {
            if self.string.get(at) == Some(&symbol) {
                next.insert(at + 1);
            }
            if let Symbol::Nonterminal(id) = symbol {
                next.extend(&self.ends[id.index()][at]);
            }
        }
        next
    }
}
