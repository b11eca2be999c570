//! One file for each kind of question, joining its keys, reference, blank form, reading and marking.

mod task;

pub(crate) use task::{Flaw, Kind, Setting, Task};
