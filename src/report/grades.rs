//! `grades.csv`: a row for each student and a column for each question.

use super::inert;
use crate::exercise::Exercise;
use crate::grading::results::{Status, StudentResult};

pub(crate) fn header(exercise: &Exercise) -> Vec<String> {
    let questions = exercise.questions.iter().map(|question| inert::cell(&question.id).into_owned());
    let totals = ["score", "max", "pending", "needs_review"].map(str::to_owned);
    ["id".to_owned(), "name".to_owned()].into_iter().chain(questions).chain(totals).collect()
}

/// A question under review shows what has been verified, and the last column lists those questions.
pub(crate) fn row(result: &StudentResult) -> Vec<String> {
    let who =
        [&result.id, result.name.as_deref().unwrap_or_default()].map(|text| inert::cell(text).into_owned());
    let scores = result.questions.iter().map(|question| question.score);
    let numbers = scores.chain([result.score, result.max, result.pending]).map(|points| points.to_string());
    let open = result.questions.iter().filter(|question| question.status == Status::Review);
    let open: Vec<_> = open.map(|question| question.id.as_str()).collect();
    let review = if open.is_empty() { "no".to_owned() } else { format!("yes: {}", open.join(" ")) };
    who.into_iter().chain(numbers).chain([inert::cell(&review).into_owned()]).collect()
}
