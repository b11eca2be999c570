//! Tests that drive the binary. They share one crate, so that they are linked once.

mod autograders;
mod commands;
mod docs;
mod hostile;
mod lms;
mod pages;
mod regrades;
mod self_check;
mod serve;
mod shipped;
mod support;
