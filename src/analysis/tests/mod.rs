//! The constructions, held against literal textbook versions and against Bison.

mod bison;
mod classes;
mod general;
mod languages;
mod lr;
pub(crate) mod random;
mod sets;
mod symbols;
mod textbook;

use super::lookahead::LookaheadSet;
use crate::grammar::Grammar;

/// A set in the form that the textbook versions use.
fn plain(set: &LookaheadSet) -> textbook::Words {
    set.iter().map(|member| member.terminals().to_vec()).collect()
}

/// The rules on one line, for a failure's message.
fn listing(grammar: &Grammar) -> String {
    grammar.listed_rules().map(|rule| grammar.show_rule(rule)).collect::<Vec<_>>().join("; ")
}
