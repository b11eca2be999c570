//! Spreadsheets, in which headings and lines of text are cells like any other.

use std::mem;

use super::document::Scope;
use super::markers::{Marker, Rank};
use super::office::Part;
use super::piece::{Contents, Piece};
use super::{Outline, ids, sections};
use crate::notation::markup::Reduced;
use crate::notation::passage::{Block, Grid, Line, Row};

/// A sheet is named after its question, or else is a document of its own.
pub(super) fn read_workbook(sheets: Vec<Part>, scope: &Scope, outline: &Outline) -> Contents {
    let mut contents = Contents::default();
    let mut unnamed = Reduced::default();
    for Part { name, content } in sheets {
        let name = name.unwrap_or_default();
        let mut content = unfolded(content, outline);
        let in_parts = |path: &ids::Path| ids::question(&format!("{} {name}", path.join(" ")), outline);
        let question = match scope {
            Scope::Question(_) => None,
            Scope::Parts(path) => in_parts(path).or_else(|| ids::question_of_file(&name, outline)),
            Scope::Whole { .. } => ids::question_of_file(&name, outline)
                .filter(|_| scope.question().is_none() || ids::question(&name, outline).is_some()),
        };
        let topic = ids::words(&name)
            .into_iter()
            .find(|word| ["first", "follow", "action", "goto"].contains(&word.as_str()));
        if let Some(topic) = topic.filter(|_| !content.passage.is_blank()) {
            content.passage.blocks.insert(0, Block::Heading(Line::new(1, topic.to_uppercase())));
        }
        let path = ids::path(&name);
        let own_scope = match question {
            Some(question) => Scope::Question(question),
            None if matches!(scope, Scope::Question(_)) || outline.questions.len() == 1 => {
                append(&mut unnamed, content);
                continue;
            }
            None if ids::Ids::new(outline).has_parts(&path) => Scope::Parts(path),
            None => scope.clone(),
        };
        for piece in sections::split(content, None, &own_scope, outline).pieces {
            add(
                &mut contents,
                piece,
                !matches!(own_scope, Scope::Question(_)) || ids::question(&name, outline).is_none(),
            );
        }
    }
    contents.pieces.extend(sections::split(unnamed, None, scope, outline).pieces);
    contents
}

/// Sheets such as `2 ACTION` and `2 GOTO` are parts of one answer.
fn add(contents: &mut Contents, piece: Piece, is_part: bool) {
    match contents
        .pieces
        .iter_mut()
        .find(|earlier| is_part && piece.question.is_some() && earlier.question == piece.question)
    {
        Some(earlier) => earlier.append(piece),
        None => contents.pieces.push(piece),
    }
}

fn append(whole: &mut Reduced, mut part: Reduced) {
    whole.passage.blocks.append(&mut part.passage.blocks);
    whole.doubts.append(&mut part.doubts);
    whole.pictures.append(&mut part.pictures);
}

/// Takes the headings and the lines of text out of each grid.
pub(super) fn unfolded(mut content: Reduced, outline: &Outline) -> Reduced {
    let ids = ids::Ids::new(outline);
    let mut blocks = Vec::new();
    for block in mem::take(&mut content.passage.blocks) {
        let Block::Grid(grid) = block else {
            blocks.push(block);
            continue;
        };
        let mut rows = Vec::new();
        for mut row in grid.rows {
            if let Some(column) = heading_column(&row, &ids) {
                push_rows(mem::take(&mut rows), &mut blocks);
                blocks.push(Block::Heading(Line::new(
                    row.line,
                    mem::take(&mut row.cells[column]).replace('\n', " "),
                )));
            }
            rows.push(row);
        }
        push_rows(rows, &mut blocks);
    }
    content.passage.blocks = blocks;
    content
}

fn filled(row: &Row) -> impl Iterator<Item = (usize, &String)> {
    row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty())
}

/// A bare number is a state, and so may `Q1` be unless the row has little else.
fn heading_column(row: &Row, ids: &ids::Ids) -> Option<usize> {
    let (column, text) = filled(row).next()?;
    let count = filled(row).count();
    let is_label = |marker: Marker| match marker.rank {
        Rank::Worded => count == 1 || !text.starts_with("Q") || text.starts_with("Qu"),
        _ => {
            count <= 2
                && ids
                    .paths
                    .iter()
                    .any(|id| id.ends_with(&marker.path) && !id.iter().all(|word| ids::is_number(word)))
        }
    };
    let is_name = || ids.only(|id| ids::is_name(id) && *id == ids::path(text)).is_some();
    (Marker::parse(text, false).is_some_and(is_label) || (count == 1 && is_name())).then_some(column)
}

/// Titles above a table, and rules listed below it, become lines.
fn push_rows(mut rows: Vec<Row>, blocks: &mut Vec<Block>) {
    let is_wide = |row: &Row| filled(row).count() > 1;
    let is_short = |row: &Row| {
        filled(row).next().is_some_and(|(_, text)| text.len() < 5 || text.eq_ignore_ascii_case("action"))
    };
    let first_wide = rows.iter().position(is_wide).unwrap_or(rows.len());
    let start = first_wide
        - rows[..first_wide].iter().rev().take_while(|row| first_wide < rows.len() && is_short(row)).count();
    let end = rows.iter().rposition(is_wide).map_or(rows.len(), |last| last + 1);
    let end = end + rows[end..].iter().take_while(|row| is_short(row)).count();
    let below = rows.split_off(end);
    let mut table = rows.split_off(start);
    let margin =
        table.iter().filter_map(|row| filled(row).next()).map(|(column, _)| column).min().unwrap_or(0);
    table.iter_mut().for_each(|row| drop(row.cells.drain(..margin.min(row.cells.len()))));
    let lines = |rows: Vec<Row>| {
        let of_row = |row: &Row| {
            row.cells
                .iter()
                .flat_map(|cell| cell.lines())
                .map(|text| Block::Line(Line::new(row.line, text)))
                .collect::<Vec<_>>()
        };
        rows.iter().flat_map(of_row).collect::<Vec<_>>()
    };
    blocks.extend(lines(rows));
    blocks.extend((!table.is_empty()).then_some(Block::Grid(Grid { rows: table })));
    blocks.extend(lines(below));
}
