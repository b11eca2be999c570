//! Cells as entries for the matcher, with the textbooks' conventions levelled out.

use smallvec::SmallVec;

use crate::analysis::automaton::StateId;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::lr_table::{Action, Actions, LrRow, LrTable};
use crate::grammar::{Grammar, RuleId};
use crate::marking::matching::{self, Labels, Role};
use crate::marking::numbering::Scheme;
use crate::notation::answers::{Column, LrAnswer, LrCell, Move, Target};

/// A cell's shift or goto.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Go {
    #[default]
    None,
    /// To the entry's target.
    Once,
    /// To no state, or to several.
    Astray,
}

/// What a cell holds, but for its target.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub go: Go,
    /// Sorted.
    pub reduces: SmallVec<[RuleId; 2]>,
    pub accepts: bool,
    /// Whether it reduces by a rule that the grammar lacks.
    pub is_impossible: bool,
}

pub(super) type Entry = matching::Entry<Column, Cell>;
pub(super) type Row = matching::State<Column, Cell>;
pub(super) type Fault = matching::Fault<Column>;
pub(super) type Reference = matching::Reference<Column, Cell>;

pub(super) const END: Column = Column::Action(Lookahead::END);

impl Cell {
    pub fn action_count(&self) -> usize {
        usize::from(self.go != Go::None)
            + self.reduces.len()
            + usize::from(self.accepts)
            + usize::from(self.is_impossible)
    }

    /// Whether it has some of the other cell's actions, not all, and nothing else.
    pub fn is_part_of(&self, whole: &Self) -> bool {
        self.action_count() < whole.action_count()
            && (self.go == Go::None || self.go == whole.go)
            && self.reduces.iter().all(|rule| whole.reduces.contains(rule))
            && (!self.accepts || whole.accepts)
            && !self.is_impossible
    }
}

pub(super) fn find(row: &Row, column: Column) -> Option<&Entry> {
    row.iter().find(|entry| entry.key == column)
}

fn blank(key: Column) -> Entry {
    Entry { key, value: Cell::default(), target: None, role: Role::Cell }
}

pub(super) fn of_table(table: &LrTable, with_goto: bool) -> Vec<Row> {
    let action = |(&column, actions): (&Lookahead, &Actions)| {
        let mut entry = blank(Column::Action(column));
        for action in actions {
            match *action {
                Action::Shift(target) => (entry.value.go, entry.target) = (Go::Once, Some(target.index())),
                Action::Reduce(rule) => entry.value.reduces.push(rule),
                Action::Accept => entry.value.accepts = true,
            }
        }
        entry
    };
    let goto = |&(column, target): &(_, StateId)| {
        let value = Cell { go: Go::Once, ..Cell::default() };
        Entry { value, target: Some(target.index()), ..blank(Column::Goto(column)) }
    };
    let row = |row: &LrRow| {
        row.actions.iter().map(action).chain(row.gotos.iter().filter(|_| with_goto).map(goto)).collect()
    };
    table.rows.iter().map(row).collect()
}

/// The inverse of [`of_table`]. A shift that names no one state leads past the last row.
pub(super) fn to_table(rows: &[Row]) -> LrTable {
    let row = |entries: &Row| {
        let mut row = LrRow::default();
        for Entry { key, value, target, .. } in entries {
            let target = (value.go != Go::None).then(|| StateId::new(target.unwrap_or(rows.len())));
            match *key {
                Column::Goto(column) => row.gotos.extend(target.map(|target| (column, target))),
                Column::Action(column) => {
                    let reduces = value.reduces.iter().map(|&rule| Action::Reduce(rule));
                    let actions = target.map(Action::Shift).into_iter().chain(reduces);
                    let actions: Actions = actions.chain(value.accepts.then_some(Action::Accept)).collect();
                    row.actions.extend((!actions.is_empty()).then_some((column, actions)));
                }
            }
        }
        row.gotos.sort_unstable();
        row
    };
    LrTable { rows: rows.iter().map(row).collect() }
}

/// A student's table under one reading of its rule numbers.
#[derive(Clone)]
pub(super) struct Written<'a> {
    pub answer: &'a LrAnswer,
    pub scheme: Scheme<'a>,
    pub labels: Labels<'a>,
    pub rows: Vec<Row>,
}

impl<'a> Written<'a> {
    pub fn new(
        answer: &'a LrAnswer,
        scheme: Scheme<'a>,
        grammar: &Grammar,
        k: usize,
        with_goto: bool,
    ) -> Self {
        let labels = Labels::new(answer.rows.iter().map(|row| row.label.as_str()));
        let mut written = Self { answer, scheme, labels, rows: Vec::with_capacity(answer.rows.len()) };
        for row in &answer.rows {
            // In LR(0) a reduce fills its row, and so may one by the start rule.
            let reduces_start = |cell: &&LrCell| {
                let rule = |step: &Move| {
                    if let Move::Reduce(rule) = step { scheme.rule(rule, grammar) } else { None }
                };
                cell.moves.iter().any(|step| rule(step) == Some(grammar.start_rule()))
            };
            let fills_row =
                k == 0 && row.cells.iter().filter(reduces_start).count() == grammar.terminal_count();
            let asked = row.cells.iter().filter(|cell| with_goto || matches!(cell.column, Column::Action(_)));
            let mut entries: Row = asked.map(|cell| written.entry(cell, grammar, with_goto)).collect();
            if fills_row {
                entries.iter_mut().for_each(|entry| entry.value.accepts &= entry.key == END);
            }
            entries.retain(|entry| entry.value.action_count() > 0);
            written.rows.push(entries);
        }
        written
    }

    fn entry(&mut self, cell: &'a LrCell, grammar: &Grammar, with_goto: bool) -> Entry {
        let mut entry = blank(cell.column);
        let mut targets: SmallVec<[&Target; 2]> = SmallVec::new();
        for step in &cell.moves {
            match step {
                Move::Go(target) if targets.len() < 2 && !targets.contains(&target) => targets.push(target),
                Move::Go(_) => {}
                // Without a GOTO part, a shift need not say where it leads.
                Move::Shift => entry.value.go = if with_goto { Go::Astray } else { Go::Once },
                Move::Accept => entry.value.accepts = true,
                Move::Reduce(rule) => match self.scheme.rule(rule, grammar) {
                    Some(rule) if rule == grammar.start_rule() => entry.value.accepts = true,
                    Some(rule) => entry.value.reduces.push(rule),
                    None => entry.value.is_impossible = true,
                },
            }
        }
        entry.value.reduces.sort_unstable();
        entry.value.reduces.dedup();
        match targets.as_slice() {
            [] => {}
            [target] => (entry.value.go, entry.target) = (Go::Once, Some(self.labels.index(target))),
            _ => entry.value.go = Go::Astray,
        }
        entry
    }

    /// The table as it reads if shifting `$` into one more state, which accepts, is itself the accept.
    pub fn with_end_state_folded(&self) -> Option<Self> {
        let accepts =
            |row: usize| self.rows.get(row).is_some_and(|row| row.iter().any(|entry| entry.value.accepts));
        let shifts_end = self.rows.iter().enumerate().filter_map(|(state, row)| {
            let entry = find(row, END)?;
            entry
                .target
                .filter(|&target| target != state && (entry.value.accepts || accepts(target)))
                .map(|target| (state, target))
        });
        let shifts_end: Vec<_> = shifts_end.collect();
        shifts_end.first()?;
        let mut folded = self.clone();
        for row in shifts_end.iter().filter_map(|&(_, target)| (target < self.rows.len()).then_some(target)) {
            folded.rows[row].iter_mut().for_each(|entry| entry.value.accepts = false);
        }
        for &(state, _) in &shifts_end {
            for entry in folded.rows[state].iter_mut().filter(|entry| entry.key == END) {
                (entry.value.go, entry.value.accepts, entry.target) = (Go::None, true, None);
            }
        }
        folded.rows.iter_mut().for_each(|row| row.retain(|entry| entry.value.action_count() > 0));
        Some(folded)
    }

    pub fn cell(&self, state: usize, column: Column) -> Option<&Entry> {
        find(self.rows.get(state)?, column)
    }

    /// What the student wrote in a cell.
    pub fn text(&self, state: usize, column: Column) -> &'a str {
        let mut cells = self.answer.rows.get(state).into_iter().flat_map(|row| &row.cells);
        cells.find(|cell| cell.column == column).map_or("", |cell| &cell.text)
    }

    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }
}
