//! Why a cell holds what it does: the items that demand it, and the prefix that reaches them.

use super::LrTableReference;
use super::cells::{Entry, Go};
use super::findings::Findings;
use crate::analysis::Budget;
use crate::analysis::automaton::StateId;
use crate::analysis::class::LrMethod;
use crate::analysis::evidence;
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::lr_table::{Action, Demand};
use crate::grammar::RuleId;
use crate::marking::automaton::construction::method_of;
use crate::notation::answers::Column;

impl LrTableReference {
    /// The method's rule for the ACTION part, which gives no value away.
    pub(super) fn rule_for_actions(&self) -> &'static str {
        match method_of(self.class) {
            _ if self.class.k == 0 => {
                "Shift on a terminal after a dot; a complete item reduces in every column; accept under `$` alone."
            }
            LrMethod::Slr => {
                "Shift on a terminal after a dot; a complete item reduces under FOLLOW of its head."
            }
            _ => "Shift on a terminal after a dot; a complete item reduces under its own lookaheads.",
        }
    }
}

impl Findings<'_> {
    /// Only LALR and LR items have lookaheads of their own.
    pub fn show_item(&self, item: Item, lookaheads: &LookaheadSet) -> String {
        match method_of(self.question.class) {
            LrMethod::Slr => format!("`{}`", item.show(self.grammar())),
            _ => format!("`{}`", item.show_with(lookaheads, self.grammar())),
        }
    }

    pub fn reason(&self, state: usize, column: Column, given: Option<&Entry>) -> String {
        let grammar = self.grammar();
        let clauses = match column {
            Column::Action(lookahead) => self.about_actions(state, lookahead, given),
            Column::Goto(id) => {
                let items = self.right.construction.automaton.items(grammar, StateId::new(state));
                let moving = items.filter(|(item, _)| item.next(grammar) == Some(id.into()));
                let moving: Vec<_> = moving.map(|(item, set)| self.show_item(item, set)).collect();
                vec![match moving.as_slice() {
                    [] => format!("no item has the dot before {}", grammar.name(id)),
                    _ => format!("the dot moves over {} in {}", grammar.name(id), moving.join(" and ")),
                }]
            }
        };
        format!("In {}, {}.", self.place(state), clauses.join("; "))
    }

    fn about_actions(&self, state: usize, column: Lookahead, given: Option<&Entry>) -> Vec<String> {
        let (grammar, id) = (self.grammar(), StateId::new(state));
        // The same work fitted the author's budget when the table was built.
        let demands =
            self.right.construction.parser(grammar).demands(id, &Budget::for_author()).unwrap_or_default();
        let mut here: Vec<_> = demands.iter().filter(|demand| demand.columns.contains(column)).collect();
        here.sort_by_key(|demand| demand.action);
        here.dedup_by_key(|demand| demand.action);
        let mut clauses: Vec<_> = here.iter().map(|demand| self.demanded(demand, column)).collect();
        let kept = self
            .right
            .reference
            .entry(state, &Column::Action(column))
            .map_or(0, |entry| entry.value.action_count());
        if kept < here.len() {
            clauses.push("the declared precedence settles that conflict".to_owned());
        } else if here.len() > 1 {
            clauses.push("the table shows every action of a conflict".to_owned());
        }

        let Some(given) = given.map(|entry| &entry.value) else { return clauses };
        let on = column.show(grammar);
        if given.go != Go::None && !here.iter().any(|demand| matches!(demand.action, Action::Shift(_))) {
            clauses.push(format!("no item can shift on `{on}`"));
        }
        let undue = given
            .reduces
            .iter()
            .filter(|&&rule| here.iter().all(|demand| demand.action != Action::Reduce(rule)));
        clauses.extend(undue.take(3).map(|&rule| self.not_reduced(rule, &demands)));
        if given.accepts && here.iter().all(|demand| demand.action != Action::Accept) {
            clauses
                .push("the parser accepts only where the start rule is complete, and only on `$`".to_owned());
        }
        if given.is_impossible {
            clauses.push("the cell names a rule that the grammar lacks".to_owned());
        }
        clauses
    }

    fn demanded(&self, demand: &Demand, column: Lookahead) -> String {
        let (item, on) = (demand.item.show(self.grammar()), column.show(self.grammar()));
        match demand.action {
            Action::Shift(_) => format!("`{item}` shifts on `{on}`"),
            Action::Accept => format!("`{item}` accepts at the end of the input"),
            Action::Reduce(_) if self.question.class.k == 0 => {
                format!("`{item}` is complete, so it reduces in every column")
            }
            Action::Reduce(rule) => {
                let shown = self.derivation(rule, column).map(|forms| format!(", as {forms} shows"));
                format!(
                    "`{item}` is complete, and `{on}` is in {}{}",
                    self.columns_of(demand),
                    shown.unwrap_or_default()
                )
            }
        }
    }

    /// For SLR, a derivation that puts a lookahead in FOLLOW of a rule's head.
    fn derivation(&self, rule: RuleId, lookahead: Lookahead) -> Option<String> {
        let (grammar, sets) = (self.grammar(), &self.right.construction.sets);
        let is_slr = method_of(self.question.class) == LrMethod::Slr;
        let forms =
            is_slr.then(|| evidence::of_follow(grammar, sets, grammar.rule(rule).head, lookahead))??;
        (forms.len() > 1).then(|| evidence::show(grammar, &forms))
    }

    fn not_reduced(&self, rule: RuleId, demands: &[Demand]) -> String {
        match demands.iter().find(|demand| demand.action == Action::Reduce(rule)) {
            Some(demand) => format!(
                "`{}` reduces only under {}",
                demand.item.show(self.grammar()),
                self.columns_of(demand)
            ),
            None => format!("no item completes the rule `{}`", self.grammar().show_rule(rule)),
        }
    }

    fn columns_of(&self, demand: &Demand) -> String {
        let (grammar, columns) = (self.grammar(), demand.columns.show(self.grammar()));
        match method_of(self.question.class) {
            LrMethod::Slr => {
                format!("FOLLOW({}) = {columns}", grammar.name(grammar.rule(demand.item.rule).head))
            }
            _ => format!("its lookaheads {columns}"),
        }
    }
}
