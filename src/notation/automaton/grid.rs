//! States in a grid: a row or a cell for each, or a table of transitions.

use std::borrow::Cow;

use super::labels::{after_word, is_action, is_firm, whole_label};
use super::lanes::Lane;
use super::listing::Reader;
use crate::grammar::Symbol;
use crate::notation::glyphs::without_remark;
use crate::notation::items;
use crate::notation::passage::{Grid, Row};

/// The most cells in a grid that is turned to be read.
const LARGEST_TURNED: usize = 1 << 20;

/// What a header says that its column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    State,
    From,
    Symbol,
    To,
    Lookaheads,
    /// The targets of the transitions on one symbol.
    On(Symbol),
    Remarks,
    /// Whatever its cells turn out to be.
    Phrases,
}

const TITLES: [(Role, &str); 7] = [
    (Role::To, "to goto go next target destination successor new result transition transitions"),
    (Role::From, "from source predecessor origin"),
    (Role::Lookaheads, "lookahead lookaheads look-ahead la"),
    (Role::Symbol, "symbol input on via token"),
    (Role::Remarks, "note notes comment comments remark remarks prefix viable conflict conflicts"),
    (Role::Phrases, "item items kernel closure core action actions"),
    (Role::State, "state states set name label no id estado zustand stato 状态"),
];

impl Reader<'_> {
    pub(super) fn grid(&mut self, grid: &Grid) {
        let grid = if self.is_turned(grid) { Cow::Owned(grid.transposed()) } else { Cow::Borrowed(grid) };
        let mut roles = Vec::new();
        self.lanes.clear();
        for (index, row) in grid.rows.iter().enumerate().filter(|(_, row)| !row.is_blank()) {
            self.line = row.line;
            match self.header(row, index == 0) {
                Some(header) => roles = header,
                None => self.row(row, &roles),
            }
        }
        self.lanes.clear();
    }

    /// Whether states head the columns of a table of transitions.
    fn is_turned(&self, grid: &Grid) -> bool {
        let Some((header, rows)) = grid.rows.split_first() else { return false };
        let is_state = |cell: &String| {
            whole_label(cell).is_some() && (is_firm(cell) || self.lexicon.symbol(cell).is_none())
        };
        header.cells.len() > 2
            && !rows.is_empty()
            && grid.width().saturating_mul(rows.len()) < LARGEST_TURNED
            && header.cells[1..].iter().all(is_state)
            && rows.iter().all(|row| self.lexicon.symbol(row.cell(0)).is_some())
    }

    fn header(&self, row: &Row, is_first: bool) -> Option<Vec<Role>> {
        let has_content = |cell: &String| {
            self.lexicon.symbol(cell).is_none()
                && (cell.contains(['→', '·', '='])
                    || cell.contains("->")
                    || cell
                        .split([' ', '(', ',', ')', ':'])
                        .any(|word| whole_label(word).is_some_and(is_firm)))
        };
        if row.cells.iter().any(has_content)
            || whole_label(row.cell(0)).is_some_and(|name| !is_first || name.contains(char::is_numeric))
        {
            return None;
        }
        let titled = |cell: &str| {
            let has = |words: &str| cell.split([' ', '(', '/']).any(|word| after_word(word, words).is_some());
            TITLES.iter().find(|(_, words)| has(words)).map(|&(role, _)| role)
        };
        let on_symbols =
            row.cells.iter().skip(1).filter(|cell| self.lexicon.symbol(cell).is_some()).count() > 1;
        let role = |(column, cell): (usize, &String)| match self.lexicon.symbol(cell) {
            _ if on_symbols && column == 0 => Some(Role::State),
            Some(symbol) if on_symbols => Some(Role::On(symbol)),
            _ => titled(cell),
        };
        let roles: Vec<_> = row.cells.iter().enumerate().map(role).collect();
        let is_header = on_symbols || roles.iter().flatten().count() > usize::from(!is_first);
        is_header.then(|| roles.into_iter().map(|role| role.unwrap_or(Role::Phrases)).collect())
    }

    fn row(&mut self, row: &Row, roles: &[Role]) {
        let only = |role| {
            let mut columns = (0..roles.len()).filter(|&column| roles[column] == role);
            columns.next().filter(|_| columns.next().is_none())
        };
        let state =
            only(Role::State).or(only(Role::From)).filter(|&column| whole_label(row.cell(column)).is_some());
        let mut cells = self.merged_cells(row, roles);
        if let Some(column) = state {
            self.open_labelled(row.cell(column).trim_end_matches(':'));
            cells[column].clear();
            self.way_in(row, only(Role::From).filter(|&from| from != column), only(Role::Symbol), &mut cells);
        } else {
            self.find_lanes(&cells);
        }
        let mut leading = state.is_none();
        for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let lane = self.lanes.iter().rposition(|lane| lane.left <= column).unwrap_or(0);
            let leads = leading && (column == 0 || roles.is_empty())
                || self.lanes.get(lane).is_some_and(|lane| lane.left == column);
            self.in_lane(lane, |reader| match roles.get(column) {
                Some(&Role::On(symbol)) => reader.targets(symbol, cell),
                Some(Role::Remarks) => {}
                _ => cell.lines().for_each(|line| reader.phrases(without_remark(line), leads)),
            });
            leading = false;
        }
    }

    /// `State | From | Symbol` gives the transition into a state.
    fn way_in(&mut self, row: &Row, from: Option<usize>, symbol: Option<usize>, cells: &mut [String]) {
        let Some((from, on)) = from.zip(symbol) else { return };
        if let Some((label, symbol)) = whole_label(row.cell(from)).zip(self.lexicon.symbol(row.cell(on))) {
            let way = self.way(label, symbol);
            self.listing_mut().ways_in.push(way);
            cells[from].clear();
            cells[on].clear();
        }
    }

    /// Two labels in a row with no header put states side by side.
    fn find_lanes(&mut self, cells: &[String]) {
        let opens = |&column: &usize| {
            let first_line = cells[column].lines().next().unwrap_or("");
            whole_label(first_line).is_some_and(is_firm) || self.opens_state(first_line)
        };
        let columns: Vec<_> = (0..cells.len()).filter(opens).collect();
        if columns.len() > 1 {
            self.lanes = columns.into_iter().map(|left| Lane { left, listing: None }).collect();
        }
    }

    /// Joins lookaheads to the items on their left, and a target to the symbol or item on its left.
    fn merged_cells(&self, row: &Row, roles: &[Role]) -> Vec<String> {
        let mut cells = row.cells.clone();
        let role = |column: usize| roles.get(column).copied().unwrap_or(Role::Phrases);
        for column in (1..cells.len()).filter(|&column| !row.cell(column).is_empty()) {
            let (left, right) = (cells[column - 1].as_str(), row.cell(column));
            let pairs = || left.lines().zip(right.lines().cycle());
            let is_target = |line: &str| whole_label(line).is_some() && !is_action(line, self.lexicon);
            let are_targets = matches!(role(column), Role::To | Role::Phrases)
                && left.lines().count() == right.lines().count()
                && right.lines().all(is_target);
            let may_be_symbols =
                role(column - 1) == Role::Symbol || column > 1 && role(column - 1) == Role::Phrases;
            cells[column] = if are_targets
                && may_be_symbols
                && left.lines().all(|line| self.lexicon.symbol(line).is_some())
            {
                pairs().map(|(symbol, target)| format!("on {symbol} goto {target}\n")).collect()
            } else if are_targets && role(column) == Role::To && items::has_dot(left, self.lexicon) {
                pairs().map(|(item, target)| format!("{item}\tgoto {target}\n")).collect()
            } else if self.are_lookaheads(left, right, role(column), row.cell(column + 1)) {
                pairs().map(|(item, list)| format!("{item}\t{list}\n")).collect()
            } else {
                continue;
            };
            cells[column - 1].clear();
        }
        cells
    }

    fn are_lookaheads(&self, left: &str, right: &str, role: Role, next: &str) -> bool {
        let is_list = |line| items::lookaheads(line, self.lexicon, self.k).is_ok();
        let is_untitled = role == Role::Phrases && self.k > 0 && whole_label(next).is_none();
        let lines_agree = !right.contains('\n') || left.lines().count() == right.lines().count();
        items::has_dot(left, self.lexicon)
            && lines_agree
            && (role == Role::Lookaheads
                || is_untitled && right.lines().map(|line| line.trim_start_matches(',')).all(is_list))
    }

    /// One cell of a table of transitions, which may be a parsing table with reduces in it.
    fn targets(&mut self, symbol: Symbol, cell: &str) {
        if self.lexicon.vocabulary().error.is(cell) {
            return;
        }
        let whole = whole_label(cell)
            .filter(|_| cell.matches(char::is_alphabetic).count() < 2)
            .map(|name| vec![name]);
        for entry in whole.unwrap_or_else(|| cell.split(['/', ',', '\n']).map(str::trim).collect()) {
            let target = whole_label(after_word(entry, "shift goto g").unwrap_or(entry));
            if !is_action(entry, self.lexicon)
                && !target.is_some_and(|target| self.add_way_out(Some(symbol), target))
            {
                self.skip(cell);
            }
        }
    }
}
