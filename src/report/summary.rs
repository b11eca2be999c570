//! The few lines that end a `grade`: how the class did, and who needs review.

use std::fmt::Write;

use super::{inert, text};
use crate::exercise::Exercise;
use crate::grading::results::{Status, StudentResult};
use crate::marking::credit::rounded;

/// More than this many students are counted and not named.
const MAX_NAMED: usize = 25;

#[derive(Default)]
pub(crate) struct Summary {
    scores: Vec<f64>,
    /// Students with an answer that could not be marked, and the first cause.
    in_doubt: Vec<String>,
    /// By question: who answered it, where a person marks it.
    by_hand: Vec<Vec<String>>,
    /// Students who handed in something that no question took.
    with_strays: Vec<String>,
    needing_review: usize,
}

impl Summary {
    pub fn add(&mut self, exercise: &Exercise, result: &StudentResult) {
        self.scores.push(result.score);
        self.needing_review += usize::from(result.needs_review);
        self.by_hand.resize(exercise.questions.len(), Vec::new());
        let mut doubted = Vec::new();
        for (index, answer) in result.questions.iter().enumerate() {
            match answer.status {
                Status::Review if exercise.questions[index].is_manual() => {
                    self.by_hand[index].push(result.id.clone())
                }
                Status::Review => doubted.push(answer),
                _ => {}
            }
        }
        if let Some(cause) = doubted.iter().find_map(|answer| answer.review.first()) {
            let ids: Vec<_> = doubted.iter().map(|answer| answer.id.as_str()).collect();
            self.in_doubt.push(format!("{}, question {}: {}", result.id, ids.join(", "), text::cause(cause)));
        } else if let Some(stray) = result.unplaced.first() {
            self.with_strays.push(format!("{}: {}", result.id, text::cause(stray)));
        }
    }

    pub fn render(&self, exercise: &Exercise) -> String {
        let mut scores = self.scores.clone();
        scores.sort_by(f64::total_cmp);
        let count = scores.len();
        let mut out = format!("{}: marked {}", inert::line(&exercise.title), counted(count, "submission"));
        if count > 0 {
            let mean = rounded(scores.iter().sum::<f64>() / count as f64);
            let median = rounded(f64::midpoint(scores[(count - 1) / 2], scores[count / 2]));
            _ = write!(out, ", mean {mean} and median {median} of {}", exercise.max_points());
        }
        out.push_str(".\n");
        match self.needing_review {
            0 => out.push_str("Nobody needs review.\n"),
            open => _ = writeln!(out, "{} to review:", counted(open, "student")),
        }
        list(&mut out, &self.in_doubt);
        for (question, ids) in exercise.questions.iter().zip(&self.by_hand).filter(|(_, ids)| !ids.is_empty())
        {
            let more = if ids.len() > MAX_NAMED {
                format!(" and {} more", ids.len() - MAX_NAMED)
            } else {
                String::new()
            };
            let named = ids[..ids.len().min(MAX_NAMED)].join(", ");
            text::paragraph(
                &mut out,
                2,
                "- ",
                &format!("question {} is marked by hand: {named}{more}", question.id),
            );
        }
        if !self.with_strays.is_empty() {
            out.push_str("Handed in besides the answers, and not marked:\n");
            list(&mut out, &self.with_strays);
        }
        out
    }
}

fn list(out: &mut String, entries: &[String]) {
    entries.iter().take(MAX_NAMED).for_each(|entry| text::paragraph(out, 2, "- ", entry));
    if entries.len() > MAX_NAMED {
        _ = writeln!(out, "  … and {} more, all in results.json", entries.len() - MAX_NAMED);
    }
}

/// `1 student`, `2 students`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
