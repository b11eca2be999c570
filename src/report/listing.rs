//! The grammars that students may see, as reports and handouts list them.

use crate::exercise::Exercise;
use crate::grammar::{Associativity, Grammar, RuleId, Symbol};

pub(crate) struct Listing<'a> {
    pub name: &'a str,
    pub first_number: u32,
    pub rules: Vec<String>,
    /// Sentences on the start symbol and on precedence, with symbols in backticks.
    pub remarks: Vec<String>,
}

/// Hidden grammars are left out.
pub(crate) fn visible(exercise: &Exercise) -> Vec<Listing<'_>> {
    let shown = exercise.grammars.iter().filter(|named| !named.hidden);
    shown.map(|named| Listing::of(&named.name, &named.grammar)).collect()
}

impl<'a> Listing<'a> {
    fn of(name: &'a str, grammar: &Grammar) -> Self {
        let starts_first =
            grammar.listed_rules().next().is_none_or(|first| grammar.rule(first).head == grammar.start());
        let start =
            (!starts_first).then(|| format!("The start symbol is `{}`.", grammar.name(grammar.start())));
        Self {
            name,
            first_number: grammar.conventions().first_number,
            rules: grammar.listed_rules().map(|id| rule(grammar, id)).collect(),
            remarks: start.into_iter().chain(precedence(grammar)).collect(),
        }
    }

    pub fn numbered(&self) -> impl Iterator<Item = (u64, &String)> {
        (u64::from(self.first_number)..).zip(&self.rules)
    }
}

/// With `%prec` where the rule does not take the level of its last terminal.
fn rule(grammar: &Grammar, id: RuleId) -> String {
    let (rule, shown) = (grammar.rule(id), grammar.show_rule(id));
    let implied = rule.body.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(grammar.precedence_of(terminal)),
        Symbol::Nonterminal(_) => None,
    });
    let declared = rule.precedence.filter(|_| rule.precedence != implied.flatten());
    match declared.and_then(|own| grammar.precedence_levels().get(own.level)?.names.last()) {
        Some(name) => format!("{shown} %prec {name}"),
        None => shown,
    }
}

fn precedence(grammar: &Grammar) -> Option<String> {
    let levels = grammar.precedence_levels().iter().map(|level| {
        let grouping = match level.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
            Associativity::Undeclared => "precedence",
        };
        format!("`{grouping} {}`", level.names.join(" "))
    });
    let levels: Vec<_> = levels.collect();
    (!levels.is_empty()).then(|| format!("Precedence, lowest first: {}.", levels.join(", ")))
}
