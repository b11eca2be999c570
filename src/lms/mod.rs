//! Results in each learning management system's format.

pub(crate) mod autograders;
pub(crate) mod gradescope;
