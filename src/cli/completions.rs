//! `parsegrade completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Exit, print};
use crate::files::Failure;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(parsegrade completions bash)")]
pub(super) struct Arguments {
    shell: Shell,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Arguments::command(), "parsegrade", &mut script);
        print(&String::from_utf8_lossy(&script))?;
        Ok(Exit::Clean)
    }
}
