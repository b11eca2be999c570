//! Which rule a number means. Counting from 0, or counting the start rule, costs nothing.

use std::rc::Rc;

use super::Note;
use super::carry::{Carry, OwnNumbering};
use crate::grammar::{Grammar, RuleId};
use crate::notation::answers::{Numbering, RuleRef};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme<'a> {
    /// The exercise's numbers plus this.
    Shifted(i64),
    Listed(&'a [(i64, RuleId)]),
}

impl<'a> Scheme<'a> {
    pub const EXERCISE: Self = Self::Shifted(0);

    /// The schemes to try, likeliest first. A later one wins only if it is strictly cheaper.
    pub fn candidates(listed: &'a Numbering, grammar: &Grammar) -> Vec<Self> {
        let differs = listed.iter().any(|&(number, rule)| grammar.rule_number(rule) != number);
        let own = differs.then_some(Self::Listed(listed));
        own.into_iter().chain([0, -1, 1].map(Self::Shifted)).collect()
    }

    pub fn rule(self, reference: &RuleRef, grammar: &Grammar) -> Option<RuleId> {
        match (reference, self) {
            (RuleRef::Written(rule), _) => Some(*rule),
            (RuleRef::Impossible(_), _) => None,
            (RuleRef::Number(number), Self::Shifted(by)) => grammar.numbered_rule(number.checked_sub(by)?),
            (RuleRef::Number(number), Self::Listed(listed)) => {
                listed.iter().find(|(own, _)| own == number).map(|&(_, rule)| rule)
            }
        }
    }

    /// The student's number for a rule.
    pub fn number(self, rule: RuleId, grammar: &Grammar) -> Option<i64> {
        match self {
            Self::Shifted(by) => Some(grammar.rule_number(rule) + by),
            Self::Listed(listed) => listed.iter().find(|&&(_, own)| own == rule).map(|&(number, _)| number),
        }
    }

    /// Hands on a numbering that is not the exercise's.
    pub fn carry(self, grammar: &Grammar) -> Option<Carry> {
        let numbered = grammar.all_rules().filter_map(|(rule, _)| Some((self.number(rule, grammar)?, rule)));
        (self != Self::EXERCISE).then(|| Rc::new(OwnNumbering(numbered.collect())) as Carry)
    }

    pub fn note(self, grammar: &Grammar) -> Option<Note> {
        let first = i64::from(grammar.conventions().first_number);
        let message = match self {
            Self::EXERCISE => return None,
            Self::Listed(_) => "Rule numbers were read by your own numbering. That costs nothing.".to_owned(),
            Self::Shifted(by) => format!(
                "You number the rules from {}, and the exercise from {first}. That costs nothing.",
                first + by
            ),
        };
        Some(Note::new("own-numbering", message))
    }
}
