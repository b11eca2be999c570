//! CSV and its kin, with whichever separator the file uses.

use std::collections::BTreeMap;

use super::{Hints, Page, cell_text, limits};
use crate::notation::passage::Row;

/// On a tie the later wins, since it is the less likely to stand inside a cell.
const SEPARATORS: [u8; 4] = *b"|,;\t";

pub(super) fn write(text: &str, first_line: usize, hints: &Hints, page: &mut Page) {
    // Excel's own way to name the separator.
    let declared =
        text.strip_prefix("sep=").and_then(|rest| rest.split_once('\n')).filter(|(sign, _)| sign.len() == 1);
    let mut rows = match declared {
        Some((sign, rest)) => parse(rest, first_line + 1, sign.as_bytes()[0], hints),
        None => SEPARATORS
            .map(|sign| parse(text, first_line, sign, hints))
            .into_iter()
            .max_by_key(|rows| regularity(rows))
            .unwrap_or_default(),
    };
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        *cell = whole_number(cell.trim()).unwrap_or_else(|| cell_text(cell, hints));
    }
    page.grid(rows);
}

/// Programs export state 4 as `4.0` or `4.00E+00`.
fn whole_number(cell: &str) -> Option<String> {
    let is_exported =
        cell.starts_with(|c: char| c.is_ascii_digit()) && cell.contains(['.', '+']) && !cell.ends_with('.');
    let number: f64 = cell.parse().ok().filter(|_| is_exported)?;
    (number.fract() == 0.0 && number < 1e9).then(|| number.to_string())
}

/// How many rows share the commonest width, and that width. The first rows must have it too.
fn regularity(rows: &[Row]) -> (bool, usize, usize) {
    let mut counts = BTreeMap::<usize, usize>::new();
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        *counts.entry(row.cells.len()).or_default() += 1;
    }
    let divided: usize = counts.values().sum();
    let (count, width) = counts.into_iter().map(|(width, count)| (count, width)).max().unwrap_or_default();
    (2 * divided > rows.len(), count + divided, width)
}

fn parse(text: &str, mut line: usize, separator: u8, hints: &Hints) -> Vec<Row> {
    let text = without_padding_before_quotes(text, char::from(separator));
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    let mut rows = Vec::new();
    let mut counted = 0;
    for record in reader.from_reader(text.as_bytes()).records().flatten().take(limits::GRID_ROWS + 1) {
        let start =
            record.position().and_then(|position| usize::try_from(position.byte()).ok()).unwrap_or(counted);
        let start = text.len() - text.get(start..).unwrap_or("").trim_start_matches('\n').len();
        line += text.get(counted..start).unwrap_or("").matches('\n').count();
        counted = start;
        let fields = record.iter().take(limits::GRID_COLUMNS + 1);
        rows.push(Row { line, cells: rejoined(fields, char::from(separator), hints) });
    }
    rows
}

/// People who align a file by hand put spaces before a quoted field, which would stop it being one.
fn without_padding_before_quotes(text: &str, separator: char) -> String {
    let mut tight = String::with_capacity(text.len());
    for part in text.split_inclusive('"') {
        let before = part.strip_suffix('"').map(|before| before.trim_end_matches(' '));
        let is_first = tight.is_empty();
        match before.filter(|before| before.ends_with([separator, '\n']) || (is_first && before.is_empty())) {
            Some(before) => tight.extend([before, "\""]),
            None => tight.push_str(part),
        }
    }
    tight
}

/// Puts together what a separator cut inside an unquoted `{a, b}` or `','`.
fn rejoined<'t>(fields: impl Iterator<Item = &'t str>, separator: char, hints: &Hints) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let mut in_set = false;
    for field in fields {
        let is_quoted_sign =
            |last: &str| (last.trim() == "'" || last.ends_with(" '")) && field.starts_with('\'');
        match cells.last_mut().filter(|last| in_set || is_quoted_sign(last)) {
            Some(last) => {
                last.push(separator);
                last.push_str(field);
            }
            None => cells.push(field.to_owned()),
        }
        if let Some(last) = field.rfind(['{', '}']).filter(|_| !hints.is_symbol("{")) {
            in_set = field[last..].starts_with('{');
        }
    }
    cells
}
