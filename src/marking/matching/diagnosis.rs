//! Names a misunderstanding where the construction, rerun with that error, fits the answer better.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::{Cost, Effort, Fault, Matching, Reference, State};
use crate::marking::Diagnosis;

/// Where two of these fit an answer equally well, nothing tells them apart, so both are named.
const NAMED_TOGETHER: &[&str] = &["end-marker-forgotten", "nullable-ignored"];

/// The slips that may always lie on top of a misunderstanding.
const SLIPS_ON_TOP: usize = 3;

/// A misunderstanding, and the answer that it leads to.
#[derive(Debug)]
pub(crate) struct Suspect<K, V> {
    pub diagnosis: Diagnosis,
    pub reference: Reference<K, V>,
}

struct Explanation<'a> {
    diagnosis: &'a Diagnosis,
    cost: Cost,
    /// Indices into the charged faults.
    explained: Vec<usize>,
}

impl<K: Clone + Eq + Hash, V: Clone + Eq + Hash> Reference<K, V> {
    /// The suspects that explain some of the `charged` faults, the best first. An earlier one wins a tie.
    pub fn diagnose(
        &self,
        suspects: &[Suspect<K, V>],
        answer: &[State<K, V>],
        matching: &Matching,
        charged: &[Fault<K>],
    ) -> Vec<Diagnosis> {
        let left_out = self.owners(&matching.images).iter().filter(|owner| owner.is_none()).count();
        let explain = |suspect| Explanation::of(suspect, answer, matching.cost.entries(), left_out, charged);
        let mut explanations: Vec<_> = suspects.iter().filter_map(explain).collect();
        explanations.sort_by_key(|explanation| explanation.cost);

        let mut named: Vec<Explanation> = Vec::new();
        let mut is_explained = vec![false; charged.len()];
        for next in explanations {
            let fresh = next.explained.iter().filter(|&&fault| !is_explained[fault]).count();
            let is_twin = |known: &Explanation| {
                known.cost == next.cost && NAMED_TOGETHER.contains(&next.diagnosis.code)
            };
            let is_new = named.iter().all(|known| known.diagnosis.code != next.diagnosis.code);
            if is_new && (2 * fresh > next.explained.len() || named.iter().any(is_twin)) {
                next.explained.iter().for_each(|&fault| is_explained[fault] = true);
                named.push(next);
            }
        }
        named.into_iter().map(|explanation| explanation.diagnosis.clone()).collect()
    }
}

impl<'a> Explanation<'a> {
    /// The cost drops by what a suspect explains less what it contradicts, so any drop is in its favour.
    /// Among many other mistakes a small drop could be chance.
    fn of<K: Clone + Eq + Hash, V: Clone + Eq + Hash>(
        suspect: &'a Suspect<K, V>,
        answer: &[State<K, V>],
        cost: usize,
        left_out: usize,
        charged: &[Fault<K>],
    ) -> Option<Self> {
        let Suspect { diagnosis, reference } = suspect;
        let limit = cost.min((2 * cost / 3).max(SLIPS_ON_TOP) + 1).min(reference.size().div_ceil(2));
        let found = reference.match_states(answer, Effort::LIGHT.beating(Some(Cost::floor(limit)))).best?;
        let remaining: FxHashSet<_> = reference.faults(answer, &found.images).into_iter().collect();
        let still_left_out = remaining.iter().filter(|fault| matches!(fault, Fault::Missing(_))).count();
        let is_explained = |fault: &Fault<K>| match *fault {
            Fault::Missing(_) => still_left_out < left_out,
            Fault::Entry { state, .. } | Fault::Twice { state, .. } => {
                !remaining.contains(fault) && !remaining.contains(&Fault::Surplus(state))
            }
            Fault::Surplus(state) => found.images[state].is_some(),
        };
        let explained: Vec<_> = (0..charged.len()).filter(|&fault| is_explained(&charged[fault])).collect();
        (!explained.is_empty()).then_some(Self { diagnosis, cost: found.cost, explained })
    }
}
