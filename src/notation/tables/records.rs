//! Grids with a row for each cell of the table: `State | Symbol | Action`, or `M[A, a] | A → b`.

use super::{Heading, Shape};
use crate::notation::passage::{Grid, Line, Row};

/// The row, the column, the cell, and perhaps a rule's number and a note.
const MOST_COLUMNS: usize = 5;

/// The grid as a list of `M[row, column] = cell`, if all of it is such records.
pub(super) fn as_list<'g>(grid: &'g Grid, shape: Shape) -> Option<Vec<Line>> {
    let mut rows = grid.rows.iter().filter(|row| !row.is_blank()).peekable();
    let is_titles = |row: &&Row| !shape.is_label(row.cell(0)) && !row.cell(0).contains(',');
    // Without titles, only an address shows that the first row is no header.
    let titles = rows.next_if(is_titles).map(|titles| &titles.cells[..]);
    let is_address = |cell: &str| cell.contains(',') && cell.ends_with([']', ')']) && !shape.is_label(cell);
    let is_plain = |title: &String| {
        shape.heading(title).is_none_or(|heading| heading == Heading::Action) && !shape.names_other(title)
    };
    let is_listed = match titles {
        Some(titles) => titles.len() <= MOST_COLUMNS && titles.iter().all(is_plain),
        None => is_address(rows.peek()?.cell(0)),
    };
    if !is_listed {
        return None;
    }
    let mut label = "";
    let record = |row: &'g Row| {
        let (first, mut cells) = (row.cell(0), row.cells.iter().map(String::as_str));
        let address = if is_address(first) {
            cells.next()?.to_owned()
        } else {
            // The label may be given once for several rows.
            label = if first.is_empty() { label } else { first };
            let columns =
                cells.nth(1).filter(|columns| shape.is_label(label) && shape.headings(columns).is_some())?;
            format!("M[{label}, {columns}]")
        };
        let cell = cells.find(|cell| !cell.is_empty())?;
        Some(cell.lines().map(|line| Line::new(row.line, format!("{address} = {line}"))).collect::<Vec<_>>())
    };
    let records: Vec<_> = rows.map(record).collect::<Option<_>>()?;
    Some(records.concat()).filter(|lines| !lines.is_empty())
}
