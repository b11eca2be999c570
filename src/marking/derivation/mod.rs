//! Marks derivations and parse trees by replaying them, so that every right one passes.

mod replay;
mod steps;

use std::sync::Arc;

use super::credit::Credit;
use super::exhibit::{Exhibit, Figure, Piece, Standing, Table, Tree};
use super::{Diagnosis, Marked, Mistake};
use crate::analysis::general::ParseTree;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::notation::answers::Doubt;
use crate::notation::derivation::Attempt;
use replay::Replay;

/// Which nonterminal each step must replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
    Any,
}

impl Order {
    /// The place of the nonterminal whose turn it is. In any order, the leftmost stands in.
    pub fn turn(self, form: &[Symbol]) -> Option<usize> {
        let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
        if self == Self::Rightmost { form.iter().rposition(is_open) } else { form.iter().position(is_open) }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Leftmost => "leftmost",
            Self::Rightmost => "rightmost",
            Self::Any => "any",
        }
    }
}

pub(crate) struct DerivationReference {
    pub grammar: Arc<Grammar>,
    pub word: Vec<TerminalId>,
    pub order: Order,
    /// How many different trees are asked for: one or two.
    pub count: usize,
    /// Some of the word's trees, at least `count`, smallest first. They only measure partial credit.
    pub trees: Vec<ParseTree>,
}

impl DerivationReference {
    /// The best attempts count, and any others are passed over as working.
    pub fn mark(&self, attempts: &[Attempt]) -> Marked {
        let mut replays: Vec<_> = attempts.iter().map(|attempt| self.best_replay(attempt)).collect();
        replays.sort_by(|one, other| other.share.total_cmp(&one.share));
        let mut parts = Vec::new();
        if let Some((first, others)) = replays.split_first() {
            parts.push(self.marked(first));
            parts.extend((self.count > 1).then(|| self.second(first, others)));
        } else {
            parts.push(Marked::for_review(0, "no derivation or tree could be read here"));
        }
        let mut marked = Marked::mean(Self::numbered_on(parts));
        if !marked.credit.is_full() {
            let trees = self.trees.iter().take(self.count).map(|tree| Tree::of(&self.grammar, tree));
            let caption = format!("How {} is parsed", self.grammar.show_string(&self.word));
            marked.exhibits.push(Exhibit::revealing(caption, Figure::Trees(trees.collect())));
        }
        marked
    }

    /// Makes the pieces of each part point into the mistakes of all the parts together.
    fn numbered_on(mut parts: Vec<Marked>) -> Vec<Marked> {
        let mut before = 0;
        for part in &mut parts {
            for exhibit in &mut part.exhibits {
                if let Figure::Table(table) = &mut exhibit.figure {
                    table
                        .rows
                        .iter_mut()
                        .flatten()
                        .flat_map(|piece| &mut piece.mistakes)
                        .for_each(|index| *index += before);
                }
            }
            before += part.mistakes.len();
        }
        parts
    }

    fn second(&self, first: &Replay, others: &[Replay]) -> Marked {
        let is_same = |other: &&Replay| {
            other.forms == first.forms && other.rules == first.rules
                || first.tree.is_some() && other.tree == first.tree
        };
        let different = others.iter().find(|other| !is_same(other));
        let unclear = others.iter().find(|other| {
            is_same(other) && other.forms != first.forms && (other.is_unclear || first.is_unclear)
        });
        let mut marked = match (different, others.first()) {
            (Some(other), _) => self.marked(other),
            (None, Some(other)) => {
                let message = "Both stand for the same parse tree. Taking the same steps in another order makes no second one.";
                Marked::faulted(0.0, Mistake::new("same-tree", message, message).at(other.line))
            }
            (None, None) => {
                let message = "Two with different parse trees are asked for, and there is only one.";
                Marked::faulted(0.0, Mistake::new("missing-derivation", message, message))
            }
        };
        if let Some(other) = unclear.filter(|_| !marked.credit.is_full()) {
            let message =
                "a step may replace either of two like symbols, so the two trees may or may not differ";
            marked.review.push(Doubt::new(other.line, message));
        }
        marked
    }

    fn marked(&self, replay: &Replay) -> Marked {
        let mut marked = Marked { credit: Credit::share(replay.share), ..Marked::default() };
        marked.review.extend(replay.doubt.clone());
        marked.notes.extend(replay.note.clone());
        if replay.faults.is_empty() {
            return marked;
        }
        marked.mistakes = replay.faults.iter().map(|(_, mistake)| mistake.clone()).collect();
        if replay.is_mirrored {
            let (code, message) = match self.order {
                Order::Rightmost => (
                    "leftmost-for-rightmost",
                    "This is a leftmost derivation, but a rightmost one is asked for.",
                ),
                _ => (
                    "rightmost-for-leftmost",
                    "This is a rightmost derivation, but a leftmost one is asked for.",
                ),
            };
            marked.diagnoses.push(Diagnosis { code, message: message.to_owned() });
        }
        marked.exhibits.push(Exhibit::own("Your steps", Figure::Table(self.table(replay))));
        marked
    }

    fn table(&self, replay: &Replay) -> Table {
        let row = |(step, form): (usize, &Vec<Symbol>)| {
            let mistakes: Vec<_> =
                (0..replay.faults.len()).filter(|&index| replay.faults[index].0 == step).collect();
            let standing = if mistakes.is_empty() { Standing::Plain } else { Standing::Wrong };
            let rule = step.checked_sub(1).and_then(|step| *replay.rules.get(step)?);
            vec![
                Piece::plain(step.to_string()),
                Piece { standing, mistakes, ..Piece::plain(self.grammar.show_string(form)) },
                Piece::plain(rule.map(|rule| self.grammar.show_rule(rule)).unwrap_or_default()),
            ]
        };
        let header = ["step", "form", "rule"].map(str::to_owned).to_vec();
        Table { header, rows: replay.forms.iter().enumerate().map(row).collect() }
    }
}
