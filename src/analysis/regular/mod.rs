//! Regular languages: expressions, finite automata and scanners.
//!
//! An alphabet is a sorted slice of characters. Automata know a letter only by its index there.

mod comparison;
mod dfa;
mod elimination;
mod expression;
mod nfa;
mod repair;
mod scanner;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use dfa::Dfa;
pub(crate) use expression::{Expression, Letters};
pub(crate) use nfa::{Choice, Nfa, Subset};
pub(crate) use repair::Repair;
pub(crate) use scanner::{Scanner, Token};

/// Indices into the alphabet.
pub(crate) type Word = Vec<usize>;
