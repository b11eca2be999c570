//! Marks CLOSURE or GOTO of a given set of items.

use std::sync::Arc;

use super::{Tally, best, followed};
use crate::analysis::closure::Closure;
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::marking::carry::{Earlier, OwnSets};
use crate::marking::{Diagnosis, Marked, Mistake};
use crate::notation::answers::{ItemCore, StatedItem};
use crate::notation::lexicon::excerpt;

/// Each core once.
pub(crate) type Items = Vec<(Item, LookaheadSet)>;

pub(crate) fn add(items: &mut Items, item: Item, lookaheads: &LookaheadSet) {
    match items.iter_mut().find(|(known, _)| *known == item) {
        Some((_, all)) => _ = all.union_with(lookaheads),
        None => items.push((item, lookaheads.clone())),
    }
}

pub(crate) struct ItemSetReference {
    grammar: Arc<Grammar>,
    pub given: Items,
    /// The symbol of a GOTO.
    pub on: Option<Symbol>,
    sets: Sets,
    /// The usual result first.
    accepted: Vec<Items>,
}

fn closed(grammar: &Grammar, sets: &Sets, kernel: &Items, budget: &Budget) -> Result<Items, TooLarge> {
    let borrowed: Vec<_> = kernel.iter().map(|(item, lookaheads)| (*item, lookaheads)).collect();
    let mut items = kernel.clone();
    for (head, lookaheads) in Closure::new(grammar, sets, budget)?.of(&borrowed)? {
        grammar.rules_of(head).iter().for_each(|&rule| add(&mut items, Item::new(rule, 0), &lookaheads));
    }
    Ok(items)
}

impl ItemSetReference {
    pub fn new(
        grammar: Arc<Grammar>,
        given: Items,
        on: Option<Symbol>,
        k: usize,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let sets = Sets::new(&grammar, k, Reading::AllRules, budget)?;
        let mut reference = Self { grammar, given, on, sets, accepted: Vec::new() };
        for &reading in Reading::all_for(&reference.grammar) {
            let results = reference.results(&Sets::new(&reference.grammar, k, reading, budget)?, budget)?;
            reference.accepted.extend(results);
        }
        reference.accepted.dedup();
        Ok(reference)
    }

    /// A set that is not closed may be meant as a state's kernel, or just as it stands.
    fn results(&self, sets: &Sets, budget: &Budget) -> Result<Vec<Items>, TooLarge> {
        let whole = closed(&self.grammar, sets, &self.given, budget)?;
        let Some(on) = self.on else { return Ok(vec![whole]) };
        let goto = |from: &Items| {
            let moving = from.iter().filter(|(item, _)| item.next(&self.grammar) == Some(on));
            closed(
                &self.grammar,
                sets,
                &moving.map(|(item, set)| (item.advanced(), set.clone())).collect(),
                budget,
            )
        };
        let literal = Some(goto(&self.given)?).filter(|items| !items.is_empty());
        Ok([goto(&whole)?].into_iter().chain(literal).collect())
    }

    pub fn items(&self) -> &Items {
        &self.accepted[0]
    }

    pub fn has_two_results(&self) -> bool {
        self.accepted.iter().any(|items| {
            items.len() != self.items().len() || items.iter().any(|one| !self.items().contains(one))
        })
    }

    pub fn mark(&self, stated: &[StatedItem], earlier: &Earlier) -> Marked {
        let plain = best(self.accepted.iter().map(|right| self.against(stated, right)));
        let own = OwnSets::merged(earlier, &self.sets).filter(|_| !plain.credit.is_full());
        let follows = own.and_then(|(id, own)| {
            Some((id, self.results(&own.sets, &Budget::for_student()).ok()?.swap_remove(0)))
        });
        match follows {
            Some((id, items)) => {
                followed(plain, self.against(stated, &items), id, [items.len(), self.items().len()])
            }
            None => plain,
        }
    }

    fn against(&self, stated: &[StatedItem], right: &Items) -> Marked {
        let (grammar, mut tally) = (&*self.grammar, Tally::default());
        let (mut written, mut strays) = (Items::new(), Vec::<&StatedItem>::new());
        let bare =
            if self.sets.k == 0 { LookaheadSet::of(Lookahead::EMPTY) } else { LookaheadSet::default() };
        for item in stated {
            match item.core {
                ItemCore::Known(core) if right.iter().any(|one| one.0 == core) => {
                    add(
                        &mut written,
                        core,
                        item.lookaheads.as_ref().filter(|_| self.sets.k > 0).unwrap_or(&bare),
                    );
                }
                _ if strays.len() > 2 * right.len() + 50 => {}
                ItemCore::Known(_) if strays.iter().any(|other| other.core == item.core) => {}
                _ => strays.push(item),
            }
        }
        for (item, lookaheads) in right {
            let shown = item.show_with(lookaheads, grammar);
            if let Some((_, own)) = written.iter().find(|one| one.0 == *item) {
                if own != lookaheads {
                    let line = stated
                        .iter()
                        .find(|one| one.core == ItemCore::Known(*item))
                        .map_or(0, |one| one.line);
                    let message =
                        format!("The lookaheads of {} are {}.", item.show(grammar), lookaheads.show(grammar));
                    let hint = format!(
                        "Check the lookaheads of {}. An item [A → α · B β, w] gives B's items FIRST(β w).",
                        item.show(grammar)
                    );
                    tally.charge(
                        1,
                        Mistake::new("wrong-lookaheads", message, hint)
                            .at(line)
                            .because(self.origin(*item, right)),
                    );
                }
                tally.row("item", item.show_with(own, grammar), || Some(shown));
            } else if let Some(at) = strays.iter().position(|stray| self.may_be_slip_for(stray, *item)) {
                let stray = strays.remove(at);
                let (text, hint) = (excerpt(&stray.text), "Check its body and the place of its dot.");
                let mistake = Mistake::new(
                    "wrong-item",
                    format!("`{text}` should be {shown}."),
                    format!("`{text}` is miswritten. {hint}"),
                );
                tally.charge(1, mistake.at(stray.line).because(self.origin(*item, right)));
                tally.row("item", text, || Some(shown));
            } else {
                let hint = "An item is missing. Wherever a dot stands before a nonterminal, all its rules are added.";
                tally.charge(
                    1,
                    Mistake::new("missing-item", format!("{shown} is missing."), hint)
                        .because(self.origin(*item, right)),
                );
                tally.missing_row("item".to_owned(), shown);
            }
        }
        for stray in strays {
            let message = format!("`{}` does not belong in the set.", excerpt(&stray.text));
            tally.charge(1, Mistake::new("extra-item", &message, &message).at(stray.line));
            tally.row("item", excerpt(&stray.text), || None);
        }
        if self.on.is_some()
            && written.len() < right.len()
            && right.iter().all(|one| (one.0.dot() > 0) == written.iter().any(|own| own.0 == one.0))
        {
            let message = "The dots were moved, but GOTO also takes the closure of the result.".to_owned();
            tally.marked.diagnoses.push(Diagnosis { code: "closure-forgotten", message });
        }
        // Copying the question earns nothing.
        let size = right.iter().filter(|one| self.on.is_some() || !self.given.contains(one)).count();
        tally.finish(size, "Your items", ["", "as written"])
    }

    /// The same rule with the dot elsewhere, or no rule at all under the same head.
    fn may_be_slip_for(&self, stray: &StatedItem, item: Item) -> bool {
        match stray.core {
            ItemCore::Known(other) => other.rule == item.rule,
            _ => stray.text.split(' ').next() == Some(self.grammar.name(self.grammar.rule(item.rule).head)),
        }
    }

    fn origin(&self, item: Item, right: &Items) -> Option<String> {
        let grammar = &*self.grammar;
        if let Some(on) = self.on.filter(|_| item.dot() > 0) {
            return Some(format!(
                "The dot of {} moves over {}.",
                Item::new(item.rule, item.dot() - 1).show(grammar),
                grammar.show(on)
            ));
        }
        let head = grammar.rule(item.rule).head;
        let sources = right.iter().filter(|one| item.dot() == 0 && one.0.next(grammar) == Some(head.into()));
        let sources: Vec<_> = sources.map(|(item, set)| item.show_with(set, grammar)).collect();
        (!sources.is_empty())
            .then(|| format!("The dot stands before {} in {}.", grammar.name(head), sources.join(" and ")))
    }
}
