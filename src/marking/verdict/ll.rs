//! Witnesses that a grammar is not LL(k): a cell, or rules that one lookahead cannot choose between.

use super::{ClassReference, Finding};
use crate::analysis::class::LlConstruction;
use crate::analysis::ll_contexts::{self, Context};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId};
use crate::marking::numbering::Scheme;
use crate::notation::answers::{Doubt, VerdictAnswer};

pub(super) struct LlJudge<'a> {
    reference: &'a ClassReference,
    grammar: &'a Grammar,
    construction: &'a LlConstruction,
}

impl ClassReference {
    pub(super) fn ll<'a>(&'a self, construction: &'a LlConstruction) -> LlJudge<'a> {
        LlJudge { reference: self, grammar: &self.grammar, construction }
    }
}

impl LlJudge<'_> {
    pub fn witness(&self) -> Vec<(&'static str, String)> {
        let Some(conflict) = self.construction.conflicts.first() else { return Vec::new() };
        let value = |key| match key {
            "prefix" => self.grammar.show_string(&conflict.prefix),
            "nonterminal" => self.grammar.name(conflict.nonterminal).to_owned(),
            _ => conflict.lookahead.show(self.grammar),
        };
        self.reference.keys_for_no().iter().map(|&key| (key, value(key))).collect()
    }

    pub fn describe_conflict(&self) -> Option<String> {
        let conflict = self.construction.conflicts.first()?;
        let context = match conflict.prefix.as_slice() {
            [] => "On".to_owned(),
            prefix => format!("After `{}`, on", self.grammar.show_string(prefix)),
        };
        let lookahead = conflict.lookahead.show(self.grammar);
        Some(format!(
            "{context} `{lookahead}`, the parser cannot choose between {}.",
            self.show(&conflict.rules)
        ))
    }

    /// `None` if the answer points at no conflict.
    pub fn judge(&self, answer: &VerdictAnswer) -> Option<Finding> {
        if answer.nonterminal.is_none() && answer.rules.is_empty() {
            return None;
        }
        let rules: Option<Vec<_>> =
            answer.rules.iter().map(|rule| Scheme::EXERCISE.rule(rule, self.grammar)).collect();
        let Some(rules) = rules else {
            return Some(Finding::False("the grammar has no such rule".to_owned()));
        };
        Some(
            self.judge_rules(answer, rules)
                .unwrap_or_else(|limit| Finding::Unverified(Doubt::new(0, limit.to_string()))),
        )
    }

    fn judge_rules(&self, answer: &VerdictAnswer, mut rules: Vec<RuleId>) -> Result<Finding, TooLarge> {
        rules.sort_unstable();
        rules.dedup();
        let lacking = || Ok(Finding::Lacking(self.reference.wanted_for_no()));
        let Some(row) = answer.nonterminal.or(rules.first().map(|&rule| self.grammar.rule(rule).head)) else {
            return lacking();
        };
        if rules.iter().any(|&rule| self.grammar.rule(rule).head != row) {
            return Ok(Finding::False("only rules of one and the same nonterminal can clash".to_owned()));
        }
        let sets = &self.construction.sets;
        if answer.lookaheads.is_empty() && rules.len() < 2 && sets.k > 0 {
            return lacking();
        }
        let budget = &Budget::for_student();
        let contexts = match &answer.prefix {
            _ if !self.reference.class.is_full_ll() => {
                vec![Context { nonterminal: row, right: sets.follow(row).clone(), prefix: Vec::new() }]
            }
            Some(prefix) => ll_contexts::after(self.grammar, sets, prefix, budget)?,
            None => return lacking(),
        };
        let mut findings = Vec::new();
        for context in contexts.iter().filter(|context| context.nonterminal == row) {
            findings.push(self.judge_choices(
                row,
                &context.choices(self.grammar, sets, budget)?,
                &answer.lookaheads,
                &rules,
            ));
        }
        Ok(Finding::best(findings).unwrap_or_else(|| {
            let prefix = self.grammar.show_string(answer.prefix.as_deref().unwrap_or_default());
            Finding::False(format!("{} never stands right after `{prefix}`", self.grammar.name(row)))
        }))
    }

    fn judge_choices(
        &self,
        row: NonterminalId,
        choices: &[(RuleId, LookaheadSet)],
        lookaheads: &[Lookahead],
        rules: &[RuleId],
    ) -> Finding {
        let chosen = |lookahead| -> Vec<_> {
            choices.iter().filter(|(_, set)| set.contains(lookahead)).map(|&(rule, _)| rule).collect()
        };
        let clashes = |lookahead| {
            let chosen = chosen(lookahead);
            chosen.len() > 1 && rules.iter().all(|rule| chosen.contains(rule))
        };
        let name = self.grammar.name(row);
        if lookaheads.is_empty() {
            return match choices.iter().flat_map(|(_, set)| set.iter()).any(clashes) {
                true => Finding::True,
                false if rules.is_empty() => Finding::False(format!("{name} has only one rule")),
                false => Finding::False(format!("no lookahead selects both {}", self.show(rules))),
            };
        }
        let Some(&lookahead) = lookaheads.iter().find(|&&lookahead| !clashes(lookahead)) else {
            return Finding::True;
        };
        let there = if self.reference.class.is_full_ll() { "in that context, " } else { "" };
        let place = format!("{there}for {name} on `{}`", lookahead.show(self.grammar));
        Finding::False(match chosen(lookahead).as_slice() {
            [] => format!("{place}, no rule applies"),
            one @ [_] => format!("{place}, only {} applies", self.show(one)),
            several => format!("{place}, the rules that clash are {}", self.show(several)),
        })
    }

    fn show(&self, rules: &[RuleId]) -> String {
        rules.iter().map(|&rule| self.grammar.show_rule(rule)).collect::<Vec<_>>().join(" and ")
    }
}
