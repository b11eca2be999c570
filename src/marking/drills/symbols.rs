//! Marks lists of the nonterminals with some property.

use std::sync::Arc;

use super::Tally;
use crate::analysis::property::Property;
use crate::analysis::symbols::{self, ShortestWords};
use crate::grammar::{Grammar, NonterminalId, RuleId};
use crate::marking::{Diagnosis, Marked, Mistake};
use crate::notation::drills::symbols::StatedList;

pub(crate) struct SymbolsReference {
    grammar: Arc<Grammar>,
    pub asked: Vec<Property>,
    /// By property: the lists that are accepted, the usual one first.
    accepted: Vec<Vec<Vec<NonterminalId>>>,
}

pub(crate) fn show_list(grammar: &Grammar, members: &[NonterminalId]) -> String {
    if members.is_empty() {
        return "none".to_owned();
    }
    members.iter().map(|&id| grammar.name(id)).collect::<Vec<_>>().join(", ")
}

fn definition(property: Property) -> &'static str {
    match property {
        Property::Unproductive => {
            "A nonterminal is productive if some rule for it has only terminals and productive nonterminals."
        }
        Property::Unreachable => {
            "A nonterminal is reachable if it is the start symbol, or stands in a rule for a reachable one."
        }
        Property::Useless => {
            "First remove the unproductive nonterminals with their rules, and then see what is still reachable."
        }
        Property::LeftRecursive => {
            "A is left-recursive if A ⇒+ A α, perhaps through other nonterminals or past nullable ones."
        }
        Property::Nullable => {
            "A nonterminal is nullable if some rule for it has nothing but nullable nonterminals."
        }
    }
}

impl SymbolsReference {
    pub fn new(grammar: Arc<Grammar>, asked: Vec<Property>) -> Self {
        let accepted = |&property: &Property| {
            let mut lists = vec![property.holders(&grammar)];
            // Many courses remove the unproductive nonterminals first, which can cut off others.
            if property == Property::Unreachable && asked.contains(&Property::Unproductive) {
                let (useless, productive) = (symbols::useless(&grammar), symbols::productive(&grammar));
                let cut_off: Vec<_> = useless.iter().copied().filter(|&id| productive.contains(id)).collect();
                let either =
                    useless.into_iter().filter(|id| cut_off.contains(id) || lists[0].contains(id)).collect();
                lists.extend([cut_off, either]);
            }
            lists
        };
        Self { accepted: asked.iter().map(accepted).collect(), grammar, asked }
    }

    pub fn lists(&self) -> impl Iterator<Item = (Property, &[NonterminalId])> {
        self.asked.iter().zip(&self.accepted).map(|(&property, lists)| (property, &lists[0][..]))
    }

    pub fn mark(&self, stated: &[Option<StatedList>]) -> Marked {
        let (grammar, mut tally, mut size) = (&*self.grammar, Tally::default(), 0);
        for ((&property, accepted), stated) in self.asked.iter().zip(&self.accepted).zip(stated) {
            let Some(StatedList { members, line }) = stated else {
                size += accepted[0].len().max(1);
                let hint = format!("List the {property} nonterminals, or write `none`.");
                let message = format!(
                    "The {property} nonterminals are not given: {}.",
                    show_list(grammar, &accepted[0])
                );
                tally.charge(accepted[0].len().max(1), Mistake::new("missing-list", message, hint));
                tally.missing_row(property.to_string(), show_list(grammar, &accepted[0]));
                continue;
            };
            let differing = |right: &[NonterminalId]| -> Vec<_> {
                grammar.nonterminals().filter(|id| right.contains(id) != members.contains(id)).collect()
            };
            let right = accepted.iter().min_by_key(|right| differing(right).len()).unwrap_or(&accepted[0]);
            let (wrong, worth) = (differing(right), right.len().max(1));
            size += worth;
            for (index, &id) in wrong.iter().enumerate() {
                // One list cannot lose what another has earned.
                tally.charge(
                    usize::from(index < worth),
                    self.mistake(property, id, right.contains(&id)).at(*line),
                );
            }
            tally.marked.diagnoses.extend(self.diagnose(property, members, &wrong));
            tally.row(property.to_string(), show_list(grammar, members), || Some(show_list(grammar, right)));
        }
        tally.finish(size, "Your lists", ["property", "nonterminals"])
    }

    fn mistake(&self, property: Property, id: NonterminalId, holds: bool) -> Mistake {
        let (name, rule) = (self.grammar.name(id), definition(property));
        let mistake = match holds {
            true => Mistake::new(
                "missing-symbol",
                format!("{name} is {property} too."),
                format!("The {property} list lacks something. {rule}"),
            ),
            false => Mistake::new(
                "extra-symbol",
                format!("{name} is not {property}."),
                format!("The {property} list has too much. {rule}"),
            ),
        };
        mistake.because(self.reason(property, id, holds))
    }

    fn reason(&self, property: Property, id: NonterminalId, holds: bool) -> Option<String> {
        let (grammar, name) = (&*self.grammar, self.grammar.name(id));
        let shown = |rules: &[RuleId]| {
            rules.iter().map(|&rule| grammar.show_rule(rule)).collect::<Vec<_>>().join(", then ")
        };
        Some(match (property, holds) {
            (Property::Unproductive | Property::Useless, true)
                if !symbols::productive(grammar).contains(id) =>
            {
                format!(
                    "Every rule for {name} has an unproductive nonterminal in it, so no derivation from {name} ends."
                )
            }
            (Property::Unproductive, _) => {
                format!(
                    "It derives `{}`.",
                    grammar.show_string(&ShortestWords::new(grammar).of(&[id.into()])?)
                )
            }
            (Property::Unreachable | Property::Useless, true) if symbols::reachable(grammar).contains(id) => {
                format!("{name} is reached only by rules that also have an unproductive nonterminal.")
            }
            (Property::Unreachable | Property::Useless, true) => {
                format!("No rule for a reachable nonterminal has {name} in it.")
            }
            (Property::Unreachable, false) => {
                let reachable = symbols::reachable(grammar);
                let reaches = |&rule: &RuleId| {
                    let rule = grammar.rule(rule);
                    rule.head != id && reachable.contains(rule.head) && rule.body.contains(&id.into())
                };
                format!("It is reached by {}.", grammar.show_rule(grammar.listed_rules().find(reaches)?))
            }
            (Property::Useless, false) => format!("{name} takes part in deriving some word."),
            (Property::LeftRecursive, true) => {
                format!("It comes to stand first again by {}.", shown(&symbols::left_recursion(grammar, id)?))
            }
            (Property::LeftRecursive, false) => format!("Nothing that {name} derives starts with {name}."),
            (Property::Nullable, true) => {
                let nullable = symbols::nullable(grammar);
                let vanishing =
                    grammar.rules_of(id).iter().filter(|&&rule| nullable.covers(&grammar.rule(rule).body));
                format!(
                    "It derives ε by {}.",
                    grammar.show_rule(*vanishing.min_by_key(|&&rule| grammar.rule(rule).body.len())?)
                )
            }
            (Property::Nullable, false) => format!("Every rule for {name} has a symbol that cannot vanish."),
        })
    }

    fn diagnose(
        &self,
        property: Property,
        members: &[NonterminalId],
        wrong: &[NonterminalId],
    ) -> Option<Diagnosis> {
        let grammar = &*self.grammar;
        let is_direct = |&id: &NonterminalId| {
            grammar.rules_of(id).iter().any(|&rule| grammar.rule(rule).body.first() == Some(&id.into()))
        };
        let fits = property == Property::LeftRecursive
            && !wrong.is_empty()
            && grammar.nonterminals().filter(is_direct).eq(members.iter().copied());
        let message = "Only direct left recursion is listed. It can also pass through other nonterminals, or hide behind nullable ones.";
        fits.then(|| Diagnosis { code: "indirect-recursion-ignored", message: message.to_owned() })
    }
}
