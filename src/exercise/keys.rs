//! The keys that do not belong to one kind of question. Their comments describe them to authors.

use schemars::JsonSchema;
use serde::Deserialize;

/// The version of the exercise format that this release reads and writes.
pub(crate) const FORMAT: u32 = 1;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct ExerciseKeys {
    /// The version of the exercise format: 1.
    pub format: Option<u32>,
    /// The heading of every report. The default is the file's name.
    pub title: Option<String>,
    /// How much students are told.
    #[serde(default)]
    pub feedback: Feedback,
}

/// How much students are told, least first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Feedback {
    /// The marks alone.
    Score,
    /// Where to look and which rule applies, never the right value.
    Hints,
    /// The right values too, with the reasons.
    #[default]
    Full,
}

/// These stand at the top of the file for every question, or in one question.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
pub(crate) struct ScoringKeys {
    /// How mistakes turn into points.
    pub scoring: Option<Scoring>,
    /// The points that each mistake costs. It implies `scoring = "deduction"`.
    pub deduction: Option<f64>,
    /// The share of the points, from 0 to 1, for a right verdict without a true witness. The default is 0.25.
    pub verdict_share: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scoring {
    Proportional,
    Deduction,
    AllOrNothing,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct GrammarKeys {
    /// The rules, one head to a line: `E -> E + T | T`.
    pub rules: Option<String>,
    /// A file with the rules, relative to the exercise: this notation, BNF or yacc.
    pub file: Option<String>,
    /// The start symbol. The default is the first head.
    pub start: Option<String>,
    /// The terminals, by which unspaced bodies are split.
    pub terminals: Option<Vec<String>>,
    /// The number of the first listed rule. The default is 1.
    pub first_number: Option<u32>,
    /// The start symbol's one rule is the start rule, so none is added.
    #[serde(default)]
    pub augmented: bool,
    /// `S' → S ·` beside a shift is an LR(0) conflict.
    #[serde(default)]
    pub strict_lr0: bool,
    /// Never shown to students.
    #[serde(default)]
    pub hidden: bool,
    /// Lowest first, as in yacc: `["left + -", "right ^"]`.
    pub precedence: Option<Vec<String>>,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct QuestionKeys {
    /// The key, heading or file name under which students answer.
    pub id: Id,
    /// The default is 1.
    pub points: Option<f64>,
    /// The grammar's name, needed where there are several.
    pub grammar: Option<String>,
    /// The question in words. Each kind has a default.
    pub prompt: Option<String>,
    /// Earlier questions whose consequences are followed through.
    #[serde(default)]
    pub builds_on: Vec<Id>,
}

/// A question's id.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "write an id in quotes, since \"1.10\" is not \"1.1\"")]
pub(crate) enum Id {
    Text(String),
    Whole(u32),
}

impl Id {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.trim().to_owned(),
            Self::Whole(number) => number.to_string(),
        }
    }
}
