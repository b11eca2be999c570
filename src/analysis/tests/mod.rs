//! The constructions, held against literal textbook versions and against Bison.

pub(crate) mod random;
