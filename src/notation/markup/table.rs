//! Tables whose cells may span rows and columns or hold further tables, laid out as a plain grid.

use super::{Page, limits};
use crate::notation::passage::{Block, Row};

pub(crate) struct Cell {
    pub blocks: Vec<Block>,
    pub columns: usize,
    pub rows: usize,
}

impl Cell {
    pub fn of(blocks: Vec<Block>) -> Self {
        Self { blocks, columns: 1, rows: 1 }
    }

    /// A table inside a cell is only a way to stack lines.
    pub fn text(&self) -> String {
        let mut lines = Vec::new();
        for block in self.blocks.iter().filter(|block| !block.is_blank()) {
            match block {
                Block::Line(line) | Block::Heading(line) => lines.push(line.text.trim().to_owned()),
                Block::Grid(grid) => {
                    lines.extend(grid.rows.iter().map(|row| row.cells.join(" ").trim().into()))
                }
            }
        }
        lines.join("\n")
    }

    fn holds_real_table(&self) -> bool {
        let is_real = |rows: &[Row]| rows.len() > 1 && rows.iter().any(|row| row.cells.len() > 2);
        self.blocks.iter().any(|block| matches!(block, Block::Grid(grid) if is_real(&grid.rows)))
    }
}

#[derive(Default)]
pub(crate) struct Table {
    rows: Vec<(usize, Vec<Cell>)>,
    /// For each column, how many rows have been claimed by its cells so far.
    claimed: Vec<usize>,
    size: usize,
}

impl Table {
    pub fn start_row(&mut self, line: usize) {
        self.rows.push((line, Vec::new()));
        self.skip_claimed();
    }

    /// The columns filled in the last row, by its own cells or from above.
    pub fn filled(&self) -> Option<usize> {
        self.rows.last().map(|(_, cells)| cells.len())
    }

    pub fn add(&mut self, cell: Cell) {
        let Some(start) = self.filled() else { return };
        let end = (start + cell.columns.clamp(1, limits::GRID_COLUMNS + 1)).min(limits::GRID_COLUMNS + 1);
        if self.claimed.len() < end {
            self.claimed.resize(end, 0);
        }
        self.claimed[start..end].fill(self.rows.len().saturating_add(cell.rows.saturating_sub(1)));
        let mut blocks = cell.blocks;
        for _ in start..end {
            self.append(std::mem::take(&mut blocks));
        }
        self.skip_claimed();
    }

    fn append(&mut self, blocks: Vec<Block>) -> bool {
        let has_room = self.size <= limits::GRID_CELLS;
        if let Some((_, cells)) = self.rows.last_mut().filter(|_| has_room) {
            cells.push(Cell::of(blocks));
            self.size += 1;
        }
        has_room
    }

    fn skip_claimed(&mut self) {
        while self
            .filled()
            .and_then(|next| self.claimed.get(next))
            .is_some_and(|&rows| rows >= self.rows.len())
            && self.append(Vec::new())
        {}
    }

    pub fn text_rows(&self) -> Vec<Row> {
        let row = |(line, cells): &(usize, Vec<Cell>)| Row {
            line: *line,
            cells: cells.iter().map(Cell::text).collect(),
        };
        self.rows.iter().map(row).collect()
    }

    /// Whether it only frames its content, or sets real tables side by side.
    pub fn is_frame(&self) -> bool {
        self.size == 1 || self.rows.iter().flat_map(|(_, cells)| cells).any(Cell::holds_real_table)
    }

    pub fn write(self, page: &mut Page) {
        page.end_line();
        if self.is_frame() {
            let blocks = self.rows.into_iter().flat_map(|(_, cells)| cells).flat_map(|cell| cell.blocks);
            blocks.for_each(|block| page.push(block));
        } else {
            page.grid(self.text_rows());
        }
    }
}
