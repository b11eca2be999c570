//! Pure theory: sets, automata, tables and classes. Knows no students.
//!
//! | term | meaning |
//! | --- | --- |
//! | lookahead | a string of at most k terminals, which ends early only at `$` or as part of FIRST |
//! | item | a rule with a dot in its body |
//! | kernel | the items of a state that its closure starts from |
//! | core | a state's items without their lookaheads |
//! | viable prefix | a string of symbols that leads from the start state to some state |
//! | goal | the head of the start rule |

pub(crate) mod ambiguity;
pub(crate) mod automaton;
mod budget;
pub(crate) mod class;
pub(crate) mod closure;
pub(crate) mod collection;
pub(crate) mod cyk;
pub(crate) mod equivalence;
pub(crate) mod evidence;
pub(crate) mod general;
pub(crate) mod generate;
pub(crate) mod grouping;
pub(crate) mod invention;
pub(crate) mod item;
mod lalr;
pub(crate) mod ll_contexts;
pub(crate) mod ll_table;
pub(crate) mod lookahead;
pub(crate) mod lr_table;
pub(crate) mod property;
pub(crate) mod registers;
pub(crate) mod regular;
pub(crate) mod requirement;
pub(crate) mod run;
mod samples;
pub(crate) mod sets;
pub(crate) mod split;
pub(crate) mod symbols;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transform;

pub(crate) use budget::{Budget, TooLarge};
