//! Reads a CYK table and its verdict.
//!
//! Textbooks turn the triangle every way and index it in several. The reader gives each layout that the
//! written cells fit, and marking takes the one that the student meant.

use super::answers::{Doubt, Read};
use super::glyphs::without_remark;
use super::lexicon::Lexicon;
use super::passage::{Block, Passage, Row};
use super::verdict::yes_or_no;
use crate::analysis::cyk::{Cell, Cells, Span};
use crate::grammar::TerminalId;

/// More placements than this come only from a nearly empty grid, where all mark alike.
const MAX_LAYOUTS: usize = 200;

#[derive(Debug, Default)]
pub(crate) struct CykAnswer {
    pub layouts: Vec<Cells>,
    pub verdict: Option<bool>,
}

/// A cell at its row and column, or at its two indices. A label or a misspelling has no set.
type Placed = ([i64; 2], Option<Cell>);

pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, word: &[TerminalId]) -> Read<CykAnswer> {
    let mut found = Found {
        lexicon,
        word,
        read: Read::default(),
        rows: Vec::new(),
        indexed: Vec::new(),
        by_text: Cells::new(),
    };
    let mut grids = Vec::new();
    for block in &passage.blocks {
        match block {
            Block::Grid(grid) => grids.push(grid.rows.as_slice()),
            Block::Line(line) | Block::Heading(line) => {
                found.line(without_remark(&line.text).trim(), line.number)
            }
        }
    }
    let Found { mut read, rows, indexed, by_text, .. } = found;
    grids.push(&rows);
    grids.retain(|rows| {
        rows.iter()
            .flat_map(|row| &row.cells)
            .any(|text| set(text, lexicon).is_some_and(|cell| !cell.is_empty()))
    });
    // Of several tables, the last is the finished one.
    let line = grids.last().and_then(|rows| rows.first()).map_or(passage.first_line(), |row| row.line);
    let length = word.len() as i64;
    read.answer.layouts = match grids.last() {
        Some(rows) => grid_layouts(&placed(rows, lexicon), length),
        None if !indexed.is_empty() => index_layouts(&indexed, length),
        None => vec![by_text],
    };
    if grids.len() + usize::from(!indexed.is_empty()) > 1 {
        read.skipped
            .push(Doubt::new(line, "there are several tables, and only this one was marked; keep one"));
    }
    if read.answer.layouts.is_empty() {
        let message = format!(
            "these cells make no triangle for a word of length {length}; check their places and spelling"
        );
        read.unread.push(Doubt::new(line, message));
    }
    read
}

struct Found<'a> {
    lexicon: &'a Lexicon,
    word: &'a [TerminalId],
    read: Read<CykAnswer>,
    /// Lines that are rows of sets.
    rows: Vec<Row>,
    /// `X[1,2] = {A}`.
    indexed: Vec<Placed>,
    /// `a b: {A}`.
    by_text: Cells,
}

impl Found<'_> {
    fn line(&mut self, text: &str, number: usize) {
        if text.is_empty() || self.lexicon.terminals(text).is_ok() || text.eq_ignore_ascii_case("answer:") {
            return;
        }
        let cells: Vec<_> = match text.contains('{') {
            true => text.split_inclusive('}').collect(),
            false => {
                text.split('\t').flat_map(|part| part.split("  ")).filter(|cell| !cell.is_empty()).collect()
            }
        };
        if let Some(verdict) =
            verdict(text, self.lexicon).filter(|_| set(text, self.lexicon).is_none() || text.contains(' '))
        {
            if self.read.answer.verdict.replace(verdict) == Some(!verdict) {
                self.read.unread.push(Doubt::new(number, "the answer says both yes and no; keep one"));
            }
        } else if !text.contains(['=', ':']) && cells.iter().all(|cell| set(cell, self.lexicon).is_some()) {
            self.rows.push(Row { line: number, cells: cells.into_iter().map(str::to_owned).collect() });
        } else if !cells.iter().all(|cell| self.equation(cell).is_some()) {
            let message =
                "this line was not understood; give the table, and then `answer: yes` or `answer: no`";
            self.read.skipped.push(Doubt::new(number, message));
        }
    }

    /// Takes a cell that is named by its indices or by its stretch of the word.
    fn equation(&mut self, text: &str) -> Option<()> {
        let (name, _) = text.split_once(['=', ':'])?;
        let (name, cell) = (name.trim_matches([' ', ',', ';']), set(text, self.lexicon)?);
        if let Ok(stretch) = self.lexicon.terminals(name) {
            let spans: Vec<_> =
                Span::all(self.word.len()).filter(|span| span.of(self.word) == stretch).collect();
            self.by_text.extend(spans.iter().map(|&span| (span, cell.clone())));
            return spans.first().map(drop);
        }
        let numbers: Vec<_> =
            name.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
        let [first, second] = match numbers[..] {
            [first, second] => [first, second],
            [both] if both.len() == 2 => [&both[..1], &both[1..]],
            _ => return None,
        };
        self.indexed
            .push(([first.parse::<u16>().ok()?.into(), second.parse::<u16>().ok()?.into()], Some(cell)));
        Some(())
    }
}

fn verdict(text: &str, lexicon: &Lexicon) -> Option<bool> {
    let lower = text.to_lowercase();
    let stated = lower
        .strip_prefix("answer")
        .or(lower.strip_prefix("verdict"))
        .map_or(lower.as_str(), |rest| rest.trim_start_matches([':', ' ']));
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| lower.contains(phrase));
    let denies = says(&["∉ l", "not in l", "not in the language", "not accepted", "rejected", "not belong"]);
    let affirms =
        says(&["∈ l", "is in l", "is in the language", "accepted", "belongs to"]) && !says(&["not", "n't"]);
    let is_statement = !says(&["?", "if ", "whether"]);
    yes_or_no(stated, lexicon.vocabulary()).or((is_statement && (denies || affirms)).then_some(!denies))
}

/// The nonterminals in a cell, without a name before them or back-pointers in brackets.
fn set(text: &str, lexicon: &Lexicon) -> Option<Cell> {
    let text = text.rsplit(['=', ':']).next()?;
    let mut depth = 0_usize;
    let outside_brackets = |&c: &char| {
        let was_outside = depth == 0;
        depth =
            (depth + usize::from(matches!(c, '(' | '['))).saturating_sub(usize::from(matches!(c, ')' | ']')));
        was_outside && depth == 0
    };
    let bare = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let bare: String = bare.chars().filter(outside_brackets).collect();
    let names: Vec<_> = bare
        .split(|c: char| c.is_whitespace() || "{},;".contains(c))
        .filter(|name| !name.is_empty())
        .collect();
    let vocabulary = lexicon.vocabulary();
    let nonterminals = |name: &str| -> Option<Vec<_>> {
        match lexicon.symbols(name) {
            Ok(symbols) => symbols.iter().map(|symbol| symbol.nonterminal()).collect(),
            Err(_) => {
                (vocabulary.empty_set.is(name) || vocabulary.error.is(name) || name == "/").then(Vec::new)
            }
        }
    };
    let is_label = names.is_empty() && text.contains(char::is_alphanumeric);
    let members = names.into_iter().map(nonterminals).collect::<Option<Vec<_>>>().filter(|_| !is_label)?;
    Some(members.into_iter().flatten().collect())
}

/// Blank cells and dashes say nothing of the layout, since they also stand outside the triangle.
fn placed(rows: &[Row], lexicon: &Lexicon) -> Vec<Placed> {
    let cells = rows.iter().zip(0..).flat_map(|(row, index)| {
        row.cells.iter().zip(0..).map(move |(text, column)| ([index, column], text))
    });
    cells
        .map(|(place, text)| (place, set(text, lexicon)))
        .filter(|(_, cell)| cell.as_ref().is_none_or(|cell| !cell.is_empty()))
        .collect()
}

/// Every set must fall in the triangle, and every label outside it.
fn fitted(cells: &[Placed], length: i64, span_at: impl Fn([i64; 2]) -> [i64; 2]) -> Option<Cells> {
    let mut table = Cells::new();
    for (place, cell) in cells {
        let [start, size] = span_at(*place);
        match (cell, start >= 0 && size >= 1 && start + size <= length) {
            (Some(cell), true) => {
                table.entry(Span { length: size as usize, start: start as usize }).or_default().extend(cell)
            }
            (None, false) => {}
            _ => return None,
        }
    }
    Some(table)
}

/// The triangle lies in a square, by start and length, by end and length, or by start and end; turned or mirrored.
fn grid_layouts(cells: &[Placed], length: i64) -> Vec<Cells> {
    let shapes: [fn(i64, i64) -> [i64; 2]; 3] = [
        |row, column| [column, row + 1],
        |row, column| [column - row, row + 1],
        |row, column| [row, column - row + 1],
    ];
    let corners = |axis: usize| {
        let places = cells.iter().filter(|(_, cell)| cell.is_some()).map(move |(place, _)| place[axis]);
        places.clone().max().unwrap_or(0) + 1 - length..=places.min().unwrap_or(0)
    };
    let mut layouts = Vec::new();
    for (top, left) in corners(0).flat_map(|top| corners(1).map(move |left| (top, left))) {
        for (shape, turn) in shapes.iter().flat_map(|shape| (0..8).map(move |turn| (shape, turn))) {
            let span_at = |[row, column]: [i64; 2]| {
                let mirrored = |index, bit: u8| if turn & bit == 0 { index } else { length - 1 - index };
                let (row, column) = (mirrored(row - top, 1), mirrored(column - left, 2));
                if turn & 4 == 0 { shape(row, column) } else { shape(column, row) }
            };
            layouts.extend(fitted(cells, length, span_at).filter(|layout| !layouts.contains(layout)));
        }
        if layouts.len() >= MAX_LAYOUTS {
            break;
        }
    }
    layouts
}

/// Start and end, or start and length in either order, counted from 1 or from 0; or the gaps between symbols.
fn index_layouts(cells: &[Placed], length: i64) -> Vec<Cells> {
    let conventions: [fn([i64; 2]) -> [i64; 2]; 8] = [
        |[i, j]| [i - 1, j - i + 1],
        |[i, j]| [i - 1, j],
        |[i, j]| [j - 1, i],
        |[i, j]| [i, j - i + 1],
        |[i, j]| [i, j - i],
        |[i, j]| [i, j],
        |[i, j]| [j, i],
        |[i, j]| [i - 1, j + 1],
    ];
    conventions.into_iter().filter_map(|span_at| fitted(cells, length, span_at)).collect()
}
