//! Marks the item sets and transitions of an LR automaton, under any state names.

pub(crate) mod construction;
mod diagram;
mod entries;
mod findings;
mod follow;
mod hand_on;
pub(crate) mod misconceptions;
mod own;
mod taint;
#[cfg(test)]
pub(super) mod tests;
mod text;

use std::sync::{Arc, OnceLock};

use construction::{Construction, method_of};
use entries::{Key, Reference, Value, Written};
use findings::Findings;
use follow::FollowThrough;
use own::OwnItems;
pub(crate) use own::{OwnAutomaton, has_split_states};
pub(crate) use text::as_lines;

use super::carry::{Earlier, OwnSets};
use super::credit::Credit;
use super::exhibit::{Exhibit, Figure};
use super::matching::{Cheapest, Effort, Matching, Suspect, wording};
use super::{Diagnosis, Marked};
use crate::analysis::automaton::{ShortestPrefixes, StateId};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::notation::answers::AutomatonAnswer;

/// What a question wants to see.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demands {
    pub class: Class,
    /// Whether the items that closure adds are required. They are checked either way.
    pub closure: bool,
    pub transitions: bool,
}

impl Demands {
    /// The length of the lookaheads that items must show. SLR has the LR(0) items.
    pub fn k(self) -> usize {
        if method_of(self.class) == LrMethod::Slr { 0 } else { self.class.k }
    }

    fn item_class(self) -> Class {
        if self.k() == 0 { Class::LR0 } else { self.class }
    }
}

/// The right automaton under one reading of the sets.
struct Right {
    construction: Construction,
    prefixes: ShortestPrefixes,
    reference: Reference,
    suspects: OnceLock<Vec<Suspect<Key, Value>>>,
}

pub(crate) struct AutomatonReference {
    grammar: Arc<Grammar>,
    demands: Demands,
    /// The usual reading comes first.
    readings: Vec<Right>,
    /// For the class itself, so with FOLLOW for SLR.
    sets: Sets,
}

impl AutomatonReference {
    pub fn new(grammar: Arc<Grammar>, demands: Demands, budget: &Budget) -> Result<Self, TooLarge> {
        let readings =
            Construction::all(&grammar, demands.item_class(), budget)?.into_iter().map(|construction| {
                Right {
                    prefixes: construction.automaton.shortest_prefixes(),
                    reference: Reference::new(entries::of_automaton(
                        &construction.automaton,
                        demands,
                        &grammar,
                    )),
                    construction,
                    suspects: OnceLock::new(),
                }
            });
        let (readings, sets) =
            (readings.collect(), Sets::new(&grammar, demands.class.k, Reading::AllRules, budget)?);
        Ok(Self { grammar, demands, readings, sets })
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.iter().any(|right| right.reference.states() != self.readings[0].reference.states())
    }

    /// The right automaton, as students write it.
    pub fn lines(&self) -> Vec<String> {
        text::solution(self.readings[0].reference.states(), &self.grammar)
    }

    pub fn mark(&self, answer: &AutomatonAnswer, earlier: &Earlier) -> Marked {
        let written = Written::new(answer, self.demands, &self.grammar);
        let mut cheapest = Cheapest::new();
        for right in &self.readings {
            cheapest.offer(
                right,
                right.reference.match_states(&written.states, Effort::FULL.beating(cheapest.cost())),
            );
        }
        let is_right = cheapest.is_faultless();
        let Some((right, matching)) = cheapest.best else {
            return Marked::for_review(0, wording::too_large(answer.states.len()));
        };

        let (k, first) = (self.demands.k(), &right.construction.sets.first);
        let own_sets = earlier.all::<OwnSets>().map(|(id, own)| (id, &own.sets));
        let mut own_sets =
            own_sets.filter(|(_, sets)| !is_right && k > 0 && sets.k == k && sets.first != *first);
        let (sets_id, own_sets) = own_sets.next().unzip();
        let own = self.own_items(&written, right, &matching, own_sets);
        let follow = FollowThrough {
            grammar: &self.grammar,
            demands: self.demands,
            right,
            written: &written,
            own: &own,
            own_sets,
        };
        let mut marked =
            if is_right { Marked::right() } else { self.mark_faults(&follow, &matching, sets_id) };
        if !marked.credit.is_full() {
            marked.review.extend(wording::doubt(
                matching.cost.entries(),
                cheapest.floor,
                right.reference.size(),
            ));
        }
        marked.carries = self.hand_on(&written, &own, right, &matching);
        marked
    }

    fn own_items(
        &self,
        written: &Written,
        right: &Right,
        matching: &Matching,
        own_sets: Option<&Sets>,
    ) -> OwnItems<'_> {
        let close_with = (!self.demands.closure).then(|| own_sets.unwrap_or(&right.construction.sets));
        let merges = method_of(self.demands.class) == LrMethod::Lalr;
        let mut own = OwnItems::new(written, &self.grammar, merges, close_with);
        let owners = right.reference.owners(&matching.images);
        own.infer_successors(|state, symbol| {
            owners[right.construction.automaton.goto(StateId::new(matching.images[state]?), symbol)?.index()]
        });
        own
    }

    fn mark_faults(&self, follow: &FollowThrough, matching: &Matching, sets_id: Option<&str>) -> Marked {
        let FollowThrough { grammar, written, right, .. } = *follow;
        let (size, judgement) = (right.reference.size(), follow.fairest(&matching.images));
        let findings = Findings::new(grammar, right, written, &judgement);
        let charges = findings.charges();

        let mut marked = Marked { credit: Credit::of(matching.cost.entries(), size), ..Marked::default() };
        if !judgement.carried.is_empty() {
            let cost = charges.iter().map(|charge| findings.cost(charge)).sum();
            let spoilt = charges.iter().map(|charge| findings.written_cost(charge)).sum();
            let own_size = written.size().saturating_sub(spoilt) + cost;
            marked.credit =
                Credit::carried(marked.credit, Credit::of(cost, own_size.min(size)), own_size, size);
            let source = match sets_id.filter(|_| judgement.uses_own_sets) {
                Some(id) => format!("your own items and your FIRST sets in question {id}"),
                None => "your own items".to_owned(),
            };
            let places = wording::carried_places(&judgement.carried, &written.labels);
            let what = format!("{places} that differ from the right automaton only because of {source}");
            marked.notes = wording::carried_notes(&what, marked.credit, own_size);
        }
        marked.mistakes = charges.iter().map(|charge| findings.mistake(charge)).collect();
        if !charges.is_empty() {
            let suspects = right.suspects.get_or_init(|| self.suspects(right));
            marked.diagnoses =
                right.reference.diagnose(suspects, &written.states, matching, &judgement.charged);
        }
        let diagram = diagram::draw(&findings, &charges);
        marked.exhibits.push(Exhibit::own("Your automaton", Figure::Diagram(diagram)));
        marked
    }

    fn suspects(&self, right: &Right) -> Vec<Suspect<Key, Value>> {
        let (grammar, construction) = (&*self.grammar, &right.construction);
        let mut all = misconceptions::all(grammar, self.demands.item_class(), construction);
        let mut add = |code, message: &str, construction| {
            all.push((Diagnosis { code, message: message.to_owned() }, construction))
        };
        add(
            "end-marker-forgotten",
            "The lookaheads never hold the end marker. The start item has `$`, and closure passes it on.",
            construction.edited(grammar, |state| {
                state.items.iter_mut().for_each(|(_, set)| *set = set.without(Lookahead::END))
            }),
        );
        add(
            "epsilon-item-forgotten",
            "The items of ε-rules are left out. Closure adds `A → ·` like any other rule of A.",
            construction.edited(grammar, |state| {
                state.items.retain(|(item, _)| !grammar.rule(item.rule).body.is_empty())
            }),
        );
        add(
            "closure-forgotten",
            "The states show their kernels alone. Add the items of each nonterminal that stands after a dot.",
            construction.edited(grammar, |state| state.items.retain(|(item, _)| item.is_kernel(grammar))),
        );
        add(
            "transitions-forgotten",
            "The item sets are given without the transitions between them.",
            construction.edited(grammar, |state| state.transitions.clear()),
        );
        let suspects = all.into_iter().filter_map(|(diagnosis, construction)| {
            let states = entries::of_automaton(&construction.automaton, self.demands, grammar);
            (states != right.reference.states())
                .then(|| Suspect { diagnosis, reference: Reference::new(states) })
        });
        suspects.collect()
    }
}
