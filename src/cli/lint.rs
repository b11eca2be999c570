//! `parsegrade lint`.

use std::path::PathBuf;

use annotate_snippets::Renderer;

use super::{Exit, print, tell};
use crate::exercise::{Exercise, Problem};
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::grading::results::Status;
use crate::intake;
use crate::report::{answer_file, counted, inert, problems};

/// Check an exercise before it is handed out
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 if it is clean, 1 for warnings, 2 for errors.\n\n\
                        Example:\n  parsegrade lint homework.toml")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let warnings = [exercise.warnings(), unearned_marks(&exercise)].concat();
        if !warnings.is_empty() {
            tell(&problems::warnings(&warnings, &Renderer::styled()));
        }
        print(&format!(
            "{}: {}, {} points, {}\n",
            inert::line(&exercise.source.name),
            counted(exercise.questions.len(), "question"),
            exercise.max_points(),
            counted(warnings.len(), "warning")
        ))?;
        Ok(Exit::clean_if(warnings.is_empty()))
    }
}

/// Hands in the exercise's own solution. A symbol that reads as something else shows up here.
fn unearned_marks(exercise: &Exercise) -> Vec<Problem> {
    let grader = Grader::new(exercise);
    let file = intake::File {
        name: "solution.yaml".to_owned(),
        bytes: answer_file::solution(exercise).into_bytes(),
    };
    let result = grader.grade(intake::from_files("solution", vec![file], &grader.outline));
    let answers = exercise.questions.iter().zip(&result.questions);
    let unearned =
        answers.filter(|(question, marked)| !question.is_manual() && marked.status != Status::Correct);
    unearned
        .map(|(question, marked)| {
            let review = marked.review.first().map(|cause| cause.message.as_str());
            let cause = review.or(marked.mistakes.first().map(|mistake| mistake.message.as_str()));
            let cause = cause.unwrap_or("it is empty");
            exercise.problem_with(
                question,
                &format!("what `solve` prints would be marked {} ({cause})", marked.status),
            )
        })
        .collect()
}
