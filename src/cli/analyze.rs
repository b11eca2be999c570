//! `parsegrade analyze`.

use std::path::PathBuf;

use super::{Exit, print, tell};
use crate::analysis::class::{Class, LrMethod};
use crate::files::{self, Failure};
use crate::marking::exhibit::Diagram;
use crate::report::{analysis, automaton, svg};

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
    /// The automaton of the class, or the LR(0) one, for Graphviz
    Dot,
    /// The same automaton, drawn
    Svg,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let grammar = files::load_grammar(&self.grammar_file)?;
        let report = match self.format {
            Format::Text => analysis::text(&grammar, self.class),
            Format::Json => analysis::json(&grammar, self.class),
            Format::Dot | Format::Svg => {
                let (method, k) = self.automaton()?;
                automaton::diagram(&grammar, method, k).map(|diagram| self.draw(&diagram))
            }
        };
        let too_large =
            |limit| Failure::at(&self.grammar_file, format!("{limit}; try a smaller k or a weaker class"));
        print(&format!("{}\n", report.map_err(too_large)?.trim_end()))?;
        Ok(Exit::Clean)
    }

    fn automaton(&self) -> Result<(LrMethod, usize), Failure> {
        let Some(class) = self.class else { return Ok((LrMethod::Canonical, 0)) };
        let refusal = || format!("{class} has no automaton to draw; give an LR class, or `--format text`");
        Ok((class.lr_method().ok_or_else(|| Failure::Message(refusal()))?, class.k))
    }

    fn draw(&self, diagram: &Diagram) -> String {
        if let Format::Dot = self.format {
            return automaton::dot(diagram);
        }
        let (drawing, shown) = svg::document(diagram, "LR automaton");
        if shown < diagram.nodes.len() {
            let all = diagram.nodes.len();
            tell(&format!(
                "note: {shown} of the {all} states are drawn, conflicts first; `--format dot` has all"
            ));
        }
        drawing
    }
}
