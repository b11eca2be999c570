//! Tells the columns of a sheet apart, and reads their cells.

use super::action::Move;
use super::clauses::merge;
use super::headings::Role;
use super::{Reader, Sheet, StackColumn, TraceAnswer, TraceRow};
use crate::grammar::Symbol;
use crate::notation::answers::{Doubt, Read};
use crate::notation::lexicon::excerpt;
use crate::notation::numbering;
use crate::notation::vocabulary::strip_ignoring_case;

pub(super) const MOST_COLUMNS: usize = 12;
/// States, symbols and the top of either.
const MOST_STACKS: usize = 3;

/// Whether more than half of the cells that are not blank pass a test.
fn most(cells: &[&str], holds: impl Fn(&str) -> bool) -> bool {
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    2 * filled().filter(|cell| holds(cell)).count() > filled().count()
}

fn is_count(cells: &[&str]) -> bool {
    let number = |cell: &&str| numbering::number(strip_ignoring_case(cell, "step").unwrap_or(cell));
    let numbers: Vec<_> = cells.iter().filter_map(number).collect();
    let rises = numbers.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1])).count();
    // A row that is left out or repeated must not turn the count into a column of states.
    let climbs = || numbers[0] == 1 && numbers.is_sorted() && rises + 2 >= numbers.len();
    2 * numbers.len() > cells.len() && (4 * rises >= 3 * (numbers.len() - 1) && numbers[0] <= 1 || climbs())
}

/// The cells of a column that collects rule numbers, as digits in the order of the rules' use.
fn outputs(cells: &[&str]) -> Option<Vec<String>> {
    let is_plain =
        |cell: &str| cell.chars().all(|c| c.is_ascii_digit() || " ,.;:·ελ[]-".contains(c)) || cell == "eps";
    let numbers = |cell: &&str| {
        cell.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).map(str::to_owned).collect()
    };
    let lists: Vec<Vec<String>> = cells.iter().map(numbers).collect();
    let forwards: Vec<_> = lists.iter().map(|list| list.concat()).collect();
    let backwards = |list: &Vec<String>| match &list[..] {
        [joined] => joined.chars().rev().collect(),
        _ => list.iter().rev().map(String::as_str).collect::<String>(),
    };
    let growth = |digits: &Vec<String>| {
        digits.windows(2).filter(|pair| !pair[0].is_empty() && pair[1].starts_with(&pair[0])).count()
    };
    let digits = [lists.iter().map(backwards).collect(), forwards].into_iter().max_by_key(growth)?;
    let filled = digits.iter().filter(|digits| !digits.is_empty()).count();
    let is_growing =
        2 * growth(&digits) >= filled && digits.last().is_some_and(|last| last.len() > 1 || filled > 1);
    (cells.iter().all(|cell| is_plain(cell)) && is_growing).then_some(digits)
}

impl Reader<'_> {
    pub(super) fn read_sheet(self, sheet: &Sheet) -> Read<TraceAnswer> {
        let width = sheet.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if width > MOST_COLUMNS {
            return Read::default();
        }
        let mut read = Read { unread: sheet.doubts.clone(), ..Read::<TraceAnswer>::default() };
        let mut columns = vec![Vec::new(); width];
        for row in &sheet.rows {
            let cells = (0..width).map(|column| row.cell(column).trim().to_owned()).collect();
            read.answer.rows.push(TraceRow { line: row.line, cells, ..TraceRow::default() });
            columns.iter_mut().enumerate().for_each(|(column, cells)| cells.push(row.cell(column).trim()));
        }
        let roles = self.roles(sheet, &columns);
        for (column, (cells, role)) in columns.iter().zip(&roles).enumerate() {
            read.answer.header.push(role.unwrap_or(Role::Aside).title());
            let unread = role.map(|role| self.read_column(role, column, cells, &mut read.answer));
            for row in unread.into_iter().flatten() {
                self.explain(&mut read, row, column, *role);
            }
        }
        // A column that nobody can name is a remark only if the trace is whole without it.
        if let Some(column) = roles.iter().position(Option::is_none).filter(|_| read.answer.parts() < 3) {
            let cell = columns[column].iter().find(|cell| !cell.is_empty()).unwrap_or(&"");
            let cause = format!(
                "the column with `{}` is not a stack, an input or an action; head it `Remarks` if it is one",
                excerpt(cell)
            );
            read.unread.push(Doubt::new(sheet.rows[0].line, cause));
        }
        self.settle(&mut read.answer);
        read
    }

    fn roles(self, sheet: &Sheet, columns: &[Vec<&str>]) -> Vec<Option<Role>> {
        let heading = |column: usize| sheet.header.get(column).map_or("", String::as_str);
        let named = |(column, cells): (usize, &Vec<&str>)| match Role::named(heading(column)) {
            _ if cells.iter().all(|cell| cell.is_empty()) => Some(Role::Aside),
            Some(Role::Step) if !most(cells, |cell| cell.contains(char::is_numeric) && cell.len() < 9) => {
                None
            }
            Some(Role::Action) if is_count(cells) && column == 0 && columns.len() > 1 => Some(Role::Step),
            Some(Role::Rule) if outputs(cells).is_some() => Some(Role::Output),
            Some(Role::Rule) if !most(cells, |cell| self.moves(cell, true).is_some()) => None,
            // Only the terminal of the step itself is shown.
            Some(Role::Matched) if cells.windows(2).any(|pair| !pair[0].is_empty() && pair[1].is_empty()) => {
                Some(Role::Aside)
            }
            role => role,
        };
        let mut roles: Vec<_> = columns.iter().enumerate().map(named).collect();
        for (column, cells) in columns.iter().enumerate() {
            if roles[column].is_none() {
                let is_extra = !heading(column).is_empty()
                    && Role::named(heading(column)).is_none()
                    && sheet.header.iter().any(|heading| Role::named(heading) == Some(Role::Stack));
                roles[column] = self
                    .guess(cells, column, &roles)
                    .filter(|&role| !(is_extra && roles.contains(&Some(role))));
            }
        }
        // An explanation is the action where nothing else is.
        if !roles.iter().any(|role| matches!(role, Some(Role::Action | Role::Rule))) {
            let tells =
                |column: &usize| roles[*column] == Some(Role::Aside) && self.tells_moves(&columns[*column]);
            if let Some(column) = (0..columns.len()).find(tells) {
                roles[column] = Some(Role::Action);
            }
        }
        roles
    }

    fn tells_moves(self, cells: &[&str]) -> bool {
        most(cells, |cell| {
            let is_told = |own: &Move| !matches!(own, Move::Bare(_) | Move::Goto(_));
            cell.contains(|c: char| !c.is_ascii_digit() && !" ,()".contains(c))
                && self.moves(cell, false).is_some_and(|moves| moves.iter().any(is_told))
                && self.string(cell).is_none()
        })
    }

    /// What a column holds by the look of its cells.
    fn guess(self, cells: &[&str], column: usize, roles: &[Option<Role>]) -> Option<Role> {
        let has = |role| roles.contains(&Some(role));
        if column == 0 && roles.len() > 1 && is_count(cells) {
            return Some(Role::Step);
        }
        let is_terminals = |symbols: &Vec<Symbol>| {
            symbols.iter().skip(usize::from(self.is_lr)).all(|symbol| symbol.terminal().is_some())
        };
        let words: Vec<_> = cells.iter().filter_map(|cell| self.string(cell).filter(is_terminals)).collect();
        if 4 * words.len() > 3 * cells.len()
            && words.iter().flatten().any(|symbol| symbol.terminal().is_some())
        {
            let length = |word: &Vec<Symbol>| word.iter().filter_map(|symbol| symbol.terminal()).count();
            let count = |grows: bool| {
                words
                    .windows(2)
                    .filter(|pair| length(&pair[usize::from(grows)]) > length(&pair[usize::from(!grows)]))
                    .count()
            };
            let is_word = words[0].iter().all(|symbol| symbol.terminal().is_some()) && !words[0].is_empty();
            if !has(Role::Input) && is_word && count(false) >= 2 * count(true) {
                return Some(Role::Input);
            }
            if !has(Role::Matched) && !self.is_lr && words[0].is_empty() && count(true) > 2 * count(false) {
                return Some(Role::Matched);
            }
        }
        let is_whole = has(Role::Stack) && has(Role::Input);
        let is_stack = || 2 * self.stack_readings(cells)[0].readable() > cells.len();
        // `s0 s3` is a stack, and `s3` over `r2` a column of actions.
        let stacks_up = self.is_lr
            && cells
                .first()
                .filter(|first| !first.is_empty())
                .is_some_and(|first| most(cells, |cell| cell.starts_with(first) && cell.len() > first.len()));
        if self.tells_moves(cells) && !(stacks_up && is_stack()) {
            Some(Role::Action)
        } else if is_whole && outputs(cells).is_some() {
            Some(Role::Output)
        } else if has(Role::Action)
            && self.is_lr
            && is_whole
            && most(cells, |cell| numbering::number(cell).is_some())
        {
            Some(Role::Goto)
        } else if (!has(Role::Stack) || self.is_lr)
            && is_stack()
            && !(roles.len() == 1 && !self.is_lr && most(cells, |cell| numbering::number(cell).is_some()))
        {
            Some(Role::Stack)
        } else {
            most(cells, |cell| self.moves(cell, false).is_some()).then_some(Role::Action)
        }
    }

    /// Returns the rows whose cells cannot be read.
    fn read_column(self, role: Role, column: usize, cells: &[&str], answer: &mut TraceAnswer) -> Vec<usize> {
        let failures = |read: Vec<bool>| (0..cells.len()).filter(|&row| !read[row]).collect();
        match role {
            Role::Step | Role::Aside => Vec::new(),
            Role::Stack if answer.stacks.len() == MOST_STACKS => vec![0],
            Role::Stack => {
                let readings = self.stack_readings(cells);
                let read = readings[0].cells.iter().map(Option::is_some).collect();
                answer.stacks.push(StackColumn { column, readings });
                failures(read)
            }
            Role::Input | Role::Matched => {
                let strings: Vec<_> = cells.iter().map(|cell| self.string(self.past_pointer(cell))).collect();
                let read = strings.iter().map(Option::is_some).collect();
                let given =
                    strings.into_iter().zip(cells).map(|(string, cell)| string.filter(|_| !cell.is_empty()));
                if role == Role::Input {
                    self.add_input(given.collect(), column, answer);
                } else {
                    answer.matched = Some(column);
                    answer.rows.iter_mut().zip(given).for_each(|(row, matched)| row.matched = matched);
                }
                failures(read)
            }
            Role::Output => {
                answer.output = Some(column);
                let digits = outputs(cells).unwrap_or_default();
                answer.rows.iter_mut().zip(digits).for_each(|(row, digits)| row.output = Some(digits));
                Vec::new()
            }
            Role::Action | Role::Rule | Role::Goto => {
                answer.action = answer.action.or(Some(column).filter(|_| role != Role::Goto));
                let add =
                    |(row, cell): (&mut TraceRow, &&str)| self.add_moves(row, cell, column, role).is_some();
                failures(answer.rows.iter_mut().zip(cells).map(add).collect())
            }
        }
    }

    /// What follows the sign that shows how far the input has been read: `a ↑ b c`.
    fn past_pointer(self, cell: &str) -> &str {
        let is_pointer =
            |c: char| "↑▸►▶·.^".contains(c) && !self.lexicon.is_terminal(c.encode_utf8(&mut [0; 4]));
        cell.split_once(is_pointer)
            .map(|(_, rest)| rest)
            .filter(|rest| !rest.contains(is_pointer))
            .unwrap_or(cell)
    }

    /// A second input column is the lookahead beside the rest, which may or may not repeat it.
    fn add_input(self, strings: Vec<Option<Vec<Symbol>>>, column: usize, answer: &mut TraceAnswer) {
        let longest = strings.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let is_window = longest <= self.k.max(1);
        let pairs =
            || answer.rows.iter().zip(&strings).filter_map(|(row, new)| row.input.as_ref().zip(new.as_ref()));
        let repeats =
            4 * pairs().filter(|(old, new)| old.first() == new.first()).count() >= 3 * pairs().count();
        if answer.input.is_some() && is_window && repeats {
            return;
        }
        for (row, mut string) in answer.rows.iter_mut().zip(strings) {
            if let Some(old) = row.input.take().filter(|_| !repeats) {
                let new = string.unwrap_or_default();
                string = Some(if answer.window.is_some() { [old, new] } else { [new, old] }.concat());
            }
            row.input = string;
        }
        answer.window = (is_window && answer.input.is_none()).then_some(longest.max(1));
        answer.input = Some(column);
    }

    fn add_moves(self, row: &mut TraceRow, cell: &str, column: usize, role: Role) -> Option<()> {
        for (index, mut next) in self.moves(cell, role == Role::Rule)?.into_iter().enumerate() {
            if let (Role::Goto, Move::Advance { state: Some(state), .. }) = (role, &next) {
                next = Move::Goto(state.clone());
            }
            let earlier = row.moves.iter_mut().map(|(_, own)| own).filter(|_| index == 0);
            let mut earlier =
                earlier.filter(|own| std::mem::discriminant(*own) == std::mem::discriminant(&next));
            let next = match earlier.next() {
                Some(known) if *known == next => None,
                Some(Move::Apply { rule: Some(_), .. }) if next.has_number() => None,
                known => merge(known, next),
            };
            row.moves.extend(next.map(|next| (column, next)));
        }
        Some(())
    }

    /// A verdict may stand in any column. Anything else that cannot be read needs a person.
    fn explain(self, read: &mut Read<TraceAnswer>, row: usize, column: usize, role: Option<Role>) {
        let row = &mut read.answer.rows[row];
        let cell = &row.cells[column];
        if let Some(stop) = self.stop(cell) {
            return row.moves.push((column, stop));
        }
        let cause = match (role, self.lexicon.symbols(cell)) {
            (Some(Role::Action | Role::Rule | Role::Goto), _) => {
                let example = if self.is_lr { "`shift 3`, `reduce A → b`" } else { "`A → b`, `match a`" };
                format!(
                    "`{}` could not be read as an action; write {example}, `accept` or `error`",
                    excerpt(cell)
                )
            }
            (role, Err(unknown)) if !(self.is_lr && role == Some(Role::Stack)) => unknown.to_string(),
            _ => format!(
                "`{}` could not be read as a stack; write states and the grammar's symbols, with spaces between",
                excerpt(cell)
            ),
        };
        read.unread.push(Doubt::new(row.line, cause));
    }

    /// What takes more than one column to decide.
    fn settle(self, answer: &mut TraceAnswer) {
        // A verdict beside the last of several configurations does not make a column of actions.
        if !answer.stacks.is_empty() && answer.rows.len() > 1 && answer.moves().all(Move::stops) {
            answer.action = None;
        }
        // Where nothing is called a shift, a state alone is one.
        if !answer.moves().any(|own| matches!(own, Move::Advance { .. })) {
            for row in &mut answer.rows {
                if let [(_, own)] = &mut row.moves[..]
                    && let Move::Goto(state) = own
                {
                    *own = Move::Advance { symbol: None, state: Some(std::mem::take(state)) };
                }
            }
        }
        // Beside an action, a blank cell says nothing. Without one, it is the empty stack.
        for stack in &mut answer.stacks {
            for cells in stack.readings.iter_mut().map(|reading| &mut reading.cells) {
                let rows = answer.rows.iter().zip(cells);
                rows.filter(|(row, _)| row.cells[stack.column].is_empty() && !row.moves.is_empty())
                    .for_each(|(_, cell)| *cell = None);
            }
        }
    }
}
