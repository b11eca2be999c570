//! Tables whose columns are marked by runs of `=` or `-`, as in reStructuredText and Pandoc.

use unicode_width::UnicodeWidthChar;

use super::grids::Found;
use super::inline::Inline;
use super::{SourceLine, limits};
use crate::notation::passage::Row;

/// The screen column at which each run starts, if `text` is a rule of several runs.
fn columns(text: &str) -> Option<Vec<usize>> {
    let is_rule = text.bytes().all(|byte| matches!(byte, b'=' | b'-' | b' '))
        && (text.contains("--") || text.contains("=="));
    let starts = |&at: &usize| !text[at..].starts_with(' ') && (at == 0 || text[..at].ends_with(' '));
    is_rule.then(|| (0..text.len()).filter(starts).collect()).filter(|starts: &Vec<usize>| starts.len() > 1)
}

pub(super) fn find(lines: &[SourceLine], inline: &Inline) -> Found {
    let Some(starts) = lines.iter().take(2).find_map(|(_, text)| columns(text)) else {
        return Found::Text(1);
    };
    let length = lines.iter().take_while(|(_, text)| !text.trim().is_empty()).count();
    let is_rule = |text: &str| columns(text).is_some() || super::grids::is_rule(text);
    let body = lines[..length].iter().filter(|(_, text)| !is_rule(text)).take(limits::GRID_ROWS + 1);
    let row = |&(line, text): &SourceLine| {
        Some(Row { line, cells: cut(text, &starts)?.iter().map(|cell| inline.cell(cell)).collect() })
    };
    match body.map(row).collect::<Option<Vec<Row>>>() {
        Some(rows) if rows.len() > 1 => Found::Table(rows, length),
        _ => Found::Text(length.max(1)),
    }
}

/// `None` if a word runs from one column into the next.
fn cut(text: &str, starts: &[usize]) -> Option<Vec<String>> {
    let mut cells = vec![String::new()];
    let (mut column, mut previous) = (0, ' ');
    for c in text.chars() {
        if starts.get(cells.len()).is_some_and(|&start| column >= start) {
            if previous != ' ' && c != ' ' {
                return None;
            }
            cells.push(String::new());
        }
        cells.last_mut()?.push(c);
        (column, previous) = (column + c.width().unwrap_or(1), c);
    }
    (!text.contains('\t')).then_some(cells)
}
