//! Useless symbols, ε-rules, unit rules and Chomsky normal form.

use rustc_hash::FxHashMap;

use super::{Body, Rules, leading, nonterminals_in, shortest_length};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol};

fn unit(body: &Body) -> Option<NonterminalId> {
    leading(body).filter(|_| body.len() == 1)
}

impl Rules {
    pub fn remove_useless(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        self.remove_unproductive(budget)?;
        let mut reached = self.closure(self.start, |body| nonterminals_in(body));
        reached.sort_unstable();
        for id in self.ids().filter(|id| reached.binary_search(id).is_err()) {
            self.take(id);
        }
        Ok(())
    }

    fn remove_unproductive(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        let lengths = self.shortest_lengths(budget)?;
        for head in &mut self.heads {
            head.bodies.retain(|body| shortest_length(body, &lengths).is_some());
        }
        Ok(())
    }

    /// Takes ε out of every nonterminal's language, and says whether the start symbol had it.
    fn take_out_epsilon(&mut self, budget: &Budget) -> Result<bool, TooLarge> {
        let lengths = self.shortest_lengths(budget)?;
        for id in self.ids() {
            let mut bodies = Vec::new();
            for body in self.take(id) {
                let mut variants = vec![Body::new()];
                for &symbol in &body {
                    budget.spend(variants.len())?;
                    let is_nullable = shortest_length(&[symbol], &lengths) == Some(0);
                    let without = if is_nullable { variants.clone() } else { Vec::new() };
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                }
                bodies.extend(variants.into_iter().filter(|body| !body.is_empty() && *body != [id.into()]));
            }
            self.set(id, bodies);
        }
        self.remove_unproductive(budget)?;
        Ok(lengths[self.start.index()] == Some(0))
    }

    /// Leaves no ε-rule and no unit rule. Each nonterminal loses ε, and the result says whether the start did.
    pub fn make_proper(&mut self, budget: &Budget) -> Result<bool, TooLarge> {
        let had_epsilon = self.take_out_epsilon(budget)?;
        self.replace_unit_rules(budget)?;
        Ok(had_epsilon)
    }

    /// Leaves at most `S → ε`, for a start symbol that stands in no body.
    pub fn remove_epsilon_rules(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        if self.take_out_epsilon(budget)? {
            if self.is_used(self.start) {
                let old = self.start;
                self.start = self.add(old, "0", budget)?;
                self.set(self.start, vec![vec![old.into()]]);
            }
            self.heads[self.start.index()].bodies.push(Body::new());
        }
        self.remove_useless(budget)
    }

    pub fn remove_unit_rules(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        self.replace_unit_rules(budget)?;
        self.remove_useless(budget)
    }

    fn replace_unit_rules(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        for id in self.ids() {
            if self.bodies(id).iter().any(|body| unit(body).is_some()) {
                let all: Vec<_> = self.closure(id, unit).into_iter().flat_map(|id| self.bodies(id)).collect();
                budget.spend(all.len())?;
                self.set(id, all.into_iter().filter(|body| unit(body).is_none()).cloned().collect());
            }
        }
        Ok(())
    }

    /// Leaves no body longer than two symbols.
    pub fn shorten_bodies(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        let mut pairs = FxHashMap::default();
        for id in self.ids() {
            let mut bodies = self.take(id);
            for body in &mut bodies {
                budget.spend(body.len())?;
                while body.len() > 2 {
                    let pair = body.split_off(body.len() - 2);
                    body.push(self.stand_in(id, pair, &mut pairs, budget)?);
                }
            }
            self.set(id, bodies);
        }
        Ok(())
    }

    /// The nonterminal whose one body is `body`, made on first use.
    fn stand_in(
        &mut self,
        parent: NonterminalId,
        body: Body,
        made: &mut FxHashMap<Body, NonterminalId>,
        budget: &Budget,
    ) -> Result<Symbol, TooLarge> {
        if let Some(&id) = made.get(&body) {
            return Ok(id.into());
        }
        let id = self.add(parent, "", budget)?;
        self.set(id, vec![body.clone()]);
        made.insert(body, id);
        Ok(id.into())
    }

    pub fn make_chomsky(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        // Shortening comes first, since a body with n nullable symbols has 2ⁿ variants.
        self.shorten_bodies(budget)?;
        self.remove_epsilon_rules(budget)?;
        self.remove_unit_rules(budget)?;
        let mut terminals = FxHashMap::default();
        for id in self.ids() {
            let mut bodies = self.take(id);
            for symbol in bodies.iter_mut().filter(|body| body.len() == 2).flatten() {
                if symbol.terminal().is_some() {
                    *symbol = self.stand_in(id, vec![*symbol], &mut terminals, budget)?;
                }
            }
            self.set(id, bodies);
        }
        Ok(())
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, TooLarge> {
        let mut proper = self.clone();
        proper.shorten_bodies(budget)?;
        proper.make_proper(budget)?;
        proper.remove_useless(budget)?;
        Ok(proper.heights(|body| nonterminals_in(body)).is_some())
    }
}
