//! `parsegrade analyze`.

use std::path::PathBuf;

use super::{Exit, print};
use crate::analysis::class::Class;
use crate::files::{self, Failure};
use crate::report::analysis;

/// Show a grammar's sets, tables, classes and conflicts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade analyze calc.y --class \"LALR(1)\"")]
pub(super) struct Arguments {
    /// Rules in the blackboard notation, BNF or yacc, or an exercise with one grammar
    grammar_file: PathBuf,
    /// Give this verdict alone: LL(k), strong LL(k), LR(k), SLR(k) or LALR(k)
    #[arg(long)]
    class: Option<Class>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let grammar = files::load_grammar(&self.grammar_file)?;
        let report = match self.format {
            Format::Text => analysis::text(&grammar, self.class),
            Format::Json => analysis::json(&grammar, self.class),
        };
        let too_large =
            |limit| Failure::at(&self.grammar_file, format!("{limit}; try a smaller k or a weaker class"));
        print(&format!("{}\n", report.map_err(too_large)?.trim_end()))?;
        Ok(Exit::Clean)
    }
}
