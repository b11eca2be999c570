//! `parsegrade read`.

use std::path::PathBuf;

use super::{Exit, print};
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::grading::results::Status;
use crate::intake;
use crate::report::answer_file::{comment, entry};
use crate::report::text;

/// Print how a submission was read, for anyone who doubts a mark
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade read homework.toml answers.docx")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// An answer file, or a folder, zip or tar.gz with the answers
    submission: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let grader = Grader::new(&exercise);
        let (result, read) = grader.as_read(grader.load(&intake::single(&self.submission)?));
        let mut out = String::new();
        comment(&mut out, &format!("{}, as parsegrade read it", result.id));
        result
            .unplaced
            .iter()
            .for_each(|stray| comment(&mut out, &format!("Not placed: {}", text::cause(stray))));
        for ((question, marked), passage) in exercise.questions.iter().zip(&result.questions).zip(&read) {
            out.push('\n');
            if marked.status == Status::Missing {
                comment(&mut out, "No answer was found.");
            } else if !marked.file.is_empty() {
                comment(&mut out, &format!("From {}", marked.file));
            }
            marked
                .review
                .iter()
                .for_each(|cause| comment(&mut out, &format!("Review: {}", text::cause(cause))));
            entry(&mut out, question, passage);
        }
        print(&out)?;
        Ok(Exit::Clean)
    }
}
