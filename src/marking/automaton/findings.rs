//! The faults of an automaton in words, with the student's own state names.

use super::Right;
use super::construction::describe_state;
use super::entries::{Entry, Fault, Key, Value, Written};
use super::follow::Judgement;
use crate::analysis::automaton::StateId;
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::grammar::{Grammar, Symbol};
use crate::marking::Mistake;
use crate::marking::matching::{Role, wording};
use crate::notation::answers::{ItemCore, StatedItem};

/// One mistake: a fault, and for an extra item the missing one that it is a miswriting of.
#[derive(Clone, Debug)]
pub(super) struct Charge {
    pub fault: Fault,
    pub meant: Option<Item>,
}

pub(super) struct Findings<'a> {
    pub grammar: &'a Grammar,
    pub right: &'a Right,
    pub written: &'a Written<'a>,
    pub images: &'a [Option<usize>],
    pub namesakes: Vec<Option<usize>>,
    pub judgement: &'a Judgement,
}

impl<'a> Findings<'a> {
    pub fn new(
        grammar: &'a Grammar,
        right: &'a Right,
        written: &'a Written<'a>,
        judgement: &'a Judgement,
    ) -> Self {
        let (images, namesakes) =
            (&judgement.images, right.reference.namesakes(&written.states, &judgement.images));
        Self { grammar, right, written, images, namesakes, judgement }
    }

    /// Pairs each extra item with a missing one of its state, one of the same rule where it can.
    pub fn charges(&self) -> Vec<Charge> {
        let mut charges = Vec::new();
        for group in self.judgement.charged.chunk_by(|left, right| left.state() == right.state()) {
            let mut group: Vec<_> =
                group.iter().map(|fault| Charge { fault: fault.clone(), meant: None }).collect();
            for same_rule in [true, false] {
                let mut place = 0;
                while let Some(charge) = group.get(place) {
                    let Some(missing) = self.missing_item(charge) else {
                        place += 1;
                        continue;
                    };
                    let fits =
                        |key| !same_rule || matches!(key, Key::Item(item) if item.rule == missing.rule);
                    match group.iter_mut().find(|other| self.unpaired_extra(other).is_some_and(fits)) {
                        Some(extra) => {
                            extra.meant = Some(missing);
                            group.remove(place);
                        }
                        None => place += 1,
                    }
                }
            }
            charges.append(&mut group);
        }
        charges
    }

    fn missing_item(&self, charge: &Charge) -> Option<Item> {
        let Fault::Entry { state, key: key @ Key::Item(item) } = charge.fault else { return None };
        self.written.entry(state, key).is_none().then_some(item)
    }

    fn unpaired_extra(&self, charge: &Charge) -> Option<Key> {
        let Fault::Entry { state, key } = charge.fault else { return None };
        (charge.meant.is_none() && !matches!(key, Key::On(_)) && self.wanted(state, key).is_none())
            .then_some(key)
    }

    pub fn cost(&self, charge: &Charge) -> usize {
        match charge.fault {
            Fault::Entry { .. } | Fault::Twice { .. } => 1,
            Fault::Surplus(state) => self.written.states[state].len(),
            Fault::Missing(state) => self.right.reference.weight(state),
        }
    }

    /// How many of the entries that the student wrote a charge finds wrong.
    pub fn written_cost(&self, charge: &Charge) -> usize {
        match charge.fault {
            Fault::Entry { state, key } => usize::from(self.written.entry(state, key).is_some()),
            Fault::Surplus(state) => self.written.states[state].len(),
            Fault::Twice { .. } | Fault::Missing(_) => 0,
        }
    }

    /// What the state should have under this key.
    pub fn wanted(&self, state: usize, key: Key) -> Option<&Entry> {
        match self.images[state] {
            Some(image) => self.right.reference.entry(image, &key),
            None => self
                .judgement
                .implied
                .iter()
                .find(|(at, entry)| *at == state && entry.key == key)
                .map(|(_, entry)| entry),
        }
    }

    pub fn stated_item(&self, state: usize, key: Key) -> Option<&StatedItem> {
        let items = &self.written.stated.get(state)?.items;
        match key {
            Key::Item(item) => items.iter().find(|stated| stated.core == ItemCore::Known(item)),
            Key::Impossible(place) => items.get(place),
            Key::On(_) => None,
        }
    }

    /// An item with its lookaheads, or a transition's symbol.
    pub fn show(&self, entry: &Entry) -> String {
        match (entry.key, &entry.value) {
            (Key::Item(item), Value::Lookaheads(set)) => item.show_with(set, self.grammar),
            (Key::On(symbol), _) => self.grammar.show(symbol).into_owned(),
            _ => String::new(),
        }
    }

    /// A right state by the student's name for it, or else by a prefix that reaches it.
    pub fn name(&self, state: usize) -> String {
        match self.namesakes[state] {
            Some(own) => format!("state {}", self.written.labels.get(own)),
            None => describe_state(&self.right.prefixes, state, self.grammar),
        }
    }

    pub fn mistake(&self, charge: &Charge) -> Mistake {
        let label = |state| self.written.labels.get(state);
        let line = |state: usize| self.written.stated.get(state).map_or(0, |stated| stated.line);
        match charge.fault {
            Fault::Entry { state, key: Key::On(symbol) } => {
                let stated =
                    self.written.stated.get(state).into_iter().flat_map(|stated| &stated.transitions);
                let line = stated
                    .filter(|edge| edge.symbol == symbol)
                    .map(|edge| edge.line)
                    .next()
                    .unwrap_or(line(state));
                self.of_transition(state, symbol).at(line)
            }
            Fault::Entry { state, key } => {
                let line = self.stated_item(state, key).map_or(line(state), |item| item.line);
                self.of_item(state, key, charge.meant).at(line)
            }
            Fault::Twice { state, first } => wording::state_twice(label(state), label(first))
                .because("A state is told by its kernel, however it is reached.".to_owned())
                .at(line(state)),
            Fault::Surplus(state) => wording::surplus_state(label(state), self.cost(charge)).at(line(state)),
            Fault::Missing(state) => {
                let required =
                    self.right.reference.states()[state].iter().filter(|entry| entry.role == Role::Item);
                let items: Vec<_> = required.map(|entry| format!("`{}`", self.show(entry))).collect();
                let place = describe_state(&self.right.prefixes, state, self.grammar);
                wording::missing_state(&self.name(state), &items.join(", "), self.cost(charge))
                    .because(format!("It is {place}, and none of your states stands for it."))
            }
        }
    }

    fn of_item(&self, state: usize, key: Key, meant: Option<Item>) -> Mistake {
        let label = self.written.labels.get(state);
        let given = self.stated_item(state, key).map(|item| item.text.as_str());
        let wanted = self.wanted(state, meant.map_or(key, Key::Item));
        let (code, message, hint) = match (given, wanted.map(|entry| self.show(entry))) {
            (Some(given), Some(right)) if meant.is_some() => (
                "wrong-item",
                format!("State {label} has `{given}` where it should have `{right}`."),
                format!(
                    "Check the item `{given}` in state {label} against the rule and the place of the dot."
                ),
            ),
            (Some(given), Some(right)) => (
                "wrong-lookahead",
                format!("In state {label}, `{given}` has the wrong lookaheads: it should be `{right}`."),
                format!(
                    "Check the lookaheads of `{given}` in state {label}: closure gives FIRST(β a), and GOTO keeps them."
                ),
            ),
            (None, Some(right)) => (
                "missing-item",
                format!("State {label} lacks the item `{right}`."),
                format!(
                    "State {label} lacks an item. Move the dot in every item that allows it, then take the closure."
                ),
            ),
            (given, None) => (
                "extra-item",
                format!("State {label} should not have `{}`.", given.unwrap_or_default()),
                format!("Check where `{}` in state {label} comes from.", given.unwrap_or_default()),
            ),
        };
        let reason = match (wanted.map_or(key, |entry| entry.key), wanted) {
            (Key::Item(item), Some(_)) => self.origin(state, item),
            (Key::Item(item), None) if item.is_kernel(self.grammar) => self
                .place(state)
                .map(|place| format!("This is {place}, and GOTO does not bring that item there.")),
            (Key::Item(item), None) => {
                let head = self.grammar.name(self.grammar.rule(item.rule).head);
                Some(format!("No right item of this state has the dot before {head}."))
            }
            _ => Some(
                "It is not a rule of the grammar with one dot in its body, or not one for this state."
                    .to_owned(),
            ),
        };
        Mistake::new(code, message, hint).because(reason)
    }

    fn place(&self, state: usize) -> Option<String> {
        Some(describe_state(&self.right.prefixes, self.images[state]?, self.grammar))
    }

    /// The items of the right state that have the dot before a symbol.
    fn items_before(&self, state: usize, symbol: Symbol) -> Vec<String> {
        let items = self.images[state]
            .into_iter()
            .flat_map(|image| self.right.construction.automaton.items(self.grammar, StateId::new(image)));
        let show = |(item, set): (Item, &LookaheadSet)| format!("`{}`", item.show_with(set, self.grammar));
        items.filter(|(item, _)| item.next(self.grammar) == Some(symbol)).map(show).collect()
    }

    /// Why the right state has an item.
    fn origin(&self, state: usize, item: Item) -> Option<String> {
        let place = self.place(state)?;
        if !item.is_kernel(self.grammar) {
            let head = self.grammar.rule(item.rule).head;
            let sources = self.items_before(state, head.into()).join(" and ");
            let lookaheads =
                if self.right.construction.sets.k > 0 { ", with FIRST of what follows it there" } else { "" };
            let head = self.grammar.name(head);
            return Some(format!(
                "In {place}, the dot stands before {head} in {sources}, so closure adds every rule of {head}{lookaheads}."
            ));
        }
        let Some(dot) = item.dot().checked_sub(1) else {
            return Some("The start state begins with the start rule.".to_owned());
        };
        let source = Item::new(item.rule, dot).show(self.grammar);
        Some(format!("This is {place}, where GOTO has moved the dot of `{source}` one symbol on."))
    }

    fn of_transition(&self, state: usize, symbol: Symbol) -> Mistake {
        let (label, on) = (self.written.labels.get(state), self.grammar.show(symbol));
        let given =
            self.written.transitions.get(state).into_iter().flatten().filter(|(known, _)| *known == symbol);
        let given: Vec<_> = given.map(|&(_, target)| self.written.labels.get(target)).collect();
        let wanted = self.wanted(state, Key::On(symbol)).map(|entry| match entry.target {
            Some(target) => self.name(target),
            None => format!("the state with the dot moved over `{on}`"),
        });
        let (code, message) = match (given.join(" and "), &wanted) {
            (_, None) => ("extra-transition", format!("State {label} should have no transition on `{on}`.")),
            (given, Some(right)) if given.is_empty() => {
                ("missing-transition", format!("State {label} lacks the transition on `{on}` to {right}."))
            }
            (given, Some(right)) => (
                "wrong-target",
                format!("On `{on}`, state {label} goes to {given}, but it should go to {right}."),
            ),
        };
        let hint = if given.is_empty() {
            format!("State {label} needs a transition for each symbol that stands after a dot.")
        } else {
            format!("Work out GOTO of state {label} on `{on}` again.")
        };
        let reason = self.place(state).map(|place| match self.items_before(state, symbol).as_slice() {
            [] => format!("In {place}, no item has the dot before `{on}`."),
            items => format!("In {place}, the dot moves over `{on}` in {}.", items.join(" and ")),
        });
        Mistake::new(code, message, hint).because(reason)
    }
}
