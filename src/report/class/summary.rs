//! The few lines that end a `grade`: how the class did, what moved, and who needs review.

use std::fmt::Write;

use super::changes::Change;
use super::queue::Group;
use super::{Overview, Row};
use crate::report::{counted, inert, text};

/// More lines or names than this are counted and not listed.
const MAX_LISTED: usize = 20;

impl Overview<'_> {
    /// `changes` are those since the last grading into the same folder.
    pub fn summary(&self, changes: Option<&[Change]>) -> String {
        let exercise = self.exercise;
        let mut out =
            format!("{}: marked {}", inert::line(&exercise.title), counted(self.rows.len(), "submission"));
        if let Some((mean, median)) = self.averages() {
            _ = write!(out, ", mean {mean} and median {median} of {}", exercise.max_points());
        }
        out.push_str(".\n");
        match changes {
            Some([]) => out.push_str("No mark has moved since the last grading.\n"),
            Some(changes) => list(&mut out, "Since the last grading", changes.iter().map(Change::to_string)),
            None => {}
        }
        list(&mut out, "Worth a look", self.suspicions().into_iter());
        let stray = |row: &Row| Some(format!("{}: {}", row.id, text::cause(row.stray.as_ref()?)));
        let settled = self.rows.iter().filter(|row| !row.needs_review());
        list(&mut out, "Handed in besides the answers, and not marked", settled.filter_map(stray));
        match self.rows.iter().filter(|row| row.needs_review()).count() {
            0 => out.push_str("Nobody needs review.\n"),
            open => {
                list(&mut out, &format!("{} to review", counted(open, "student")), self.reviews().into_iter())
            }
        }
        out
    }

    /// A line for each question that is marked by hand, and for each other answer in doubt.
    fn reviews(&self) -> Vec<String> {
        let questions = &self.exercise.questions;
        let (by_hand, mut in_doubt): (Vec<&Group>, Vec<&Group>) =
            self.queue.groups().into_iter().partition(|group| questions[group.question].is_manual());
        let mut lines = Vec::new();
        for groups in by_hand.chunk_by(|one, next| one.question == next.question) {
            let mut students: Vec<_> =
                groups.iter().flat_map(|group| group.students.iter().copied()).collect();
            students.sort_unstable();
            lines.push(format!(
                "question {} is marked by hand: {}",
                questions[groups[0].question].id,
                self.names(&students)
            ));
        }
        // One unreadable file puts every question in doubt for the same cause.
        in_doubt.sort_by_key(|group| group.students[0]);
        for groups in in_doubt
            .chunk_by(|one, next| one.students == next.students && one.causes.first() == next.causes.first())
        {
            let ids: Vec<_> = groups.iter().map(|group| questions[group.question].id.as_str()).collect();
            let cause = groups[0].causes.first().map(text::cause).unwrap_or_default();
            lines.push(format!("{}, question {}: {cause}", self.names(&groups[0].students), ids.join(", ")));
        }
        lines
    }

    fn names(&self, students: &[usize]) -> String {
        let ids: Vec<_> =
            students.iter().take(MAX_LISTED).map(|&student| self.rows[student].id.as_str()).collect();
        match students.len() - ids.len() {
            0 => ids.join(", "),
            more => format!("{} and {more} more", ids.join(", ")),
        }
    }
}

fn list(out: &mut String, heading: &str, mut entries: impl Iterator<Item = String>) {
    for (index, entry) in entries.by_ref().take(MAX_LISTED).enumerate() {
        if index == 0 {
            _ = writeln!(out, "{heading}:");
        }
        text::paragraph(out, 2, "- ", &entry);
    }
    if let more @ 1.. = entries.count() {
        _ = writeln!(out, "  … and {more} more, which index.html lists");
    }
}
