//! `parsegrade template` and `parsegrade solve`.

use std::path::PathBuf;

use super::{Exit, print};
use crate::files::{self, Failure};
use crate::report::answer_file;
use crate::report::handout::Handout;

/// Print a blank answer file or question sheet that gives nothing away
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parsegrade template homework.toml > answers.yaml\n  \
                        parsegrade template homework.toml --format latex > homework.tex")]
pub(super) struct Template {
    /// The exercise file
    exercise: PathBuf,
    #[arg(long, value_enum, default_value = "yaml")]
    format: Format,
}

/// Print an answer file or key that earns every automatic mark
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parsegrade solve homework.toml > key.yaml\n  \
                        parsegrade solve homework.toml --format html > key.html")]
pub(super) struct Solve {
    /// The exercise file
    exercise: PathBuf,
    #[arg(long, value_enum, default_value = "yaml")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Yaml,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Html,
}

impl Template {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        print(&match self.format {
            Format::Yaml => answer_file::template(&exercise),
            Format::Markdown => Handout::sheet(&exercise).markdown(),
            Format::Latex => Handout::sheet(&exercise).latex(),
            Format::Html => Handout::sheet(&exercise).html(),
        })?;
        Ok(Exit::Clean)
    }
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        print(&match self.format {
            Format::Yaml => answer_file::solution(&exercise),
            Format::Markdown => Handout::key(&exercise).markdown(),
            Format::Latex => Handout::key(&exercise).latex(),
            Format::Html => Handout::key(&exercise).html(),
        })?;
        Ok(Exit::Clean)
    }
}
