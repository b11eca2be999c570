//! What marking finds in one answer.

use schemars::JsonSchema;
use serde::Serialize;

use super::carry::Carry;
use super::credit::Credit;
use super::exhibit::Exhibit;
use crate::notation::answers::{Doubt, Read};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Mistake {
    /// Stable, in kebab case. A code for something left out starts with `missing-`.
    pub code: &'static str,
    /// What is wrong and what would be right, in the student's own state names.
    pub message: String,
    /// Where to look and which rule applies, never the right value.
    #[serde(skip)]
    pub hint: String,
    /// Why, in the grammar's terms. It may hold the right value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// From 1, or 0 where no one line is at fault.
    #[serde(skip_serializing_if = "is_zero")]
    pub line: usize,
    /// The row and column in the question's reference grid, whose header is row 0.
    #[serde(skip)]
    pub spot: Option<(usize, usize)>,
}

fn is_zero(line: &usize) -> bool {
    *line == 0
}

impl Mistake {
    pub fn new(code: &'static str, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { code, message: message.into(), hint: hint.into(), ..Self::default() }
    }

    pub fn at(self, line: usize) -> Self {
        Self { line, ..self }
    }

    pub fn because(self, reason: impl Into<Option<String>>) -> Self {
        Self { reason: reason.into(), ..self }
    }
}

/// The misunderstanding behind a group of mistakes. Its message holds no right value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Diagnosis {
    pub code: &'static str,
    pub message: String,
}

/// Something that the student should know and that costs nothing, such as what was carried.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Note {
    pub code: &'static str,
    pub message: String,
    /// Whether it gives away part of the right answer.
    #[serde(skip)]
    pub reveals: bool,
}

impl Note {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), reveals: false }
    }

    /// Says where an answer departs from the right one only because of `source`.
    pub fn carried(place: &str, source: &str, credit: Credit) -> Self {
        let charge = match credit.withheld > 0.0 {
            true => "That made the task under half its real size, so the marks for it shrink in proportion",
            false => "That is not charged again",
        };
        Self::new(
            "carried",
            format!("Carried in {place}: what differs there follows from {source}. {charge}."),
        )
    }

    pub fn revealing(code: &'static str, message: impl Into<String>) -> Self {
        Self { reveals: true, ..Self::new(code, message) }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Marked {
    /// Under review, what has been verified so far.
    pub credit: Credit,
    pub mistakes: Vec<Mistake>,
    pub diagnoses: Vec<Diagnosis>,
    pub notes: Vec<Note>,
    pub exhibits: Vec<Exhibit>,
    /// Why a person must look. Any entry makes the status `review`.
    pub review: Vec<Doubt>,
    /// What later answers may build on.
    pub carries: Vec<Carry>,
}

impl Marked {
    pub fn right() -> Self {
        Self { credit: Credit::FULL, ..Self::default() }
    }

    /// One mistake, and the share of the points that is left.
    pub fn faulted(share: f64, mistake: Mistake) -> Self {
        Self { credit: Credit::share(share), mistakes: vec![mistake], ..Self::default() }
    }

    pub fn for_review(line: usize, cause: impl Into<String>) -> Self {
        Self { review: vec![Doubt::new(line, cause)], ..Self::default() }
    }

    /// Parts of equal worth as one answer.
    pub fn mean(parts: Vec<Self>) -> Self {
        let (count, mut whole) = (parts.len().max(1) as f64, Self::default());
        for part in parts {
            whole.credit.share += part.credit.share;
            whole.credit.withheld += part.credit.withheld;
            whole.mistakes.extend(part.mistakes);
            whole.diagnoses.extend(part.diagnoses);
            whole.notes.extend(part.notes);
            whole.exhibits.extend(part.exhibits);
            whole.review.extend(part.review);
        }
        whole.credit = Credit { share: whole.credit.share / count, withheld: whole.credit.withheld / count };
        whole.diagnoses.dedup();
        whole.notes.dedup();
        whole
    }

    /// Like [`Self::of`], where what was passed over could account for a mistake of any sort.
    pub fn of_fallible<T>(mut read: Read<T>, mark: impl FnOnce(&T) -> Self) -> Self {
        let skipped = std::mem::take(&mut read.skipped);
        let mut marked = Self::of(read, mark);
        if !marked.mistakes.is_empty() {
            marked.review.extend(skipped);
        }
        marked
    }

    /// Marks what was read, and sends it to review where the rest could change the mark.
    pub fn of<T>(read: Read<T>, mark: impl FnOnce(&T) -> Self) -> Self {
        let mut marked = mark(&read.answer);
        // What was skipped may also be the true witness, or the list that gives a rule its number.
        let lacks = |code: &str| {
            code.starts_with("missing-") || ["false-witness", "wrong-rule", "wrong-action"].contains(&code)
        };
        let lacks_something =
            !marked.review.is_empty() || marked.mistakes.iter().any(|mistake| lacks(mistake.code));
        // The reader's doubts name a line, so they come first.
        let skipped = read.skipped.into_iter().filter(|_| lacks_something);
        marked.review.splice(..0, read.unread.into_iter().chain(skipped));
        marked
    }
}
