//! Finds the header and the rows of a trace in a grid.

use super::columns::MOST_COLUMNS;
use super::headings::Role;
use super::{Reader, Sheet};
use crate::notation::answers::Doubt;
use crate::notation::passage::{Block, Grid, Passage, Row};

/// How many rows a title and a header may take.
const MOST_HEADER_ROWS: usize = 3;

impl Reader<'_> {
    /// Grids that follow each other under one header, or none, are one trace.
    pub(super) fn grid_sheets(self, passage: &Passage) -> Vec<Sheet> {
        let mut sheets: Vec<Sheet> = Vec::new();
        for (index, block) in passage.blocks.iter().enumerate() {
            let Block::Grid(grid) = block else { continue };
            if self.is_parse_table(grid) {
                continue;
            }
            let rows = if self.is_transposed(grid) { grid.transposed().rows } else { grid.rows.clone() };
            let sheet = Sheet { blocks: index..index + 1, ..self.sheet(rows) };
            match sheets.last_mut() {
                Some(last) if continues(last, &sheet) => {
                    let again = |row: &Row| {
                        sheet.rows.first().is_some_and(|first| first.cells.first() == row.cells.first())
                    };
                    if last.rows.first().is_some_and(again)
                        && last.rows[0].cells.first().is_some_and(|cell| !cell.is_empty())
                    {
                        let cause =
                            "a second trace seems to start here; hand in one, for the input that was asked";
                        last.doubts.push(Doubt::new(grid.first_line(), cause));
                    }
                    last.blocks.end = index + 1;
                    last.rows.extend(sheet.rows);
                }
                _ => sheets.push(sheet),
            }
        }
        sheets
    }

    /// Takes titles and headers off the rows.
    pub(super) fn sheet(self, mut rows: Vec<Row>) -> Sheet {
        rows.retain(|row| !row.is_blank());
        let count = rows.iter().take(MOST_HEADER_ROWS).take_while(|row| self.is_header(&row.cells)).count();
        let mut header: Vec<String> = Vec::new();
        let titles: Vec<_> = rows.drain(..count).collect();
        for row in titles.iter().filter(|row| {
            row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1 || row.cells.len() == 1
        }) {
            header.resize(header.len().max(row.cells.len()), String::new());
            let named = header.iter_mut().zip(&row.cells).filter(|(_, cell)| !cell.is_empty());
            named.for_each(|(heading, cell)| heading.clone_from(cell));
        }
        rows.retain(|row| titles.iter().all(|title| title.cells != row.cells));
        Sheet { header, rows, ..Sheet::default() }
    }

    /// Mostly words that are neither symbols nor moves, in whatever language.
    pub(super) fn is_header(self, cells: &[String]) -> bool {
        let is_heading = |cell: &&String| {
            let is_word = cell.contains(char::is_alphabetic) && !cell.contains(|c: char| c.is_ascii_digit());
            let is_plain = || self.string(cell).is_none() && self.moves(cell, false).is_none();
            let has_arrow = self.lexicon.vocabulary().arrow.split_once(cell).is_some() && !cell.contains('(');
            let is_long = cell.chars().filter(|c| c.is_alphabetic()).count() > 2 || !cell.is_ascii();
            is_word
                && !has_arrow
                && self.lexicon.symbol(cell).is_none()
                && (Role::named(cell).is_some() || is_long && is_plain())
        };
        let filled = || cells.iter().filter(|cell| cell.contains(char::is_alphanumeric));
        cells.len() <= MOST_COLUMNS && 3 * filled().filter(is_heading).count() > 2 * filled().count()
    }

    /// A row of distinct symbols heads its columns.
    fn is_parse_table(self, grid: &Grid) -> bool {
        let heads = |row: &Row| {
            let mut symbols: Vec<_> =
                row.cells.iter().skip(1).map(|cell| self.lexicon.symbol(cell)).collect();
            symbols.sort_unstable();
            symbols.len() > 1 && symbols[0].is_some() && symbols.windows(2).all(|pair| pair[0] != pair[1])
        };
        let has_input = |row: &Row| row.cells.iter().any(|cell| Role::named(cell) == Some(Role::Input));
        let corner_is_free = |row: &&Row| {
            self.lexicon.symbol(row.cell(0)).is_none() && !row.cell(0).contains(char::is_numeric)
        };
        grid.rows.iter().take(2).filter(corner_is_free).any(heads)
            && !grid.rows.iter().take(1).any(|row| {
                has_input(row) && row.cells.iter().any(|cell| Role::named(cell) == Some(Role::Stack))
            })
    }

    fn is_transposed(self, grid: &Grid) -> bool {
        let labels: Vec<_> = grid.rows.iter().map(|row| row.cell(0).to_owned()).collect();
        labels.len() > 1
            && labels.iter().any(|label| Role::named(label) == Some(Role::Stack))
            && self.is_header(&labels)
            && !self.is_header(&grid.rows[0].cells)
    }
}

fn continues(last: &Sheet, next: &Sheet) -> bool {
    let width = |sheet: &Sheet| sheet.rows.first().map(|row| row.cells.len());
    (next.header.is_empty() || next.header == last.header) && width(last) == width(next)
}
