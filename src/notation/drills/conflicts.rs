//! A list of conflicts, each with its place and its type.

use std::fmt;

use super::places::{Places, column_key, has_row, is_named};
use crate::analysis::class::Class;
use crate::notation::answers::{Doubt, Read, VerdictAnswer};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::{Block, Grid, Line, Passage};
use crate::notation::verdict::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ConflictType {
    ShiftReduce,
    ReduceReduce,
    /// No LR table has one, but students name it.
    ShiftShift,
    FirstFirst,
    FirstFollow,
    FollowFollow,
}

impl fmt::Display for ConflictType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
            Self::ShiftShift => "shift/shift",
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::FollowFollow => "FOLLOW/FOLLOW",
        })
    }
}

/// One line of the list. It stands for a conflict on each of its lookaheads.
#[derive(Clone, Debug, Default)]
pub(crate) struct StatedConflict {
    pub place: VerdictAnswer,
    pub types: Vec<ConflictType>,
    pub line: usize,
}

/// The type that one word names: `shift/reduce`, `S-R`, `s4/r2`, `FIRST/FOLLOW`.
fn type_of(word: &str) -> Option<ConflictType> {
    let lower = word.to_ascii_lowercase();
    let sides = lower.split(['/', '-', '_']).map(|side| side.trim_end_matches(|c: char| c.is_ascii_digit()));
    Some(match sides.collect::<Vec<_>>()[..] {
        ["shift" | "s", "reduce" | "r"] | ["reduce" | "r", "shift" | "s"] | ["sr"] => {
            ConflictType::ShiftReduce
        }
        ["reduce" | "r", "reduce" | "r"] | ["rr"] => ConflictType::ReduceReduce,
        ["shift" | "s", "shift" | "s"] => ConflictType::ShiftShift,
        ["first", "first"] => ConflictType::FirstFirst,
        ["first", "follow"] | ["follow", "first"] => ConflictType::FirstFollow,
        ["follow", "follow"] => ConflictType::FollowFollow,
        _ => return None,
    })
}

/// The types that `text` names, and the text without them.
fn take_types(text: &str, lexicon: &Lexicon) -> (Vec<ConflictType>, String) {
    let words: Vec<_> = text.split_whitespace().collect();
    let (mut types, mut kept, mut rest) = (Vec::new(), Vec::new(), &words[..]);
    while let Some(first) = rest.first() {
        let named = |length: usize| {
            let parts =
                rest.get(..length)?.iter().map(|word| word.trim_matches(|c| ",;:.()[]{}".contains(c)));
            let is_short = rest[..length].iter().any(|word| word.len() < 3 && !["/", "-"].contains(word));
            let name = parts.filter(|part| !["/", "-"].contains(part)).collect::<Vec<_>>().join("/");
            let is_free = if length == 1 { lexicon.try_symbols(&name).is_none() } else { !is_short };
            let has_ends =
                rest[..length].last().into_iter().chain([first]).all(|word| !["/", "-"].contains(word));
            type_of(&name).filter(|_| is_free && has_ends).map(|found| (found, length))
        };
        let found = (1..=3).find_map(named);
        match found {
            Some((found, _)) => types.push(found),
            None => kept.push(*first),
        }
        rest = &rest[found.map_or(1, |(_, length)| length)..];
    }
    (types, kept.join(" "))
}

fn says_none(text: &str) -> bool {
    let lower = text.to_lowercase();
    let value = lower.rsplit(':').next().unwrap_or(&lower).trim_matches([' ', '.']);
    ["none", "no", "0", "∅", "{}", "{ }", "[]"].contains(&value) && lower.matches(' ').count() < 3
        || ["no conflict", "conflict-free", "conflict free"].iter().any(|phrase| lower.contains(phrase))
}

struct Reader<'a> {
    places: Places<'a>,
    read: Read<Vec<StatedConflict>>,
    says_none: bool,
    /// The types of a heading such as `shift/reduce:`, for the lines under it.
    heading: Vec<ConflictType>,
}

/// An empty list with no doubt says that there is no conflict.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, class: Class) -> Read<Vec<StatedConflict>> {
    let places = Places { lexicon, k: class.k, is_lr: class.lr_method().is_some() };
    let mut reader = Reader { places, read: Read::default(), says_none: false, heading: Vec::new() };
    for block in &passage.blocks {
        match block {
            Block::Grid(grid) if reader.add_grid(grid) => {}
            block => block.flattened().iter().for_each(|line| reader.add_line(line)),
        }
    }
    let Reader { mut read, says_none, .. } = reader;
    for unplaced in read.answer.extract_if(.., |stated| !is_named(&stated.place)) {
        read.skipped.push(Doubt::new(unplaced.line, "this conflict has no place; name its state or its row"));
    }
    if read.answer.is_empty() && !says_none {
        read.unread.append(&mut read.skipped);
        read.unread
            .push(Doubt::new(passage.first_line(), "no conflict could be read; list them, or write `none`"));
    }
    read
}

impl Reader<'_> {
    fn add_line(&mut self, line: &Line) {
        let text = super::plain(line);
        if text.len() > super::LONGEST_LINE {
            return self
                .read
                .unread
                .push(Doubt::new(line.number, "this line is too long; give one conflict to a line"));
        }
        if says_none(text) {
            self.says_none = true;
            return;
        }
        let (types, rest) = take_types(&text.replace('\t', ", "), self.places.lexicon);
        let mut place = VerdictAnswer::default();
        if let Err(doubt) = self.places.read(&rest, line.number, &mut place) {
            return if types.is_empty() { &mut self.read.skipped } else { &mut self.read.unread }.push(doubt);
        }
        if place == VerdictAnswer::default() && (types.is_empty() || text.ends_with(':')) {
            self.heading = types;
        } else {
            self.add(StatedConflict { place, types, line: line.number });
        }
    }

    fn start(&mut self, mut new: StatedConflict) {
        if new.types.is_empty() {
            new.types.clone_from(&self.heading);
        }
        self.read.answer.push(new);
    }

    /// A conflict may run over several lines, each of which adds what it lacks.
    fn add(&mut self, mut new: StatedConflict) {
        let Some(last) = self.read.answer.last_mut() else {
            return self.start(new);
        };
        let (old, place) = (&mut last.place, &mut new.place);
        let repeats_row = place.prefix.is_some() && old.prefix.is_some()
            || place.state.is_some() && old.state.is_some()
            || place.nonterminal.is_some() && old.nonterminal.is_some()
            || has_row(place) && has_row(old) && !old.lookaheads.is_empty();
        let repeats_cell = !place.lookaheads.is_empty() && !old.lookaheads.is_empty();
        if repeats_row || repeats_cell || !new.types.is_empty() && !last.types.is_empty() {
            if !is_named(place) && !place.lookaheads.is_empty() {
                (place.prefix, place.state, place.nonterminal) =
                    (old.prefix.clone(), old.state.clone(), old.nonterminal);
            }
            return self.start(new);
        }
        old.prefix = old.prefix.take().or(place.prefix.take());
        old.state = old.state.take().or(place.state.take());
        old.nonterminal = old.nonterminal.or(place.nonterminal);
        old.lookaheads.append(&mut place.lookaheads);
        old.items.append(&mut place.items);
        old.rules.append(&mut place.rules);
        last.types.append(&mut new.types);
    }

    /// A grid whose header says what each column holds.
    fn add_grid(&mut self, grid: &Grid) -> bool {
        let Some((header, rows)) = grid.rows.split_first() else { return false };
        let is_place = |key: &Key| {
            matches!(
                key,
                Key::Prefix | Key::State | Key::Nonterminal | Key::Lookahead | Key::Items | Key::Rules
            )
        };
        let keys: Vec<_> = header.cells.iter().map(|cell| column_key(cell).filter(is_place)).collect();
        if keys.iter().flatten().all(|&key| key == Key::Lookahead) {
            return false;
        }
        for row in rows.iter().filter(|row| !row.is_blank()) {
            let mut stated = StatedConflict { line: row.line, ..StatedConflict::default() };
            if row.cell(0).eq_ignore_ascii_case("none") && row.cells.iter().skip(1).all(String::is_empty) {
                self.says_none = true;
                continue;
            }
            for (key, cell) in keys.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty()) {
                let cell = cell.replace('\n', ", ");
                if key.is_none() {
                    stated.types.extend(take_types(&cell, self.places.lexicon).0);
                } else if let Err(doubt) = self.places.add_value(*key, &cell, row.line, &mut stated.place) {
                    self.read.unread.push(doubt);
                }
            }
            if stated.types.is_empty()
                && let Some((_, cell)) = keys
                    .iter()
                    .zip(&row.cells)
                    .rfind(|(key, cell)| key.is_none() && cell.contains(char::is_alphabetic))
            {
                self.read
                    .skipped
                    .push(Doubt::new(row.line, format!("`{}` is not a type of conflict", excerpt(cell))));
            }
            if let Some(above) = self.read.answer.last().filter(|_| !is_named(&stated.place)) {
                stated.place = VerdictAnswer { lookaheads: stated.place.lookaheads, ..above.place.clone() };
            }
            self.read.answer.push(stated);
        }
        true
    }
}
