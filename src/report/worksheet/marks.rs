//! The marks of an answer file, with the figures already drawn.

use serde_json::{Value, json};

use super::{ANSWER_FILE, read};
use crate::exercise::{Exercise, Feedback};
use crate::grading::Grader;
use crate::grading::results::QuestionResult;
use crate::marking::exhibit::{Diagram, Exhibit, Figure, Piece, Table};
use crate::report::html::{self, Shown};
use crate::report::svg::{self, Links};

/// The states and edges of the largest automaton that is drawn whole.
const DRAWN_WHOLE: (usize, usize) = (40, 120);
const LISTED_MISTAKES: usize = 99;

/// `level` gives the feedback for the question with an index.
pub(crate) fn marks(exercise: &Exercise, file: &[u8], level: impl Fn(usize) -> Feedback) -> Value {
    let grader = Grader::new(exercise);
    let (result, sketches) = grader.sketched(read(&grader, ANSWER_FILE, file));
    let [score, hints, full] =
        [Feedback::Score, Feedback::Hints, Feedback::Full].map(|level| result.disclosed(level));
    let questions = sketches.into_iter().enumerate().map(|(index, sketch)| {
        let disclosed = match level(index) {
            Feedback::Score => &score,
            Feedback::Hints => &hints,
            Feedback::Full => &full,
        };
        question(index + 1, &disclosed.questions[index], sketch)
    });
    json!({ "score": result.score, "unplaced": result.unplaced, "questions": questions.collect::<Value>() })
}

fn question(number: usize, result: &QuestionResult, sketch: Option<Diagram>) -> Value {
    let mistakes = &result.mistakes[..result.mistakes.len().min(LISTED_MISTAKES)];
    let links = Links { question: number, mistakes };
    let is_drawn = result
        .exhibits
        .iter()
        .any(|exhibit| !exhibit.reveals && matches!(exhibit.figure, Figure::Diagram(_)));
    let sketch = sketch.filter(|diagram| !is_drawn && !diagram.nodes.is_empty());
    let sketch = sketch.map(|diagram| Exhibit::own("Your automaton", Figure::Diagram(diagram)));
    json!({
        "status": result.status,
        "score": result.score,
        "review": result.review,
        "diagnoses": result.diagnoses,
        "mistakes": mistakes,
        "unlisted": result.mistakes.len() - mistakes.len(),
        "notes": result.notes,
        "figures": result.exhibits.iter().chain(&sketch).map(|exhibit| figure(exhibit, links)).collect::<Value>(),
    })
}

/// The student's own table also comes as cells, for the page to mark in the grid itself.
fn figure(exhibit: &Exhibit, links: Links) -> Value {
    let table = match &exhibit.figure {
        Figure::Table(table) if !exhibit.reveals => cells(table, links),
        _ => Value::Null,
    };
    // The page's security policy forbids inline styles, so its script sets them. In text, a quote is escaped.
    let markup =
        html::render(&Shown::with_room(DRAWN_WHOLE, exhibit, links)).replace(" style=\"", " data-style=\"");
    json!({ "html": markup, "table": table })
}

fn cells(table: &Table, links: Links) -> Value {
    let cell = |piece: &Piece| {
        json!({
            "text": piece.text,
            "mark": svg::class(piece.standing),
            "right": piece.correction(),
            "mistakes": links.listed(piece).collect::<Value>(),
        })
    };
    let rows = table.rows.iter().map(|row| row.iter().map(cell).collect::<Value>());
    json!({ "header": table.header, "rows": rows.collect::<Value>() })
}
