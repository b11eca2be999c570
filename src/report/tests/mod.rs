//! The student's report in every format.

mod drawings;
mod leaks;
mod pages;
