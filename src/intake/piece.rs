//! A stretch of a student's file, and the question that it answers if that is known.

use super::{Answer, QuestionOutline};
use crate::notation::answers::Doubt;
use crate::notation::markup::Reduced;
use crate::notation::passage::Block;
use crate::notation::vocabulary::Vocabulary;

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
}

impl Contents {
    pub fn of(piece: Piece) -> Self {
        Self { name: None, pieces: vec![piece] }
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

    pub fn into_answer(
        self,
        file: &str,
        question: Option<&QuestionOutline>,
        vocabulary: &Vocabulary,
    ) -> Answer {
        let Reduced { passage, mut doubts, pictures, .. } = self.content;
        if !pictures.is_empty()
            && !question.is_some_and(|question| is_typed(question.kind, &passage.blocks, vocabulary))
        {
            doubts.extend(pictures.into_iter().take(5));
        }
        Answer { file: file.to_owned(), source: self.source, passage, doubts }
    }
}

/// Whether the text has the shape of a whole answer, so that a picture beside it only illustrates it.
fn is_typed(kind: &str, blocks: &[Block], vocabulary: &Vocabulary) -> bool {
    let has_grid = blocks.iter().any(|block| matches!(block, Block::Grid(_)));
    let any_line =
        |test: &dyn Fn(&str) -> bool| blocks.iter().filter_map(Block::as_line).any(|line| test(&line.text));
    match kind {
        "table" | "trace" => has_grid,
        "sets" => has_grid || any_line(&|text| text.contains('=')),
        "automaton" => {
            any_line(&|text| text.contains('→') || text.contains("->"))
                && any_line(&|text| vocabulary.goto.occurs_in(text))
        }
        _ => false,
    }
}
