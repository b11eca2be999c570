//! Finds a table whose columns are held together only by spaces, by the symbols in its header.

use super::header::Header;
use super::{Parser, Pieces, Shape, grid};
use crate::notation::aligned::{self, Cut};
use crate::notation::passage::{Line, Passage};

/// The pieces, and the lines that are in none of them.
pub(super) fn read<'p>(passage: &'p Passage, shape: Shape) -> (Pieces, Vec<&'p Line>) {
    let lines: Vec<_> = passage.lines().filter(|line| !aligned::is_rule(line)).collect();
    let (mut found, mut rest) = (Pieces::default(), Vec::new());
    let (mut at, mut in_other) = (0, false);
    while let Some(&line) = lines.get(at) {
        at += 1;
        if let Some(cut) = header_cut(line, shape, in_other) {
            let below = lines[at..].iter().take_while(|row| is_row(row, line, shape));
            let taken = below.clone().count();
            let rows: Vec<_> = below.copied().filter(|row| !row.text.trim().is_empty()).collect();
            if !rows.is_empty() {
                match aligned::under(line, &rows, cut) {
                    Ok(grid) => found.absorb(grid::read(&grid, shape), false),
                    Err(doubt) => found.unread.push(doubt),
                }
                (at, in_other) = (at + taken, false);
                continue;
            }
        }
        in_other = is_in_other(line, in_other, shape);
        rest.push(line);
    }
    (found, rest)
}

/// Whether a line is in an aligned grid of sets or steps, which lasts from its titles to a blank line.
pub(super) fn is_in_other(line: &Line, was_in_other: bool, shape: Shape) -> bool {
    let cells = cells(line, Cut::Phrases);
    let are_titles = || {
        let is_other = cells.iter().any(|cell| shape.names_other(cell))
            && !cells.iter().any(|cell| shape.is_goto_title(cell));
        cells.len() > 1 && is_other && !line.text.contains('=')
    };
    !cells.is_empty() && (was_in_other || are_titles())
}

fn cells(line: &Line, cut: Cut) -> Vec<&str> {
    aligned::spans(&line.text, cut).iter().map(|span| span.text).collect()
}

/// How the line is cut into headings, if it is a header.
fn header_cut(line: &Line, shape: Shape, in_other: bool) -> Option<Cut> {
    let header = |cut| {
        let cells = cells(line, cut);
        let header = Header::of(&cells, shape).filter(|header| header.symbols > 0)?;
        let margin = header.headings.iter().take_while(|heading| heading.is_none()).count();
        let is_sets = in_other && shape.is_label(cells[0]);
        let is_indented = line.text.starts_with("  ");
        let is_sure = match cut {
            Cut::Phrases => {
                header.symbols > 1 || !in_other && header.unknown == 0 && (is_indented || margin == 1)
            }
            Cut::Words => header.is_plain() && margin <= 2 && shape.k <= 1,
        };
        let is_outline = cells[0].ends_with(':') && header.headings[0].is_none()
            || cells[0] == "-" && header.headings[0].is_none();
        (is_sure && !is_sets && !is_outline && (!in_other || header.is_plain()))
            .then_some((header.unknown, cut))
    };
    match header(Cut::Phrases) {
        Some((0, cut)) => Some(cut),
        phrases => header(Cut::Words).or(phrases).map(|(_, cut)| cut),
    }
}

/// Whether a line goes on with the table under `header`. A blank line does.
fn is_row(line: &Line, header: &Line, shape: Shape) -> bool {
    let words = cells(line, Cut::Words);
    let Some(&first) = words.first() else { return true };
    let phrases = cells(line, Cut::Phrases);
    let indent = |line: &Line| line.text.len() - line.text.trim_start().len();
    let has_label = shape.is_label(shape.bare_label(first)) || shape.is_label(phrases[0]);
    let is_header = || {
        let is_symbol = |word: &&str| shape.lexicon.symbol(word).is_some();
        let starts_with_symbol = shape.parser == Parser::Lr
            && !first.contains(|c: char| c.is_ascii_digit())
            && words.iter().all(is_symbol);
        (!has_label || starts_with_symbol) && header_cut(line, shape, false).is_some()
    };
    // `A → b` and `1. A → b` state a rule.
    let arrow = &shape.lexicon.vocabulary().arrow;
    let is_indented = indent(line) > indent(header) + 1
        || !has_label && indent(line) > 1
        || indent(line) > 1 && indent(line) >= indent(header) && shape.has_arrow(phrases[0]);
    let states_rule = arrow.split_once(&line.text).is_some_and(|(head, _)| {
        let head = head.trim();
        let numbered = head
            .split_once(['.', ')', ':'])
            .is_some_and(|(_, head)| shape.lexicon.nonterminal(head).is_some());
        let is_state = shape.parser == Parser::Lr
            && phrases[0] == first
            && (first.starts_with('(') || first.ends_with(':'));
        numbered && !is_state || shape.lexicon.nonterminal(head).is_some() && !is_indented
    });
    if states_rule || is_header() {
        return false;
    }
    let is_cell = |cell: &&str| shape.is_blank(cell) || shape.is_entry(cell);
    let after_label = &phrases[usize::from(!is_indented || has_label)..];
    let is_sentence = phrases.len() == 1 && !words[1..].iter().all(is_cell) && !is_indented;
    has_label && !is_sentence || !after_label.is_empty() && after_label.iter().all(is_cell)
}
