//! Matchings found without search: the one of a right answer, and a good first one for a wrong answer.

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

/// Pairs rows and columns, first those whose best column leads their second best by most.
///
/// Each pair votes for the pairs that its targets make, and for those that could point at it.
pub(super) fn confident_pairs(problem: &Problem) -> Vec<(usize, usize)> {
    let (into_rows, into_columns) = (sources(&problem.rows), sources(problem.columns));
    let mut scores = Scores::new(problem);
    if into_columns.first().is_some_and(Vec::is_empty) {
        (0..problem.rows.len()).filter(|&row| into_rows[row].is_empty()).for_each(|row| scores.vote(row, 0));
    }
    let mut pairs = Vec::new();
    while let Some((row, column)) = scores.take_surest() {
        pairs.push((row, column));
        problem.links(row, column).for_each(|(target, right)| scores.vote(target, right));
        for &(value, source) in &into_rows[row] {
            let alike = into_columns[column].iter().filter(|&&(other, _)| other == value);
            alike.for_each(|&(_, right)| scores.vote(source, right));
        }
    }
    pairs
}

/// By state: the entries that point at it, each as its value and its state.
fn sources(states: &[Shape]) -> Vec<Vec<(u32, usize)>> {
    let mut sources = vec![Vec::new(); states.len()];
    for (state, shape) in states.iter().enumerate() {
        for slot in &shape.slots {
            slot.target.into_iter().for_each(|target| sources[target].push((slot.value, state)));
        }
    }
    sources
}

struct Scores {
    width: usize,
    /// By row and column: votes less differences, counted from the row's nearest column.
    scores: Vec<i32>,
    is_taken: Vec<bool>,
    /// The rows that are still to be paired.
    open: Vec<usize>,
    /// By row: its best and second best free column with their scores, unless that is out of date.
    leaders: Vec<Option<[(i32, usize); 2]>>,
}

impl Scores {
    /// A row whose best free column scores no more than this is likelier a copy or one too many.
    const POOR: i32 = -2;

    fn new(problem: &Problem) -> Self {
        let (height, width) = (problem.rows.len(), problem.columns.len());
        let mut scores = Vec::with_capacity(height * width);
        for differences in (0..height).map(|row| problem.differences(row)) {
            let least = differences.iter().copied().min().unwrap_or(0);
            scores.extend(differences.iter().map(|&difference| -((difference - least) as i32)));
        }
        let open = (0..height).filter(|&row| problem.rows[row].weight > 0).collect();
        Self { width, scores, is_taken: vec![false; width], open, leaders: vec![None; height] }
    }

    fn vote(&mut self, row: usize, column: usize) {
        self.scores[row * self.width + column] += 1;
        self.leaders[row] = None;
    }

    fn take_surest(&mut self) -> Option<(usize, usize)> {
        let mut surest = None;
        for (place, &row) in self.open.iter().enumerate() {
            let is_current = |leaders: &[(i32, usize); 2]| {
                leaders.iter().all(|&(score, column)| score == Self::POOR || !self.is_taken[column])
            };
            let leaders = self.leaders[row].filter(is_current).unwrap_or_else(|| self.leaders_of(row));
            self.leaders[row] = Some(leaders);
            let [(best, column), (second, _)] = leaders;
            surest = surest.max((best > Self::POOR).then_some((best - second, best, place, column)));
        }
        let (_, _, place, column) = surest?;
        self.is_taken[column] = true;
        Some((self.open.swap_remove(place), column))
    }

    fn leaders_of(&self, row: usize) -> [(i32, usize); 2] {
        let mut leaders = [(Self::POOR, 0); 2];
        for (column, &score) in self.scores[row * self.width..][..self.width].iter().enumerate() {
            if score > leaders[1].0 && !self.is_taken[column] {
                leaders = if score > leaders[0].0 {
                    [(score, column), leaders[0]]
                } else {
                    [leaders[0], (score, column)]
                };
            }
        }
        leaders
    }
}
