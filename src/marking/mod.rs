//! A typed answer against its reference: alignment, mistakes, diagnoses and scores, all as data.

pub(crate) mod carry;
pub(crate) mod credit;
pub(crate) mod exhibit;
mod marked;
pub(crate) mod numbering;

pub(crate) use marked::{Diagnosis, Marked, Mistake, Note};
