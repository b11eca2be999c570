//! Exercises and grammars from the disk, for the command line and the library alike.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::exercise::{Exercise, Problem, Source, read_grammar_file};
use crate::grammar::Grammar;
use crate::intake::{self, IntakeError};
use crate::lms::sheet::Sheet;

/// The largest gradebook or roster.
const SHEET_MEGABYTES: u64 = 16;
/// The largest exercise or grammar file.
pub(crate) const SOURCE_MEGABYTES: u64 = 4;
/// The largest overrides file, which quotes every answer under review.
pub(crate) const OVERRIDES_MEGABYTES: u64 = 64;

/// Why a job could not be done.
#[derive(Debug)]
pub(crate) enum Failure {
    Problems(Vec<Problem>),
    /// It names the file, the cause and the next step.
    Message(String),
}

impl Failure {
    pub fn at(path: &Path, message: impl std::fmt::Display) -> Self {
        Self::Message(format!("{}: {message}", path.display()))
    }
}

impl From<IntakeError> for Failure {
    fn from(error: IntakeError) -> Self {
        Self::Message(error.to_string())
    }
}

pub(crate) fn load_exercise(path: &Path) -> Result<Exercise, Failure> {
    let source = read_source(path, SOURCE_MEGABYTES).map_err(Failure::Message)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    Exercise::parse(&source, &|name| read_source(&folder.join(name), SOURCE_MEGABYTES))
        .map_err(Failure::Problems)
}

/// A file of rules, or the one grammar of an exercise.
pub(crate) fn load_grammar(path: &Path) -> Result<Arc<Grammar>, Failure> {
    if path.extension().is_some_and(|extension| extension == "toml") {
        return match load_exercise(path)?.grammars.as_slice() {
            [only] => Ok(Arc::clone(&only.grammar)),
            all => {
                Err(Failure::at(path, format!("it has {} grammars; put one in a file of its own", all.len())))
            }
        };
    }
    let source = read_source(path, SOURCE_MEGABYTES).map_err(Failure::Message)?;
    read_grammar_file(&source).map(Arc::new).map_err(Failure::Problems)
}

/// A gradebook or a roster.
pub(crate) fn read_sheet(path: &Path) -> Result<Sheet, Failure> {
    let bytes = read_bytes(path, SHEET_MEGABYTES).map_err(Failure::Message)?;
    Sheet::read(bytes).map_err(|cause| Failure::at(path, cause))
}

pub(crate) fn read_source(path: &Path, megabytes: u64) -> Result<Arc<Source>, String> {
    let name = path.display().to_string();
    let text = intake::decode(&read_bytes(path, megabytes)?).map_err(|cause| format!("{name}: {cause}"))?;
    Ok(Source::new(name, text))
}

fn read_bytes(path: &Path, megabytes: u64) -> Result<Vec<u8>, String> {
    let name = path.display();
    let limit = megabytes << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("{name}: cannot read it: {error}; check the path"))?;
    if bytes.len() as u64 > limit {
        return Err(format!(
            "{name}: it is past the limit of {megabytes} MB; check that it is the right file"
        ));
    }
    Ok(bytes)
}
