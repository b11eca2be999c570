//! Whole answers, from text to marks. Each kind of question has a file.

mod ambiguity;
mod classify;
mod conflicts;
mod derivation;
mod design;
mod drills;
mod exam;
mod ll_table;
mod mixtures;
mod own_grammar;
mod regular;
mod rewrite;
mod round_trip;
mod sets;
mod structured;
mod submissions;
mod subsets;
mod tokens;
mod trace;
