//! One account of how the rows so far came about: where the parser stands, and what went wrong on the way.

use std::rc::Rc;

use crate::analysis::automaton::StateId;
use crate::analysis::run::{Configuration, Step};
use crate::grammar::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Running,
    /// Past the point of acceptance, where courses shift `$` or reduce by the start rule.
    Accepted,
    Stopped,
}

/// All that the columns of a row can show.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Situation {
    pub at: Configuration,
    /// These two are kept only if the trace has their columns.
    pub matched: Vec<Symbol>,
    pub output: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// The columns that disagree with the parser.
    Cells(Vec<usize>),
    Action,
    Goto,
    NoAction,
    /// So many steps are left out before the row.
    Gap(usize),
    Surplus,
    /// So many steps are left out after the last row.
    Unfinished(usize),
}

#[derive(Clone, Debug)]
pub(super) enum Event<'a> {
    Fault {
        fault: Fault,
        column: Option<usize>,
        previous: Option<Step>,
    },
    /// The row agrees with the parser.
    Shown,
    /// The state on top was given this name.
    Named(&'a str),
    /// The row is off the right run, but follows from the rows before.
    Carried,
}

/// The events of a path, last first. Paths share their common past.
#[derive(Debug)]
pub(super) struct Trail<'a> {
    pub event: Event<'a>,
    pub row: usize,
    pub situation: Rc<Situation>,
    earlier: Option<Rc<Trail<'a>>>,
}

impl Drop for Trail<'_> {
    /// Unlinks in a loop, since a long trail would overflow the call stack.
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut last) = earlier.and_then(Rc::into_inner) {
            earlier = last.earlier.take();
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Path<'a> {
    pub situation: Rc<Situation>,
    pub phase: Phase,
    pub previous: Option<Step>,
    /// Wrong names that have been charged once.
    pub aliases: Vec<(StateId, &'a str)>,
    pub cost: usize,
    pub faults: usize,
    /// The steps taken, and how many of them were right and on the right run.
    pub steps: usize,
    pub sound: usize,
    /// It has left the right run.
    pub astray: bool,
    /// The last move was wrong, so whatever the next row shows is its effect.
    pub excused: bool,
    /// A row has shown the present configuration.
    pub seen: bool,
    trail: Option<Rc<Trail<'a>>>,
}

impl<'a> Path<'a> {
    pub fn new(at: Configuration) -> Self {
        Self {
            situation: Rc::new(Situation { at, ..Situation::default() }),
            phase: Phase::Running,
            previous: None,
            aliases: Vec::new(),
            cost: 0,
            faults: 0,
            steps: 0,
            sound: 0,
            astray: false,
            excused: false,
            seen: false,
            trail: None,
        }
    }

    pub fn at(&self) -> &Configuration {
        &self.situation.at
    }

    pub fn placed(self, situation: Situation, astray: bool) -> Self {
        Self { situation: Rc::new(situation), astray, ..self }
    }

    pub fn in_phase(self, phase: Phase) -> Self {
        Self { phase, ..self }
    }

    pub fn having_seen(self) -> Self {
        Self { seen: true, excused: false, ..self }
    }

    pub fn excusing(self, excused: bool) -> Self {
        Self { excused, ..self }
    }

    pub fn noting(mut self, row: usize, event: Event<'a>) -> Self {
        let (situation, earlier) = (Rc::clone(&self.situation), self.trail.take());
        Self { trail: Some(Rc::new(Trail { event, row, situation, earlier })), ..self }
    }

    pub fn charged(&self, row: usize, column: Option<usize>, fault: Fault, cost: usize) -> Self {
        let path = Self { cost: self.cost + cost, faults: self.faults + 1, ..self.clone() };
        path.noting(row, Event::Fault { fault, column, previous: self.previous })
    }

    /// In the order in which they happened.
    pub fn events(&self) -> Vec<&Trail<'a>> {
        let mut events: Vec<_> =
            std::iter::successors(self.trail.as_deref(), |last| last.earlier.as_deref()).collect();
        events.reverse();
        events
    }

    /// Less is better.
    pub fn rank(&self) -> (usize, usize, bool) {
        (self.cost, self.faults, self.astray)
    }

    /// Whether the rows to come would fare the same on both.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.phase, self.excused, self.seen, self.previous)
            == (other.phase, other.excused, other.seen, other.previous)
            && self.aliases == other.aliases
            && self.situation == other.situation
    }
}
