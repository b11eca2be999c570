//! Branch and bound, under a budget of steps.
//!
//! Each node solves the relaxation, whose solution is itself a matching, and drops the choices that cannot
//! beat the best one so far. A short search settles nearly every answer. For the rest the bound is first
//! tightened by prices, and the search then seeks fewer entries alone, on which the score depends.

use std::cmp::Reverse;

use super::problem::{Cost, NEVER, Problem, SLIP, fewest_entries, under_entries};
use super::relaxation::{Choice, Domains, Relaxation};
use super::{Effort, Matching, Outcome, greedy};

/// Pricing halves its stride after this many rounds without a better bound, and does so this often.
const PATIENCE: usize = 12;
const HALVINGS: usize = 7;

pub(super) fn run(problem: &Problem, effort: Effort) -> Outcome {
    let mut search = Search {
        problem,
        relaxation: Relaxation::new(problem),
        best: None,
        cost: effort.beat.map_or(NEVER, |cost| cost.0),
        suspects: vec![0; problem.rows.len()],
        enough: None,
        unexplored: NEVER,
        steps: effort.steps.min(effort.short_steps),
    };
    if let Some(mut images) = effort.hint.map(<[_]>::to_vec) {
        for (row, image) in images.iter_mut().enumerate() {
            *image = image.filter(|&column| column < problem.columns.len() && problem.allows(row, column));
        }
        search.relaxation.images = images;
        search.consider();
    }
    let domains = Domains::all(problem);
    search.start_greedily(&domains);
    search.explore(&domains, 0);
    let mut floor = search.floor();
    if search.unexplored < search.cost {
        // Past the reference's size, a matching earns nothing whatever it costs.
        search.enough = Some(problem.columns.iter().map(|column| column.weight).sum());
        search.steps = effort.steps;
        if search.unexplored < search.cutoff() {
            search.price_and_explore(domains);
            floor = floor.max(search.floor());
        }
    }
    Outcome { best: search.best.map(|images| Matching { images, cost: Cost(search.cost) }), floor }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    relaxation: Relaxation<'a>,
    best: Option<Vec<Option<usize>>>,
    /// The cost to beat.
    cost: i64,
    /// By row: its wrong targets in the best matching. Fixing such a row raises the bound.
    suspects: Vec<usize>,
    /// Once it is set, only matchings of fewer entries than this and than the best are sought.
    enough: Option<usize>,
    /// The least bound of the nodes for which no steps were left.
    unexplored: i64,
    steps: usize,
}

impl Search<'_> {
    /// A node with this bound holds nothing of interest.
    fn cutoff(&self) -> i64 {
        self.enough.map_or(self.cost, |enough| under_entries(enough.min(Cost(self.cost).entries())))
    }

    fn floor(&self) -> usize {
        fewest_entries(self.cutoff().min(self.unexplored))
    }

    fn start_greedily(&mut self, domains: &Domains) {
        let pairs = greedy::confident_pairs(self.problem);
        pairs.iter().for_each(|&(row, column)| self.relaxation.fix(row, Some(column)));
        if self.relaxation.solve(domains).is_some() {
            self.consider();
        }
        pairs.iter().for_each(|&(row, _)| self.relaxation.release(row));
        self.relaxation.steps = 0;
    }

    /// Keeps the current matching if it is the best so far.
    fn consider(&mut self) {
        let mut wrong_targets = vec![0; self.problem.rows.len()];
        let cost = self.problem.evaluate(&self.relaxation.images, |row| wrong_targets[row] += 1);
        self.relaxation.steps += 2 * self.problem.rows.iter().map(|row| row.weight).sum::<usize>();
        if cost < self.cost {
            (self.cost, self.best, self.suspects) =
                (cost, Some(self.relaxation.images.clone()), wrong_targets);
        }
    }

    /// The bound, unless it shows that there is nothing left to find.
    fn bound(&mut self, domains: &Domains) -> Option<i64> {
        let bound = self.relaxation.solve(domains).filter(|&bound| bound < self.cutoff())?;
        self.consider();
        (bound < self.cutoff()).then_some(bound)
    }

    fn price_and_explore(&mut self, mut domains: Domains) {
        let known = std::mem::replace(&mut self.unexplored, NEVER);
        let (mut highest, mut idle, mut halvings) = (i64::MIN, 0, 0);
        while halvings < HALVINGS && self.relaxation.steps < self.steps / 2 {
            let Some(bound) = self.bound(&domains) else { return };
            if bound > highest {
                (highest, idle) = (bound, 0);
                domains = self.relaxation.narrowed(&domains, bound, self.cutoff());
            } else if idle < PATIENCE {
                idle += 1;
            } else {
                (halvings, idle) = (halvings + 1, 0);
            }
            self.relaxation.reprice((self.cutoff() + SLIP - bound) >> halvings);
        }
        self.explore(&domains, highest.max(known));
    }

    /// Each level fixes a row and spends steps on every row, so the budget also bounds the depth.
    fn explore(&mut self, domains: &Domains, known_bound: i64) {
        if self.relaxation.steps > self.steps {
            self.unexplored = self.unexplored.min(known_bound);
            return;
        }
        let Some(bound) = self.bound(domains) else { return };
        let domains = self.relaxation.narrowed(domains, bound, self.cutoff());
        let bound = bound.max(known_bound);
        if domains.rows.iter().any(|(_, choices)| choices.is_empty()) {
            return;
        }
        let forced = domains.rows.iter().filter(|(_, choices)| choices.len() == 1);
        for (row, choices) in forced.clone() {
            self.relaxation.fix(*row, domains.choices[choices.start].image);
        }
        let has_links = |row: usize| self.problem.rows[row].targets().next().is_some();
        if forced.clone().count() == domains.rows.len() || forced.clone().any(|(row, _)| has_links(*row)) {
            self.explore(&domains, bound);
        } else {
            self.branch(&domains, bound);
        }
        forced.for_each(|(row, _)| self.relaxation.release(*row));
    }

    /// Branches on a row whose choice is clear, so that its targets make the choices of others clear.
    fn branch(&mut self, domains: &Domains, bound: i64) {
        let open = domains.rows.iter().filter(|(_, choices)| choices.len() > 1);
        let Some((row, choices)) = open.min_by_key(|(row, choices)| {
            let links = self.problem.rows[*row].targets().count();
            // A guess at the size of a choice's subtree, which shrinks as its bound rises.
            let size = |choice: &Choice| 4096_usize >> ((choice.bound - bound).max(0) / (SLIP / 2)).min(12);
            let work: usize = domains.choices[choices.clone()].iter().map(size).sum();
            (links == 0, work >> self.suspects[*row].min(1), Reverse(links))
        }) else {
            return;
        };
        let mut choices = domains.choices[choices.clone()].to_vec();
        let incumbent = self.best.as_ref().map(|images| images[*row]);
        choices.sort_by_key(|choice| (choice.bound, Some(choice.image) != incumbent));
        for choice in choices {
            if choice.bound.max(bound) < self.cutoff() {
                self.relaxation.fix(*row, choice.image);
                self.explore(domains, choice.bound.max(bound));
                self.relaxation.release(*row);
            }
        }
    }
}
