//! The marks that go to an LMS, and whose they are.

use serde::Deserialize;

use crate::intake::{Entry, Receipt};

/// What an export needs of `results.json`.
#[derive(Deserialize)]
pub(crate) struct Results {
    pub format: u32,
    pub exercise: String,
    pub students: Vec<Outcome>,
}

#[derive(Deserialize)]
pub(crate) struct Outcome {
    pub id: String,
    pub name: Option<String>,
    #[serde(flatten)]
    pub receipt: Receipt,
    pub score: f64,
    pub max: f64,
    pub needs_review: bool,
}

/// Whoever handed something in, which may be a group.
#[derive(Clone, Copy)]
pub(crate) struct Author<'a> {
    pub id: &'a str,
    pub name: Option<&'a str>,
    pub receipt: &'a Receipt,
}

impl<'a> From<&'a Outcome> for Author<'a> {
    fn from(outcome: &'a Outcome) -> Self {
        Self { id: &outcome.id, name: outcome.name.as_deref(), receipt: &outcome.receipt }
    }
}

impl<'a> From<&'a Entry> for Author<'a> {
    fn from(entry: &'a Entry) -> Self {
        Self { id: &entry.id, name: entry.name.as_deref(), receipt: &entry.receipt }
    }
}

/// `1001 (Student One)`.
pub(crate) fn who(id: &str, name: Option<&str>) -> String {
    name.filter(|name| !name.is_empty() && *name != id)
        .map_or_else(|| id.to_owned(), |name| format!("{id} ({name})"))
}
