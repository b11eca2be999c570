//! One student's answer texts, and what intake must know of the exercise to find them.

use std::collections::BTreeMap;

use super::Receipt;
use crate::fingerprint::Fingerprint;
use crate::notation::answers::Doubt;
use crate::notation::passage::Passage;
use crate::notation::vocabulary::Vocabulary;

/// The parts of an exercise that help to find and unwrap answers. It holds no right answer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub questions: Vec<QuestionOutline>,
    pub vocabulary: Vocabulary,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct QuestionOutline {
    pub id: String,
    /// As in the exercise file: `table`.
    pub kind: &'static str,
    /// So that a restated question can be told from the answer.
    pub prompt: String,
    /// The names of the grammar's symbols, some of which may look like markup.
    pub symbols: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    /// The file that it came from, relative to the class's folder and with `/` between its parts.
    pub file: String,
    /// The answer as it was written, for the person who reviews it.
    pub source: String,
    pub passage: Passage,
    /// Why the passage may not be the whole answer. Any entry sends it to review.
    pub doubts: Vec<Doubt>,
    /// Pictures that may hold the rest of the answer. They send it to review unless it is right without them.
    pub pictures: Vec<Doubt>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    pub id: String,
    pub name: Option<String>,
    pub receipt: Receipt,
    /// By question id.
    pub answers: BTreeMap<String, Answer>,
    /// Files, keys and sections that may hold an answer but belong to no question, each with its doubts.
    /// While there is one, a question with no answer is `review` and not `missing`.
    pub unplaced: Vec<Answer>,
    /// The text above a document's first question, which may list the student's own rule numbers.
    pub preamble: Passage,
    /// Of all the files, where some part of them is in doubt and so may not show in any answer's source.
    pub files: Option<Fingerprint>,
}

impl Submission {
    /// One of which nothing could be read, so that every question goes to review.
    pub fn unreadable(id: &str, cause: &str) -> Self {
        let whole = Answer { file: id.to_owned(), doubts: vec![Doubt::new(0, cause)], ..Answer::default() };
        Self { id: id.to_owned(), unplaced: vec![whole], ..Self::default() }
    }
}
