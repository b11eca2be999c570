//! A typed answer against its reference: alignment, mistakes, diagnoses and scores, all as data.

pub(crate) mod carry;
pub(crate) mod credit;
pub(crate) mod diagnosis;
pub(crate) mod exhibit;
pub(crate) mod ll_table;
mod marked;
pub(crate) mod numbering;
pub(crate) mod sets;
pub(crate) mod verdict;

pub(crate) use marked::{Diagnosis, Marked, Mistake, Note};
pub(crate) mod automaton;
pub(crate) mod lr_table;
pub(crate) mod matching;
