//! The faults of a table in words, with the student's own state names and rule numbers.

use super::cells::{Cell, Entry, Fault, Go, Written};
use super::follow::Judgement;
use super::{LrTableReference, Right, grid};
use crate::analysis::automaton::StateId;
use crate::grammar::Grammar;
use crate::marking::Mistake;
use crate::marking::automaton::construction::describe_state;
use crate::marking::matching::wording;
use crate::marking::sets::MAX_REASONS;
use crate::notation::answers::Column;

pub(super) struct Findings<'a> {
    pub question: &'a LrTableReference,
    pub right: &'a Right,
    pub written: &'a Written<'a>,
    pub images: &'a [Option<usize>],
    pub namesakes: Vec<Option<usize>>,
    pub judgement: &'a Judgement,
}

impl Findings<'_> {
    pub fn grammar(&self) -> &Grammar {
        &self.question.grammar
    }

    /// The student's label for a right state, or else a prefix that reaches it.
    pub fn label(&self, state: usize) -> String {
        match (self.namesakes[state], self.right.prefixes.of(StateId::new(state))) {
            (Some(own), _) => self.written.labels.get(own).to_owned(),
            (None, prefix) if prefix.is_empty() => "start".to_owned(),
            (None, prefix) => format!("after {}", self.grammar().show_string(&prefix)),
        }
    }

    /// A cell of the right table, in the student's names.
    pub fn show(&self, entry: &Entry) -> String {
        grid::show_cell(entry, self.written.scheme, self.grammar(), |state| self.label(state))
    }

    /// What a cell should hold, and its text. A row that the right table lacks is held to the student's own.
    pub fn wanted(&self, state: usize, column: Column) -> Option<(&Entry, String)> {
        if let Some(image) = self.images[state] {
            return self.right.reference.entry(image, &column).map(|entry| (entry, self.show(entry)));
        }
        let mut bases = self.judgement.bases.iter();
        let (basis, image) = bases.find_map(|basis| Some((basis, basis.matching.images[state]?)))?;
        let entry = basis.reference.entry(image, &column)?;
        let owner = |target| basis.matching.images.iter().position(|&image| image == Some(target));
        let label = |target| owner(target).map_or("?", |row| self.written.labels.get(row)).to_owned();
        Some((entry, grid::show_cell(entry, self.written.scheme, self.grammar(), label)))
    }

    pub fn mistakes(&self) -> Vec<Mistake> {
        let charged = self.judgement.charged.iter().enumerate();
        charged.map(|(index, (fault, cost))| self.mistake(fault, *cost, index < MAX_REASONS)).collect()
    }

    fn mistake(&self, fault: &Fault, cost: usize, with_reason: bool) -> Mistake {
        let label = |state| self.written.labels.get(state);
        let (mistake, row, place) = match *fault {
            Fault::Entry { state, key } => {
                let column = self.question.columns.iter().position(|&column| column == key);
                (
                    self.of_cell(state, key, with_reason),
                    Some(state),
                    self.images[state].zip(column.map(|column| column + 1)),
                )
            }
            Fault::Twice { state, first } => {
                let reason = self.images[state].map(|image| format!("Both are {}.", self.place(image)));
                (
                    wording::state_twice(label(state), label(first)).because(reason),
                    Some(state),
                    self.images[state].zip(Some(0)),
                )
            }
            Fault::Surplus(state) => (wording::surplus_state(label(state), cost), Some(state), None),
            Fault::Missing(state) => {
                (self.of_missing_row(state, cost), self.namesakes[state], Some((state, 0)))
            }
        };
        let line = row.and_then(|row| self.written.answer.rows.get(row)).map_or(0, |row| row.line);
        let is_printed_reading = std::ptr::eq(self.right, &self.question.readings[0]);
        let spot = place.filter(|_| is_printed_reading).map(|(state, column)| (state + 1, column));
        Mistake { spot, ..mistake.at(line) }
    }

    pub fn place(&self, state: usize) -> String {
        describe_state(&self.right.prefixes, state, self.grammar())
    }

    fn of_missing_row(&self, state: usize, cost: usize) -> Mistake {
        let which = match self.namesakes[state] {
            Some(own) => format!("the row of state {}", self.written.labels.get(own)),
            None => format!("the row of {}", self.place(state)),
        };
        let cell = |entry: &Entry| {
            format!("`{}` under `{}`", self.show(entry), grid::heading(entry.key, self.grammar()))
        };
        let cells: Vec<_> = self.right.reference.states()[state].iter().map(cell).collect();
        let items = self.right.construction.automaton.items(self.grammar(), StateId::new(state));
        let kernel = items.filter(|(item, _)| item.is_kernel(self.grammar()));
        let kernel: Vec<_> = kernel.map(|(item, set)| self.show_item(item, set)).collect();
        wording::missing_state(&which, &cells.join(", "), cost).because(format!(
            "It is {}, with the kernel {}.",
            self.place(state),
            kernel.join(", ")
        ))
    }

    fn of_cell(&self, state: usize, column: Column, with_reason: bool) -> Mistake {
        let (given, wanted) = (self.written.cell(state, column), self.wanted(state, column));
        let code = code(column, given, wanted.as_ref().map(|(entry, _)| *entry));
        let (label, text) = (self.written.labels.get(state), self.written.text(state, column));
        let cell = format!("State {label} under `{}`", grid::heading(column, self.grammar()));
        let message = match (given, wanted) {
            (Some(_), Some((_, right))) => format!("{cell} has `{text}`, but it should have `{right}`."),
            (None, Some((_, right))) => format!("{cell} is blank, but it should have `{right}`."),
            (_, None) => format!("{cell} has `{text}`, but it should be blank."),
        };
        let rule = match (column, code) {
            (_, "wrong-target") => "Work out GOTO of its items on that symbol again.",
            (Column::Goto(_), _) => "A goto stands under each nonterminal that some item has after its dot.",
            (Column::Action(_), _) => self.question.rule_for_actions(),
        };
        let reason =
            self.images[state].filter(|_| with_reason).map(|image| self.reason(image, column, given));
        Mistake::new(code, message, format!("{cell} is not right. {rule}")).because(reason)
    }
}

fn code(column: Column, given: Option<&Entry>, wanted: Option<&Entry>) -> &'static str {
    let none = Default::default();
    let [given, wanted] = [given, wanted].map(|entry| entry.map_or(&none, |entry| &entry.value));
    let by_difference = |more: &Cell, less: &Cell, codes: [&'static str; 4]| match column {
        Column::Goto(_) => codes[0],
        Column::Action(_) if more.go != less.go => codes[1],
        Column::Action(_) if more.accepts != less.accepts => codes[2],
        Column::Action(_) => codes[3],
    };
    let same_reduces = given.reduces == wanted.reduces && !given.is_impossible;
    let same_rest = (given.go == Go::None) == (wanted.go == Go::None) && given.accepts == wanted.accepts;
    if given.is_part_of(wanted) {
        by_difference(wanted, given, ["missing-goto", "missing-shift", "missing-accept", "missing-reduce"])
    } else if wanted.is_part_of(given) {
        by_difference(given, wanted, ["extra-goto", "extra-shift", "extra-accept", "extra-reduce"])
    } else {
        match (same_rest, same_reduces) {
            (true, true) => "wrong-target",
            (true, false) => "wrong-rule",
            (false, _) => "wrong-action",
        }
    }
}
