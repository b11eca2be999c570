//! `parsegrade template` and `parsegrade solve`.

use std::path::PathBuf;

use super::{Exit, print};
use crate::files::{self, Failure};
use crate::report::answer_file;

/// Print a blank answer file that gives nothing away
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade template homework.toml > answers.yaml")]
pub(super) struct Template {
    /// The exercise file
    exercise: PathBuf,
}

/// Print an answer file that earns every automatic mark
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade solve homework.toml > key.yaml")]
pub(super) struct Solve {
    /// The exercise file
    exercise: PathBuf,
}

impl Template {
    pub fn run(self) -> Result<Exit, Failure> {
        print(&answer_file::template(&files::load_exercise(&self.exercise)?))?;
        Ok(Exit::Clean)
    }
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        print(&answer_file::solution(&files::load_exercise(&self.exercise)?))?;
        Ok(Exit::Clean)
    }
}
