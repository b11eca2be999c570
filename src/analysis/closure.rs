//! CLOSURE of a set of LR(k) items.

use std::collections::VecDeque;

use super::item::Item;
use super::lookahead::LookaheadSet;
use super::sets::Sets;
use super::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, Symbol};

/// What a closure adds: for each nonterminal B, the lookaheads of its items `B → · γ`.
pub(crate) type Predicted = Vec<(NonterminalId, LookaheadSet)>;

/// Computes closures for one grammar and k, and reuses its buffers between them.
pub(crate) struct Closure<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    budget: &'a Budget,
    /// By rule and place: FIRST_k of what follows the symbol at that place.
    first_after: Vec<Vec<LookaheadSet>>,
    /// By nonterminal A: each B with a rule `A → B β`, and FIRST_k of all such β.
    left_corners: Vec<Predicted>,
    /// By nonterminal: its place in the closure being computed.
    places: Vec<Option<usize>>,
}

impl<'a> Closure<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, budget: &'a Budget) -> Result<Self, TooLarge> {
        let mut first_after = Vec::with_capacity(grammar.rule_count());
        let mut left_corners = vec![Predicted::new(); grammar.nonterminal_count()];
        for (_, rule) in grammar.all_rules() {
            let rests = (1..=rule.body.len()).map(|from| sets.first_of(&rule.body[from..], budget));
            let rests: Vec<_> = rests.collect::<Result<_, _>>()?;
            if let Some(&Symbol::Nonterminal(corner)) = rule.body.first() {
                let corners = &mut left_corners[rule.head.index()];
                match corners.iter_mut().find(|(known, _)| *known == corner) {
                    Some((_, first)) => _ = first.union_with(&rests[0]),
                    None => corners.push((corner, rests[0].clone())),
                }
            }
            first_after.push(rests);
        }
        let places = vec![None; grammar.nonterminal_count()];
        Ok(Self { grammar, sets, budget, first_after, left_corners, places })
    }

    /// The nonterminals come in the order in which the textbook adds them.
    pub fn of(&mut self, kernel: &[(Item, &LookaheadSet)]) -> Result<Predicted, TooLarge> {
        let mut growing =
            Growing { predicted: Vec::new(), pending: VecDeque::new(), places: &mut self.places };
        for &(item, lookaheads) in kernel {
            if let Some(Symbol::Nonterminal(next)) = item.next(self.grammar) {
                let rest = &self.first_after[item.rule.index()][item.dot()];
                growing.add(next, self.sets.concat(rest, lookaheads, self.budget)?);
            }
        }
        while let Some(place) = growing.pending.pop_front() {
            let corners = &self.left_corners[growing.predicted[place].0.index()];
            self.budget.spend(corners.len())?;
            for (corner, rest) in corners {
                let lookaheads = self.sets.concat(rest, &growing.predicted[place].1, self.budget)?;
                growing.add(*corner, lookaheads);
            }
        }
        let predicted = growing.predicted;
        for (head, _) in &predicted {
            self.places[head.index()] = None;
        }
        Ok(predicted)
    }
}

struct Growing<'a> {
    predicted: Predicted,
    pending: VecDeque<usize>,
    places: &'a mut [Option<usize>],
}

impl Growing<'_> {
    fn add(&mut self, head: NonterminalId, lookaheads: LookaheadSet) {
        match self.places[head.index()] {
            Some(place) => {
                if self.predicted[place].1.union_with(&lookaheads) && self.pending.back() != Some(&place) {
                    self.pending.push_back(place);
                }
            }
            None if lookaheads.is_empty() => {}
            None => {
                self.places[head.index()] = Some(self.predicted.len());
                self.pending.push_back(self.predicted.len());
                self.predicted.push((head, lookaheads));
            }
        }
    }
}
