//! Results in each learning management system's format.

pub(crate) mod autograders;
pub(crate) mod feedback;
pub(crate) mod fill;
pub(crate) mod gradebook;
pub(crate) mod gradescope;
pub(crate) mod results;
pub(crate) mod roll;
pub(crate) mod sheet;
