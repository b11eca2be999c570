//! `manual`: prose or a proof, marked by a person.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::notation::passage::Passage;

const WITHHELD: &str = "this question cannot be self-checked, since its key is not in the students' copy";

#[derive(Clone, Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// What the marker looks for: a text, or a list of criteria.
    rubric: Option<Rubric>,
    /// Set by `student-copy`, where the question's key was removed.
    #[serde(default)]
    withheld: bool,
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a text, or a list of texts or of `{ text = \"...\", points = 1 }`")]
enum Rubric {
    Text(String),
    List(Vec<Entry>),
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
enum Entry {
    Text(String),
    Weighted { text: String, points: f64 },
}

/// One thing that a marker ticks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Criterion {
    pub text: String,
    /// Criteria without points share what the others leave.
    pub points: Option<f64>,
}

impl Kind for Keys {
    fn prepare(&self, _: &Setting) -> Result<Box<dyn Task>, Flaw> {
        Ok(Box::new(self.clone()))
    }

    fn needs_grammar(&self) -> bool {
        false
    }
}

impl Task for Keys {
    fn prompt(&self) -> String {
        "Answer in your own words.".to_owned()
    }

    fn given(&self) -> Passage {
        Passage::of_lines(self.withheld.then(|| "(This question cannot be self-checked.)".to_owned()))
    }

    fn blank(&self) -> Passage {
        Passage::default()
    }

    fn solution(&self) -> Passage {
        Passage::default()
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        Marked::for_review(
            answer.first_line(),
            if self.withheld { WITHHELD } else { "a person marks this question" },
        )
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        answer.clone()
    }

    fn rubric(&self) -> Option<Vec<Criterion>> {
        let criterion = |entry: &Entry| match entry {
            Entry::Text(text) => Criterion { text: text.clone(), points: None },
            Entry::Weighted { text, points } => Criterion { text: text.clone(), points: Some(*points) },
        };
        Some(match &self.rubric {
            None => Vec::new(),
            Some(Rubric::Text(text)) => vec![Criterion { text: text.clone(), points: None }],
            Some(Rubric::List(entries)) => entries.iter().map(criterion).collect(),
        })
    }
}
