//! Text to typed answers, with positions. It reads with the grammar at hand, never the right answer.

pub(crate) mod aligned;
pub(crate) mod answers;
pub(crate) mod arithmetic;
pub(crate) mod automaton;
pub(crate) mod choice;
pub(crate) mod cyk;
pub(crate) mod derivation;
pub(crate) mod drills;
pub(crate) mod glyphs;
pub(crate) mod grammar;
pub(crate) mod items;
pub(crate) mod label;
pub(crate) mod lexicon;
pub(crate) mod ll_table;
pub(crate) mod lr_table;
pub(crate) mod markup;
pub(crate) mod members;
pub(crate) mod numbering;
pub(crate) mod passage;
pub(crate) mod regular;
pub(crate) mod sets;
pub(crate) mod short_answer;
pub(crate) mod tables;
pub(crate) mod trace;
pub(crate) mod verdict;
pub(crate) mod vocabulary;
