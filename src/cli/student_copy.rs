//! `parsegrade student-copy`.

use std::path::{Path, PathBuf};

use super::{Exit, print};
use crate::files::{self, Failure};

/// Print an exercise without its keys, solutions, rubrics and hidden grammars
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade student-copy exam.toml > handout/exam.toml")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let folder = self.exercise.parent().unwrap_or(Path::new(""));
        let read_file = |name: &str| files::read_source(&folder.join(name), files::SOURCE_MEGABYTES);
        print(&files::load_exercise(&self.exercise)?.student_copy(&read_file).map_err(Failure::Message)?)?;
        Ok(Exit::Clean)
    }
}
