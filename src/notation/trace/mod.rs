//! Reads the steps of a parser: a table, a chain of configurations or a list of actions.
//!
//! Each layout is first cut into a [`Sheet`] of text cells. The columns are then told apart by their headings and
//! contents. What only the run can settle, such as which way the stack faces, is left to marking.

mod action;
mod clauses;
mod columns;
mod headings;
mod layout;
mod lines;
mod stack;

pub(crate) use action::Move;
pub(crate) use stack::{Shape, Stack, StackReading};

use super::answers::{Doubt, Numbering, Read};
use super::lexicon::{Lexicon, excerpt};
use super::numbering;
use super::passage::{Block, Passage, Row};
use crate::grammar::Symbol;

/// No trace that a person wrote has more rows, or a longer line.
const MOST_ROWS: usize = 2_000;
const LONGEST_TEXT: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct TraceRow {
    pub line: usize,
    /// As written.
    pub cells: Vec<String>,
    /// Without the end marker. It may start with the nonterminal of a pending goto.
    pub input: Option<Vec<Symbol>>,
    pub matched: Option<Vec<Symbol>>,
    /// The digits of the numbers of all rules applied so far.
    pub output: Option<String>,
    /// Each with its column.
    pub moves: Vec<(usize, Move)>,
}

#[derive(Clone, Debug)]
pub(crate) struct StackColumn {
    pub column: usize,
    /// Each way in which the whole column can be read. There is at least one.
    pub readings: Vec<StackReading>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TraceAnswer {
    /// What each column was taken for.
    pub header: Vec<&'static str>,
    pub rows: Vec<TraceRow>,
    pub stacks: Vec<StackColumn>,
    pub input: Option<usize>,
    /// The input column shows only this many symbols.
    pub window: Option<usize>,
    pub matched: Option<usize>,
    pub output: Option<usize>,
    pub action: Option<usize>,
    pub numbering: Numbering,
}

impl TraceAnswer {
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.rows.iter().flat_map(|row| row.moves.iter().map(|(_, own)| own))
    }

    /// How many of stack, input and action it gives.
    fn parts(&self) -> usize {
        usize::from(!self.stacks.is_empty())
            + usize::from(self.input.is_some())
            + usize::from(self.action.is_some())
    }
}

/// Rows of text cells, before any is understood.
#[derive(Clone, Debug, Default)]
struct Sheet {
    /// Empty if there is none.
    header: Vec<String>,
    rows: Vec<Row>,
    /// The passage's blocks that it was made from.
    blocks: std::ops::Range<usize>,
    doubts: Vec<Doubt>,
}

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub lexicon: &'a Lexicon,
    pub is_lr: bool,
    pub k: usize,
}

impl Reader<'_> {
    pub fn read(self, passage: &Passage) -> Read<TraceAnswer> {
        let failure =
            |cause| Read { unread: vec![Doubt::new(passage.first_line(), cause)], ..Read::default() };
        if is_too_long(passage) {
            return failure("this is too long to be read as a trace; hand in the steps alone");
        }
        let Some((sheet, mut read)) = self.likeliest(passage) else {
            return failure("no trace could be read; write a row for each step, as `stack | input | action`");
        };
        let (before, after) = (&passage.blocks[..sheet.blocks.start], &passage.blocks[sheet.blocks.end..]);
        if read.answer.output.is_some() || read.answer.moves().any(Move::has_number) {
            let blocks = before.iter().chain(after).cloned().collect();
            read.answer.numbering = numbering::read(&Passage { blocks }, self.lexicon);
        }
        self.read_surroundings(before, after, &mut read);
        read
    }

    /// The layout that gives the most kinds of column, and of those the one in which most is understood.
    fn likeliest(self, passage: &Passage) -> Option<(Sheet, Read<TraceAnswer>)> {
        let mut best: Option<(_, Sheet, Read<TraceAnswer>)> = None;
        let grids = self.grid_sheets(passage).into_iter().map(|sheet| (sheet, true));
        let lines = self.line_sheets(passage).into_iter().map(|sheet| (sheet, false));
        for (sheet, is_grid) in grids.chain(lines) {
            let read = self.read_sheet(&sheet);
            let answer = &read.answer;
            // A list of actions has commas and spaces too, and they make no columns.
            let is_cut_list = !is_grid && sheet.header.is_empty() && answer.parts() < 2;
            if answer.stacks.is_empty() && answer.action.is_none() || is_cut_list {
                continue;
            }
            let understood = answer.rows.len().saturating_sub(read.unread.len());
            let rank = (2 * understood > answer.rows.len(), answer.parts(), understood);
            if best.as_ref().is_none_or(|(known, ..)| *known < rank) {
                best = Some((rank, sheet, read));
            }
        }
        best.map(|(_, sheet, read)| (sheet, read))
    }

    /// Anything but a plain sentence, which says nothing of an error.
    fn may_be_step(self, text: &str) -> bool {
        let is_plain = |c: char| c.is_alphabetic() || " .,!'".contains(c);
        let is_sentence = text.chars().all(is_plain) && text.split_whitespace().count() > 3;
        let rejects = ["not", "no"].iter().any(|word| text.split(' ').any(|own| own == *word))
            || self.lexicon.vocabulary().error.occurs_in(text);
        !text.trim().is_empty() && (!is_sentence || rejects || self.opens_action(text.trim()))
    }

    /// A lone "accept" or "error" below the trace is its last step. Other text may hold steps that seem missing.
    fn read_surroundings(self, before: &[Block], after: &[Block], read: &mut Read<TraceAnswer>) {
        let rest = Passage { blocks: after.to_vec() }.flattened();
        let answer = &mut read.answer;
        for line in rest.iter().filter(|line| line.text.contains(char::is_alphanumeric)) {
            if answer.moves().last().is_some_and(Move::stops) {
                break;
            }
            match self.stop(&line.text) {
                Some(stop) => {
                    let column = answer.action.unwrap_or(0);
                    let mut cells = vec![String::new(); answer.header.len()];
                    cells[column] = line.text.trim().to_owned();
                    let moves = vec![(column, stop)];
                    answer.rows.push(TraceRow { line: line.number, cells, moves, ..TraceRow::default() });
                }
                None if self.may_be_step(&line.text) => {
                    read.skipped.push(not_a_step(line.number, &line.text))
                }
                None => {}
            }
        }
        let lines = before.iter().rev().take(1).filter_map(Block::as_line);
        let near = lines.filter(|line| self.may_be_step(&line.text) && !line.text.trim_end().ends_with(':'));
        read.skipped.extend(near.map(|line| not_a_step(line.number, &line.text)));
        let others = before.iter().chain(after).filter(|block| matches!(block, Block::Grid(_)));
        let cause = "this table was not read as part of the trace; give all the steps the same columns";
        read.skipped.extend(others.map(|grid| Doubt::new(grid.line_number(), cause)));
    }
}

fn not_a_step(line: usize, text: &str) -> Doubt {
    Doubt::new(line, format!("`{}` was not read as a step; write it like the other rows", excerpt(text)))
}

fn is_too_long(passage: &Passage) -> bool {
    let rows = || passage.grids().flat_map(|grid| &grid.rows);
    passage.blocks.len() + rows().count() > MOST_ROWS
        || passage.lines().any(|line| line.text.len() > LONGEST_TEXT)
        || rows().flat_map(|row| &row.cells).any(|cell| cell.len() > LONGEST_TEXT)
}
