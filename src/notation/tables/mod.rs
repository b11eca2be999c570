//! The stages that LL and LR tables share.
//!
//! Whatever its layout, a table is first cut into [`Piece`]s, whose headings are understood and whose
//! cells are still text. The reader for each kind then reads the cells and merges the pieces.

mod body;
mod grid;
mod header;
mod listed;
pub(super) mod merge;
pub(super) mod moves;
mod records;
pub(super) mod rules;
pub(super) mod segment;
mod shape;
mod spaced;
#[cfg(test)]
pub(crate) mod tests;

use rustc_hash::FxHashSet;

use super::answers::{Doubt, Read};
use super::lexicon::excerpt;
use super::passage::{Line, Passage};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::NonterminalId;
pub(super) use shape::{Parser, Shape};

/// What stands over a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Heading {
    /// As written, so ε is still the empty string.
    Lookahead(Lookahead),
    Nonterminal(NonterminalId),
    /// The one action column of a table with no lookahead.
    Action,
}

/// A non-blank cell.
#[derive(Debug)]
pub(super) struct Entry {
    /// An index into the piece's columns.
    pub column: usize,
    pub text: String,
    pub line: usize,
}

#[derive(Debug)]
pub(super) struct PieceRow {
    pub label: String,
    pub line: usize,
    pub entries: Vec<Entry>,
}

/// The rows under one header, or the cells of a list.
#[derive(Debug, Default)]
pub(super) struct Piece {
    pub columns: Vec<Heading>,
    pub rows: Vec<PieceRow>,
    pub line: usize,
    /// A list says nothing of the cells that it leaves out, where a grid says that they are blank.
    pub listed: bool,
}

impl Piece {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.rows.iter().flat_map(|row| &row.entries)
    }
}

pub(super) type Pieces = Read<Vec<Piece>>;

impl Pieces {
    fn entry_count(&self) -> usize {
        self.answer.iter().flat_map(Piece::entries).count()
    }

    /// Beside a table that is plainly one, what else resembles a table may be only working.
    fn absorb(&mut self, other: Self, is_working: bool) {
        self.answer.extend(other.answer);
        self.skipped.extend(other.skipped);
        if is_working { &mut self.skipped } else { &mut self.unread }.extend(other.unread);
    }
}

/// Every piece of the table in a passage, the grids before the lists.
pub(super) fn pieces(passage: &Passage, shape: Shape) -> Pieces {
    let mut found = Pieces::default();
    let mut records = Vec::new();
    for grid in passage.grids() {
        match records::as_list(grid, shape) {
            Some(lines) => records.extend(lines),
            None => found.absorb(grid::read(grid, shape), false),
        }
    }
    let (spaced, mut lines) = spaced::read(passage, shape);
    found.absorb(spaced, found.entry_count() > 0);
    lines.extend(&records);
    let has_grid = found.entry_count() > 0;
    let (lists, mut lines) = listed::read(&lines, shape, has_grid);
    if lists.entry_count() > 0 && !has_grid {
        // A blank form left above the list says nothing.
        found.answer.clear();
    }
    found.absorb(lists, has_grid);
    if found.answer.is_empty() {
        read_turned(passage, shape, &mut found, &mut lines);
    }
    let mut in_other = false;
    for line in lines {
        in_other = spaced::is_in_other(line, in_other, shape);
        found.skipped.extend((!in_other && shape.is_stray(&line.text)).then(|| stray(line)));
    }
    if found.answer.is_empty() && found.unread.is_empty() {
        let message = format!("no table was found; write one as {}", shape.example());
        found.unread.push(Doubt::new(passage.first_line(), message));
    }
    found
}

/// Aligned text whose first line holds the labels, and so was not taken for a header.
fn read_turned(passage: &Passage, shape: Shape, found: &mut Pieces, lines: &mut Vec<&Line>) {
    let mut used = FxHashSet::default();
    for grid in super::aligned::grids(passage) {
        let read = grid::read(&grid, shape);
        if read.entry_count() > 0 {
            used.extend(grid.rows.iter().map(|row| row.line));
            found.absorb(read, false);
        }
    }
    lines.retain(|line| !used.contains(&line.number));
}

fn stray(line: &Line) -> Doubt {
    let message =
        format!("`{}` stands outside the table; if it is part of it, move it in", excerpt(&line.text));
    Doubt::new(line.number, message)
}

/// Whether some column is for the end of the input. Where none is, ε and short strings stand for it.
pub(super) fn spells_end(pieces: &[Piece]) -> bool {
    let mut headings = pieces.iter().flat_map(|piece| &piece.columns);
    headings.any(|heading| matches!(heading, Heading::Lookahead(lookahead) if lookahead.ends_input()))
}
