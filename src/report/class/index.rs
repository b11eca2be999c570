//! `index.html`: the marker's page for a whole class.

use std::borrow::Borrow;

use askama::Template;

use super::changes::Change;
use super::queue::Group;
use super::statistics::{QuestionStatistics, Tally};
use super::{Overview, Row};
use crate::exercise::Question;
use crate::grading::overrides;
use crate::grading::results::Status;
use crate::marking::credit::rounded;
use crate::report::{counted, escape, html, text};

const STATUSES: [Status; 5] =
    [Status::Correct, Status::Partial, Status::Wrong, Status::Missing, Status::Review];
const BINS: usize = 10;
const MAX_COMMON: usize = 5;
/// A larger reference table shows only the rows with mistakes, and no more than these.
const MAX_HEAT_ROWS: usize = 60;

/// What the page says besides the marks.
pub(crate) struct Context<'a> {
    pub changes: Option<&'a [Change]>,
    /// What intake had to say about the submissions.
    pub notices: &'a [String],
    /// The overrides file, as the marker would name it.
    pub overrides: &'a str,
    /// That of the students' reports, if any were written.
    pub extension: Option<&'a str>,
}

#[derive(Template)]
#[template(path = "index.html")]
struct Page<'a> {
    overview: &'a Overview<'a>,
    context: &'a Context<'a>,
    open: usize,
    bins: Vec<Bin>,
    questions: Vec<QuestionView<'a>>,
    groups: Vec<&'a Group>,
}

/// A column of the histogram.
struct Bin {
    /// In percent of the exercise's points.
    from: usize,
    students: usize,
    /// In percent of the tallest column.
    height: usize,
}

struct QuestionView<'a> {
    question: &'a Question,
    prompt: String,
    counts: [(Status, usize); 5],
    /// In percent, over the answers whose mark is final: those that are correct, and the mean score.
    rates: Option<(usize, usize)>,
    diagnoses: Vec<&'a Tally>,
    mistakes: Vec<&'a Tally>,
    heat: Vec<Vec<HeatCell<'a>>>,
}

struct HeatCell<'a> {
    text: &'a str,
    students: usize,
    /// From 0 to 100.
    percent: usize,
}

impl Overview<'_> {
    pub fn index(&self, context: &Context) -> String {
        let questions = self.exercise.questions.iter().zip(&self.questions);
        html::render(&Page {
            overview: self,
            context,
            open: self.rows.iter().filter(|row| row.needs_review()).count(),
            bins: self.bins(),
            questions: questions.map(|(question, statistics)| self.view(question, statistics)).collect(),
            groups: self.queue.groups(),
        })
    }

    fn bins(&self) -> Vec<Bin> {
        let mut counts = [0; BINS];
        let max = self.exercise.max_points();
        self.rows
            .iter()
            .for_each(|row| counts[((row.score * BINS as f64 / max) as usize).min(BINS - 1)] += 1);
        let tallest = counts.into_iter().max().unwrap_or(0);
        let bin = |(index, students)| Bin {
            from: 100 * index / BINS,
            students,
            height: percent(students, tallest),
        };
        counts.into_iter().enumerate().map(bin).collect()
    }

    fn view<'a>(&self, question: &'a Question, statistics: &'a QuestionStatistics) -> QuestionView<'a> {
        let marked = statistics.marked();
        let mean = || (100.0 * statistics.total_score / (marked as f64 * question.points)).round() as usize;
        let top = |mut tallies: Vec<&'a Tally>| {
            tallies.truncate(MAX_COMMON);
            tallies
        };
        QuestionView {
            question,
            prompt: self.exercise.prompt(question),
            counts: STATUSES.map(|status| (status, statistics.students(status))),
            rates: (marked > 0).then(|| (percent(statistics.students(Status::Correct), marked), mean())),
            diagnoses: top(statistics.diagnoses()),
            mistakes: top(statistics.mistakes()),
            heat: heat_map(statistics),
        }
    }
}

/// The reference grid, its header first, or nothing if no mistake falls on it.
fn heat_map(statistics: &QuestionStatistics) -> Vec<Vec<HeatCell<'_>>> {
    let Some(grid) = statistics.grid.as_ref().filter(|_| !statistics.heat.is_empty()) else {
        return Vec::new();
    };
    let is_hot = |row| statistics.heat.range((row, 0)..(row + 1, 0)).next().is_some();
    let shown =
        (0..grid.rows.len()).filter(|&row| row == 0 || grid.rows.len() <= MAX_HEAT_ROWS || is_hot(row));
    let cells = |row: usize| {
        let cell = |column| {
            let students = statistics.heat.get(&(row, column)).copied().unwrap_or(0);
            HeatCell {
                text: grid.rows[row].cell(column),
                students,
                percent: percent(students, statistics.marked()),
            }
        };
        (0..grid.rows[0].cells.len()).map(cell).collect()
    };
    shown.take(MAX_HEAT_ROWS).map(cells).collect()
}

fn percent(part: usize, whole: usize) -> usize {
    (100 * part + whole / 2) / whole.max(1)
}

impl Page<'_> {
    fn link(&self, row: &Row) -> Option<String> {
        Some(format!("students/{}.{}", row.stem.replace(' ', "%20"), self.context.extension?))
    }

    fn question_of(&self, group: &Group) -> &Question {
        &self.overview.exercise.questions[group.question]
    }

    fn rows_of<'a>(&'a self, group: &'a Group) -> impl Iterator<Item = &'a Row> {
        group.students.iter().map(|&student| &self.overview.rows[student])
    }

    fn rubric_of(&self, group: &Group) -> Vec<String> {
        let criteria = overrides::rubric(self.question_of(group)).into_iter();
        criteria.map(|(text, points)| format!("{text} ({})", rounded(points))).collect()
    }

    fn causes_of(&self, group: &Group) -> Vec<String> {
        group.causes.iter().map(text::cause).collect()
    }

    fn strays(&self) -> Vec<String> {
        let stray = |row: &Row| Some(format!("{}: not marked: {}", row.id, text::cause(row.stray.as_ref()?)));
        self.overview.rows.iter().filter(|row| !row.needs_review()).filter_map(stray).collect()
    }

    fn counted(&self, count: impl Borrow<usize>, noun: &str) -> String {
        counted(*count.borrow(), noun)
    }

    /// So that a status never rests on colour alone.
    fn sign(&self, status: &Status) -> &'static str {
        match status {
            Status::Correct => "✓",
            Status::Partial => "◐",
            Status::Wrong => "✗",
            Status::Missing => "–",
            Status::Review => "?",
        }
    }
}
