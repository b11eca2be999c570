//! `parsegrade check`.

use std::path::PathBuf;

use super::{Exit, print};
use crate::exercise::Feedback;
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::intake::{self, Submission};
use crate::lms::autograders;
use crate::report::{html, json, text};

/// Mark one submission
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 for full marks, 1 for less.\n\n\
                        Example:\n  parsegrade check homework.toml answers.yaml")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// An answer file, or a folder with a file for each question
    submission: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How much to tell, within what the exercise allows
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Gradescope,
    Prairielearn,
    Autolab,
    Html,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let grader = Grader::new(&exercise);
        let result = match (intake::single(&self.submission), self.format) {
            (Ok(entry), _) => grader.grade_entry(&entry),
            // Nobody watches an autograder's errors, so the student must be told in the result.
            (Err(error), Format::Gradescope | Format::Prairielearn | Format::Autolab) => {
                grader.grade(Submission::unreadable("", &error.to_string()))
            }
            (Err(error), _) => return Err(error.into()),
        };
        let shown = result.disclosed(self.feedback.unwrap_or(Feedback::Full).min(exercise.feedback));
        print(&match self.format {
            Format::Text => text::student(&exercise, &shown),
            Format::Html => html::student(&exercise, &shown),
            Format::Gradescope => autograders::gradescope(&exercise, &shown),
            Format::Prairielearn => autograders::prairielearn(&exercise, &shown),
            Format::Autolab => autograders::autolab(&exercise, &shown),
            Format::Json => {
                json::single(&exercise.title, &shown).map_err(|error| Failure::Message(error.to_string()))?
            }
        })?;
        Ok(Exit::clean_if(result.score >= result.max && !result.needs_review))
    }
}
