//! Marks the short drills, each of which is a list of entries that are right, wrong, missing or extra.

pub(crate) mod item_set;
pub(crate) mod lookaheads;
pub(crate) mod split;
pub(crate) mod symbols;

use super::credit::Credit;
use super::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use super::{Marked, Mistake, Note};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::Grammar;

/// The mistakes so far, and the student's list with each entry's standing.
#[derive(Default)]
pub(super) struct Tally {
    pub cost: usize,
    pub marked: Marked,
    rows: Vec<Vec<Piece>>,
    /// The mistakes that no row points at yet.
    unplaced: Vec<usize>,
}

impl Tally {
    pub fn charge(&mut self, cost: usize, mistake: Mistake) {
        self.cost += cost;
        self.unplaced.push(self.marked.mistakes.len());
        self.marked.mistakes.push(mistake);
    }

    /// An entry that the student wrote. It takes the mistakes charged since the last row.
    pub fn row(
        &mut self,
        label: impl Into<String>,
        written: impl Into<String>,
        expected: impl FnOnce() -> Option<String>,
    ) {
        let mistakes = std::mem::take(&mut self.unplaced);
        let piece = match mistakes.is_empty() {
            true => Piece::plain(written),
            false => {
                Piece { text: written.into(), standing: Standing::Wrong, expected: expected(), mistakes }
            }
        };
        self.rows.push(vec![Piece::plain(label), piece]);
    }

    /// An entry that the student left out.
    pub fn missing_row(&mut self, label: String, expected: String) {
        let missing = |expected, mistakes| Piece {
            text: String::new(),
            standing: Standing::Missing,
            expected: Some(expected),
            mistakes,
        };
        self.rows
            .push(vec![missing(label, Vec::new()), missing(expected, std::mem::take(&mut self.unplaced))]);
    }

    /// Charges each member that is missing or extra. `why` is told whether the member belongs.
    pub fn compare(
        &mut self,
        grammar: &Grammar,
        (name, line): (&str, usize),
        [written, right]: [&LookaheadSet; 2],
        why: impl Fn(Lookahead, bool) -> Option<String>,
    ) {
        for member in right.sorted().into_iter().filter(|&member| !written.contains(member)) {
            let message = format!("`{}` is missing from {name}.", member.show(grammar));
            let hint = format!("Something is missing from {name}. Check what can come next in each context.");
            self.charge(
                1,
                Mistake::new("missing-lookahead", message, hint).at(line).because(why(member, true)),
            );
        }
        for member in written.sorted().into_iter().filter(|&member| !right.contains(member)) {
            let message = format!("`{}` does not belong in {name}.", member.show(grammar));
            let hint =
                format!("There is too much in {name}. Count only the contexts that lead to this state.");
            self.charge(
                1,
                Mistake::new("extra-lookahead", message, hint).at(line).because(why(member, false)),
            );
        }
        self.row(name, written.show(grammar), || Some(right.show(grammar)));
    }

    pub fn finish(self, size: usize, caption: &str, header: [&str; 2]) -> Marked {
        let mut marked = Marked { credit: Credit::of(self.cost, size), ..self.marked };
        if self.cost > 0 {
            let table = Table { header: header.map(str::to_owned).to_vec(), rows: self.rows };
            marked.exhibits.push(Exhibit::own(caption, Figure::Table(table)));
        }
        marked
    }
}

/// The mark against what follows from an earlier answer, if that is the better one.
pub(super) fn followed(
    plain: Marked,
    mut own: Marked,
    id: &str,
    [own_size, real_size]: [usize; 2],
) -> Marked {
    if own.credit.share <= plain.credit.share {
        return plain;
    }
    own.credit = Credit::carried(plain.credit, own.credit, own_size, real_size);
    own.notes.push(Note::carried("this answer", &format!("your answer to question {id}"), own.credit));
    own
}

/// The first of the best marks.
pub(super) fn best(marks: impl Iterator<Item = Marked>) -> Marked {
    marks
        .reduce(|best, next| if next.credit.share > best.credit.share { next } else { best })
        .unwrap_or_default()
}
