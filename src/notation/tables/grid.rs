//! Finds the headers in a grid, and the rows under each.

use super::{Entry, Heading, Parser, Piece, PieceRow, Pieces, Shape};
use crate::notation::answers::Doubt;
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::excerpt;
use crate::notation::passage::{Grid, Row};

/// The most cells that a grid may have once it is turned, and so made rectangular.
const MOST_TURNED: usize = 1_000_000;
/// How many rows are looked at to tell which column holds the labels.
const SAMPLE: usize = 8;

/// The pieces in a grid, which may run either way.
pub(super) fn read(grid: &Grid, shape: Shape) -> Pieces {
    let scan = Scan { rows: &grid.rows, shape, turned: None };
    if scan.is_trace() {
        return Pieces::default();
    }
    let upright = scan.pieces();
    let is_clean = upright.entry_count() > 0 && upright.unread.is_empty() && upright.skipped.is_empty();
    if is_clean || grid.rows.len().saturating_mul(grid.width()) > MOST_TURNED {
        return upright;
    }
    let turned = Scan { rows: &grid.transposed().rows, shape, turned: Some(&grid.rows) }.pieces();
    // A turned grid of sets or of steps has rows that pass for a header, so it must do plainly better.
    let is_other = upright.answer.is_empty() && upright.skipped.is_empty() && !turned.unread.is_empty();
    if turned.entry_count() > upright.entry_count() && !is_other { turned } else { upright }
}

/// What the cells of a row mean if it is a header.
pub(super) struct Header {
    pub headings: Vec<Option<Heading>>,
    /// The number of headings that are symbols.
    pub symbols: usize,
    /// The number of cells, past the first heading, that are neither headings nor asides.
    pub unknown: usize,
}

impl Header {
    pub fn of(cells: &[impl AsRef<str>], shape: Shape) -> Option<Self> {
        let headings: Vec<_> = cells.iter().map(|cell| shape.heading(cell.as_ref())).collect();
        let first = headings.iter().position(Option::is_some)?;
        let others = || {
            cells
                .iter()
                .zip(&headings)
                .filter(|(_, heading)| heading.is_none())
                .map(|(cell, _)| cell.as_ref())
        };
        let is_unknown =
            |cell: &&str| !cell.is_empty() && !shape.is_aside(cell) && !shape.is_state_title(cell);
        let unknown = others().skip(first).filter(is_unknown).count();
        let symbols = headings.iter().flatten().filter(|&&heading| heading != Heading::Action).count();
        let has_rule = others().skip(first.min(1)).any(|cell| shape.has_arrow(cell));
        (unknown <= symbols && !has_rule).then_some(Self { headings, symbols, unknown })
    }

    /// Whether nothing else, such as a row of sets or a step of a trace, would look like this.
    pub fn is_plain(&self) -> bool {
        let mut headings = self.headings.iter().flatten();
        self.unknown == 0 && headings.next().is_some_and(|first| headings.any(|other| other != first))
    }
}

/// What one column of the grid holds.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Labels,
    /// An index into the piece's columns.
    Cells(usize),
    Aside,
    Unknown,
}

/// A piece whose rows are being read.
struct Open<'a> {
    header: &'a Row,
    /// 1 where the header lacks its corner cell.
    shift: usize,
    roles: Vec<Role>,
    labels: usize,
    piece: Piece,
    doubts: Vec<Doubt>,
}

struct Scan<'a> {
    rows: &'a [Row],
    shape: Shape<'a>,
    /// The rows as they were written, where these are their columns.
    turned: Option<&'a [Row]>,
}

fn first_filled(row: &Row) -> &str {
    row.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str)
}

fn filled_width(row: &Row) -> usize {
    row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

impl<'a> Scan<'a> {
    fn pieces(&self) -> Pieces {
        let mut found = Pieces::default();
        let (mut open, mut in_other, mut unused) = (None::<Open>, false, None);
        for (at, row) in self.rows.iter().enumerate() {
            if row.is_blank() {
                continue;
            }
            if let Some(header) = self.header_at(at, open.as_ref(), in_other) {
                self.close(open.replace(self.open(at, header)), &mut found);
                in_other = false;
            } else if self.starts_other(row, open.as_ref()) {
                self.close(open.take().filter(|open| !open.piece.rows.is_empty()), &mut found);
                // The row above may have been its header.
                unused = unused.filter(|&line| at != 1 || line != self.rows[0].line);
                in_other = true;
            } else if let Some(open) = &mut open {
                self.add_row(open, row);
            } else if !in_other && self.is_row(row) {
                unused = unused.or(Some(row.line));
            }
        }
        self.close(open, &mut found);
        if let Some(line) = unused {
            let message = "these rows have no header that could be read; head each column with one symbol";
            found.skipped.push(Doubt::new(line, message));
        }
        found
    }

    /// Whether a row that stands under no header looks like one of the table's.
    fn is_row(&self, row: &Row) -> bool {
        let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
        let (shape, label) = (self.shape, filled.next().map_or("", String::as_str));
        let listed_rule = filled.clone().next().is_some_and(|cell| {
            shape.has_arrow(cell) && (row.cells.len() <= 2 || shape.lexicon.vocabulary().arrow.is(cell))
        });
        let is_rule =
            listed_rule || shape.lexicon.vocabulary().arrow.is(row.cell(2)) || shape.has_arrow(label);
        !is_rule && filled.any(|cell| shape.is_entry(cell))
    }

    /// A trace shows itself, in any language, by a column of input that always ends in `$`.
    fn is_trace(&self) -> bool {
        let ends =
            |cell: &str| self.shape.lexicon.vocabulary().end.spellings().any(|end| cell.ends_with(end));
        let width = self.rows.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        self.rows.len() > 2
            && (0..width).any(|column| self.rows[1..].iter().all(|row| ends(row.cell(column))))
            && Header::of(&self.rows[0].cells, self.shape).is_none()
    }

    fn starts_other(&self, row: &Row, open: Option<&Open>) -> bool {
        let shape = self.shape;
        let first = first_filled(row);
        if shape.is_label(first)
            || open.is_some_and(|open| shape.is_label(shape.bare_label(row.cell(open.labels))))
        {
            return false;
        }
        let filled = || row.cells.iter().filter(|cell| !cell.is_empty());
        match open {
            // A note across the table does not end it.
            Some(_) => {
                filled().count() > 1
                    && (shape.is_aside(first)
                        || filled().skip(1).any(|cell| shape.is_aside(cell))
                            && !filled().any(|cell| shape.is_entry(cell)))
            }
            None => filled().any(|cell| shape.is_aside(cell)),
        }
    }

    fn header_at(&self, at: usize, open: Option<&Open>, in_other: bool) -> Option<Header> {
        let (row, shape) = (&self.rows[at], self.shape);
        let repeats = open.is_some_and(|open| open.header.cells == row.cells);
        let corner = open.map_or_else(|| first_filled(row), |open| row.cell(open.labels));
        let after_gap = at > 0 && self.rows[at - 1].is_blank();
        let has_label = shape.is_label(corner) && !(in_other && row.cell(0).is_empty());
        if has_label && (open.is_some() || in_other && !after_gap) && !repeats {
            return None;
        }
        let header = Header::of(&row.cells, shape)?;
        let is_header = match open {
            _ if header.symbols == 0 => {
                self.rows.get(at + 1).is_some_and(|next| shape.is_label(next.cell(0)))
            }
            None => {
                !in_other
                    || header.is_plain()
                    || header.unknown == 0
                        && self.rows.len() > at + 1
                        && shape.is_label(self.rows[at + 1].cell(0))
                        && !shape.is_aside(corner)
                        && !shape.is_entry(row.cell(0))
            }
            // An LL row may go on with right sides that are single terminals.
            Some(open) if shape.parser == Parser::Ll && corner.is_empty() && !repeats && !after_gap => {
                header.headings.iter().flatten().all(|heading| !open.piece.columns.contains(heading))
            }
            Some(_) => {
                repeats
                    || header.unknown == 0
                        && !shape.is_label(shape.bare_label(corner))
                        && (shape.parser == Parser::Lr || header.is_plain() || corner.is_empty())
            }
        };
        let is_sets = shape.is_aside(row.cell(0))
            && !row.cell(0).to_ascii_lowercase().contains("input")
            && !header.headings.iter().take(3).all(Option::is_none)
            && row.cell(0).len() < 12
            && !shape.is_aside(row.cell(1));
        (is_header && !is_sets).then_some(header)
    }

    /// Whether the header starts with the first column of cells, and not with the corner.
    fn lacks_corner(&self, at: usize, header: &Header) -> Result<bool, Doubt> {
        let row = &self.rows[at];
        let Some(first) = header.headings[0] else { return Ok(false) };
        if header.headings[1..].contains(&Some(first)) {
            return Ok(false);
        }
        let is_body = |row: &&Row| row.is_blank() || self.shape.is_label(row.cell(0));
        let mut body = self.rows[at + 1..].iter().take_while(is_body).take(SAMPLE * SAMPLE);
        let width = filled_width(row);
        if body.clone().next().is_none() || body.any(|below| below.cells.len() > width) {
            return Ok(true);
        }
        // `S` for state and `#` for number are likelier than a column that no row reaches.
        if matches!(first, Heading::Nonterminal(_)) || row.cell(0) == "#" {
            return Ok(false);
        }
        let message =
            format!("`{}` stands over the labels of the rows; leave the corner cell empty", row.cell(0));
        Err(Doubt::new(row.line, message))
    }

    fn open(&self, at: usize, mut header: Header) -> Open<'a> {
        let (row, shape) = (&self.rows[at], self.shape);
        let lacks_corner = self.lacks_corner(at, &header);
        let shift = usize::from(lacks_corner != Ok(false));
        if shift == 1 {
            header.headings.insert(0, None);
        }
        header.headings[0] = None;
        let own = |column: usize| column.checked_sub(shift).map_or("", |column| row.cell(column));
        let above = |column| at.checked_sub(1).map_or("", |above| self.rows[above].cell(column));
        let title = |column| if own(column).is_empty() { above(column) } else { own(column) };
        let mut piece = Piece { line: row.line, ..Piece::default() };
        let width =
            header.headings.len().max(at.checked_sub(1).map_or(0, |above| self.rows[above].cells.len()));
        let role = |column| {
            let spanning = || shape.heading(title(column)).filter(|&heading| heading == Heading::Action);
            match header.headings.get(column).copied().flatten().or_else(|| spanning().filter(|_| column > 0))
            {
                Some(heading) => {
                    piece.columns.push(heading);
                    Role::Cells(piece.columns.len() - 1)
                }
                None if shape.is_aside(title(column))
                    && (!own(column).is_empty() || !title(column).to_ascii_lowercase().contains("input")) =>
                {
                    Role::Aside
                }
                None => Role::Unknown,
            }
        };
        let mut roles: Vec<_> = (0..width).map(role).collect();
        let margin = roles.iter().take_while(|role| !matches!(role, Role::Cells(_))).count().max(1);
        let score = |&column: &usize| {
            let cells = || self.rows[at + 1..].iter().take(SAMPLE).map(|row| row.cell(column));
            let labels = cells().filter(|cell| shape.is_label(cell)).count();
            (
                shape.is_state_title(title(column)),
                roles[column] != Role::Aside && labels > 0,
                labels,
                cells().any(|cell| !cell.is_empty()),
            )
        };
        let labels = if margin == 1 { 0 } else { (0..margin).rev().max_by_key(score).unwrap_or(0) };
        // What stands left of the labels is an index or a title.
        roles[..labels].fill(Role::Aside);
        roles[labels] = Role::Labels;
        Open { header: row, shift, roles, labels, piece, doubts: lacks_corner.err().into_iter().collect() }
    }

    fn add_row(&self, open: &mut Open, row: &Row) {
        let shape = self.shape;
        let label = shape.bare_label(row.cell(open.labels));
        let entries = self.entries(open, row);
        let has_entries = || entries.iter().any(|entry| shape.is_entry(&entry.text));
        if label.is_empty() {
            return self.continue_row(open, entries);
        }
        if shape.is_label(label) || shape.parser == Parser::Lr && has_entries() {
            open.piece.rows.push(PieceRow { label: label.to_owned(), line: row.line, entries });
        } else if has_entries() && shape.lexicon.symbol(label).is_none()
            || entries.iter().any(|entry| shape.has_arrow(&entry.text))
        {
            let message =
                format!("`{}` is not a nonterminal of the grammar; label the row with one", excerpt(label));
            open.doubts.push(Doubt::new(row.line, message));
        }
    }

    /// The cells under headings. One that belongs in the table and has no heading is a doubt.
    fn entries(&self, open: &mut Open, row: &Row) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let line = self.turned.and_then(|rows| rows.get(column)).map_or(row.line, |written| written.line);
            let text = without_remarks(cell);
            match open.roles.get(column).copied().unwrap_or(Role::Unknown) {
                Role::Cells(column) if !text.is_empty() => entries.push(Entry { column, text, line }),
                Role::Unknown
                    if cell != row.cell(open.labels)
                        && !self.shape.is_blank(&text)
                        && self.shape.is_entry(&text) =>
                {
                    let heading = excerpt(open.header.cell(column.saturating_sub(open.shift)));
                    let message = match heading.as_str() {
                        "" => format!(
                            "`{}` has no heading over it; head each column with one symbol",
                            excerpt(&text)
                        ),
                        _ => format!(
                            "`{heading}` cannot head a column; give each column one symbol or lookahead, spelt as in the grammar"
                        ),
                    };
                    open.doubts
                        .push(Doubt::new(if heading.is_empty() { line } else { open.header.line }, message));
                    if open.roles.len() <= column {
                        open.roles.resize(column + 1, Role::Unknown);
                    }
                    open.roles[column] = Role::Aside;
                }
                _ => {}
            }
        }
        entries
    }

    /// A row with no label goes on from the one above, unless it looks like a row that lost its label.
    fn continue_row(&self, open: &mut Open, entries: Vec<Entry>) {
        let shape = self.shape;
        let is_title = |entry: &Entry| {
            shape.is_part_title(&entry.text) || entry.text.contains(' ') && !shape.is_entry(&entry.text)
        };
        if entries.iter().all(|entry| is_title(entry) || shape.is_blank(&entry.text)) {
            return;
        }
        for entry in entries.into_iter().filter(|entry| !shape.is_blank(&entry.text)) {
            if let Some(row) = open.piece.rows.last_mut() {
                let head =
                    shape.lexicon.vocabulary().arrow.split_once(&entry.text).map(|(head, _)| head.trim());
                match row.entries.binary_search_by_key(&entry.column, |above| above.column) {
                    Ok(above) => {
                        row.entries[above].text.extend(["\n", &entry.text]);
                        continue;
                    }
                    Err(place) if head == Some(&row.label) => {
                        row.entries.insert(place, entry);
                        continue;
                    }
                    Err(_) => {}
                }
            }
            let message = format!("`{}` stands in a row with no label; label the row", excerpt(&entry.text));
            return open.doubts.push(Doubt::new(entry.line, message));
        }
    }

    fn close(&self, open: Option<Open>, found: &mut Pieces) {
        let Some(Open { piece, doubts, .. }) = open else { return };
        let filled = || piece.entries().filter(|entry| !self.shape.is_blank(&entry.text)).take(SAMPLE);
        if filled().next().is_none() || filled().any(|entry| self.shape.is_entry(&entry.text)) {
            found.answer.push(piece);
            found.unread.extend(doubts);
        } else if let Some(entry) = filled().next() {
            let message = format!(
                "`{}` is not a cell of a parsing table, so its grid was not used",
                excerpt(&entry.text)
            );
            found.skipped.push(Doubt::new(entry.line, message));
        }
    }
}

fn without_remarks(cell: &str) -> String {
    if !cell.contains("//") {
        return cell.trim().to_owned();
    }
    let lines: Vec<_> = cell.lines().map(without_remark).collect();
    lines.join("\n").trim().to_owned()
}
