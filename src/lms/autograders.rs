//! One student's marks as Gradescope, PrairieLearn and Autolab take them.
//!
//! The caller has cut the result down to the feedback level.

use serde_json::{Value, json};

use crate::exercise::Exercise;
use crate::grading::results::{QuestionResult, Status, StudentResult};
use crate::report::{inert, text};

/// All the feedback together. PrairieLearn and Autolab allow about 1 MB, and JSON may double a text.
const FEEDBACK_BYTES: usize = 400_000;

struct Feedback<'a> {
    exercise: &'a Exercise,
    result: &'a StudentResult,
}

impl Feedback<'_> {
    /// The total, and what the student must do, if anything.
    fn summary(&self) -> String {
        let mut lines = vec![format!("Score: {}.", text::total(self.result))];
        lines.extend(self.faults());
        if self.result.needs_review {
            lines.push("Mend what could not be read and submit again. Whatever stays under review is for a person to mark.".to_owned());
        }
        lines.join("\n")
    }

    /// What keeps answers from being marked, each cause once.
    fn faults(&self) -> Vec<String> {
        let answers = self.result.answers(self.exercise);
        let causes = answers
            .filter(|(question, _)| !question.is_manual())
            .flat_map(|(_, answer)| answer.review.first());
        let mut faults = Vec::new();
        for cause in self.result.unplaced.iter().chain(causes).take(50) {
            let fault = shortened(inert::line(&text::cause(cause)).into_owned(), 1_000);
            faults.extend(Some(fault).filter(|fault| !faults.contains(fault)));
        }
        if self.result.questions.iter().all(|answer| answer.status == Status::Missing) {
            let ids: Vec<_> = self.exercise.questions.iter().map(|question| question.id.as_str()).collect();
            faults.push(format!("No answer was found. Hand in the filled-in template, or a file for each of the questions {}.", ids.join(", ")));
        }
        faults
    }

    fn answers(&self) -> impl Iterator<Item = (&QuestionResult, String, String)> {
        self.result.answers(self.exercise).map(|(question, answer)| {
            let mut output = String::new();
            text::question(&mut output, answer, &self.exercise.prompt(question));
            let open = if answer.status == Status::Review { " (awaits review)" } else { "" };
            let name = format!("Question {}{open}", answer.id);
            (answer, name, shortened(output, FEEDBACK_BYTES / self.result.questions.len()))
        })
    }
}

fn shortened(mut text: String, bytes: usize) -> String {
    if text.len() > bytes {
        text.truncate(text.floor_char_boundary(bytes));
        text.push_str("\n… (cut short)");
    }
    text
}

pub(crate) fn gradescope(exercise: &Exercise, result: &StudentResult) -> String {
    let feedback = Feedback { exercise, result };
    let test = |(answer, name, output): (&QuestionResult, _, _)| {
        json!({
            "name": name,
            "score": answer.score,
            "max_score": answer.max,
            "status": if answer.status == Status::Correct { "passed" } else { "failed" },
            "output": output,
            "tags": [answer.status],
            "visibility": "visible",
        })
    };
    // Gradescope takes the top-level output for HTML unless it is told otherwise.
    let document = json!({
        "score": result.score,
        "output": feedback.summary(),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "extra_data": { "needs_review": result.needs_review, "pending": result.pending },
        "tests": feedback.answers().map(test).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}

/// A submission of which nothing could be marked is not gradable, and so costs no attempt.
pub(crate) fn prairielearn(exercise: &Exercise, result: &StudentResult) -> String {
    let feedback = Feedback { exercise, result };
    let faults = feedback.faults();
    let is_unmarked = |answer: &QuestionResult| matches!(answer.status, Status::Missing | Status::Review);
    if result.score == 0.0 && result.questions.iter().all(is_unmarked) && !faults.is_empty() {
        return format!("{:#}\n", json!({ "gradable": false, "format_errors": faults }));
    }
    let test = |(answer, name, output): (&QuestionResult, _, _)| json!({ "name": name, "points": answer.score, "max_points": answer.max, "output": output });
    let document = json!({
        "gradable": true,
        "score": (result.score / result.max).clamp(0.0, 1.0),
        "message": feedback.summary(),
        "tests": feedback.answers().map(test).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}

/// Feedback as text, and then the scores as JSON on the last line.
pub(crate) fn autolab(exercise: &Exercise, result: &StudentResult) -> String {
    let feedback = Feedback { exercise, result };
    let outputs: Vec<_> = feedback.answers().map(|(_, _, output)| output).collect();
    // Autolab puts quotes round any word before a colon, even inside a name.
    let name = |id: &str| Value::from(id).to_string().replace(':', "\\u003a");
    let scores: Vec<_> =
        result.questions.iter().map(|answer| format!("{}:{}", name(&answer.id), answer.score)).collect();
    format!("{}\n\n{}\n\n{{\"scores\":{{{}}}}}\n", feedback.summary(), outputs.join("\n"), scores.join(","))
}
