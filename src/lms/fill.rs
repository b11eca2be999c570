//! Scores into one column of a gradebook. Nothing but numbers is ever written.

use std::collections::BTreeMap;

use super::gradebook::{Gradebook, number};
use super::results::{Outcome, who};
use super::roll::{Pairing, Roll};
use crate::intake::Lms;
use crate::marking::credit::rounded;

/// What full marks come to in the gradebook.
#[derive(Clone, Copy)]
pub(crate) enum Scale {
    /// The exercise's points, which the column must then be out of.
    Unscaled,
    ToColumn,
    To(f64),
}

/// The file to upload, and whom the TA must be told of.
#[derive(Default)]
pub(crate) struct Filled {
    pub bytes: Vec<u8>,
    pub count: usize,
    pub in_review: Vec<String>,
    /// Rows that cannot take a score, each with the reason.
    pub refused: Vec<String>,
    /// Rows that had another grade, each with both.
    pub replaced: Vec<String>,
    pub without_result: Vec<String>,
    pub without_row: Vec<String>,
}

pub(crate) struct Filling<'a> {
    pub gradebook: &'a Gradebook,
    pub column: usize,
    pub scale: Scale,
    /// Whether a score under review is written as far as it has been verified.
    pub is_provisional: bool,
}

impl Filling<'_> {
    pub fn fill(&self, outcomes: &[Outcome], roll: &Roll, pairing: &Pairing) -> Result<Filled, String> {
        let Self { gradebook, column, .. } = *self;
        let full = self.full_marks(outcomes.first().map_or(0.0, |outcome| outcome.max))?;
        let mark = if gradebook.has_decimal_comma(column) { "," } else { "." };
        let mut filled = Filled::default();
        let mut numbers = BTreeMap::new();
        for (member, author) in roll.members.iter().zip(&pairing.authors) {
            let Some(outcome) = author.map(|author| &outcomes[author]) else {
                filled.without_result.push(member.who());
                continue;
            };
            if outcome.needs_review {
                filled.in_review.push(member.who());
            }
            if outcome.needs_review && !self.is_provisional {
                continue;
            }
            if let Some(objection) = gradebook.objection(member.row, column) {
                filled.refused.push(format!("{}: {objection}", member.who()));
                continue;
            }
            filled.count += 1;
            let score = scaled(outcome.score, outcome.max, full);
            let (earlier, text) =
                (gradebook.sheet.text(member.row, column), score.to_string().replace('.', mark));
            match number(earlier) {
                Some(same) if same == score => continue,
                Some(_) => filled.replaced.push(format!("{}: {earlier} becomes {text}", member.who())),
                None => {}
            }
            numbers.insert(member.row, text);
        }
        let stranger = |&author: &usize| who(&outcomes[author].id, outcomes[author].name.as_deref());
        filled.without_row = pairing.strangers.iter().map(stranger).collect();
        filled.bytes = gradebook.sheet.with_numbers(column, &numbers);
        Ok(filled)
    }

    /// A score out of 10 in a column out of 100 would be a wrong mark that looks right.
    fn full_marks(&self, points: f64) -> Result<f64, String> {
        if self.gradebook.has_scale() {
            return Err(
                "the assignment is graded on a scale; set it to points, and download again".to_owned()
            );
        }
        let header = self.gradebook.sheet.text(0, self.column);
        let maximum = self.gradebook.maximum(self.column).and_then(number).filter(|&maximum| maximum > 0.0);
        match (self.scale, maximum) {
            (Scale::Unscaled, Some(maximum)) if maximum != points => Err(format!(
                "`{header}` is out of {maximum}, and the exercise out of {points}; add `--scale`, or `--max {points}` to keep the points as they are"
            )),
            (Scale::Unscaled, _) => Ok(points),
            (Scale::ToColumn, maximum) => maximum
                .ok_or_else(|| format!("it does not say what `{header}` is out of; give that with `--max`")),
            (Scale::To(full), Some(maximum)) if full > maximum && self.gradebook.lms == Lms::Moodle => {
                Err(format!(
                    "Moodle skips a grade above {maximum}; use `--scale`, or raise the assignment's maximum"
                ))
            }
            (Scale::To(full), _) => Ok(full),
        }
    }
}

/// Never rounded up to full marks.
fn scaled(score: f64, max: f64, full: f64) -> f64 {
    match rounded(score / max * full) {
        _ if max == full || max <= 0.0 => score,
        share if score < max && share >= full => rounded(full - 0.01).max(0.0),
        share => share.min(full),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_full_marks_scale_to_full_marks() {
        assert_eq!([99.99, 100.0, 50.0, 0.0].map(|score| scaled(score, 100.0, 5.0)), [4.99, 5.0, 2.5, 0.0]);
    }
}
