//! The findings about a whole grammar.

use serde::Serialize;

use super::Detail;
use super::verdict::Verdict;
use crate::analysis::class::{Class, Family, LrMethod};
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId, RuleId};

const CLASSES: [Class; 6] = [
    Class { family: Family::Ll, k: 1 },
    Class { family: Family::Ll, k: 2 },
    Class::LR0,
    Class::lr(LrMethod::Slr, 1),
    Class::lr(LrMethod::Lalr, 1),
    Class::lr(LrMethod::Canonical, 1),
];

/// The most left recursions, and the most cycles, that come with their rules.
const MAX_LOOPS: usize = 200;

#[derive(Serialize)]
pub(super) struct Overview {
    pub start: String,
    pub terminals: Vec<String>,
    pub rules: Vec<NumberedRule>,
    pub nonterminals: Vec<Nonterminal>,
    pub useless: Vec<Useless>,
    pub left_recursion: Vec<Loop>,
    pub cycles: Vec<Loop>,
    pub classes: Vec<Verdict>,
}

#[derive(Serialize)]
pub(super) struct NumberedRule {
    pub number: i64,
    pub rule: String,
    pub predict: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Nonterminal {
    pub name: String,
    pub nullable: bool,
    pub first: Vec<String>,
    pub follow: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Useless {
    pub nonterminal: String,
    pub reason: &'static str,
}

/// A nonterminal, and the fewest rules that lead back to it.
#[derive(Serialize)]
pub(super) struct Loop {
    pub nonterminal: String,
    pub rules: Vec<String>,
}

impl Overview {
    pub fn new(grammar: &Grammar, detail: Detail) -> Result<Self, TooLarge> {
        let budget = Budget::for_author();
        let sets = Sets::new(grammar, 1, Reading::AllRules, &budget)?;
        let members = |set: &LookaheadSet| set.sorted().iter().map(|member| member.show(grammar)).collect();
        let nullable = symbols::nullable(grammar);
        let nonterminal = |id| Nonterminal {
            name: grammar.name(id).to_owned(),
            nullable: nullable.contains(id),
            first: members(sets.first(id)),
            follow: members(sets.follow(id)),
        };
        let rule = |id| {
            let predict = members(&sets.predict(grammar, id, &budget)?);
            Ok(NumberedRule { number: grammar.rule_number(id), rule: grammar.show_rule(id), predict })
        };
        let mut rules: Vec<_> = grammar.all_rules().map(|(id, _)| id).collect();
        rules.sort_by_key(|&id| grammar.rule_number(id));
        let verdict = |class| {
            Verdict::new(grammar, class, detail).unwrap_or_else(|limit| Verdict::undecided(class, &limit))
        };
        Ok(Self {
            start: grammar.name(grammar.start()).to_owned(),
            terminals: grammar.terminals().map(|id| grammar.show(id).into_owned()).collect(),
            rules: rules.into_iter().map(rule).collect::<Result<_, _>>()?,
            nonterminals: grammar.nonterminals().map(nonterminal).collect(),
            useless: useless(grammar),
            left_recursion: loops(grammar, symbols::left_recursion),
            cycles: loops(grammar, symbols::cycle),
            classes: CLASSES.map(verdict).into(),
        })
    }
}

fn useless(grammar: &Grammar) -> Vec<Useless> {
    let (productive, reachable) = (symbols::productive(grammar), symbols::reachable(grammar));
    let explain = |id| {
        let reason = match (productive.contains(id), reachable.contains(id)) {
            (false, _) => "derives no word",
            (true, false) => "cannot be reached from the start symbol",
            (true, true) => "is reached only beside a symbol that derives no word",
        };
        Useless { nonterminal: grammar.name(id).to_owned(), reason }
    };
    symbols::useless(grammar).into_iter().map(explain).collect()
}

fn loops(grammar: &Grammar, find: fn(&Grammar, NonterminalId) -> Option<Vec<RuleId>>) -> Vec<Loop> {
    let found = grammar.nonterminals().filter_map(|id| Some((id, find(grammar, id)?)));
    let describe = |(index, (id, rules)): (usize, (_, Vec<_>))| Loop {
        nonterminal: grammar.name(id).to_owned(),
        rules: rules.into_iter().filter(|_| index < MAX_LOOPS).map(|rule| grammar.show_rule(rule)).collect(),
    };
    found.enumerate().map(describe).collect()
}
