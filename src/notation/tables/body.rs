//! The rows under one header.

use super::header::{Columns, Role};
use super::{Entry, Parser, Piece, PieceRow, Pieces, Shape};
use crate::notation::answers::Doubt;
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::excerpt;
use crate::notation::passage::Row;

/// How many cells may be something else before a grid is taken not to be the table.
const SAMPLE: usize = 8;
/// A longer text in a column with no heading is a note.
const MOST_WORDS: usize = 3;

/// A piece whose rows are being read.
pub(super) struct Body<'a> {
    pub columns: Columns<'a>,
    shape: Shape<'a>,
    /// The rows as they were written, where this grid has them as its columns.
    turned: Option<&'a [Row]>,
    rows: Vec<PieceRow>,
    unread: Vec<Doubt>,
    skipped: Vec<Doubt>,
}

impl<'a> Body<'a> {
    pub fn new(mut columns: Columns<'a>, shape: Shape<'a>, turned: Option<&'a [Row]>) -> Self {
        let unread = columns.doubt.take().into_iter().collect();
        Self { columns, shape, turned, rows: Vec::new(), unread, skipped: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn label<'r>(&self, row: &'r Row) -> &'r str {
        self.shape.bare_label(row.cell(self.columns.labels))
    }

    pub fn add(&mut self, row: &Row) {
        let (shape, label) = (self.shape, self.label(row));
        let entries = self.entries(row);
        if label.is_empty() {
            return self.go_on(entries);
        }
        // Some LL tables have a row for each terminal, which says `pop` or `accept`.
        let words = shape.lexicon.vocabulary();
        let is_step = |text: &str| {
            shape.parser == Parser::Ll && (words.r#match.is(text) || words.accept.is(text) && text.len() > 1)
        };
        let has_entries = || {
            entries.iter().any(|entry| {
                shape.is_entry(&entry.text) && !is_step(&entry.text) && !shape.is_blank(&entry.text)
            })
        };
        if shape.is_label(label) || shape.parser == Parser::Lr && has_entries() {
            self.rows.push(PieceRow { label: label.to_owned(), line: row.line, entries });
        } else if has_entries() {
            let message =
                format!("`{}` is not a nonterminal of the grammar; label the row with one", excerpt(label));
            self.unread.push(Doubt::new(row.line, message));
        }
    }

    fn entries(&mut self, row: &Row) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let line = self.turned.and_then(|rows| rows.get(column)).map_or(row.line, |written| written.line);
            match self.columns.role(column) {
                Role::Cells(column) => {
                    let text = without_remarks(cell);
                    entries.extend((!text.is_empty()).then_some(Entry { column, text, line }));
                }
                Role::Unknown
                    if cell != row.cell(self.columns.labels)
                        || !self.columns.may_repeat_labels(column, self.shape) =>
                {
                    self.unheaded(column, &without_remarks(cell), line)
                }
                Role::Unknown | Role::Aside => {}
            }
        }
        entries
    }

    /// A cell in a column whose heading is missing or could not be read.
    fn unheaded(&mut self, column: usize, text: &str, line: usize) {
        let shape = self.shape;
        let doubt = || match self.columns.own_title(column) {
            "" => Doubt::new(
                line,
                format!("`{}` has no heading over it; head each column with one symbol", excerpt(text)),
            ),
            title => {
                let advice = "give each column one symbol or lookahead, spelt as in the grammar";
                Doubt::new(
                    self.columns.header.line,
                    format!("`{}` cannot head a column; {advice}", excerpt(title)),
                )
            }
        };
        if shape.is_blank(text) {
            return;
        }
        if shape.is_entry(text) {
            self.unread.push(doubt());
            self.columns.set_aside(column);
        } else if self.skipped.is_empty()
            && !shape.is_item(text)
            && text.split_whitespace().count() <= MOST_WORDS
        {
            self.skipped.push(doubt());
        }
    }

    /// A row with no label goes on from the one above, unless it looks like a row that lost its label.
    fn go_on(&mut self, mut entries: Vec<Entry>) {
        let shape = self.shape;
        entries.retain(|entry| !shape.is_blank(&entry.text));
        let is_title = |text: &str| shape.is_part_title(text) || text.contains(' ') && !shape.is_entry(text);
        if entries.iter().all(|entry| is_title(&entry.text)) {
            return;
        }
        for entry in entries {
            let Some(row) = self.rows.last_mut() else { return self.unlabelled(&entry) };
            let head = shape.lexicon.vocabulary().arrow.split_once(&entry.text).map(|(head, _)| head.trim());
            match row.entries.binary_search_by_key(&entry.column, |above| above.column) {
                Ok(above) => row.entries[above].text.extend(["\n", &entry.text]),
                Err(place) if head == Some(&row.label) => row.entries.insert(place, entry),
                Err(_) => return self.unlabelled(&entry),
            }
        }
    }

    fn unlabelled(&mut self, entry: &Entry) {
        let message = format!("`{}` stands in a row with no label; label the row", excerpt(&entry.text));
        self.unread.push(Doubt::new(entry.line, message));
    }

    /// Adds the piece, unless its cells show that it is some other grid.
    pub fn close(self, found: &mut Pieces) {
        let Self { columns, shape, rows, unread, skipped, .. } = self;
        let piece = Piece { columns: columns.headings, rows, line: columns.header.line, listed: false };
        let filled = || piece.entries().filter(|entry| !shape.is_blank(&entry.text)).take(SAMPLE);
        let foreign = filled().next().filter(|_| !filled().any(|entry| shape.is_entry(&entry.text)));
        if let Some(entry) = foreign {
            let message = format!(
                "`{}` is not a cell of a parsing table, so its grid was not used",
                excerpt(&entry.text)
            );
            return found.skipped.push(Doubt::new(entry.line, message));
        }
        found.absorb(Pieces { answer: vec![piece], unread, skipped }, false);
    }
}

fn without_remarks(cell: &str) -> String {
    if !cell.contains("//") {
        return cell.trim().to_owned();
    }
    let lines: Vec<_> = cell.lines().map(without_remark).collect();
    lines.join("\n").trim().to_owned()
}
