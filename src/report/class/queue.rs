//! The answers that need a person, identical ones together, and the starter of the overrides file.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::Overview;
use crate::exercise::Exercise;
use crate::grading::overrides::{self, Overrides};
use crate::grading::results::{Cause, Status, StudentResult};
use crate::marking::credit::rounded;
use crate::report::answer_file::comment;
use crate::report::{inert, text};

/// A longer answer is read in its file.
const MAX_LINES: usize = 60;
const MAX_LINE_LENGTH: usize = 300;

/// Students whose answers to a question are the same, along with all that those build on.
pub(crate) struct Group {
    pub question: usize,
    pub fingerprint: String,
    /// Indices into the overview's rows. The causes name the first one's file.
    pub students: Vec<usize>,
    pub causes: Vec<Cause>,
    pub excerpt: String,
    pub verified: f64,
}

#[derive(Default)]
pub(crate) struct Queue {
    groups: Vec<Group>,
    places: FxHashMap<(usize, String), usize>,
}

impl Queue {
    pub(super) fn add(&mut self, exercise: &Exercise, result: &StudentResult, student: usize) {
        for (question, answer) in
            result.questions.iter().enumerate().filter(|(_, answer)| answer.status == Status::Review)
        {
            let fingerprint = result.fingerprint(exercise, question);
            // An override that has gone stale is a cause of its own, for that student alone.
            let key = format!("{fingerprint} {}", answer.review.len());
            let place = *self.places.entry((question, key)).or_insert_with(|| {
                let (causes, excerpt) = (answer.review.clone(), excerpt(&answer.source));
                self.groups.push(Group {
                    question,
                    fingerprint,
                    students: Vec::new(),
                    causes,
                    excerpt,
                    verified: answer.score,
                });
                self.groups.len() - 1
            });
            self.groups[place].students.push(student);
        }
    }

    /// By question, as people mark, and the largest groups first.
    pub fn groups(&self) -> Vec<&Group> {
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_by_key(|group| (group.question, std::cmp::Reverse(group.students.len())));
        groups
    }
}

fn excerpt(source: &str) -> String {
    let shorten = |line: &str| match line.char_indices().nth(MAX_LINE_LENGTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    };
    let mut lines = source.trim_matches('\n').lines();
    let mut kept: Vec<_> = lines
        .by_ref()
        .take(MAX_LINES)
        .map(|line| inert::line(&shorten(line).replace('\t', "    ")).into_owned())
        .collect();
    kept.extend(lines.next().map(|_| "… (the rest is in the file)".to_owned()));
    kept.join("\n")
}

const INSTRUCTIONS: &str = "\
Your own marks. parsegrade reads this file at every `grade`, and never changes it.
For each entry, remove the `#` before `score` or `ticks` and fill it in; then grade again.
To change any other mark, add an [[override]] with `student`, `question` and `score`.
`answer` identifies the text that you marked. If that changes, the mark goes back to review.";

impl Overview<'_> {
    /// A whole overrides file with an entry for each open review, if there is one.
    pub fn starter(&self) -> Option<String> {
        let entries = self.entries(&Overrides::default())?;
        let mut out = String::new();
        comment(&mut out, INSTRUCTIONS);
        let title = quoted(&self.exercise.title);
        Some(format!("{out}\nformat = {}\nexercise = {title}\n{entries}", overrides::FORMAT))
    }

    /// Entries for the open reviews that an existing overrides file lacks, if there are any.
    pub fn entries(&self, existing: &Overrides) -> Option<String> {
        let mut out = String::new();
        for group in self.queue.groups() {
            let ids = group.students.iter().map(|&student| self.rows[student].id.as_str());
            let ids: Vec<_> = ids
                .filter(|id| !existing.lists(id, group.question, &group.fingerprint))
                .map(quoted)
                .collect();
            if !ids.is_empty() {
                self.entry(&mut out, group, &ids.join(", "));
            }
        }
        (!out.is_empty()).then_some(out)
    }

    fn entry(&self, out: &mut String, group: &Group, students: &str) {
        let question = &self.exercise.questions[group.question];
        _ = writeln!(out, "\n[[override]]\nquestion = {}\nstudents = [{students}]", quoted(&question.id));
        _ = writeln!(out, "answer = \"{}\"", group.fingerprint);
        group.causes.iter().for_each(|cause| comment(out, &text::cause(cause)));
        group.excerpt.lines().for_each(|line| comment(out, &format!("  > {line}")));
        let rubric = overrides::rubric(question);
        for (index, (criterion, points)) in rubric.iter().enumerate() {
            comment(out, &format!("Criterion {} ({}): {criterion}", index + 1, rounded(*points)));
        }
        if !rubric.is_empty() {
            out.push_str("# ticks = []  # the numbers of the criteria that are met\n");
        }
        _ = writeln!(out, "# score = {}  # of {}\ncomment = \"\"", group.verified, question.points);
    }
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
