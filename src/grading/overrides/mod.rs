//! A marker's own scores, rubric ticks and comments, laid over the automatic marks.

mod file;

use std::collections::BTreeMap;

pub(crate) use file::FORMAT;
use serde::{Deserialize, Serialize};

use super::results::{Automatic, Cause, QuestionResult, Status, StudentResult};
use crate::exercise::{Exercise, Problem, Question};
use crate::fingerprint::Fingerprint;
use crate::marking::Note;
use crate::marking::credit::rounded;

/// The code of the note that holds a marker's comment.
pub(crate) const COMMENT: &str = "comment";

#[derive(Default)]
pub(crate) struct Overrides {
    /// By student, and then by the question's index.
    entries: BTreeMap<String, BTreeMap<usize, Override>>,
    /// The answers that the file lists but does not mark yet.
    listed: BTreeMap<String, Vec<(usize, String)>>,
}

#[derive(Clone)]
struct Override {
    score: Option<f64>,
    /// By criterion of the rubric.
    ticks: Option<Vec<bool>>,
    comment: Option<String>,
    /// The fingerprint of the answer that the marker saw.
    answer: Option<String>,
    /// Whether the file gives `answer`, which otherwise comes from a [`Pin`].
    names_answer: bool,
    /// Where to point if the student is not in the class.
    place: Problem,
}

/// Remembers the answer that an override first met, for one written without `answer`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pin {
    student: String,
    question: String,
    /// Of the override, so that editing it confirms it for the answer as it then stands.
    mark: String,
    answer: String,
}

impl Override {
    fn fingerprint(&self) -> String {
        let ticks: Vec<_> = self.ticks.iter().flatten().map(|&ticked| u8::from(ticked)).collect();
        let score = self.score.map(|score| score.to_string()).unwrap_or_default();
        Fingerprint::of(score).and(ticks).and(self.comment.as_deref().unwrap_or_default()).to_string()
    }

    fn points(&self, question: &Question) -> Option<f64> {
        let ticked = |ticks: &Vec<bool>| {
            let criteria = rubric(question).into_iter().zip(ticks).filter(|(_, ticked)| **ticked);
            criteria.map(|((_, points), _)| points).sum::<f64>().clamp(0.0, question.points)
        };
        self.score.or_else(|| self.ticks.as_ref().map(ticked)).map(rounded)
    }

    fn apply(&self, question: &Question, result: &mut QuestionResult) {
        if let Some(score) = self.points(question) {
            let automatic = Automatic { status: result.status, score: result.score };
            // The marker has read what the tool could not, or has excused all that it found.
            if result.status == Status::Review || score >= result.max {
                (result.mistakes, result.diagnoses, result.notes, result.exhibits) = Default::default();
            }
            result.review.clear();
            (result.score, result.status) = (score, Status::of_score(score, result.max));
            result.overridden = Some(automatic);
            result.notes.insert(0, Note::new("override", "A person set this mark."));
        }
        for ((text, points), &ticked) in rubric(question).iter().zip(self.ticks.iter().flatten()) {
            let (verdict, earned) = if ticked { ("Met", rounded(*points)) } else { ("Not met", 0.0) };
            result.notes.push(Note::revealing(
                "rubric",
                format!("{verdict} ({earned} / {}): {text}", rounded(*points)),
            ));
        }
        result.notes.splice(..0, self.comment.iter().map(|comment| Note::new(COMMENT, comment)));
    }

    /// The mark is kept in view, but it was given to another text.
    fn flag(&self, question: &Question, result: &mut QuestionResult, answer: &str) {
        let mark =
            self.points(question).map_or("its comment".to_owned(), |score| format!("its mark of {score}"));
        let message = format!(
            "the answer has changed since a person gave {mark}; if that still holds, \
             write `answer = \"{answer}\"` in an override for this student"
        );
        result.review.insert(0, Cause { file: result.file.clone(), line: None, message });
        result.status = Status::Review;
        let earlier =
            |comment| Note::new(COMMENT, format!("On an earlier version of this answer: {comment}"));
        result.notes.splice(..0, self.comment.iter().map(earlier));
    }
}

/// Each criterion with its points. Those without points of their own share what the others leave.
pub(crate) fn rubric(question: &Question) -> Vec<(String, f64)> {
    let criteria = question.task.rubric().unwrap_or_default();
    let left = question.points - criteria.iter().filter_map(|criterion| criterion.points).sum::<f64>();
    let share =
        left.max(0.0) / criteria.iter().filter(|criterion| criterion.points.is_none()).count().max(1) as f64;
    criteria.into_iter().map(|criterion| (criterion.text, criterion.points.unwrap_or(share))).collect()
}

impl Overrides {
    pub fn restore(&mut self, exercise: &Exercise, pins: &[Pin]) {
        for pin in pins {
            let index = exercise.questions.iter().position(|question| question.id == pin.question);
            let entry = index.and_then(|index| self.entries.get_mut(&pin.student)?.get_mut(&index));
            if let Some(entry) = entry.filter(|entry| !entry.names_answer && entry.fingerprint() == pin.mark)
            {
                entry.answer = Some(pin.answer.clone());
            }
        }
    }

    /// Returns what must be remembered for the next regrade.
    pub fn apply(&self, exercise: &Exercise, result: &mut StudentResult) -> Vec<Pin> {
        let mut pins = Vec::new();
        for (&index, entry) in self.entries.get(&result.id).into_iter().flatten() {
            let (question, current) = (&exercise.questions[index], result.fingerprint(exercise, index));
            let seen = entry.answer.clone().unwrap_or_else(|| current.clone());
            if seen == current {
                entry.apply(question, &mut result.questions[index]);
            } else {
                entry.flag(question, &mut result.questions[index], &current);
            }
            if !entry.names_answer {
                let (student, question) = (result.id.clone(), question.id.clone());
                pins.push(Pin { student, question, mark: entry.fingerprint(), answer: seen });
            }
        }
        result.add_up();
        pins
    }

    /// Whether the file has an entry for this answer, filled in or not.
    pub fn lists(&self, student: &str, question: usize, answer: &str) -> bool {
        self.entries.get(student).is_some_and(|own| own.contains_key(&question))
            || self
                .listed
                .get(student)
                .is_some_and(|own| own.iter().any(|(index, seen)| *index == question && seen == answer))
    }

    /// A warning for each student with an override who is not in the class.
    pub fn strangers(&self, is_in_class: impl Fn(&str) -> bool) -> Vec<Problem> {
        let absent = self.entries.iter().filter(|(student, _)| !is_in_class(student));
        let warn = |(student, own): (&String, &BTreeMap<usize, Override>)| {
            let message =
                format!("no submission has the id `{student}`, so this override does nothing; check the id");
            Some(Problem { message, ..own.values().next()?.place.clone() })
        };
        absent.filter_map(warn).collect()
    }
}
