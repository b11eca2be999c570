//! Tables that are written cell by cell: `M[A, a] = A → b`, or an outline with a block for each row.

use rustc_hash::FxHashMap;

use super::{Entry, Heading, Parser, Piece, PieceRow, Pieces, Shape};
use crate::notation::answers::Doubt;
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::{excerpt, unquoted};
use crate::notation::passage::Line;
use crate::notation::vocabulary::strip_ignoring_case;

/// The most bytes between the brackets of a cell's address.
const LONGEST_ADDRESS: usize = 120;
const ASSIGNMENTS: [&str; 7] = [":=", "=>", "=", ":", "→", "->", "⇒"];

/// The pieces, and the lines that are in none of them.
pub(super) fn read<'p>(lines: &[&'p Line], shape: Shape, has_grid: bool) -> (Pieces, Vec<&'p Line>) {
    let mut list = List {
        shape,
        has_grid,
        parts: Default::default(),
        found: Pieces::default(),
        row: None,
        cell: None,
        in_goto: false,
    };
    let rest = lines.iter().copied().filter(|line| !list.take(line)).collect();
    let List { parts, mut found, .. } = list;
    if parts.iter().any(|part| part.piece.entries().next().is_some()) {
        found.answer.extend(parts.map(|part| Piece { listed: true, ..part.piece }));
    }
    (found, rest)
}

#[derive(Default)]
struct Part {
    piece: Piece,
    columns: FxHashMap<Heading, usize>,
}

/// `ACTION[0, a] =`, by the bytes where it starts and where its value does.
struct Address<'t> {
    start: usize,
    end: usize,
    name: &'t str,
    row: &'t str,
    columns: Vec<Heading>,
}

struct List<'a> {
    shape: Shape<'a>,
    has_grid: bool,
    /// ACTION and GOTO, since each may have a column for the same terminal.
    parts: [Part; 2],
    found: Pieces,
    /// The label of the block that the outline is in, and its indent.
    row: Option<(String, usize)>,
    /// The column whose `- ` lines may follow.
    cell: Option<Heading>,
    in_goto: bool,
}

impl List<'_> {
    fn take(&mut self, line: &Line) -> bool {
        let text = without_remark(&line.text);
        self.take_addressed(text.trim(), line.number) || self.take_outline(text, line.number)
    }

    fn add(&mut self, is_goto: bool, label: &str, cell: Option<(Heading, &str)>, line: usize) {
        let Part { piece, columns } = &mut self.parts[usize::from(is_goto)];
        let is_kept = |text: &str| !text.is_empty() && (!self.has_grid || self.shape.is_entry(text));
        let entry = cell.filter(|(_, text)| is_kept(text)).map(|(heading, text)| {
            let column = *columns.entry(heading).or_insert_with(|| {
                piece.columns.push(heading);
                piece.columns.len() - 1
            });
            Entry { column, text: text.to_owned(), line }
        });
        if entry.is_some() || !self.has_grid {
            piece.rows.push(PieceRow { label: label.to_owned(), line, entries: entry.into_iter().collect() });
        }
    }

    fn take_addressed(&mut self, text: &str, line: usize) -> bool {
        let mut addresses: Vec<Address> = Vec::new();
        for (open, _) in text.match_indices(['[', '(']) {
            if addresses.last().is_none_or(|last| last.end <= open) {
                addresses.extend(self.address(text, open, addresses.last().map_or(0, |last| last.end)));
            }
        }
        // From the right, so that each link of `M[A, a] = M[A, b] = 1` has its value.
        let (mut end, mut value) = (text.len(), "");
        let mut cells = Vec::new();
        for address in addresses.iter().rev() {
            let own = text[address.end..end].trim();
            let own = if end < text.len() { own.strip_suffix([',', ';']).unwrap_or(own) } else { own };
            let is_link = text[..address.end].ends_with('=') && own.is_empty();
            value = if is_link { value } else { own.trim_end() };
            cells.extend(address.columns.iter().map(|&column| (address, column, value)));
            end = address.start;
        }
        for (address, column, value) in cells.into_iter().rev() {
            self.add(self.shape.is_goto_title(address.name), address.row, Some((column, value)), line);
        }
        let name = text.split(['[', '(']).next().unwrap_or("").trim();
        let is_address =
            (name == "M" || self.shape.is_part_title(name)) && text.contains(',') && text.contains('=');
        if addresses.is_empty() && is_address {
            let message = format!(
                "`{}` names no cell; give a row and a column, spelt as in the grammar",
                excerpt(text)
            );
            self.found.unread.push(Doubt::new(line, message));
        }
        !addresses.is_empty() || is_address
    }

    fn address<'t>(&self, text: &'t str, open: usize, from: usize) -> Option<Address<'t>> {
        let inside = &text[open + 1..text.floor_char_boundary(open + LONGEST_ADDRESS)];
        let (row, after) = [inside.split_once(','), inside.split_once("][")]
            .into_iter()
            .flatten()
            .find(|(row, _)| self.shape.is_label(row.trim()))?;
        let after_at = open + 1 + inside.len() - after.len();
        let (columns, end) = after.match_indices([']', ')']).find_map(|(close, _)| {
            let rest = text[after_at + close + 1..].trim_start();
            let value = ASSIGNMENTS.iter().find_map(|sign| rest.strip_prefix(sign))?;
            Some((self.shape.headings(&after[..close])?, text.len() - value.len()))
        })?;
        let before = text[from..open].trim_end();
        let name = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
        // A word set off by a space may be the end of the value before.
        let is_name = before.len() == open - from
            || name.len() == before.trim_start().len() && from == 0
            || name == "M"
            || self.shape.is_part_title(name);
        let name = if is_name { name } else { "" };
        let start = if is_name { from + before.len() - name.len() } else { open };
        (!self.shape.names_set(name)).then_some(Address { start, end, name, row: row.trim(), columns })
    }

    fn take_outline(&mut self, line: &str, number: usize) -> bool {
        let shape = self.shape;
        let indent = line.len() - line.trim_start_matches([' ', '\t']).len();
        let text = line.trim();
        if text.is_empty() {
            return false;
        }
        let bullet = text.strip_prefix("- ").map(str::trim_start);
        if let (Some(value), Some(column), Some((label, _))) = (bullet, self.cell, self.row.clone())
            && split_key(value).is_none()
        {
            self.add(self.in_goto, &label, Some((column, value)), number);
            return true;
        }
        self.cell = None;
        let text = bullet.unwrap_or(text);
        let (key, value) = split_key(text).unwrap_or((text, ""));
        let is_inside = self.row.as_ref().is_some_and(|&(_, outer)| indent > outer);
        if (is_inside || !value.is_empty() && !shape.is_label(key)) && self.take_cells(text, number) {
            return true;
        }
        if shape.is_part_title(key) && shape.lexicon.symbol(key).is_none() {
            self.in_goto = shape.is_goto_title(key);
            return value.is_empty() || self.take_cells(value, number);
        }
        let (label, value) = if shape.is_state_title(key) { (value, "") } else { (key, value) };
        let label = unquoted(label).filter(|_| !shape.is_label(label)).unwrap_or(label);
        let is_titled = text.contains(':') || shape.parser == Parser::Lr && label.contains(' ');
        if is_titled && shape.is_label(label) && (!is_inside || value.is_empty()) {
            let outer = self.row.replace((label.to_owned(), indent));
            if ["", "{}", "[]"].contains(&value) || self.take_cells(value, number) {
                self.add(self.in_goto, label, None, number);
                return true;
            }
            self.row = outer.filter(|&(_, outer)| outer < indent);
            return false;
        }
        if self.row.is_some() && self.take_cells(text, number) {
            return true;
        }
        if is_inside && !self.has_grid && !shape.is_aside(key) {
            let message = format!(
                "`{}` names no column; write a symbol of the grammar, a colon and the cell",
                excerpt(text)
            );
            let is_cell = split_key(text).is_some() && shape.is_entry(value);
            if is_cell { &mut self.found.unread } else { &mut self.found.skipped }
                .push(Doubt::new(number, message));
            return true;
        }
        false
    }

    /// `a: s1`, `on a shift 1`, or several of them with commas between, for the row at hand.
    fn take_cells(&mut self, text: &str, line: usize) -> bool {
        let Some((label, _)) = self.row.clone() else { return false };
        let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text).trim();
        // A line keeps to one style, or the `E, s9` of `L → L , E, s9` would be a further cell.
        let has_colons = self.before_colon(text).is_some();
        let keyed = if has_colons { Self::before_colon } else { Self::before_verb };
        let Some((mut column, mut rest)) = keyed(self, text) else { return false };
        self.cell = rest.is_empty().then_some(column);
        loop {
            let mut commas = rest.match_indices([',', ';']);
            let next = commas.find_map(|(at, _)| Some((at, keyed(self, rest[at + 1..].trim_start())?)));
            let value = next.map_or(rest, |(at, _)| &rest[..at]).trim();
            let value = value
                .strip_prefix('[')
                .and_then(|list| list.strip_suffix(']'))
                .filter(|_| !self.is_rule_or_body(value))
                .unwrap_or(value);
            let value =
                if ["null", "~"].contains(&value) && !self.is_rule_or_body(value) { "" } else { value };
            self.add(self.in_goto, &label, Some((column, value.trim())), line);
            let Some((_, more)) = next else { return true };
            (column, rest) = more;
        }
    }

    fn is_rule_or_body(&self, text: &str) -> bool {
        let grammar = self.shape.lexicon.grammar();
        let symbols = self.shape.lexicon.try_symbols(text);
        symbols.is_some_and(|symbols| grammar.all_rules().any(|(_, rule)| rule.body == symbols))
    }

    /// The column of `a: s1`, and what follows it.
    fn before_colon<'t>(&self, text: &'t str) -> Option<(Heading, &'t str)> {
        let (key, _) = split_key(&text[..text.floor_char_boundary(LONGEST_ADDRESS)])?;
        let heading = self.shape.heading(strip_ignoring_case(key, "on ").unwrap_or(key))?;
        Some((heading, text[key.len()..].trim_start().strip_prefix(':')?.trim()))
    }

    /// The column of `on a, shift 1` or `a shift 1`, and what follows it.
    fn before_verb<'t>(&self, text: &'t str) -> Option<(Heading, &'t str)> {
        let after_on = strip_ignoring_case(text, "on ").map(str::trim_start);
        let text = after_on.unwrap_or(text);
        let (key, value) =
            text.split_at(text.bytes().take(LONGEST_ADDRESS).position(|byte| byte.is_ascii_whitespace())?);
        if after_on.is_some() {
            let heading = self.shape.heading(key).or_else(|| self.shape.heading(key.strip_suffix(',')?))?;
            return Some((heading, value.trim_start_matches([' ', '\t', ','])));
        }
        let (words, value) = (self.shape.lexicon.vocabulary(), value.trim_start());
        let verbs = [&words.shift, &words.reduce, &words.goto, &words.accept];
        let has_verb =
            self.shape.parser == Parser::Lr && verbs.iter().any(|verb| verb.strip_word(value).is_some());
        Some((self.shape.heading(key).filter(|_| has_verb)?, value))
    }
}

/// `key: value` or `key:`. The key may be a colon itself.
fn split_key(text: &str) -> Option<(&str, &str)> {
    let mut colons = text.match_indices(':').map(|(at, _)| at);
    let at = colons
        .find(|&at| at > 0 && (text[at + 1..].is_empty() || text[at + 1..].starts_with([' ', '\t'])))?;
    Some((text[..at].trim_end(), text[at + 1..].trim()))
}
