//! Transformations of operator rules: `E → E + E`, `E → - E` and `E → E !`.

use std::collections::BTreeMap;

use super::{Body, Rules, followed_by};
use crate::analysis::grouping::{Grouping, grouping, operator_of};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Associativity, Grammar, NonterminalId, Precedence, Symbol};

/// Whether a body starts with its own head, and whether it ends with it.
fn open_ends(head: NonterminalId, body: &[Symbol]) -> (bool, bool) {
    let is_head = |end: Option<&Symbol>| body.len() > 1 && end == Some(&head.into());
    (is_head(body.first()), is_head(body.last()))
}

/// The body with other operands at its open ends.
fn with_operands(head: NonterminalId, body: &[Symbol], left: NonterminalId, right: NonterminalId) -> Body {
    let (opens_left, opens_right) = open_ends(head, body);
    let mut changed = body.to_vec();
    if opens_left {
        changed[0] = left.into();
    }
    if opens_right {
        changed[body.len() - 1] = right.into();
    }
    changed
}

impl Rules {
    /// `A → A α A | π A | A σ | β` derives `π* β (α π* β | σ)*`, which this spells out without the ambiguity.
    pub fn flatten_operators(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        for id in self.ids() {
            let ends = || self.bodies(id).iter().map(|body| open_ends(id, body));
            if !ends().any(|(left, _)| left) || !ends().any(|(_, right)| right) {
                continue;
            }
            let (tail, operand) = (self.add(id, "'", budget)?, self.add(id, "", budget)?);
            let (mut tails, mut operands) = (Vec::new(), Vec::new());
            for body in self.take(id).into_iter().filter(|body| *body != [id.into()]) {
                let closed = with_operands(id, &body, id, operand);
                match open_ends(id, &body) {
                    (true, _) => tails.push(followed_by(&closed[1..], tail)),
                    (false, _) => operands.push(closed),
                }
            }
            tails.push(Body::new());
            self.set(id, vec![vec![operand.into(), tail.into()]]);
            self.set(tail, tails);
            self.set(operand, operands);
        }
        Ok(())
    }

    /// One nonterminal for each precedence level, as textbooks have it.
    ///
    /// It loses words where a prefix or postfix operator binds less tightly than an infix one.
    pub fn layered(grammar: &Grammar, budget: &Budget) -> Result<Self, TooLarge> {
        let mut rules = Self::of(grammar);
        for id in grammar.nonterminals() {
            let mut levels: BTreeMap<usize, Vec<_>> = BTreeMap::new();
            let mut atoms = Vec::new();
            for rule in grammar.rules_of(id).iter().map(|&rule| grammar.rule(rule)) {
                let declared = match open_ends(id, &rule.body) {
                    (false, false) => None,
                    (true, _) => operator_of(grammar, &rule.body[1..]).or(rule.precedence),
                    (false, true) => rule.precedence,
                };
                match declared {
                    Some(precedence) => levels.entry(precedence.level).or_default().push((rule, precedence)),
                    None => atoms.push(rule.body.clone()),
                }
            }
            let mut layer = id;
            for level in levels.values() {
                let next = rules.add(id, "", budget)?;
                let bodies = level.iter().map(|(rule, precedence)| {
                    let (left, right) = match (open_ends(id, &rule.body), precedence.associativity) {
                        ((true, true), Associativity::Right) => (next, layer),
                        ((true, true), Associativity::None) => (next, next),
                        ((true, true), _) => (layer, next),
                        _ => (layer, layer),
                    };
                    with_operands(id, &rule.body, left, right)
                });
                rules.set(layer, bodies.chain([vec![next.into()]]).collect());
                layer = next;
            }
            rules.set(layer, atoms);
        }
        Ok(rules)
    }

    /// Exactly the trees that the declared precedence allows, so words that `nonassoc` forbids are lost.
    ///
    /// A nonterminal is split by the rule that waits on its left and the operator that comes on its right.
    pub fn by_precedence(grammar: &Grammar, budget: &Budget) -> Result<Self, TooLarge> {
        type Neighbours = (Option<Precedence>, Option<Precedence>);
        let mut rules = Self::of(grammar);
        for id in grammar.nonterminals() {
            let mut splits: Vec<(Neighbours, NonterminalId)> = vec![((None, None), id)];
            let mut done = 0;
            while let Some(&((waiting, coming), split)) = splits.get(done) {
                let mut bodies = Vec::new();
                for rule in grammar.rules_of(id).iter().map(|&rule| grammar.rule(rule)) {
                    budget.spend(splits.len())?;
                    let (opens_left, opens_right) = open_ends(id, &rule.body);
                    let operator = rule.body.get(1..).and_then(|rest| operator_of(grammar, rest));
                    let allows =
                        |first, second, wanted| grouping(first, second).is_none_or(|due| due == wanted);
                    if opens_left && !allows(waiting, operator, Grouping::Right)
                        || opens_right && !allows(rule.precedence, coming, Grouping::Left)
                    {
                        continue;
                    }
                    let mut operand = |is_open: bool, neighbours: Neighbours| match splits
                        .iter()
                        .find(|(known, _)| !is_open || *known == neighbours)
                    {
                        Some(&(_, known)) => Ok(known),
                        None => rules.add(id, "", budget).inspect(|&new| splits.push((neighbours, new))),
                    };
                    let left = operand(opens_left, (waiting, operator))?;
                    let right = operand(opens_right, (rule.precedence, coming))?;
                    bodies.push(with_operands(id, &rule.body, left, right));
                }
                rules.set(split, bodies);
                done += 1;
            }
        }
        rules.remove_useless(budget)?;
        Ok(rules)
    }
}
