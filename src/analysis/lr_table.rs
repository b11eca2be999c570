//! ACTION and GOTO tables, with every action of a conflict kept.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::automaton::{Automaton, StateId};
use super::item::Item;
use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use super::{Budget, TooLarge};
use crate::grammar::{Associativity, Grammar, NonterminalId, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
}

/// The actions of one cell, sorted, so a shift comes first.
pub(crate) type Actions = SmallVec<[Action; 2]>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LrRow {
    /// The non-blank cells. An LR(0) table has a column for each terminal and `$`.
    pub actions: BTreeMap<Lookahead, Actions>,
    pub gotos: Vec<(NonterminalId, StateId)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LrTable {
    pub rows: Vec<LrRow>,
}

/// An item, the action that it calls for, and the columns in which it does.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub item: Item,
    pub action: Action,
    pub columns: LookaheadSet,
}

/// A cell with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub state: StateId,
    pub lookahead: Lookahead,
    /// The items that clash, each with the action that it calls for.
    pub items: Vec<(Item, Action)>,
}

impl Conflict {
    pub fn has_shift(&self) -> bool {
        self.items.iter().any(|(_, action)| matches!(action, Action::Shift(_)))
    }
}

/// Reads actions off an automaton.
#[derive(Clone, Copy)]
pub(crate) struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub sets: &'a Sets,
}

impl Parser<'_> {
    /// What each item of a state calls for.
    pub fn demands(&self, state: StateId, budget: &Budget) -> Result<Vec<Demand>, TooLarge> {
        let Self { grammar, automaton, sets } = *self;
        let mut demands = Vec::new();
        for (item, lookaheads) in automaton.items(grammar, state) {
            demands.push(match item.next(grammar) {
                None => self.completion(item, lookaheads, false),
                Some(Symbol::Nonterminal(_)) => continue,
                Some(symbol @ Symbol::Terminal(terminal)) => {
                    let Some(target) = automaton.goto(state, symbol) else { continue };
                    let columns = match automaton.k {
                        0 | 1 => LookaheadSet::of(Lookahead::single(terminal)),
                        _ => sets.concat(&sets.first_of(item.rest(grammar), budget)?, lookaheads, budget)?,
                    };
                    Demand { item, action: Action::Shift(target), columns }
                }
            });
        }
        Ok(demands)
    }

    /// The table before precedence has resolved anything.
    pub fn table(&self, budget: &Budget) -> Result<LrTable, TooLarge> {
        let mut rows = Vec::with_capacity(self.automaton.state_count());
        for state in self.automaton.state_ids() {
            let mut row = LrRow::default();
            for demand in self.demands(state, budget)? {
                budget.spend(demand.columns.len() * 8)?;
                for column in demand.columns.iter() {
                    let cell = row.actions.entry(column).or_default();
                    if let Err(place) = cell.binary_search(&demand.action) {
                        cell.insert(place, demand.action);
                    }
                }
            }
            let transitions = self.automaton.transitions(state).iter();
            row.gotos =
                transitions.filter_map(|&(symbol, target)| Some((symbol.nonterminal()?, target))).collect();
            rows.push(row);
        }
        Ok(LrTable { rows })
    }

    /// The cells of one state that hold more than one action, in the order of the table's columns.
    ///
    /// `strict_lr0` makes a shift beside the accept a conflict, though no cell shows it.
    pub fn crowded_cells(
        &self,
        state: StateId,
        strict_lr0: bool,
        budget: &Budget,
    ) -> Result<Vec<(Lookahead, Actions)>, TooLarge> {
        let Self { grammar, automaton, .. } = *self;
        let complete = automaton.items(grammar, state).filter(|(item, _)| item.next(grammar).is_none());
        let completions: Vec<_> =
            complete.map(|(item, lookaheads)| self.completion(item, lookaheads, strict_lr0)).collect();
        if completions.is_empty() {
            return Ok(Vec::new());
        }
        let (mut shifted, mut contested) = (LookaheadSet::default(), LookaheadSet::default());
        if automaton.k <= 1 {
            let terminals = automaton.transitions(state).iter().filter_map(|(symbol, _)| symbol.terminal());
            shifted = terminals.map(Lookahead::single).collect();
        } else {
            for demand in self.demands(state, budget)? {
                if matches!(demand.action, Action::Shift(_)) {
                    shifted.union_with(&demand.columns);
                }
            }
        }
        let mut taken = shifted.clone();
        for Demand { columns, .. } in &completions {
            if taken.intersects(columns) {
                contested.union_with(&taken.intersection(columns));
            }
            taken.union_with(columns);
        }
        budget.spend(contested.len() * completions.len())?;
        let cell = |column: Lookahead| {
            let terminal = column.first().filter(|_| shifted.contains(column));
            let shift =
                terminal.and_then(|terminal| automaton.goto(state, terminal.into())).map(Action::Shift);
            let others = completions.iter().filter(|demand| demand.columns.contains(column));
            let mut actions: Actions = shift.into_iter().chain(others.map(|demand| demand.action)).collect();
            actions.sort_unstable();
            (column, actions)
        };
        Ok(contested.sorted().into_iter().map(cell).collect())
    }

    /// What a complete item calls for.
    fn completion(&self, item: Item, lookaheads: &LookaheadSet, strict_lr0: bool) -> Demand {
        let accepts = item.rule == self.grammar.start_rule();
        let columns = match self.automaton.k {
            0 if strict_lr0 || !accepts => self.grammar.terminals_and_end().map(Lookahead::single).collect(),
            _ if accepts => LookaheadSet::of(Lookahead::END),
            _ => lookaheads.clone(),
        };
        Demand { item, action: if accepts { Action::Accept } else { Action::Reduce(item.rule) }, columns }
    }

    /// The items behind each of [`Self::crowded_cells`].
    pub fn conflicts_in(
        &self,
        state: StateId,
        strict_lr0: bool,
        budget: &Budget,
    ) -> Result<Vec<Conflict>, TooLarge> {
        let cells = self.crowded_cells(state, strict_lr0, budget)?;
        if cells.is_empty() {
            return Ok(Vec::new());
        }
        let demands = self.demands(state, budget)?;
        budget.spend(cells.len() * demands.len())?;
        let conflict = |(lookahead, actions): (Lookahead, Actions)| {
            let clashing = demands.iter().filter(|demand| match demand.action {
                Action::Accept => actions.contains(&Action::Accept),
                _ => demand.columns.contains(lookahead),
            });
            Conflict {
                state,
                lookahead,
                items: clashing.map(|demand| (demand.item, demand.action)).collect(),
            }
        };
        Ok(cells.into_iter().map(conflict).collect())
    }

    /// The conflicts of the lowest states first, up to `most` of them.
    pub fn conflicts(
        &self,
        strict_lr0: bool,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Conflict>, TooLarge> {
        let mut conflicts = Vec::new();
        for state in self.automaton.state_ids() {
            conflicts.extend(self.conflicts_in(state, strict_lr0, budget)?);
            if conflicts.len() >= most {
                conflicts.truncate(most);
                break;
            }
        }
        Ok(conflicts)
    }
}

impl LrTable {
    /// The target of a goto, or of a shift.
    pub fn goto(&self, from: StateId, symbol: Symbol) -> Option<StateId> {
        let row = self.rows.get(from.index())?;
        match symbol {
            Symbol::Nonterminal(id) => row.gotos.iter().find(|&&(on, _)| on == id).map(|&(_, target)| target),
            Symbol::Terminal(id) => {
                let cells = row.actions.iter().filter(|(column, _)| column.first() == Some(id));
                cells.flat_map(|(_, cell)| cell).find_map(|action| match action {
                    Action::Shift(target) => Some(*target),
                    _ => None,
                })
            }
        }
    }

    /// Settles shift/reduce conflicts by the grammar's precedence, as Bison does.
    pub fn resolved(mut self, grammar: &Grammar) -> Self {
        for row in &mut self.rows {
            row.actions.retain(|&column, cell| {
                resolve(grammar, column, cell);
                !cell.is_empty()
            });
        }
        self
    }
}

/// Weighs each reduce of a cell in turn against its shift. `nonassoc` empties the cell.
pub(crate) fn resolve(grammar: &Grammar, column: Lookahead, cell: &mut Actions) {
    let Some(token) = column.first().and_then(|terminal| grammar.precedence_of(terminal)) else { return };
    for action in cell.clone() {
        let (Some(Action::Shift(_)), Action::Reduce(rule)) = (cell.first(), action) else { continue };
        let Some(precedence) = grammar.rule(rule).precedence else { continue };
        match (precedence.level.cmp(&token.level), token.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => _ = cell.remove(0),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                cell.retain(|other| *other != action)
            }
            (Ordering::Equal, Associativity::None) => cell.clear(),
            (Ordering::Equal, Associativity::Undeclared) => {}
        }
    }
}
