//! Witnesses that a grammar is not in an LR class: a prefix or state with a lookahead, or what clashes.

use std::collections::BTreeSet;

use super::{ClassReference, Finding};
use crate::analysis::automaton::{Automaton, StateId};
use crate::analysis::class::{Class, Construction, LrConstruction, LrMethod};
use crate::analysis::item::Item;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::lr_table::{Action, Conflict};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::marking::carry::{Earlier, OwnStates};
use crate::marking::exhibit::{Diagram, Edge, Exhibit, Figure, Node, Piece, Standing};
use crate::marking::numbering::Scheme;
use crate::notation::answers::{Doubt, ItemCore, VerdictAnswer};
use crate::notation::label;

pub(super) struct LrJudge<'a> {
    reference: &'a ClassReference,
    grammar: &'a Grammar,
    construction: &'a LrConstruction,
}

impl ClassReference {
    pub(super) fn lr<'a>(&'a self, construction: &'a LrConstruction) -> LrJudge<'a> {
        LrJudge { reference: self, grammar: &self.grammar, construction }
    }

    /// The constructions of an LR class, the usual reading first.
    pub fn lr_readings(&self) -> impl Iterator<Item = &LrConstruction> {
        self.readings
            .iter()
            .filter_map(|reading| if let Construction::Lr(one) = reading { Some(one) } else { None })
    }

    /// The states that a prefix or a label may mean. `None` if the place has neither.
    pub fn locate(
        &self,
        construction: &LrConstruction,
        place: &VerdictAnswer,
        earlier: &Earlier,
    ) -> Option<Result<Vec<StateId>, Finding>> {
        let judge = self.lr(construction);
        let by_label = place.state.as_ref().map(|label| judge.site_of_label(label, earlier));
        let site = match (by_label, &place.prefix) {
            (None | Some(Err(Finding::Unverified(_))), Some(prefix)) => judge.site_of_prefix(prefix),
            (by_label, _) => by_label?,
        };
        Some(site.map(|site| site.states))
    }
}

/// The states that a witness may mean, and how to call them.
struct Site {
    states: Vec<StateId>,
    name: String,
}

impl LrJudge<'_> {
    fn first_conflict(&self) -> Option<(&Conflict, Vec<Symbol>)> {
        let conflict = self.construction.first_conflict.as_ref()?;
        Some((conflict, self.construction.automaton.shortest_prefixes().of(conflict.state)))
    }

    pub fn witness(&self) -> Vec<(&'static str, String)> {
        let Some((conflict, prefix)) = self.first_conflict() else { return Vec::new() };
        vec![
            ("prefix", self.grammar.show_string(&prefix)),
            ("lookahead", conflict.lookahead.show(self.grammar)),
        ]
    }

    pub fn describe_conflict(&self) -> Option<String> {
        let (conflict, prefix) = self.first_conflict()?;
        let (prefix, lookahead) = (self.grammar.show_string(&prefix), conflict.lookahead.show(self.grammar));
        Some(format!("After `{prefix}`, on `{lookahead}`, these items clash: {}.", self.clash(conflict)))
    }

    /// The kernels along a shortest prefix, and at its end the items that clash.
    pub fn path_to_conflict(&self) -> Option<Exhibit> {
        let (conflict, prefix) = self.first_conflict()?;
        let automaton = &self.construction.automaton;
        let highlighted = |text: String| Piece { standing: Standing::Highlighted, ..Piece::plain(text) };
        let mut diagram = Diagram::default();
        for length in 0..=prefix.len() {
            let is_last = length == prefix.len();
            let items = automaton.items(self.grammar, automaton.run(&prefix[..length]).ok()?);
            let piece = |(item, lookaheads): (Item, _)| match conflict
                .items
                .iter()
                .any(|&(other, _)| other == item)
            {
                true if is_last => Some(highlighted(item.show_with(lookaheads, self.grammar))),
                _ => item
                    .is_kernel(self.grammar)
                    .then(|| Piece::plain(item.show_with(lookaheads, self.grammar))),
            };
            let label = if length == 0 {
                "start".to_owned()
            } else {
                format!("after {}", self.grammar.show_string(&prefix[..length]))
            };
            let items = items.filter_map(piece).collect();
            diagram.nodes.push(Node {
                label: Piece::plain(label),
                items,
                is_start: length == 0,
                is_accepting: false,
            });
            let edge = |&symbol: &Symbol| Edge {
                from: length,
                to: length + 1,
                label: highlighted(self.grammar.show(symbol).into()),
            };
            diagram.edges.extend(prefix.get(length).map(edge));
        }
        Some(Exhibit::revealing("The way to the conflict", Figure::Diagram(diagram)))
    }

    /// `None` if the answer points at no conflict. All the parts that it gives must fit one state.
    pub fn judge(&self, answer: &VerdictAnswer, earlier: &Earlier) -> Option<Finding> {
        let names_clash = !answer.items.is_empty() || !answer.rules.is_empty();
        let site = match (&answer.prefix, &answer.state) {
            (Some(prefix), _) => self.site_of_prefix(prefix),
            (None, Some(state)) if earlier.find::<OwnStates>().is_some() || !names_clash => {
                self.site_of_label(state, earlier)
            }
            _ if names_clash => {
                Ok(Site { states: self.construction.automaton.state_ids().collect(), name: String::new() })
            }
            _ => return None,
        };
        Some(match site {
            Err(finding) => finding,
            Ok(_) if answer.lookaheads.is_empty() && !names_clash && self.reference.class.k > 0 => {
                Finding::Lacking("add the `lookahead:` on which the actions clash".to_owned())
            }
            Ok(site) => self
                .judge_site(answer, &site)
                .unwrap_or_else(|limit| Finding::Unverified(Doubt::new(0, limit.to_string()))),
        })
    }

    fn site_of_prefix(&self, prefix: &[Symbol]) -> Result<Site, Finding> {
        let shown = self.grammar.show_string(prefix);
        let state = self.construction.automaton.run(prefix).map_err(|place| {
            let symbol = self.grammar.show(prefix[place]);
            let before = if place == 0 {
                "at the start".to_owned()
            } else {
                format!("after `{}`", self.grammar.show_string(&prefix[..place]))
            };
            Finding::False(format!(
                "`{shown}` is not a viable prefix, since `{symbol}` cannot stand on the stack {before}"
            ))
        })?;
        Ok(Site { states: vec![state], name: format!("after `{shown}`") })
    }

    fn site_of_label(&self, written: &str, earlier: &Earlier) -> Result<Site, Finding> {
        let unverified = |cause: &str| {
            Finding::Unverified(Doubt::new(0, format!("the answer names state {written}, but {cause}")))
        };
        let key = label::key(written);
        let mut found = earlier.all::<OwnStates>().filter_map(|(_, own)| {
            Some((own.class, own.matched[own.labels.iter().position(|label| label::key(label) == key)?]))
        });
        let (class, matched) = found
            .next()
            .ok_or_else(|| unverified("this question builds on no table or automaton with such a state"))?;
        let class_here = self.reference.class;
        let state = matched.ok_or_else(|| {
            Finding::False(format!("your state {written} is no state of the {class} automaton"))
        })?;
        let name = format!("in your state {written}");
        let has_lr0_states = |class: Class| class.k == 0 || class.lr_method() != Some(LrMethod::Canonical);
        if class == class_here || (has_lr0_states(class) && has_lr0_states(class_here)) {
            return Ok(Site { states: vec![state], name });
        }
        let method = class.lr_method().unwrap_or(LrMethod::Canonical);
        let other = LrConstruction::new(
            self.grammar,
            method,
            class.k,
            self.construction.sets.reading,
            &Budget::for_student(),
        );
        let wanted = self.core(&other.map_err(|limit| unverified(&limit.to_string()))?.automaton, state);
        let automaton = &self.construction.automaton;
        Ok(Site {
            states: automaton.state_ids().filter(|&id| self.core(automaton, id) == wanted).collect(),
            name,
        })
    }

    fn core(&self, automaton: &Automaton, state: StateId) -> BTreeSet<Item> {
        automaton.items(self.grammar, state).map(|(item, _)| item).collect()
    }

    fn conflicts_in(&self, construction: &LrConstruction, state: StateId) -> Result<Vec<Conflict>, TooLarge> {
        construction.parser(self.grammar).conflicts_in(
            state,
            self.grammar.conventions().strict_lr0,
            &Budget::for_student(),
        )
    }

    fn judge_site(&self, answer: &VerdictAnswer, site: &Site) -> Result<Finding, TooLarge> {
        for &state in &site.states {
            let mut conflicts = self.conflicts_in(self.construction, state)?;
            conflicts.retain(|conflict| self.is_between(answer, conflict));
            let has =
                |&lookahead: &Lookahead| conflicts.iter().any(|conflict| self.shows(conflict, lookahead));
            if !conflicts.is_empty() && answer.lookaheads.iter().all(has) {
                return Ok(Finding::True);
            }
        }
        let class = self.reference.class;
        let what = if answer.items.is_empty() { "rules" } else { "items" };
        let Some(&state) = site.states.first().filter(|_| !site.name.is_empty()) else {
            return Ok(Finding::False(format!(
                "in no state of the {class} automaton do those {what} clash in that way"
            )));
        };
        let conflicts = self.conflicts_in(self.construction, state)?;
        let quiet = answer
            .lookaheads
            .iter()
            .find(|&&lookahead| !conflicts.iter().any(|conflict| self.shows(conflict, lookahead)));
        Ok(Finding::False(match (quiet, conflicts.first()) {
            (Some(&lookahead), _) => {
                let (shown, does) = (lookahead.show(self.grammar), self.action_on(state, lookahead)?);
                format!(
                    "{}, on `{shown}`, the {class} parser {does}{}",
                    site.name,
                    self.elsewhere(state, lookahead)
                )
            }
            (None, Some(conflict)) => format!("{}, what clashes is {}", site.name, self.clash(conflict)),
            (None, None) => format!("{}, the {class} parser has no conflict", site.name),
        }))
    }

    /// Whether the items and rules that the answer names, if any, are the ones that clash.
    fn is_between(&self, answer: &VerdictAnswer, conflict: &Conflict) -> bool {
        let in_state: Vec<_> = self.construction.automaton.items(self.grammar, conflict.state).collect();
        let mut by_items = BTreeSet::new();
        for stated in &answer.items {
            let ItemCore::Known(item) = stated.core else { return false };
            if in_state.iter().all(|&(other, _)| other != item) {
                return false;
            }
            let applies = |action| {
                matches!(action, Action::Shift(_))
                    || self.reference.class.k == 0
                    || stated.lookaheads.as_ref().is_none_or(|set| set.contains(conflict.lookahead))
            };
            by_items.extend(
                conflict
                    .items
                    .iter()
                    .filter(|&&(other, action)| other == item && applies(action))
                    .map(|&(_, action)| action),
            );
        }
        let mut by_rules = BTreeSet::new();
        for rule in answer.rules.iter().map(|rule| Scheme::EXERCISE.rule(rule, self.grammar)) {
            let involved = conflict.items.iter().filter(|(item, _)| Some(item.rule) == rule);
            if involved.clone().next().is_none() {
                return false;
            }
            by_rules.extend(involved.map(|&(_, action)| action));
        }
        // One side of the clash is enough where the cell is named too.
        let needed = if answer.lookaheads.is_empty() || (answer.prefix.is_none() && answer.state.is_none()) {
            2
        } else {
            1
        };
        (answer.items.is_empty() && answer.rules.is_empty()) || by_items.union(&by_rules).count() >= needed
    }

    /// An LR(0) witness may give ε as its lookahead.
    fn shows(&self, conflict: &Conflict, lookahead: Lookahead) -> bool {
        conflict.lookahead == lookahead || (self.reference.class.k == 0 && lookahead == Lookahead::EMPTY)
    }

    fn action_on(&self, state: StateId, lookahead: Lookahead) -> Result<String, TooLarge> {
        let demands = self.construction.parser(self.grammar).demands(state, &Budget::for_student())?;
        Ok(
            match demands.iter().find(|demand| demand.columns.contains(lookahead)).map(|demand| demand.action)
            {
                None => "has no action at all".to_owned(),
                Some(Action::Shift(_)) => "can only shift".to_owned(),
                Some(Action::Reduce(rule)) => format!("can only reduce by {}", self.grammar.show_rule(rule)),
                Some(Action::Accept) => "can only accept".to_owned(),
            },
        )
    }

    /// Names the strongest weaker method that does have a conflict there.
    fn elsewhere(&self, state: StateId, lookahead: Lookahead) -> String {
        let class = self.reference.class;
        let weaker = self.reference.weaker.get_or_init(|| {
            let methods = [(LrMethod::Lalr, class.k), (LrMethod::Slr, class.k), (LrMethod::Canonical, 0)];
            let below = methods
                .into_iter()
                .filter(|&(method, k)| class.k > 0 && (k == 0 || Some(method) < class.lr_method()));
            let reading = self.construction.sets.reading;
            let build = |(method, k)| {
                Some((
                    Class::lr(method, k),
                    LrConstruction::new(self.grammar, method, k, reading, &Budget::for_student()).ok()?,
                ))
            };
            below.filter_map(build).collect()
        });
        let prefix = self.construction.automaton.shortest_prefixes().of(state);
        let has_it = |(class, other): &&(Class, LrConstruction)| {
            let column = Lookahead::EMPTY.extended(lookahead.terminals(), class.k.max(1));
            let conflicts =
                other.automaton.run(&prefix).ok().and_then(|state| self.conflicts_in(other, state).ok());
            conflicts.is_some_and(|conflicts| conflicts.iter().any(|conflict| conflict.lookahead == column))
        };
        weaker
            .iter()
            .find(has_it)
            .map(|(class, _)| format!("; that conflict exists only up to {class}"))
            .unwrap_or_default()
    }

    pub fn clash(&self, conflict: &Conflict) -> String {
        let side = |&(item, action): &(Item, Action)| {
            let does = match action {
                Action::Shift(_) => "shift",
                Action::Reduce(_) => "reduce",
                Action::Accept => "accept",
            };
            format!("{} ({does})", item.show(self.grammar))
        };
        conflict.items.iter().map(side).collect::<Vec<_>>().join(" and ")
    }
}
