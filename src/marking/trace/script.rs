//! A trace as a sequence of beats, under each of the conventions that cost nothing.

use crate::analysis::run::Step;
use crate::grammar::{Grammar, Symbol};
use crate::marking::numbering::Scheme;
use crate::notation::answers::Numbering;
use crate::notation::trace::{Move, StackReading, TraceAnswer};

/// Which matches of an LL parser have a step of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matches {
    All,
    /// Not the one that comes straight after an expansion.
    Fused,
    None,
}

impl Matches {
    /// Whether `step` goes without saying after `previous`.
    pub fn hides(self, previous: Option<Step>, step: Step, grammar: &Grammar) -> bool {
        let opens_with_terminal = |rule| matches!(grammar.rule(rule).body.first(), Some(Symbol::Terminal(_)));
        matches!(step, Step::Match(_))
            && match (self, previous) {
                (Self::None, _) => true,
                (Self::Fused, Some(Step::Expand(rule))) => opens_with_terminal(rule),
                _ => false,
            }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Convention<'a> {
    /// Each action stands on the row that shows its effect.
    pub action_after: bool,
    pub matches: Matches,
    pub scheme: Scheme<'a>,
    /// For each stack column, its index and its reading.
    pub stacks: Vec<(usize, &'a StackReading)>,
}

/// A configuration that is shown, and then a move. Either may be absent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beat<'a> {
    /// The row whose configuration is shown.
    pub shown: Option<usize>,
    /// The row in which the move stands, or would stand.
    pub row: usize,
    pub stated: Option<&'a (usize, Move)>,
}

impl<'a> Convention<'a> {
    /// The likeliest first.
    pub fn all(answer: &'a TraceAnswer, listed: &'a Numbering, grammar: &Grammar, is_lr: bool) -> Vec<Self> {
        let mut schemes = Scheme::candidates(listed, grammar);
        if answer.output.is_none() && !answer.moves().any(Move::has_number) {
            schemes = vec![Scheme::EXERCISE];
        }
        let mut stacks = vec![Vec::new()];
        for column in &answer.stacks {
            let extend = |chosen: &Vec<_>| {
                let readings = column.readings.iter();
                readings
                    .map(|reading| [&chosen[..], &[(column.column, reading)]].concat())
                    .collect::<Vec<_>>()
            };
            stacks = stacks.iter().flat_map(extend).collect();
        }
        let says_match = answer.moves().any(|own| matches!(own, Move::Advance { .. }));
        let matches = &[Matches::All, Matches::Fused, Matches::None]
            [..if is_lr { 1 } else { 3 - usize::from(says_match) }];
        let timings = &[false, true][..1 + usize::from(!answer.stacks.is_empty() || answer.input.is_some())];
        let mut all = Vec::new();
        for &scheme in &schemes {
            for &matches in matches {
                for &action_after in timings {
                    all.extend(stacks.iter().map(|stacks| Self {
                        action_after,
                        matches,
                        scheme,
                        stacks: stacks.clone(),
                    }));
                }
            }
        }
        all
    }

    pub fn beats(&self, answer: &'a TraceAnswer) -> Vec<Beat<'a>> {
        let shows = |row: &usize| {
            answer.rows[*row].input.is_some()
                || self.stacks.iter().any(|(_, reading)| reading.stack(*row).is_some())
        };
        let mut beats = Vec::new();
        for (row, own) in answer.rows.iter().enumerate() {
            let shown = if self.action_after { row.checked_sub(1) } else { Some(row) }.filter(shows);
            let mut moves = own.moves.iter();
            beats.push(Beat { shown, row, stated: moves.next() });
            beats.extend(moves.map(|stated| Beat { shown: None, row, stated: Some(stated) }));
        }
        if let Some(row) = answer.rows.len().checked_sub(1).filter(|row| self.action_after && shows(row)) {
            beats.push(Beat { shown: Some(row), row, stated: None });
        }
        beats
    }
}
