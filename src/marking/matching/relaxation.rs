//! A lower bound on every matching that extends a partial one.
//!
//! The bound leaves the targets of the rows that are still open to [`Prices`]. What is left is an assignment problem:
//! a column goes to one row or is left out, and a row without a column is a copy or one too many.

use std::ops::Range;

use super::assignment::Assignment;
use super::prices::Prices;
use super::problem::{NEVER, Problem, SLIP, unmatched};

/// One way to match a row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub image: Option<usize>,
    /// No matching with this choice costs less.
    pub bound: i64,
}

/// The choices that are left to each row.
#[derive(Debug, Default)]
pub(super) struct Domains {
    pub rows: Vec<(usize, Range<usize>)>,
    pub choices: Vec<Choice>,
}

impl Domains {
    pub fn all(problem: &Problem) -> Self {
        let mut domains = Self::default();
        domains.choices.reserve(problem.rows.len() * (problem.columns.len() + 1));
        for row in 0..problem.rows.len() {
            let columns = (0..problem.columns.len()).filter(|&column| problem.allows(row, column));
            domains.push(row, columns.map(Some).chain([None]).map(|image| Choice { image, bound: 0 }));
        }
        domains
    }

    fn push(&mut self, row: usize, choices: impl Iterator<Item = Choice>) {
        let start = self.choices.len();
        self.choices.extend(choices);
        self.rows.push((row, start..self.choices.len()));
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Column {
    /// The fixed rows that stand for it.
    copies: i64,
    /// What the entries that should point at it cost if none does.
    pointers: i64,
    /// What it adds to the cost that some row takes it, and the open row that is the first to do so
    /// wherever it does. Copies cost the same in any order, so naming one loses no matching.
    opening: i64,
    favourite: (i64, usize),
}

pub(super) struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    /// The fixed rows' images, and after [`Self::solve`] also the best ones for the open rows.
    pub images: Vec<Option<usize>>,
    is_fixed: Vec<bool>,
    columns: Vec<Column>,
    /// By row and column: how much of the pointers' cost is saved if the two are matched.
    votes: Vec<i64>,
    prices: Prices,
    assignment: Assignment,
    pub steps: usize,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (rows, columns) = (problem.rows.len(), problem.columns.len());
        Self {
            problem,
            images: vec![None; rows],
            is_fixed: vec![false; rows],
            columns: vec![Column::default(); columns],
            votes: vec![0; rows * columns],
            prices: Prices::new(rows, columns),
            assignment: Assignment::default(),
            steps: 0,
        }
    }

    pub fn fix(&mut self, row: usize, image: Option<usize>) {
        (self.images[row], self.is_fixed[row]) = (image, true);
        self.count(row, 1);
    }

    pub fn release(&mut self, row: usize) {
        self.is_fixed[row] = false;
        self.count(row, -1);
    }

    /// A fixed row's links count in full, in place of their prices.
    fn count(&mut self, row: usize, change: i64) {
        self.count_prices(row, -change);
        let Some(column) = self.images[row] else { return };
        self.columns[column].copies += change;
        for (target, right) in self.problem.links(row, column) {
            self.columns[right].pointers += change * SLIP;
            self.votes[target * self.columns.len() + right] += change * SLIP;
        }
    }

    fn count_prices(&mut self, row: usize, change: i64) {
        for link in self.prices.of(row) {
            self.columns[link.right].pointers += change * link.price;
            self.votes[link.target * self.columns.len() + link.right] += change * link.price;
        }
    }

    /// A row's own cost, less the pointers that it makes right.
    fn net(&self, row: usize, image: Option<usize>) -> i64 {
        let Some(column) = image else { return self.problem.local(row, None) };
        let surcharge = if self.is_fixed[row] { 0 } else { self.prices.surcharge(row, column) };
        self.problem.local(row, image) + surcharge - self.votes[row * self.columns.len() + column]
    }

    /// The cost of being the first to take a column, where that is possible.
    fn inside(&self, row: usize, image: Option<usize>) -> Option<(usize, i64)> {
        let column = image.filter(|&column| self.columns[column].copies == 0)?;
        Some((column, self.net(row, image) + self.columns[column].opening))
    }

    /// The cost of being a further copy, or one too many.
    fn outside(&self, row: usize, image: Option<usize>) -> i64 {
        match image.map(|column| &self.columns[column]) {
            None => self.net(row, None),
            Some(column) if column.copies == 0 && column.favourite.1 == row => NEVER,
            Some(_) => self.net(row, image) + SLIP,
        }
    }

    /// The cost of the fixed rows, if every column that they do not take is left out.
    fn fixed_cost(&mut self) -> i64 {
        let fixed = (0..self.images.len()).filter(|&row| self.is_fixed[row]);
        let mut cost: i64 = fixed.map(|row| self.net(row, self.images[row])).sum();
        let open = (0..self.images.len()).filter(|&row| !self.is_fixed[row]);
        cost -= open.flat_map(|row| self.prices.of(row)).map(|link| link.price).sum::<i64>();
        for (column, shape) in self.columns.iter_mut().zip(self.problem.columns) {
            let pointers = column.pointers;
            let left_out = if shape.weight == 0 { pointers } else { unmatched(shape) };
            (column.opening, column.favourite) = (pointers - left_out, (NEVER, usize::MAX));
            cost += if column.copies == 0 { left_out } else { pointers + (column.copies - 1) * SLIP };
        }
        cost
    }

    /// The bound, unless the domains allow no matching. It is exact once every row is fixed.
    pub fn solve(&mut self, domains: &Domains) -> Option<i64> {
        let mut bound = self.fixed_cost();
        let open = domains.rows.iter().filter(|(row, _)| !self.is_fixed[*row]);
        let open: Vec<_> = open.map(|(row, range)| (*row, &domains.choices[range.clone()])).collect();
        for &(row, choices) in &open {
            for column in choices.iter().filter_map(|choice| choice.image) {
                let candidate = (self.net(row, Some(column)), row);
                self.columns[column].favourite = self.columns[column].favourite.min(candidate);
            }
        }
        let mut assignment = std::mem::take(&mut self.assignment);
        assignment.reset(self.columns.len());
        self.steps += 3 * domains.choices.len() + 4 * (self.images.len() + self.columns.len());
        for &(row, choices) in &open {
            let outside = choices.iter().map(|choice| (self.outside(row, choice.image), choice.image));
            let (price, image) = outside.min_by_key(|&(price, _)| price)?;
            self.images[row] = image;
            let edges = choices.iter().filter_map(|choice| self.inside(row, choice.image));
            bound += assignment.add_row(price, edges)?;
        }
        for (place, &(row, _)) in open.iter().enumerate() {
            self.images[row] = assignment.column_of(place).or(self.images[row]);
        }
        self.steps += std::mem::take(&mut assignment.steps);
        self.assignment = assignment;
        Some(bound)
    }

    /// After [`Self::solve`] with no row fixed: moves the prices so as to raise the bound by about `rise`.
    pub fn reprice(&mut self, rise: i64) {
        let is_taken = |column| self.assignment.is_taken(column) || self.problem.columns[column].weight == 0;
        let is_taken: Vec<_> = (0..self.columns.len()).map(is_taken).collect();
        (0..self.images.len()).for_each(|row| self.count_prices(row, -1));
        self.steps += self.prices.adjust(self.problem, &self.images, &is_taken, rise);
        (0..self.images.len()).for_each(|row| self.count_prices(row, 1));
    }

    /// After [`Self::solve`] gave `bound`: the open rows' choices that could still cost less than `best`.
    pub fn narrowed(&mut self, domains: &Domains, bound: i64, best: i64) -> Domains {
        self.assignment.price_evictions(NEVER / 4);
        self.steps += std::mem::take(&mut self.assignment.steps) + 2 * domains.choices.len();
        let mut narrowed = Domains::default();
        for (place, (row, range)) in domains.rows.iter().filter(|(row, _)| !self.is_fixed[*row]).enumerate() {
            let choices = domains.choices[range.clone()].iter().map(|choice| {
                let outside = self.assignment.rise_for_outside(place, self.outside(*row, choice.image));
                let inside = self.inside(*row, choice.image);
                let rise = inside.map_or(outside, |(column, cost)| {
                    outside.min(self.assignment.rise_for_column(place, column, cost))
                });
                Choice { image: choice.image, bound: choice.bound.max(bound + rise) }
            });
            narrowed.push(*row, choices.filter(|choice| choice.bound < best));
        }
        narrowed
    }
}
