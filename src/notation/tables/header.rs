//! A header row, and what it makes of each column under it.

use super::{Heading, Shape};
use crate::notation::answers::Doubt;
use crate::notation::passage::Row;

/// How many rows under a header are looked at to tell where their labels are.
const SAMPLE: usize = 64;

/// What the cells of a row mean if it is a header.
pub(super) struct Header {
    pub headings: Vec<Option<Heading>>,
    /// The number of headings that are symbols.
    pub symbols: usize,
    /// The number of cells, past the first heading, that are neither headings nor known titles.
    pub unknown: usize,
}

impl Header {
    pub fn of(cells: &[impl AsRef<str>], shape: Shape) -> Option<Self> {
        let cells = || cells.iter().map(AsRef::as_ref);
        let headings: Vec<_> = cells().map(|cell| shape.heading(cell)).collect();
        let first = headings.iter().position(Option::is_some)?;
        let others =
            || cells().zip(&headings).filter_map(|(cell, heading)| heading.is_none().then_some(cell));
        let is_known = |cell: &str| cell.is_empty() || shape.is_aside(cell) || shape.is_state_title(cell);
        let unknown = others().skip(first).filter(|cell| !is_known(cell)).count();
        let symbols = headings.iter().flatten().filter(|&&heading| heading != Heading::Action).count();
        // The corner may hold an arrow that only points at the headings.
        let has_rule = others().skip(first.min(1)).any(|cell| shape.has_arrow(cell));
        let is_set = first == 1 && cells().next().is_some_and(|corner| shape.names_set(corner));
        (unknown <= symbols && !has_rule && !is_set).then_some(Self { headings, symbols, unknown })
    }

    /// Whether nothing else, such as a step of a trace, would look like this.
    pub fn is_plain(&self) -> bool {
        let mut headings = self.headings.iter().flatten();
        self.unknown == 0 && headings.next().is_some_and(|first| headings.any(|other| other != first))
    }
}

/// What one column of a grid holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An index into the headings.
    Cells(usize),
    /// The labels, or something that is no part of the table.
    Aside,
    Unknown,
}

/// The columns under one header.
pub(super) struct Columns<'a> {
    pub header: &'a Row,
    pub headings: Vec<Heading>,
    /// The column that holds the labels of the rows.
    pub labels: usize,
    pub doubt: Option<Doubt>,
    roles: Vec<Role>,
    above: Option<&'a Row>,
    /// 1 where the header lacks its corner cell.
    shift: usize,
}

impl<'a> Columns<'a> {
    /// `header` is the reading of `rows[at]`.
    pub fn new(rows: &'a [Row], at: usize, header: &Header, shape: Shape) -> Self {
        let below = &rows[at + 1..rows.len().min(at + 1 + SAMPLE)];
        let lacks_corner = lacks_corner(&rows[at], below, header, shape);
        let mut columns = Self {
            header: &rows[at],
            headings: Vec::new(),
            labels: 0,
            roles: vec![Role::Aside],
            above: rows[..at].last(),
            shift: usize::from(lacks_corner != Ok(false)),
            doubt: lacks_corner.err(),
        };
        let width =
            (header.headings.len() + columns.shift).max(columns.above.map_or(0, |row| row.cells.len()));
        for column in 1..width {
            let title = columns.title(column);
            let action = || shape.heading(title).filter(|&heading| heading == Heading::Action);
            let heading = header.headings.get(column - columns.shift).copied().flatten().or_else(action);
            columns.roles.push(match heading {
                Some(_) => Role::Cells(columns.headings.len()),
                None if shape.is_aside(title) => Role::Aside,
                None => Role::Unknown,
            });
            columns.headings.extend(heading);
        }
        columns.find_labels(below, shape);
        columns
    }

    /// The column's own cell of the header.
    pub fn own_title(&self, column: usize) -> &'a str {
        column.checked_sub(self.shift).map_or("", |column| self.header.cell(column))
    }

    /// A title that spans two rows stands in the upper one.
    fn title(&self, column: usize) -> &'a str {
        match (self.own_title(column), self.above) {
            ("", Some(above)) => above.cell(column),
            (own, _) => own,
        }
    }

    pub fn role(&self, column: usize) -> Role {
        self.roles.get(column).copied().unwrap_or(Role::Unknown)
    }

    /// ACTION and GOTO side by side may each have the labels.
    pub fn may_repeat_labels(&self, column: usize, shape: Shape) -> bool {
        let title = self.own_title(column);
        shape.is_state_title(title)
            || title == self.own_title(self.labels) && matches!(self.role(column + 1), Role::Cells(_))
    }

    /// Passes over a column from now on, so that it raises one doubt and not one for each row.
    pub fn set_aside(&mut self, column: usize) {
        if self.roles.len() <= column {
            self.roles.resize(column + 1, Role::Unknown);
        }
        self.roles[column] = Role::Aside;
    }

    /// Left of the labels there may be a margin, an index, or columns of sets.
    fn find_labels(&mut self, below: &[Row], shape: Shape) {
        let margin = self.roles.iter().take_while(|role| !matches!(role, Role::Cells(_))).count();
        let fitness = |&column: &usize| {
            let (title, cells) = (self.title(column), below.iter().map(|row| row.cell(column)));
            let labels = if shape.is_aside(title) {
                0
            } else {
                cells.clone().filter(|cell| shape.is_label(cell)).count()
            };
            (shape.is_state_title(title), labels, cells.clone().any(|cell| !cell.is_empty()))
        };
        if margin > 1 {
            self.labels = (0..margin).rev().max_by_key(fitness).unwrap_or(0);
            self.roles[..=self.labels].fill(Role::Aside);
        }
    }
}

/// Whether a header starts with the first column of cells, and not with the corner.
fn lacks_corner(row: &Row, below: &[Row], header: &Header, shape: Shape) -> Result<bool, Doubt> {
    let [Some(first), rest @ ..] = &header.headings[..] else { return Ok(false) };
    if rest.contains(&Some(*first)) {
        return Ok(false);
    }
    let width = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let mut body = below.iter().take_while(|row| row.is_blank() || shape.is_label(row.cell(0))).peekable();
    if body.peek().is_none() || body.any(|row| row.cells.len() > width) {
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
