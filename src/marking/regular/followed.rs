//! Checks each row of a subset construction against the student's own subset, so that a wrong one costs once.

use std::collections::{BTreeMap, BTreeSet};

use super::SubsetsReference;
use super::diagram::Place;
use super::findings::Findings;
use crate::analysis::regular::Subset;
use crate::analysis::{Budget, TooLarge};
use crate::marking::Diagnosis;
use crate::marking::diagnosis::{self, Evidence, Misconception};
use crate::marking::matching::wording;
use crate::notation::regular::Automaton;

const CLOSURE_FORGOTTEN: Misconception = Misconception {
    code: "epsilon-closure-forgotten",
    message: "Your subsets lack states that ε-moves lead to. Take the whole ε-closure of the start state, \
              and again after every move.",
};

/// A deterministic answer, with what is known of each state.
pub(super) struct Own<'a> {
    pub automaton: &'a Automaton,
    pub subsets: &'a [Option<Subset>],
    /// A dead state counts as left out, and so does every move into it.
    pub is_dead: Vec<bool>,
}

impl Own<'_> {
    pub fn target(&self, state: usize, letter: usize) -> Option<usize> {
        self.automaton.nfa.targets(state, Some(letter)).find(|&target| !self.is_dead[target])
    }

    /// Whether more is said about a state than that a move leads to it.
    pub fn is_written(&self, state: usize) -> bool {
        !self.is_dead[state]
            && (self.automaton.states[state].is_given || self.automaton.nfa.accepting.contains(&state))
    }
}

pub(super) struct Followed {
    pub findings: Findings,
    pub diagnoses: Vec<Diagnosis>,
    /// The states whose subsets the right construction never meets.
    pub unreal: Vec<usize>,
}

/// `None` unless every state has its subset, and past the limit on steps.
pub(super) fn check(right: &SubsetsReference, own: &Own) -> Option<Followed> {
    let empty = Subset::new();
    let subsets = own
        .subsets
        .iter()
        .zip(&own.is_dead)
        .map(|(subset, is_dead)| subset.as_ref().or(is_dead.then_some(&empty)));
    let subsets: Vec<_> = subsets.collect::<Option<_>>()?;
    let written = || (0..subsets.len()).filter(|&state| own.is_written(state));
    let mut check = Check {
        right,
        own,
        subsets: &subsets,
        rows: written().rev().map(|state| (subsets[state], state)).collect(),
        budget: Budget::for_student(),
        findings: Findings::default(),
        pending: Vec::new(),
        left_out: BTreeSet::new(),
        slips: BTreeSet::new(),
        unclosed: Vec::new(),
    };
    check.run().ok()?;
    let evidence = Evidence { misconception: CLOSURE_FORGOTTEN, explains: check.unclosed, contradicts: 0 };
    Some(Followed {
        diagnoses: diagnosis::choose(vec![evidence], check.findings.mistakes.len()),
        findings: check.findings,
        unreal: written().filter(|&state| !right.subsets.contains(subsets[state])).collect(),
    })
}

struct Check<'a> {
    right: &'a SubsetsReference,
    own: &'a Own<'a>,
    subsets: &'a [&'a Subset],
    /// The first written state with each subset.
    rows: BTreeMap<&'a Subset, usize>,
    budget: Budget,
    findings: Findings,
    /// States that have been reached.
    pending: Vec<usize>,
    left_out: BTreeSet<Subset>,
    /// Each subset that was called for, with the state that stands in its place.
    slips: BTreeSet<(Subset, usize)>,
    /// The mistakes that a forgotten closure explains.
    unclosed: Vec<usize>,
}

impl Check<'_> {
    fn run(&mut self) -> Result<(), TooLarge> {
        let (right, own) = (self.right, self.own);
        for &start in &own.automaton.nfa.starts {
            self.pending.push(start);
            if *self.subsets[start] != right.subsets[0] {
                self.note_closure(&right.given.nfa.starts, &right.subsets[0], start);
                self.slips.insert((right.subsets[0].clone(), start));
                self.findings.wrong_subset(right, own, start, &right.subsets[0], None);
            }
        }
        let mut reached = BTreeSet::new();
        while let Some(state) = self.pending.pop() {
            if !own.is_written(state) {
                self.leave_out(self.subsets[state].clone())?;
            } else if reached.insert(state) {
                self.row(state)?;
            }
        }
        for state in
            (0..self.subsets.len()).filter(|state| own.is_written(*state) && !reached.contains(state))
        {
            let weight = 1 + own.automaton.nfa.moves[state].len();
            self.findings.add(
                wording::surplus_state(own.automaton.label(state), weight),
                own,
                Place::State(state),
            );
            self.findings.cost += weight - 1;
        }
        Ok(())
    }

    fn note_closure(&mut self, kernel: &Subset, closure: &Subset, state: usize) {
        let is_unclosed = kernel.is_subset(self.subsets[state]) && self.subsets[state].is_subset(closure);
        self.unclosed.extend(is_unclosed.then_some(self.findings.mistakes.len()));
    }

    fn row(&mut self, state: usize) -> Result<(), TooLarge> {
        let (right, own, subset) = (self.right, self.own, self.subsets[state]);
        let (nfa, automaton) = (&right.given.nfa, own.automaton);
        if let Some(&first) = self.rows.get(subset).filter(|&&first| first != state) {
            let mistake = wording::state_twice(automaton.label(state), automaton.label(first));
            self.findings.add(mistake, own, Place::State(state));
        }
        if nfa.is_accepting(subset) != automaton.nfa.accepting.contains(&state) {
            self.findings.wrong_accepting(right, own, state, subset);
        }
        for letter in 0..nfa.letters {
            let kernel = nfa.moved(subset, letter, &self.budget)?;
            let due = Some(nfa.closure(kernel.clone(), &self.budget)?).filter(|due| !right.is_dead(due));
            let stated = own.target(state, letter);
            self.pending.extend(stated);
            if stated.map(|stated| self.subsets[stated]) == due.as_ref() {
                continue;
            }
            let row = due.as_ref().and_then(|due| self.rows.get(due).copied());
            self.pending.extend(row);
            if let (Some(stated), Some(due), None) = (stated, &due, row) {
                if self.slips.insert((due.clone(), stated)) {
                    self.note_closure(&kernel, due, stated);
                    self.findings.wrong_move(right, own, (state, letter), subset, Some(right.given.set(due)));
                }
                continue;
            }
            let name = row
                .map(|row| automaton.label(row).to_owned())
                .or_else(|| Some(right.given.set(due.as_ref()?)));
            self.findings.wrong_move(right, own, (state, letter), subset, name);
            due.map_or(Ok(()), |due| self.leave_out(due))?;
        }
        Ok(())
    }

    /// Charges a subset that has no row, and all that can be reached only through it.
    fn leave_out(&mut self, subset: Subset) -> Result<(), TooLarge> {
        let nfa = &self.right.given.nfa;
        let mut pending = vec![subset];
        while let Some(subset) = pending.pop() {
            if let Some(&row) = self.rows.get(&subset) {
                self.pending.push(row);
            } else if self.left_out.insert(subset.clone()) {
                self.budget.allow_states(self.left_out.len())?;
                let targets = (0..nfa.letters).map(|letter| nfa.step(&subset, letter, &self.budget));
                let mut targets: Vec<_> = targets.collect::<Result<_, _>>()?;
                targets.retain(|target| !self.right.is_dead(target));
                let weight = targets.len() + usize::from(nfa.is_accepting(&subset));
                self.findings.missing_state(self.right, &subset, weight);
                pending.append(&mut targets);
            }
        }
        Ok(())
    }
}
