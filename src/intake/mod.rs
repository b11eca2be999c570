//! Folders, archives and documents to each student's answer texts.

mod archive;
mod class;
mod decode;
mod document;
mod entry;
mod gather;
mod headings;
mod ids;
mod item;
mod jflap;
mod layout;
pub(crate) mod limits;
mod litter;
mod load;
mod markers;
mod office;
mod piece;
mod receipt;
mod sections;
mod sheets;
mod submission;
#[cfg(test)]
mod tests;
mod text_box;
mod tidy;
mod yaml;

pub(crate) use class::{Class, IntakeError, Known, class, single};
pub(crate) use decode::decode;
pub(crate) use entry::Entry;
pub(crate) use gather::{File, from_files};
pub(crate) use layout::Layout;
pub(crate) use receipt::{Lms, Receipt};
pub(crate) use submission::{Answer, Outline, QuestionOutline, Submission};
