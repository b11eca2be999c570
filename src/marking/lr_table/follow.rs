//! Follow-through: a cell is right if it is the true one, or the one that the student's earlier work gives.
//!
//! The table is matched against each table that their earlier answers call for. A fault is charged only
//! if it is a fault against all of them.

use rustc_hash::FxHashSet;

use super::cells::{self, Fault, Reference, Written};
use super::{LrTableReference, Right};
use crate::analysis::Budget;
use crate::analysis::class::LrMethod;
use crate::marking::automaton::OwnAutomaton;
use crate::marking::automaton::construction::{Construction, method_of};
use crate::marking::carry::{Earlier, OwnSets};
use crate::marking::matching::{Effort, Matching};

/// A table that follows from the student's earlier answers, and how their table fares against it.
pub(super) struct Basis {
    /// "your sets in question 1".
    pub source: String,
    pub reference: Reference,
    pub matching: Matching,
    /// No matching costs fewer entries.
    pub floor: usize,
    faults: FxHashSet<Fault>,
    /// By right state: what it costs here that it is left out.
    left_out: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Judgement {
    /// Each with its cost.
    pub charged: Vec<(Fault, usize)>,
    pub carried: Vec<Fault>,
    /// Those that lowered the cost.
    pub bases: Vec<Basis>,
}

impl Judgement {
    pub fn cost(&self) -> usize {
        self.charged.iter().map(|(_, cost)| cost).sum()
    }
}

impl LrTableReference {
    pub(super) fn judge(
        &self,
        written: &Written,
        right: &Right,
        matching: &Matching,
        earlier: &Earlier,
    ) -> Judgement {
        let faults = right.reference.faults(&written.rows, &matching.images);
        let weigh = |bases: &[Basis]| Weighing { written, right, matching, bases }.of(&faults);
        let mut candidates = self.bases(written, right, matching, earlier);
        // The largest first, so that the rule on size looks at a small task only if that was needed.
        candidates.sort_by_key(|basis| std::cmp::Reverse(basis.reference.size()));
        let (mut judgement, mut bases) = (weigh(&[]), Vec::new());
        for basis in candidates {
            bases.push(basis);
            let with_it = weigh(&bases);
            if with_it.cost() < judgement.cost() {
                judgement = with_it;
            } else {
                bases.pop();
            }
        }
        Judgement { bases, ..judgement }
    }

    fn bases(&self, written: &Written, right: &Right, matching: &Matching, earlier: &Earlier) -> Vec<Basis> {
        let (grammar, class, method) = (&*self.grammar, self.class, method_of(self.class));
        let true_sets = &right.construction.sets;
        let own_sets = earlier.all::<OwnSets>().map(|(id, own)| (id, &own.sets)).filter(|(_, sets)| {
            let matters =
                sets.first != true_sets.first || method == LrMethod::Slr && sets.follow != true_sets.follow;
            class.k > 0 && sets.k == class.k && matters
        });
        let own_sets: Vec<_> = own_sets.collect();

        let mut bases = Vec::new();
        let mut add = |source, construction: Option<Construction>, hint: &[Option<usize>]| {
            bases.extend(
                construction.and_then(|construction| self.basis(source, &construction, written, right, hint)),
            );
        };
        for &(id, sets) in &own_sets {
            let construction = Construction::from_sets(grammar, method, sets.clone()).ok();
            add(format!("your sets in question {id}"), construction, &matching.images);
        }
        for (id, own) in earlier.all::<OwnAutomaton>() {
            let with = |sets| own.construction(grammar, class, &right.construction, sets);
            add(format!("your automaton in question {id}"), with(true_sets), &[]);
            for &(sets_id, sets) in own_sets.iter().filter(|_| method == LrMethod::Slr || class.k > 1) {
                add(
                    format!("your automaton in question {id} with your sets in question {sets_id}"),
                    with(sets),
                    &[],
                );
            }
        }
        bases
    }

    fn basis(
        &self,
        source: String,
        construction: &Construction,
        written: &Written,
        right: &Right,
        hint: &[Option<usize>],
    ) -> Option<Basis> {
        let reference = Reference::new(self.rows_of(construction, &Budget::for_student()).ok()?);
        let outcome = reference.match_states(&written.rows, Effort { hint: Some(hint), ..Effort::FULL });
        let matching = outcome.best?;
        let faults: FxHashSet<_> = reference.faults(&written.rows, &matching.images).into_iter().collect();

        // A right state is left out here if every state that stands for it is. One that has none is not due.
        let mut left_out: Vec<Option<usize>> = vec![None; right.reference.states().len()];
        if faults.iter().any(|fault| matches!(fault, Fault::Missing(_))) {
            let counterparts = right.reference.match_states(reference.states(), Effort::FULL).best?.images;
            for (state, counterpart) in counterparts.into_iter().enumerate() {
                let cost = if faults.contains(&Fault::Missing(state)) { reference.weight(state) } else { 0 };
                if let Some(least) = counterpart.map(|counterpart| &mut left_out[counterpart]) {
                    *least = Some(least.map_or(cost, |least| least.min(cost)));
                }
            }
        }
        let left_out = left_out.into_iter().map(Option::unwrap_or_default).collect();
        Some(Basis { source, reference, matching, floor: outcome.floor, faults, left_out })
    }
}

/// The faults against the right table, weighed against some bases.
struct Weighing<'a> {
    written: &'a Written<'a>,
    right: &'a Right,
    matching: &'a Matching,
    bases: &'a [Basis],
}

impl Weighing<'_> {
    fn of(&self, faults: &[Fault]) -> Judgement {
        let mut judgement = Judgement::default();
        for fault in faults {
            let cost = match *fault {
                Fault::Entry { state, .. } => usize::from(self.is_wrong_by_all(state, fault)),
                Fault::Twice { state, .. } => usize::from(self.is_copy(state)),
                Fault::Surplus(state) => self.weigh_surplus(state, &mut judgement),
                Fault::Missing(state) => self
                    .bases
                    .iter()
                    .map(|basis| basis.left_out[state])
                    .fold(self.right.reference.weight(state), usize::min),
            };
            match cost {
                0 => judgement.carried.push(fault.clone()),
                _ => judgement.charged.push((fault.clone(), cost)),
            }
        }
        judgement
    }

    fn matching_bases(&self, state: usize) -> impl Iterator<Item = &Basis> {
        self.bases.iter().filter(move |basis| basis.matching.images[state].is_some())
    }

    fn is_wrong_by_all(&self, state: usize, fault: &Fault) -> bool {
        self.matching_bases(state).all(|basis| basis.faults.contains(fault))
    }

    /// Whether some matching joins a row to an earlier one, and none tells the two apart.
    fn is_copy(&self, state: usize) -> bool {
        let matchings = || self.bases.iter().map(|basis| &basis.matching).chain([self.matching]);
        (0..state).any(|other| {
            let mut pairs = matchings()
                .filter_map(|matching| matching.images[state].zip(matching.images[other]))
                .peekable();
            pairs.peek().is_some() && pairs.all(|(mine, theirs)| mine == theirs)
        })
    }

    /// A row that only the student's own automaton has is marked against that, cell by cell.
    fn weigh_surplus(&self, state: usize, judgement: &mut Judgement) -> usize {
        let row = &self.written.rows[state];
        let Some((basis, image)) =
            self.bases.iter().find_map(|basis| Some((basis, basis.matching.images[state]?)))
        else {
            return row.len();
        };
        let absent =
            basis.reference.states()[image].iter().filter(|entry| cells::find(row, entry.key).is_none());
        let faults = row.iter().chain(absent).map(|entry| Fault::Entry { state, key: entry.key });
        let wrong: Vec<_> = faults.filter(|fault| self.is_wrong_by_all(state, fault)).collect();
        if wrong.len() >= row.len() || self.is_copy(state) {
            return row.len();
        }
        judgement.charged.extend(wrong.into_iter().map(|fault| (fault, 1)));
        0
    }
}
