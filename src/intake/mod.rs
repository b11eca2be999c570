//! Folders, archives and documents to each student's answer texts.

mod submission;

pub(crate) use submission::{Answer, Outline, QuestionOutline, Submission};
