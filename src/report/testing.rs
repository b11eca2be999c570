//! Shorthand for the tests of renderers.

use std::path::Path;

use crate::exercise::Exercise;
use crate::grading::Grader;
use crate::grading::results::StudentResult;
use crate::grading::testing::parse;
use crate::intake::{self, File};

pub(super) fn shipped() -> Vec<Exercise> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("exercises");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    assert!(paths.len() >= 4);
    let load = |path| parse(&std::fs::read_to_string(path).unwrap()).expect("a valid exercise");
    paths.iter().map(load).collect()
}

pub(super) fn hand_in(exercise: &Exercise, name: &str, text: &str) -> StudentResult {
    let grader = Grader::new(exercise);
    let file = File { name: name.to_owned(), bytes: text.into() };
    grader.grade(intake::from_files("sample", vec![file], &grader.outline))
}
