//! Branch and bound, under a budget of steps.
//!
//! Each node solves the relaxation, whose solution is itself a matching. Where that matching costs more
//! than the bound, some open row has a wrong target, and the search branches on such a row.

use std::cmp::Reverse;

use super::problem::{Cost, NEVER, Problem};
use super::relaxation::{Domains, Relaxation};
use super::{Matching, Outcome, greedy};

pub(super) fn run(
    problem: &Problem,
    hint: Option<Vec<Option<usize>>>,
    ceiling: Cost,
    steps: usize,
) -> Outcome {
    let relaxation = Relaxation::new(problem);
    let mut search = Search { problem, relaxation, best: None, cost: ceiling.0, unexplored: NEVER, steps };
    if let Some(mut images) = hint {
        for (row, image) in images.iter_mut().enumerate() {
            *image = image.filter(|&column| column < problem.columns.len() && problem.allows(row, column));
        }
        search.relaxation.images = images;
        search.consider();
    }
    let domains = Domains::all(problem);
    search.start_greedily(&domains);
    search.explore(&domains, 0);
    Outcome {
        best: search.best.map(|images| Matching { images, cost: Cost(search.cost) }),
        floor: Cost(search.cost.min(search.unexplored)).entries(),
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    relaxation: Relaxation<'a>,
    best: Option<Vec<Option<usize>>>,
    /// The cost to beat.
    cost: i64,
    /// The least bound of the nodes for which no steps were left.
    unexplored: i64,
    steps: usize,
}

impl Search<'_> {
    fn start_greedily(&mut self, domains: &Domains) {
        let pairs = greedy::confident_pairs(self.problem);
        pairs.iter().for_each(|&(row, column)| self.relaxation.fix(row, Some(column)));
        if self.relaxation.solve(domains).is_some() {
            self.consider();
        }
        pairs.iter().for_each(|&(row, _)| self.relaxation.release(row));
    }

    /// Keeps the current matching if it is the best so far, and counts each row's wrong targets.
    fn consider(&mut self) -> Vec<usize> {
        let mut wrong_targets = vec![0; self.problem.rows.len()];
        let cost = self.problem.evaluate(&self.relaxation.images, |row| wrong_targets[row] += 1);
        self.relaxation.steps += self.problem.rows.iter().map(|row| row.weight).sum::<usize>();
        if cost < self.cost {
            (self.cost, self.best) = (cost, Some(self.relaxation.images.clone()));
        }
        wrong_targets
    }

    /// Each level fixes a row and spends steps on every row, so the budget also bounds the depth.
    fn explore(&mut self, domains: &Domains, known_bound: i64) {
        if self.relaxation.steps > self.steps {
            self.unexplored = self.unexplored.min(known_bound);
            return;
        }
        let Some(bound) = self.relaxation.solve(domains).filter(|&bound| bound < self.cost) else { return };
        let wrong_targets = self.consider();
        if bound >= self.cost {
            return;
        }
        let domains = self.relaxation.narrowed(domains, bound, self.cost);
        if domains.rows.iter().any(|(_, choices)| choices.is_empty()) {
            return;
        }
        let forced = domains.rows.iter().filter(|(_, choices)| choices.len() == 1);
        for (row, choices) in forced.clone() {
            self.relaxation.fix(*row, domains.choices[choices.start].image);
        }
        if forced.clone().count() == domains.rows.len()
            || forced.clone().any(|(row, _)| wrong_targets[*row] > 0)
        {
            self.explore(&domains, bound.max(known_bound));
        } else {
            self.branch(&domains, &wrong_targets);
        }
        forced.for_each(|(row, _)| self.relaxation.release(*row));
    }

    fn branch(&mut self, domains: &Domains, wrong_targets: &[usize]) {
        let open = domains.rows.iter().filter(|(_, choices)| choices.len() > 1);
        let Some((row, choices)) = open.min_by_key(|(row, choices)| {
            let links = self.problem.rows[*row].targets().count();
            (wrong_targets[*row] == 0, choices.len() * 16 / (links + wrong_targets[*row] + 1), Reverse(links))
        }) else {
            return;
        };
        let mut choices = domains.choices[choices.clone()].to_vec();
        let incumbent = self.best.as_ref().map(|images| images[*row]);
        choices.sort_by_key(|choice| (choice.bound, Some(choice.image) != incumbent));
        for choice in choices {
            if choice.bound < self.cost {
                self.relaxation.fix(*row, choice.image);
                self.explore(domains, choice.bound);
                self.relaxation.release(*row);
            }
        }
    }
}
