//! One screen for a student at work: where each question stands, and the first thing to fix.

use std::fmt::Write;

use super::{counted, inert, text};
use crate::exercise::Exercise;
use crate::grading::results::{QuestionResult, Status, StudentResult};

/// The caller has cut `result` down to the feedback level.
pub(crate) fn first_to_fix(exercise: &Exercise, result: &StudentResult) -> String {
    let mut out = format!("{}: {}\n", inert::line(&exercise.title), text::total(result));
    let standings: Vec<_> =
        result.questions.iter().map(|answer| format!("{}\u{A0}{}", answer.id, answer.status)).collect();
    let mut standing = String::new();
    text::paragraph(&mut standing, 2, "", &standings.join(" · "));
    _ = writeln!(out, "{}", standing.replace('\u{A0}', " "));

    let open = || {
        result.answers(exercise).filter(|(question, answer)| match answer.status {
            Status::Correct => false,
            Status::Review => !question.is_manual(),
            _ => true,
        })
    };
    // A student may work in any order, so what they have written comes before what they have not.
    let Some((question, answer)) =
        open().find(|(_, answer)| answer.status != Status::Missing).or_else(|| open().next())
    else {
        return out + "All that can be checked is right.\n";
    };
    let mut first = QuestionResult { notes: Vec::new(), ..answer.clone() };
    first.review.truncate(1);
    first.diagnoses.truncate(1);
    if first.review.is_empty() {
        first.mistakes.truncate(1);
        first.exhibits.truncate(1);
    } else {
        (first.mistakes, first.diagnoses, first.exhibits) = Default::default();
    }
    text::question(&mut out, &first, &exercise.prompt(question));
    if first.review.is_empty() && answer.mistakes.len() > 1 {
        _ = writeln!(
            out,
            "\n  After this one, {} left in this question.",
            counted(answer.mistakes.len() - 1, "mistake")
        );
    }
    out
}
