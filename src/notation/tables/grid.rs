//! Finds the headers in a grid, which may also hold titles, sets or a trace.

use rustc_hash::FxHashSet;

use super::body::Body;
use super::header::{Columns, Header};
use super::{Parser, Pieces, Shape};
use crate::notation::answers::Doubt;
use crate::notation::passage::{Grid, Row};

/// The most cells that a grid may have once it is turned, and so made rectangular.
const MOST_TURNED: usize = 1_000_000;

/// The pieces in a grid, which may run either way.
pub(super) fn read(grid: &Grid, shape: Shape) -> Pieces {
    if is_trace(&grid.rows, shape) {
        return Pieces::default();
    }
    let upright = Scan { rows: &grid.rows, shape, turned: None }.pieces();
    let is_clean = upright.entry_count() > 0 && upright.unread.is_empty() && upright.skipped.is_empty();
    if is_clean || grid.rows.len().saturating_mul(grid.width()) > MOST_TURNED {
        return upright;
    }
    let turned = Scan { rows: &grid.transposed().rows, shape, turned: Some(&grid.rows) }.pieces();
    // A turned grid of sets or of steps has rows that pass for a header, so it must do plainly better.
    let is_other = upright.answer.is_empty() && upright.skipped.is_empty() && !turned.unread.is_empty();
    if turned.entry_count() > upright.entry_count() && !is_other { turned } else { upright }
}

/// A trace shows itself, in any language, by a column of input that always ends in `$`.
fn is_trace(rows: &[Row], shape: Shape) -> bool {
    let [titles, steps @ ..] = rows else { return false };
    let ends = |cell: &str| shape.lexicon.vocabulary().end.spellings().any(|end| cell.ends_with(end));
    let is_input = |column| steps.iter().all(|step| ends(step.cell(column)));
    steps.len() > 1 && (0..titles.cells.len()).any(is_input) && Header::of(&titles.cells, shape).is_none()
}

fn filled(row: &Row) -> impl Iterator<Item = &str> + Clone {
    row.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
}

/// What the rows so far have begun.
enum Section<'a> {
    Nothing,
    /// Sets, items or a trace.
    Other,
    Table(Box<Body<'a>>),
}

struct Scan<'a> {
    rows: &'a [Row],
    shape: Shape<'a>,
    /// The rows as they were written, where these are their columns.
    turned: Option<&'a [Row]>,
}

impl Scan<'_> {
    fn pieces(&self) -> Pieces {
        let (mut found, mut section, mut unused) = (Pieces::default(), Section::Nothing, None);
        for (at, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_blank()) {
            let next = if let Some(header) = self.header_at(at, &section) {
                let columns = Columns::new(self.rows, at, &header, self.shape);
                Section::Table(Box::new(Body::new(columns, self.shape, self.turned)))
            } else if self.starts_other(row, &section) {
                // The row above was then the header of these.
                unused = unused.filter(|&above| above + 1 != at);
                Section::Other
            } else {
                match &mut section {
                    Section::Table(body) => body.add(row),
                    Section::Nothing => unused = unused.or(self.is_row(row).then_some(at)),
                    Section::Other => {}
                }
                continue;
            };
            if let Section::Table(body) = std::mem::replace(&mut section, next)
                && !body.is_empty()
            {
                body.close(&mut found);
            }
        }
        if let Section::Table(body) = section {
            body.close(&mut found);
        }
        let message = "these rows have no header that could be read; head each column with one symbol";
        found.skipped.extend(unused.map(|at| Doubt::new(self.rows[at].line, message)));
        found
    }

    /// Whether a row that stands under no header looks like one of the table's, and not like a listed rule.
    fn is_row(&self, row: &Row) -> bool {
        let (shape, cells) = (self.shape, filled(row));
        let is_numbered_rule = row.cells.len() == 2 && shape.has_arrow(row.cell(1));
        let is_spread_rule =
            cells.clone().any(|cell| shape.has_arrow(cell) && shape.lexicon.vocabulary().arrow.is(cell));
        let is_rule = is_numbered_rule || is_spread_rule || shape.has_arrow(row.cell(0));
        !is_rule && cells.skip(1).any(|cell| shape.is_entry(cell))
    }

    fn starts_other(&self, row: &Row, section: &Section) -> bool {
        let (shape, mut cells) = (self.shape, filled(row));
        let first = cells.clone().next().unwrap_or("");
        match section {
            _ if shape.is_label(first) => false,
            Section::Table(body) if shape.is_label(body.label(row)) => false,
            // A note across the table does not end it, and nor does a further line of a row's items.
            Section::Table(_) => {
                let are_titles = || {
                    cells.clone().any(|cell| shape.names_other(cell) && cell.split(' ').count() <= 2)
                        && !cells.clone().any(|cell| shape.is_entry(cell))
                };
                cells.clone().count() > 1 && (shape.names_set(first) || are_titles())
            }
            Section::Nothing | Section::Other => cells.any(|cell| shape.names_other(cell)),
        }
    }

    fn header_at(&self, at: usize, section: &Section) -> Option<Header> {
        let (row, shape) = (&self.rows[at], self.shape);
        let after_gap = self.rows[..at].last().is_some_and(Row::is_blank);
        let is_labelled = match section {
            Section::Table(body) if body.columns.header.cells == row.cells => {
                return Header::of(&row.cells, shape);
            }
            Section::Table(body) => shape.is_label(body.label(row)),
            Section::Other => !after_gap && shape.is_label(row.cell(0)),
            Section::Nothing => false,
        };
        let header = (!is_labelled).then(|| Header::of(&row.cells, shape))??;
        let heads_rows = || self.rows.get(at + 1).is_some_and(|next| shape.is_label(next.cell(0)));
        let is_header = match section {
            _ if header.symbols == 0 => heads_rows(),
            Section::Nothing => true,
            Section::Other => header.is_plain() || header.unknown == 0 && heads_rows(),
            Section::Table(_) if header.unknown > 0 => false,
            Section::Table(_) if shape.parser == Parser::Lr || after_gap => true,
            // An LL row may go on with right sides that are single terminals, but they are under columns already.
            Section::Table(body) if body.label(row).is_empty() => {
                let known: FxHashSet<_> = body.columns.headings.iter().collect();
                !header.headings.iter().flatten().any(|heading| known.contains(heading))
            }
            Section::Table(_) => header.is_plain() && heads_rows(),
        };
        is_header.then_some(header)
    }
}
