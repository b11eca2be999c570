//! A shortest input on which the student's table and the right one part ways.
//!
//! Both parsers run side by side over all inputs, shortest first. An input on which the right table meets
//! a conflict is passed over, since no one run is the right one there.

use rustc_hash::FxHashSet;

use super::driver::{Driver, Run, Step};
use super::findings::Findings;
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::marking::Note;
use crate::marking::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use crate::notation::answers::Column;

/// Many wrong tables mishandle nothing, so the search ends after so many steps for each entry of the right one.
const STEPS_PER_ENTRY: usize = 100;
const MAX_STEPS: usize = 20_000;

/// The two parsers after some input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    own: Run,
    right: Run,
    /// What was read but not yet shifted, which is less than a lookahead.
    unshifted: Lookahead,
    reduced_otherwise: bool,
}

impl Pair {
    /// What the student's table does wrongly, once the input has ended.
    fn verdict(self) -> Option<&'static str> {
        match (self.own, self.right) {
            (Run::Accepted, Run::Rejected) => Some("accepts it, but the right table rejects it"),
            (Run::Accepted, Run::Accepted) if self.reduced_otherwise => {
                Some("parses it by the wrong reductions")
            }
            (Run::Rejected, Run::Accepted) => Some("rejects it, but the right table accepts it"),
            (Run::Undecided, Run::Accepted) => {
                Some("meets a conflict or loops, but the right table accepts it")
            }
            _ => None,
        }
    }

    fn can_differ(self) -> bool {
        match self.right {
            Run::Undecided => false,
            Run::Rejected => matches!(self.own, Run::At(_) | Run::Accepted),
            Run::At(_) | Run::Accepted => true,
        }
    }
}

struct Race<'a> {
    own: Driver<'a>,
    right: Driver<'a>,
    k: usize,
    reductions: [Vec<RuleId>; 2],
}

/// Nothing where the search ends or runs out of steps without finding one.
pub(super) fn find(findings: &Findings) -> Option<(Note, Exhibit)> {
    let grammar = findings.grammar();
    let start = findings.images.iter().position(|&image| image == Some(0))?;
    let mut race = Race {
        own: Driver::new(grammar, &findings.written.rows, start),
        right: Driver::new(grammar, findings.right.reference.states(), 0),
        k: findings.question.class.k.max(1),
        reductions: Default::default(),
    };
    let steps = (STEPS_PER_ENTRY * findings.right.reference.size()).min(MAX_STEPS);
    let (word, verdict) = race.search(grammar, steps)?;
    let shown = grammar.show_string(&word);
    let note = Note::revealing("mishandled-input", format!("On the input `{shown}`, your table {verdict}."));
    let table = Table {
        header: ["Stack", "Input", "Action"].map(String::from).to_vec(),
        rows: race.replay(&word, findings),
    };
    Some((
        note,
        Exhibit::revealing(
            format!("Your table on `{shown}`, up to where it goes wrong"),
            Figure::Table(table),
        ),
    ))
}

impl Race<'_> {
    fn search(&mut self, grammar: &Grammar, steps: usize) -> Option<(Vec<TerminalId>, &'static str)> {
        let start = Pair {
            own: Driver::START,
            right: Driver::START,
            unshifted: Lookahead::EMPTY,
            reduced_otherwise: false,
        };
        let mut seen = FxHashSet::from_iter([start]);
        // Each pair with the place of the one before it, and the terminal between them.
        let mut queue: Vec<(Pair, Option<(usize, TerminalId)>)> = vec![(start, None)];
        let mut place = 0;
        while self.own.steps + self.right.steps < steps {
            let (pair, last) = *queue.get(place)?;
            if let Some(verdict) = self.read(pair, TerminalId::END).verdict() {
                let links = std::iter::successors(last, |&(before, _)| queue[before].1);
                let mut word: Vec<_> = links.map(|(_, terminal)| terminal).collect();
                word.reverse();
                return Some((word, verdict));
            }
            for terminal in grammar.terminals() {
                let next = self.read(pair, terminal);
                if next.can_differ() && seen.insert(next) {
                    queue.push((next, Some((place, terminal))));
                }
            }
            place += 1;
        }
        None
    }

    fn read(&mut self, mut pair: Pair, terminal: TerminalId) -> Pair {
        // Filling a long lookahead is work too, though neither parser moves.
        self.own.steps += 1;
        pair.unshifted = pair.unshifted.extended(&[terminal], self.k);
        while pair.unshifted.is_full(self.k) {
            let [own, right] = &mut self.reductions;
            pair.own = self.own.advance(pair.own, pair.unshifted, own);
            pair.right = self.right.advance(pair.right, pair.unshifted, right);
            pair.reduced_otherwise |= own != right;
            self.reductions.iter_mut().for_each(Vec::clear);
            pair.unshifted = Lookahead::new(&pair.unshifted.terminals()[1..]);
        }
        pair
    }

    /// The student's run, as far as the first step in which it differs from the right one.
    fn replay(&mut self, word: &[TerminalId], findings: &Findings) -> Vec<Vec<Piece>> {
        let input = [word, &[TerminalId::END]].concat();
        let (mut rest, mut runs, mut rows) = (input.as_slice(), (Driver::START, Driver::START), Vec::new());
        while let (Run::At(own), Run::At(right)) = runs {
            let lookahead = Lookahead::EMPTY.extended(rest, self.k);
            let ((own_step, own_next), (right_step, right_next)) =
                (self.own.step(own, lookahead), self.right.step(right, lookahead));
            let states = self.own.states(own);
            let text = states.last().map_or("", |&top| findings.written.text(top, Column::Action(lookahead)));
            let mut action = Piece::plain(if text.is_empty() { "error" } else { text });
            runs = (own_next, right_next);
            if own_step != right_step || !matches!(runs, (Run::At(_), Run::At(_))) {
                let top = self.right.states(right).pop().unwrap_or(0);
                let wanted = findings.right.reference.entry(top, &Column::Action(lookahead));
                action.standing = Standing::Wrong;
                action.expected = Some(match own_step {
                    Step::Reduce(_) if own_step == right_step => "a goto after this reduction".to_owned(),
                    _ => wanted.map_or("error".to_owned(), |entry| findings.show(entry)),
                });
                runs.0 = Run::Rejected;
            }
            let labels: Vec<_> = states.iter().map(|&state| findings.written.labels.get(state)).collect();
            rows.push(vec![
                Piece::plain(labels.join(" ")),
                Piece::plain(findings.grammar().show_string(rest)),
                action,
            ]);
            rest = &rest[usize::from(own_step == Step::Shift)..];
        }
        rows
    }
}
