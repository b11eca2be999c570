//! Marks as they are reported and stored. The serialised fields are `results.json`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use crate::exercise::{Exercise, Question};
use crate::fingerprint::Fingerprint;
use crate::intake::Receipt;
use crate::marking::credit::rounded;
use crate::marking::exhibit::Exhibit;
use crate::marking::{Diagnosis, Mistake, Note};

/// The version of `results.json`.
pub(crate) const FORMAT: u32 = 1;

/// How an answer fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// All the points.
    Correct,
    /// Some of the points.
    Partial,
    /// None of the points.
    Wrong,
    /// No answer, or the blank form.
    Missing,
    /// A person must look. The score is what has been verified so far.
    Review,
}

impl Status {
    pub(crate) fn of_score(score: f64, max: f64) -> Self {
        match score {
            _ if score >= max => Self::Correct,
            _ if score > 0.0 => Self::Partial,
            _ => Self::Wrong,
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Correct => "correct",
            Self::Partial => "partial",
            Self::Wrong => "wrong",
            Self::Missing => "missing",
            Self::Review => "review",
        })
    }
}

/// Why a person must look, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Cause {
    pub file: String,
    /// From 1, where one line is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    pub message: String,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(crate) struct QuestionResult {
    pub id: String,
    pub status: Status,
    #[serde(serialize_with = "points")]
    pub score: f64,
    #[serde(serialize_with = "points")]
    pub max: f64,
    pub mistakes: Vec<Mistake>,
    pub diagnoses: Vec<Diagnosis>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// Why the status is `review`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub review: Vec<Cause>,
    /// The status and score before a marker's override replaced them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overridden: Option<Automatic>,
    #[serde(skip)]
    pub exhibits: Vec<Exhibit>,
    /// The file that holds the answer.
    #[serde(skip)]
    pub file: String,
    /// The answer as it was written.
    #[serde(skip)]
    pub source: String,
    /// Stands in for what `source` may not show, such as a picture.
    #[serde(skip)]
    pub unseen: Option<Fingerprint>,
}

#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
pub(crate) struct Automatic {
    pub status: Status,
    #[serde(serialize_with = "points")]
    pub score: f64,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct StudentResult {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(flatten)]
    pub receipt: Receipt,
    #[serde(serialize_with = "points")]
    pub score: f64,
    #[serde(serialize_with = "points")]
    pub max: f64,
    /// The points that are still open under review.
    #[serde(serialize_with = "points")]
    pub pending: f64,
    pub needs_review: bool,
    /// Files and sections that were handed in but belong to no question.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unplaced: Vec<Cause>,
    pub questions: Vec<QuestionResult>,
}

impl StudentResult {
    /// Each mark with its question. A result may hold fewer questions than the exercise.
    pub fn answers<'a>(
        &'a self,
        exercise: &'a Exercise,
    ) -> impl Iterator<Item = (&'a Question, &'a QuestionResult)> {
        let asked = |id: &str| exercise.questions.iter().find(|question| question.id == id);
        self.questions.iter().filter_map(move |answer| Some((asked(&answer.id)?, answer)))
    }

    /// Tells one answer from another, spacing aside. It covers the answers that this one builds on.
    pub fn fingerprint(&self, exercise: &Exercise, question: usize) -> String {
        let mut fingerprint = Fingerprint::default();
        for &index in [question].iter().chain(&exercise.questions[question].builds_on) {
            let answer = &self.questions[index];
            fingerprint = answer.source.split_whitespace().fold(fingerprint, Fingerprint::and);
            fingerprint = fingerprint.and(answer.unseen.map(|files| files.to_string()).unwrap_or_default());
        }
        fingerprint.to_string()
    }

    /// Sets the totals from the questions.
    pub fn add_up(&mut self) {
        let open = || self.questions.iter().filter(|question| question.status == Status::Review);
        self.pending = rounded(open().map(|question| question.max - question.score).sum());
        self.needs_review = open().next().is_some();
        self.score = rounded(self.questions.iter().map(|question| question.score).sum());
        self.max = rounded(self.questions.iter().map(|question| question.max).sum());
    }
}

/// `10`, not `10.0`.
fn points<S: Serializer>(points: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if points.fract() == 0.0 {
        serializer.serialize_i64(*points as i64)
    } else {
        serializer.serialize_f64(*points)
    }
}
