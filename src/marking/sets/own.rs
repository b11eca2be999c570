//! The student's sets laid against the slots, and what follows from them.

use super::flaws::first_given_nullable;
use super::slot::{Slot, alone, as_set};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::marking::carry::OwnSets;
use crate::marking::numbering::Scheme;
use crate::notation::answers::{SetsAnswer, StatedSet};

/// What the student wrote for one slot.
#[derive(Clone, Debug, Default)]
pub(super) struct Given {
    pub members: LookaheadSet,
    pub impossible: Vec<String>,
    pub line: usize,
}

impl<Subject> From<&StatedSet<Subject>> for Given {
    fn from(set: &StatedSet<Subject>) -> Self {
        Self { members: set.members.clone(), impossible: set.impossible.clone(), line: set.line }
    }
}

/// Whether the answer calls a string nullable, itself or symbol by symbol. Silence means no.
pub(super) fn calls_nullable(answer: &SetsAnswer, string: &[Symbol]) -> bool {
    let stated = |string: &[Symbol]| answer.nullable.iter().find(|stated| stated.subject == string);
    let each = || string.chunks(1).all(|symbol| stated(symbol).is_some_and(|stated| stated.nullable));
    stated(string).map_or_else(each, |stated| stated.nullable)
}

pub(super) fn given(slot: &Slot, answer: &SetsAnswer, scheme: Scheme, grammar: &Grammar) -> Option<Given> {
    match slot {
        Slot::Nullable(string) => {
            let stated = answer.nullable.iter().find(|stated| stated.subject == *string);
            let line = stated.or(answer.nullable.first())?.line;
            Some(Given { members: as_set(calls_nullable(answer, string)), impossible: Vec::new(), line })
        }
        Slot::First(string) => answer.first.iter().find(|set| set.subject == *string).map(Given::from),
        Slot::Follow(id) => answer.follow.iter().find(|set| set.subject == *id).map(Given::from),
        Slot::Predict(rule) => answer
            .predict
            .iter()
            .find(|set| scheme.rule(&set.subject, grammar) == Some(*rule))
            .map(Given::from),
    }
}

/// The answer with `$` written in, if it follows Aho and Ullman, for whom FOLLOW_k just stops short.
pub(super) fn with_end_marker(answer: &SetsAnswer, grammar: &Grammar, k: usize) -> Option<SetsAnswer> {
    let start = answer.follow.iter().find(|set| set.subject == grammar.start())?;
    let mut members = answer.follow.iter().flat_map(|set| set.members.iter());
    if k == 0 || !start.members.contains(Lookahead::EMPTY) || members.any(|member| member.ends_input()) {
        return None;
    }
    let mut answer = answer.clone();
    let follow = answer.follow.iter_mut().map(|set| &mut set.members);
    for set in follow.chain(answer.predict.iter_mut().map(|set| &mut set.members)) {
        *set = set.iter().map(|member| member.extended(&[TerminalId::END], k)).collect();
    }
    Some(answer)
}

/// Each slot's value if the student's sets from the stages before it are taken as true.
pub(super) struct Followed {
    pub values: Vec<LookaheadSet>,
    pub own: OwnSets,
}

/// Nullable feeds FIRST, FIRST feeds FOLLOW, and both feed predict. `base` is what earlier answers left.
///
/// `omits_epsilon` says of a slot that its ε is stated elsewhere or not at all.
pub(super) fn follow_through(
    grammar: &Grammar,
    base: &OwnSets,
    stated: &[(&Slot, Option<&Given>)],
    omits_epsilon: impl Fn(&[Symbol]) -> bool,
) -> Result<Followed, TooLarge> {
    let budget = &Budget::for_student();
    let mut own = base.clone();
    let mut values = vec![LookaheadSet::default(); stated.len()];
    let mut stage = |own: &OwnSets, belongs: fn(&Slot) -> bool| {
        let mut written = Vec::new();
        for (value, &(slot, given)) in values.iter_mut().zip(stated).filter(|(_, (slot, _))| belongs(slot)) {
            *value = slot.value(grammar, &own.sets, budget)?;
            written.extend(given.map(|given| (slot, &given.members)));
        }
        Ok(written)
    };

    let was_nullable: Vec<_> = own.sets.first.iter().map(|set| set.contains(Lookahead::EMPTY)).collect();
    let mut nullable = was_nullable.clone();
    for (slot, members) in stage(&own, |slot| matches!(slot, Slot::Nullable(_)))? {
        if let Some(id) = slot.string().and_then(alone) {
            nullable[id.index()] = !members.is_empty();
        }
    }
    if nullable != was_nullable {
        own.sets.first = first_given_nullable(grammar, &own.sets, |id| nullable[id.index()], budget)?.first;
    }

    for (slot, members) in stage(&own, |slot| matches!(slot, Slot::First(string) if alone(string).is_some()))?
    {
        let Some(id) = slot.string().and_then(alone) else { continue };
        own.sets.first[id.index()] = members.clone();
        if nullable[id.index()] && omits_epsilon(&[id.into()]) {
            own.sets.first[id.index()].insert(Lookahead::EMPTY);
        }
    }
    stage(&own, |slot| matches!(slot, Slot::First(string) if alone(string).is_none()))?;
    if own.sets.first != base.sets.first {
        own.sets = own.sets.with_follow_from_first(grammar, budget)?;
    }

    for (slot, members) in stage(&own, |slot| matches!(slot, Slot::Follow(_)))? {
        if let Slot::Follow(id) = slot {
            // No table has a column for ε, so a stray one has no consequences.
            own.sets.follow[id.index()] =
                members.iter().filter(|member| member.is_full(own.sets.k)).collect();
        }
    }
    for (slot, members) in stage(&own, |slot| matches!(slot, Slot::Predict(_)))? {
        if let Slot::Predict(rule) = slot {
            own.predict[rule.index()] =
                Some(members.iter().filter(|member| member.is_full(own.sets.k)).collect());
        }
    }
    Ok(Followed { values, own })
}
