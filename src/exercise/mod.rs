//! The exercise file. References are computed once, then shared by all threads.

mod grammars;
pub(crate) mod keys;
mod load;
mod problem;
mod questions;
mod section;
mod student_copy;
#[cfg(test)]
mod tests;
mod warnings;

use std::sync::Arc;

pub(crate) use grammars::read_grammar_file;
pub(crate) use keys::Feedback;
pub(crate) use load::{ReadFile, parse_toml};
pub(crate) use problem::{Problem, Source, suggestion};
pub(crate) use section::Section;

use crate::grammar::Grammar;
use crate::marking::credit::Policy;
use crate::notation::passage::Passage;
use crate::notation::vocabulary::Vocabulary;
use crate::question::{Kind, Task};

pub(crate) struct Exercise {
    pub title: String,
    pub feedback: Feedback,
    pub vocabulary: Arc<Vocabulary>,
    pub grammars: Vec<NamedGrammar>,
    pub questions: Vec<Question>,
    pub source: Arc<Source>,
}

pub(crate) struct NamedGrammar {
    pub name: String,
    pub grammar: Arc<Grammar>,
    /// Students must never see its rules.
    pub hidden: bool,
    span: std::ops::Range<usize>,
}

/// The grammar that a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    None,
    /// An index into the exercise's grammars.
    Given(usize),
    /// The student's answer to the question with this index.
    AnswerTo(usize),
}

pub(crate) struct Question {
    pub id: String,
    pub kind_name: &'static str,
    pub points: f64,
    pub policy: Policy,
    pub verdict_share: f64,
    pub subject: Subject,
    /// The questions that it builds on, directly or not, the latest first.
    pub builds_on: Vec<usize>,
    pub kind: Box<dyn Kind>,
    /// Where the subject is a student's grammar, this is prepared on the grammar that `solve` gives.
    pub task: Box<dyn Task>,
    own_prompt: Option<String>,
    span: std::ops::Range<usize>,
}

impl Exercise {
    pub fn max_points(&self) -> f64 {
        crate::marking::credit::rounded(self.questions.iter().map(|question| question.points).sum())
    }

    /// The question as students are shown it: its wording, and then all that it gives.
    pub fn prompt(&self, question: &Question) -> String {
        question
            .task
            .given()
            .lines()
            .fold(self.wording(question), |prompt, line| format!("{prompt}\n{}", line.text))
    }

    /// The author's prompt or else the kind's, and which grammar it means where that is not plain.
    pub fn wording(&self, question: &Question) -> String {
        let prompt = question.own_prompt.clone().unwrap_or_else(|| question.task.prompt());
        match question.subject {
            Subject::AnswerTo(earlier) if question.own_prompt.is_none() => {
                format!("{prompt} Use your grammar from question {}.", self.questions[earlier].id)
            }
            Subject::Given(index) if self.grammars.len() > 1 && !self.grammars[index].hidden => {
                format!("Grammar {}: {prompt}", self.grammars[index].name)
            }
            _ => prompt,
        }
    }

    /// The grammar that the reference answer is about.
    pub fn grammar_of(&self, question: &Question) -> Option<Arc<Grammar>> {
        match question.subject {
            Subject::None => None,
            Subject::Given(index) => Some(Arc::clone(&self.grammars[index].grammar)),
            Subject::AnswerTo(earlier) => self.questions[earlier].task.solution_grammar(),
        }
    }
}

impl Question {
    /// A form on the reference's own rewritten grammar would give that grammar away.
    pub fn blank(&self) -> Passage {
        match self.subject {
            Subject::AnswerTo(_) => Passage::default(),
            Subject::None | Subject::Given(_) => self.task.blank(),
        }
    }

    pub fn is_manual(&self) -> bool {
        self.task.rubric().is_some()
    }
}
