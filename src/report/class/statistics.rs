//! How a class did on one question. Matching has put every table in the reference's terms, so mistakes add up.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::exercise::Question;
use crate::grading::results::{QuestionResult, Status};
use crate::marking::Mistake;
use crate::notation::passage::Grid;

/// A shared mistake in a smaller class than this may be chance.
const MIN_SUSPICIOUS: usize = 3;
/// A class of noise has endless distinct mistakes, and the common ones come early.
const MAX_DISTINCT: usize = 2_000;

type Spot = (usize, usize);

/// How many students did something, and what the first of them was told.
#[derive(Default)]
pub(super) struct Tally {
    pub students: usize,
    pub example: String,
}

#[derive(Default)]
pub(super) struct QuestionStatistics {
    pub grid: Option<Grid>,
    statuses: Vec<(Status, usize)>,
    pub total_score: f64,
    /// By code and spot, or by code and message where a mistake has no spot.
    mistakes: BTreeMap<(&'static str, Result<Spot, String>), Tally>,
    diagnoses: BTreeMap<&'static str, Tally>,
    causes: BTreeMap<String, Tally>,
    /// The students with a mistake at each spot.
    pub heat: BTreeMap<Spot, usize>,
}

fn count<Key: Ord>(tallies: &mut BTreeMap<Key, Tally>, key: Key, example: impl FnOnce() -> String) {
    if tallies.len() < MAX_DISTINCT || tallies.contains_key(&key) {
        tallies.entry(key).or_insert_with(|| Tally { students: 0, example: example() }).students += 1;
    }
}

fn commonest<Key>(tallies: &BTreeMap<Key, Tally>) -> Vec<&Tally> {
    let mut sorted: Vec<_> = tallies.values().collect();
    sorted.sort_by_key(|tally| Reverse(tally.students));
    sorted
}

impl QuestionStatistics {
    pub fn new(question: &Question) -> Self {
        Self { grid: question.task.reference_grid(), ..Self::default() }
    }

    pub fn add(&mut self, answer: &QuestionResult) {
        match self.statuses.iter_mut().find(|(status, _)| *status == answer.status) {
            Some((_, students)) => *students += 1,
            None => self.statuses.push((answer.status, 1)),
        }
        if answer.status == Status::Review {
            // Its mistakes are provisional, but a cause that a class shares is worth knowing.
            if let Some(cause) = answer.review.first() {
                count(&mut self.causes, cause.message.clone(), || cause.message.clone());
            }
            return;
        }
        self.total_score += answer.score;
        // A spot in a list of sets is a whole set, and so does not tell one mistake from another.
        let is_table = self.grid.as_ref().is_some_and(|grid| grid.width() > 2);
        let key = |mistake: &Mistake| {
            (mistake.code, mistake.spot.filter(|_| is_table).ok_or_else(|| mistake.message.clone()))
        };
        let distinct: BTreeMap<_, _> =
            answer.mistakes.iter().rev().map(|mistake| (key(mistake), mistake)).collect();
        for (key, mistake) in distinct {
            count(&mut self.mistakes, key, || describe(mistake, self.grid.as_ref().filter(|_| is_table)));
        }
        let mut spots: Vec<_> = answer.mistakes.iter().filter_map(|mistake| mistake.spot).collect();
        spots.sort_unstable();
        spots.dedup();
        spots.into_iter().for_each(|spot| *self.heat.entry(spot).or_default() += 1);
        for diagnosis in &answer.diagnoses {
            count(&mut self.diagnoses, diagnosis.code, || diagnosis.message.clone());
        }
    }

    pub fn students(&self, wanted: Status) -> usize {
        self.statuses.iter().find(|(status, _)| *status == wanted).map_or(0, |&(_, students)| students)
    }

    /// The answers whose mark is final.
    pub fn marked(&self) -> usize {
        [Status::Correct, Status::Partial, Status::Wrong].map(|status| self.students(status)).iter().sum()
    }

    pub fn mistakes(&self) -> Vec<&Tally> {
        commonest(&self.mistakes)
    }

    pub fn diagnoses(&self) -> Vec<&Tally> {
        commonest(&self.diagnoses)
    }

    pub fn suspicion(&self) -> Option<String> {
        let answered = self.marked() + self.students(Status::Review);
        let is_most = |tally: &&Tally| tally.students >= MIN_SUSPICIOUS && 2 * tally.students > answered;
        if let Some(Tally { students, example }) = self.mistakes().into_iter().find(is_most) {
            return Some(format!(
                "{students} of {answered} answers make the same mistake, so the exercise may be at fault. \
                 Check its grammar and wording against the handout. {example}"
            ));
        }
        let Tally { students, example } = commonest(&self.causes).into_iter().find(is_most)?;
        Some(format!(
            "{students} of {answered} answers need review for the same cause, so the exercise may lack \
             a spelling under `[notation]`: {example}."
        ))
    }
}

/// A message uses one student's state names, so the place in the reference is put before it.
fn describe(mistake: &Mistake, grid: Option<&Grid>) -> String {
    let place = grid.zip(mistake.spot).and_then(|(grid, (row, column))| {
        let row = grid.rows.get(row)?.cell(0);
        Some(if column == 0 {
            format!("row {row}")
        } else {
            format!("row {row} under `{}`", grid.rows.first()?.cell(column))
        })
    });
    match place {
        Some(place) => format!("At {place}, e.g.: {}", mistake.message),
        None => mistake.message.clone(),
    }
}
