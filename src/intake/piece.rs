//! A stretch of a student's file, and the question that it answers if that is known.

use super::{Answer, QuestionOutline};
use crate::notation::answers::Doubt;
use crate::notation::markup::Reduced;
use crate::notation::passage::Passage;

#[derive(Clone, Debug, Default)]
pub(super) struct Piece {
    /// An index into the outline's questions.
    pub question: Option<usize>,
    pub source: String,
    pub content: Reduced,
}

/// What one file holds.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub name: Option<String>,
    pub pieces: Vec<Piece>,
    /// The text above the first question.
    pub preamble: Passage,
}

impl Contents {
    pub fn of(piece: Piece) -> Self {
        Self { pieces: vec![piece], ..Self::default() }
    }
}

impl Piece {
    pub fn unreadable(question: Option<usize>, line: usize, cause: impl Into<String>) -> Self {
        let content = Reduced { doubts: vec![Doubt::new(line, cause)], ..Reduced::default() };
        Self { question, source: String::new(), content }
    }

    pub fn is_blank(&self) -> bool {
        self.content.passage.is_blank() && self.content.doubts.is_empty() && self.content.pictures.is_empty()
    }

    /// Sets it aside for a person, unless there is nothing in it.
    pub fn unplace(&mut self, line: usize, why: String) {
        self.question = None;
        if !self.is_blank() {
            self.content.doubts.insert(0, Doubt::new(line, why));
        }
    }

    pub fn append(&mut self, mut other: Self) {
        self.source = format!("{}\n\n{}", self.source, other.source).trim_matches('\n').to_owned();
        self.content.passage.blocks.append(&mut other.content.passage.blocks);
        self.content.doubts.append(&mut other.content.doubts);
        self.content.pictures.append(&mut other.content.pictures);
    }

    /// `question` is `None` for a piece that has no place.
    pub fn into_answer(self, file: &str, question: Option<&QuestionOutline>) -> Answer {
        let Reduced { passage, mut doubts, mut pictures, .. } = self.content;
        pictures.truncate(5);
        match question {
            Some(question) if is_typed(question.kind, &passage) => pictures.clear(),
            Some(_) if !passage.is_blank() => {}
            _ => doubts.append(&mut pictures),
        }
        Answer { file: file.to_owned(), source: self.source, passage, doubts, pictures }
    }
}

/// Whether the text has the shape of a whole answer, so that a picture beside it is only working.
fn is_typed(kind: &str, passage: &Passage) -> bool {
    matches!(kind, "table" | "trace") && passage.grids().next().is_some()
}
