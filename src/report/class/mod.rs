//! What the marker is told about a whole class. It is gathered a student at a time.

pub(crate) mod changes;
pub(crate) mod index;
pub(crate) mod queue;
mod statistics;
pub(crate) mod summary;

use self::queue::Queue;
use self::statistics::QuestionStatistics;
use crate::exercise::{Exercise, Question};
use crate::grading::results::{Cause, Status, StudentResult};
use crate::marking::credit::rounded;

/// As much of a student's result as the class's pages need.
pub(crate) struct Row {
    pub id: String,
    pub name: String,
    /// The name of their reports, less the extension.
    pub stem: String,
    pub score: f64,
    pub pending: f64,
    pub marks: Vec<(Status, f64)>,
    /// Something that they handed in and no question took.
    pub stray: Option<Cause>,
}

impl Row {
    pub fn needs_review(&self) -> bool {
        self.marks.iter().any(|&(status, _)| status == Status::Review)
    }
}

pub(crate) struct Overview<'a> {
    pub exercise: &'a Exercise,
    pub rows: Vec<Row>,
    pub queue: Queue,
    questions: Vec<QuestionStatistics>,
}

impl<'a> Overview<'a> {
    pub fn new(exercise: &'a Exercise) -> Self {
        let questions = exercise.questions.iter().map(QuestionStatistics::new).collect();
        Self { exercise, rows: Vec::new(), queue: Queue::default(), questions }
    }

    pub fn add(&mut self, result: &StudentResult, stem: &str) {
        self.queue.add(self.exercise, result, self.rows.len());
        self.questions
            .iter_mut()
            .zip(&result.questions)
            .for_each(|(statistics, answer)| statistics.add(answer));
        self.rows.push(Row {
            id: result.id.clone(),
            name: result.name.clone().unwrap_or_default(),
            stem: stem.to_owned(),
            score: result.score,
            pending: result.pending,
            marks: result.questions.iter().map(|answer| (answer.status, answer.score)).collect(),
            stray: result.unplaced.first().cloned(),
        });
    }

    /// The mean and the median score.
    fn averages(&self) -> Option<(f64, f64)> {
        let mut scores: Vec<_> = self.rows.iter().map(|row| row.score).collect();
        scores.sort_by(f64::total_cmp);
        let median = f64::midpoint(scores[scores.len().checked_sub(1)? / 2], scores[scores.len() / 2]);
        let mean = scores.iter().sum::<f64>() / scores.len() as f64;
        Some((rounded(mean), rounded(median)))
    }

    /// A sentence for each question that most of the class gets wrong in the same way.
    fn suspicions(&self) -> Vec<String> {
        let questions = self.exercise.questions.iter().zip(&self.questions);
        let suspect = |(question, statistics): (&Question, &QuestionStatistics)| {
            Some(format!("Question {}: {}", question.id, statistics.suspicion()?))
        };
        questions.filter(|(question, _)| !question.is_manual()).filter_map(suspect).collect()
    }
}
