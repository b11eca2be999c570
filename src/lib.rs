//! Marks the parsing homework of a compilers course.
#![allow(dead_code, unused_imports)]

mod analysis;
mod exercise;
mod grammar;
mod intake;
mod marking;
mod notation;
mod question;
mod report;
