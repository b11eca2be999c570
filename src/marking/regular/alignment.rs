//! Lays a student's tokens along the input at least cost. After each one, scanning resumes where it ended.

use std::collections::BTreeMap;

use super::TokensReference;
use crate::analysis::regular::Token;
use crate::notation::regular::tokens::StatedToken;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// The student's token with this index is the one that is due.
    Right(usize, Token),
    /// It stands where `due` does, and ends at `end`.
    Wrong {
        index: usize,
        due: Token,
        end: usize,
    },
    /// It has the name that is due, with a lexeme that does not stand there.
    Miswritten(usize, Token),
    Extra(usize),
    Missing(Token),
}

/// The number of the student's tokens that are used up, and the position in the input.
type Point = (usize, usize);
/// Mistakes by weight, and then the steps that no lexeme bears out.
type Cost = (usize, usize);

struct Edge {
    to: Point,
    cost: Cost,
    step: Option<Step>,
}

/// The steps, and their cost in tokens.
pub(super) fn align(right: &TokensReference, own: &[StatedToken]) -> (Vec<Step>, usize) {
    let spellings: Vec<_> = own.iter().map(StatedToken::spellings).collect();
    let aligner = Aligner { right, own, spellings: &spellings };
    let mut best = BTreeMap::<Point, (Cost, Point, Option<Step>)>::from([((0, 0), ((0, 0), (0, 0), None))]);
    let mut next = Some(((0, 0), (0, 0)));
    // Every edge leads to a later point, so each point is final when its turn comes.
    while let Some((point, cost)) = next {
        for edge in aligner.edges(point) {
            let offer = ((cost.0 + edge.cost.0, cost.1 + edge.cost.1), point, edge.step);
            let known = best.entry(edge.to).or_insert(offer);
            *known = if offer.0 < known.0 { offer } else { *known };
        }
        next = best.range((point.0, point.1 + 1)..).next().map(|(&point, &(cost, ..))| (point, cost));
    }
    let mut point = (own.len(), right.input.len());
    let (mut steps, cost) = (Vec::new(), best[&point].0.0);
    while point != (0, 0) {
        steps.extend(best[&point].2);
        point = best[&point].1;
    }
    steps.reverse();
    (steps, cost)
}

struct Aligner<'a> {
    right: &'a TokensReference,
    own: &'a [StatedToken],
    spellings: &'a [Vec<Vec<char>>],
}

impl Aligner<'_> {
    fn edges(&self, (index, at): Point) -> Vec<Edge> {
        let (right, mut edges) = (self.right, Vec::new());
        let mut add = |to, cost, step| edges.push(Edge { to, cost, step });
        let (stated, due) = (self.own.get(index), right.scanner.token_at(at));
        if let Some(stated) = stated {
            let is_free = right.is_skipped(stated.rule);
            add((index + 1, at), (usize::from(!is_free), 1), (!is_free).then_some(Step::Extra(index)));
        }
        let Some(due) = due else { return edges };
        // A scanner may stop at an error.
        let after = |end: usize, used: usize| {
            if due.rule.is_none() && used == self.own.len() { right.input.len() } else { end }
        };
        match right.is_skipped(due.rule) {
            true => add((index, due.end), (0, 0), None),
            false => add((index, after(due.end, index)), (1, 1), Some(Step::Missing(due))),
        }
        let Some(stated) = stated else { return edges };
        let wrong = |end| Some(Step::Wrong { index, due, end });
        let is_named_right = stated.rule == due.rule;
        let fitting = self.spellings[index].iter().filter(|spelling| right.input[at..].starts_with(spelling));
        let mut ends: Vec<_> = fitting.map(|spelling| at + spelling.len()).collect();
        if stated.lexeme.is_none() {
            ends.push(due.end);
            ends.extend(
                stated.rule.map_or(&[][..], |rule| right.scanner.ends(rule, at)).iter().rev().take(8),
            );
        }
        for &end in &ends {
            // An error may take the rest of its word along, or all the rest where scanning stops.
            let is_error =
                due.rule.is_none() && (index + 1 == self.own.len() || !right.input[at..end].contains(&' '));
            if is_named_right && (end == due.end || is_error) {
                add((index + 1, after(end, index + 1)), (0, 0), Some(Step::Right(index, due)));
            } else {
                let is_borne_out = stated.lexeme.is_some()
                    || stated.rule.is_some_and(|rule| right.scanner.ends(rule, at).contains(&end));
                add((index + 1, end), (self.weight(at, end), usize::from(!is_borne_out)), wrong(end));
            }
        }
        if ends.is_empty() && is_named_right && (due.rule.is_none() || right.is_skipped(due.rule)) {
            add((index + 1, after(due.end, index + 1)), (0, 1), Some(Step::Right(index, due)));
        } else if ends.is_empty() && !right.is_skipped(due.rule) {
            let step = if is_named_right { Some(Step::Miswritten(index, due)) } else { wrong(due.end) };
            add((index + 1, due.end), (1, 2), step);
        }
        edges
    }

    /// Running two tokens together is one slip, and each further one is another.
    fn weight(&self, start: usize, end: usize) -> usize {
        let covered = self.right.scanner.tokens_from(start).take_while(|token| token.start < end);
        covered.filter(|token| !self.right.is_skipped(token.rule)).count().max(2) - 1
    }
}
