//! Matchings found without search: the one of a right answer, and a good first one for a wrong answer.

use std::collections::BinaryHeap;

use super::problem::Problem;
use super::shape::Shape;

/// A matching without any fault, if walking both sides in step finds one.
pub(super) fn isomorphism(
    rows: &[Shape],
    columns: &[Shape],
    hint: Option<&[Option<usize>]>,
) -> Option<Vec<Option<usize>>> {
    let filled = |states: &[Shape]| states.iter().filter(|state| state.weight > 0).count();
    if filled(rows) != filled(columns) {
        return None;
    }
    let mut walk = Walk {
        rows,
        columns,
        images: vec![None; rows.len()],
        is_taken: vec![false; columns.len()],
        steps: 64 * columns.len() + 10_000,
    };
    for (row, column) in hint.into_iter().flatten().enumerate().take(rows.len()) {
        if let Some(column) = column.filter(|&column| column < columns.len()) {
            walk.extend(row, column);
        }
    }
    for (column, state) in columns.iter().enumerate() {
        if !walk.is_taken[column] && state.weight > 0 {
            (0..rows.len()).find(|&row| walk.extend(row, column))?;
        }
    }
    Some(walk.images)
}

struct Walk<'a> {
    rows: &'a [Shape],
    columns: &'a [Shape],
    images: Vec<Option<usize>>,
    is_taken: Vec<bool>,
    steps: usize,
}

impl Walk<'_> {
    /// Matches a pair and all that it leads to, or changes nothing.
    fn extend(&mut self, row: usize, column: usize) -> bool {
        if self.images[row].is_some() || !self.rows[row].fits(&self.columns[column]) {
            return false;
        }
        let (mut pending, mut added) = (vec![(row, column)], Vec::new());
        while let Some((row, column)) = pending.pop() {
            if self.images[row] == Some(column) {
                continue;
            }
            let is_free = self.images[row].is_none() && !self.is_taken[column];
            if !is_free || self.steps == 0 || !self.rows[row].fits(&self.columns[column]) {
                for (row, column) in added {
                    (self.images[row], self.is_taken[column]) = (None, false);
                }
                return false;
            }
            self.steps -= 1;
            (self.images[row], self.is_taken[column]) = (Some(column), true);
            added.push((row, column));
            pending.extend(self.rows[row].links(&self.columns[column]));
        }
        true
    }
}

/// Pairs rows and columns, the surest first. Each pair votes for the pairs that its targets make.
///
/// It leaves out the rows that nothing speaks for.
pub(super) fn confident_pairs(problem: &Problem) -> Vec<(usize, usize)> {
    let width = problem.columns.len();
    let mut least = vec![0; problem.rows.len()];
    let mut queue = BinaryHeap::new();
    for (row, least) in least.iter_mut().enumerate() {
        let differences = problem.differences(row);
        *least = differences.iter().copied().min().unwrap_or(0);
        let mut nearest = (0..width).filter(|&column| differences[column] == *least);
        if let (Some(column), None) = (nearest.next(), nearest.next()) {
            queue.push((1, problem.rows[row].weight, row, column));
        }
    }
    let mut votes = vec![0_u32; problem.rows.len() * width];
    let (mut is_placed, mut is_taken) = (vec![false; problem.rows.len()], vec![false; width]);
    let mut pairs = Vec::new();
    while let Some((_, _, row, column)) = queue.pop() {
        if is_placed[row] || is_taken[column] || !problem.allows(row, column) {
            continue;
        }
        (is_placed[row], is_taken[column]) = (true, true);
        pairs.push((row, column));
        for (target, right) in problem.links(row, column).filter(|&(target, _)| !is_placed[target]) {
            votes[target * width + right] += 1;
            let handicap = problem.differences(target)[right] - least[target];
            if let Some(lead) = votes[target * width + right].checked_sub(handicap) {
                queue.push((lead, problem.rows[target].weight, target, right));
            }
        }
    }
    pairs
}
