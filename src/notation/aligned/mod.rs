//! Columns that are held together only by spaces.
//!
//! The header's positions make the columns. A cell that could belong to two of them is a doubt.

#[cfg(test)]
mod tests;

use unicode_width::UnicodeWidthChar;

use super::answers::{Doubt, Read};
use super::glyphs::without_remark;
use super::lexicon::excerpt;
use super::passage::{Block, Grid, Line, Passage, Row};

const TAB_STOP: usize = 8;
/// How many lines of titles may stand above a header.
const MOST_TITLES: usize = 2;
/// Rows are padded to the header's width, so this bounds what a short line can cost.
const MOST_COLUMNS: usize = 1000;

/// How much space ends a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// Two spaces or a tab, so that a cell may hold several words.
    Phrases,
    Words,
}

/// A piece of a line, and the screen columns that it covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub text: &'a str,
    pub start: usize,
    pub end: usize,
}

/// The grids among a passage's lines. One with a doubtful cell is left out; [`under`] says why.
///
/// The header is each grid's first row, and starts with an empty cell where the corner is blank.
pub(crate) fn grids(passage: &Passage) -> Vec<Grid> {
    let in_run = |block: &Block| matches!(block, Block::Line(_)) && !block.is_blank();
    let runs = passage.blocks.split(|block| !in_run(block));
    runs.filter_map(|run| {
        let lines: Vec<_> = run.iter().filter_map(Block::as_line).filter(|line| !is_rule(line)).collect();
        grid_of_run(&lines)
    })
    .collect()
}

/// Reads `passage`, and if that leaves doubts, again with its [`grids`] in place of their lines.
pub(crate) fn read_either_way<T>(passage: &Passage, read: impl Fn(&Passage) -> Read<T>) -> Read<T> {
    let doubts = |read: &Read<T>| read.unread.len() + read.skipped.len();
    let as_written = read(passage);
    let in_order = || passage.blocks.is_sorted_by(|one, next| one.line_number() < next.line_number());
    if doubts(&as_written) == 0 || !in_order() {
        return as_written;
    }
    let mut grids = grids(passage).into_iter().peekable();
    let (mut blocks, mut covered) = (Vec::new(), None);
    for block in &passage.blocks {
        if let Some(grid) = grids.next_if(|grid| grid.first_line() <= block.line_number()) {
            covered = grid.rows.last().map(|row| row.line);
            blocks.push(Block::Grid(grid));
        } else if covered < Some(block.line_number()) {
            blocks.push(block.clone());
        }
    }
    let as_grids = covered.map(|_| read(&Passage { blocks }));
    as_grids.filter(|as_grids| doubts(as_grids) == 0).unwrap_or(as_written)
}

fn grid_of_run(lines: &[&Line]) -> Option<Grid> {
    let counts: Vec<_> = lines.iter().map(|line| spans(&line.text, Cut::Phrases).len()).collect();
    let first = counts.iter().position(|&count| count > 1)?;
    let last = counts.iter().rposition(|&count| count > 1)?;
    let widest = counts.iter().copied().max()?;
    // One less than the widest row is enough, since the corner may be blank.
    let candidates = (first..=last).take(MOST_TITLES + 1).filter(|&at| counts[at] + 1 >= widest);
    let mut grids = candidates.filter(|&at| at < last).map(|at| {
        // A row with one cell may end the grid, but a sentence is not a row.
        let short = |line: &&&Line| line.text.split_whitespace().count() <= 2;
        let end = last + 1 + lines[last + 1..].iter().take_while(short).count();
        (at, under(lines[at], &lines[at + 1..end], Cut::Phrases))
    });
    let (at, grid) = grids.next()?;
    // Only a title gives way to the next line: a row must never be taken for the header.
    let is_title = counts[at] < counts[at + 1];
    grid.ok().or_else(|| grids.next().filter(|_| is_title)?.1.ok())
}

/// Whether a line only rules off the ones around it.
pub(crate) fn is_rule(line: &Line) -> bool {
    let is_stroke = |c: char| "-=_─━═—".contains(c);
    line.text.chars().all(|c| is_stroke(c) || " \t+|:".contains(c))
        && line.text.split(|c| !is_stroke(c)).any(|stroke| stroke.chars().count() > 2)
}

/// The cells of one line, without its remark.
pub(crate) fn spans(line: &str, cut: Cut) -> Vec<Span<'_>> {
    spans_from(without_remark(line), 0, cut)
}

fn spans_from(text: &str, mut column: usize, cut: Cut) -> Vec<Span<'_>> {
    let mut spans: Vec<Span> = Vec::new();
    let (mut from, mut gap) = (0, usize::MAX);
    for (at, c) in text.char_indices() {
        let start = column;
        column += if c == '\t' { TAB_STOP - column % TAB_STOP } else { c.width().unwrap_or(0) };
        if c.is_whitespace() {
            gap = gap.saturating_add(if c == '\t' { 2 } else { 1 });
            continue;
        }
        let end = at + c.len_utf8();
        match spans.last_mut() {
            Some(span) if gap == 0 || gap == 1 && cut == Cut::Phrases => {
                (span.text, span.end) = (&text[from..end], column);
            }
            _ => {
                from = at;
                spans.push(Span { text: &text[at..end], start, end: column });
            }
        }
        gap = 0;
    }
    spans
}

/// The grid that `rows` make under `header`.
pub(crate) fn under(header: &Line, rows: &[&Line], cut: Cut) -> Result<Grid, Doubt> {
    let mut headings = spans(&header.text, cut);
    if headings.is_empty() || headings.len() > MOST_COLUMNS {
        return Err(Doubt::new(header.number, "the columns could not be told apart; put `|` between them"));
    }
    let cells: Vec<_> = rows.iter().map(|row| spans(&row.text, Cut::Phrases)).collect();
    let words: Vec<_> = rows.iter().map(|row| spans(&row.text, Cut::Words)).collect();
    let labels = words.iter().filter_map(|row| row.first()).filter(|label| label.end <= headings[0].start);
    let corner = labels.map(|label| (label.start, label.end)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    // Numbers that are set flush left under a centred title are not a column of their own.
    let shares_title = || words.iter().flatten().all(|word| !overlaps(word, &headings[0]));
    let is_title = headings[0].text.chars().count() > 3 && shares_title() && cut == Cut::Phrases;
    match corner {
        Some((start, end)) if is_title && headings[0].start - end < 2 => headings[0].start = start,
        Some((start, end)) => headings.insert(0, Span { text: "", start, end }),
        None => {}
    }
    let columns = Columns::new(&headings, &cells);
    let texts = |spans: &[Span]| spans.iter().map(|span| span.text.to_owned()).collect();
    let mut grid = Grid { rows: vec![Row { line: header.number, cells: texts(&headings) }] };
    let all_full = cut == Cut::Words && words.iter().all(|row| row.len() == words[0].len());
    for ((row, cells), words) in rows.iter().zip(&cells).zip(&words) {
        let cells = match columns.place(cells) {
            _ if all_full && (headings.len()..=headings.len() + 1).contains(&words.len()) => texts(words),
            Ok(placed) => placed,
            Err(_) if cells.len() == headings.len() => texts(cells),
            Err(_) if cut == Cut::Words && words.len() == headings.len() => texts(words),
            Err(cell) => {
                let message = format!(
                    "`{}` is not clearly under one heading; line it up, or put `|` between the columns",
                    excerpt(cell)
                );
                return Err(Doubt::new(row.number, message));
            }
        };
        grid.rows.push(Row { line: row.number, cells });
    }
    Ok(grid)
}

fn overlaps(a: &Span, b: &Span) -> bool {
    a.start < b.end && b.start < a.end
}

struct Columns<'a> {
    headings: &'a [Span<'a>],
    /// Each heading, widened by the cells that plainly stand under it.
    reach: Vec<Span<'a>>,
}

impl<'a> Columns<'a> {
    fn new(headings: &'a [Span<'a>], rows: &[Vec<Span>]) -> Self {
        let mut columns = Self { headings, reach: headings.to_vec() };
        for cell in rows.iter().flatten() {
            let above = columns.above(cell);
            if above.len() == 1 {
                let reach = &mut columns.reach[above.start];
                (reach.start, reach.end) = (reach.start.min(cell.start), reach.end.max(cell.end));
            }
        }
        columns
    }

    /// The headings over a cell. Where there is none, the empty range lies between its neighbours.
    fn above(&self, cell: &Span) -> std::ops::Range<usize> {
        let first = self.headings.partition_point(|heading| heading.end <= cell.start);
        first..self.headings.partition_point(|heading| heading.start < cell.end).max(first)
    }

    fn column_of(&self, cell: &Span) -> Option<usize> {
        let above = self.above(cell);
        if !above.is_empty() {
            return (above.len() == 1).then_some(above.start);
        }
        let distance = |column: Option<usize>| {
            let reach = self.reach.get(column?)?;
            // An overlap is 0, touching is 1, and one space between is 2.
            Some((reach.start + 1).saturating_sub(cell.end).max((cell.start + 1).saturating_sub(reach.end)))
        };
        let (left, right) = (above.start.checked_sub(1), Some(above.start));
        let is_plain = |near: Option<usize>, far: Option<usize>| match (near, far) {
            (Some(near), Some(far)) => near == 0 && far > 0 || near == 1 && far > 2,
            (Some(near), None) => near <= 2,
            (None, _) => false,
        };
        if is_plain(distance(left), distance(right)) {
            left
        } else {
            right.filter(|_| is_plain(distance(right), distance(left)))
        }
    }

    /// Neighbouring cells with only one space between them, each at its own heading.
    fn split<'t>(&self, phrase: &Span<'t>) -> Option<Vec<(usize, String)>> {
        let words = spans_from(phrase.text, phrase.start, Cut::Words);
        let own: Option<Vec<_>> = words.iter().map(|word| self.column_of(word)).collect();
        if let Some(own) = own.filter(|own| own.is_sorted_by(|a, b| a < b)) {
            return Some(own.into_iter().zip(words.iter().map(|word| word.text.to_owned())).collect());
        }
        let mut cells: Vec<(usize, String)> = Vec::new();
        for word in words {
            let above = self.above(&word);
            let flush = above.len() == 1 && self.headings[above.start].start == word.start;
            match cells.last_mut() {
                _ if flush => cells.push((above.start, word.text.to_owned())),
                Some((column, text)) if above.is_empty() || above == (*column..*column + 1) => {
                    text.extend([" ", word.text]);
                }
                _ => return None,
            }
        }
        Some(cells)
    }

    /// Fails with the text that has no clear place.
    fn place<'t>(&self, phrases: &[Span<'t>]) -> Result<Vec<String>, &'t str> {
        let mut cells = vec![String::new(); self.headings.len()];
        for phrase in phrases {
            let whole = self.column_of(phrase).map(|column| vec![(column, phrase.text.to_owned())]);
            for (column, text) in whole.or_else(|| self.split(phrase)).ok_or(phrase.text)? {
                let cell = &mut cells[column];
                let joins = |c: char| ",;/|→>".contains(c);
                if !cell.is_empty() && !cell.ends_with(joins) && !text.starts_with(joins) {
                    return Err(phrase.text);
                }
                cell.extend([if cell.is_empty() { "" } else { " " }, &text]);
            }
        }
        Ok(cells)
    }
}
