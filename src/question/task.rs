//! What every kind of question provides.

use std::sync::Arc;

use super::Criterion;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::exhibit::Diagram;
use crate::notation::passage::{Grid, Passage};
use crate::notation::vocabulary::Vocabulary;

/// A kind's own keys in the exercise file.
///
/// It derives `Deserialize` and `JsonSchema`, from which the exercise learns its keys' names,
/// so it must be a plain struct with no flattened field. A field's doc comment describes the key to authors.
pub(crate) trait Kind: Send + Sync {
    /// Computes the reference. It runs again on a student's grammar where the question builds on one.
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw>;

    fn needs_grammar(&self) -> bool {
        true
    }

    /// Whether useless symbols in the grammar are the point of the question, and no slip of the author's.
    fn expects_useless_symbols(&self) -> bool {
        false
    }

    /// Whether it can still be marked in the students' copy, which has no `solution`, `rubric` or `answer`.
    fn works_without_secrets(&self) -> bool {
        true
    }

    /// Whether only the author can word the question.
    fn needs_prompt(&self) -> bool {
        false
    }

    /// Whether the answer is a grammar, which later questions may build on.
    fn asks_for_grammar(&self) -> bool {
        false
    }
}

/// A question with its reference computed, shared by all threads.
pub(crate) trait Task: Send + Sync {
    /// The question in words, for an exercise that gives no `prompt`.
    fn prompt(&self) -> String;

    /// What students must be shown with any prompt, the author's own included.
    fn given(&self) -> Passage {
        Passage::default()
    }

    /// The signs and words of an answer that must not be taken for markup, besides the grammar's symbols.
    fn signs(&self) -> Vec<String> {
        Vec::new()
    }

    /// A form to fill in, which gives nothing away.
    fn blank(&self) -> Passage;

    /// An answer that earns every automatic mark.
    fn solution(&self) -> Passage;

    /// Reads and marks an answer that is neither empty nor the blank form.
    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked;

    /// The answer as the reader understood it, in the notation of [`Self::solution`].
    fn as_read(&self, answer: &Passage) -> Passage;

    /// The automaton that an answer describes, right or not, and with no marks on it.
    fn sketch(&self, _answer: &Passage) -> Option<Diagram> {
        None
    }

    /// What the author should know before handing the question out.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// The grid that the spots of mistakes point into.
    fn reference_grid(&self) -> Option<Grid> {
        None
    }

    /// What the marker looks for, if and only if a person marks every answer.
    fn rubric(&self) -> Option<Vec<Criterion>> {
        None
    }

    /// The grammar of [`Self::solution`], where the answer is one.
    fn solution_grammar(&self) -> Option<Arc<Grammar>> {
        None
    }
}

/// What a kind has to work with besides its own keys.
pub(crate) struct Setting<'a> {
    pub grammar: Option<&'a Arc<Grammar>>,
    /// Students must never see the grammar's rules.
    pub hidden: bool,
    /// The grammar is a student's answer, of which the author's own claims say nothing.
    pub is_students: bool,
    pub vocabulary: &'a Arc<Vocabulary>,
    /// What a right verdict earns without a true witness.
    pub verdict_share: f64,
    pub budget: &'a Budget,
}

impl Setting<'_> {
    pub fn grammar(&self) -> Result<&Arc<Grammar>, Flaw> {
        self.grammar.ok_or_else(|| Flaw::at("kind", "this kind needs a grammar; add a `[grammar.G]` table"))
    }
}

/// Why a question cannot be set as it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    /// The key at fault.
    pub key: &'static str,
    pub message: String,
}

impl Flaw {
    pub fn at(key: &'static str, message: impl Into<String>) -> Self {
        Self { key, message: message.into() }
    }
}

impl From<TooLarge> for Flaw {
    fn from(limit: TooLarge) -> Self {
        Self::at("kind", format!("{limit}; use a smaller grammar or a smaller k"))
    }
}
