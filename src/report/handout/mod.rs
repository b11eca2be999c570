//! The question sheet and the answer key as documents. In Markdown and LaTeX, each is also a submission.

mod latex;
mod markdown;
#[cfg(test)]
mod tests;

use askama::Template;

use super::listing::{self, Listing};
use super::{escape, html};
use crate::exercise::{Exercise, Question};
use crate::notation::passage::{Block, Grid, Passage, Row};
use crate::question::Criterion;

/// The empty rows of a table whose size the sheet must not give away.
const SPARE_ROWS: usize = 12;

#[derive(Template)]
#[template(path = "handout.html")]
pub(crate) struct Handout<'a> {
    title: String,
    is_key: bool,
    grammars: Vec<Listing<'a>>,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    id: &'a str,
    points: String,
    prompt: String,
    parts: Vec<Part>,
    is_manual: bool,
    /// Empty on the question sheet.
    rubric: Vec<String>,
}

/// A stretch of the blank form or of the solution.
enum Part {
    Lines(Vec<String>),
    Grid(Grid),
}

impl<'a> Handout<'a> {
    pub fn sheet(exercise: &'a Exercise) -> Self {
        let entry = |question| Entry::new(exercise, question, with_spare_rows(question.blank()));
        let entries = exercise.questions.iter().map(entry).collect();
        Self { title: exercise.title.clone(), is_key: false, grammars: listing::visible(exercise), entries }
    }

    pub fn key(exercise: &'a Exercise) -> Self {
        let entry = |question: &'a Question| Entry {
            rubric: question.task.rubric().iter().flatten().map(criterion).collect(),
            ..Entry::new(exercise, question, question.task.solution())
        };
        let (title, entries) =
            (format!("Answer key: {}", exercise.title), exercise.questions.iter().map(entry).collect());
        Self { title, is_key: true, grammars: listing::visible(exercise), entries }
    }

    pub fn html(&self) -> String {
        html::render(self) + "\n"
    }
}

impl<'a> Entry<'a> {
    fn new(exercise: &Exercise, question: &'a Question, answer: Passage) -> Self {
        Self {
            id: &question.id,
            points: points(question.points),
            prompt: exercise.prompt(question),
            parts: parts(answer),
            is_manual: question.is_manual(),
            rubric: Vec::new(),
        }
    }

    /// The lines of the prompt, and whether each must end where it does, as a rule or an option must.
    fn prompt_lines(&self) -> Vec<(String, bool)> {
        let lines: Vec<_> = self.prompt.trim().lines().map(str::trim).collect();
        let stands_alone = |line: &str| {
            line.contains("->") || line.contains('→') || line.starts_with('|') || is_listed(line)
        };
        let breaks = |line: &str, next: &str| {
            !line.is_empty() && !next.is_empty() && (stands_alone(line) || stands_alone(next))
        };
        // Without the dash, `c)` would open the answer to question 4c when the sheet is handed in.
        let shown = |line: &str| format!("{}{line}", if is_listed(line) { "– " } else { "" });
        let following = lines.iter().skip(1).chain([&""]);
        lines.iter().zip(following).map(|(line, next)| (shown(line), breaks(line, next))).collect()
    }
}

/// Whether a line starts with a label such as `a)`, `(ii)` or `2.`.
fn is_listed(line: &str) -> bool {
    let label = line.split(' ').next().and_then(|word| word.strip_suffix([')', '.', ':']));
    label.map(|label| label.trim_start_matches('(')).is_some_and(|label| {
        let is_letter = label.len() == 1 && label.chars().all(|c| c.is_ascii_alphabetic());
        is_letter || !label.is_empty() && label.chars().all(|c| c.is_ascii_digit() || "ivx".contains(c))
    })
}

/// `1 point`, `2.5 points`.
pub(super) fn points(points: f64) -> String {
    format!("{points} point{}", if points == 1.0 { "" } else { "s" })
}

fn criterion(criterion: &Criterion) -> String {
    let text = criterion.text.split_whitespace().collect::<Vec<_>>().join(" ");
    criterion.points.map_or_else(|| text.clone(), |worth| format!("{text} ({})", points(worth)))
}

fn with_spare_rows(mut form: Passage) -> Passage {
    for block in &mut form.blocks {
        if let Block::Grid(grid) = block
            && grid.rows.last().is_some_and(Row::is_blank)
        {
            grid.rows.resize(grid.rows.len().max(1 + SPARE_ROWS), Row::default());
        }
    }
    form
}

fn parts(passage: Passage) -> Vec<Part> {
    let mut parts = Vec::new();
    for block in passage.blocks {
        let is_blank = block.is_blank();
        match (block, parts.last_mut()) {
            (Block::Grid(grid), _) => parts.push(Part::Grid(grid)),
            (Block::Line(line) | Block::Heading(line), Some(Part::Lines(lines))) => lines.push(line.text),
            _ if is_blank => {}
            (Block::Line(line) | Block::Heading(line), _) => parts.push(Part::Lines(vec![line.text])),
        }
    }
    parts
}
