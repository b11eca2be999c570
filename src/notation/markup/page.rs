//! The passage under construction, which every format writes to.

use std::borrow::Cow;
use std::mem;

use super::{Hints, Reduced, SourceLine, cell_text, limits, markdown};
use crate::notation::answers::Doubt;
use crate::notation::glyphs;
use crate::notation::passage::{Block, Grid, Line, Passage, Row};

const MOST_DOUBTS: usize = 200;

#[derive(Default)]
pub(crate) struct Page {
    draft: Draft,
    doubts: Vec<Doubt>,
    pictures: Vec<Doubt>,
    heading_numbers: Vec<(usize, String)>,
    cells: usize,
}

/// The finished blocks and the open line, of the page or of a cell on it.
#[derive(Default)]
pub(crate) struct Draft {
    blocks: Vec<Block>,
    open: Line,
}

pub(super) fn folded(text: String) -> String {
    match glyphs::fold(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(folded) => folded,
    }
}

impl Page {
    /// Adds to the open line, which takes the number of its first text.
    pub fn write(&mut self, line: usize, text: &str) {
        if self.draft.open.text.is_empty() {
            self.draft.open.number = line;
        }
        self.draft.open.text.push_str(text);
    }

    /// A space, unless the open line is empty or ends in one.
    pub fn space(&mut self) {
        if self.open_text().ends_with(|c: char| !c.is_whitespace()) {
            self.draft.open.text.push(' ');
        }
    }

    pub fn unspace(&mut self) {
        let length = self.open_text().trim_end().len();
        self.draft.open.text.truncate(length);
    }

    pub fn open_text(&self) -> &str {
        &self.draft.open.text
    }

    pub fn end_line(&mut self) {
        self.close(Block::Line);
    }

    pub fn end_heading(&mut self) {
        self.close(Block::Heading);
    }

    pub fn number_heading(&mut self, line: usize, number: String) {
        self.heading_numbers.push((line, number));
    }

    fn close(&mut self, block: fn(Line) -> Block) {
        self.unspace();
        let Line { number, text } = mem::take(&mut self.draft.open);
        if text.len() > limits::LINE_LENGTH {
            self.refuse_long_line(number);
        } else if !text.is_empty() {
            self.push(block(Line { number, text: folded(text) }));
        }
    }

    /// Ends the open line and leaves one blank line.
    pub fn end_paragraph(&mut self, line: usize) {
        self.end_line();
        if self.draft.blocks.last().is_some_and(|block| !block.is_blank()) {
            self.push(Block::Line(Line::new(line, "")));
        }
    }

    pub fn line(&mut self, line: usize, text: &str) {
        self.write(line, text);
        self.end_line();
    }

    /// Makes a heading of the line before, as an underline does.
    pub(super) fn underline(&mut self) {
        if let Some(Block::Line(line)) = self.draft.blocks.last_mut()
            && !line.text.is_empty()
        {
            let heading = Block::Heading(mem::take(line));
            self.draft.blocks.pop();
            self.push(heading);
        }
    }

    /// Adds a block whose glyphs are already folded.
    pub fn push(&mut self, block: Block) {
        if self.draft.blocks.len() < limits::LINES {
            self.draft.blocks.push(block);
        } else {
            self.refuse_many_lines();
        }
    }

    pub fn grid(&mut self, mut rows: Vec<Row>) {
        self.end_line();
        let Some(line) = rows.first().map(|row| row.line) else { return };
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if !self.has_room(line, rows.len(), width) {
            return;
        }
        self.cells += rows.len() * width;
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            if cell.len() > limits::LINE_LENGTH {
                return self.refuse_long_line(line);
            }
            *cell = folded(mem::take(cell));
        }
        self.push(Block::Grid(Grid { rows }));
    }

    /// Whether a grid of this size is within the limits. If not, the page says so.
    pub fn has_room(&mut self, line: usize, rows: usize, columns: usize) -> bool {
        let (limit, unit) = if rows > limits::GRID_ROWS {
            (limits::GRID_ROWS, "rows")
        } else if columns > limits::GRID_COLUMNS {
            (limits::GRID_COLUMNS, "columns")
        } else if self.cells + rows * columns > limits::GRID_CELLS {
            (limits::GRID_CELLS, "cells")
        } else {
            return true;
        };
        self.doubt(
            line,
            format!("this table is past the limit of {limit} {unit}; hand in only what was asked"),
        );
        false
    }

    /// Whether there are few enough lines. Any that is too long is refused when it is written.
    pub(super) fn admits(&mut self, lines: &[SourceLine]) -> bool {
        if lines.len() > limits::LINES {
            self.refuse_many_lines();
        }
        lines.len() <= limits::LINES
    }

    fn refuse_many_lines(&mut self) {
        self.doubt(0, format!("the text is past the limit of {} lines; shorten it", limits::LINES));
    }

    pub(super) fn refuse_long_line(&mut self, line: usize) {
        self.doubt(
            line,
            format!("this line is past the limit of {} bytes; break it up", limits::LINE_LENGTH),
        );
    }

    pub fn refuse_nesting(&mut self, line: usize) {
        self.doubt(line, format!("this is nested past the limit of {} levels; flatten it", limits::NESTING));
    }

    pub fn doubt(&mut self, line: usize, message: impl Into<String>) {
        let doubt = Doubt::new(line, message);
        if self.doubts.len() < MOST_DOUBTS && self.doubts.last() != Some(&doubt) {
            self.doubts.push(doubt);
        } else if self.doubts.len() == MOST_DOUBTS {
            // With no line, it stands for the unrecorded doubts in every section of a document.
            self.doubts.push(Doubt::new(0, "too much of this file cannot be read; check its format"));
        }
    }

    /// `what` is a noun phrase: "a drawing".
    pub fn picture(&mut self, line: usize, what: &str) {
        if self.pictures.len() < limits::LINES && self.pictures.last().is_none_or(|last| last.line != line) {
            let message = format!("{what} cannot be read; if it is part of the answer, type it out");
            self.pictures.push(Doubt::new(line, message));
        }
    }

    /// Starts a fresh draft, for the content of a cell. [`Self::resume`] ends it.
    pub fn suspend(&mut self) -> Draft {
        mem::take(&mut self.draft)
    }

    pub fn resume(&mut self, outer: Draft) -> Vec<Block> {
        self.end_line();
        mem::replace(&mut self.draft, outer).blocks
    }

    /// Reads what `write` writes as Markdown, since people type tables and formulas into rich text too.
    pub fn retyping(&mut self, hints: &Hints, write: impl FnOnce(&mut Self)) {
        self.end_line();
        let outer = self.suspend();
        write(self);
        let blocks = self.resume(outer);
        for run in blocks.chunk_by(|a, b| matches!((a, b), (Block::Line(_), Block::Line(_)))) {
            let mut lines = Vec::new();
            for block in run {
                match block {
                    Block::Line(line) => lines.push((line.number, line.text.as_str())),
                    Block::Heading(line) => {
                        self.push(Block::Heading(Line::new(line.number, cell_text(&line.text, hints))))
                    }
                    Block::Grid(grid) => {
                        let cells =
                            |row: &Row| row.cells.iter().map(|cell| folded(cell_text(cell, hints))).collect();
                        let rows =
                            grid.rows.iter().map(|row| Row { line: row.line, cells: cells(row) }).collect();
                        self.push(Block::Grid(Grid { rows }));
                    }
                }
            }
            markdown::write(&lines, hints, false, self);
        }
    }

    pub fn finish(mut self) -> Reduced {
        self.end_line();
        Reduced {
            passage: Passage { blocks: self.draft.blocks },
            doubts: self.doubts,
            pictures: self.pictures,
            heading_numbers: self.heading_numbers,
        }
    }
}
