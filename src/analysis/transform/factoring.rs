//! Left factoring, and the substitutions that bring a common prefix to light.

use std::collections::BTreeSet;

use super::{Body, Rules, followed_by, leading, nonterminals_in};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol};

impl Rules {
    /// Leaves no two alternatives that begin with the same symbol.
    pub fn left_factor(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        let mut pending: Vec<_> = self.ids().collect();
        pending.reverse();
        while let Some(id) = pending.pop() {
            let mut groups: Vec<Vec<Body>> = Vec::new();
            for body in self.take(id) {
                budget.spend(groups.len() + body.len())?;
                match groups.iter_mut().find(|group| group[0].first() == body.first()) {
                    Some(group) => group.push(body),
                    None => groups.push(vec![body]),
                }
            }
            let mut bodies = Vec::new();
            for mut group in groups {
                if group.len() > 1 {
                    let is_shared =
                        |&place: &usize| group.iter().all(|body| body.get(place) == group[0].get(place));
                    let shared = (0..group[0].len()).take_while(is_shared).count();
                    let rest = self.add(id, "'", budget)?;
                    self.set(rest, group.iter().map(|body| body[shared..].to_vec()).collect());
                    pending.push(rest);
                    group = vec![followed_by(&group[0][..shared], rest)];
                }
                bodies.append(&mut group);
            }
            self.set(id, bodies);
        }
        Ok(())
    }

    /// Substitutes for leading nonterminals where two alternatives can begin alike, and factors the result.
    pub fn factor_deeply(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        self.left_factor(budget)?;
        for id in self.ids() {
            budget.spend(self.count())?;
            let corners: Vec<_> = self.bodies(id).iter().map(|body| self.left_corners(body)).collect();
            budget.spend(corners.len() * corners.len())?;
            let must_open = |index: usize| {
                let first = leading(&self.bodies(id)[index]).filter(|&first| first != id)?;
                // One that another alternative leads to is the common prefix, so it stays.
                let hides_prefix = |(other, theirs): (usize, &BTreeSet<Symbol>)| {
                    other != index && !theirs.is_disjoint(&corners[index]) && !theirs.contains(&first.into())
                };
                corners.iter().enumerate().any(hides_prefix).then_some(first)
            };
            let opened: Vec<_> = (0..corners.len()).filter_map(must_open).collect();
            self.substitute_leading(id, |first| opened.contains(&first), budget)?;
        }
        self.left_factor(budget)?;
        self.remove_useless(budget)
    }

    /// The symbols that can stand first in what a body derives, were nothing nullable.
    fn left_corners(&self, body: &Body) -> BTreeSet<Symbol> {
        let inner = leading(body).map(|id| self.closure(id, leading)).unwrap_or_default();
        let bodies = inner.iter().flat_map(|&id| self.bodies(id)).chain([body]);
        bodies.filter_map(|body| body.first().copied()).collect()
    }

    /// Substitutes for every nonterminal, the start aside, that does not stand in its own bodies.
    pub fn inline(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        for id in self.ids() {
            if id != self.start
                && !self.bodies(id).iter().flat_map(|body| nonterminals_in(body)).any(|inner| inner == id)
            {
                self.inline_one(id, budget)?;
            }
        }
        self.remove_useless(budget)
    }

    fn inline_one(&mut self, inlined: NonterminalId, budget: &Budget) -> Result<(), TooLarge> {
        for id in self.ids().filter(|&id| id != inlined) {
            let mut pending = self.take(id);
            pending.reverse();
            let mut bodies = Vec::new();
            while let Some(body) = pending.pop() {
                budget.spend(1)?;
                match body.iter().position(|&symbol| symbol == inlined.into()) {
                    Some(place) => pending.extend(self.substituted(&body, place, budget)?.into_iter().rev()),
                    None => bodies.push(body),
                }
            }
            self.set(id, bodies);
        }
        Ok(())
    }
}
