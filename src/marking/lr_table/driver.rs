//! The LR parser, for a table that may be wrong in any way.

use rustc_hash::FxHashMap;

use super::cells::{self, Go, Row};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{Grammar, RuleId};
use crate::notation::answers::Column;

/// A stack, by its number. Equal stacks have equal numbers.
pub(super) type Stack = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Run {
    At(Stack),
    Accepted,
    Rejected,
    /// It met a cell with a conflict.
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Shift,
    Reduce(RuleId),
    Stop,
}

pub(super) struct Driver<'a> {
    grammar: &'a Grammar,
    rows: &'a [Row],
    /// By stack: the stack below its top, and its top state.
    stacks: Vec<(Option<Stack>, usize)>,
    numbers: FxHashMap<(Stack, usize), Stack>,
    pub steps: usize,
}

impl<'a> Driver<'a> {
    /// A table that reduces this often without a shift is taken to loop.
    pub const MAX_REDUCTIONS: usize = 200;
    pub const START: Run = Run::At(0);

    pub fn new(grammar: &'a Grammar, rows: &'a [Row], start: usize) -> Self {
        Self { grammar, rows, stacks: vec![(None, start)], numbers: FxHashMap::default(), steps: 0 }
    }

    /// The states from the bottom up.
    pub fn states(&self, stack: Stack) -> Vec<usize> {
        let layers = std::iter::successors(Some(stack), |&stack| self.stacks[stack].0);
        let mut states: Vec<_> = layers.map(|stack| self.stacks[stack].1).collect();
        states.reverse();
        states
    }

    fn cell(&self, stack: Stack, column: Column) -> Option<&'a cells::Entry> {
        cells::find(self.rows.get(self.stacks[stack].1)?, column)
    }

    fn push(&mut self, stack: Stack, state: usize) -> Run {
        Run::At(*self.numbers.entry((stack, state)).or_insert_with(|| {
            self.stacks.push((Some(stack), state));
            self.stacks.len() - 1
        }))
    }

    pub fn step(&mut self, stack: Stack, lookahead: Lookahead) -> (Step, Run) {
        self.steps += 1;
        let Some(entry) = self.cell(stack, Column::Action(lookahead)) else {
            return (Step::Stop, Run::Rejected);
        };
        match (entry.target, entry.value.reduces.first()) {
            _ if entry.value.action_count() > 1 || entry.value.go == Go::Astray => {
                (Step::Stop, Run::Undecided)
            }
            (Some(target), _) if lookahead != Lookahead::END => (Step::Shift, self.push(stack, target)),
            (_, Some(&rule)) => (Step::Reduce(rule), self.reduce(stack, rule).unwrap_or(Run::Rejected)),
            _ => (Step::Stop, if entry.value.accepts { Run::Accepted } else { Run::Rejected }),
        }
    }

    fn reduce(&mut self, stack: Stack, rule: RuleId) -> Option<Run> {
        let rule = self.grammar.rule(rule);
        let below = rule.body.iter().try_fold(stack, |stack, _| self.stacks[stack].0)?;
        let target = self.cell(below, Column::Goto(rule.head))?.target?;
        Some(self.push(below, target))
    }

    /// Runs until one terminal is shifted, and adds the rules that it reduces by to `reductions`.
    pub fn advance(&mut self, mut run: Run, lookahead: Lookahead, reductions: &mut Vec<RuleId>) -> Run {
        for _ in 0..Self::MAX_REDUCTIONS {
            let Run::At(stack) = run else { return run };
            match self.step(stack, lookahead) {
                (Step::Reduce(rule), next) => {
                    reductions.push(rule);
                    run = next;
                }
                (_, next) => return next,
            }
        }
        Run::Undecided
    }
}
