//! Each test writes one table in several ways, and expects the same reading of all.

mod ll;
mod lr;
mod random;

use std::sync::Arc;

use crate::notation::grammar::grammar_of;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Block, Grid, Line, Passage, Row};

pub(crate) fn lexicon(rules: &str) -> Lexicon {
    Lexicon::new(Arc::new(grammar_of(rules)), Arc::default())
}

/// Lines that start with `|` are the rows of a grid, and `¶` breaks a line in a cell.
pub(crate) fn passage(text: &str) -> Passage {
    let mut blocks = Vec::new();
    for line in Line::all_of(text) {
        let Some(inside) = line.text.trim().strip_prefix('|') else {
            blocks.push(Block::Line(line));
            continue;
        };
        let cells = inside.strip_suffix('|').unwrap_or(inside).split('|');
        let cells = cells.map(|cell| cell.trim().replace('¶', "\n").replace('¦', "|")).collect();
        let row = Row { line: line.number, cells };
        match blocks.last_mut() {
            Some(Block::Grid(Grid { rows })) => rows.push(row),
            _ => blocks.push(Block::Grid(Grid { rows: vec![row] })),
        }
    }
    Passage { blocks }
}

/// Runs every case, so that one failure does not hide the next.
pub(crate) fn check_all<'a>(
    cases: impl IntoIterator<Item = (&'a str, &'a str)>,
    read: impl Fn(&str) -> String,
) {
    let results = cases.into_iter().map(|(text, expected)| (text, expected, read(text)));
    let wrong = results.filter(|(_, expected, found)| expected != found);
    let report: String = wrong
        .map(|(text, expected, found)| format!("\n{text}\n  expected {expected}\n  found    {found}\n"))
        .collect();
    assert!(report.is_empty(), "{report}");
}

/// The reading, or only the kind of doubt where there is one.
pub(crate) fn outcome<T>(read: &crate::notation::answers::Read<T>, shown: String) -> String {
    match (read.unread.is_empty(), read.skipped.is_empty()) {
        (false, _) => "unread".to_owned(),
        (true, false) => "skipped".to_owned(),
        (true, true) => shown,
    }
}
