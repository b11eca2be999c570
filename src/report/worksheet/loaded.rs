//! A student's file as texts for the page to edit, and an account of all that those texts do not hold.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::{ANSWER_FILE, read};
use crate::exercise::Exercise;
use crate::grading::Grader;
use crate::grading::results::{QuestionResult, Status};
use crate::intake::{self, Submission};
use crate::report::answer_file;

/// By question id.
type Texts = BTreeMap<String, String>;

pub(crate) fn loaded(exercise: &Exercise, name: &str, bytes: &[u8]) -> Value {
    let grader = Grader::new(exercise);
    let original = read(&grader, name, bytes);
    let texts = texts(&grader, &original);
    let file = file_of(exercise, &texts);
    let mut warnings = doubts(&original);
    let before = grader.grade(original.clone());
    let after = grader.grade(read(&grader, ANSWER_FILE, file.as_bytes()));
    warnings.extend(before.questions.iter().zip(&after.questions).filter_map(changed_mark));

    let mut left_out: Vec<_> = original.unplaced.iter().map(|stray| stray.source.clone()).collect();
    let shown = [file, format!("name: {}", json!(original.name)), left_out.join("\n")];
    // An Office file has no lines of its own to compare.
    if let Some(text) = intake::decode(bytes).ok().filter(|_| !bytes.starts_with(b"PK")) {
        left_out.push(lines_lacking(&text, &shown.join("\n")));
    }
    left_out.retain(|text| !text.trim().is_empty());
    json!({ "name": original.name, "answers": texts, "warnings": warnings, "leftOut": left_out.join("\n\n") })
}

/// Each answer as it was written, unless that would read differently without the file's own markup.
fn texts(grader: &Grader, original: &Submission) -> Texts {
    let answers = || original.answers.iter().filter(|(_, answer)| !answer.passage.is_blank());
    let mut texts: Texts = answers().map(|(id, answer)| (id.clone(), answer.source.clone())).collect();
    let again = read(grader, ANSWER_FILE, file_of(grader.exercise, &texts).as_bytes());
    for (id, answer) in answers() {
        let plain = answer_file::plain_text(&answer.passage);
        let reread = again.answers.get(id).map(|answer| answer_file::plain_text(&answer.passage));
        if reread.is_none_or(|reread| reread.trim() != plain.trim()) {
            texts.insert(id.clone(), plain.trim_matches('\n').to_owned());
        }
    }
    texts
}

fn file_of(exercise: &Exercise, texts: &Texts) -> String {
    let mut file = answer_file::heading(exercise);
    for question in &exercise.questions {
        file.push_str(&answer_file::opening(exercise, question));
        for line in texts.get(&question.id).into_iter().flat_map(|text| text.lines()) {
            file.extend(["  ", line, "\n"]);
        }
    }
    file
}

fn doubts(submission: &Submission) -> Vec<String> {
    let placed = submission.answers.iter().map(|(id, answer)| (format!("Question {id}"), answer));
    let unplaced = submission.unplaced.iter().map(|answer| ("Not placed".to_owned(), answer));
    let mut warnings = Vec::new();
    for (subject, answer) in placed.chain(unplaced) {
        warnings.extend(answer.doubts.iter().chain(&answer.pictures).map(|doubt| match doubt.line {
            0 => format!("{subject}: {}.", doubt.message),
            line => format!("{subject}, line {line} of the file: {}.", doubt.message),
        }));
    }
    warnings
}

fn changed_mark((before, after): (&QuestionResult, &QuestionResult)) -> Option<String> {
    // While something is not placed, every unanswered question awaits review.
    let is_same =
        before.status == after.status || (before.status, after.status) == (Status::Review, Status::Missing);
    (!is_same || before.score != after.score).then(|| {
        format!(
            "Question {}: the file itself is marked {} ({}), but what was loaded is marked {} ({}); compare the two.",
            before.id, before.status, before.score, after.status, after.score
        )
    })
}

/// The comments of `original` that `kept` lacks, and its lines with a word that `kept` lacks.
fn lines_lacking(original: &str, kept: &str) -> String {
    let known_lines: FxHashSet<_> = kept.lines().map(str::trim).collect();
    let known_words: FxHashSet<_> = words(kept).collect();
    let is_lacking = |line: &&str| {
        !known_lines.contains(line.trim())
            && (line.contains('#') || words(line).any(|word| !known_words.contains(word)))
    };
    original.lines().filter(is_lacking).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}
