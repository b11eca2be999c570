//! Feedback levels. Results are cut down here, before any renderer sees them, so none can leak.

use std::borrow::Cow;

use super::results::{QuestionResult, StudentResult};
use crate::exercise::Feedback;
use crate::marking::exhibit::{Diagram, Figure, Piece, Standing, Table};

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
            Figure::Table(table) => keep_written_rows(table),
            Figure::Diagram(diagram) => keep_written(diagram),
            Figure::Trees(_) => {}
        }
    }
}

fn is_written(piece: &Piece) -> bool {
    piece.standing != Standing::Missing || !piece.text.is_empty()
}

fn keep_written_rows(table: &mut Table) {
    let is_used = |rows: &[Vec<Piece>], column: usize| {
        rows.iter().filter_map(|row| row.get(column)).any(|piece| *piece != Piece::default())
    };
    let (kept, dropped): (Vec<_>, Vec<_>) =
        table.rows.drain(..).partition(|row| row.first().is_none_or(is_written));
    table.rows = kept;
    // A column that was added for a missing row would tell what stands in that row.
    while let Some(last) = table.header.len().checked_sub(1).filter(|&last| last > 0)
        && is_used(&dropped, last)
        && !is_used(&table.rows, last)
    {
        table.header.pop();
        table.rows.iter_mut().for_each(|row| row.truncate(last));
    }
    table.rows.iter_mut().flatten().for_each(|piece| piece.expected = None);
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
        if node.label.standing == Standing::Missing {
            node.items.retain(is_written);
        }
        node.items.iter_mut().for_each(|item| item.expected = None);
    }
    diagram.edges.retain_mut(|edge| {
        let Some((from, to)) = new_index[edge.from].zip(new_index[edge.to]) else { return false };
        (edge.from, edge.to, edge.label.expected) = (from, to, None);
        is_written(&edge.label)
    });
}
