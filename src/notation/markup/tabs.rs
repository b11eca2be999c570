//! Tables whose cells are set apart by tabs: one tab a cell as from a spreadsheet, or as many as align them.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::grids::Found;
use super::inline::Inline;
use super::{SourceLine, limits};
use crate::notation::passage::Row;

/// The non-blank cells of a row, each with its column.
type Placed<'t> = Vec<(usize, &'t str)>;

pub(super) fn find(lines: &[SourceLine], inline: &Inline) -> Found {
    let is_row = |text: &str| text.trim_start().contains('\t');
    let Some(&(_, header)) = lines.first().filter(|(_, text)| is_row(text)) else { return Found::Text(1) };
    let sign = header.split('\t').map(str::trim).filter(|cell| !cell.is_empty()).nth(1);
    let is_equation = sign.is_some_and(|sign| sign.starts_with('=') && !inline.hints.is_symbol(sign));
    if is_equation || header.split('\t').any(|cell| inline.hints.is_statement(cell)) {
        return Found::Text(1);
    }
    // An editor may have trimmed a row with no entries down to its label.
    let is_label = |text: &str| (1..=4).contains(&text.len()) && text.chars().all(char::is_alphanumeric);
    let continues = |text: &str| is_row(text) || text.ends_with("\t\t") || is_label(text.trim());
    let length = lines.iter().take_while(|(_, text)| continues(text)).count();
    let lines = &lines[..length];
    if lines.iter().filter(|(_, text)| is_row(text)).count() < 2 {
        return Found::Text(length);
    }
    let lines = &lines[..length.min(limits::GRID_ROWS + 1)];
    let layout = layout(lines);
    let indent = layout.iter().filter_map(|row| row.first()).map(|&(column, _)| column).min().unwrap_or(0);
    let row = |(&(line, _), placed): (&SourceLine, Placed)| {
        let mut cells = Vec::new();
        for (column, text) in placed {
            cells.resize((column - indent).min(limits::GRID_COLUMNS), String::new());
            cells.push(inline.cell(text));
        }
        Row { line, cells }
    };
    Found::Table(lines.iter().zip(layout).map(row).collect(), length)
}

/// Tabs count cells, unless that leaves entries under no header and tab stops do not.
fn layout<'t>(lines: &[SourceLine<'t>]) -> Vec<Placed<'t>> {
    let at_stops = |stop| lines.iter().map(|(_, text)| place(text, stop)).collect::<Vec<_>>();
    let counted = at_stops(usize::MAX);
    if is_headed(&counted) {
        return counted;
    }
    let Some(mut aligned) = [8, 4].into_iter().map(at_stops).find(|rows| is_headed(rows)) else {
        return counted;
    };
    let used: Vec<usize> = used_columns(&aligned).into_iter().collect();
    for (column, _) in aligned.iter_mut().flatten() {
        *column = used.partition_point(|other| other < column);
    }
    aligned
}

fn place(text: &str, stop: usize) -> Placed<'_> {
    let cells = text.split('\t').scan(0, |column, cell| {
        let start = *column;
        *column += cell.width() / stop + 1;
        Some((start, cell.trim()))
    });
    cells.filter(|(_, cell)| !cell.is_empty()).collect()
}

fn used_columns(rows: &[Placed]) -> BTreeSet<usize> {
    rows.iter().flatten().map(|&(column, _)| column).collect()
}

fn is_headed(rows: &[Placed]) -> bool {
    let headed = used_columns(&rows[..1]);
    used_columns(rows).iter().skip(1).all(|column| headed.contains(column))
}
