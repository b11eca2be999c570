//! The properties of nonterminals that a question can ask about, by name.

use std::fmt;

use super::symbols;
use crate::grammar::{Grammar, NonterminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Unproductive,
    Unreachable,
    Useless,
    LeftRecursive,
    Nullable,
}

impl Property {
    pub const ALL: [Self; 5] =
        [Self::Unproductive, Self::Unreachable, Self::Useless, Self::LeftRecursive, Self::Nullable];

    /// The listed nonterminals that have it.
    pub fn holders(self, grammar: &Grammar) -> Vec<NonterminalId> {
        let those = |set: symbols::NonterminalSet, holds| {
            grammar.nonterminals().filter(|&id| set.contains(id) == holds).collect()
        };
        match self {
            Self::Unproductive => those(symbols::productive(grammar), false),
            Self::Unreachable => those(symbols::reachable(grammar), false),
            Self::Nullable => those(symbols::nullable(grammar), true),
            Self::Useless => symbols::useless(grammar),
            Self::LeftRecursive => {
                grammar.nonterminals().filter(|&id| symbols::left_recursion(grammar, id).is_some()).collect()
            }
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unproductive => "unproductive",
            Self::Unreachable => "unreachable",
            Self::Useless => "useless",
            Self::LeftRecursive => "left-recursive",
            Self::Nullable => "nullable",
        })
    }
}
