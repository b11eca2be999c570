//! A student's report as plain text, with each marked table as a diff.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::inert;
use crate::exercise::Exercise;
use crate::grading::results::{Cause, QuestionResult, Status, StudentResult};
use crate::marking::exhibit::{Diagram, Exhibit, Figure, Piece, Standing, Table, Tree};

const WIDTH: usize = 100;
/// A hopeless answer has hundreds, and its first ones teach as much as all of them.
const MAX_MISTAKES: usize = 40;
/// A larger table shows only its marked rows.
const MAX_ROWS: usize = 40;

/// The caller has cut `result` down to the feedback level.
pub(crate) fn student(exercise: &Exercise, result: &StudentResult) -> String {
    let mut out = String::new();
    let name = result.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    line(&mut out, 0, &exercise.title);
    line(&mut out, 0, &format!("{}{name}: {}", result.id, total(result)));
    for stray in &result.unplaced {
        paragraph(&mut out, 0, "Not marked: ", &cause(stray));
    }
    for (asked, marked) in result.answers(exercise) {
        out.push('\n');
        question(&mut out, marked, &exercise.prompt(asked));
    }
    out
}

/// `7.5 / 10, and 2 more await review`.
pub(crate) fn total(result: &StudentResult) -> String {
    let score = format!("{} / {}", result.score, result.max);
    match result.needs_review {
        true if result.pending > 0.0 => format!("{score}, with {} more open for review", result.pending),
        true => format!("{score}, to be confirmed by review"),
        false => score,
    }
}

/// `7.yaml:12: …`.
pub(crate) fn cause(cause: &Cause) -> String {
    match cause.line {
        _ if cause.file.is_empty() => cause.message.clone(),
        Some(line) => format!("{}:{line}: {}", cause.file, cause.message),
        None => format!("{}: {}", cause.file, cause.message),
    }
}

pub(crate) fn question(out: &mut String, result: &QuestionResult, prompt: &str) {
    let so_far = if result.status == Status::Review { " so far" } else { "" };
    let heading =
        format!("Question {}: {}, {} / {}{so_far}", result.id, result.status, result.score, result.max);
    line(out, 0, &heading);
    if result.status != Status::Correct {
        prompt.lines().for_each(|line| paragraph(out, 2, "", line));
    }
    for review in &result.review {
        paragraph(out, 2, "Review: ", &cause(review));
    }
    for diagnosis in &result.diagnoses {
        paragraph(out, 2, "Likely cause: ", &diagnosis.message);
    }
    // Several mistakes in one set have the same hint.
    let mut mistakes: Vec<_> = result.mistakes.iter().collect();
    mistakes.dedup();
    for (index, mistake) in mistakes.iter().enumerate().take(MAX_MISTAKES) {
        let place = if mistake.line > 0 { format!(" (line {})", mistake.line) } else { String::new() };
        let number = format!("{}. ", index + 1);
        paragraph(out, 2, &number, &format!("{}{place}", mistake.message));
        if let Some(reason) = &mistake.reason {
            paragraph(out, 2 + number.len(), "Why: ", reason);
        }
    }
    if mistakes.len() > MAX_MISTAKES {
        line(out, 2, &format!("… and {} more.", mistakes.len() - MAX_MISTAKES));
    }
    for note in &result.notes {
        paragraph(out, 2, "Note: ", &note.message);
    }
    result.exhibits.iter().for_each(|shown| exhibit(out, shown));
}

fn line(out: &mut String, indent: usize, text: &str) {
    _ = writeln!(out, "{:indent$}{}", "", inert::line(text).trim_end());
}

/// Wraps at spaces, with later lines under the start of the text.
pub(crate) fn paragraph(out: &mut String, indent: usize, lead: &str, text: &str) {
    let hanging = indent + lead.width();
    _ = write!(out, "{:indent$}{lead}", "");
    let mut column = hanging;
    for word in inert::line(text).split(' ').filter(|word| !word.is_empty()) {
        let width = word.width();
        if column > hanging && column + 1 + width > WIDTH {
            _ = write!(out, "\n{:hanging$}", "");
            column = hanging;
        } else if column > hanging {
            out.push(' ');
            column += 1;
        }
        out.push_str(word);
        column += width;
    }
    out.push('\n');
}

fn exhibit(out: &mut String, exhibit: &Exhibit) {
    let mut body = String::new();
    match &exhibit.figure {
        Figure::Table(shown) => table(&mut body, shown),
        Figure::Diagram(shown) => diagram(&mut body, shown),
        Figure::Trees(trees) => trees.iter().for_each(|shown| line(&mut body, 4, &bracketed(shown))),
    }
    if !body.is_empty() {
        let legend = match exhibit.figure {
            _ if !body.contains(['⟦', '≈']) => "",
            Figure::Trees(_) => "",
            _ if body.contains('≈') => " (⟦ ⟧ marks a mistake, and ≈ what follows from an earlier one)",
            _ => " (⟦ ⟧ marks a mistake)",
        };
        out.push('\n');
        paragraph(out, 2, "", &format!("{}{legend}:", exhibit.caption.trim_end_matches('.')));
        out.push_str(&body);
    }
}

fn is_marked(piece: &Piece) -> bool {
    piece.standing != Standing::Plain
}

/// What the student wrote, bracketed where it is a mistake.
fn written(piece: &Piece) -> String {
    let text = inert::line(&piece.text);
    match piece.standing {
        Standing::Plain => text.into_owned(),
        Standing::Wrong | Standing::Missing if text.is_empty() => "⟦ ⟧".to_owned(),
        Standing::Wrong | Standing::Missing => format!("⟦{text}⟧"),
        Standing::Carried => format!("≈{text}"),
        Standing::Highlighted => format!("»{text}«"),
    }
}

/// A row with mistakes appears as written (`-`) and as it should be (`+`).
fn table(out: &mut String, table: &Table) {
    let header = table.header.iter().map(|title| inert::line(title).into_owned());
    let mut rows: Vec<(char, Vec<String>)> = vec![(' ', header.collect())];
    let abridged = table.rows.len() > MAX_ROWS && table.rows.iter().flatten().any(is_marked);
    for row in table.rows.iter().filter(|row| !abridged || row.iter().any(is_marked)).take(4 * MAX_ROWS) {
        let corrected = row.iter().any(|piece| piece.correction().is_some());
        if !corrected || row[0].standing != Standing::Missing {
            rows.push((if corrected { '-' } else { ' ' }, row.iter().map(written).collect()));
        }
        let right =
            row.iter().map(|piece| inert::line(piece.correction().unwrap_or(&piece.text)).into_owned());
        let right: Vec<_> = if corrected { right.collect() } else { Vec::new() };
        if right.iter().any(|cell| !cell.is_empty()) {
            rows.push(('+', right));
        }
    }
    let mut widths = vec![0; rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0)];
    for (_, cells) in &rows {
        widths.iter_mut().zip(cells).for_each(|(width, cell)| *width = cell.width().max(*width).min(WIDTH));
    }
    for (sign, cells) in &rows {
        _ = write!(out, "  {sign} |");
        for (cell, width) in cells.iter().zip(&widths) {
            _ = write!(out, " {cell}{:1$} |", "", width.saturating_sub(cell.width()));
        }
        out.push('\n');
    }
    if abridged {
        line(out, 4, "(the marked rows only)");
    }
}

/// The states that have something marked, each as a diff of its items and transitions.
fn diagram(out: &mut String, diagram: &Diagram) {
    let name = |index: usize| {
        let label = &diagram.nodes[index].label;
        if label.text.is_empty() { label.expected.as_deref().unwrap_or("?") } else { &label.text }
    };
    let entry = |out: &mut String, piece: &Piece, shape: &dyn Fn(&str) -> String| {
        let Some(right) = piece.correction() else { return line(out, 6, &shape(&written(piece))) };
        if !piece.text.is_empty() && piece.standing == Standing::Wrong {
            line(out, 2, &format!("-   {}", shape(&piece.text)));
        }
        if !right.is_empty() {
            line(out, 2, &format!("+   {}", shape(right)));
        }
    };
    let mut leaving = vec![Vec::new(); diagram.nodes.len()];
    diagram.edges.iter().for_each(|edge| leaving[edge.from].push(edge));
    let marked = diagram.nodes.iter().zip(&leaving).enumerate().filter(|(_, (node, edges))| {
        is_marked(&node.label)
            || node.items.iter().any(is_marked)
            || edges.iter().any(|edge| is_marked(&edge.label))
    });
    for (index, (node, edges)) in marked.take(MAX_ROWS) {
        line(out, 4, &format!("{}:", written(&Piece { text: name(index).to_owned(), ..node.label.clone() })));
        node.items.iter().for_each(|item| entry(out, item, &str::to_owned));
        for edge in edges {
            // The mistake's message has the right target, and a missing edge leads to it.
            let symbol = if edge.label.text.is_empty() {
                edge.label.correction().unwrap_or("?")
            } else {
                &edge.label.text
            };
            let sign = match edge.label.standing {
                Standing::Wrong => '-',
                Standing::Missing => '+',
                Standing::Carried => '≈',
                Standing::Highlighted => '»',
                Standing::Plain => ' ',
            };
            line(out, 2, &format!("{sign}   on {symbol} goto {}", name(edge.to)));
        }
    }
}

fn bracketed(tree: &Tree) -> String {
    if tree.children.is_empty() {
        return tree.label.clone();
    }
    format!("[{} {}]", tree.label, tree.children.iter().map(bracketed).collect::<Vec<_>>().join(" "))
}
