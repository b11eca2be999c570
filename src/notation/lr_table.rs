//! Reads an ACTION and GOTO table into one normal form, whichever textbook it follows.
//!
//! In that form a shift names its state, and a table with no lookahead has a column for each terminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::{Column, Doubt, LrAnswer, LrAnswerRow, LrCell, Move, Read, RuleRef};
use super::label::{self, Index};
use super::lexicon::{Lexicon, excerpt};
use super::numbering;
use super::passage::Passage;
use super::tables::merge::{Cell, MergedRow, Reader, Table};
use super::tables::moves::{Moves, Place};
use super::tables::segment::Failure;
use super::tables::{self, Heading, Parser, Piece, Shape};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::TerminalId;

/// A column as the student has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Slot {
    Normal(Column),
    /// A terminal in the GOTO part, which holds the states of the shifts.
    Transition(TerminalId),
    /// The one action of a state, whatever comes next.
    Action,
}

pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<LrAnswer> {
    let Read { answer: pieces, unread, skipped } =
        tables::pieces(passage, Shape { lexicon, k, parser: Parser::Lr });
    let has_grid = pieces.iter().any(|piece| !piece.listed);
    let mut states = Index::default();
    for row in pieces.iter().filter(|piece| !(piece.listed && has_grid)).flat_map(|piece| &piece.rows) {
        states.insert(&row.label);
    }
    let has_bare_shift =
        pieces.iter().flat_map(Piece::entries).any(|entry| is_bare_shift(&entry.text, lexicon));
    let slots = slots(&pieces, k, has_bare_shift, &states);
    let has_transitions = slots.iter().flatten().any(|slot| matches!(slot, Slot::Transition(_)));
    let moves = Moves::new(lexicon, &states, &pieces);
    let cells = Cells { lexicon, states: &states, moves, is_stateless: has_bare_shift && has_transitions };
    let mut table = Table::new(unread, skipped);
    for (piece, slots) in pieces.into_iter().zip(&slots) {
        table.add(piece, slots, &cells);
    }
    let mut read = Read { answer: LrAnswer::default(), unread: table.unread, skipped: table.skipped };
    read.answer.columns = normal_columns(&table.columns, lexicon);
    for row in table.rows {
        let row = normal_row(row, lexicon, k, &mut read);
        read.answer.rows.push(row);
    }
    if k == 0 {
        expand_spans(&mut read.answer);
    }
    let mut moves = read.answer.rows.iter().flat_map(|row| &row.cells).flat_map(|cell| &cell.moves);
    if moves.any(|step| matches!(step, Move::Reduce(RuleRef::Number(_)))) {
        let list = numbering::read_with_doubts(passage, lexicon);
        read.answer.numbering = list.answer;
        read.skipped.extend(list.skipped);
    }
    read
}

fn is_bare_shift(cell: &str, lexicon: &Lexicon) -> bool {
    cell.split([',', '/', '\n']).any(|part| lexicon.vocabulary().shift.is(part.trim()))
}

/// What each column of each piece means.
fn slots(pieces: &[Piece], k: usize, has_bare_shift: bool, states: &Index) -> Vec<Vec<Slot>> {
    let spells_end = tables::spells_end(pieces);
    let transitions = transition_columns(pieces, k, has_bare_shift, states);
    let slot = |place: (usize, usize), heading: Heading| match heading {
        Heading::Action => Slot::Action,
        Heading::Lookahead(Lookahead::EMPTY) if k == 0 && spells_end => Slot::Action,
        Heading::Nonterminal(id) => Slot::Normal(Column::Goto(id)),
        Heading::Lookahead(lookahead) => match lookahead.first().filter(|_| transitions.contains(&place)) {
            Some(terminal) => Slot::Transition(terminal),
            None if spells_end => Slot::Normal(Column::Action(lookahead)),
            None => Slot::Normal(Column::Action(lookahead.extended(&[TerminalId::END], k.max(1)))),
        },
    };
    let of_piece = |(index, piece): (usize, &Piece)| {
        piece.columns.iter().enumerate().map(|(column, &heading)| slot((index, column), heading)).collect()
    };
    pieces.iter().enumerate().map(of_piece).collect()
}

/// The terminals of the GOTO part, by piece and column. They hold only states, and the actions are elsewhere.
fn transition_columns(
    pieces: &[Piece],
    k: usize,
    has_bare_shift: bool,
    states: &Index,
) -> FxHashSet<(usize, usize)> {
    let mut places: FxHashMap<Lookahead, Vec<(usize, usize)>> = FxHashMap::default();
    // A header that is only repeated adds no column.
    let mut headers = FxHashSet::default();
    for (index, piece) in
        pieces.iter().enumerate().filter(|(_, piece)| piece.listed || headers.insert(&piece.columns))
    {
        for (column, heading) in piece.columns.iter().enumerate() {
            if let Heading::Lookahead(lookahead) = heading
                && lookahead.terminals().len() == 1
            {
                places.entry(*lookahead).or_default().push((index, column));
            }
        }
    }
    if !has_bare_shift && places.values().all(|places| places.len() == 1) {
        return FxHashSet::default();
    }
    let mut with_actions = FxHashSet::default();
    for (index, piece) in pieces.iter().enumerate() {
        let is_state = |text: &str| {
            let bare = text.trim_start_matches("goto").trim_start_matches(['g', ' ']);
            !text.starts_with(['s', 'S', 'r', 'R'])
                && (states.find(bare).is_some() || bare.contains(char::is_numeric) && label::looks_like(bare))
        };
        let is_blank = |text: &str| ["-", "x", "X", "error"].contains(&text);
        let actions = piece.entries().filter(|entry| !is_state(&entry.text) && !is_blank(&entry.text));
        with_actions.extend(actions.map(|entry| (index, entry.column)));
    }
    let mut transitions = FxHashSet::default();
    for (lookahead, places) in places {
        let mut candidates = places.iter().filter(|place| !with_actions.contains(place));
        if places.len() > 1 {
            transitions.extend(candidates.next_back());
        } else if has_bare_shift && k > 1 && !lookahead.ends_input() {
            transitions.extend(candidates);
        }
    }
    transitions
}

struct Cells<'a> {
    lexicon: &'a Lexicon,
    states: &'a Index,
    moves: Moves<'a>,
    /// Shifts name no state.
    is_stateless: bool,
}

impl Reader for Cells<'_> {
    type Column = Slot;
    type Value = Move;

    fn row(&self, label: &str) -> Option<usize> {
        self.states.find(label)
    }

    fn cell(&self, _: usize, slot: Slot, text: &str) -> Result<Vec<Move>, Failure> {
        let place = match slot {
            Slot::Transition(_) | Slot::Normal(Column::Goto(_)) => Place::Goto,
            Slot::Action => Place::Stateless { at_end: true },
            Slot::Normal(Column::Action(lookahead)) => {
                let at_end = lookahead == Lookahead::END;
                if self.is_stateless { Place::Stateless { at_end } } else { Place::Action { at_end } }
            }
        };
        self.moves.read(text, place)
    }

    fn explain(&self, failure: Failure, text: &str) -> String {
        failure.explain(text, self.lexicon, "write `s5`, `r2`, `reduce A → b`, `acc` or a state")
    }
}

fn single(terminal: TerminalId) -> Column {
    Column::Action(Lookahead::single(terminal))
}

fn normal_columns(slots: &[Slot], lexicon: &Lexicon) -> Vec<Column> {
    let own =
        slots.iter().filter_map(|slot| if let Slot::Normal(column) = slot { Some(*column) } else { None });
    let mut columns: Vec<_> = own.collect();
    if slots.contains(&Slot::Action) {
        let missing: Vec<_> = lexicon
            .grammar()
            .terminals_and_end()
            .map(single)
            .filter(|column| !columns.contains(column))
            .collect();
        let after_actions =
            columns.iter().rposition(|column| matches!(column, Column::Action(_))).map_or(0, |last| last + 1);
        columns.splice(after_actions..after_actions, missing);
    }
    columns
}

fn add_move(cells: &mut Vec<LrCell>, column: Column, step: &Move, text: &str) {
    match cells.iter_mut().find(|cell| cell.column == column) {
        Some(cell) => {
            if let Err(place) = cell.moves.binary_search(step) {
                cell.moves.insert(place, step.clone());
                if cell.text != text {
                    cell.text.extend([" / ", text]);
                }
            }
        }
        None => cells.push(LrCell { column, moves: vec![step.clone()], text: text.to_owned() }),
    }
}

fn normal_row(
    row: MergedRow<Slot, Move>,
    lexicon: &Lexicon,
    k: usize,
    read: &mut Read<LrAnswer>,
) -> LrAnswerRow {
    let mut cells = Vec::with_capacity(row.cells.len());
    let mut others = Vec::new();
    for cell in row.cells {
        match cell.column {
            Slot::Normal(column) => cells.push(LrCell { column, moves: cell.values, text: cell.text }),
            _ => others.push(cell),
        }
    }
    for cell in &others {
        if let Slot::Transition(terminal) = cell.column
            && !give_state(&mut cells, terminal, cell)
        {
            if k == 0 {
                cell.values.iter().for_each(|step| add_move(&mut cells, single(terminal), step, &cell.text));
            } else {
                let message = format!(
                    "no shift in this row leads to `{}`; add the shift, or leave the cell empty",
                    excerpt(&cell.text)
                );
                read.skipped.push(Doubt::new(cell.line, message));
            }
        }
    }
    for cell in others.iter().filter(|cell| cell.column == Slot::Action) {
        read.unread.extend(spread_action(&mut cells, cell, lexicon).err());
    }
    LrAnswerRow { label: row.label, line: row.line, cells }
}

/// Gives each bare shift on `terminal` its state, and says whether some shift now leads there.
fn give_state(cells: &mut [LrCell], terminal: TerminalId, transition: &Cell<Slot, Move>) -> bool {
    let mut is_used = false;
    let on_terminal =
        |cell: &&mut LrCell| matches!(cell.column, Column::Action(on) if on.first() == Some(terminal));
    for cell in cells.iter_mut().filter(on_terminal) {
        if let Some(place) = cell.moves.iter().position(|step| *step == Move::Shift) {
            cell.moves.splice(place..=place, transition.values.iter().cloned());
            cell.moves.sort();
            cell.moves.dedup();
        }
        is_used |= transition.values.iter().all(|step| cell.moves.contains(step));
    }
    is_used
}

/// Writes the one action of an LR(0) state under each terminal that it holds for.
fn spread_action(cells: &mut Vec<LrCell>, action: &Cell<Slot, Move>, lexicon: &Lexicon) -> Result<(), Doubt> {
    for step in &action.values {
        let mut shifts =
            cells.iter().filter(|cell| matches!(cell.column, Column::Action(_))).flat_map(|cell| &cell.moves);
        match step {
            Move::Accept => add_move(cells, single(TerminalId::END), step, &action.text),
            Move::Reduce(_) => {
                let columns = lexicon.grammar().terminals_and_end().map(single);
                columns.for_each(|column| add_move(cells, column, step, &action.text));
            }
            // Some courses call a state that only has gotos a shift state too.
            Move::Shift if !cells.is_empty() => {}
            Move::Go(_) if shifts.any(|shift| shift == step) => {}
            Move::Shift | Move::Go(_) => {
                let message =
                    "this row shifts, but not on any terminal; write each shift's state under its terminal";
                return Err(Doubt::new(action.line, message));
            }
        }
    }
    Ok(())
}

/// Fills the row of an LR(0) reduce that was written once, across all of the action columns.
///
/// That is also how a reduce looks that is missing from the other columns, so the whole table must be in
/// this style. No table with lookaheads is: it has a reduce under `$`.
fn expand_spans(answer: &mut LrAnswer) {
    let actions: Vec<_> =
        answer.columns.iter().copied().filter(|column| matches!(column, Column::Action(_))).collect();
    let end = single(TerminalId::END);
    let reduces = |cell: &LrCell| cell.moves.iter().any(|step| matches!(step, Move::Reduce(_)));
    // A spanning cell stands in the first column, or in aligned text in the middle one.
    let is_lone = |row: &&LrAnswerRow| row.cells.iter().filter(|cell| reduces(cell)).count() == 1;
    let lone = answer.rows.iter().find(is_lone).and_then(|row| row.cells.iter().find(|cell| reduces(cell)));
    let Some(spanning) = lone.map(|cell| cell.column).filter(|&place| place != end && actions.contains(&end))
    else {
        return;
    };
    let is_span = |row: &LrAnswerRow| {
        let mut cells = row.cells.iter().filter(|cell| matches!(cell.column, Column::Action(_)));
        let cell = cells.next().filter(|cell| cell.column == spanning && cells.next().is_none());
        cell.is_some_and(|cell| cell.moves.iter().all(|step| matches!(step, Move::Reduce(_) | Move::Accept)))
    };
    let is_full_conflict = |row: &LrAnswerRow| {
        let shifts = row.cells.iter().any(|cell| reduces(cell) && cell.moves.len() > 1);
        shifts && row.cells.iter().filter(|cell| reduces(cell)).count() == actions.len()
    };
    let reducing = || answer.rows.iter().filter(|row| row.cells.iter().any(reduces));
    let spans = reducing().filter(|row| is_span(row)).count();
    if spans < if actions.len() > 2 { 1 } else { 2 }
        || !reducing().all(|row| is_span(row) || is_full_conflict(row))
    {
        return;
    }
    for row in answer.rows.iter_mut().filter(|row| is_span(row)) {
        let Some(place) = row.cells.iter().position(|cell| cell.column == spanning) else { continue };
        let span = row.cells.remove(place);
        for step in &span.moves {
            let columns = if *step == Move::Accept { &[end][..] } else { &actions };
            columns.iter().for_each(|&column| add_move(&mut row.cells, column, step, &span.text));
        }
    }
}
