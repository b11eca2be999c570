//! The words for a mistake in a set, and the reason behind the right value.

use super::slot::Slot;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, evidence};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};
use crate::marking::Mistake;

/// `sets` are the right ones.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
}

impl Wording<'_> {
    pub(super) fn missing(self, slot: &Slot, member: Lookahead, is_given: bool) -> Mistake {
        let (name, shown) = (slot.name(self.grammar, self.sets.k), member.show(self.grammar));
        match slot {
            Slot::Nullable(_) => {
                let subject = self.grammar.show_string(slot.string().unwrap_or_default());
                let hint = format!("Look again at whether {subject} is nullable. {}", rule_for(slot));
                Mistake::new("missing-nullable", format!("{subject} is nullable."), hint)
            }
            _ if !is_given => {
                let hint = format!("{name} is not given.");
                Mistake::new("missing-element", format!("{name} is not given. It holds `{shown}`."), hint)
            }
            _ => {
                let hint = format!("{name} lacks something. {}", rule_for(slot));
                Mistake::new("missing-element", format!("{name} lacks `{shown}`."), hint)
            }
        }
    }

    pub(super) fn extra(self, slot: &Slot, shown: &str) -> Mistake {
        if let Slot::Nullable(string) = slot {
            let subject = self.grammar.show_string(string);
            let hint = format!("Look again at whether {subject} is nullable. {}", rule_for(slot));
            return Mistake::new("extra-nullable", format!("{subject} is not nullable."), hint);
        }
        let name = slot.name(self.grammar, self.sets.k);
        let hint = format!("{name} holds something too much. {}", rule_for(slot));
        Mistake::new("extra-element", format!("`{shown}` is not in {name}."), hint)
    }

    pub(super) fn why_in(self, slot: &Slot, member: Lookahead) -> Option<String> {
        match slot {
            Slot::Nullable(string) | Slot::First(string) => Some(format!("{}.", self.first(string, member)?)),
            Slot::Follow(id) => Some(format!("{}.", self.follow(*id, member)?)),
            Slot::Predict(rule) => self.why_predicted(*rule, member),
        }
    }

    pub(super) fn why_not_in(self, slot: &Slot, member: Lookahead) -> String {
        let shown = member.show(self.grammar);
        match slot {
            _ if member.terminals().len() > self.sets.k => {
                format!("Members are cut to length {}.", self.sets.k)
            }
            Slot::Nullable(string) | Slot::First(string) => {
                let subject = self.grammar.show_string(string);
                match member.first() {
                    None => format!("Every derivation from {subject} leaves a terminal."),
                    _ if member.ends_input() => "The end marker is in FOLLOW sets only.".to_owned(),
                    _ if member.is_full(self.sets.k) => {
                        format!("Nothing that {subject} derives starts with `{shown}`.")
                    }
                    _ => format!(
                        "A member shorter than k is a whole word, and {subject} does not derive `{shown}`."
                    ),
                }
            }
            _ if member.first().is_none() => {
                "Something always comes next, if only the end marker.".to_owned()
            }
            _ if !member.is_full(self.sets.k) => "A member shorter than k ends in `$`.".to_owned(),
            Slot::Follow(id) => self.why_not_following(*id, member),
            Slot::Predict(rule) => self.why_not_predicted(*rule, member),
        }
    }

    pub fn why_predicted(self, id: RuleId, lookahead: Lookahead) -> Option<String> {
        let rule = self.grammar.rule(id);
        let first = self.sets.first_of(&rule.body, &Budget::for_student()).ok()?;
        let shown = lookahead.show(self.grammar);
        if first.contains(lookahead) {
            let derivation = self.first(&rule.body, lookahead)?;
            return Some(format!("The body can start with `{shown}`: {derivation}."));
        }
        let joins =
            |start: Lookahead, rest: Lookahead| start.extended(rest.terminals(), self.sets.k) == lookahead;
        let split =
            |start| Some((start, self.sets.follow(rule.head).iter().find(|&rest| joins(start, rest))?));
        let (start, rest) = first.iter().find_map(split)?;
        let (start, head) = (start.show(self.grammar), self.grammar.name(rule.head));
        let follows = self.follow(rule.head, rest)?;
        Some(format!(
            "The body derives {start}, and `{}` is in FOLLOW({head}): {follows}.",
            rest.show(self.grammar)
        ))
    }

    pub fn why_not_predicted(self, rule: RuleId, lookahead: Lookahead) -> String {
        let predicted = self.sets.predict(self.grammar, rule, &Budget::for_student()).unwrap_or_default();
        let (rule, shown) = (self.grammar.show_rule(rule), lookahead.show(self.grammar));
        match predicted.len() {
            1..=12 => format!("{rule} is chosen on {}, and not on `{shown}`.", predicted.show(self.grammar)),
            _ => format!("`{shown}` cannot come next when {rule} is used."),
        }
    }

    fn first(self, string: &[Symbol], member: Lookahead) -> Option<String> {
        let forms = evidence::of_first(self.grammar, self.sets, string, member)?;
        let shown = evidence::show(self.grammar, &forms);
        Some(if forms.len() == 1 { format!("it is {shown}") } else { shown })
    }

    fn follow(self, id: NonterminalId, member: Lookahead) -> Option<String> {
        let forms = evidence::of_follow(self.grammar, self.sets, id, member)?;
        let (name, shown) = (self.grammar.name(id), evidence::show(self.grammar, &forms));
        Some(match member {
            _ if forms.len() == 1 => format!("{name} is the start symbol, so the input may end after it"),
            Lookahead::END => format!("{shown}, where {name} stands last"),
            _ => format!("{shown}, where `{}` follows {name}", member.show(self.grammar)),
        })
    }

    fn why_not_following(self, id: NonterminalId, member: Lookahead) -> String {
        let uses =
            self.grammar.listed_rules().filter(|&rule| self.grammar.rule(rule).body.contains(&id.into()));
        let uses: Vec<_> = uses.take(5).map(|rule| self.grammar.show_rule(rule)).collect();
        let (name, shown) = (self.grammar.name(id), member.show(self.grammar));
        match uses.len() {
            0 => format!("{name} stands in no body, so `{shown}` cannot follow it."),
            1..=4 => {
                format!("{name} stands only in {}, and there `{shown}` never comes next.", uses.join(" and "))
            }
            _ => format!("No sentential form has `{shown}` right after {name}."),
        }
    }
}

fn rule_for(slot: &Slot) -> &'static str {
    match slot {
        Slot::Nullable(_) => "A nonterminal is nullable if all the symbols of one of its bodies are.",
        Slot::First(_) => "Go through each body from the left, and past each symbol that can vanish.",
        Slot::Follow(_) => {
            "Wherever it stands in a body, take FIRST of the rest and then FOLLOW of the head."
        }
        Slot::Predict(_) => "Take FIRST of the body, and FOLLOW of the head only where the body falls short.",
    }
}
