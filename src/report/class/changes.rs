//! Whose marks a regrade moved.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;

use super::{Overview, Row};
use crate::grading::results::Status;

/// As much of an earlier `results.json` as a comparison needs.
#[derive(Deserialize)]
pub(crate) struct Earlier {
    exercise: String,
    students: Vec<EarlierStudent>,
}

#[derive(Deserialize)]
struct EarlierStudent {
    id: String,
    score: f64,
    questions: Vec<EarlierMark>,
}

#[derive(Deserialize)]
struct EarlierMark {
    id: Box<str>,
    status: Status,
    score: f64,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Change {
    Moved { id: String, from: f64, to: f64, questions: Vec<String> },
    New(String),
    Gone(String),
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Moved { id, from, to, questions } => {
                write!(f, "{id}: {from} → {to} (question {})", questions.join("; "))
            }
            Self::New(id) => write!(f, "{id} is new"),
            Self::Gone(id) => write!(f, "{id} is gone"),
        }
    }
}

impl Overview<'_> {
    /// `None` if the earlier results are those of another exercise.
    pub fn changes(&self, earlier: &Earlier) -> Option<Vec<Change>> {
        if earlier.exercise != self.exercise.title {
            return None;
        }
        let mut before: BTreeMap<_, _> =
            earlier.students.iter().map(|student| (student.id.as_str(), student)).collect();
        let compare = |row: &Row| match before.remove(row.id.as_str()) {
            Some(student) => self.moved(student, row),
            None => Some(Change::New(row.id.clone())),
        };
        let mut changes: Vec<_> = self.rows.iter().filter_map(compare).collect();
        changes.extend(before.into_keys().map(|id| Change::Gone(id.to_owned())));
        changes.sort_by_key(|change| !matches!(change, Change::Moved { .. }));
        Some(changes)
    }

    fn moved(&self, before: &EarlierStudent, row: &Row) -> Option<Change> {
        let shown = |status, score: f64| {
            if status == Status::Review { format!("{score} under review") } else { score.to_string() }
        };
        let mut questions = Vec::new();
        for (question, &(status, score)) in self.exercise.questions.iter().zip(&row.marks) {
            match before.questions.iter().find(|mark| *mark.id == question.id) {
                None => questions.push(format!("{} is new", question.id)),
                Some(mark)
                    if mark.score == score
                        && (mark.status == Status::Review) == (status == Status::Review) => {}
                Some(mark) => questions.push(format!(
                    "{}: {} → {}",
                    question.id,
                    shown(mark.status, mark.score),
                    shown(status, score)
                )),
            }
        }
        let dropped = before
            .questions
            .iter()
            .filter(|mark| self.exercise.questions.iter().all(|question| question.id != *mark.id));
        questions.extend(dropped.map(|mark| format!("{} is gone", mark.id)));
        (!questions.is_empty()).then(|| Change::Moved {
            id: row.id.clone(),
            from: before.score,
            to: row.score,
            questions,
        })
    }
}
