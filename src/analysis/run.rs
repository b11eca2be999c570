//! The table-driven LL and LR parsers, one step at a time, for tables that may have conflicts or be wrong.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::automaton::StateId;
use super::ll_table::LlTable;
use super::lookahead::Lookahead;
use super::lr_table::{Action, LrTable};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};

/// The stacks run from the bottom up. Neither they nor the input hold the end marker.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Configuration {
    pub symbols: Vec<Symbol>,
    /// Empty for an LL parser.
    pub states: Vec<StateId>,
    pub input: Vec<TerminalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Match(TerminalId),
    Expand(RuleId),
    Shift(TerminalId, StateId),
    /// Its goto is part of it.
    Reduce(RuleId),
    Accept,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ParseTable {
    Ll(LlTable),
    Lr { table: LrTable, start: StateId },
}

/// Each step with the configuration that it is taken in. The last step accepts or rejects.
pub(crate) type Run = Vec<(Configuration, Step)>;

#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a ParseTable,
    pub k: usize,
}

impl Machine<'_> {
    pub fn is_lr(&self) -> bool {
        matches!(self.table, ParseTable::Lr { .. })
    }

    pub fn start(&self, input: &[TerminalId]) -> Configuration {
        let (symbols, states) = match *self.table {
            ParseTable::Ll(_) => (vec![self.grammar.start().into()], Vec::new()),
            ParseTable::Lr { start, .. } => (Vec::new(), vec![start]),
        };
        Configuration { symbols, states, input: input.to_vec() }
    }

    /// The column that the parser consults. An LR(0) table still has one for each terminal.
    pub fn lookahead(&self, at: &Configuration) -> Lookahead {
        let k = self.k.max(usize::from(self.is_lr()));
        Lookahead::EMPTY.extended(&at.input, k).extended(&[TerminalId::END], k)
    }

    /// What the table allows: several steps at a conflict, and never none.
    pub fn steps(&self, at: &Configuration) -> SmallVec<[Step; 2]> {
        let steps = match self.table {
            ParseTable::Ll(table) => self.ll_steps(table, at),
            ParseTable::Lr { table, .. } => self.lr_steps(table, at),
        };
        if steps.is_empty() { smallvec![Step::Error] } else { steps }
    }

    fn ll_steps(&self, table: &LlTable, at: &Configuration) -> SmallVec<[Step; 2]> {
        let grammar = self.grammar;
        match (at.symbols.last(), at.input.first()) {
            (None, None) => smallvec![Step::Accept],
            (Some(&Symbol::Terminal(top)), Some(&next)) if top == next => smallvec![Step::Match(top)],
            // An added start symbol has no row.
            (Some(&Symbol::Nonterminal(top)), _) if top == grammar.goal() && top != grammar.start() => {
                smallvec![Step::Expand(grammar.start_rule())]
            }
            (Some(&Symbol::Nonterminal(top)), _) => {
                table.cell(top, self.lookahead(at)).iter().map(|&rule| Step::Expand(rule)).collect()
            }
            _ => SmallVec::new(),
        }
    }

    fn lr_steps(&self, table: &LrTable, at: &Configuration) -> SmallVec<[Step; 2]> {
        let row = at.states.last().and_then(|state| table.rows.get(state.index()));
        let cell = row.and_then(|row| row.actions.get(&self.lookahead(at)));
        let step = |action: &Action| match (*action, at.input.first()) {
            (Action::Shift(target), Some(&next)) => Some(Step::Shift(next, target)),
            (Action::Shift(_) | Action::Accept, _) => Some(Step::Accept),
            (Action::Reduce(rule), _) => {
                (self.grammar.rule(rule).body.len() < at.states.len()).then_some(Step::Reduce(rule))
            }
        };
        cell.into_iter().flatten().filter_map(step).collect()
    }

    /// Where `symbol` leads from a state. Where it leads nowhere, a state past the last, whose row is blank.
    pub fn goto(&self, from: Option<StateId>, symbol: Symbol) -> StateId {
        let ParseTable::Lr { table, .. } = self.table else { return StateId::START };
        let found = self.transitions(from).find(|&(own, _)| own == symbol);
        found.map_or(StateId::new(table.rows.len()), |(_, target)| target)
    }

    pub fn state_count(&self) -> usize {
        match self.table {
            ParseTable::Ll(_) => 0,
            ParseTable::Lr { table, .. } => table.rows.len(),
        }
    }

    /// The shifts and gotos of a state.
    pub fn transitions(&self, from: Option<StateId>) -> impl Iterator<Item = (Symbol, StateId)> {
        let row = match self.table {
            ParseTable::Ll(_) => None,
            ParseTable::Lr { table, .. } => from.and_then(|state| table.rows.get(state.index())),
        };
        row.into_iter().flat_map(|row| {
            let shifts = row.actions.iter().filter_map(|(column, cell)| match cell.first()? {
                Action::Shift(target) => Some((column.first()?.into(), *target)),
                _ => None,
            });
            row.gotos.iter().map(|&(head, target)| (head.into(), target)).chain(shifts)
        })
    }

    /// The effect of a step, whether or not the table allows it.
    pub fn after(&self, at: &Configuration, step: Step) -> Configuration {
        let mut next = at.clone();
        match step {
            Step::Match(_) => _ = next.symbols.pop(),
            Step::Expand(rule) => {
                next.symbols.pop();
                next.symbols.extend(self.grammar.rule(rule).body.iter().rev());
            }
            Step::Shift(terminal, target) => {
                next.symbols.push(terminal.into());
                next.states.push(target);
            }
            Step::Reduce(rule) => {
                let rule = self.grammar.rule(rule);
                next.symbols.truncate(at.symbols.len().saturating_sub(rule.body.len()));
                next.states.truncate(at.states.len().saturating_sub(rule.body.len()));
                next.symbols.push(rule.head.into());
                next.states.push(self.goto(next.states.last().copied(), rule.head.into()));
            }
            Step::Accept | Step::Error => {}
        }
        if matches!(step, Step::Match(_) | Step::Shift(..)) && !next.input.is_empty() {
            next.input.remove(0);
        }
        next
    }

    /// A shortest run that accepts, or else one that rejects as late in the input as any.
    ///
    /// The search is breadth first and looks at no more than `most` configurations. `None` if no run ends by then.
    pub fn run(&self, from: Configuration, most: usize) -> Option<Run> {
        let mut seen = FxHashSet::default();
        let mut nodes: Vec<(Configuration, Option<(usize, Step)>)> = vec![(from, None)];
        let mut end: Option<(usize, Step)> = None;
        for index in 0..most {
            let Some((at, _)) = nodes.get(index) else { break };
            let steps = self.steps(at);
            if steps.contains(&Step::Accept) {
                end = Some((index, Step::Accept));
                break;
            }
            if steps[0] == Step::Error {
                if end.is_none_or(|(known, _)| at.input.len() < nodes[known].0.input.len()) {
                    end = Some((index, Step::Error));
                }
                continue;
            }
            for step in steps {
                let next = self.after(&nodes[index].0, step);
                if nodes.len() < most && seen.insert(next.clone()) {
                    nodes.push((next, Some((index, step))));
                }
            }
        }
        let path = std::iter::successors(Some(end?), |&(index, _)| nodes[index].1);
        let mut run: Run = path.map(|(index, step)| (nodes[index].0.clone(), step)).collect();
        run.reverse();
        Some(run)
    }
}
