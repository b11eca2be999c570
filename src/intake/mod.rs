//! Folders, archives and documents to each student's answer texts.

mod class;
mod decode;
mod document;
mod gather;
mod headings;
mod ids;
pub(crate) mod limits;
mod litter;
mod markers;
mod office;
mod piece;
mod sections;
mod sheets;
mod submission;
#[cfg(test)]
mod tests;
mod tidy;
mod yaml;

pub(crate) use class::{Class, Entry, IntakeError, class, single};
pub(crate) use decode::decode;
pub(crate) use gather::{File, from_files};
pub(crate) use submission::{Answer, Outline, QuestionOutline, Submission};
