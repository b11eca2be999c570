//! Follow-through inside one automaton: which faults are new, and which only follow from another.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::entries::{Entry, Fault, Key, Reference, Written, item_entry, transition_entry};
use super::findings::Findings;
use super::own::{Items, OwnItems};
use super::taint::Taint;
use super::{Demands, Right};
use crate::analysis::automaton::StateId;
use crate::analysis::item::Item;
use crate::analysis::sets::Sets;
use crate::grammar::{Grammar, Symbol};

#[derive(Debug, Default)]
pub(super) struct Judgement {
    pub images: Vec<Option<usize>>,
    /// Whether anything was excused by the student's own FIRST sets.
    pub uses_own_sets: bool,
    pub charged: Vec<Fault>,
    pub carried: Vec<Fault>,
    /// What the student's own items call for, in states that the right automaton lacks.
    pub implied: Vec<(usize, Entry)>,
}

#[derive(Clone, Copy)]
pub(super) struct FollowThrough<'a> {
    pub grammar: &'a Grammar,
    pub demands: Demands,
    pub right: &'a Right,
    pub written: &'a Written<'a>,
    pub own: &'a OwnItems<'a>,
    pub own_sets: Option<&'a Sets>,
}

impl FollowThrough<'_> {
    /// The matching of least cost may pair a state that a slip gave rise to with a right state that it only
    /// resembles. So the states are also matched by their kernels, and the kinder result stands.
    pub fn fairest(&self, images: &[Option<usize>]) -> Judgement {
        let (judgement, taint) = self.under(images);
        if judgement.carried.is_empty() {
            return judgement;
        }
        let automaton = &self.right.construction.automaton;
        let kernels = automaton.state_ids().map(|id| {
            let kernel = automaton.items(self.grammar, id).filter(|(item, _)| item.is_kernel(self.grammar));
            (self.own.identity(kernel.map(|(item, set)| (item, set.clone())).collect()), id.index())
        });
        let kernels: FxHashMap<_, _> = kernels.collect();
        let mut by_kernel = images.to_vec();
        for (state, image) in by_kernel.iter_mut().enumerate().take(self.own.states.len()) {
            let same = kernels.get(&self.own.identity(self.own.kernel(state))).copied();
            *image = same.or(image.filter(|_| !taint.is_offspring(state)));
        }
        let other = (by_kernel != images).then(|| self.under(&by_kernel).0);
        other.filter(|other| self.cost(other) < self.cost(&judgement)).unwrap_or(judgement)
    }

    fn cost(&self, judgement: &Judgement) -> usize {
        let findings = Findings::new(self.grammar, self.right, self.written, judgement);
        findings.charges().iter().map(|charge| findings.cost(charge)).sum()
    }

    fn under(&self, images: &[Option<usize>]) -> (Judgement, Taint<'_>) {
        let Self { grammar, demands, right, written, own, own_sets } = *self;
        let mut taint = Taint::new(grammar, own, &right.construction.sets);
        taint.trace(&right.reference, images, own_sets);
        let follower = Follower { taint: &taint, written, right, images, demands, own_sets };
        (follower.judge(right.reference.faults(&written.states, images)), taint)
    }
}

struct Follower<'a> {
    taint: &'a Taint<'a>,
    written: &'a Written<'a>,
    right: &'a Right,
    images: &'a [Option<usize>],
    demands: Demands,
    own_sets: Option<&'a Sets>,
}

impl Follower<'_> {
    fn judge(&self, faults: Vec<Fault>) -> Judgement {
        let is_needed = self.needed_states(&self.right.reference);
        let mut spare_copies = self.spare_copies();
        let mut judgement = Judgement {
            images: self.images.to_vec(),
            uses_own_sets: self.taint.uses_own_sets,
            ..Judgement::default()
        };
        for fault in faults {
            let follows = match fault {
                Fault::Entry { state, key: Key::Item(item) } => {
                    self.taint.excused.contains(&(state, Some(item)))
                }
                Fault::Entry { state, key: Key::Impossible(place) } => self.is_inherited(state, place),
                Fault::Entry { state, key: Key::On(symbol) } => self.transition_follows(state, symbol),
                Fault::Twice { state, .. } => {
                    self.images[state].is_some_and(|image| spare_copies[image].pop_first().is_some())
                }
                Fault::Surplus(state) => self.taint.excused.contains(&(state, None)),
                Fault::Missing(state) => !is_needed[state],
            };
            if let (true, &Fault::Surplus(state)) = (follows, &fault) {
                self.check_offspring(state, &mut judgement);
            }
            if follows { &mut judgement.carried } else { &mut judgement.charged }.push(fault);
        }
        // Nothing can be carried from a slip that is charged nowhere.
        if judgement.charged.is_empty() && !judgement.uses_own_sets {
            std::mem::swap(&mut judgement.charged, &mut judgement.carried);
        }
        judgement
    }

    fn transition_follows(&self, state: usize, symbol: Symbol) -> bool {
        if !self.taint.is_tainted(state, symbol) {
            return false;
        }
        let own = self.taint.own;
        let kernel = own.goto(state, symbol);
        let stated = self.written.entry(state, Key::On(symbol));
        if kernel.is_empty() {
            return stated.is_none();
        }
        let target = if self.demands.transitions {
            stated.and_then(|entry| entry.target)
        } else {
            own.successors[state].get(&symbol).copied()
        };
        target.is_some_and(|target| own.has_kernel(target, &kernel))
    }

    /// An item of no rule is carried where it takes the place of a kernel item that an earlier one did.
    fn is_inherited(&self, state: usize, place: usize) -> bool {
        let impossible = |state: usize| {
            self.written.states[state].iter().filter_map(|entry| match entry.key {
                Key::Impossible(place) => Some(place),
                _ => None,
            })
        };
        let Some(image) = self.images[state] else { return false };
        let replaced = self.right.reference.states()[image].iter().filter(|entry| {
            matches!(entry.key, Key::Item(item) if item.is_kernel(self.taint.grammar)
                && !self.taint.own.states[state].contains_key(&item)
                && self.taint.excused.contains(&(state, Some(item))))
        });
        impossible(state).take(replaced.count()).any(|other| other == place)
            && self.taint.tainted_predecessors(state).any(|(from, _)| impossible(from).next().is_some())
    }

    /// By right state: the distinct kernels that slips gave it. Each rightly makes one more copy.
    fn spare_copies(&self) -> Vec<BTreeSet<Items>> {
        let mut kernels = vec![BTreeSet::new(); self.right.reference.states().len()];
        for &(state, item) in &self.taint.excused {
            if let (Some(image), Some(item)) = (self.images[state], item)
                && item.is_kernel(self.taint.grammar)
                && self.taint.is_offspring(state)
            {
                kernels[image].insert(self.taint.own.kernel(state));
            }
        }
        kernels
    }

    /// The right states that were left out though the student's own items lead to them.
    fn needed_states(&self, reference: &Reference) -> Vec<bool> {
        let owners = reference.owners(self.images);
        let transitions = |state| self.right.construction.automaton.transitions(StateId::new(state));
        let mut pending = vec![0];
        for (state, image) in self.images.iter().enumerate().take(self.written.states.len()) {
            let open = image.iter().flat_map(|&image| transitions(image));
            let open = open.filter(|&&(symbol, target)| {
                owners[target.index()].is_none() && !self.transition_follows(state, symbol)
            });
            pending.extend(open.map(|(_, target)| target.index()));
        }
        let mut is_needed = vec![false; owners.len()];
        while let Some(state) = pending.pop() {
            if owners[state].is_none() && !std::mem::replace(&mut is_needed[state], true) {
                pending.extend(transitions(state).iter().map(|(_, target)| target.index()));
            }
        }
        is_needed
    }

    /// Marks a state that only a slip gave rise to by its own kernel.
    fn check_offspring(&self, state: usize, judgement: &mut Judgement) {
        let Taint { grammar, own, sets, .. } = *self.taint;
        let symbols = own.symbols_after_dot(state);
        let heads = symbols.iter().filter_map(|symbol| symbol.nonterminal());
        let added = heads.flat_map(|head| grammar.rules_of(head)).map(|&rule| Key::Item(Item::new(rule, 0)));
        let leaving = symbols.iter().map(|&symbol| Key::On(symbol)).filter(|_| self.demands.transitions);
        let given = self.written.states[state].iter().map(|entry| entry.key);
        let keys: BTreeSet<Key> =
            added.filter(|_| self.demands.closure).chain(leaving).chain(given).collect();
        for key in keys {
            let implied = match key {
                Key::Item(item) if item.is_kernel(grammar) => continue,
                Key::Item(item) => {
                    if [Some(sets), self.own_sets]
                        .into_iter()
                        .flatten()
                        .any(|sets| self.taint.follows_by_closure(state, item, sets))
                    {
                        continue;
                    }
                    own.closure_step(state, item, sets, &self.taint.budget)
                        .ok()
                        .flatten()
                        .map(|set| item_entry(item, set))
                }
                Key::On(symbol) if self.transition_follows(state, symbol) => continue,
                Key::On(symbol) => symbols.contains(&symbol).then(|| transition_entry(symbol, None)),
                Key::Impossible(_) => None,
            };
            judgement.implied.extend(implied.map(|entry| (state, entry)));
            judgement.charged.push(Fault::Entry { state, key });
        }
    }
}
