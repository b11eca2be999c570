//! One marked question: what is said about it, and in which order.

use askama::Template;

use super::figure::Shown;
use crate::exercise::Exercise;
use crate::grading::results::{QuestionResult, Status};
use crate::marking::exhibit::{Exhibit, Standing};
use crate::marking::{Mistake, Note};
use crate::report::svg::Links;
use crate::report::{escape, inert};

/// A hopeless answer has hundreds of mistakes, and its first ones teach as much as all of them.
const OPEN_MISTAKES: usize = 10;
const LISTED_MISTAKES: usize = 99;
const MAX_SOURCE_LINES: usize = 120;
const MAX_SOURCE_WIDTH: usize = 600;
/// The notes that a person wrote.
const FROM_MARKER: [&str; 2] = ["comment", "rubric"];

#[derive(Template)]
#[template(path = "question.html")]
pub(super) struct Fragment<'a> {
    /// From 1. Anchors use it, since an id may hold anything.
    pub number: usize,
    pub result: &'a QuestionResult,
    prompt: String,
    /// The student's own work, which stands beside the mistakes.
    lead: Option<Shown<'a>>,
    others: Vec<Shown<'a>>,
    /// Own work with nothing to point out, which is folded away.
    spare: Vec<Shown<'a>>,
}

impl<'a> Fragment<'a> {
    pub fn new(exercise: &Exercise, result: &'a QuestionResult) -> Self {
        let index = exercise.questions.iter().position(|question| question.id == result.id);
        let prompt = index.map(|index| exercise.prompt(&exercise.questions[index])).unwrap_or_default();
        let number = index.map_or(0, |index| index + 1);
        let mistakes = &result.mistakes[..result.mistakes.len().min(LISTED_MISTAKES)];
        let links = Links { question: number, mistakes };
        let mut fragment = Self { number, result, prompt, lead: None, others: Vec::new(), spare: Vec::new() };
        for exhibit in &result.exhibits {
            let shown = Shown::new(exhibit, links);
            if result.status == Status::Correct && is_unremarkable(exhibit) {
                fragment.spare.push(shown.without_caption());
            } else if fragment.lead.is_none()
                && exhibit.figure.pieces().any(|piece| !piece.mistakes.is_empty())
            {
                fragment.lead = Some(shown);
            } else {
                fragment.others.push(shown);
            }
        }
        fragment
    }

    pub fn has_drawings(&self) -> bool {
        self.lead.iter().chain(&self.others).chain(&self.spare).any(Shown::is_drawing)
    }

    pub fn sign(&self) -> char {
        match self.result.status {
            Status::Correct => '✓',
            Status::Partial => '◐',
            Status::Wrong => '✗',
            Status::Missing => '○',
            Status::Review => '?',
        }
    }

    pub fn verdict(&self) -> &'static str {
        match self.result.status {
            Status::Correct => "Correct",
            Status::Partial => "Partly right",
            Status::Wrong => "Wrong",
            Status::Missing => "No answer found",
            Status::Review => "Awaits review",
        }
    }

    fn notes_with(&self, code: &'static str) -> impl Iterator<Item = &Note> {
        self.result.notes.iter().filter(move |note| note.code == code)
    }

    fn other_notes(&self) -> impl Iterator<Item = &Note> {
        // That the mistakes are provisional is said above them, with the causes.
        self.result
            .notes
            .iter()
            .filter(|note| !FROM_MARKER.contains(&note.code) && note.code != "provisional")
    }

    /// Those in view, those folded away, and how many are not listed.
    fn mistakes(&self) -> (&[Mistake], &[Mistake], usize) {
        let all = &self.result.mistakes;
        let (listed, left_out) = all.split_at(all.len().min(LISTED_MISTAKES));
        // Folding away one or two would save nothing.
        let open = if listed.len() <= OPEN_MISTAKES + 2 { listed.len() } else { OPEN_MISTAKES };
        (&listed[..open], &listed[open..], left_out.len())
    }

    /// Under review the source stands with the causes, and of a right answer only a person's marks need it.
    fn offers_source(&self) -> bool {
        let QuestionResult { status, review, source, notes, .. } = self.result;
        let is_of_use = match status {
            Status::Missing => false,
            Status::Correct => notes.iter().any(|note| FROM_MARKER.contains(&note.code)),
            _ => review.is_empty(),
        };
        is_of_use && !source.trim().is_empty()
    }

    /// Nothing else shows the answer that the mistakes speak of.
    fn opens_source(&self) -> bool {
        self.lead.is_none() && self.result.source.lines().nth(OPEN_MISTAKES).is_none()
    }

    fn source(&self) -> String {
        let mut lines = self.result.source.trim_end().lines().skip_while(|line| line.trim().is_empty());
        let mut shown = String::new();
        for line in lines.by_ref().take(MAX_SOURCE_LINES) {
            let kept = &line[..line.floor_char_boundary(MAX_SOURCE_WIDTH)];
            let cells: Vec<_> = kept.split('\t').map(inert::line).collect();
            shown.extend([cells.join("\t").as_str(), if kept.len() < line.len() { "…\n" } else { "\n" }]);
        }
        shown.extend(lines.next().map(|_| '…'));
        shown
    }
}

fn is_unremarkable(exhibit: &Exhibit) -> bool {
    let mut pieces = exhibit.figure.pieces().peekable();
    !exhibit.reveals && pieces.peek().is_some() && pieces.all(|piece| piece.standing == Standing::Plain)
}
