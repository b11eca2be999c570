//! Grammar classes, their order, and membership.

use std::fmt;
use std::str::FromStr;

use super::automaton::Automaton;
use super::ll_contexts::{self, LlConflict};
use super::ll_table::LlTable;
use super::lookahead::MAX_K;
use super::lr_table::{Conflict, Parser};
use super::sets::{Reading, Sets};
use super::{Budget, TooLarge, collection};
use crate::grammar::Grammar;

/// Weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum LrMethod {
    Slr,
    Lalr,
    Canonical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    StrongLl,
    Ll,
    Lr(LrMethod),
}

/// A class of grammars, or the method that parses it: `LALR(1)`, `strong LL(2)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
pub(crate) struct Class {
    pub family: Family,
    pub k: usize,
}

impl Class {
    pub const LR0: Self = Self::lr(LrMethod::Canonical, 0);

    pub const fn lr(method: LrMethod, k: usize) -> Self {
        Self { family: Family::Lr(method), k }
    }

    pub fn lr_method(self) -> Option<LrMethod> {
        match self.family {
            Family::Lr(method) => Some(method),
            Family::StrongLl | Family::Ll => None,
        }
    }

    /// Whether membership takes right contexts, and not just the strong table.
    pub fn is_full_ll(self) -> bool {
        self.family == Family::Ll && self.k > 1
    }

    /// Whether every grammar of this class, without useless symbols, is in `outer` too.
    pub fn is_inside(self, outer: Self) -> bool {
        self.k <= outer.k
            && match (self.family, outer.family) {
                (Family::Lr(inner), Family::Lr(method)) => self.k == 0 || inner <= method,
                (Family::Lr(_), _) => false,
                (_, Family::Lr(method)) => method == LrMethod::Canonical,
                (_, Family::StrongLl) => !self.is_full_ll(),
                (_, Family::Ll) => true,
            }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.family, self.k)
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Family::StrongLl => "strong LL",
            Family::Ll => "LL",
            Family::Lr(LrMethod::Slr) => "SLR",
            Family::Lr(LrMethod::Lalr) => "LALR",
            Family::Lr(LrMethod::Canonical) => "LR",
        };
        f.write_str(name)
    }
}

impl FromStr for Family {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text.to_lowercase().replace([' ', '-'], "").as_str() {
            "ll" => Ok(Self::Ll),
            "strongll" | "sll" => Ok(Self::StrongLl),
            "slr" => Ok(Self::Lr(LrMethod::Slr)),
            "lalr" => Ok(Self::Lr(LrMethod::Lalr)),
            "lr" | "clr" | "canonicallr" => Ok(Self::Lr(LrMethod::Canonical)),
            _ => Err(()),
        }
    }
}

impl FromStr for Class {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unknown = || {
            format!(
                "`{text}` is not a class; write LL(k), strong LL(k), LR(k), SLR(k) or LALR(k), with a number for k"
            )
        };
        let (name, number) =
            text.split_at(text.find(|c: char| c == '(' || c.is_ascii_digit()).ok_or_else(unknown)?);
        let k = number.trim_matches(['(', ')', ' ']).parse().map_err(|_| unknown())?;
        if k > MAX_K {
            return Err(format!("`{text}` is past the limit of k = {MAX_K}; use a smaller k"));
        }
        Ok(Self { family: name.parse().map_err(|()| unknown())?, k })
    }
}

impl TryFrom<String> for Class {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// What a class's method builds for one grammar. Its conflicts decide membership.
#[derive(Clone, Debug)]
pub(crate) enum Construction {
    Ll(LlConstruction),
    Lr(LrConstruction),
}

#[derive(Clone, Debug)]
pub(crate) struct LlConstruction {
    pub sets: Sets,
    /// The strong table, also where the class is the full one.
    pub table: LlTable,
    pub conflicts: Vec<LlConflict>,
}

#[derive(Clone, Debug)]
pub(crate) struct LrConstruction {
    pub sets: Sets,
    pub automaton: Automaton,
    pub first_conflict: Option<Conflict>,
}

impl LlConstruction {
    pub fn new(grammar: &Grammar, class: Class, reading: Reading, budget: &Budget) -> Result<Self, TooLarge> {
        let sets = Sets::new(grammar, class.k, reading, budget)?;
        let table = LlTable::new(grammar, &sets, budget)?;
        let strong = table.conflicts().map(|(nonterminal, lookahead, rules)| LlConflict {
            nonterminal,
            lookahead,
            rules: rules.to_vec(),
            prefix: Vec::new(),
        });
        let mut conflicts: Vec<_> = strong.collect();
        if class.is_full_ll() && !conflicts.is_empty() {
            conflicts.clear();
            for context in ll_contexts::all(grammar, &sets, budget)? {
                conflicts.extend(context.conflicts(grammar, &sets, budget)?);
            }
        }
        Ok(Self { sets, table, conflicts })
    }
}

impl LrConstruction {
    pub fn new(
        grammar: &Grammar,
        method: LrMethod,
        k: usize,
        reading: Reading,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let sets = Sets::new(grammar, k, reading, budget)?;
        let automaton = collection::automaton(grammar, method, &sets, budget)?;
        let parser = Parser { grammar, automaton: &automaton, sets: &sets };
        let first_conflict = parser.conflicts(grammar.conventions().strict_lr0, 1, budget)?.pop();
        Ok(Self { sets, automaton, first_conflict })
    }

    pub fn parser<'a>(&'a self, grammar: &'a Grammar) -> Parser<'a> {
        Parser { grammar, automaton: &self.automaton, sets: &self.sets }
    }
}

impl Construction {
    pub fn new(grammar: &Grammar, class: Class, reading: Reading, budget: &Budget) -> Result<Self, TooLarge> {
        match class.lr_method() {
            Some(method) => LrConstruction::new(grammar, method, class.k, reading, budget).map(Self::Lr),
            None => LlConstruction::new(grammar, class, reading, budget).map(Self::Ll),
        }
    }

    /// Precedence plays no part.
    pub fn is_member(&self) -> bool {
        match self {
            Self::Ll(construction) => construction.conflicts.is_empty(),
            Self::Lr(construction) => construction.first_conflict.is_none(),
        }
    }
}
