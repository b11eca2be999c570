//! `parsegrade check`.

mod watch;

use std::path::PathBuf;

use super::{Exit, print};
use crate::exercise::{Exercise, Feedback, suggestion};
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::grading::results::StudentResult;
use crate::intake::{self, Submission};
use crate::lms::autograders;
use crate::report::{html, json, text};

/// Mark one submission
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 for full marks, 1 for less.\n\n\
                        Examples:\n  parsegrade check homework.toml answers.yaml --watch\n  \
                        parsegrade check homework.toml answers.yaml --question 2 --feedback full")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// An answer file, or a folder, zip or tar.gz with the answers
    submission: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How much to tell, within what the exercise allows [default: hints; for an autograder, all that is allowed]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// Show this question alone
    #[arg(long, short, value_name = "ID")]
    question: Option<String>,
    /// Mark again at each save, and show the first thing to fix
    #[arg(long, short, conflicts_with = "format")]
    watch: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Html,
    Gradescope,
    Prairielearn,
    Autolab,
}

impl Format {
    fn is_autograder(self) -> bool {
        matches!(self, Self::Gradescope | Self::Prairielearn | Self::Autolab)
    }
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        if self.watch {
            return watch::run(&self);
        }
        let exercise = files::load_exercise(&self.exercise)?;
        let result = self.mark(&exercise)?;
        print(&match self.format {
            Format::Text => text::student(&exercise, &result) + &self.advice(&exercise, &result),
            Format::Html => html::student(&exercise, &result),
            Format::Gradescope => autograders::gradescope(&exercise, &result),
            Format::Prairielearn => autograders::prairielearn(&exercise, &result),
            Format::Autolab => autograders::autolab(&exercise, &result),
            Format::Json => {
                json::single(&exercise.title, &result).map_err(|error| Failure::Message(error.to_string()))?
            }
        })?;
        Ok(Exit::clean_if(result.score >= result.max && !result.needs_review))
    }

    fn level(&self, exercise: &Exercise) -> Feedback {
        let usual = if self.format.is_autograder() { Feedback::Full } else { Feedback::Hints };
        self.feedback.unwrap_or(usual).min(exercise.feedback)
    }

    /// The marks that were asked for, cut down to the feedback level.
    fn mark(&self, exercise: &Exercise) -> Result<StudentResult, Failure> {
        let grader = Grader::new(exercise);
        let mut result = match intake::single(&self.submission) {
            Ok(entry) => grader.grade_entry(&entry),
            // Nobody watches an autograder's errors, so the student must be told in the result.
            Err(error) if self.format.is_autograder() => {
                grader.grade(Submission::unreadable("", &error.to_string()))
            }
            Err(error) => return Err(error.into()),
        };
        if let Some(id) = &self.question {
            result.questions.retain(|answer| answer.id == *id);
            result.add_up();
            if result.questions.is_empty() {
                let ids: Vec<_> = exercise.questions.iter().map(|question| question.id.as_str()).collect();
                return Err(Failure::at(
                    &self.exercise,
                    format!("there is no question `{id}`; {}", suggestion(id, &ids)),
                ));
            }
        }
        Ok(result.disclosed(self.level(exercise)).into_owned())
    }

    /// How to learn more, or why there is no more.
    fn advice(&self, exercise: &Exercise, result: &StudentResult) -> String {
        let has_mistakes = result.questions.iter().any(|answer| !answer.mistakes.is_empty());
        match self.feedback {
            Some(asked) if asked > exercise.feedback => "\nThe exercise allows no more feedback than this.\n",
            None if has_mistakes && exercise.feedback == Feedback::Full => {
                "\nThese are hints. `--feedback full` gives the right values, with the reasons.\n"
            }
            _ => "",
        }
        .to_owned()
    }
}
