//! Puts the pieces of a table together, and notices where they disagree.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::segment::Failure;
use super::{Entry, Piece, PieceRow};
use crate::notation::answers::Doubt;
use crate::notation::lexicon::excerpt;

pub(in crate::notation) struct Cell<C, V> {
    pub column: C,
    /// Sorted, and never empty.
    pub values: Vec<V>,
    pub text: String,
    pub line: usize,
}

pub(in crate::notation) struct MergedRow<C, V> {
    pub label: String,
    pub line: usize,
    pub cells: Vec<Cell<C, V>>,
    /// The grids that have filled some of it, as indices into [`Table::headers`].
    grids: SmallVec<[usize; 2]>,
    is_disputed: bool,
}

/// A table with columns of type `C` and values of type `V`.
pub(in crate::notation) struct Table<C, V> {
    pub columns: Vec<C>,
    pub rows: Vec<MergedRow<C, V>>,
    pub unread: Vec<Doubt>,
    pub skipped: Vec<Doubt>,
    known: FxHashSet<C>,
    /// The columns of each grid so far.
    headers: Vec<FxHashSet<C>>,
}

/// What the reader of one kind of table makes of labels and cells.
pub(in crate::notation) trait Reader {
    type Column: Copy + Eq + Hash;
    type Value: Ord;

    /// Rows are numbered from 0 in the order that their labels first appear. `None` has no row.
    fn row(&self, label: &str) -> Option<usize>;
    fn cell(&self, row: usize, column: Self::Column, text: &str) -> Result<Vec<Self::Value>, Failure>;
    fn explain(&self, failure: Failure, text: &str) -> String;
}

impl<C: Copy + Eq + Hash, V: Ord> Table<C, V> {
    pub fn new(unread: Vec<Doubt>, skipped: Vec<Doubt>) -> Self {
        Self {
            columns: Vec::new(),
            rows: Vec::new(),
            unread,
            skipped,
            known: FxHashSet::default(),
            headers: Vec::new(),
        }
    }

    /// `columns` says what each of the piece's headings means. Grids must come before lists.
    pub fn add(&mut self, piece: Piece, columns: &[C], reader: &impl Reader<Column = C, Value = V>) {
        let in_grid: FxHashSet<C> = if piece.listed {
            self.headers.iter().flatten().copied().collect()
        } else {
            FxHashSet::default()
        };
        self.columns.extend(columns.iter().filter(|&&column| self.known.insert(column)));
        if !piece.listed {
            self.headers.push(columns.iter().copied().collect());
            self.check_header(&piece, columns);
        }
        for PieceRow { label, line, entries } in piece.rows {
            let Some(index) = reader.row(&label).filter(|&index| index <= self.rows.len()) else {
                let message = format!(
                    "`{}` is not a row of the table above; put all of the table in one grid",
                    excerpt(&label)
                );
                self.skipped.push(Doubt::new(line, message));
                continue;
            };
            if index == self.rows.len() {
                self.rows.push(MergedRow {
                    label,
                    line,
                    cells: Vec::new(),
                    grids: SmallVec::new(),
                    is_disputed: false,
                });
            }
            let mut cells = Vec::with_capacity(entries.len());
            for Entry { column, text, line } in entries {
                let column = columns[column];
                match reader.cell(index, column, &text) {
                    Ok(values) if values.is_empty() => {}
                    Ok(values) => cells.push(Cell { column, values, text, line }),
                    Err(failure) => {
                        let doubts =
                            if in_grid.contains(&column) { &mut self.skipped } else { &mut self.unread };
                        doubts.push(Doubt::new(line, reader.explain(failure, &text)));
                    }
                }
            }
            if piece.listed {
                cells
                    .into_iter()
                    .for_each(|cell| self.add_listed(index, in_grid.contains(&cell.column), cell));
            } else if !cells.is_empty() {
                self.add_row(index, cells, line);
            }
        }
    }

    fn check_header(&mut self, piece: &Piece, columns: &[C]) {
        if self.headers.last().is_some_and(|header| header.len() == columns.len()) {
            return;
        }
        let mut filled = FxHashMap::default();
        if piece
            .entries()
            .any(|entry| *filled.entry(columns[entry.column]).or_insert(entry.column) != entry.column)
        {
            self.unread.push(Doubt::new(piece.line, "two columns have the same heading; give each its own"));
        }
    }

    fn add_row(&mut self, index: usize, mut cells: Vec<Cell<C, V>>, line: usize) {
        let (row, grid) = (&mut self.rows[index], self.headers.len() - 1);
        if row.is_disputed {
            return;
        }
        if !row.grids.is_empty() {
            let was_given = |cell: &Cell<C, V>| {
                row.grids.iter().any(|&earlier| self.headers[earlier].contains(&cell.column))
            };
            let again: FxHashMap<_, _> =
                cells.iter().filter(|cell| was_given(cell)).map(|cell| (cell.column, &cell.values)).collect();
            let before = row.cells.iter().filter(|cell| self.headers[grid].contains(&cell.column));
            if again != before.map(|cell| (cell.column, &cell.values)).collect() {
                let message = format!(
                    "two rows are labelled `{}` and they differ; keep one, or give each its own label",
                    excerpt(&row.label)
                );
                self.unread.push(Doubt::new(line, message));
                row.is_disputed = true;
                return;
            }
            cells.retain(|cell| !was_given(cell));
        }
        if row.grids.is_empty() || !cells.is_empty() {
            row.grids.push(grid);
        }
        if self.headers[grid].len() < cells.len() || !self.unread.is_empty() {
            // A heading may have been given twice, and a row must still hold each column once.
            let mut seen = FxHashSet::default();
            cells.retain(|cell| seen.insert(cell.column));
        }
        row.cells.append(&mut cells);
    }

    fn add_listed(&mut self, index: usize, in_grid: bool, cell: Cell<C, V>) {
        let cells = &mut self.rows[index].cells;
        match cells.iter_mut().find(|known| known.column == cell.column) {
            Some(known) if cell.values.iter().all(|value| known.values.binary_search(value).is_ok()) => {}
            _ if in_grid => {
                let message = format!(
                    "`{}` is not in that cell of the grid; if it belongs there, put it in",
                    excerpt(&cell.text)
                );
                self.skipped.push(Doubt::new(cell.line, message));
            }
            Some(known) => {
                known.text.extend(["\n", &cell.text]);
                for value in cell.values {
                    if let Err(place) = known.values.binary_search(&value) {
                        known.values.insert(place, value);
                    }
                }
            }
            None => cells.push(cell),
        }
    }
}
