//! `parsegrade schema`.

use super::{Exit, print};
use crate::files::Failure;
use crate::report::schema;

/// Print the JSON Schema of exercises or of results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade schema exercise > exercise.schema.json")]
pub(super) struct Arguments {
    document: Document,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Document {
    Exercise,
    Results,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let schema = match self.document {
            Document::Exercise => schema::exercise(),
            Document::Results => schema::results(),
        };
        print(&format!("{schema:#}\n"))?;
        Ok(Exit::Clean)
    }
}
