//! Tables drawn with bars: Markdown's, those ruled with `+---+`, and those in box-drawing characters.

use unicode_width::UnicodeWidthStr;

use super::inline::Inline;
use super::{Hints, SourceLine, limits};
use crate::notation::aligned::{self, Cut};
use crate::notation::passage::{Line, Row};

fn is_box(c: char) -> bool {
    ('─'..='╿').contains(&c)
}

fn is_horizontal(c: char) -> bool {
    matches!(c, '─' | '━' | '═' | '┄' | '┈' | '╌')
}

fn is_bar(c: char) -> bool {
    c == '|' || c == '｜' || (is_box(c) && !is_horizontal(c))
}

/// A line that only separates rows. A header of the terminals `+` and `-` is not one.
pub(super) fn is_rule(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '-' | '=' | '+' | '|' | ':' | ' ' | '\t' | '—' | '｜') || is_box(c))
        && (["--", ":-", "-:", "===", "|-|", "—"].iter().any(|run| text.contains(run))
            || text.contains(is_horizontal))
}

/// The text between the bars, the text outside the outer ones included.
fn split(text: &str, bar_is_symbol: bool) -> Vec<&str> {
    let mut cells = Vec::with_capacity(16);
    let mut start = 0;
    for (at, bar) in text.char_indices().filter(|&(_, c)| is_bar(c)) {
        let (before, after) = (&text[..at], &text[at + bar.len_utf8()..]);
        let quoted = |quote| before.ends_with(quote) && after.starts_with(quote);
        if before.ends_with('\\') || (bar_is_symbol && ['\'', '"', '`'].into_iter().any(quoted)) {
            continue;
        }
        cells.push(&text[start..at]);
        start = at + bar.len_utf8();
        if cells.len() > limits::GRID_COLUMNS + 2 {
            break;
        }
    }
    cells.push(&text[start..]);
    cells
}

struct Drawn<'t> {
    line: usize,
    cells: Vec<&'t str>,
    /// How many rules stand above it.
    band: usize,
}

impl Drawn<'_> {
    fn opens(&self) -> bool {
        self.cells.first().is_some_and(|cell| cell.trim().is_empty())
    }

    fn closes(&self) -> bool {
        self.cells.last().is_some_and(|cell| cell.trim().is_empty())
    }

    /// The screen column of each bar.
    fn bars(&self) -> Vec<usize> {
        let ends = self.cells.iter().scan(0, |column, cell| {
            *column += cell.width() + 1;
            Some(*column)
        });
        ends.take(self.cells.len() - 1).collect()
    }
}

/// What stands at the top of `lines`.
pub(super) enum Found {
    /// The rows, and how many lines they took.
    Table(Vec<Row>, usize),
    /// No table of this sort starts in so many lines.
    Text(usize),
}

pub(super) fn find(lines: &[SourceLine], inline: &Inline) -> Found {
    let (mut rows, rules, length) = gather(lines, inline.hints);
    let is_tree = lines[..length].iter().any(|(_, text)| is_branch(text));
    if rows.is_empty() || is_tree || (rules == 0 && !is_unruled_table(&rows, inline.hints)) {
        return Found::Text(length.max(1));
    }
    if let Some(rows) = aligned_in_groups(&rows, inline) {
        return Found::Table(rows, length);
    }
    if rows.len() <= limits::GRID_ROWS {
        spread_spanning_cells(&mut rows);
    }
    let bordered = rows[0].opens() && 2 * rows.iter().filter(|row| row.opens()).count() > rows.len();
    let finished = rows.iter().map(|row| {
        let cells =
            &row.cells[usize::from(bordered && row.opens())..row.cells.len() - usize::from(row.closes())];
        let text = |cell: &&str| inline.cell(cell.trim().trim_matches(is_horizontal));
        (row.band, Row { line: row.line, cells: cells.iter().map(text).collect() })
    });
    Found::Table(join_wrapped_rows(finished.take(limits::GRID_ROWS + 1).collect(), rules), length)
}

/// A line of a drawn tree, `└── id`, where a table would have only a border.
fn is_branch(text: &str) -> bool {
    text.split_once(['├', '└'])
        .is_some_and(|(_, rest)| rest.contains(char::is_alphanumeric) && !rest.contains(is_bar))
}

/// The run of rows and rules at the top of `lines`: its rows, its number of rules, and its length.
fn gather<'t>(lines: &[SourceLine<'t>], hints: &Hints) -> (Vec<Drawn<'t>>, usize, usize) {
    let (mut rows, mut rules, mut length) = (Vec::<Drawn>::new(), 0, 0);
    let bar_is_symbol = hints.is_symbol("|");
    for &(line, text) in lines {
        if is_rule(text) {
            rules += usize::from(!rows.is_empty() || text.contains(|c| c == '+' || is_box(c)));
        } else if !text.contains(is_bar) {
            break;
        } else {
            let cells = split(text, bar_is_symbol);
            let under_ruled_header = rules > 0 && rows.first().is_some_and(|header| !header.opens());
            if cells.len() < 2 || (!under_ruled_header && hints.is_statement(cells[0])) {
                break;
            }
            rows.push(Drawn { line, cells, band: rules });
        }
        length += 1;
    }
    (rows, rules, length)
}

/// Without a rule, bars may as well stand between a grammar's alternatives.
fn is_unruled_table(rows: &[Drawn], hints: &Hints) -> bool {
    if rows.iter().all(Drawn::opens) {
        return rows[0].closes() && rows[0].cells.len() > 3;
    }
    rows.len() > 1 && rows[0].cells.len() > 2 && !rows[0].cells.iter().any(|cell| hints.is_statement(cell))
}

/// Bars that only set off the labels, ACTION and GOTO, with columns aligned by spaces between them.
fn aligned_in_groups(rows: &[Drawn], inline: &Inline) -> Option<Vec<Row>> {
    let is_symbol = |word: &str| word == "$" || word == "#" || inline.hints.is_symbol(word);
    let is_header = |row: &Drawn| {
        let [corner, groups @ ..] = &row.cells[usize::from(row.opens() && row.closes())..] else {
            return false;
        };
        // A row of sets or of a trace starts with a symbol or a number.
        let is_data = || {
            corner.contains(char::is_numeric)
                || corner.contains('$')
                || corner.split_whitespace().any(is_symbol)
        };
        groups.len() <= 3
            && groups.iter().any(|group| group.trim().contains("  "))
            && groups.iter().flat_map(|group| group.split_whitespace()).all(is_symbol)
            && !is_data()
    };
    let header = rows.iter().take(2).position(is_header)?;
    let rows = rows.get(header..).filter(|rows| rows.len() <= limits::GRID_ROWS)?;
    if rows.iter().any(|row| row.bars() != rows[0].bars()) {
        return None;
    }
    let lines: Vec<_> = rows.iter().map(|row| Line::new(row.line, row.cells.join(" "))).collect();
    let below: Vec<_> = lines[1..].iter().collect();
    let mut grid = aligned::under(&lines[0], &below, Cut::Phrases).ok().filter(|_| !below.is_empty())?;
    grid.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| *cell = inline.cell(cell));
    Some(grid.rows)
}

/// A row that lacks some bars, and has the rest in line with a full row's, has cells that span columns.
fn spread_spanning_cells(rows: &mut [Drawn]) {
    let Some(full) = rows.iter().max_by_key(|row| row.cells.len()) else { return };
    if rows.iter().all(|row| row.cells.len() == full.cells.len()) {
        return;
    }
    let columns = full.bars();
    for row in rows.iter_mut().filter(|row| row.cells.len() <= columns.len()) {
        let places: Option<Vec<usize>> =
            row.bars().iter().map(|bar| columns.binary_search(bar).ok()).collect();
        let Some(places) = places else { continue };
        let mut cells = vec![row.cells[0]];
        for (place, cell) in places.into_iter().zip(&row.cells[1..]) {
            cells.resize(place + 1, "");
            cells.push(cell);
        }
        row.cells = cells;
    }
}

/// Where a rule follows every row, the lines between two rules are one row.
fn join_wrapped_rows(rows: Vec<(usize, Row)>, rules: usize) -> Vec<Row> {
    let labelled_once =
        |band: &[(usize, Row)]| band.iter().filter(|(_, row)| !row.cell(0).is_empty()).count() == 1;
    if rules < 4 || !rows.chunk_by(|a, b| a.0 == b.0).skip(1).all(labelled_once) {
        return rows.into_iter().map(|(_, row)| row).collect();
    }
    let mut joined: Vec<Row> = Vec::new();
    let header_band = rows.first().map(|(band, _)| *band);
    let mut last_band = None;
    for (band, row) in rows {
        match joined.last_mut() {
            Some(above) if last_band == Some(band) && last_band != header_band => append_cells(above, row),
            _ => joined.push(row),
        }
        last_band = Some(band);
    }
    joined
}

fn append_cells(above: &mut Row, below: Row) {
    if above.cells.len() < below.cells.len() {
        above.cells.resize(below.cells.len(), String::new());
    }
    for (cell, more) in above.cells.iter_mut().zip(below.cells).filter(|(_, more)| !more.is_empty()) {
        if !cell.is_empty() {
            cell.push('\n');
        }
        cell.push_str(&more);
    }
}
