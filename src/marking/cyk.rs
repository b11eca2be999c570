//! Marks a CYK table cell by cell. A cell may be right, or follow from the student's shorter cells.

use std::sync::Arc;

use super::credit::Credit;
use super::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use super::{Marked, Mistake, Note};
use crate::analysis::cyk::{self, Cell, Cells, Span};
use crate::grammar::{Grammar, TerminalId};
use crate::notation::cyk::CykAnswer;
use crate::notation::passage::Grid;

/// Following through is costly, so it is tried on the layouts that fit best without it.
const MAX_FOLLOWED: usize = 6;
static EMPTY: Cell = Cell::new();

pub(crate) struct CykReference {
    grammar: Arc<Grammar>,
    pub word: Vec<TerminalId>,
    pub cells: Cells,
}

fn at(cells: &Cells, span: Span) -> &Cell {
    cells.get(&span).unwrap_or(&EMPTY)
}

impl CykReference {
    pub fn new(grammar: Arc<Grammar>, word: Vec<TerminalId>) -> Self {
        Self { cells: cyk::table(&grammar, &word), grammar, word }
    }

    pub fn accepts(&self, cells: &Cells) -> bool {
        at(cells, Span { length: self.word.len(), start: 0 }).contains(&self.grammar.start())
    }

    /// A row for each length, the shortest first, and a column for each start.
    pub fn grid(&self, cells: Option<&Cells>) -> Grid {
        let row = |length: usize| {
            let text = |span| cells.map(|cells| self.show(at(cells, span))).unwrap_or_default();
            let mut row: Vec<_> =
                [length.to_string()].into_iter().chain(self.spans(length).map(text)).collect();
            row.resize(self.word.len() + 1, String::new());
            row
        };
        Grid::of([self.header()].into_iter().chain((1..=self.word.len()).map(row)))
    }

    /// The student's cells, in the layout that leaves the fewest mistakes.
    pub fn meant<'a>(&self, answer: &'a CykAnswer) -> Option<&'a Cells> {
        let mut layouts: Vec<_> = answer.layouts.iter().collect();
        layouts.sort_by_cached_key(|own| self.differences(own).count());
        layouts
            .into_iter()
            .take(MAX_FOLLOWED)
            .min_by_key(|own| self.differences(own).filter(|&span| !self.follows(own, span)).count())
    }

    pub fn mark(&self, answer: &CykAnswer) -> Marked {
        let Some(own) = self.meant(answer) else { return Marked::default() };
        let mut marked = Marked::default();
        let rows = (1..=self.word.len()).map(|length| {
            let mut row = vec![Piece::plain(length.to_string())];
            row.extend(self.spans(length).map(|span| self.piece(own, span, &mut marked.mistakes)));
            row.resize(self.word.len() + 1, Piece::default());
            row
        });
        let table = Table { header: self.header(), rows: rows.collect() };
        let truth = self.accepts(&self.cells);
        match answer.verdict {
            Some(verdict) if verdict == truth || verdict == self.accepts(own) => {}
            verdict => marked.mistakes.push(self.verdict_mistake(verdict, truth)),
        }

        let size = self.cells.values().filter(|cell| !cell.is_empty()).count() + 1;
        let cost = self.differences(own).count() + usize::from(answer.verdict != Some(truth));
        // The first row is a lookup. The work lies in the rows that combine cells.
        let combined =
            |cells: &Cells| cells.iter().filter(|(span, cell)| span.length > 1 && !cell.is_empty()).count();
        let (own_size, real_size) = (combined(own), combined(&self.cells));
        let own_size = if real_size == 0 { 1 } else { own_size };
        marked.credit = Credit::carried(
            Credit::of(cost, size),
            Credit::of(marked.mistakes.len(), size),
            own_size,
            real_size,
        );
        if cost > marked.mistakes.len() {
            marked.notes.push(Note::carried(
                "the longer stretches and the verdict",
                "your shorter cells",
                marked.credit,
            ));
        }
        if self.differences(own).next().is_some() {
            marked.exhibits.push(Exhibit::own("Your table, by length and start", Figure::Table(table)));
        }
        marked
    }

    fn piece(&self, own: &Cells, span: Span, mistakes: &mut Vec<Mistake>) -> Piece {
        let (cell, right) = (at(own, span), at(&self.cells, span));
        let mut piece = Piece::plain(self.show(cell));
        if cell != right {
            piece.expected = Some(self.show(right));
            piece.standing = if self.follows(own, span) { Standing::Carried } else { Standing::Wrong };
        }
        if piece.standing == Standing::Wrong {
            piece.mistakes.push(mistakes.len());
            mistakes.push(self.mistake(cell, span));
        }
        piece
    }

    fn mistake(&self, cell: &Cell, span: Span) -> Mistake {
        let (grammar, right) = (&self.grammar, at(&self.cells, span));
        let text = |span: Span| grammar.show_string(span.of(&self.word));
        let place = format!("The cell for `{}` at position {}", text(span), span.start + 1);
        let mut applications = cyk::applications(grammar, &self.word, &self.cells, span).into_iter();
        let reason = match applications.find(|&(rule, _)| !cell.contains(&grammar.rule(rule).head)) {
            Some((rule, _)) if span.length == 1 => format!("The grammar has {}.", grammar.show_rule(rule)),
            Some((rule, length)) => {
                let [left, right] = span.split(length).map(text);
                format!(
                    "{} applies, since its two symbols derive `{left}` and `{right}`.",
                    grammar.show_rule(rule)
                )
            }
            None => format!(
                "No rule of {} fits any split of it.",
                self.show(&cell.difference(right).copied().collect())
            ),
        };
        let code = if cell.is_empty() { "missing-cell" } else { "wrong-cell" };
        let message = format!("{place} holds `{}`, but should hold `{}`.", self.show(cell), self.show(right));
        let hint = format!(
            "{place}: try each split in two, and each rule whose body takes a symbol from either part."
        );
        Mistake {
            spot: Some((span.length, span.start + 1)),
            ..Mistake::new(code, message, hint).because(reason)
        }
    }

    fn verdict_mistake(&self, verdict: Option<bool>, truth: bool) -> Mistake {
        let rule = "A word is in the language if the start symbol is in the cell for the whole of it.";
        if verdict.is_none() {
            let message = "The verdict is missing. End with `answer: yes` or `answer: no`.";
            return Mistake::new("missing-verdict", message, message);
        }
        let message = format!("The word is {}in the language.", if truth { "" } else { "not " });
        Mistake::new("wrong-verdict", message, rule).because(rule.to_owned())
    }

    fn differences<'a>(&'a self, own: &'a Cells) -> impl Iterator<Item = Span> + 'a {
        self.cells.iter().filter(|&(&span, right)| at(own, span) != right).map(|(&span, _)| span)
    }

    fn follows(&self, own: &Cells, span: Span) -> bool {
        *at(own, span) == cyk::cell(&self.grammar, &self.word, own, span)
    }

    fn spans(&self, length: usize) -> impl Iterator<Item = Span> + use<> {
        (0..=self.word.len() - length).map(move |start| Span { length, start })
    }

    fn header(&self) -> Vec<String> {
        ["Length".to_owned()]
            .into_iter()
            .chain(self.word.iter().map(|&terminal| self.grammar.show(terminal).into_owned()))
            .collect()
    }

    fn show(&self, cell: &Cell) -> String {
        let names: Vec<_> = cell.iter().map(|&id| self.grammar.name(id)).collect();
        if names.is_empty() { "∅".to_owned() } else { names.join(", ") }
    }
}
