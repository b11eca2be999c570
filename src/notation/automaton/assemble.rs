//! Merges the mentions of each state, and resolves the labels in transitions.

use std::collections::{BTreeMap, BTreeSet};

use super::Listing;
use super::listing::{Reader, Way};
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::Grammar;
use crate::notation::answers::{
    AutomatonAnswer, Doubt, ItemCore, Read, StatedItem, StatedState, StatedTransition, Target,
};
use crate::notation::label::{self, Index};
use crate::notation::lexicon::excerpt;

const UNLABELLED: &str = "unlabelled set";

/// An item without its spelling. `None` is the item past the end marker.
type Content = (Result<Option<Item>, String>, Option<LookaheadSet>);

struct Assembly<'a> {
    grammar: &'a Grammar,
    index: Index,
    /// Further labels of a state, as in `I7 = GOTO(I4, a) = I3`, by key.
    aliases: BTreeMap<String, usize>,
    by_kernel: BTreeMap<BTreeSet<Content>, usize>,
    read: Read<AutomatonAnswer>,
}

pub(super) fn states(reader: Reader) -> Read<AutomatonAnswer> {
    let Reader { lexicon, k, mut listings, unread, skipped, .. } = reader;
    let mut assembly = Assembly {
        grammar: lexicon.grammar(),
        index: Index::default(),
        aliases: BTreeMap::new(),
        by_kernel: BTreeMap::new(),
        read: Read { answer: AutomatonAnswer::default(), unread, skipped },
    };
    assembly.check_labels_lead(&listings);
    let mut homes = vec![None; listings.len()];
    // What is stated outright comes first, so that working and prose can only agree with it or add to it.
    let stage = |listing: &Listing| (listing.labels.is_empty(), listing.items.is_empty(), listing.in_prose);
    let mut order: Vec<_> = (0..listings.len()).collect();
    order.sort_by_key(|&at| stage(&listings[at]));
    for at in order {
        homes[at] = assembly.place(&mut listings[at]);
    }
    assembly.connect(&listings, homes);
    if k > 0 {
        end_by_epsilon(&mut assembly.read.answer, k);
    }
    assembly.check_merged();
    assembly.check_run_together();
    let mut read = assembly.read;
    read.unread.sort_by_key(|doubt| doubt.line);
    read.skipped.sort_by_key(|doubt| doubt.line);
    read.skipped.dedup();
    read
}

fn core_of(item: &StatedItem) -> Result<Option<Item>, String> {
    match item.core {
        ItemCore::Known(core) => Ok(Some(core)),
        ItemCore::PastEnd => Ok(None),
        ItemCore::Impossible => Err(item.text.replace(' ', "")),
    }
}

fn contents<'i>(items: impl IntoIterator<Item = &'i StatedItem>) -> BTreeSet<Content> {
    items.into_iter().map(|item| (core_of(item), item.lookaheads.clone())).collect()
}

/// Each core once, with all its lookaheads.
fn merged(items: Vec<StatedItem>) -> Vec<StatedItem> {
    let mut places = BTreeMap::new();
    let mut merged: Vec<StatedItem> = Vec::with_capacity(items.len());
    for item in items {
        let place = *places.entry(core_of(&item)).or_insert(merged.len());
        match (merged.get_mut(place), &item.lookaheads) {
            (Some(known), Some(more)) => _ = known.lookaheads.get_or_insert_default().union_with(more),
            (Some(_), None) => {}
            (None, _) => merged.push(item),
        }
    }
    merged
}

impl Assembly<'_> {
    fn kernel(&self, items: &[StatedItem]) -> BTreeSet<Content> {
        contents(
            items
                .iter()
                .filter(|item| !matches!(item.core, ItemCore::Known(core) if !core.is_kernel(self.grammar))),
        )
    }

    fn state(&mut self, label: &str, line: usize) -> usize {
        let (state, states) = (self.index.insert(label), &mut self.read.answer.states);
        if state == states.len() {
            states.push(StatedState { label: label.to_owned(), line, ..StatedState::default() });
        }
        state
    }

    fn find(&self, label: &str) -> Option<usize> {
        let alias = || self.aliases.get(&label::key(label)).copied();
        self.index.exact(label).or_else(alias).or_else(|| self.index.find(label))
    }

    /// Stores a listing's items, and returns its state if it has one yet.
    fn place(&mut self, listing: &mut Listing) -> Option<usize> {
        let is_working = listing.items.is_empty();
        let items =
            merged(std::mem::take(if is_working { &mut listing.working } else { &mut listing.items }));
        let known = listing.labels.iter().find_map(|label| self.index.exact(label));
        let state = match (known, listing.labels.first()) {
            (Some(state), _) => state,
            _ if items.is_empty() => return None,
            (None, Some(label)) => self.state(label, listing.line),
            (None, None) => self.unlabelled(listing, &items)?,
        };
        self.aliases.extend(
            listing
                .labels
                .iter()
                .filter(|_| listing.labels.len() > 1)
                .map(|other| (label::key(other), state)),
        );
        if self.read.answer.states[state].items.is_empty() {
            self.by_kernel.entry(self.kernel(&items)).or_insert(state);
            self.read.answer.states[state].items = items;
        } else if !is_working {
            self.restate(state, listing, items);
        }
        Some(state)
    }

    /// The start item shares no state with an item whose dot has moved, so a set with both is several.
    fn check_run_together(&mut self) {
        let start = ItemCore::Known(Item::start(self.grammar));
        let has_moved = |item: &StatedItem| matches!(item.core, ItemCore::Known(core) if core.dot() > 0);
        if let [only] = self.read.answer.states.as_slice()
            && only.label.starts_with(UNLABELLED)
            && only.items.iter().any(|item| item.core == start)
            && only.items.iter().any(has_moved)
        {
            let message = "the item sets cannot be told apart; put a label such as `I0:` above each";
            self.read.unread.push(Doubt::new(only.line, message));
        }
    }

    /// A set with no label is a state if a goto leads to it, or if no set has a label.
    fn unlabelled(&mut self, listing: &Listing, items: &[StatedItem]) -> Option<usize> {
        let states = &self.read.answer.states;
        let is_reached = !listing.ways_in.is_empty();
        let known = self.by_kernel.get(&self.kernel(items)).copied().filter(|_| is_reached);
        if is_reached || states.first().is_none_or(|first| first.label.starts_with(UNLABELLED)) {
            return known.or_else(|| {
                Some(self.state(&format!("{UNLABELLED} {}", self.read.answer.states.len() + 1), listing.line))
            });
        }
        let message =
            format!("`{}` stands under no state's label; put one above it", excerpt(&items.first()?.text));
        self.read.skipped.push(Doubt::new(listing.line, message));
        None
    }

    /// To give a state's kernel in one place and its closure in another is no contradiction.
    fn restate(&mut self, state: usize, listing: &Listing, items: Vec<StatedItem>) {
        let known = &self.read.answer.states[state];
        let (old, new) = (contents(&known.items), contents(&items));
        let same_kernel = self.kernel(&known.items) == self.kernel(&items);
        if same_kernel && old.is_subset(&new) {
            self.read.answer.states[state].items = items;
        } else if !(new.is_subset(&old) && (same_kernel || listing.in_prose)) {
            let message = format!(
                "state {} has other items on line {}; give each state a label of its own",
                known.label, known.line
            );
            let doubts = if listing.in_prose { &mut self.read.skipped } else { &mut self.read.unread };
            doubts.push(Doubt::new(listing.line, message));
        }
    }

    fn connect(&mut self, listings: &[Listing], homes: Vec<Option<usize>>) {
        let mut transitions = Vec::new();
        for (listing, home) in listings.iter().zip(homes) {
            let own_label = listing.labels.first();
            for way in &listing.ways_in {
                match home.map(|state| self.read.answer.states[state].label.clone()).or(own_label.cloned()) {
                    Some(target) => transitions
                        .push((self.source(&way.label, way.line), Way { label: target, ..way.clone() })),
                    None => self
                        .read
                        .skipped
                        .push(Doubt::new(way.line, "this goto leads to no state; add `= I…`")),
                }
            }
            for way in &listing.ways_out {
                match home.or_else(|| Some(self.source(own_label?, listing.line))) {
                    Some(source) => transitions.push((source, way.clone())),
                    None => self
                        .read
                        .skipped
                        .push(Doubt::new(way.line, "this transition leaves no state; put a label above it")),
                }
            }
        }
        let mut seen = BTreeSet::new();
        for (source, Way { label, symbol, line }) in transitions {
            let target = self.find(&label).map_or_else(|| Target::Absent(label::key(&label)), Target::Given);
            if seen.insert((source, symbol, target.clone())) {
                self.read.answer.states[source].transitions.push(StatedTransition { symbol, target, line });
            }
        }
    }

    fn source(&mut self, label: &str, line: usize) -> usize {
        self.find(label).unwrap_or_else(|| self.state(label, line))
    }

    /// Where a label stands beside the middle of its state, the kernel above it seems to end the state before.
    fn check_labels_lead(&mut self, listings: &[Listing]) {
        let grammar = self.grammar;
        let is_split = |pair: &&[Listing]| {
            let ([.., before, last], [first, ..]) = (&pair[0].items[..], &pair[1].items[..]) else {
                return false;
            };
            let (ItemCore::Known(above), ItemCore::Known(beside)) = (last.core, first.core) else {
                return false;
            };
            before.line < last.line
                && first.line == pair[1].line
                && above.is_kernel(grammar)
                && !beside.is_kernel(grammar)
                && above.next(grammar) == Some(grammar.rule(beside.rule).head.into())
        };
        if let Some(pair) = listings.windows(2).find(is_split) {
            let message =
                "the items above this label may belong to its state; put each label above its items";
            self.read.unread.push(Doubt::new(pair[1].line, message));
        }
    }

    /// An answer that lists `I3`, `I6` and `I36` holds two automata, and either may be meant.
    fn check_merged(&mut self) {
        let states = &self.read.answer.states;
        let cores = |state: usize| states[state].items.iter().map(core_of).collect::<BTreeSet<_>>();
        let has_parts = |(state, stated): &(usize, &StatedState)| {
            let key = label::key(&stated.label);
            let is_part = |part: &str| {
                self.index.exact(part).is_some_and(|other| other != *state && cores(other) == cores(*state))
            };
            // No state that is numbered in turn has a number above the count of states.
            let is_joined = key.parse::<usize>().is_ok_and(|number| number > states.len());
            let mut halves = (1..key.len().min(4)).filter_map(|at| key.split_at_checked(at));
            key.contains(',') && key.split(',').all(is_part)
                || is_joined && halves.any(|(left, right)| left != right && is_part(left) && is_part(right))
        };
        if let Some((_, state)) = states.iter().enumerate().find(has_parts) {
            let message =
                format!("state {} merges states that are also listed; keep one automaton", state.label);
            self.read.unread.push(Doubt::new(state.line, message));
        }
    }
}

/// Books without an end marker let a lookahead stop short instead: `[S' → · S, ε]`.
fn end_by_epsilon(answer: &mut AutomatonAnswer, k: usize) {
    let mut sets: Vec<_> = answer
        .states
        .iter_mut()
        .flat_map(|state| &mut state.items)
        .filter_map(|item| item.lookaheads.as_mut())
        .collect();
    let has_epsilon = sets.iter().any(|set| set.contains(Lookahead::EMPTY));
    if has_epsilon && !sets.iter().any(|set| set.iter().any(|lookahead| lookahead.ends_input())) {
        for set in &mut sets {
            **set = set.iter().map(|lookahead| lookahead.extended(Lookahead::END.terminals(), k)).collect();
        }
    }
}
