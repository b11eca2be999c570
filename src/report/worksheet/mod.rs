//! What the page of `serve` is told, as JSON: the exercise, the marks, and the answers in a file.
//!
//! The page writes the answer file itself, from the pieces given here. So what is marked is byte for byte
//! what is downloaded, and work can still be downloaded once the server has gone.

mod loaded;
mod marks;

use serde_json::{Value, json};

pub(crate) use loaded::loaded;
pub(crate) use marks::marks;

use super::{answer_file, listing};
use crate::exercise::{Exercise, Question};
use crate::fingerprint::Fingerprint;
use crate::grading::Grader;
use crate::intake::{self, File, Submission};
use crate::notation::passage::Passage;

/// The name under which the page's own file is read.
const ANSWER_FILE: &str = "answers.yaml";

/// The grammars and the questions, with their blank forms.
pub(crate) fn form(exercise: &Exercise) -> Value {
    let listings = listing::visible(exercise);
    let grammars = listings.iter().map(|grammar| {
        json!({
            "name": grammar.name,
            "firstNumber": grammar.first_number,
            "rules": grammar.rules,
            "remarks": grammar.remarks,
        })
    });
    // Saved work outlives a mended prompt or a new question.
    let rules = listings.iter().flat_map(|grammar| &grammar.rules);
    json!({
        "key": rules.fold(Fingerprint::of(&exercise.title), Fingerprint::and).to_string(),
        "title": exercise.title,
        "max": exercise.max_points(),
        "heading": answer_file::heading(exercise),
        "grammars": grammars.collect::<Value>(),
        "questions": exercise.questions.iter().map(|question| asked(exercise, question)).collect::<Value>(),
    })
}

fn asked(exercise: &Exercise, question: &Question) -> Value {
    json!({
        "id": question.id,
        "prompt": exercise.prompt(question),
        "points": question.points,
        "isManual": question.is_manual(),
        "opening": answer_file::opening(exercise, question),
        "blank": answer_file::plain_text(&question.blank()),
        "wantsTable": question.task.blank().grids().next().is_some(),
        "givesColumns": gives_columns(question),
    })
}

/// A form leaves out the columns that are part of the answer. That the answer is no table must not show.
fn gives_columns(question: &Question) -> bool {
    let header =
        |passage: Passage| Some(passage.grids().next().and_then(|grid| grid.rows.first())?.cells.clone());
    header(question.blank())
        .is_some_and(|given| header(question.task.solution()).is_none_or(|right| right == given))
}

/// Reads one file as `check` would. The name only tells the format.
fn read(grader: &Grader, name: &str, bytes: &[u8]) -> Submission {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    intake::from_files(stem, vec![File { name: name.to_owned(), bytes: bytes.to_vec() }], &grader.outline)
}
