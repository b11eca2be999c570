//! Left-recursion removal: Paull's algorithm, substituting only where that can close a loop.

use super::{Body, Rules, followed_by, leading, nonterminals_in, shortest_length};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::NonterminalId;

impl Rules {
    pub fn remove_left_recursion(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        self.remove_useless(budget)?;
        if !self.is_left_recursive(budget)? {
            return Ok(());
        }
        let original = self.clone();
        self.paull(budget)?;
        // The algorithm is only sure to work without ε-rules and cycles, but its result is neater with them.
        if self.is_left_recursive(budget)? {
            *self = original;
            self.remove_epsilon_rules(budget)?;
            self.remove_unit_rules(budget)?;
            self.paull(budget)?;
        }
        self.remove_useless(budget)
    }

    fn is_left_recursive(&self, budget: &Budget) -> Result<bool, TooLarge> {
        let lengths = self.shortest_lengths(budget)?;
        let heights = self.heights(|body| {
            let solid = body.iter().position(|&symbol| shortest_length(&[symbol], &lengths) != Some(0));
            nonterminals_in(solid.map_or(body, |place| &body[..=place]))
        });
        Ok(heights.is_none())
    }

    fn paull(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        for id in self.ids() {
            for earlier in self.ids().take(id.index()) {
                budget.spend(self.bodies(id).len())?;
                if self.bodies(id).iter().any(|body| leading(body) == Some(earlier))
                    && self.closure(earlier, leading).contains(&id)
                {
                    self.substitute_leading(id, |first| first == earlier, budget)?;
                }
            }
            self.remove_direct_left_recursion(id, budget)?;
        }
        Ok(())
    }

    /// In the bodies of `id`, replaces each `chosen` leading nonterminal by its own bodies.
    pub(super) fn substitute_leading(
        &mut self,
        id: NonterminalId,
        chosen: impl Fn(NonterminalId) -> bool,
        budget: &Budget,
    ) -> Result<(), TooLarge> {
        let mut bodies = Vec::new();
        for body in self.bodies(id) {
            match leading(body).is_some_and(&chosen) {
                true => bodies.extend(self.substituted(body, 0, budget)?),
                false => bodies.push(body.clone()),
            }
        }
        self.set(id, bodies);
        Ok(())
    }

    /// Leaves the left recursion that goes through other nonterminals, and so keeps the rules' shape.
    pub fn remove_direct_left_recursions(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        self.ids().try_for_each(|id| self.remove_direct_left_recursion(id, budget))
    }

    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    fn remove_direct_left_recursion(&mut self, id: NonterminalId, budget: &Budget) -> Result<(), TooLarge> {
        let (mut loops, exits): (Vec<_>, Vec<_>) =
            self.take(id).into_iter().partition(|body| leading(body) == Some(id));
        loops.retain(|body| body.len() > 1);
        if loops.is_empty() {
            self.set(id, exits);
            return Ok(());
        }
        // Where the only β is ε, A can be its own tail.
        let tail = if exits == [Body::new()] { id } else { self.add(id, "'", budget)? };
        self.set(id, exits.iter().map(|body| followed_by(body, tail)).collect());
        self.set(tail, loops.iter().map(|body| followed_by(&body[1..], tail)).chain([Body::new()]).collect());
        Ok(())
    }
}
