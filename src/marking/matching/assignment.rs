//! The assignment problem on a sparse graph, by shortest augmenting paths (Jonker and Volgenant, 1987).
//!
//! Each row takes a column of its own, or else pays its price for staying outside.

use std::ops::Range;

use super::problem::NEVER;

#[derive(Debug, Default)]
pub(super) struct Assignment {
    /// Columns with their costs.
    edges: Vec<(usize, i64)>,
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The columns that the search for one path has seen.
    reached: Vec<usize>,
    pub steps: usize,
}

#[derive(Debug)]
struct Row {
    edges: Range<usize>,
    outside: i64,
    column: Option<usize>,
    potential: i64,
    /// The least that the total rises if this row must give up its column.
    eviction: i64,
}

#[derive(Clone, Debug)]
struct Column {
    owner: Option<usize>,
    potential: i64,
    distance: i64,
    from: usize,
    is_settled: bool,
}

impl Assignment {
    /// Starts a new problem in the old one's memory.
    pub fn reset(&mut self, columns: usize) {
        self.edges.clear();
        self.rows.clear();
        self.columns.clear();
        let free = Column { owner: None, potential: 0, distance: NEVER, from: 0, is_settled: false };
        self.columns.resize(columns, free);
        self.steps = 0;
    }

    /// Adds a row, and gives what that adds to the least total, unless there is no room for it.
    pub fn add_row(&mut self, outside: i64, edges: impl Iterator<Item = (usize, i64)>) -> Option<i64> {
        let (new, start) = (self.rows.len(), self.edges.len());
        self.edges.extend(edges.filter(|&(_, cost)| cost <= outside));
        self.rows.push(Row {
            edges: start..self.edges.len(),
            outside,
            column: None,
            potential: 0,
            eviction: 0,
        });

        let (length, mut row, mut column) = self.shortest_path(new);
        for index in self.reached.drain(..) {
            let column = &mut self.columns[index];
            if let (true, Some(owner)) = (column.is_settled, column.owner) {
                column.potential -= length - column.distance;
                self.rows[owner].potential += length - column.distance;
            }
            (column.distance, column.is_settled) = (NEVER, false);
        }
        self.rows[new].potential = length;
        loop {
            if let Some(column) = column {
                self.columns[column].owner = Some(row);
            }
            column = std::mem::replace(&mut self.rows[row].column, column);
            let Some(freed) = column else { return (length < NEVER / 2).then_some(length) };
            row = self.columns[freed].from;
        }
    }

    /// Dijkstra's algorithm. Gives the path's length, its last row, and the free column that this takes.
    fn shortest_path(&mut self, start: usize) -> (i64, usize, Option<usize>) {
        let (mut row, mut distance) = (start, 0);
        let mut end = (i64::MAX, start, None);
        loop {
            let base = distance - self.rows[row].potential;
            if base + self.rows[row].outside < end.0 {
                end = (base + self.rows[row].outside, row, None);
            }
            for &(index, cost) in &self.edges[self.rows[row].edges.clone()] {
                let column = &mut self.columns[index];
                let through = base + cost - column.potential;
                if column.owner.is_none() {
                    if through < end.0 {
                        end = (through, row, Some(index));
                    }
                } else if through < column.distance.min(end.0) {
                    if column.distance == NEVER {
                        self.reached.push(index);
                    }
                    (column.distance, column.from) = (through, row);
                }
            }
            self.steps += self.rows[row].edges.len() + self.reached.len();
            let open = self.reached.iter().filter(|&&index| !self.columns[index].is_settled);
            let Some(&nearest) = open.min_by_key(|&&index| self.columns[index].distance) else { return end };
            let column = &mut self.columns[nearest];
            let Some(owner) = column.owner.filter(|_| column.distance < end.0) else { return end };
            column.is_settled = true;
            (row, distance) = (owner, column.distance);
        }
    }

    pub fn column_of(&self, row: usize) -> Option<usize> {
        self.rows[row].column
    }

    pub fn is_taken(&self, column: usize) -> bool {
        self.columns[column].owner.is_some()
    }

    /// Prepares [`Self::rise_for_column`], by Bellman and Ford's algorithm. No rise above `cap` matters.
    pub fn price_evictions(&mut self, cap: i64) {
        for row in &mut self.rows {
            row.eviction = (row.outside - row.potential).min(cap);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.steps += self.edges.len();
            for row in 0..self.rows.len() {
                let edges = self.edges[self.rows[row].edges.clone()].iter();
                let moves =
                    edges.map(|&(column, cost)| self.slack(row, column, cost) + self.vacating(column));
                if let Some(least) = moves.min().filter(|&least| least < self.rows[row].eviction) {
                    self.rows[row].eviction = least;
                    changed = true;
                }
            }
        }
    }

    /// The least that the total rises if a row must take a column at this cost.
    pub fn rise_for_column(&self, row: usize, column: usize, cost: i64) -> i64 {
        self.slack(row, column, cost) + (self.vacating(column) - self.rows[row].eviction).max(0)
    }

    /// The least that the total rises if a row must stay outside at this cost.
    pub fn rise_for_outside(&self, row: usize, cost: i64) -> i64 {
        cost - self.rows[row].potential
    }

    fn slack(&self, row: usize, column: usize, cost: i64) -> i64 {
        cost - self.rows[row].potential - self.columns[column].potential
    }

    fn vacating(&self, column: usize) -> i64 {
        self.columns[column].owner.map_or(0, |owner| self.rows[owner].eviction)
    }
}
