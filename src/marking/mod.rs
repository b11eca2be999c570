//! A typed answer against its reference: alignment, mistakes, diagnoses and scores, all as data.

pub(crate) mod automaton;
pub(crate) mod carry;
pub(crate) mod credit;
pub(crate) mod cyk;
pub(crate) mod derivation;
pub(crate) mod diagnosis;
pub(crate) mod drills;
pub(crate) mod exhibit;
pub(crate) mod grammar;
pub(crate) mod ll_table;
pub(crate) mod lr_table;
mod marked;
pub(crate) mod matching;
pub(crate) mod numbering;
pub(crate) mod registers;
pub(crate) mod regular;
pub(crate) mod sets;
pub(crate) mod sketch;
pub(crate) mod trace;
mod trees;
pub(crate) mod verdict;

pub(crate) use marked::{Diagnosis, Marked, Mistake, Note};
