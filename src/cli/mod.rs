//! Arguments, progress and exit codes. Each command has its own file.

mod analyze;
mod check;
mod completions;
mod export;
mod generate;
mod grade;
mod handouts;
mod init;
mod lint;
mod output;
mod package;
mod read;
mod schema;
mod serve;
mod student_copy;

use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::Renderer;
use clap::{Parser, Subcommand, ValueEnum};

use crate::exercise::Feedback;
use crate::files::Failure;
use crate::report::{inert, problems};

/// Marks the parsing homework of a compilers course.
#[derive(Parser)]
#[command(version, after_help = "Exit status 2 means that a command could not do its job.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Grade(grade::Arguments),
    Export(export::Arguments),
    Check(check::Arguments),
    Serve(serve::Arguments),
    Read(read::Arguments),
    Template(handouts::Template),
    Solve(handouts::Solve),
    StudentCopy(student_copy::Arguments),
    Lint(lint::Arguments),
    Analyze(analyze::Arguments),
    Generate(generate::Arguments),
    Init(init::Arguments),
    Package(package::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
}

/// How a command that did its job ends.
#[derive(Clone, Copy)]
enum Exit {
    Clean = 0,
    /// Less than full marks, or warnings.
    Findings = 1,
}

impl Exit {
    fn clean_if(clean: bool) -> Self {
        if clean { Self::Clean } else { Self::Findings }
    }
}

impl ValueEnum for Feedback {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Score, Self::Hints, Self::Full]
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        let (name, help) = match self {
            Self::Score => ("score", "the marks alone"),
            Self::Hints => ("hints", "where to look, never the right value"),
            Self::Full => ("full", "the right values too, with the reasons"),
        };
        Some(clap::builder::PossibleValue::new(name).help(help))
    }
}

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Grade(arguments) => arguments.run(),
        Command::Export(arguments) => arguments.run(),
        Command::Check(arguments) => arguments.run(),
        Command::Serve(arguments) => arguments.run(),
        Command::Read(arguments) => arguments.run(),
        Command::Template(arguments) => arguments.run(),
        Command::Solve(arguments) => arguments.run(),
        Command::StudentCopy(arguments) => arguments.run(),
        Command::Lint(arguments) => arguments.run(),
        Command::Analyze(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Init(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::Package(arguments) => arguments.run(),
        Command::Schema(arguments) => arguments.run(),
    };
    match outcome {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(failure) => {
            complain(&failure);
            ExitCode::from(2)
        }
    }
}

fn complain(failure: &Failure) {
    match failure {
        Failure::Problems(found) => tell(&problems::errors(found, &Renderer::styled())),
        Failure::Message(message) => tell(&format!("error: {}", inert::line(message))),
    }
}

/// A message for the person, on standard error. There is nowhere to report that this failed.
fn tell(message: &str) {
    _ = writeln!(anstream::stderr(), "{}", message.trim_end());
}

/// A command's product, on standard output. A closed pipe is no failure.
fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Message(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
