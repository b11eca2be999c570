//! A student's report as one self-contained page, with no script.

mod figure;
mod fragment;

use askama::Template;

use super::escape;
use super::listing::{self, Listing};
use crate::exercise::Exercise;
use crate::grading::results::StudentResult;
pub(super) use figure::Shown;
use fragment::Fragment;

#[derive(Template)]
#[template(path = "student.html")]
struct Page<'a> {
    exercise: &'a Exercise,
    result: &'a StudentResult,
    grammars: Vec<Listing<'a>>,
    questions: Vec<Fragment<'a>>,
    has_drawings: bool,
}

/// The caller has cut `result` down to the feedback level.
pub(crate) fn student(exercise: &Exercise, result: &StudentResult) -> String {
    let questions: Vec<_> = result.questions.iter().map(|marked| Fragment::new(exercise, marked)).collect();
    let has_drawings = questions.iter().any(Fragment::has_drawings);
    render(&Page { exercise, result, grammars: listing::visible(exercise), questions, has_drawings })
}

pub(crate) fn render(template: &impl Template) -> String {
    template.render().expect("writing to a string cannot fail")
}
