//! Marks the lookahead set of each reduce item.

use std::sync::Arc;

use super::{Tally, best, followed};
use crate::analysis::automaton::StateId;
use crate::analysis::class::{Class, LrConstruction, LrMethod};
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::lr_table::Action;
use crate::analysis::{Budget, TooLarge, collection};
use crate::grammar::Grammar;
use crate::marking::carry::{Earlier, OwnCells, OwnSets, OwnTable};
use crate::marking::verdict::{ClassReference, Finding};
use crate::marking::{Diagnosis, Marked, Mistake};
use crate::notation::answers::{ItemCore, StatedItem};
use crate::notation::drills::lookaheads::StatedGroup;
use crate::notation::label;
use crate::notation::lexicon::excerpt;

#[derive(Clone)]
pub(crate) struct Reduction {
    pub state: StateId,
    pub item: Item,
    pub lookaheads: LookaheadSet,
}

pub(crate) struct LookaheadsReference {
    grammar: Arc<Grammar>,
    pub class: ClassReference,
}

/// A stated reduce item, and the reductions that it may mean.
struct Claim<'a> {
    stated: &'a StatedItem,
    group: &'a StatedGroup,
    candidates: Vec<usize>,
}

impl LookaheadsReference {
    pub fn new(grammar: Arc<Grammar>, class: Class, budget: &Budget) -> Result<Self, TooLarge> {
        Ok(Self { class: ClassReference::new(Arc::clone(&grammar), class, budget)?, grammar })
    }

    /// The start rule's item accepts, and is no reduction.
    pub fn reductions(&self, construction: &LrConstruction) -> Vec<Reduction> {
        let (grammar, automaton) = (&*self.grammar, &construction.automaton);
        let of_state = |state| {
            let complete = automaton.items(grammar, state).filter(|(item, _)| self.reduces(*item));
            complete.map(move |(item, lookaheads)| Reduction { state, item, lookaheads: lookaheads.clone() })
        };
        automaton.state_ids().flat_map(of_state).collect()
    }

    fn reduces(&self, item: Item) -> bool {
        item.next(&self.grammar).is_none() && item.rule != self.grammar.start_rule()
    }

    pub fn mark(&self, groups: &[StatedGroup], earlier: &Earlier) -> Marked {
        best(self.class.lr_readings().map(|construction| {
            let right = self.reductions(construction);
            let claims = self.claims(groups, construction, &right, earlier);
            let plain = self.against(&claims, construction, &right);
            let size = |reductions: &[Reduction]| reductions.iter().map(|one| one.lookaheads.len()).sum();
            match (!plain.credit.is_full())
                .then(|| self.own_reductions(construction, &right, earlier))
                .flatten()
            {
                Some((id, own)) => {
                    followed(plain, self.against(&claims, construction, &own), id, [size(&own), size(&right)])
                }
                None => plain,
            }
        }))
    }

    /// The lookaheads in the student's own automaton for this method, or those that their own sets give.
    fn own_reductions<'e>(
        &self,
        construction: &LrConstruction,
        right: &[Reduction],
        earlier: &'e Earlier,
    ) -> Option<(&'e str, Vec<Reduction>)> {
        let class = self.class.class;
        if let Some((id, own)) =
            earlier.all::<OwnTable>().find(|(_, own)| own.class == class && !own.is_right)
            && let OwnCells::Lr { table, states, .. } = &own.cells
        {
            let own = |one: &Reduction| {
                let row =
                    table.rows.get(states.matched.iter().position(|&state| state == Some(one.state))?)?;
                let cells =
                    row.actions.iter().filter(|(_, cell)| cell.contains(&Action::Reduce(one.item.rule)));
                Some(Reduction { lookaheads: cells.map(|(&column, _)| column).collect(), ..*one })
            };
            return Some((id, right.iter().map(|one| own(one).unwrap_or_else(|| one.clone())).collect()));
        }
        let (id, own) = OwnSets::merged(earlier, &construction.sets)?;
        let automaton =
            collection::automaton(&self.grammar, class.lr_method()?, &own.sets, &Budget::for_student())
                .ok()?;
        let own = self.reductions(&LrConstruction { sets: own.sets, automaton, first_conflict: None });
        let is_alike =
            own.iter().map(|one| (one.state, one.item)).eq(right.iter().map(|one| (one.state, one.item)));
        is_alike.then_some((id, own))
    }

    /// A label that no earlier answer defines may mean any state that has all the items given under it.
    fn claims<'a>(
        &self,
        groups: &'a [StatedGroup],
        construction: &LrConstruction,
        right: &[Reduction],
        earlier: &Earlier,
    ) -> Vec<Claim<'a>> {
        let mut claims = Vec::new();
        for group in groups {
            let has_all = |&state: &StateId| {
                let has = |stated: &StatedItem| {
                    construction
                        .automaton
                        .items(&self.grammar, state)
                        .any(|(item, _)| stated.core == ItemCore::Known(item))
                };
                group.items.iter().all(has)
            };
            let states = match self.class.locate(construction, &group.place, earlier) {
                Some(Ok(states)) => Some(states),
                Some(Err(Finding::False(_))) => Some(Vec::new()),
                _ => Some(construction.automaton.state_ids().filter(has_all).collect::<Vec<_>>())
                    .filter(|states| !states.is_empty()),
            };
            for stated in &group.items {
                let is_asked = match stated.core {
                    ItemCore::Known(item) => self.reduces(item),
                    ItemCore::PastEnd => false,
                    ItemCore::Impossible => true,
                };
                let fits = |&index: &usize| {
                    stated.core == ItemCore::Known(right[index].item)
                        && states.as_ref().is_none_or(|states| states.contains(&right[index].state))
                };
                claims.extend(is_asked.then(|| Claim {
                    stated,
                    group,
                    candidates: (0..right.len()).filter(fits).collect(),
                }));
            }
        }
        claims
    }

    /// By reduction, the claims taken for it. The surest choose first, and then the closest.
    fn assign<'c, 'a>(claims: &'c [Claim<'a>], right: &[Reduction]) -> Vec<Vec<&'c Claim<'a>>> {
        let distance = |claim: &Claim, index: usize| {
            let own = claim.stated.lookaheads.clone().unwrap_or_default();
            own.len() + right[index].lookaheads.len() - 2 * own.intersection(&right[index].lookaheads).len()
        };
        let mut order: Vec<_> = claims.iter().collect();
        order.sort_by_cached_key(|claim| {
            (claim.candidates.len() > 1, claim.candidates.iter().map(|&index| distance(claim, index)).min())
        });
        let mut taken: Vec<Vec<&Claim>> = vec![Vec::new(); right.len()];
        for claim in order {
            let key = |claim: &Claim| claim.group.place.state.as_deref().map(label::key);
            let rank = |&&index: &&usize| {
                let is_same_state = taken[index]
                    .first()
                    .is_some_and(|other| key(other).is_some() && key(other) == key(claim));
                (!is_same_state, !taken[index].is_empty(), distance(claim, index))
            };
            if let Some(&index) = claim.candidates.iter().min_by_key(rank) {
                taken[index].push(claim);
            }
        }
        taken
    }

    fn against(&self, claims: &[Claim], construction: &LrConstruction, right: &[Reduction]) -> Marked {
        let (grammar, mut tally) = (&*self.grammar, Tally::default());
        let prefixes = construction.automaton.shortest_prefixes();
        let mut is_slr = self.class.class.lr_method() != Some(LrMethod::Slr);
        for (reduction, claims) in right.iter().zip(Self::assign(claims, right)) {
            let place = match claims.first().and_then(|claim| claim.group.place.state.as_ref()) {
                Some(label) => format!("in your state {label}"),
                None => format!("after `{}`", grammar.show_string(&prefixes.of(reduction.state))),
            };
            let name = format!("the set of {} {place}", reduction.item.show(grammar));
            let Some(first) = claims.first() else {
                let (shown, hint) = (
                    reduction.lookaheads.show(grammar),
                    "A reduce item is left out. Look for a dot at the end in every state.",
                );
                let message = format!(
                    "{} {place} is left out. Its lookaheads are {shown}.",
                    reduction.item.show(grammar)
                );
                tally.charge(reduction.lookaheads.len().max(1), Mistake::new("missing-item", message, hint));
                tally.missing_row(name, shown);
                continue;
            };
            let written: LookaheadSet = claims
                .iter()
                .flat_map(|claim| &claim.stated.lookaheads)
                .flat_map(LookaheadSet::iter)
                .collect();
            is_slr &= written == *construction.sets.follow(grammar.rule(reduction.item.rule).head);
            let why = |member, belongs| self.reason(construction, reduction, member, belongs);
            tally.compare(grammar, (&name, first.stated.line), [&written, &reduction.lookaheads], why);
        }
        if is_slr && tally.marked.mistakes.iter().any(|mistake| mistake.code == "extra-lookahead") {
            let message = "These are the FOLLOW sets, as SLR has them. Only what can follow in the item's own state counts here.";
            tally.marked.diagnoses.push(Diagnosis { code: "slr-for-lalr", message: message.to_owned() });
        }
        for claim in claims.iter().filter(|claim| claim.candidates.is_empty()) {
            let text = excerpt(&claim.stated.text);
            let message = format!("`{text}` is no reduce item of the state that it is given for.");
            tally.charge(1, Mistake::new("extra-item", &message, &message).at(claim.stated.line));
            tally.row(text, "", || None);
        }
        tally.finish(
            right.iter().map(|one| one.lookaheads.len().max(1)).sum(),
            "Your lookaheads",
            ["item", "lookaheads"],
        )
    }

    fn reason(
        &self,
        construction: &LrConstruction,
        reduction: &Reduction,
        member: Lookahead,
        belongs: bool,
    ) -> Option<String> {
        let (grammar, automaton) = (&*self.grammar, &construction.automaton);
        let rule = grammar.rule(reduction.item.rule);
        let (head, shown) = (grammar.name(rule.head), member.show(grammar));
        if !belongs {
            return Some(match construction.sets.follow(rule.head).contains(member) {
                true => {
                    format!("`{shown}` is in FOLLOW({head}), but in no context that leads to this state.")
                }
                false => format!("`{shown}` never follows {head}."),
            });
        }
        let leads_here = |&from: &StateId| {
            rule.body.iter().try_fold(from, |state, &symbol| automaton.goto(state, symbol))
                == Some(reduction.state)
        };
        automaton.state_ids().filter(leads_here).find_map(|from| {
            let gives = |&(item, after): &(Item, &LookaheadSet)| {
                let (sets, budget) = (&construction.sets, &Budget::for_student());
                let next =
                    || sets.concat(&sets.first_of(item.advanced().rest(grammar), budget)?, after, budget);
                item.next(grammar) == Some(rule.head.into()) && next().is_ok_and(|next| next.contains(member))
            };
            let (item, after) = automaton.items(grammar, from).find(gives)?;
            Some(format!(
                "The reduction can return to {}, where `{shown}` may follow {head}.",
                item.show_with(after, grammar)
            ))
        })
    }
}
