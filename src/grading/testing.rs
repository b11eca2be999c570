//! Shorthand for tests that go from an exercise's text and an answer file's text to marks.

use super::Grader;
use super::results::{QuestionResult, StudentResult};
use crate::exercise::{Exercise, Problem, Source};
use crate::intake::{self, File};

pub(crate) fn parse(toml: &str) -> Result<Exercise, Vec<Problem>> {
    Exercise::parse(&Source::new("test.toml", toml), &|name| Err(format!("{name}: no such file")))
}

/// One grammar, and questions with the ids 1, 2, … and ten points each. `;` separates a question's keys.
pub(crate) fn exercise(rules: &str, questions: &[&str]) -> Exercise {
    let mut toml = format!("[grammar.G]\nrules = '''\n{rules}\n'''\n");
    for (index, keys) in questions.iter().enumerate() {
        toml += &format!("[[question]]\nid = \"{}\"\npoints = 10\n{}\n", index + 1, keys.replace("; ", "\n"));
    }
    parse(&toml).unwrap_or_else(|problems| panic!("{}\n{toml}", problems[0].message))
}

pub(crate) fn grade(exercise: &Exercise, yaml: &str) -> StudentResult {
    let grader = Grader::new(exercise);
    let file = File { name: "sample.yaml".to_owned(), bytes: yaml.into() };
    grader.grade(intake::from_files("sample", vec![file], &grader.outline))
}

/// Marks blackboard texts as the answers to the questions in order. An empty one is left out.
pub(crate) fn marks(exercise: &Exercise, answers: &[&str]) -> Vec<QuestionResult> {
    let entries = exercise.questions.iter().zip(answers).filter(|(_, answer)| !answer.is_empty());
    let entries = entries
        .map(|(question, answer)| format!("{}: |\n  {}\n", question.id, answer.trim().replace('\n', "\n  ")));
    grade(exercise, &entries.collect::<String>()).questions
}

/// The mark for one answer to an exercise with one question.
pub(crate) fn mark(exercise: &Exercise, answer: &str) -> QuestionResult {
    marks(exercise, &[answer]).remove(0)
}

impl QuestionResult {
    pub fn mistake_codes(&self) -> Vec<&str> {
        self.mistakes.iter().map(|mistake| mistake.code).collect()
    }

    pub fn diagnosis_codes(&self) -> Vec<&str> {
        self.diagnoses.iter().map(|diagnosis| diagnosis.code).collect()
    }

    pub fn note_codes(&self) -> Vec<&str> {
        self.notes.iter().map(|note| note.code).collect()
    }
}
