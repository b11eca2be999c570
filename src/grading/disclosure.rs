//! Feedback levels. Results are cut down here, before any renderer sees them, so none can leak.

use std::borrow::Cow;

use super::results::{QuestionResult, StudentResult};
use crate::exercise::Feedback;
use crate::marking::exhibit::{Diagram, Figure, Piece, Standing};

impl StudentResult {
    /// What the student may be shown.
    pub fn disclosed(&self, level: Feedback) -> Cow<'_, Self> {
        let cut = match level {
            Feedback::Full => return Cow::Borrowed(self),
            Feedback::Hints => keep_hints,
            Feedback::Score => keep_score,
        };
        let mut result = self.clone();
        result.questions.iter_mut().for_each(cut);
        Cow::Owned(result)
    }
}

fn keep_score(question: &mut QuestionResult) {
    question.mistakes.clear();
    question.diagnoses.clear();
    // A marker writes a comment for the student to read.
    question.notes.retain(|note| note.code == super::overrides::COMMENT);
    question.exhibits.clear();
}

fn keep_hints(question: &mut QuestionResult) {
    for mistake in &mut question.mistakes {
        mistake.message.clone_from(&mistake.hint);
        mistake.reason = None;
    }
    question.notes.retain(|note| !note.reveals);
    question.exhibits.retain(|exhibit| !exhibit.reveals);
    for exhibit in &mut question.exhibits {
        match &mut exhibit.figure {
            Figure::Table(table) => {
                table.rows.retain(|row| row.first().is_none_or(is_written));
                table.rows.iter_mut().flatten().for_each(|piece| piece.expected = None);
            }
            Figure::Diagram(diagram) => keep_written(diagram),
            Figure::Trees(_) => {}
        }
    }
}

fn is_written(piece: &Piece) -> bool {
    piece.standing != Standing::Missing
}

fn keep_written(diagram: &mut Diagram) {
    let mut kept = 0;
    let new_index = diagram.nodes.iter().map(|node| {
        kept += usize::from(is_written(&node.label));
        is_written(&node.label).then(|| kept - 1)
    });
    let new_index: Vec<_> = new_index.collect();
    diagram.nodes.retain(|node| is_written(&node.label));
    for node in &mut diagram.nodes {
        node.label.expected = None;
        node.items.iter_mut().for_each(|item| item.expected = None);
    }
    diagram.edges.retain_mut(|edge| {
        let Some((from, to)) = new_index[edge.from].zip(new_index[edge.to]) else { return false };
        (edge.from, edge.to, edge.label.expected) = (from, to, None);
        is_written(&edge.label)
    });
}
