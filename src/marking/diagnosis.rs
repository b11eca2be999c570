//! Which of several misunderstandings account for an answer's mistakes.

use std::collections::BTreeSet;

use super::Diagnosis;

/// A misunderstanding, as a diagnosis names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Misconception {
    pub code: &'static str,
    pub message: &'static str,
}

/// How an answer bears on a misunderstanding, over the places where that would change the answer.
pub(crate) struct Evidence<Place> {
    pub misconception: Misconception,
    /// The student has what the misunderstanding gives.
    pub explains: Vec<Place>,
    /// The number of places where the student has something else.
    pub contradicts: usize,
}

/// The best supported first. Each explains more than it contradicts, and something that no other does.
pub(crate) fn choose<Place: Ord>(mut candidates: Vec<Evidence<Place>>, mistakes: usize) -> Vec<Diagnosis> {
    // In an answer that is mostly noise, a small pattern fits by chance.
    candidates.retain(|evidence| {
        evidence.explains.len() > evidence.contradicts && 3 * evidence.explains.len() >= mistakes
    });
    candidates.sort_by_key(|evidence| std::cmp::Reverse(evidence.explains.len() - evidence.contradicts));
    let mut explained = BTreeSet::new();
    let mut named: Vec<Diagnosis> = Vec::new();
    for Evidence { misconception: Misconception { code, message }, explains, contradicts } in candidates {
        let new = explains.iter().filter(|place| !explained.contains(*place)).count();
        if new > contradicts {
            explained.extend(explains);
            if named.iter().all(|diagnosis| diagnosis.code != code) {
                named.push(Diagnosis { code, message: message.to_owned() });
            }
        }
    }
    named
}
