//! Marks the parsing homework of a compilers course.
#![allow(dead_code, unused_imports)]

mod analysis;
mod grammar;
mod notation;
