//! What a learning management system (LMS) says of a submission.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A learning management system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Lms {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

impl Lms {
    pub const ALL: [Self; 4] = [Self::Canvas, Self::Moodle, Self::Blackboard, Self::Brightspace];

    /// As on the command line.
    pub fn key(self) -> &'static str {
        match self {
            Self::Canvas => "canvas",
            Self::Moodle => "moodle",
            Self::Blackboard => "blackboard",
            Self::Brightspace => "brightspace",
        }
    }
}

impl std::fmt::Display for Lms {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, f)
    }
}

/// Empty for a plain folder.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Receipt {
    /// The system that the download came from, and so whose id the student's is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lms: Option<Lms>,
    /// The system hides who the student is, so no name is given.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub anonymous: bool,
    /// Whether it came after the deadline, where the download says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub late: Option<bool>,
    /// When it was handed in, by the system's clock: `2025-03-01T23:59:00`, or as given if that cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub submitted: Option<String>,
    /// When the attempts that were not marked were handed in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier_attempts: Vec<String>,
    /// Canvas's number for a file of the student's, to which feedback can be attached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attachment: Option<String>,
    /// The institution's number for the student, where Brightspace gives one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub student_number: Option<String>,
    /// What the student wrote in Blackboard's comment box.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
}
